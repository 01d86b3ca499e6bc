import { groupBy, itemAt, sum } from '../collections.ts';
import type { Content } from './by-content.ts';
import { movedRows } from './moves.ts';
import type { Pairing, Rows } from './pairing.ts';

/** What it costs to say that one more kind of change happened at all. */
export const COST_OF_KIND = 2;

function bitsOfOrders(count: number): number {
  let bits = 0;
  for (let item = 2; item <= count; item++) bits += Math.log2(item);
  return bits;
}

/** The bits that pick some of the rows. Many edits of one column cost less each than a few. */
function bitsOfChoice(chosen: number, among: number): number {
  if (chosen === 0) return 0;
  return COST_OF_KIND + bitsOfOrders(among) - bitsOfOrders(chosen) - bitsOfOrders(Math.max(0, among - chosen));
}

/**
 * The bits that it takes to describe how some earlier rows became some later ones, if they pair this way. It counts
 * edits, and weighs each by how unlikely its value is: of two pairings, the cheaper explains the change better.
 */
export function costOf(pairing: Pairing, { before, after }: Rows, { evidence, columns }: Content): number {
  const edits = columns.map(() => 0);
  let written = 0;
  let added = 0;
  for (const to of after) {
    const from = itemAt(pairing.origin, to);
    if (from < 0) added++;
    for (const [index, column] of columns.entries()) {
      if (from >= 0 && evidence.hash(0, from, column) === evidence.hash(1, to, column)) continue;
      written += evidence.bits(1, to, column);
      if (from >= 0) edits[index] = itemAt(edits, index) + 1;
    }
  }
  const considered = new Set(after);
  const moved = movedRows(pairing.origin).filter((to) => considered.has(to));
  const alike = groupBy(moved, (to) => evidence.text(1, to, columns));
  const orders = bitsOfOrders(moved.length) - sum(Array.from(alike.values(), ({ length }) => bitsOfOrders(length)));
  const removed = before.filter((from) => !pairing.isTaken(from)).length;
  const choices = [...edits, added, moved.length].map((chosen) => bitsOfChoice(chosen, after.length));
  return written + orders + sum(choices) + bitsOfChoice(removed, before.length);
}
