import { differInCurrency } from '../questions/currencies.ts';
import { valueKind } from '../values/reading.ts';
import { isCurrency, unitName } from '../values/units.ts';
import { normalise } from '../wording.ts';
import type { Knowledge, KnownColumn } from './entry.ts';
import { areNamedAlike, isCommonplace, isGeneric } from './names.ts';

type Columns = Pick<Knowledge, 'columns'> & { trace?: string };

const indexes = new WeakMap<Columns, Map<string, KnownColumn>>();

/** A table's columns by normalised name. */
export function columnsOf(table: Columns): Map<string, KnownColumn> {
  const index =
    indexes.get(table) ??
    new Map(table.columns.toReversed().map((column) => [normalise(column.name) || column.name, column]));
  indexes.set(table, index);
  return index;
}

export function compatible(a: KnownColumn, b: KnownColumn): boolean {
  const isLoose = ({ type, constraints }: KnownColumn): boolean =>
    type === '' || (constraints !== undefined && valueKind(type) === 'text');
  return valueKind(a.type) === valueKind(b.type) || isLoose(a) || isLoose(b);
}

/** Whether a column's cells carry a unit that another's cells or definition rule out. */
export function contradicts({ units: ours = [] }: KnownColumn, other: KnownColumn): boolean {
  const theirs = other.units ?? [];
  if (differInCurrency(ours.join(' '), other.definition ?? '')) return true;
  if (ours.some(isCurrency) && theirs.some(isCurrency)) return differInCurrency(ours.join(' '), theirs.join(' '));
  return ours.length > 0 && theirs.length > 0 && !ours.some((unit) => theirs.map(unitName).includes(unitName(unit)));
}

/** Where either says nothing of its values, as a digest does not, nothing speaks against it. */
function haveLikeValues({ values: a }: KnownColumn, { values: b }: KnownColumn): boolean {
  if (!a || !b) return true;
  if (a.labels.length > 0 && b.labels.length > 0) return a.labels.some((label) => b.labels.includes(label));
  const ratio = Number(a.greatest || Number.NaN) / Number(b.greatest || Number.NaN);
  return Number.isNaN(ratio) || (ratio >= 1 / 4 && ratio <= 4);
}

/**
 * The share of the wider table's columns that both have, by name and type. Generic names alone make no likeness.
 * Commonplace ones do only between files that are named alike, or that have the same header and like values.
 */
export function likeness(a: Columns, b: Columns): number {
  const others = columnsOf(b);
  const commonplace: [KnownColumn, KnownColumn][] = [];
  let shared = 0;
  let telling = 0;
  for (const [key, column] of columnsOf(a)) {
    const other = others.get(key);
    if (!other || !compatible(column, other)) continue;
    shared++;
    if (isCommonplace(key)) commonplace.push([column, other]);
    else if (!isGeneric(key)) telling++;
  }
  const share = shared / Math.max(a.columns.length, b.columns.length);
  if (telling > 0) return share;
  if (commonplace.length === 0) return 0;
  const isSeries = a.trace !== undefined && b.trace !== undefined && areNamedAlike(a.trace, b.trace);
  return isSeries || (share === 1 && commonplace.every((pair) => haveLikeValues(...pair))) ? share : 0;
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
