import { groupBy, itemAt, sum } from '../collections.ts';
import type { ColumnComparison } from './comparison.ts';
import { bitsOfText } from './evidence.ts';

/** How far two columns hold the same values in the same rows. */
export interface Agreement {
  /** Of the rows in which either is filled. 1 if there are none. */
  share: number;
  unequal: number;
  /** The part of the share that chance does not explain, from 1 for all of it down to 0 and less: Cohen's kappa. */
  beyondChance: number;
  /** What the equal cells are worth as evidence. */
  bits: number;
}

export type CellPair = readonly [earlier: string, later: string];

export function agreementOf(comparison: ColumnComparison, all: readonly CellPair[]): Agreement {
  const rows = all
    .map(([from, to]) => ({ from, to, keys: [comparison.key(0, from), comparison.key(1, to)] }))
    .filter(({ keys }) => keys.some(Boolean));
  if (rows.length === 0) return { share: 1, unequal: 0, beyondChance: 0, bits: 0 };
  const equal = rows.filter(({ from, to }) => comparison.change(from, to) !== 'edit');
  const [earlier, later] = [0, 1].map((version) => groupBy(rows, ({ keys }) => itemAt(keys, version)));
  const shareOf = (values: typeof earlier, key: string): number => (values?.get(key)?.length ?? 0) / rows.length;
  const chance = sum([...(earlier?.keys() ?? [])].map((key) => shareOf(earlier, key) * shareOf(later, key)));
  const share = equal.length / rows.length;
  // A value's first appearance is worth what its text is, and each further one what its rarity in the column is.
  const bits = Array.from(
    groupBy(equal, ({ keys }) => itemAt(keys, 0)),
    ([key, [{ from }, ...more]]) => bitsOfText(from, rows.length) - more.length * Math.log2(shareOf(earlier, key)),
  );
  return {
    share,
    unequal: rows.length - equal.length,
    beyondChance: chance < 1 ? (share - chance) / (1 - chance) : 0,
    bits: sum(bits),
  };
}

/** Most cells stay, and more of them than chance would leave. */
export function isSameContent({ share, beyondChance, unequal }: Agreement): boolean {
  return unequal === 0 || (share >= 0.6 && beyondChance >= 0.4);
}

/** Equal values prove it unless they are trivial. With edits among them, it takes more. */
export function provesSameContent(agreement: Agreement): boolean {
  const { share, unequal, bits } = agreement;
  if (unequal === 0) return bits >= 3;
  return isSameContent(agreement) && (share >= 0.75 || unequal === 1) && bits >= 6;
}

/** Whether the values alone single a column out, as a tick in every row does not. */
export function isDistinctive({ beyondChance, bits }: Agreement): boolean {
  return beyondChance > 0 && bits >= 8;
}
