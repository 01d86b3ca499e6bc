import { DAY, MINUTE } from '../values/calendar.ts';
import { endOf, instantOf, type Moment } from '../values/cell.ts';
import type { InterpretedColumn } from './cells.ts';
import type { Scope } from './scope.ts';

/** Whether a comparison holds, given a negative number, zero or a positive number. */
export type Holds = (order: number) => boolean;

/** Where an instant lies against a day, a month or a year: 0 anywhere within it. */
function against(instant: number, period: Moment): number {
  return instant < period.wall ? -1 : Number(instant >= endOf(period));
}

/**
 * Compares a column's date with another.
 *
 * 1. Both have an offset: as instants.
 * 2. Only the other has, and the cell is a time: in the zone that the cell's column is said to be in.
 * 3. Otherwise a time with an offset is moved into the asker's zone. If that changes the outcome, it is noted.
 */
export function compareMoments(
  cell: Moment,
  other: Moment,
  holds: Holds,
  { name, zone }: InterpretedColumn,
  scope: Scope,
): boolean {
  const { observed } = scope.reader;
  if (other.date.offset !== undefined && cell.date.time !== undefined) {
    if (cell.date.offset !== undefined) return holds(instantOf(cell) - instantOf(other));
    if (!zone) observed.guess(name, 'zone', () => `the times of ${name.trim()} were taken to be in your zone`);
    return holds(cell.wall - scope.localTime(instantOf(other), zone));
  }
  const a = inAskersZone(cell, scope);
  const b = inAskersZone(other, scope);
  const result = compareAsShown(a, b, holds, name, scope);
  if ((a !== cell || b !== other) && result !== compareAsShown(cell, other, holds, name, scope))
    observed.shifted.add(name);
  return result;
}

export function inAskersZone(moment: Moment, scope: Scope): Moment {
  const wall = moment.date.offset === undefined ? moment.wall : scope.localTime(instantOf(moment));
  return wall === moment.wall ? moment : { wall, date: moment.date };
}

/**
 * 1. Both are times: as they are.
 * 2. The other lasts at least as long as the cell: the cell equals it anywhere within it.
 * 3. The cell lasts longer, as a month does against a day. It counts as its first day, and a day as any time in it.
 *    Where its other end would compare differently, that is a guess, and is reported.
 */
function compareAsShown(a: Moment, b: Moment, holds: Holds, column: string, scope: Scope): boolean {
  const isTime = b.date.time !== undefined;
  if (a.date.time !== undefined && isTime) return holds(a.wall - b.wall);
  if (!isTime && a.date.months <= b.date.months) return holds(against(a.wall, b));
  if (against(b.wall, a) !== 0) return holds(a.wall - b.wall);

  const first = a.wall - b.wall;
  const result = holds(a.date.months === 0 ? 0 : first);
  const isEquality = holds(-1) === holds(1);
  const last = endOf(a) - endOf(b) > (isTime ? MINUTE : DAY - 1) ? 1 : 0;
  const isCut = isEquality ? first !== 0 : holds(first) !== result || holds(last) !== result;
  if (isCut) reportCut(a, column, scope);
  return result;
}

export function reportCut({ date: { months } }: Moment, column: string, { reader }: Scope): void {
  const length = ['days', 'months'][months] ?? 'quarters';
  reader.observed.guess(
    column,
    'cut',
    () => `${column.trim()} holds whole ${length}, and only a part of one is asked for`,
  );
}
