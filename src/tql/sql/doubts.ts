import { assumedAnswer, readingDoubts, recalledNotes, unconfirmedAnswers, unscoredQuestion } from '../ask/doubts.ts';
import { isScored, matters } from '../ask/relevance.ts';
import { itemAt, unique } from '../collections.ts';
import { joinSightings, type Sought } from '../formula/observed.ts';
import type { UserZone } from '../model/context.ts';
import { WIDE_DIGITS } from '../typed/column.ts';
import { quoteText, shorten } from '../wording.ts';
import { extractFor } from './extract.ts';
import type { View } from './interpret.ts';
import type { Bearing } from './questions.ts';
import type { Usage } from './table.ts';
import { type Loaded, summaryOf } from './views.ts';

/** A text that a query compares a column with. `isLeftOut` if only rows that an answer leaves out hold it. */
export interface SoughtText extends Sought {
  isLeftOut: boolean;
}

/** One table, once the query has run. */
export interface ReadTable {
  usage: Usage;
  /** Under each interpretation that gave a result. */
  views: View[];
  loaded: Loaded;
  sought: SoughtText[];
}

function typeDoubts({ usage, views, loaded }: ReadTable, meetsInstants: boolean): string[] {
  return views.flatMap(({ columns, markers }) =>
    [...columns].flatMap(([name, { cells }]) => {
      const { type, hasBlanks } = summaryOf(loaded, cells);
      if (type.name === 'float')
        return `${name.trim()} needs more than ${WIDE_DIGITS} digits, and was read as floating point`;
      const isZoneless =
        type.name === 'timestamp' || usage.used.includes(usage.source.table.columns[cells.column.clock] ?? '');
      if (type.name === 'mixed' || (isZoneless && meetsInstants && !usage.outline.functions.includes('timezone')))
        return `times of ${name.trim()} that name no zone were taken to be in yours`;
      return hasBlanks && markers.some(({ by }) => by.includes(name))
        ? `a running total leaves out any row with no ${name.trim()}`
        : [];
    }),
  );
}

export function tableDoubts(
  table: ReadTable,
  all: readonly Bearing[],
  zone: UserZone,
  meetsInstants: boolean,
): string[] {
  const { usage, views, loaded, sought } = table;
  const { source, used } = usage;
  const bearing = all.filter((entry) => entry.source === source);
  const seen = joinSightings(extractFor(views).parts.map((part) => summaryOf(loaded, part).sightings));
  return [
    ...readingDoubts({ ...seen, sought }, bearing, zone),
    ...sought.flatMap(({ isLeftOut, column, text }) =>
      isLeftOut ? `an answer leaves out every row where ${column.trim()} is ${quoteText(shorten(text))}` : [],
    ),
    ...typeDoubts(table, meetsInstants),
    ...bearing.filter((entry) => matters(entry) && !isScored(entry)).map(unscoredQuestion),
    ...unconfirmedAnswers(bearing),
    ...recalledNotes(source.notes, undefined, used, bearing),
    ...source.doubts,
  ];
}

/** The options that were passed over, since the query fails under them. */
export function assumedAnswers(
  scored: readonly Bearing[],
  sensible: readonly number[][],
  tried: readonly number[][],
): string[] {
  return scored.flatMap((entry, at) => {
    const optionsIn = (all: readonly number[][]): number[] => unique(all.map((picks) => itemAt(picks, at)));
    const left = optionsIn(sensible).map((pick) => entry.question.options[pick]);
    return left.length < optionsIn(tried).length ? assumedAnswer(entry, left.join('" or "'), 'query') : [];
  });
}
