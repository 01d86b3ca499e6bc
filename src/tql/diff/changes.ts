import { groupBy, itemAt, sum } from '../collections.ts';
import { FACETS, type FacetName, type Row, rowOf } from '../model/facets.ts';
import { count, few } from '../wording.ts';
import type { Rename } from './columns.ts';
import type { DocumentDiff, FacetDiff } from './document.ts';
import { changeIn, type Respelling, tallyChanges, verbOf } from './respellings.ts';

export interface CellChange {
  column: string;
  from: string;
  to: string;
}

/** One row that was added, removed or edited. */
export interface RowChange {
  kind: 'added' | 'removed' | 'edited';
  /** Its position from 0: in the earlier document if it was removed, else in the later one. */
  row: number;
  /** Its key or identity; blank where the table has none. */
  key: string;
  values: Row;
  cells: CellChange[];
}

/** What changed in one facet, as counts. */
export interface FacetSummary {
  rowsAdded: number;
  rowsRemoved: number;
  rowsMoved: number;
  /** Every cell whose text changed, with those that `columnsRespelled` counts. */
  cellsChanged: number;
  columnsAdded: string[];
  columnsRemoved: string[];
  columnsRenamed: Rename[];
  columnsReordered: boolean;
  columnsRespelled: Respelling[];
}

/** The changed cells of an edited row. The cells of a table's new column are not edits, but those of the notes' are. */
export function textChanges(name: FacetName, { before, after, columns, rows }: FacetDiff, row: number): CellChange[] {
  const earlier = before.cells(rows.origin.of(row));
  const later = after.cells(row);
  return after.columns.flatMap((column, index) => {
    const source = itemAt(columns.origin, index);
    const from = earlier[source] ?? '';
    const to = itemAt(later, index);
    return from === to || (source < 0 && name === 'table') ? [] : [{ column, from, to }];
  });
}

export function isEdit(diff: FacetDiff, { column, from, to }: CellChange): boolean {
  return changeIn(diff, diff.after.columns.indexOf(column), from, to) === 'edit';
}

/** The changes that somebody meant, without those that only write a value in another way. */
export function cellChanges(name: FacetName, diff: FacetDiff, row: number): CellChange[] {
  return textChanges(name, diff, row).filter((change) => isEdit(diff, change));
}

/** Removed rows, then edited and added ones in their new order. */
export function* rowChanges(name: FacetName, diff: FacetDiff): Generator<RowChange> {
  const { before, after, key, columns, rows } = diff;
  const keyAt = key.map((column) => after.columns.indexOf(column));
  for (const row of rows.removed) {
    const cells = before.cells(row);
    const label = keyAt.map((column) => cells[columns.origin[column] ?? -1]).join(', ');
    yield { kind: 'removed', row, key: label, values: rowOf(before.columns, cells), cells: [] };
  }
  for (const row of [...rows.edited, ...rows.added].sort((a, b) => a - b)) {
    const cells = after.cells(row);
    const shown = { row, key: keyAt.map((column) => cells[column]).join(', '), values: rowOf(after.columns, cells) };
    if (rows.origin.of(row) === -1) yield { kind: 'added', ...shown, cells: [] };
    else yield { kind: 'edited', ...shown, cells: textChanges(name, diff, row) };
  }
}

export function summarise(name: FacetName, diff: FacetDiff): FacetSummary {
  const { rows, columns } = diff;
  const { respellings, edits } =
    name === 'table'
      ? tallyChanges(diff)
      : { respellings: [], edits: sum(rows.edited.map((row) => textChanges(name, diff, row).length)) };
  return {
    rowsAdded: rows.added.length,
    rowsRemoved: rows.removed.length,
    rowsMoved: rows.moved.length,
    cellsChanged: edits + sum(respellings.map(({ cells }) => cells)),
    columnsAdded: columns.added,
    columnsRemoved: columns.removed,
    columnsRenamed: columns.renamed,
    columnsReordered: columns.reordered,
    columnsRespelled: respellings,
  };
}

export function describeColumns({ added, removed, renamed, reordered }: FacetDiff['columns']): string[] {
  const renames = renamed.map(({ from, to }) => `${from} renamed to ${to}`);
  return [
    renames.length > 3 ? `${renames.length} columns renamed` : renames.join(', '),
    added.length > 0 ? `${added.length > 1 ? 'columns' : 'column'} ${few(added)} added` : '',
    removed.length > 0 ? `${removed.length > 1 ? 'columns' : 'column'} ${few(removed)} removed` : '',
    reordered ? 'columns reordered' : '',
  ].filter(Boolean);
}

/** The re-spellings that are told by column. A column with only one has nothing to sum up, so that is a changed cell. */
export function summedRespellings({ columnsRespelled }: FacetSummary): Respelling[] {
  const byColumn = groupBy(columnsRespelled, ({ column }) => column);
  return [...byColumn.values()].filter((kinds) => sum(kinds.map(({ cells }) => cells)) > 1).flat();
}

/** Of a column that lost something, it goes without saying that its other cells were re-spelled. */
function describeRespellings(respellings: readonly Respelling[]): string[] {
  const isTold = ({ column, kind }: Respelling): boolean =>
    kind !== 'spelling' || !respellings.some((other) => other.column === column && other.kind !== kind);
  const byKind = groupBy(respellings.filter(isTold), ({ kind }) => kind);
  return Array.from(byKind, ([kind, group]) => {
    const names = group.map(({ column }) => column);
    return `${names.length === 2 ? names.join(' and ') : few(names, 2)} ${verbOf(kind)}`;
  });
}

/** Phrases such as `3 rows added` and `amount renamed to amount_usd`; none if nothing changed. */
export function describeFacet(name: FacetName, diff: FacetDiff, summary = summarise(name, diff)): string[] {
  const summed = summedRespellings(summary);
  const counted = (amount: number, noun: string, verb: string): string[] =>
    amount > 0 ? [`${count(amount, noun)} ${verb}`] : [];
  return [
    ...counted(summary.rowsAdded, 'row', 'added'),
    ...counted(summary.rowsRemoved, 'row', 'removed'),
    ...counted(summary.cellsChanged - sum(summed.map(({ cells }) => cells)), 'cell', 'changed'),
    ...counted(summary.rowsMoved, 'row', 'moved'),
    ...describeColumns(diff.columns),
    ...describeRespellings(summed),
  ];
}

export function changedFacets(diff: DocumentDiff): FacetName[] {
  return FACETS.filter((name) => {
    const { rows, columns } = diff[name];
    const lists = [rows.added, rows.removed, rows.edited, rows.moved, describeColumns(columns)];
    return lists.some((list) => list.length > 0);
  });
}
