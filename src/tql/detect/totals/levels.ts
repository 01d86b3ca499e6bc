import { groupBy, itemAt } from '../../collections.ts';
import { determines } from '../../sample/grain.ts';
import type { Field } from '../../sample/sample.ts';
import { addUp, type Fit, fitSum, type Item } from './fit.ts';
import type { Comparison } from './items.ts';

const MOST_LEVELS = 8;

/** A column that tells the finest rows from those that add them up, by its value or by being filled. */
export interface Levels {
  column: Field;
  /** The value of the finest rows. Undefined if they are the ones that have any. */
  finest: string | undefined;
  /** The largest item, if it stands among the finest rows and is their total. */
  top: Item | undefined;
  fit: Fit;
}

/** Rows of two kinds, such as states and counties, each of which come to the same. */
export function findLevels(label: Field, others: readonly Field[], { items, slots }: Comparison): Levels | undefined {
  const bulk = ({ values }: Item): number => values.reduce((total, value) => total + (value || 0), 0);
  const top = items.reduce((largest, item) => (bulk(item) > bulk(largest) ? item : largest));
  for (const column of others.filter((field) => field !== label && determines(label, field))) {
    const isByValue = column.distinct <= MOST_LEVELS;
    const kindOf = ({ row }: Item): string => (isByValue ? column.text(row) : String(column.text(row) !== ''));
    const kinds = [...groupBy(items, kindOf).values()].sort((a, b) => b.length - a.length);
    const finest = itemAt(kinds, 0);
    const parts = finest.filter((item) => item !== top);
    if (kinds.length < 2 || parts.length < 3 || column.text(finest[0].row) === '') continue;
    // Two halves of one level may well be equal. A coarser level has far fewer rows.
    const coarser = kinds.filter(({ length }) => 2 * length <= finest.length);
    const sums = coarser.map((kind) => ({ ...kind[0], values: slots.map((_, slot) => addUp(kind, slot)) }));
    const [fit] = [top, ...sums].flatMap(
      (total) => fitSum(total, total === top ? parts : finest, slots, 1 + sums.length) ?? [],
    );
    if (!fit) continue;
    const value = isByValue ? column.text(finest[0].row) : undefined;
    return { column, finest: value, top: fit.total === top && finest.includes(top) ? top : undefined, fit };
  }
  return undefined;
}
