import { DATE_ORDERS, type DateCell, type DateOrder, hasShortYear, yearOf } from '../values/calendar.ts';
import { type Cited, cite, mergeCited, noneCited, remember } from './examples.ts';
import { detach } from './fast-text.ts';

export interface DateStats {
  count: number;
  patterns: string[];
  /** The first few dates. */
  examples: string[];
  /** A first example of a date that rules out the month first, the day first or the year first; or blank. */
  onlyDmy: string;
  onlyMdy: string;
  notYmd: string;
  /** A first example of a date whose day and month could change places, and of one whose day and year could. */
  either: string;
  eitherEnd: string;
  /** The dates that fit only with a short year first. */
  onlyYmd: Cited;
  /** A first example of a time that names no zone. */
  zoneless: string;
  zoned: boolean;
  /** The two-digit years, from 0 to 99, in ascending order. */
  shortYears: number[];
  /** The months of dates such as `Jan-15`, whose year could be a day, as one bit each. */
  monthsBeforeNumber: number;
  /** How many could as well be two years in a row, as `2011-12` could. */
  yearPairs: number;
  range: Record<DateOrder, [least: number, greatest: number]>;
}

function emptyDates(): DateStats {
  return {
    count: 0,
    patterns: [],
    examples: [],
    onlyDmy: '',
    onlyMdy: '',
    notYmd: '',
    either: '',
    eitherEnd: '',
    onlyYmd: noneCited(),
    zoneless: '',
    zoned: false,
    shortYears: [],
    monthsBeforeNumber: 0,
    yearPairs: 0,
    range: { dmy: [99_999_999, 0], mdy: [99_999_999, 0], ymd: [99_999_999, 0] },
  };
}

function widen(range: [number, number], least: number | undefined, greatest = least): void {
  if (least !== undefined && least < range[0]) range[0] = least;
  if (greatest !== undefined && greatest > range[1]) range[1] = greatest;
}

function addShortYear({ shortYears }: DateStats, year: number): void {
  if (shortYears.includes(year)) return;
  shortYears.push(year);
  shortYears.sort((a, b) => a - b);
}

export function addDate(sofar: DateStats | undefined, date: DateCell, text: string): DateStats {
  const stats = sofar ?? emptyDates();
  const { dmy, mdy, ymd, pattern } = date;
  stats.count++;
  remember(stats.examples, text);
  remember(stats.patterns, pattern);
  if (date.offset !== undefined) stats.zoned = true;
  else if (date.time !== undefined) stats.zoneless ||= detach(text);
  widen(stats.range.dmy, dmy);
  widen(stats.range.mdy, mdy);
  widen(stats.range.ymd, ymd);
  if (pattern !== 'YYYY-MM-DD') addDoubts(stats, date, text);
  return stats;
}

function addDoubts(stats: DateStats, { dmy, mdy, ymd, pattern }: DateCell, text: string): void {
  const yearLast = dmy ?? mdy;
  const day = yearLast ?? ymd ?? 0;
  if (hasShortYear(pattern)) addShortYear(stats, yearOf(day) % 100);
  if (/^YYYY.MM$/.test(pattern) && (yearOf(day) + 1) % 100 === Math.floor(day / 100) % 100) stats.yearPairs++;
  if (pattern === 'MMM-YY') stats.monthsBeforeNumber |= 1 << (Math.floor(day / 100) % 100);
  if (yearLast === undefined) {
    cite(stats.onlyYmd, text);
    return;
  }
  if (mdy === undefined) stats.onlyDmy ||= detach(text);
  else if (dmy === undefined) stats.onlyMdy ||= detach(text);
  else if (dmy !== mdy) stats.either ||= detach(text);
  if (ymd === undefined) stats.notYmd ||= detach(text);
  else if (ymd !== yearLast) stats.eitherEnd ||= detach(text);
}

export function mergeDates(into: DateStats, later: DateStats): void {
  into.count += later.count;
  into.yearPairs += later.yearPairs;
  into.monthsBeforeNumber |= later.monthsBeforeNumber;
  into.zoned ||= later.zoned;
  for (const example of ['onlyDmy', 'onlyMdy', 'notYmd', 'either', 'eitherEnd', 'zoneless'] as const)
    into[example] ||= later[example];
  mergeCited(into.onlyYmd, later.onlyYmd);
  for (const order of DATE_ORDERS) widen(into.range[order], ...later.range[order]);
  for (const text of later.examples) remember(into.examples, text);
  for (const pattern of later.patterns) remember(into.patterns, pattern);
  for (const year of later.shortYears) addShortYear(into, year);
}

/**
 * The orders that a column's dates leave possible.
 *
 * 1. Most fit only with a short year first: that order.
 * 2. Otherwise the day first and the month first, less whichever a date rules out. If both are ruled out, the column
 *    is inconsistent, and both stay.
 * 3. The year first as well, if no date rules it out and it would make a difference.
 */
export function possibleOrders(stats: DateStats): DateOrder[] {
  const { count, onlyDmy, onlyMdy, onlyYmd, notYmd, eitherEnd } = stats;
  if (onlyYmd.count * 2 > count) return ['ymd'];
  const orders: DateOrder[] = !onlyDmy === !onlyMdy ? ['dmy', 'mdy'] : [onlyDmy ? 'dmy' : 'mdy'];
  return !notYmd && (eitherEnd || onlyYmd.count > 0) ? [...orders, 'ymd'] : orders;
}

/** Whether some date of the column changes with the choice among those orders. */
export function isOrderOpen(stats: DateStats): boolean {
  const orders = possibleOrders(stats);
  return orders.length > 1 && (orders.includes('ymd') || stats.either !== '' || stats.onlyDmy !== '');
}
