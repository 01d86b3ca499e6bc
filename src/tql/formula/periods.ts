import { TqlError } from '../errors.ts';
import { DAY, isMonthIn } from '../values/calendar.ts';
import { endOf, instantOf, type Moment } from '../values/cell.ts';
import type { Getter } from './cells.ts';
import { inAskersZone, reportCut } from './moments.ts';
import type { Scope } from './scope.ts';

/** The rows of a period, as instants and as the clock times of cells that name no zone. Ends are exclusive. */
export interface TimeFilter {
  column: string;
  instants: [number, number];
  times: [number, number];
  /** What the asker's clock shows, which is what a cell with no time of day is compared with. */
  days: [number, number];
  /** The first and last of the months that count, in every year. */
  months?: [number, number];
  /** Set where the period filters nothing, since the formula has its own. A row outside it raises this doubt. */
  outside?: string;
}

function isInMonths(found: Moment, [first, last]: [number, number], column: string, scope: Scope): boolean {
  const month = new Date(inAskersZone(found, scope).wall).getUTCMonth() + 1;
  const step = found.date.months;
  if (step > 1 && ((first - 1) % step !== 0 || last % step !== 0)) reportCut(found, column, scope);
  return isMonthIn(month, first, last);
}

export function periodTest(
  { column, instants, times, days, months, outside }: TimeFilter,
  scope: Scope,
): Getter<boolean> {
  const read = scope.column(column);
  if (read.kind === 'number')
    throw new TqlError('usage', `${column} holds plain numbers, and no dates`, 'ask without the time phrase');
  const moment = scope.reader.timedMoment(read);
  // A day that a period begins within counts whole.
  const wholeDays = [Math.floor(days[0] / DAY) * DAY, days[1]];
  return (cells) => {
    const found = moment(cells);
    if (!found) return null;
    const { offset, time } = found.date;
    const local = time === undefined ? wholeDays : times;
    const [start = 0, end = 0] = offset === undefined ? local : instants;
    const at = instantOf(found);
    if (time === undefined && days.some((day) => day > at && day < endOf(found))) reportCut(found, column, scope);
    const isWithin = months ? isInMonths(found, months, column, scope) : at >= start && at < end;
    if (outside && !isWithin) scope.reader.observed.guess(column, 'period', () => outside);
    return isWithin;
  };
}
