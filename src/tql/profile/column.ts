import { itemAt, unique } from '../collections.ts';
import type { Provenance } from '../model/provenance.ts';
import type { DecimalMark } from '../values/numbers.ts';
import { IDENTIFIER, MISSING, TIME_IN } from '../values/reading.ts';
import { words } from '../wording.ts';
import { eventOf } from './names.ts';
import { provenMark } from './number-stats.ts';
import type { TableProfile } from './profile.ts';
import { provenCurrency, provenVote } from './proven.ts';
import { dateShape, numberShape, type Shape, textShape, unranged } from './shapes.ts';
import { type ColumnStats, filledCells } from './stats.ts';
import { type Vote, vote } from './vote.ts';

/** What every row of a column shows about it. */
export interface InferredColumn extends Shape, Vote {
  name: string;
  stats: ColumnStats;
  nullAllowed: boolean;
  /** For days: the column that holds their time of day. */
  clock?: InferredColumn;
}

export function isCalendarName(name: string): boolean {
  return /(^| )(year|yr|quarter|month|week|day|hour|date|time|timestamp|index|rank|age)$/.test(words(name));
}

/** Whether a column holds amounts: numbers that are neither labels nor parts of a date. */
export function isMeasure({ name, extremes, format }: InferredColumn): boolean {
  return extremes !== undefined && !format.includes(IDENTIFIER) && !isCalendarName(name);
}

export function inferColumns(
  names: readonly string[],
  profile: TableProfile,
  known: Provenance['columns'] = new Map(),
): InferredColumn[] {
  const voted = names.map((name, index) => {
    const stats = profile.columns[index] ?? {};
    const labels = [...(stats.texts?.aggregates ?? []), ...(index === 0 ? profile.footers : [])];
    return { name, stats, ...provenVote(vote(name, stats, labels), known.get(name)) };
  });
  // A file is written in one locale, so a column that fits either decimal mark follows the columns that do not.
  const marks = unique(voted.flatMap(({ numbers }) => (numbers && provenMark(numbers)) ?? []));
  const columns = voted.map((column, index): InferredColumn => {
    const { name, stats, markers } = column;
    const shape = shapeOf(column, marks.length === 1 ? marks[0] : undefined);
    return {
      ...column,
      ...shape,
      format: [...shape.format, ...provenCurrency(column, known.get(name)), ...markers.map((text) => MISSING + text)],
      nullAllowed: filledCells(stats) < profile.rows - (index === 0 ? 0 : profile.footers.length) || markers.length > 0,
    };
  });
  joinClocks(columns);
  return columns;
}

function shapeOf(
  { name, stats, numbers, dates, isClock }: Vote & Pick<InferredColumn, 'name' | 'stats'>,
  tableMark: DecimalMark | undefined,
): Shape {
  if (numbers) return numberShape(name, numbers, tableMark);
  if (dates) return dateShape(dates);
  return isClock ? unranged('time') : textShape(stats, tableMark);
}

/** A time of day belongs to the one column of days that names the same event, or a bare `Time` to the only one. */
function joinClocks(columns: InferredColumn[]): void {
  const days = columns.filter(({ dataType, format }) => dataType === 'date' && format[0]?.includes('DD'));
  const clocks = columns.filter(({ isClock, name }) => isClock && !name.includes('; '));
  for (const day of clocks.length > 0 ? days : []) {
    const events = [eventOf(day.name), ...(days.length === 1 ? [''] : [])];
    const fitting = clocks.filter(({ name }) => events.includes(eventOf(name)));
    if (fitting.length !== 1 || days.filter(({ name }) => eventOf(name) === events[0]).length > 1) continue;
    day.clock = itemAt(fitting, 0);
    day.format.push(TIME_IN + day.clock.name);
  }
}
