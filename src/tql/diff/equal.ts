import { diffArrays } from 'diff/lib/diff/array.js';
import { groupBy, itemAt } from '../collections.ts';
import { hashText } from '../hash.ts';
import { HashQueue } from './hash-queue.ts';
import type { Gap, Pairing } from './pairing.ts';

/** Each table's rows as texts that are equal only where the rows are. */
export interface RowTexts {
  earlier(row: number): string;
  later(row: number): string;
}

/** Past this many edits the exact algorithm is too slow, and equal rows are paired in order of appearance. */
const MOST_EXACT_EDITS = 400;

export function pairEqualChunks(pairing: Pairing): void {
  const { before, after } = pairing;
  const sources = groupBy([...before.chunks.keys()].reverse(), (index) => itemAt(before.chunks, index).id);
  for (const [index, { id, rows }] of after.chunks.entries()) {
    const source = sources.get(id)?.pop();
    if (source === undefined) continue;
    const from = before.firstRow(source);
    const to = after.firstRow(index);
    for (let row = 0; row < rows; row++) pairing.pair(from + row, to + row);
  }
}

export function pairEqualRows(pairing: Pairing, texts: RowTexts): void {
  for (const gap of [...pairing.gaps()]) if (!pairAroundEdits(pairing, gap, texts)) pairAtEdges(pairing, gap, texts);
  pairByHash(pairing, texts);
}

/**
 * Pairs a gap's rows by position, if some were edited in place. Where a row that differs is found elsewhere on the
 * other side, rows have shifted instead, and a better pairing may exist.
 */
function pairAroundEdits(pairing: Pairing, { before, after }: Gap, { earlier, later }: RowTexts): boolean {
  if (before.length !== after.length) return false;
  const was = new Set<string>();
  const now = new Set<string>();
  const edits = new Set<number>();
  for (let step = 0; step < after.length; step++) {
    const from = earlier(before.start + step);
    const to = later(after.start + step);
    if (from === to) continue;
    if (was.add(from).has(to) || now.add(to).has(from)) return false;
    // Rows that nearly all differ have most likely been re-sorted or written another way.
    if (edits.add(step).size > MOST_EXACT_EDITS + step / 2) return false;
  }
  for (let step = 0; step < after.length; step++)
    if (!edits.has(step)) pairing.pair(before.start + step, after.start + step);
  return true;
}

/** Grows the paired stretches into a gap from both ends, for as long as the rows are the same. */
function pairAtEdges(pairing: Pairing, { before, after }: Gap, { earlier, later }: RowTexts): void {
  if (before.length === 0) return;
  const extend = (from: number, to: number, step: number): void => {
    for (; pairing.isFree(from, to) && earlier(from) === later(to); from += step, to += step) pairing.pair(from, to);
  };
  extend(before.start, after.start, 1);
  extend(before.start + before.length - 1, after.start + after.length - 1, -1);
}

function pairByHash(pairing: Pairing, texts: RowTexts): void {
  const { before, after } = pairing.unpaired();
  if (before.length === 0 || after.length === 0) return;
  const earlier = before.map((row) => hashText(texts.earlier(row)));
  const later = after.map((row) => hashText(texts.later(row)));
  const pairIfEqual = (fromIndex: number, toIndex: number): void => {
    const from = itemAt(before, fromIndex);
    const to = itemAt(after, toIndex);
    if (texts.earlier(from) === texts.later(to)) pairing.pair(from, to);
  };

  // Rows that were edited in place have no equal, and the exact algorithm would be at its slowest in finding that out.
  const sources = new HashQueue(earlier);
  if (!later.some((hash) => sources.has(hash))) return;

  let fromIndex = 0;
  let toIndex = 0;
  for (const { added, removed, count } of diffArrays(earlier, later, { maxEditLength: MOST_EXACT_EDITS }) ?? []) {
    if (!added && !removed) for (let step = 0; step < count; step++) pairIfEqual(fromIndex + step, toIndex + step);
    if (!added) fromIndex += count;
    if (!removed) toIndex += count;
  }

  const isFree = (index: number): boolean => !pairing.isTaken(itemAt(before, index));
  for (let index = 0; index < later.length; index++) {
    const source = pairing.origin[itemAt(after, index)] === -1 ? sources.take(itemAt(later, index), isFree) : undefined;
    if (source !== undefined) pairIfEqual(source, index);
  }
}
