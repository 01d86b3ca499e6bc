import type { Table } from './table.ts';

const SAMPLED_ROWS = 200;

/** A few different values from the top of a column. */
export function sampleValues(table: Table, column: string, most = 6): string[] {
  const at = table.columns.indexOf(column);
  const values = Array.from(
    { length: at < 0 ? 0 : Math.min(SAMPLED_ROWS, table.rowCount) },
    (_, row) => table.cells(row)[at] ?? '',
  );
  return [...new Set(values.filter((text) => text.trim() !== ''))].slice(0, most);
}
