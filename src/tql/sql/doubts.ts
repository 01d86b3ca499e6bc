import { assumedAnswer, readingDoubts, recalledNotes, unconfirmedAnswers, unscoredQuestion } from '../ask/doubts.ts';
import { itemAt, unique } from '../collections.ts';
import { joinSightings, type Sought } from '../formula/observed.ts';
import type { UserZone } from '../model/context.ts';
import { WIDE_DIGITS } from '../typed/column.ts';
import { quoteText, shorten } from '../wording.ts';
import { extractFor } from './extract.ts';
import type { Interpretation, View } from './interpret.ts';
import type { Bearing, Openings } from './questions.ts';
import { labelOf, type Usage } from './table.ts';
import { type Loaded, summaryOf } from './views.ts';

/** A text that a query compares a column with. `isLeftOut` if only rows that an option leaves out hold it. */
export interface SoughtText extends Sought {
  isLeftOut: boolean;
}

/** One table, once it has been read. */
export interface ReadTable {
  usage: Usage;
  loaded: Loaded;
  sought: SoughtText[];
}

/** A query's interpretations: every one, those that it can follow, and those of them that gave a result. */
interface Course {
  all: Interpretation[];
  tried: Interpretation[];
  sensible: Interpretation[];
}

function typeDoubts({ usage, loaded }: ReadTable, { columns, markers }: View, meetsInstants: boolean): string[] {
  const { source, used, outline } = usage;
  return [...columns].flatMap(([written, { cells }]) => {
    const name = written.trim();
    const { type, hasBlanks } = summaryOf(loaded, cells);
    if (type.name === 'float') return `${name} needs more than ${WIDE_DIGITS} digits, and was read as floating point`;
    const clock = source.table.columns[cells.column.clock];
    const isZoneless = type.name === 'timestamp' || (clock !== undefined && used.includes(clock));
    if (type.name === 'mixed' || (isZoneless && meetsInstants && !outline.setsZone))
      return `times of ${name} that name no zone were taken to be in yours`;
    const ordersSeries = markers.some(({ by }) => by.includes(written));
    return hasBlanks && ordersSeries ? `a running total leaves out any row with no ${name}` : [];
  });
}

/** A name in a query may be any of its tables', so a text is missing only if no column of that name holds it. */
function soughtIn(table: ReadTable, all: readonly ReadTable[]): SoughtText[] {
  const keyOf = ({ column, text }: SoughtText): string => JSON.stringify([column.toLowerCase(), text]);
  const held = new Set(all.flatMap(({ sought }) => sought.filter(({ isHeld }) => isHeld).map(keyOf)));
  return table.sought.filter((one) => one.isHeld || !held.has(keyOf(one)));
}

/** The options that were passed over, since the query fails under them. */
function assumedAnswers(scored: readonly Bearing[], { tried, sensible }: Course): string[] {
  return scored.flatMap((entry, at) => {
    const optionsIn = (some: readonly Interpretation[]): number[] => unique(some.map(({ picks }) => itemAt(picks, at)));
    const left = optionsIn(sensible).map((pick) => entry.question.options[pick]);
    return left.length < optionsIn(tried).length ? assumedAnswer(entry, left.join('" or "'), 'query') : [];
  });
}

/** What bears on a query's result besides the options that its answers show. */
export function queryDoubts(
  tables: readonly ReadTable[],
  openings: Openings,
  course: Course,
  zone: UserZone,
): string[] {
  const ofTables = tables.flatMap((table, at) => {
    const { source, used } = table.usage;
    const isOwn = (entry: Bearing): boolean => entry.source === source;
    const bearing = openings.bearing.filter(isOwn);
    const { parts } = extractFor(course.sensible.map(({ views }) => itemAt(views, at)));
    const seen = joinSightings(parts.map((part) => summaryOf(table.loaded, part).sightings));
    const sought = soughtIn(table, tables);
    return [
      ...readingDoubts({ ...seen, sought }, bearing, zone),
      ...sought
        .filter(({ isLeftOut }) => isLeftOut)
        .map(
          ({ column, text }) =>
            `an option leaves out every row where ${column.trim()} is ${quoteText(shorten(text))}; ask for that row in a query of its own`,
        ),
      ...course.sensible.flatMap(({ views, meetsInstants }) => typeDoubts(table, itemAt(views, at), meetsInstants)),
      ...openings.unscored.filter(isOwn).map(unscoredQuestion),
      ...unconfirmedAnswers(bearing),
      ...recalledNotes(source.notes, undefined, used, bearing),
      ...source.doubts,
    ].map((doubt) => (tables.length > 1 ? `${labelOf(source)}: ${doubt}` : doubt));
  });
  const ofOptions = course.all.flatMap(({ doubts }) => doubts);
  return unique([...ofTables, ...ofOptions, ...assumedAnswers(openings.scored, course), ...openings.doubts]);
}
