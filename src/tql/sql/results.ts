import Big from 'big.js';
import { compareText } from '../collections.ts';

export type Row = (string | null)[];

/** The rows of a query under one interpretation, with DuckDB's name for the type of each column. */
export interface Result {
  types: string[];
  rows: Row[];
}

/** Two floats are one if they differ by less than this share of their size. */
const TOLERANCES: Record<string, number> = { DOUBLE: 1e-12, FLOAT: 1e-6 };
const INSTANT = 'TIMESTAMP WITH TIME ZONE';

export function isNumeric(type: string): boolean {
  return /^(U?(TINY|SMALL|BIG|HUGE)INT|U?INTEGER|DECIMAL\(\d+,\d+\)|DOUBLE|FLOAT|BIGNUM)$/.test(type);
}

function plainDecimal(text: string): string {
  if (text.includes('e')) return new Big(text).toFixed();
  const trimmed = text.includes('.') ? text.replace(/\.?0*$/, '') : text;
  return /^-?0?$/.test(trimmed) ? '0' : trimmed.replace(/^(-?)\./, '$10.');
}

function isoTimestamp(text: string): string {
  return text
    .replace(/(?<=\d) (?=\d)/, 'T')
    .replace(/(?<=:[\d.]+)[-+]\d\d$/, (offset) => (offset === '+00' ? 'Z' : `${offset}:00`));
}

/** Spells DuckDB's texts as `ask` does its answers: decimals without idle zeros, and times in ISO 8601. It changes the rows. */
export function respelled(result: Result): Result {
  for (const [at, type] of result.types.entries()) {
    const spell = isNumeric(type) ? plainDecimal : type.startsWith('TIMESTAMP') && !type.endsWith(']') && isoTimestamp;
    for (const row of spell ? result.rows : []) row[at] &&= (spell as typeof plainDecimal)(row[at]);
  }
  return result;
}

/** Tells the cells of one column apart, in results in which it has these types. */
export class CellOrder {
  readonly tolerance: number;
  private readonly isInstant: boolean;

  constructor(types: readonly (string | undefined)[]) {
    this.tolerance = Math.max(...types.map((type = '') => TOLERANCES[type] ?? 0));
    this.isInstant = types.includes(INSTANT);
  }

  /** Equal for equal cells. One instant has one key, in whatever zone it is shown. */
  key(cell: string | null | undefined): string {
    if (cell === null || cell === undefined) return '';
    const instant = this.isInstant && /(Z|[-+]\d\d:\d\d)$/.test(cell) ? Date.parse(cell) : Number.NaN;
    return Number.isNaN(instant) ? `'${cell}` : `@${instant}${/\.\d+/.exec(cell) ?? ''}`;
  }

  isSame(a: string | null | undefined, b: string | null | undefined): boolean {
    if (a === b || !a || !b) return a === b;
    const gap = Math.abs(Number(a) - Number(b));
    if (this.tolerance > 0 && gap <= this.tolerance * Math.abs(Number(a))) return true;
    return this.isInstant && this.key(a) === this.key(b);
  }
}

export function cellOrders(results: readonly Result[]): CellOrder[] {
  return (results[0]?.types ?? []).map((_, at) => new CellOrder(results.map(({ types }) => types[at])));
}

/** By the exact columns first, so that a float's last digits cannot move its row past another. */
function sorted(rows: readonly Row[], orders: readonly CellOrder[]): Row[] {
  const floats = orders.flatMap(({ tolerance }, at) => (tolerance > 0 ? at : []));
  const keyed = rows.map((row) => ({
    row,
    key: JSON.stringify(orders.map((order, at) => (order.tolerance > 0 ? row[at] === null : order.key(row[at])))),
  }));
  const byFloats = (a: Row, b: Row): number => {
    const at = floats.find((column) => !orders[column]?.isSame(a[column], b[column]));
    return at === undefined ? 0 : Number(a[at]) - Number(b[at]) || compareText(a[at] ?? '', b[at] ?? '');
  };
  return keyed.sort((a, b) => compareText(a.key, b.key) || byFloats(a.row, b.row)).map(({ row }) => row);
}

/** Whether two results differ in no more than the last digits of floats, or an order that was not asked for. */
export function isSameResult(a: Result, b: Result, isOrdered: boolean): boolean {
  const orders = cellOrders([a, b]);
  const match = (left: Row[], right: Row[]): boolean =>
    left.every((row, at) => orders.every((order, column) => order.isSame(row[column], right[at]?.[column])));
  if (a.rows.length !== b.rows.length) return false;
  return match(a.rows, b.rows) || (!isOrdered && match(sorted(a.rows, orders), sorted(b.rows, orders)));
}
