import { itemAt, upTo } from '../collections.ts';
import { type CellOrder, cellOrders, isNumeric, type Result, type Row } from './results.ts';

/** The rows of several results, side by side. */
export interface Alignment {
  /** The positions of the columns that tell rows apart, and of the others. */
  keys: number[];
  figures: number[];
  /** Whether the keys leave some rows to be told apart by their number. */
  isNumbered: boolean;
  orders: CellOrder[];
  rows: AlignedRow[];
}

interface AlignedRow {
  /** Its place among the rows that have its keys, from 1. */
  number: number;
  /** In each result, unless that lacks it. */
  versions: (Row | undefined)[];
}

/** A cell in which the answers differ. */
export interface Difference {
  /** The cells that name its row, by column. `#` counts the rows that they do not tell apart. */
  row: Record<string, string | null>;
  /** Null where the row has no other cell, and some answers lack it. */
  column: string | null;
  /** In the order of the answers. */
  values: (string | null)[];
  /** The positions of the answers that lack the row. */
  absent: number[];
}

/** Whether each result has only values that the largest has, as a column of names does and one of sums does not. */
function isSteady(results: readonly Result[], at: number, order: CellOrder): boolean {
  const sets = results
    .map(({ rows }) => new Set(rows.map((row) => order.key(row[at]))))
    .sort((a, b) => b.size - a.size);
  return sets.every((set) => [...set].every((key) => sets[0]?.has(key)));
}

/** The first steady columns, as many as it takes to tell rows apart. A number that does not help with that is a figure. */
function keyColumns(results: readonly Result[], orders: readonly CellOrder[]): number[] {
  const isNumber = (at: number): boolean => results.some(({ types }) => isNumeric(types[at] ?? ''));
  const keys: number[] = [];
  const areEnough = (): boolean =>
    results.every(({ rows }) => new Set(rows.map((row) => rowKey(row, keys, orders))).size === rows.length);
  const rowsBy = (columns: number[]): number =>
    new Set(results.flatMap(({ rows }) => rows.map((row) => rowKey(row, columns, orders)))).size;
  const splitsRows = (at: number): boolean => rowsBy([...keys, at]) > rowsBy(keys);
  for (const [at, order] of orders.entries()) {
    if (isNumber(at) && areEnough()) return keys;
    if (order.tolerance === 0 && isSteady(results, at, order) && !(areEnough() && splitsRows(at))) keys.push(at);
  }
  return areEnough() ? keys : keys.filter((at) => !isNumber(at));
}

function rowKey(row: Row, keys: readonly number[], orders: readonly CellOrder[]): string {
  return JSON.stringify(keys.map((at) => itemAt(orders, at).key(row[at])));
}

export function align(results: readonly Result[], byPlace = false): Alignment {
  const orders = cellOrders(results);
  const keys = byPlace ? [] : keyColumns(results, orders);
  const rows = new Map<string, AlignedRow>();
  for (const [index, result] of results.entries()) {
    const counts = new Map<string, number>();
    for (const row of result.rows) {
      const key = rowKey(row, keys, orders);
      const number = (counts.get(key) ?? 0) + 1;
      counts.set(key, number);
      const aligned = rows.get(key + number) ?? { number, versions: results.map(() => undefined) };
      aligned.versions[index] = row;
      rows.set(key + number, aligned);
    }
  }
  const all = [...rows.values()];
  const figures = [...upTo(orders.length)].filter((at) => !keys.includes(at));
  return { keys, figures, isNumbered: all.some(({ number }) => number > 1), orders, rows: all };
}

function* differingCells(
  { keys, figures, isNumbered, orders, rows }: Alignment,
  columns: readonly string[],
): Generator<Difference> {
  for (const { number, versions } of rows) {
    const first = versions.find(Boolean) ?? [];
    const absent = versions.flatMap((version, at) => (version ? [] : at));
    const differing = figures.filter((at) =>
      versions.some((version) => !itemAt(orders, at).isSame(first[at], version?.[at])),
    );
    if (differing.length + absent.length === 0) continue;
    const row = Object.fromEntries([
      ...keys.map((at) => [columns[at], first[at]]),
      ...(isNumbered ? [['#', String(number)]] : []),
    ]);
    if (figures.length === 0) yield { row, column: null, values: versions.map(() => null), absent };
    for (const at of differing)
      yield { row, column: itemAt(columns, at), values: versions.map((version) => version?.[at] ?? null), absent };
  }
}

/** The first cells in which results differ, and how many do. Results with the same rows in another order are compared by place. */
export function differencesOf(
  results: readonly Result[],
  columns: readonly string[],
  most: number,
): { listed: Difference[]; total: number } {
  const listed: Difference[] = [];
  let total = 0;
  for (const byPlace of results.length > 1 ? [false, true] : []) {
    for (const difference of differingCells(align(results, byPlace), columns))
      if (total++ < most) listed.push(difference);
    if (total > 0) break;
  }
  return { listed, total };
}
