export type DateOrder = 'dmy' | 'mdy';

/** A cell that is a date. Its day in each order is a number, YYYYMMDD; they are equal unless the order matters. */
export interface DateCell {
  dmy: number | undefined;
  mdy: number | undefined;
  /** Such as `YYYY-MM-DD`. Day and month are `??` where only their values can tell them apart. */
  pattern: string;
  /** Milliseconds after midnight. */
  time: number | undefined;
  /** Minutes ahead of UTC. */
  offset: number | undefined;
}

/** In milliseconds. */
export const DAY = 86_400_000;

const DAYS_IN_MONTH = [31, 28, 31, 30, 31, 30, 31, 31, 30, 31, 30, 31];

/** The day as YYYYMMDD, if the calendar has it. */
export function calendarDay(year: number, month: number, day: number): number | undefined {
  const isLeap = year % 4 === 0 && (year % 100 !== 0 || year % 400 === 0);
  const days = month === 2 && isLeap ? 29 : (DAYS_IN_MONTH[month - 1] ?? 0);
  return day >= 1 && day <= days ? year * 10_000 + month * 100 + day : undefined;
}

/** Milliseconds after midnight, if a clock can show the time. */
export function timeOfDay(hour: number, minute: number, second: number): number | undefined {
  return hour > 24 || minute > 59 || second >= 61 ? undefined : (hour * 3600 + minute * 60 + second) * 1000;
}

export function isoDay(day: number): string {
  return String(day)
    .padStart(8, '0')
    .replace(/(\d\d)(\d\d)$/, '-$1-$2');
}

/** ISO 8601 in UTC, to the second. */
export function isoSeconds(time: Date): string {
  return time.toISOString().replace(/\.\d+Z$/, 'Z');
}

/** The time that a cell shows, as if it were UTC. Without an order, a date that could be two days has no value. */
export function wallTime(date: DateCell, order: DateOrder | undefined): number | undefined {
  const isUndecided = !order && date.dmy !== undefined && date.mdy !== undefined && date.dmy !== date.mdy;
  const day = order ? date[order] : (date.dmy ?? date.mdy);
  if (day === undefined || isUndecided) return undefined;
  return Date.UTC(Math.floor(day / 10_000), (Math.floor(day / 100) % 100) - 1, day % 100) + (date.time ?? 0);
}
