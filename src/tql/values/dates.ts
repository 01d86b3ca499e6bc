import { calendarDay, type DateCell, timeOfDay } from './calendar.ts';
import { isPlainIso, readPlainIso } from './plain-iso.ts';

const MONTHS = 'january february march april may june july august september october november december'.split(' ');
const YEAR_FIRST = /^(\d{4})([-/.])(\d\d?)\2(\d\d?)(?!\d)/;
const YEAR_LAST = /^(\d\d?)([-/.])(\d\d?)\2(\d{4}|\d\d)(?!\d)/;
const DAY_AND_NAME = /^(\d\d?)([- ])([a-z]{3,9})\2(\d{4}|\d\d)(?!\d)/i;
const NAME_AND_DAY = /^([a-z]{3,9})\.? (\d\d?),? (\d{4})(?!\d)/i;
const MONTH_ONLY = /^((?:1[6-9]|2[01])\d\d)-(\d\d)$/;
const TIME =
  /^(?:T|,? )(\d\d?):(\d\d)(?::(\d\d)(?:[.,](\d{1,9}))?)? ?([ap]m)? ?(?:(Z|UTC|GMT)|([-+])(\d\d):?(\d\d)?)?$/i;

type Day = Pick<DateCell, 'dmy' | 'mdy' | 'pattern'> & { length: number };

/** Two-digit years follow POSIX: 69 is 1969, and 68 is 2068. */
function fullYear(text = ''): number {
  const year = Number(text);
  return text.length === 4 ? year : year + (year < 69 ? 2000 : 1900);
}

function monthNumber(name = ''): number {
  return MONTHS.findIndex((month) => month.startsWith(name.toLowerCase())) + 1;
}

function inEitherOrder(day: number | undefined, pattern: string, length: number): Day {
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
    return inEitherOrder(calendarDay(Number(year), Number(month), Number(day)), `YYYY${mark}MM${mark}DD`, whole.length);
  }
  match = DAY_AND_NAME.exec(text);
  if (match) {
    const [whole, day, mark, name, year = ''] = match;
    const pattern = `DD${mark}MMM${mark}${'Y'.repeat(year.length)}`;
    return inEitherOrder(calendarDay(fullYear(year), monthNumber(name), Number(day)), pattern, whole.length);
  }
  match = NAME_AND_DAY.exec(text);
  if (match) {
    const [whole, name, day, year] = match;
    return inEitherOrder(calendarDay(Number(year), monthNumber(name), Number(day)), 'MMM DD, YYYY', whole.length);
  }
  match = MONTH_ONLY.exec(text);
  return match ? inEitherOrder(calendarDay(Number(match[1]), Number(match[2]), 1), 'YYYY-MM', 7) : undefined;
}

export function readDate(written: string): DateCell | undefined {
  if (written.length < 6 || written.length > 50) return undefined;
  if (isPlainIso(written)) return readPlainIso(written);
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
