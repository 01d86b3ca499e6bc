import { type ColumnSample, fittedReading } from '../diff/comparison.ts';
import type { FacetDiff } from '../diff/document.ts';
import { changesMark, newSpelling } from '../diff/new-spelling.ts';
import { RowSample } from '../diff/samples.ts';
import type { Version } from '../table/version.ts';
import type { DecimalMark } from '../values/numbers.ts';
import type { ColumnReading } from '../values/reading.ts';
import { markShownBy, respelled, type Spelling, styleOf } from '../values/style.ts';
import type { MergedColumn } from './columns.ts';
import { mapSides, otherSide, type Sides } from './conflict.ts';

/** How one column of a merge is written. */
export interface ColumnSpelling {
  /** The side whose cells stay as they are. */
  leader: 0 | 1;
  /** Unset for a version that lacks the column. */
  readings: Sides<ColumnReading | undefined>;
  baseReading: ColumnReading | undefined;
  /** What the other versions' cells are turned into, unless they are written alike. */
  target: Spelling | undefined;
}

export interface Spellers {
  sides: Sides<Version>;
  diffs: Sides<FacetDiff>;
  /** The two sides against each other, where they have no base. */
  across: FacetDiff | undefined;
  template: 0 | 1;
}

function markIn(sample: ColumnSample | undefined): DecimalMark | undefined {
  return sample?.cells.some((text) => /\d[.,]\d/.test(text)) ? sample.reading.mark : undefined;
}

/**
 * Decides how each column of a merge is written, when first asked.
 *
 * 1. A column that one side re-spelled is written that side's way.
 * 2. Any other follows the side that changed the table's decimal mark, or else the side whose file is edited.
 * 3. That side's mark holds for the whole table, so also for a column in which it has no fraction, or which it lacks.
 */
export class Spellings {
  private readonly known = new Map<MergedColumn, ColumnSpelling>();
  private readonly samples: Sides<RowSample>;
  private knownLocale: { side: 0 | 1; mark: DecimalMark | undefined } | undefined;

  constructor(private readonly spellers: Spellers) {
    this.samples = mapSides(spellers.sides, (side) => new RowSample(side, new Set()));
  }

  of(column: MergedColumn): ColumnSpelling {
    const spelling = this.known.get(column) ?? this.decide(column);
    this.known.set(column, spelling);
    return spelling;
  }

  /** A cell of one side, or of the base, as the result writes it. */
  write(column: MergedColumn, version: 0 | 1 | 'base', text: string): string {
    const target = text === '' ? undefined : this.targetFor(column, version);
    if (!target) return text;
    const { readings, baseReading } = this.of(column);
    const reading = version === 'base' ? baseReading : readings[version];
    return reading ? respelled(text, reading, target) : text;
  }

  /** What one version's cells are turned into, unless they stay as they are. */
  targetFor(column: MergedColumn, version: 0 | 1 | 'base'): Spelling | undefined {
    const { leader, target } = this.of(column);
    return version === leader ? undefined : target;
  }

  private get locale(): { side: 0 | 1; mark: DecimalMark | undefined } {
    if (this.knownLocale) return this.knownLocale;
    const { sides, diffs, template } = this.spellers;
    const changed = mapSides(diffs, changesMark);
    const side = changed[0] === changed[1] ? template : changed[0] ? 0 : 1;
    const sample = this.samples[side];
    const differ = changed[side] || sides[0].table.dialect.delimiter !== sides[1].table.dialect.delimiter;
    const numeric = differ
      ? [...sides[side].table.columns.keys()].filter((at) => sample.reading(at).kind === 'number')
      : [];
    this.knownLocale = { side, mark: markShownBy(numeric.flatMap((at) => sample.column(at).cells)) };
    return this.knownLocale;
  }

  private sampleOf({ sides }: MergedColumn, side: 0 | 1): ColumnSample | undefined {
    const { diffs, across } = this.spellers;
    const compared = across?.comparisons[sides[1]]?.samples[side] ?? diffs[side].comparisons[sides[side]]?.samples[1];
    if (compared || sides[side] < 0) return compared;
    const sample = this.samples[side].column(sides[side]);
    return { ...sample, reading: fittedReading(sample) };
  }

  private decide(column: MergedColumn): ColumnSpelling {
    const { diffs } = this.spellers;
    const respellings = mapSides(diffs, (diff, side) => newSpelling(diff, column.sides[side]));
    const { side: preferred, mark: tableMark } = this.locale;
    const leader = respellings[otherSide(preferred)] && !respellings[preferred] ? otherSide(preferred) : preferred;
    const follower = otherSide(leader);
    const [own, theirs] = [leader, follower].map((side) => this.sampleOf(column, side));
    const baseReading = diffs[leader].comparisons[column.sides[leader]]?.samples[0].reading ?? theirs?.reading;
    // A re-spelling can show how the base is to be read, and so also the side that kept writing as the base does.
    const learns = theirs && baseReading && respellings[leader] && !respellings[follower];
    const reading = learns ? fittedReading({ cells: theirs.cells, reading: baseReading }) : theirs?.reading;
    const readings = mapSides([0, 1], (side) => (side === leader ? own?.reading : reading));
    if (!reading) return { leader, readings, baseReading, target: undefined };

    const mark = markIn(own) ?? tableMark ?? reading.mark;
    const [date, theirDate] = [own, theirs].map((each) =>
      each && column.base < 0 ? styleOf(each.cells, each.reading).date : undefined,
    );
    const style = respellings[leader]?.style ?? (date?.pattern === theirDate?.pattern ? {} : { date });
    const differs = respellings[leader] || mark !== reading.mark || style.date;
    const target = { reading: { ...(own?.reading ?? reading), mark, isMarkOpen: false }, style };
    return { leader, readings, baseReading, target: differs ? target : undefined };
  }
}
