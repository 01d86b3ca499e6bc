import { diffArrays } from 'diff/lib/diff/array.js';
import { groupBy, itemAt, sameItems } from '../collections.ts';
import { hashText } from '../hash.ts';
import { readAlike, type Table } from '../table/table.ts';
import { movedRows } from './moves.ts';
import { Pairing } from './pairing.ts';
import { pairCorrectedKeys, pairSimilarRows } from './similar.ts';

export interface RowMatch {
  /** For each row of the later table, its position in the earlier one, or -1. */
  origin: Int32Array;
  /** Positions in the earlier table. */
  removed: number[];
  /** Positions in the later table, like `edited` and `moved`. */
  added: number[];
  edited: number[];
  moved: number[];
}

/** Past this many edits the exact algorithm is too slow, and equal rows are paired in order of appearance. */
const MOST_EXACT_EDITS = 400;

/**
 * Finds each row of `after` in `before`. Every step pairs what it cheaply can and leaves the rest to the next, so
 * equal chunks are never read, and the untouched rows of changed chunks are never split into cells.
 */
export function matchRows(
  before: Table,
  after: Table,
  columnOrigin: number[],
  key: readonly string[],
  isKeyGuessed = false,
): RowMatch {
  const pairing = new Pairing(before, after, columnOrigin);
  if (readAlike(before, after) && columnOrigin.every((from, column) => from === column || from === -1)) {
    pairEqualChunks(pairing);
    pairEqualRecords(pairing);
  }
  pairEqualRows(pairing);

  const candidates = pairing.unpaired().after;
  const keyAt = key.map((name) => pairing.columns.indexOf(after.columns.indexOf(name)));
  if (keyAt.length > 0 && !keyAt.includes(-1)) pairByKey(pairing, keyAt);
  else pairSimilarRows(pairing);
  if (isKeyGuessed) pairCorrectedKeys(pairing);

  const { origin } = pairing;
  const { before: removed, after: added } = pairing.unpaired();
  const isEdited = (row: number): boolean =>
    origin[row] !== -1 && !sameItems(pairing.earlier(itemAt(origin, row)), pairing.later(row));
  return { origin, removed, added, edited: candidates.filter(isEdited), moved: movedRows(origin) };
}

function pairEqualChunks(pairing: Pairing): void {
  const { before, after } = pairing;
  const sources = groupBy([...before.chunks.keys()].reverse(), (index) => itemAt(before.chunks, index).id);
  for (const [index, { id, rows }] of after.chunks.entries()) {
    const source = sources.get(id)?.pop();
    if (source === undefined) continue;
    const [from, to] = [before.firstRow(source), after.firstRow(index)];
    for (let row = 0; row < rows; row++) pairing.pair(from + row, to + row);
  }
}

/** Grows the paired stretches into each gap from both ends, for as long as the text is the same. */
function pairEqualRecords(pairing: Pairing): void {
  const extend = (from: number, to: number, step: number): void => {
    for (
      ;
      pairing.isFree(from, to) && pairing.before.record(from) === pairing.after.record(to);
      from += step, to += step
    ) {
      pairing.pair(from, to);
    }
  };
  for (const { before, after } of [...pairing.gaps()]) {
    extend(before[0] ?? -1, itemAt(after, 0), 1);
    extend(before.at(-1) ?? -1, itemAt(after, after.length - 1), -1);
  }
}

function pairEqualRows(pairing: Pairing): void {
  const { before, after } = pairing.unpaired();
  if (before.length === 0 || after.length === 0) return;
  const earlier = before.map((row) => hashText(pairing.earlier(row).join('\0')));
  const later = after.map((row) => hashText(pairing.later(row).join('\0')));
  const pairIfEqual = (fromIndex: number, toIndex: number): void => {
    const [from, to] = [itemAt(before, fromIndex), itemAt(after, toIndex)];
    if (sameItems(pairing.earlier(from), pairing.later(to))) pairing.pair(from, to);
  };

  let [fromIndex, toIndex] = [0, 0];
  for (const { added, removed, count } of diffArrays(earlier, later, { maxEditLength: MOST_EXACT_EDITS }) ?? []) {
    if (!added && !removed) for (let step = 0; step < count; step++) pairIfEqual(fromIndex + step, toIndex + step);
    if (!added) fromIndex += count;
    if (!removed) toIndex += count;
  }

  // Each hash heads a linked list of its rows: a million small arrays would cost several times the memory.
  const firstOf = new Map<number, number>();
  const nextOf = new Int32Array(before.length);
  for (let index = before.length - 1; index >= 0; index--) {
    if (pairing.isTaken(itemAt(before, index))) continue;
    nextOf[index] = firstOf.get(itemAt(earlier, index)) ?? -1;
    firstOf.set(itemAt(earlier, index), index);
  }
  for (const [index, hash] of later.entries()) {
    const source = firstOf.get(hash) ?? -1;
    if (source < 0 || pairing.origin[itemAt(after, index)] !== -1) continue;
    firstOf.set(hash, itemAt(nextOf, source));
    pairIfEqual(source, index);
  }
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
