import { itemAt } from '../collections.ts';
import { hashText } from '../hash.ts';
import { readAlike, Table } from '../table/table.ts';
import { count, shorten, thousands } from '../wording.ts';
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

/** What one pass over some rows tells. */
interface Tally {
  blanks: number[];
  /** The hashes of the rows' keys, in rising order. */
  keys: Float64Array;
}

function tally(table: Table, other: Table, keyAt: readonly number[]): Tally {
  const shared = new Set(readAlike(table, other) ? other.chunks.map(({ id }) => id) : []);
  const own = new Table({ ...table.source, chunks: table.chunks.filter(({ id }) => !shared.has(id)) });
  const blanks = table.columns.map(() => 0);
  const keys = new Float64Array(keyAt.length > 0 ? own.rowCount : 0);
  let row = 0;
  for (const cells of own.rows()) {
    for (let at = cells.indexOf(''); at >= 0; at = cells.indexOf('', at + 1)) blanks[at] = (blanks[at] ?? 0) + 1;
    if (keyAt.length > 0) keys[row++] = hashText(keyAt.map((at) => cells[at]).join('\0'));
  }
  return { blanks, keys: keys.sort() };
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

/**
 * The same for tables that differ too much to pair their rows. It streams the chunks that differ, and so can only give
 * lower bounds.
 */
export function erasedCellsAtLeast(before: Table, after: Table, columns: ColumnMatch, key: string[]): string[] {
  const keyAt = key.map((name) => after.columns.indexOf(name));
  const oldKeyAt = keyAt.map((at) => columns.origin[at] ?? -1);
  const isKeyed = !oldKeyAt.includes(-1);
  const earlier = tally(before, after, isKeyed ? oldKeyAt : []);
  const later = tally(after, before, isKeyed ? keyAt : []);
  const removed = Math.max(before.rowCount - after.rowCount, countMissing(earlier.keys, later.keys));
  const added = after.rowCount - before.rowCount + removed;
  const cleared = after.columns.flatMap((column, at) => {
    const known = earlier.blanks[itemAt(columns.origin, at)];
    const cells = known === undefined ? 0 : itemAt(later.blanks, at) - known - added;
    return cells > 0 ? `${column} in at least ${count(cells, 'row')}` : [];
  });
  return [...nameColumns(columns), ...(removed > 0 ? [`at least ${count(removed, 'row')}`] : []), ...cleared];
}
