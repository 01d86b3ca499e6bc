import { valueKind } from '../values/reading.ts';
import { normalise } from '../wording.ts';
import type { Knowledge, KnownColumn } from './entry.ts';

const GENERIC =
  /^(id|key|index|no|name|title|label|value|date|time|timestamp|year|month|day|type|kind|category|status|code|count|total|notes?|comments?|description|text|data|column\d+|.|\d+)$/;

type Columns = Pick<Knowledge, 'columns'>;

const indexes = new WeakMap<Columns, Map<string, KnownColumn>>();

/** A table's columns by normalised name. */
export function columnsOf(table: Columns): Map<string, KnownColumn> {
  const index =
    indexes.get(table) ??
    new Map(table.columns.toReversed().map((column) => [normalise(column.name) || column.name, column]));
  indexes.set(table, index);
  return index;
}

export function isGeneric(key: string): boolean {
  return GENERIC.test(key);
}

export function compatible(a: KnownColumn, b: KnownColumn): boolean {
  const isLoose = ({ type, constraints }: KnownColumn): boolean =>
    type === '' || (constraints !== undefined && valueKind(type) === 'text');
  return valueKind(a.type) === valueKind(b.type) || isLoose(a) || isLoose(b);
}

/** The share of the wider table's columns that both have, by name and type. Generic names alone make no likeness. */
export function likeness(a: Columns, b: Columns): number {
  const others = columnsOf(b);
  let shared = 0;
  let telling = 0;
  for (const [key, column] of columnsOf(a)) {
    const other = others.get(key);
    if (!other || !compatible(column, other)) continue;
    shared++;
    if (!isGeneric(key)) telling++;
  }
  return telling === 0 ? 0 : shared / Math.max(a.columns.length, b.columns.length);
}

/** Whether two tables are versions of one dataset, as two months' exports are. */
export function isSameDataset(a: Columns, b: Columns): boolean {
  return likeness(a, b) > 0.5;
}

export function areDistinct(
  a: Pick<Knowledge, 'trace' | 'columns'>,
  b: Pick<Knowledge, 'trace' | 'columns'>,
  key: string,
): boolean {
  return Boolean(
    columnsOf(a).get(key)?.distinctFrom?.includes(b.trace) || columnsOf(b).get(key)?.distinctFrom?.includes(a.trace),
  );
}
