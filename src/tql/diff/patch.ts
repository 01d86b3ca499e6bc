import { itemAt, sameItems, upTo } from '../collections.ts';
import { FACETS, type FacetName, type Row, rowOf } from '../model/facets.ts';
import { matchNames, type Rename } from './columns.ts';
import type { DocumentDiff, FacetDiff } from './document.ts';
import { invert, SlotCounter } from './moves.ts';

/** An RFC 6902 operation, of the kinds that a diff produces. */
export type PatchOperation =
  | { op: 'add' | 'replace'; path: string; value: string | string[] | Row }
  | { op: 'remove'; path: string }
  | { op: 'move'; from: string; path: string };

export function pointer(...parts: (string | number)[]): string {
  return parts.map((part) => `/${String(part).replaceAll('~', '~0').replaceAll('/', '~1')}`).join('');
}

export function* documentPatch(diff: DocumentDiff): Generator<PatchOperation> {
  for (const name of FACETS) yield* facetPatch(name, diff[name]);
}

/** Rows are removed, placed and then edited, so that an edit's path holds the row's final position. */
export function* facetPatch(name: FacetName, diff: FacetDiff): Generator<PatchOperation> {
  const { before, after, rows, columns } = diff;
  if (!sameItems(before.columns, after.columns)) {
    yield { op: 'replace', path: pointer(name, 'columns'), value: after.columns };
  }
  for (const row of rows.removed.toReversed()) yield { op: 'remove', path: pointer(name, 'rows', row) };
  yield* placeRows(name, diff);
  const reshaped = columns.added.length + columns.removed.length + columns.renamed.length > 0;
  const layout = layoutOf(diff);
  for (const row of reshaped ? upTo(after.rowCount) : rows.edited) {
    if (rows.origin.of(row) !== -1) yield* rowPatch(name, diff, row, layout);
  }
}

/** The operations that turn an earlier row into the later row `row`. A name that is used again is simply set anew. */
function* rowPatch(name: FacetName, diff: FacetDiff, row: number, layout: Layout): Generator<PatchOperation> {
  const { before, after, rows } = diff;
  const path = (column: string): string => pointer(name, 'rows', row, column);
  const earlier = before.cells(rows.origin.of(row));
  const later = after.cells(row);
  for (const column of layout.removed) yield { op: 'remove', path: path(column) };
  for (const { from, to } of layout.moved) yield { op: 'move', from: path(from), path: path(to) };
  for (const [index, column] of after.columns.entries()) {
    const old = earlier[itemAt(layout.origin, index)];
    const value = itemAt(later, index);
    if (old !== value) yield { op: old === undefined ? 'add' : 'replace', path: path(column), value };
  }
}

/** What becomes of a row's fields, which unlike columns are known by their names alone. */
interface Layout {
  removed: string[];
  moved: Rename[];
  origin: number[];
}

function layoutOf({ before, after, columns }: FacetDiff): Layout {
  const named = matchNames(before.columns, after.columns);
  const moved = columns.renamed.filter(({ from, to }) => named.removed.includes(from) && named.added.includes(to));
  const isMoved = (name: string): boolean => moved.some(({ from, to }) => from === name || to === name);
  return {
    removed: named.removed.filter((name) => !isMoved(name)),
    moved,
    origin: after.columns.map((name, at) => itemAt((isMoved(name) ? columns : named).origin, at)),
  };
}

/**
 * Each operation shifts the rows after it. So every row gets a slot for where it is and a slot for where it goes, and
 * its position at any moment is the number of filled slots before its own.
 */
function* placeRows(name: FacetName, { before, after, rows }: FacetDiff): Generator<PatchOperation> {
  const add = (row: number, position: number): PatchOperation => ({
    op: 'add',
    path: pointer(name, 'rows', position),
    value: rowOf(after.columns, after.cells(row)),
  });
  if (rows.moved.length === 0) {
    for (const row of rows.added) yield add(row, row);
    return;
  }
  const placed = new Set([...rows.moved, ...rows.added].sort((a, b) => a - b));
  const filled = new SlotCounter(before.rowCount + placed.size);
  const oldSlots = new Int32Array(after.rowCount);
  const newSlots = new Int32Array(after.rowCount);
  let slot = 0;
  const reserveFrom = (first: number): void => {
    for (let row = first; placed.has(row); row++) newSlots[row] = slot++;
  };
  reserveFrom(0);
  for (const row of invert(rows.origin.toArray(), before.rowCount)) {
    if (row < 0) continue;
    filled.add(slot, 1);
    oldSlots[row] = slot++;
    if (!placed.has(row)) reserveFrom(row + 1);
  }
  for (const row of placed) {
    const from = rows.origin.of(row) === -1 ? undefined : filled.before(itemAt(oldSlots, row));
    if (from !== undefined) filled.add(itemAt(oldSlots, row), -1);
    const position = filled.before(itemAt(newSlots, row));
    filled.add(itemAt(newSlots, row), 1);
    if (from === undefined) yield add(row, position);
    else yield { op: 'move', from: pointer(name, 'rows', from), path: pointer(name, 'rows', position) };
  }
}
