import { calendarDay, type DateCell } from './calendar.ts';
import { timeOfDay } from './clock.ts';
import { twoDigits } from './plain-digits.ts';

// The fast path for the commonest dates. Reading them by position is several times faster than capturing groups.

const PLAIN_ISO = /^\d{4}-\d\d-\d\d(?:[T ]\d\d:\d\d:\d\dZ?)?$/;
const DAY_LENGTH = 'YYYY-MM-DD'.length;
const UTC_LENGTH = 'YYYY-MM-DDThh:mm:ssZ'.length;

export function isPlainIso(text: string): boolean {
  return PLAIN_ISO.test(text);
}

export function readPlainIso(text: string): DateCell | undefined {
  const hasTime = text.length > DAY_LENGTH;
  const day = calendarDay(twoDigits(text, 0) * 100 + twoDigits(text, 2), twoDigits(text, 5), twoDigits(text, 8));
  const time = hasTime ? timeOfDay(twoDigits(text, 11), twoDigits(text, 14), twoDigits(text, 17)) : undefined;
  if (day === undefined || (hasTime && time === undefined)) return undefined;
  const offset = text.length === UTC_LENGTH ? 0 : undefined;
  return { dmy: day, mdy: day, ymd: day, pattern: 'YYYY-MM-DD', months: 0, time, offset };
}
