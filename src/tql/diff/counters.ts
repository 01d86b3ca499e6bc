import { isIdentifierName } from '../model/key.ts';
import type { RowSample, Samples } from './samples.ts';

const NUMBERED = /^(\D{0,12})(\d{1,15})(\.?)$/;

/** The number in a cell such as `12`, `12.` or `ROW-012`. */
export function counterValue(text: string): number {
  return Number(NUMBERED.exec(text.trim())?.[2]);
}

/** The same cell with another number. */
export function withCounterValue(text: string, value: number): string {
  const [, prefix = '', digits = '', suffix = ''] = NUMBERED.exec(text.trim()) ?? [];
  return prefix + String(value).padStart(/^0\d/.test(digits) ? digits.length : 0, '0') + suffix;
}

/** Whether two cells are numbers under different words, as `INV-2` and `VOID-2` are. No renumbering does that. */
export function isRelabelled(from: string, to: string): boolean {
  const [before, after] = [from, to].map((text) => NUMBERED.exec(text.trim())?.[1]);
  return before !== undefined && after !== undefined && before !== after;
}

function numbersIn({ rows }: RowSample, column: number): number[] {
  return rows.map((cells) => counterValue(cells[column] ?? ''));
}

/** Whether each row's number is one more than that of the row above. */
export function countsRows(sample: RowSample, column: number): boolean {
  const { positions } = sample;
  const numbers = numbersIn(sample, column);
  const follows = (value: number, row: number): boolean =>
    positions[row] !== (positions[row - 1] ?? Number.NaN) + 1 || value === (numbers[row - 1] ?? 0) + 1;
  return numbers.every((value, row) => Number.isInteger(value) && follows(value, row));
}

/** Whether the numbers, in any order, mostly follow one another, as a counter's do after some rows were deleted. */
function isDense(sample: RowSample, column: number): boolean {
  const numbers = numbersIn(sample, column)
    .filter(Number.isInteger)
    .sort((a, b) => a - b);
  const steps = numbers.filter((value, row) => value === (numbers[row - 1] ?? Number.NaN) + 1).length;
  return steps > 0 && 2 * steps >= sample.rows.length - 1;
}

/** Whether the later version counts its rows from 0, from 1, or from where the earlier one began. */
export function countsAfresh({ before, after }: Samples, from: number, to: number): boolean {
  const [first] = numbersIn(after, to);
  const startsRight = after.positions[0] !== 0 || [0, 1, numbersIn(before, from)[0]].includes(first);
  return startsRight && countsRows(after, to);
}

/**
 * Whether a column may do no more than number the rows. A key or a first column needs only to look like that in one
 * version. Any other must count the rows in both, or it would as likely be a small amount.
 */
export function mayBeCounter(samples: Samples, from: number, to: number, isKey: boolean): boolean {
  const { before, after } = samples;
  const isLabel = isKey || to === 0 || isIdentifierName(after.version.table.columns[to] ?? '');
  if (isLabel) return isDense(before, from) || isDense(after, to);
  return before.rows.length > 2 && countsRows(before, from) && countsAfresh(samples, from, to);
}
