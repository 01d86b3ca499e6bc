import { isAscending } from '../diff/moves.ts';
import type { Sides } from './conflict.ts';

/**
 * The order of every item that either side has. It follows the side that re-sorted, or else the newer one; the other
 * side's own items go after the item that precedes them there.
 */
export function mergeOrder(sides: Sides<Int32Array>, baseCount: number, total: number): Int32Array {
  const sorted = sides.map((ids) => !isAscending(ids, baseCount));
  const [other, spine] = sorted[0] && !sorted[1] ? [sides[1], sides[0]] : sides;
  const inSpine = new Uint8Array(total);
  for (const id of spine) inSpine[id] = 1;

  const followers = new Map<number, number[]>();
  let anchor = -1;
  for (const id of other) {
    if (inSpine[id]) anchor = id;
    else if (followers.has(anchor)) followers.get(anchor)?.push(id);
    else followers.set(anchor, [id]);
  }
  // What was appended stays at the end, wherever a re-sort has put the row that used to be last.
  const appended = sorted.includes(true) && anchor >= 0 ? followers.get(anchor) : undefined;
  if (appended) followers.delete(anchor);

  const order = new Int32Array(total);
  let length = 0;
  const place = (ids: number[] | undefined): void => {
    if (ids) for (const id of ids) order[length++] = id;
  };
  place(followers.get(-1));
  for (const id of spine) {
    order[length++] = id;
    if (followers.size > 0) place(followers.get(id));
  }
  place(appended);
  return order.subarray(0, length);
}
