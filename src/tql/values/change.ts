import Big from 'big.js';
import { MINUTE } from './calendar.ts';
import { englishMonth, monthNumber } from './names.ts';
import type { ColumnReading } from './reading.ts';
import { hasTwoDigitYear, type Value, valueIn } from './value.ts';

/** What a spreadsheet takes from a cell when it reads text as a number or a date, and saves what it shows. */
export type Loss = 'zeros' | 'digits' | 'date' | 'seconds' | 'century';

/** How one cell became another. Only an `edit` is somebody's statement; the rest happen on saving. */
export type Change = 'none' | 'spelling' | Loss | 'edit';

export function isLoss(change: Change): change is Loss {
  return change !== 'none' && change !== 'spelling' && change !== 'edit';
}

/** A spreadsheet holds this many digits, and a number that had more was the noise of a float, unless it is whole. */
const SPREADSHEET_DIGITS = 15;
/** Rounding to fewer digits than a spreadsheet shows is a person's choice. */
export const SHOWN_DIGITS = 9;

export const EXPONENT = /\d[eE][-+]?\d+$/;
const PHONE = /^\+\d{8,15}$/;
const CODE_WITH_E = /^\d{3,}E\d+$/;
const DAY_AND_MONTH = /^(?:(\d\d?)\.?[- ](\p{L}{3,9})\.?|(\p{L}{3,9})\.?[- ](\d\d))$/u;
const LIKE_A_DAY = /^(?:([a-z]{3,9})[- ]?|(\d\d?)[-/.])(\d\d?|\d{4})\.?$/i;

type Amount = Extract<Value, { kind: 'number' }>;

function digitsIn(text: string): string {
  return text.replace(/\D/g, '');
}

function changeOfNumber(from: string, was: Amount, to: string, now: Amount, isText: boolean): Change {
  if (was.unit !== now.unit && ((was.unit && now.unit) || was.unit + now.unit === '%')) return 'edit';
  if (was.amount.eq(now.amount)) {
    if (PHONE.test(from) && !to.startsWith('+')) return 'digits';
    if (!(was.isCode || isText) || digitsIn(to).startsWith(digitsIn(from))) return 'spelling';
    if (EXPONENT.test(from) || EXPONENT.test(to)) return 'digits';
    return digitsIn(to).length < digitsIn(from).length ? 'zeros' : 'spelling';
  }
  const kept = now.amount.c.length;
  const isRounded = (digits: number): boolean =>
    [Big.roundHalfUp, Big.roundDown].some((mode) => was.amount.prec(digits, mode).eq(now.amount));
  if (was.amount.c.length > SPREADSHEET_DIGITS && isRounded(SPREADSHEET_DIGITS))
    return was.amount.mod(1).eq(0) ? 'digits' : 'spelling';
  const isShortened = EXPONENT.test(to)
    ? !EXPONENT.test(from) || CODE_WITH_E.test(from)
    : kept >= SHOWN_DIGITS && !was.amount.mod(1).eq(0);
  return isShortened && isRounded(kept) ? 'digits' : 'edit';
}

function changeOfTime(was: Value, to: string, now: Value): Change {
  if (!('time' in was && 'time' in now) || was.key.replace(/-?[\d.]+/, '') !== now.key.replace(/-?[\d.]+/, ''))
    return 'edit';
  const unit = /:\d\d:\d\d/.test(to) ? 1000 : MINUTE;
  const isCut = to.includes(':') && [Math.floor, Math.round].some((cut) => cut(was.time / unit) * unit === now.time);
  if (isCut && !/:\d\d[.,]\d/.test(to)) return 'seconds';
  const [before, after] = [was, now].map(({ time }) => new Date(time).toISOString().slice(2, 16));
  return before === after && hasTwoDigitYear(now) && was.time !== now.time ? 'century' : 'edit';
}

/** `SEPT2` as `2-Sep`, or `3-4` as `04/03/2024`: the date holds the month and the number that the text suggested. */
function becameDate(from: string, to: string, now: Value): boolean {
  const [, word, first, second] = LIKE_A_DAY.exec(from.trim()) ?? [];
  if (second === undefined) return false;
  const [, day, name, leading, year] = DAY_AND_MONTH.exec(to.trim()) ?? [];
  const month = monthNumber(name ?? leading ?? '');
  const date = now.kind === 'moment' ? new Date(now.time) : undefined;
  const parts = date ? [date.getUTCMonth() + 1, date.getUTCDate(), date.getUTCFullYear() % 100] : [];
  if (month > 0) parts.push(month, Number(day ?? year));
  return [word ? englishMonth(word) || -1 : Number(first), Number(second) % 100].every((part) => parts.includes(part));
}

/** Compares two cells, each under its own version's reading of the column. */
export function changeOf(from: string, earlier: ColumnReading, to: string, later: ColumnReading): Change {
  if (from === to && earlier.order === later.order && earlier.mark === later.mark) return 'none';
  const was = valueIn(from, earlier);
  const now = valueIn(to, later);
  if (from === to && (was.key === now.key || was.kind !== now.kind)) return 'none';
  if (was.kind === 'number' && now.kind === 'number')
    return changeOfNumber(from, was, to, now, earlier.kind === 'text');
  if (was.key === now.key) return 'spelling';
  if (was.kind === now.kind && was.kind !== 'text') return changeOfTime(was, to, now);
  return was.kind !== 'moment' && becameDate(from, to, now) ? 'date' : 'edit';
}
