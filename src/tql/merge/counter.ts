import { itemAt, upTo } from '../collections.ts';
import { counterValue, withCounterValue } from '../diff/counters.ts';
import type { MergedColumn } from './columns.ts';
import { otherSide } from './conflict.ts';
import type { Frame, RowIds } from './identities.ts';

/**
 * The new numbers, by row id, that keep a counter free of repeats. It follows the side that renumbered, and a row which
 * that side lacks gets the next number if its own is taken. Where both renumbered, the result is counted once more.
 */
export function recount(
  { diffs }: Frame,
  { rows }: RowIds,
  order: Int32Array,
  column: MergedColumn,
): Map<number, string> {
  const renumbers = (side: 0 | 1): boolean => diffs[side].renumbered.includes(column.sides[side]);
  const leader = renumbers(1) ? 1 : 0;
  const textOf = (side: 0 | 1, row: number): string => diffs[side].after.cells(row)[column.sides[side]] ?? '';
  const numbered = Array.from(order, (id) => {
    const side = itemAt(rows[leader], id) < 0 ? otherSide(leader) : leader;
    const text = textOf(side, itemAt(rows[side], id));
    return { id, text, value: counterValue(text), follows: side !== leader };
  }).filter(({ value }) => Number.isInteger(value));

  if (renumbers(0) && renumbers(1)) {
    const values = Array.from(upTo(diffs[leader].after.rowCount), (row) => counterValue(textOf(leader, row)));
    const first = values.filter(Number.isInteger).reduce((a, b) => Math.min(a, b), Number.POSITIVE_INFINITY);
    return new Map(numbered.map(({ id, text }, at) => [id, withCounterValue(text, first + at)]));
  }
  const taken = new Set(numbered.flatMap(({ value, follows }) => (follows ? [] : value)));
  let last = numbered.reduce((most, { value }) => Math.max(most, value), 0);
  const repeats = numbered.filter(({ value, follows }) => follows && taken.has(value));
  return new Map(repeats.map(({ id, text }) => [id, withCounterValue(text, ++last)]));
}
