import { DAY, type DateCell, MINUTE, plainDate, wallTime } from './calendar.ts';
import { isoClock, readClock } from './clock.ts';
import { readDate } from './dates.ts';
import { flagOf } from './flags.ts';
import { type NumberCell, readCounted, readNumber } from './numbers.ts';
import { countedDate, readDigitDate } from './numeric-dates.ts';
import type { ColumnReading } from './reading.ts';
import { unitName } from './units.ts';

// A cell's value under its column's reading. Undefined means that the cell does not fit: it is a stray.

/** A date, with the time that it shows under the column's reading, as if that were UTC. */
export interface Moment {
  wall: number;
  date: DateCell;
}

export function isMissing(text: string, { missing }: ColumnReading): boolean {
  const bare = text.trim();
  return bare === '' || missing.some((marker) => marker.trim() === bare);
}

export function flagIn(text: string, { flags }: ColumnReading): boolean | undefined {
  if (!flags) return flagOf(text);
  if (flags.yes.includes(text.trim())) return true;
  return flags.no.includes(text.trim()) ? false : undefined;
}

/** The cell as a number of this column, before its decimal mark and its sign are applied. */
export function numberCellIn(text: string, { units }: ColumnReading): NumberCell | undefined {
  const number = readNumber(text);
  if (number || units.length === 0) return number;
  const counted = readCounted(text);
  return counted && units.some((unit) => unitName(unit) === unitName(counted.unit)) ? counted : undefined;
}

/** As decimal text, such as `-1200.5`. */
export function digitsOf(number: NumberCell, { mark, takesBothMarks, negative }: ColumnReading): string | undefined {
  const digits = number[mark] ?? (takesBothMarks ? (number.point ?? number.comma) : undefined);
  if (digits === undefined || number.side === undefined) return digits;
  if (negative === undefined) return undefined;
  return number.side === negative ? `-${digits}` : digits;
}

export function numberIn(text: string, reading: ColumnReading): string | undefined {
  const number = numberCellIn(text, reading);
  return number && digitsOf(number, reading);
}

function dateCellIn(text: string, reading: ColumnReading): DateCell | undefined {
  const date = readDate(text);
  if (date) return date;
  if (reading.count) return countedDate(Number(numberIn(text, reading)), reading.count);
  return reading.kind === 'date' ? readDigitDate(text.trim()) : undefined;
}

export function momentIn(text: string, reading: ColumnReading): Moment | undefined {
  const date = dateCellIn(text, reading);
  const wall = date && wallTime(date, reading.order, reading.firstYear);
  return date && wall !== undefined ? { wall, date } : undefined;
}

/** Milliseconds after midnight. */
export function clockIn(text: string): number | undefined {
  return readClock(text)?.time;
}

/** A day at the time that another cell gives. Anything else stays as it is. */
export function atTimeOfDay(moment: Moment, text: string): Moment {
  const { wall, date } = moment;
  const clock = date.time === undefined && date.months === 0 ? readClock(text) : undefined;
  return clock ? { wall: wall + clock.time, date: { ...date, ...clock } } : moment;
}

export function wholeYear(year: number): Moment {
  const date = plainDate(year * 10_000 + 101, 'YYYY', 12);
  return { wall: wallTime(date, undefined) ?? 0, date };
}

/** Where the day, month, quarter or year ends. A time has no length. */
export function endOf({ wall, date }: Moment): number {
  if (date.time !== undefined) return wall;
  if (date.months === 0) return wall + DAY;
  const end = new Date(wall);
  return end.setUTCMonth(end.getUTCMonth() + date.months);
}

/** In UTC where it names its zone, and otherwise as it is shown. */
export function instantOf({ wall, date }: Moment): number {
  return wall - (date.offset ?? 0) * MINUTE;
}

/** ISO 8601, with the cell's own offset. A month or a quarter gives its first day. */
export function isoMoment({ wall, date: { time, offset } }: Moment): string {
  const day = new Date(wall).toISOString().slice(0, 10);
  if (time === undefined) return day;
  const zone = offset && (offset < 0 ? '-' : '+') + isoClock(Math.abs(offset) * MINUTE).slice(0, 5);
  return `${day}T${isoClock(time)}${offset === 0 ? 'Z' : (zone ?? '')}`;
}

/** The numbers that stand for no value however they are written, as -999 and -999.0 do. A code such as `00` is only itself. */
export function markerNumbers(reading: ColumnReading): string[] {
  return reading.missing.flatMap((text) => (/^\W*0\d/.test(text) ? [] : (numberIn(text, reading) ?? [])));
}
