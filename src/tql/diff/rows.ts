import { groupBy, itemAt, sameItems } from '../collections.ts';
import { AbridgedTable, sharedChunks } from '../table/abridge.ts';
import { movesNoColumn } from '../table/positions.ts';
import { readAlike, type Table } from '../table/table.ts';
import { pairEqualChunks, pairEqualRows } from './equal.ts';
import { RowOrigin } from './origin.ts';
import { Pairing } from './pairing.ts';
import { pairCorrectedKeys, pairSimilarRows } from './similar.ts';

export interface RowMatch {
  origin: RowOrigin;
  /** Positions in the earlier table. */
  removed: number[];
  /** Positions in the later table, like `edited` and `moved`. */
  added: number[];
  edited: number[];
  moved: number[];
}

/**
 * Finds each row of `later` in `earlier`. Every step pairs what it cheaply can and leaves the rest to the next, so
 * equal chunks are never read, and the untouched rows of changed chunks are never split into cells. Rows pair:
 *
 * 1. in equal chunks, if both files are written alike and no column has moved;
 * 2. as equal records, if they also have as many columns;
 * 3. by equal cells in the columns that both tables have;
 * 4. by key, in order where a key repeats;
 * 5. without a key, by likeness: through a rare value, wherever they lie, and then in their place;
 * 6. with a key that is only a guess, in their place if most cells are equal, as a corrected key.
 *
 * What is left of `earlier` was removed, and what is left of `later` was added.
 */
export function matchRows(
  earlier: Table,
  later: Table,
  columnOrigin: number[],
  key: readonly string[],
  isKeyGuessed = false,
): RowMatch {
  const isAligned = readAlike(earlier, later) && movesNoColumn(columnOrigin);
  const shared = isAligned ? sharedChunks(earlier, later) : undefined;
  const before = new AbridgedTable(earlier, shared);
  const after = new AbridgedTable(later, shared);
  const pairing = new Pairing(before, after, columnOrigin);
  if (isAligned) pairEqualChunks(pairing);
  if (isAligned && before.columns.length === after.columns.length)
    pairEqualRows(pairing, { earlier: (row) => before.record(row), later: (row) => after.record(row) });
  pairEqualRows(pairing, {
    earlier: (row) => JSON.stringify(pairing.earlier(row)),
    later: (row) => JSON.stringify(pairing.later(row)),
  });

  const candidates = pairing.unpaired().after;
  const keyAt = key.map((name) => pairing.columns.indexOf(after.columns.indexOf(name)));
  if (keyAt.length > 0 && !keyAt.includes(-1)) pairByKey(pairing, keyAt);
  else pairSimilarRows(pairing);
  if (isKeyGuessed) pairCorrectedKeys(pairing);

  const isEdited = (row: number): boolean =>
    pairing.origin[row] !== -1 && !sameItems(pairing.earlier(itemAt(pairing.origin, row)), pairing.later(row));
  const unpaired = pairing.unpaired();
  const origin = new RowOrigin(before, after, pairing.origin);
  return {
    origin,
    removed: unpaired.before.map((row) => before.wholeRow(row)),
    added: unpaired.after.map((row) => after.wholeRow(row)),
    edited: candidates.filter(isEdited).map((row) => after.wholeRow(row)),
    moved: origin.moved(),
  };
}

/** Rows with the same key pair in order, so a key that repeats collapses nothing. */
function pairByKey(pairing: Pairing, keyAt: number[]): void {
  const { before, after } = pairing.unpaired();
  const keyOf = (cells: string[]): string => JSON.stringify(keyAt.map((column) => cells[column]));
  const sources = groupBy(before.reverse(), (row) => keyOf(pairing.earlier(row)));
  for (const to of sources.size > 0 ? after : []) {
    const from = sources.get(keyOf(pairing.later(to)))?.pop();
    if (from !== undefined) pairing.pair(from, to);
  }
}
