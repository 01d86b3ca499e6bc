export type DateOrder = 'dmy' | 'mdy';

/** A cell that is a date. Each reading is a number of the form YYYYMMDD; they are equal unless the order matters. */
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

const MONTHS = 'january february march april may june july august september october november december'.split(' ');
const ISO = /^\d{4}-\d\d-\d\d(?:[T ]\d\d:\d\d:\d\dZ?)?$/;
const YEAR_FIRST = /^(\d{4})([-/.])(\d\d?)\2(\d\d?)(?!\d)/;
const YEAR_LAST = /^(\d\d?)([-/.])(\d\d?)\2(\d{4}|\d\d)(?!\d)/;
const DAY_AND_NAME = /^(\d\d?)([- ])([a-z]{3,9})\2(\d{4}|\d\d)(?!\d)/i;
const NAME_AND_DAY = /^([a-z]{3,9})\.? (\d\d?),? (\d{4})(?!\d)/i;
const MONTH_ONLY = /^((?:1[6-9]|2[01])\d\d)-(\d\d)$/;
const TIME =
  /^(?:T|,? )(\d\d?):(\d\d)(?::(\d\d)(?:[.,](\d{1,9}))?)? ?([ap]m)? ?(?:(Z|UTC|GMT)|([-+])(\d\d):?(\d\d)?)?$/i;

/** In milliseconds. */
export const DAY = 86_400_000;

type Day = Pick<DateCell, 'dmy' | 'mdy' | 'pattern'> & { length: number };

function calendarDay(year: number, month: number, day: number): number | undefined {
  const isLeap = year % 4 === 0 && (year % 100 !== 0 || year % 400 === 0);
  const days = month === 2 ? 28 + Number(isLeap) : 30 + ((month + (month >> 3)) & 1);
  return month >= 1 && month <= 12 && day >= 1 && day <= days ? year * 10_000 + month * 100 + day : undefined;
}

/** Two-digit years follow POSIX: 69 is 1969, and 68 is 2068. */
function fullYear(text = ''): number {
  const year = Number(text);
  return text.length === 4 ? year : year + (year < 69 ? 2000 : 1900);
}

function monthNumber(name = ''): number {
  return MONTHS.findIndex((month) => month.startsWith(name.toLowerCase())) + 1;
}

function twoDigits(text: string, at: number): number {
  return text.charCodeAt(at) * 10 + text.charCodeAt(at + 1) - 528;
}

function fixed(day: number | undefined, pattern: string, length: number): Day {
  return { dmy: day, mdy: day, pattern, length };
}

function readDay(text: string): Day | undefined {
  let match = YEAR_LAST.exec(text);
  if (match) {
    const [whole, first, mark, second, year = ''] = match;
    // `1.2.10` is a version number far more often than a date.
    if (mark === '.' && year.length === 2 && whole.length < 8) return undefined;
    return {
      dmy: calendarDay(fullYear(year), Number(second), Number(first)),
      mdy: calendarDay(fullYear(year), Number(first), Number(second)),
      pattern: `??${mark}??${mark}${'Y'.repeat(year.length)}`,
      length: whole.length,
    };
  }
  match = YEAR_FIRST.exec(text);
  if (match) {
    const [whole, year, mark, month, day] = match;
    return fixed(calendarDay(Number(year), Number(month), Number(day)), `YYYY${mark}MM${mark}DD`, whole.length);
  }
  match = DAY_AND_NAME.exec(text);
  if (match) {
    const [whole, day, mark, name, year = ''] = match;
    const pattern = `DD${mark}MMM${mark}${'Y'.repeat(year.length)}`;
    return fixed(calendarDay(fullYear(year), monthNumber(name), Number(day)), pattern, whole.length);
  }
  match = NAME_AND_DAY.exec(text);
  if (match) {
    const [whole, name, day, year] = match;
    return fixed(calendarDay(Number(year), monthNumber(name), Number(day)), 'MMM DD, YYYY', whole.length);
  }
  match = MONTH_ONLY.exec(text);
  return match ? fixed(calendarDay(Number(match[1]), Number(match[2]), 1), 'YYYY-MM', 7) : undefined;
}

/** Most dates have this one form, and reading it by position is several times faster than capturing groups. */
function readIso(text: string): DateCell | undefined {
  const day = calendarDay(twoDigits(text, 0) * 100 + twoDigits(text, 2), twoDigits(text, 5), twoDigits(text, 8));
  const time = text.length > 10 ? timeOfDay(twoDigits(text, 11), twoDigits(text, 14), twoDigits(text, 17)) : undefined;
  if (day === undefined || (text.length > 10 && time === undefined)) return undefined;
  return { dmy: day, mdy: day, pattern: 'YYYY-MM-DD', time, offset: text.length === 20 ? 0 : undefined };
}

export function readDate(written: string): DateCell | undefined {
  if (written.length < 6 || written.length > 50) return undefined;
  if (ISO.test(written)) return readIso(written);
  const text = written.trim();
  const day = readDay(text);
  if (!day || (day.dmy ?? day.mdy) === undefined) return undefined;
  const date: DateCell = { dmy: day.dmy, mdy: day.mdy, pattern: day.pattern, time: undefined, offset: undefined };
  if (day.length === text.length) return date;
  const [whole, hour, minute, second = 0, fraction = 0, half, utc, sign, hours, minutes = 0] =
    TIME.exec(text.slice(day.length)) ?? [];
  if (!whole) return undefined;
  const hour24 = half ? (Number(hour) % 12) + (half.toLowerCase() === 'pm' ? 12 : 0) : Number(hour);
  date.time = timeOfDay(hour24, Number(minute), Number(`${second}.${fraction}`));
  if (utc || sign) date.offset = utc ? 0 : Number(`${sign}1`) * (Number(hours) * 60 + Number(minutes));
  return date.time === undefined ? undefined : date;
}

function timeOfDay(hour: number, minute: number, second: number): number | undefined {
  return hour > 24 || minute > 59 || second >= 61 ? undefined : (hour * 3600 + minute * 60 + second) * 1000;
}

export function isoDay(day: number): string {
  return String(day)
    .padStart(8, '0')
    .replace(/(\d\d)(\d\d)$/, '-$1-$2');
}

/** The clock reading of a cell, as if it were UTC. Without an order, only a date that has one reading has a value. */
export function wallTime(date: DateCell, order: DateOrder | undefined): number | undefined {
  const isUndecided = !order && date.dmy !== undefined && date.mdy !== undefined && date.dmy !== date.mdy;
  const day = order ? date[order] : (date.dmy ?? date.mdy);
  if (day === undefined || isUndecided) return undefined;
  return Date.UTC(Math.floor(day / 10_000), (Math.floor(day / 100) % 100) - 1, day % 100) + (date.time ?? 0);
}
