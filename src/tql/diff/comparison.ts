import { itemAt, memoised, sameItems, sum } from '../collections.ts';
import { type Change, changeOf, EXPONENT, SHOWN_DIGITS } from '../values/change.ts';
import { readDate } from '../values/dates.ts';
import type { DecimalMark } from '../values/numbers.ts';
import type { ColumnReading } from '../values/reading.ts';
import { markShownBy, orderShownBy } from '../values/style.ts';
import { type Blur, blurredKey, hasTwoDigitYear, valueIn } from '../values/value.ts';

/** Some cells of one version of a column, and what its notes say of it. */
export interface ColumnSample {
  cells: readonly string[];
  reading: ColumnReading;
}

/** Cells that must agree before two readings that nothing else supports are believed. One swapped date is an edit. */
const LEAST_WITNESSES = 2;

/** Notes can be out of date, if a person wrote them before the file was saved in another locale. */
export function fittedReading({ cells, reading }: ColumnSample): ColumnReading {
  const mark = markShownBy(cells);
  const order = reading.order === 'ymd' ? undefined : orderShownBy(cells, reading);
  return { ...reading, ...(mark && { mark, isMarkOpen: false }), ...(order && { order }) };
}

/** The other ways to read a column, where its own cells leave them open. */
function alternatives(reading: ColumnReading, cells: readonly string[], other: ColumnReading): ColumnReading[] {
  const mark: DecimalMark = reading.mark === 'point' ? 'comma' : 'point';
  const hasOpenDates = !reading.order && cells.some((text) => valueIn(text, reading).key.startsWith('?'));
  const hasOpenNumbers = markShownBy(cells) === undefined && cells.some((text) => /\d[.,]\d{3}(?!\d)/.test(text));
  const mayBeSerials = reading.kind === 'number' && other.kind === 'date';
  return [
    ...(hasOpenDates ? (['dmy', 'mdy'] as const).map((order) => ({ ...reading, order })) : []),
    ...(hasOpenNumbers ? [{ ...reading, mark }] : []),
    ...(mayBeSerials ? [{ ...reading, kind: 'date', count: 'spreadsheet serial' } as const] : []),
  ];
}

/** The values that two lists share, with half a point more for each that is also in its place. */
function overlap(earlier: readonly string[], later: readonly string[]): number {
  const known = new Set(earlier);
  return sum(later.map((key, row) => (key !== '' && known.has(key) ? 1 + Number(key === earlier[row]) / 2 : 0)));
}

function shareDateForm(earlier: readonly string[], later: readonly string[]): boolean {
  const formOf = (text: string): string | undefined => readDate(text)?.pattern.replace(/DD|MM(?!M)/g, '??');
  const forms = new Set(earlier.map(formOf));
  forms.delete(undefined);
  return later.some((text) => forms.has(formOf(text)));
}

function isUnchanged(earlier: ColumnSample, later: ColumnSample): boolean {
  return sameItems(earlier.cells, later.cells) && JSON.stringify(earlier.reading) === JSON.stringify(later.reading);
}

/**
 * How to read two versions of a column. Each is read as its own cells and notes say, unless another way that they
 * leave open makes more of them agree: `1/2/2024` is whichever day the other version spells out.
 */
function readingsOf(earlier: ColumnSample, later: ColumnSample): [ColumnReading, ColumnReading] {
  if (isUnchanged(earlier, later)) {
    const reading = fittedReading(earlier);
    return [reading, reading];
  }
  const own: [ColumnReading, ColumnReading] = [fittedReading(earlier), fittedReading(later)];
  const [was, now] = own;
  const ways = [alternatives(was, earlier.cells, now), alternatives(now, later.cells, was)] as const;
  const isAlike = was.mark === now.mark && was.order === now.order && was.kind === now.kind;
  if (isAlike && ways.flat().length === 0) return own;

  const agreement = ([first, second]: readonly [ColumnReading, ColumnReading]): number =>
    overlap(
      earlier.cells.map((text) => valueIn(text, first).key),
      later.cells.map((text) => valueIn(text, second).key),
    );
  const witnesses = Math.min(LEAST_WITNESSES, earlier.cells.length, later.cells.length);
  let best = own;
  let most = agreement(own);
  const consider = (pair: [ColumnReading, ColumnReading], handicap: number): void => {
    const score = agreement(pair) - handicap;
    if (score <= most) return;
    best = pair;
    most = score;
  };
  // A few edits can change what the notes infer, while the cells that stayed mean what they meant.
  for (const reading of [was, now]) consider([reading, reading], 0);
  const unchanged = most;
  // Where every date took another form, nobody swapped one by hand, and a single witness is enough.
  const isRestyled = !shareDateForm(earlier.cells, later.cells);
  const handicapOf = (way: ColumnReading, usual: ColumnReading): number =>
    isRestyled && way.order !== usual.order ? 0 : 1.5 * (witnesses - 1);
  for (const first of ways[0]) consider([first, now], handicapOf(first, was));
  for (const second of ways[1]) consider([was, second], handicapOf(second, now));
  if (most === unchanged)
    for (const first of ways[0]) for (const second of ways[1]) consider([first, second], 1.5 * LEAST_WITNESSES);
  return best;
}

/** The detail that one version's cells have and the other's lack. */
function blurOf(samples: readonly ColumnSample[]): Blur {
  const values = samples.map(({ cells, reading }) => cells.map((text) => ({ text, value: valueIn(text, reading) })));
  const longest = (isCounted: (text: string) => boolean): number[] =>
    values.map((cells) =>
      Math.max(
        0,
        ...cells.map(({ text, value }) => ('amount' in value && isCounted(text) ? value.amount.c.length : 0)),
      ),
    );
  const differIn = (test: (cell: (typeof values)[0][0]) => boolean): boolean =>
    new Set(values.map((cells) => cells.some(test))).size > 1;
  const [fewest = 0, most = 0] = longest(() => true).sort((a, b) => a - b);
  const shortened = fewest >= SHOWN_DIGITS && most > fewest ? SHOWN_DIGITS - 2 : undefined;
  return {
    digits: differIn(({ text }) => EXPONENT.test(text))
      ? Math.max(...longest((text) => EXPONENT.test(text)))
      : shortened,
    seconds: differIn(({ text, value }) => 'time' in value && /:\d\d:\d\d/.test(text)),
    century: differIn(({ value }) => hasTwoDigitYear(value)),
  };
}

type Samples = readonly [earlier: ColumnSample, later: ColumnSample];

/** Enough for years of dates, which repeat in most tables and are the slowest cells to read. */
const REMEMBERED_KEYS = 4096;

/** Two versions of a column, compared as values. No cell is read until two texts differ. */
export class ColumnComparison {
  private known: Samples | undefined;
  private keys: ((text: string) => string)[] | undefined;

  constructor(
    private readonly sample: () => Samples,
    /** False where the same text is known to be the same value. */
    private readonly mayBeReread = false,
  ) {}

  /** Each version's cells, with the reading under which they are compared. */
  get samples(): Samples {
    if (this.known) return this.known;
    const [earlier, later] = this.sample();
    const [was, now] = readingsOf(earlier, later);
    this.known = [
      { ...earlier, reading: was },
      { ...later, reading: now },
    ];
    return this.known;
  }

  /** Whether one text can be two values, as `1/2/2024` is once day and month have changed places. */
  get isReread(): boolean {
    if (!this.mayBeReread) return false;
    const [{ reading: was }, { reading: now }] = this.samples;
    return was.mark !== now.mark || Boolean(was.order && now.order && was.order !== now.order);
  }

  change(from: string, to: string): Change {
    if (from === to && !this.isReread) return 'none';
    return changeOf(from, this.samples[0].reading, to, this.samples[1].reading);
  }

  /** A text that a cell shares with its re-spellings, lossy ones too. Equal keys are a reason to look, not a proof. */
  key(version: 0 | 1, text: string): string {
    if (!this.keys) {
      const blur = isUnchanged(...this.samples) ? {} : blurOf(this.samples);
      this.keys = this.samples.map(({ reading }) =>
        memoised((cell) => blurredKey(valueIn(cell, reading), blur), REMEMBERED_KEYS),
      );
    }
    return itemAt(this.keys, version)(text);
  }
}
