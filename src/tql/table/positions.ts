import type { Table } from './table.ts';

// A list of origins gives each column's position in an earlier table, or -1 for a new column.

/** Whether no column has another position than before. Columns may have come or gone. */
export function movesNoColumn(origins: readonly number[]): boolean {
  return origins.every((from, column) => from === column || from === -1);
}

/** Whether these are all the columns of `earlier` and no others, each where it was. */
export function keepsEveryColumn(origins: readonly number[], earlier: Pick<Table, 'columns'>): boolean {
  return origins.length === earlier.columns.length && !origins.includes(-1) && movesNoColumn(origins);
}
