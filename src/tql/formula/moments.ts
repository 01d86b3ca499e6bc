import { DAY, MINUTE } from '../values/calendar.ts';
import { endOf, instantOf, isoMoment, type Moment } from '../values/cell.ts';
import type { InterpretedColumn } from './cells.ts';
import type { Scope } from './values.ts';

/** Whether a comparison holds, given a negative number, zero or a positive number. */
export type Holds = (order: number) => boolean;

/** A time with an offset, as the asker's clock shows it. */
function inAskersZone(moment: Moment, column: string, scope: Scope): Moment {
  const wall = scope.localTime(instantOf(moment));
  if (wall !== moment.wall) scope.reader.observed.shifted.add(column);
  return { wall, date: moment.date };
}

/** Where an instant lies against a day, a month or a year: 0 anywhere within it. */
function against(instant: number, period: Moment): number {
  return instant < period.wall ? -1 : Number(instant >= endOf(period));
}

/**
 * Compares a column's date with another.
 *
 * 1. Both have an offset: as instants.
 * 2. One has: it is moved into the zone that the cell's time is said to be in, or else the asker's. The rest applies.
 * 3. Both are times: as they are shown.
 * 4. The other lasts at least as long as the cell: the cell equals it anywhere within it.
 * 5. The cell lasts longer, as a month does against a day. It counts as its first day, and a day as any time in it.
 *    Where its other end would compare differently, that is a guess, and is reported.
 */
export function compareMoments(
  cell: Moment,
  other: Moment,
  holds: Holds,
  { name: column, zone }: InterpretedColumn,
  scope: Scope,
): boolean {
  const isZoned = cell.date.offset !== undefined;
  const isOtherZoned = other.date.offset !== undefined;
  if (isZoned && isOtherZoned) return holds(instantOf(cell) - instantOf(other));
  if (isOtherZoned && zone && cell.date.time !== undefined)
    return holds(cell.wall - scope.localTime(instantOf(other), zone));
  const a = isZoned ? inAskersZone(cell, column, scope) : cell;
  const b = isOtherZoned ? inAskersZone(other, column, scope) : other;
  const isTime = b.date.time !== undefined;
  if (a.date.time !== undefined && isTime) return holds(a.wall - b.wall);
  if (!isTime && a.date.months <= b.date.months) return holds(against(a.wall, b));
  if (against(b.wall, a) !== 0) return holds(a.wall - b.wall);

  const first = a.wall - b.wall;
  const result = holds(a.date.months === 0 ? 0 : first);
  const isEquality = holds(-1) === holds(1);
  const last = endOf(a) - endOf(b) > (isTime ? MINUTE : DAY - 1) ? 1 : 0;
  const isCut = isEquality ? first !== 0 : holds(first) !== result || holds(last) !== result;
  if (isCut) reportCut(a, isoMoment(b), column, scope);
  return result;
}

export function reportCut({ date: { months } }: Moment, edge: string, column: string, { reader }: Scope): void {
  const length = ['days', 'months'][months] ?? 'quarters';
  reader.observed.guess(column, 'cut', () => `${column} holds whole ${length}, and ${edge} falls inside one`);
}
