import { type Conflict, holdsRows } from '../../tql/merge/conflict.ts';
import { cell, type Row } from '../../tql/model/facets.ts';
import { count } from '../../tql/wording.ts';
import { type Cell, grid } from './grid.ts';
import { type Line, toned } from './line.ts';

const MOST_EQUAL_CELLS = 8;

/** Why the merge stopped here, where that is not plain from the values. */
export function reasonFor(conflict: Conflict): string | undefined {
  if (conflict.kind === 'column' && conflict.sides.some(({ value }) => value === null))
    return 'one side dropped this column, and the other wrote in it or renamed it';
  return conflict.doubt ?? (holdsRows(conflict) ? 'both sides added this row, and they disagree' : undefined);
}

/** Whole rows side by side under their headings, with a line for each column. */
export function rivalLines(rows: readonly Row[], headings: readonly string[], width: number, indent: string): Line[] {
  const columns = Object.keys(rows[0] ?? {});
  const differs = (column: string): boolean => new Set(rows.map((row) => cell(row, column))).size > 1;
  const hidden = new Set(columns.filter((column) => !differs(column)).slice(MOST_EQUAL_CELLS));
  const shown = (row: Row, column: string): Cell =>
    cell(row, column) === '' ? toned('dim', '(blank)') : toned(differs(column) ? 'warn' : undefined, cell(row, column));
  const lines = columns
    .filter((column) => !hidden.has(column))
    .map((column) => [toned('dim', column), ...rows.map((row) => shown(row, column))]);
  return [
    ...grid([['', ...headings.map((heading) => toned('name', heading))], ...lines], { width, indent }),
    ...(hidden.size > 0 ? [[indent, toned('dim', `and ${count(hidden.size, 'more equal cell')}`)]] : []),
  ];
}

/** The rows that a conflict between whole rows offers, with what they make together last. */
export function offeredRows(conflict: Conflict): Row[] {
  const rows = holdsRows(conflict) ? [...conflict.sides.map(({ cells }) => cells), conflict.combined] : [];
  return rows.filter((row) => row !== undefined);
}
