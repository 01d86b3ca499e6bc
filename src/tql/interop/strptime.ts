import { DATE_ORDERS, DAY } from '../values/calendar.ts';
import { clockIn, momentIn } from '../values/cell.ts';
import type { DateCount } from '../values/numeric-dates.ts';
import { orderedPattern, parseReading } from '../values/reading.ts';

const MONTHS = 'January February March April May June July August September October November December'.split(' ');
const WEEKDAYS = 'Sunday Monday Tuesday Wednesday Thursday Friday Saturday'.split(' ');

const SHORTHANDS: Record<string, string> = {
  ...{ F: '%Y-%m-%d', D: '%m/%d/%y', x: '%m/%d/%y', c: '%a %b %d %H:%M:%S %Y' },
  ...{ T: '%H:%M:%S', X: '%H:%M:%S', R: '%H:%M', r: '%I:%M:%S %p', e: '%d', k: '%H', l: '%I', h: '%b' },
};

const padded = (value: number, width = 2): string => String(value).padStart(width, '0');

const DIRECTIVES: Record<string, (time: Date, offset: number) => string | undefined> = {
  Y: (time) => padded(time.getUTCFullYear(), 4),
  y: (time) => padded(time.getUTCFullYear() % 100),
  m: (time) => padded(time.getUTCMonth() + 1),
  B: (time) => MONTHS[time.getUTCMonth()],
  b: (time) => MONTHS[time.getUTCMonth()]?.slice(0, 3),
  d: (time) => padded(time.getUTCDate()),
  A: (time) => WEEKDAYS[time.getUTCDay()],
  a: (time) => WEEKDAYS[time.getUTCDay()]?.slice(0, 3),
  H: (time) => padded(time.getUTCHours()),
  I: (time) => padded(time.getUTCHours() % 12 || 12),
  p: (time) => (time.getUTCHours() < 12 ? 'AM' : 'PM'),
  M: (time) => padded(time.getUTCMinutes()),
  S: (time) => padded(time.getUTCSeconds()),
  f: (time) => padded(time.getUTCMilliseconds(), 3),
  z: (_, offset) =>
    (offset < 0 ? '-' : '+') + padded(Math.floor(Math.abs(offset) / 60)) + padded(Math.abs(offset) % 60),
  Z: () => 'UTC',
};

/** The time that a clock shows, in a pattern. A directive that is not known stays as it is. */
export function strftime(pattern: string, wall: number, offset = 0): string {
  const time = new Date(wall);
  return pattern.replace(/%(.)/g, (whole, letter: string) => DIRECTIVES[letter]?.(time, offset) ?? whole);
}

/** A pattern such as `DD/MM/YYYY` in directives. */
export function inDirectives(pattern: string): string {
  const directives: Record<string, string> = { YYYY: '%Y', YY: '%y', MMMM: '%B', MMM: '%b', MM: '%m', DD: '%d' };
  return pattern.replace(/YYYY|YY|M{2,4}|DD/gi, (letters) => directives[letters.toUpperCase()] ?? letters);
}

/** Without shorthands and flags for padding. Many schemas write `dd/mm/yyyy`, against their specification. */
function spelledOut(pattern: string): string {
  if (/^[dmy\W]+$/i.test(pattern) && !pattern.includes('%')) return inDirectives(pattern);
  return pattern.replace(/%[-_#:]?(.)/g, (_, letter: string) => SHORTHANDS[letter] ?? `%${letter}`);
}

/** Each of its parts differs from every other, and its day, month and short year could each be any of the three. */
const PROBE = Date.UTC(2003, 3, 5, 16, 7, 8);

/** What `@structure` says of a column that is written in a pattern. */
export interface PatternShape {
  dataType: string;
  /** The first part of its format. */
  format?: string;
}

/**
 * Cells are read by their shape, and not by a pattern. So one time is written in the pattern, and read back in each
 * order of day and month. Undefined means that no order gives that time, and so that cells would be misread.
 */
export function shapeOfPattern(written: string, dataType: string): PatternShape | undefined {
  const pattern = spelledOut(written);
  if (pattern === '%Y') return { dataType: 'integer' };
  if (pattern === '%s') return { dataType: 'datetime', format: 'epoch seconds' satisfies DateCount };
  const text = strftime(pattern, PROBE);
  const isSame = (wall: number | undefined): boolean => wall !== undefined && strftime(pattern, wall) === text;
  if (!pattern.includes('%')) return undefined;
  if (dataType === 'time') {
    const time = clockIn(text);
    return time !== undefined && isSame(time % DAY) ? { dataType } : undefined;
  }
  for (const order of DATE_ORDERS) {
    const moment = momentIn(text, { ...parseReading('date', []), order });
    if (!moment || !isSame(moment.wall)) continue;
    const { time, offset } = moment.date;
    const day = orderedPattern(moment.date.pattern, order);
    if (time === undefined) return { dataType: 'date', format: day };
    const format = (day === 'YYYY-MM-DD' ? 'ISO8601' : `${day} HH:mm`) + (offset === undefined ? '' : '+TZ');
    return { dataType: 'datetime', format };
  }
  return undefined;
}
