import Big from 'big.js';
import { type DateCell, hasShortYear } from './calendar.ts';
import { clockIn, digitsOf, instantOf, isMissing, momentIn, numberCellIn } from './cell.ts';
import { readDate } from './dates.ts';
import { flagOf } from './flags.ts';
import type { ColumnReading } from './reading.ts';

/** What a cell says, apart from how it is written. Two cells with the same `key` say the same. */
export type Value = { key: string } & (
  | { kind: 'blank' | 'text' | 'flag' }
  | { kind: 'number'; amount: Big; unit: string; isCode: boolean }
  /** `time` is in milliseconds. Where the order of day and month is open, it is that of an assumed order. */
  | { kind: 'moment'; time: number; date: DateCell; isOpen: boolean }
  | { kind: 'clock'; time: number }
);

function asNumber(text: string, reading: ColumnReading): Value | undefined {
  const number = numberCellIn(text, reading);
  // A number that only the other mark fits is a stray to a formula, but it can be no other number.
  const digits = number && digitsOf(number, { ...reading, takesBothMarks: true });
  if (!number || digits === undefined) return undefined;
  const amount = new Big(digits);
  const key = `#${amount.eq(0) ? 0 : amount.toExponential()}${number.unit === '%' ? '%' : ''}`;
  return { kind: 'number', key, amount, unit: number.unit, isCode: number.isCode };
}

function asMoment(text: string, reading: ColumnReading): Value | undefined {
  const known = momentIn(text, reading);
  const date = known?.date ?? readDate(text);
  const moment = known ?? (date && momentIn(text, { ...reading, order: date.dmy === undefined ? 'mdy' : 'dmy' }));
  if (!moment || !date) return undefined;
  const isOpen = !known && date.dmy !== undefined && date.mdy !== undefined;
  const time = instantOf(moment);
  const key = `${isOpen ? '?' : '@'}${time}${date.offset === undefined ? '' : 'Z'}/${date.months}`;
  return { kind: 'moment', key, time, date, isOpen };
}

function asClock(text: string): Value | undefined {
  const time = /^\d\d?:[\d:.,]+ ?([ap]m)?$/i.test(text) ? clockIn(text) : undefined;
  return time === undefined ? undefined : { kind: 'clock', key: `:${time}`, time };
}

/** A spreadsheet rewrites whatever looks like a number or a date, so this does not stop at the column's type. */
export function valueIn(written: string, reading: ColumnReading): Value {
  if (isMissing(written, reading)) return { kind: 'blank', key: '' };
  const text = written.trim();
  if (/\d/.test(text)) {
    const typed =
      reading.kind === 'date'
        ? (asMoment(text, reading) ?? asNumber(text, reading))
        : (asNumber(text, reading) ?? asMoment(text, reading));
    return typed ?? asClock(text) ?? { kind: 'text', key: `'${text.normalize()}` };
  }
  const flag = flagOf(text);
  return flag === undefined ? { kind: 'text', key: `'${text.normalize()}` } : { kind: 'flag', key: `!${flag}` };
}

/** What a column has lost in one of two versions, and so cannot tell its cells apart by. */
export interface Blur {
  /** The significant digits that are left. */
  digits?: number;
  seconds?: boolean;
  century?: boolean;
}

export function hasTwoDigitYear(value: Value): boolean {
  return value.kind === 'moment' && hasShortYear(value.date.pattern);
}

/** A key that a value shares with what a lossy save made of it. */
export function blurredKey(value: Value, { digits, seconds, century }: Blur): string {
  if (value.kind === 'number' && digits) return `#${value.amount.prec(digits).toExponential()}`;
  if ((value.kind !== 'moment' && value.kind !== 'clock') || !(seconds || century)) return value.key;
  return new Date(value.time).toISOString().slice(century ? 2 : 0, seconds ? 16 : undefined);
}
