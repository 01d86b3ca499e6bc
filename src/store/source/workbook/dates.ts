import { DAY } from '../../../tql/values/calendar.ts';

const EPOCH_1900 = Date.UTC(1899, 11, 30);
const EPOCH_1904 = Date.UTC(1904, 0, 1);
const END = Date.UTC(10_000, 0, 1);
/** The 1900 system counts a 29 February 1900, which never was. */
const FALSE_LEAP_DAY = 60;

/**
 * A count of days in ISO 8601, to the millisecond; undefined if it is no day. What the format hides is kept: the time of
 * a date, and the date of a time.
 */
export function isoOfSerial(serial: number, kind: 'date' | 'datetime' | 'time', is1904: boolean): string | undefined {
  const count = Math.round(serial * DAY);
  const days = Math.floor(count / DAY);
  const isClock = days === 0 && (kind === 'time' || (!is1904 && kind === 'datetime'));
  const instant = count + (is1904 ? EPOCH_1904 : EPOCH_1900 + (days < FALSE_LEAP_DAY && days >= 0 ? DAY : 0));
  const isDay = is1904 ? kind !== 'time' || days > 0 : days > 0 && days !== FALSE_LEAP_DAY;
  if (!(isClock || isDay) || !(Math.abs(instant) < END)) return undefined;
  const [day, time] = new Date(instant)
    .toISOString()
    .replace(/(\.000)?Z/, '')
    .split('T');
  if (isClock) return time;
  return kind === 'date' && count % DAY === 0 ? day : `${day}T${time}`;
}
