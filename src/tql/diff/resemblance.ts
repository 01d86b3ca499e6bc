import { take } from '../collections.ts';
import type { Table } from '../table/table.ts';

const COMPARED_ROWS = 2000;

/**
 * The share of one table's first rows that are among another's, in the columns that both have. It is nothing unless
 * those are most of the first one's, since tables of one kind agree in their labels.
 */
export function resemblance(earlier: Table, later: Table): number {
  const shared = earlier.columns.filter((name) => later.columns.includes(name));
  if (shared.length * 3 < earlier.columns.length * 2) return 0;
  const rowsOf = (table: Table): string[] => {
    const positions = shared.map((name) => table.columns.indexOf(name));
    return take(table.rows(), COMPARED_ROWS).map((cells) => JSON.stringify(positions.map((at) => cells[at])));
  };
  const [before, after] = [rowsOf(earlier), new Set(rowsOf(later))];
  return before.filter((row) => after.has(row)).length / Math.max(1, before.length);
}
