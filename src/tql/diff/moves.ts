import { itemAt } from '../collections.ts';

/** Whether the items that come from before, which are those from 0 up to `below`, are still in their old order. */
export function isAscending(origin: Int32Array, below = Number.POSITIVE_INFINITY): boolean {
  let last = -1;
  for (let row = 0; row < origin.length; row++) {
    const from = origin[row] as number;
    if (from < 0 || from >= below) continue;
    if (from < last) return false;
    last = from;
  }
  return true;
}

/** The fewest rows that must move to give the new order: those outside a longest increasing subsequence. */
export function movedRows(origin: Int32Array): number[] {
  if (isAscending(origin)) return [];
  const ends = new Int32Array(origin.length);
  const previous = new Int32Array(origin.length);
  let longest = 0;
  for (let row = 0; row < origin.length; row++) {
    const from = itemAt(origin, row);
    if (from < 0) continue;
    let low = 0;
    let high = longest;
    while (low < high) {
      const middle = (low + high) >> 1;
      if (itemAt(origin, itemAt(ends, middle)) < from) low = middle + 1;
      else high = middle;
    }
    previous[row] = ends[low - 1] ?? -1;
    ends[low] = row;
    if (low === longest) longest++;
  }
  const moved: number[] = [];
  for (let row = origin.length - 1, stays = itemAt(ends, longest - 1); row >= 0; row--) {
    if (row === stays) stays = itemAt(previous, row);
    else if (origin[row] !== -1) moved.push(row);
  }
  return moved.reverse();
}

/** For each earlier row, where it is now, or -1. */
export function invert(origin: Int32Array, size: number): Int32Array {
  const target = new Int32Array(size).fill(-1);
  for (let to = 0; to < origin.length; to++) if (origin[to] !== -1) target[origin[to] as number] = to;
  return target;
}

/** Counts the filled slots before a given one in logarithmic time (a Fenwick tree). */
export class SlotCounter {
  private readonly sums: Int32Array;

  constructor(size: number) {
    this.sums = new Int32Array(size + 1);
  }

  add(slot: number, change: number): void {
    for (let at = slot + 1; at < this.sums.length; at += at & -at) this.sums[at] = itemAt(this.sums, at) + change;
  }

  before(slot: number): number {
    let total = 0;
    for (let at = slot; at > 0; at -= at & -at) total += itemAt(this.sums, at);
    return total;
  }
}
