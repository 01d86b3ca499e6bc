export const DATE_ORDERS = ['dmy', 'mdy', 'ymd'] as const;

export type DateOrder = (typeof DATE_ORDERS)[number];

/** A cell that is a date. Its day in each order is a number, YYYYMMDD; they are equal unless the order matters. */
export interface DateCell {
  dmy: number | undefined;
  mdy: number | undefined;
  ymd: number | undefined;
  /** Such as `YYYY-MM-DD`. Day and month are `??` where only their values can tell them apart. */
  pattern: string;
  /** How many months it stands for: 3 for a quarter, and 0 for a day. Its day is then the first of them. */
  months: number;
  /** Milliseconds after midnight. */
  time: number | undefined;
  /** Minutes ahead of UTC. */
  offset: number | undefined;
}

/** In milliseconds. */
export const DAY = 86_400_000;
export const MINUTE = 60_000;

/** Two-digit years follow POSIX unless a column says otherwise: 69 is 1969, and 68 is 2068. */
export const USUAL_FIRST_YEAR = 1969;

export const SPREADSHEET_FIRST_YEAR = 1930;

const DAYS_IN_MONTH = [31, 28, 31, 30, 31, 30, 31, 31, 30, 31, 30, 31];
const FOUR_CENTURIES = 146_097 * DAY;

/** The day as YYYYMMDD, if the calendar has it. */
export function calendarDay(year: number, month: number, day: number): number | undefined {
  const isLeap = year % 4 === 0 && (year % 100 !== 0 || year % 400 === 0);
  const days = month === 2 && isLeap ? 29 : (DAYS_IN_MONTH[month - 1] ?? 0);
  return day >= 1 && day <= days ? year * 10_000 + month * 100 + day : undefined;
}

export function yearOf(day: number): number {
  return Math.floor(day / 10_000);
}

/** The year with the same last two digits, among the hundred from `firstYear` on. */
export function yearFrom(firstYear: number, year: number): number {
  return firstYear + ((((year - firstYear) % 100) + 100) % 100);
}

/** Spreadsheets and POSIX agree on 69 to 99 and on 00 to 29. */
export function isCenturyDisputed(year: number): boolean {
  return yearFrom(USUAL_FIRST_YEAR, year) !== yearFrom(SPREADSHEET_FIRST_YEAR, year);
}

export function hasShortYear(pattern: string): boolean {
  return !pattern.includes('YYYY');
}

/** A date that is the same in every order. */
export function plainDate(day: number | undefined, pattern: string, months = 0): DateCell {
  return { dmy: day, mdy: day, ymd: day, pattern, months, time: undefined, offset: undefined };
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

/** Without an order, a date that could be two days has none. The year comes first only where nothing else fits. */
function dayIn(date: DateCell, order: DateOrder | undefined): number | undefined {
  if (order) return date[order];
  const { dmy, mdy, ymd } = date;
  return dmy !== undefined && mdy !== undefined && dmy !== mdy ? undefined : (dmy ?? mdy ?? ymd);
}

/** The time that a cell shows, as if it were UTC. */
export function wallTime(date: DateCell, order: DateOrder | undefined, firstYear?: number): number | undefined {
  const day = dayIn(date, order);
  if (day === undefined) return undefined;
  const month = Math.floor(day / 100) % 100;
  const year = firstYear && hasShortYear(date.pattern) ? yearFrom(firstYear, yearOf(day)) : yearOf(day);
  if (firstYear && calendarDay(year, month, day % 100) === undefined) return undefined;
  // `Date.UTC` would take the year 1 for 1901.
  return Date.UTC(year + 400, month - 1, day % 100) - FOUR_CENTURIES + (date.time ?? 0);
}

/** The months may run over the end of a year, as November to January do. */
export function isMonthIn(month: number, first: number, last: number): boolean {
  return (month - first + 12) % 12 <= (last - first + 12) % 12;
}
