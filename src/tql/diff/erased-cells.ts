import { itemAt } from '../collections.ts';
import { count, shorten, thousands } from '../wording.ts';
import type { Census } from './census.ts';
import { cellChanges } from './changes.ts';
import type { ColumnMatch } from './columns.ts';
import type { FacetDiff } from './document.ts';

const MOST_NAMED_ROWS = 200;
const LONGEST_NAME = 40;

/** Such as `row A1`, `rows A1, A2` or `25 rows: A1, … and 5 more`. A row with no key goes by its position and its start. */
function nameRows({ before, after, key, columns }: FacetDiff, rows: readonly number[]): string {
  const keyAt = key.map((name) => itemAt(columns.origin, after.columns.indexOf(name)));
  const names = rows.slice(0, MOST_NAMED_ROWS).map((row) => {
    const cells = before.cells(row);
    const name = keyAt.map((at) => cells[at]).join(' ');
    return shorten(name.trim() || `[${row}] ${cells.join(' ')}`, LONGEST_NAME).trim();
  });
  const more = rows.length - names.length;
  if (more > 0) return `${count(rows.length, 'row')}: ${names.join(', ')} and ${thousands(more)} more`;
  return `${rows.length > 1 ? 'rows' : 'row'} ${names.join(', ')}`;
}

function nameColumns({ removed }: ColumnMatch): string[] {
  return removed.map((name) => `column ${name}`);
}

/** The columns and rows that were removed, and the cells that were cleared. */
export function erasedCells(diff: FacetDiff): string[] {
  const { rows, columns } = diff;
  const cleared = new Map(diff.after.columns.map((column) => [column, [] as number[]]));
  for (const row of rows.edited)
    for (const { column, from, to } of cellChanges('table', diff, row))
      if (to.trim() === '' && from.trim() !== '') cleared.get(column)?.push(rows.origin.of(row));
  return [
    ...nameColumns(columns),
    ...(rows.removed.length > 0 ? [nameRows(diff, rows.removed)] : []),
    ...[...cleared].flatMap(([column, at]) => (at.length > 0 ? `${column} in ${nameRows(diff, at)}` : [])),
  ];
}

function countMissing(earlier: Float64Array, later: Float64Array): number {
  let missing = 0;
  let at = 0;
  for (const key of earlier) {
    while ((later[at] ?? key) < key) at++;
    if (later[at] === key) at++;
    else missing++;
  }
  return missing;
}

/** The same without pairing rows, which gives only lower bounds. */
export function erasedCellsAtLeast({ before, after, columns }: Census): string[] {
  const growth = after.table.rowCount - before.table.rowCount;
  const removed = Math.max(-growth, countMissing(before.keys, after.keys));
  const cleared = after.table.columns.flatMap((column, at) => {
    const known = before.columns[itemAt(columns.origin, at)];
    const cells = known ? itemAt(after.columns, at).blanks - known.blanks - (growth + removed) : 0;
    return cells > 0 ? `${column} in at least ${count(cells, 'row')}` : [];
  });
  return [...nameColumns(columns), ...(removed > 0 ? [`at least ${count(removed, 'row')}`] : []), ...cleared];
}
