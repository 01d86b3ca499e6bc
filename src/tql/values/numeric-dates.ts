import { calendarDay, DAY, type DateCell, plainDate } from './calendar.ts';
import { timeOfDay } from './clock.ts';
import { inAnyOrder } from './day-forms.ts';

// Dates that are also numbers. A cell alone never says which it is: its column does.

/** Counts of time, by the name that a format gives them: the moment that is 0, and the length of 1. */
const COUNTS = {
  'spreadsheet serial': [Date.UTC(1899, 11, 30), DAY],
  'epoch seconds': [0, 1000],
  'epoch milliseconds': [0, 1],
} as const;

export type DateCount = keyof typeof COUNTS;

export const DATE_COUNTS = Object.keys(COUNTS) as DateCount[];

const YEAR_FIRST = /^((?:19|20)\d\d|9999)(\d\d)(?:(\d\d)(?:(\d\d)(\d\d)(\d\d))?)?$/;
const YEAR_LAST = /^(\d\d)(\d\d)((?:19|20)\d\d)$/;
const LAST_MOMENT = Date.UTC(10_000, 0, 1);

/** Eight digits with the year at either end, six for a month, or fourteen with a time. No text fits two of these. */
export function readDigitDate(text: string): DateCell | undefined {
  if (text.length !== 8 && text.length !== 6 && text.length !== 14) return undefined;
  const [, year, month, day, hour, minute, second] = YEAR_FIRST.exec(text) ?? [];
  const first = year && calendarDay(Number(year), Number(month), Number(day ?? 1));
  if (first) {
    const date = day ? plainDate(first, 'YYYYMMDD') : plainDate(first, 'YYYYMM', 1);
    if (hour) date.time = timeOfDay(Number(hour), Number(minute), Number(second));
    return hour && date.time === undefined ? undefined : date;
  }
  const [, one = '', other = '', last] = YEAR_LAST.exec(text) ?? [];
  const date = last ? inAnyOrder(one, other, last, '') : undefined;
  return (date?.dmy ?? date?.mdy) === undefined ? undefined : date;
}

/** A serial is a day, or a time with no zone if it has a fraction. An epoch time is in UTC. */
export function countedDate(value: number, count: DateCount): DateCell | undefined {
  const [zero, step] = COUNTS[count];
  const isSerial = step === DAY;
  // Spreadsheets count a 29 February 1900 that never was, and disagree on the days before it.
  if (isSerial && value < 61) return undefined;
  const moment = new Date(zero + (isSerial ? Math.round(value * 86_400) * 1000 : value * step));
  if (!(Math.abs(moment.getTime()) < LAST_MOMENT) || moment.getUTCFullYear() < 1) return undefined;
  const date = plainDate(
    calendarDay(moment.getUTCFullYear(), moment.getUTCMonth() + 1, moment.getUTCDate()),
    'YYYY-MM-DD',
  );
  if (!isSerial || !Number.isInteger(value)) date.time = ((moment.getTime() % DAY) + DAY) % DAY;
  if (!isSerial) date.offset = 0;
  return date;
}
