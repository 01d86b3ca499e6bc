import { itemAt } from '../collections.ts';
import type { RowStep, TablePlan } from '../table/rewrite.ts';
import type { FacetDiff } from './document.ts';

/** The plan that turns a diff's earlier table into its later one, keeping the earlier one's way of writing. */
export function retrace({ before, after, columns, rows }: FacetDiff): TablePlan {
  const edited = new Set(rows.edited);
  const steps = Array.from(rows.origin.toArray(), (from, row): RowStep => {
    if (from >= 0 && !edited.has(row) && columns.added.length === 0) return { keep: from, count: 1 };
    return { cells: after.cells(row), like: from < 0 ? undefined : from };
  });
  return {
    template: before,
    columns: after.columns.map((name, index) => ({ name, from: itemAt(columns.origin, index) })),
    steps,
  };
}
