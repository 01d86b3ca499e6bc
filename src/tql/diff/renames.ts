import { groupBy, itemAt, take } from '../collections.ts';
import { valueIn } from '../values/value.ts';
import { type Agreement, agreementOf, isDistinctive, isSameContent, provesSameContent } from './agreement.ts';
import type { Alignment } from './align.ts';

/** Up to this many pairs of columns are all compared. Past the second bound, none is. */
const FEW_PAIRS = 64;
const MOST_PAIRS = 40_000;
const MOST_RIVALS = 3;

export interface ColumnPair {
  from: number;
  to: number;
  isSure: boolean;
}

type Candidate = { from: number; to: number } & Agreement;

/** Of many pairs of columns, the few for each later one that have the most equal cells. */
function likelyPairs({ samples, rows }: Alignment, gone: number[], fresh: number[]): [from: number, to: number][] {
  if (gone.length * fresh.length > MOST_PAIRS) return [];
  if (gone.length * fresh.length <= FEW_PAIRS)
    return gone.flatMap((from) => fresh.map((to): [number, number] => [from, to]));
  const holders = rows.map(([cells]) =>
    groupBy(gone, (from) => valueIn(cells[from] ?? '', samples.before.reading(from)).key),
  );
  return fresh.flatMap((to) => {
    const votes = new Map(gone.includes(to) ? [[to, 0.5]] : []);
    for (const [row, [, cells]] of rows.entries()) {
      const { key } = valueIn(cells[to] ?? '', samples.after.reading(to));
      for (const from of (key && itemAt(holders, row).get(key)) || []) votes.set(from, (votes.get(from) ?? 0) + 1);
    }
    const ranked = [...votes].sort(([, a], [, b]) => b - a);
    return take(ranked, MOST_RIVALS).map(([from]): [number, number] => [from, to]);
  });
}

/**
 * The renames that content shows, given the pairs of columns by name in `origin`. `settled` are the columns of each
 * table of which a person has said what they are.
 *
 * 1. A new name is a rename if its cells agree with a lost column's, beyond chance or in every row.
 * 2. A name that stayed while its cells changed is given up if those cells are proven to stand under another name.
 *    That could also be a copy made before an update, so it is never sure.
 * 3. Neither is a rename with a rival that is nearly as good, nor one that also moved and holds little but one value.
 */
export function renamesByContent(
  alignment: Alignment,
  origin: readonly number[],
  settled: { before: ReadonlySet<number>; after: ReadonlySet<number> },
): ColumnPair[] {
  const { samples, rows } = alignment;
  const compare = (from: number, to: number): Candidate => {
    const cells = rows.map(([earlier, later]) => [earlier[from] ?? '', later[to] ?? ''] as const);
    return { from, to, ...agreementOf(samples.compare(from, to), cells) };
  };
  const isAsItWas = (from: number, to: number): boolean =>
    rows.every(([earlier, later]) => earlier[from] === later[to]) || isSameContent(compare(from, to));
  const fresh = [...origin.keys()].filter(
    (to) => !settled.after.has(to) && (origin[to] === -1 || !isAsItWas(itemAt(origin, to), to)),
  );
  const kept = new Set(origin.filter((_, to) => !fresh.includes(to)));
  const gone = [...samples.before.version.table.columns.keys()].filter(
    (from) => !kept.has(from) && !settled.before.has(from),
  );
  const reusesName = ({ from, to }: Candidate): boolean => origin[to] !== -1 || origin.includes(from);
  const isInPlace = (pair: Candidate): boolean =>
    origin.every((from, to) => !kept.has(from) || from < 0 || from < pair.from === to < pair.to);

  const candidates = (rows.length > 0 ? likelyPairs(alignment, gone, fresh) : [])
    .filter(([from, to]) => origin[to] !== from)
    .map(([from, to]) => compare(from, to))
    .filter((pair) =>
      reusesName(pair) ? provesSameContent(pair) : isSameContent(pair) && (pair.bits > 0 || pair.from === pair.to),
    )
    .sort((a, b) => b.share - a.share || b.bits - a.bits || Math.abs(a.from - a.to) - Math.abs(b.from - b.to));
  const pairs: ColumnPair[] = [];
  for (const pair of candidates) {
    const clashes = ({ from, to }: { from: number; to: number }): boolean => from === pair.from || to === pair.to;
    if (pairs.some(clashes)) continue;
    const hasRival = candidates.some((other) => other !== pair && clashes(other) && other.share > pair.share - 0.1);
    const isProven = provesSameContent(pair) && (isInPlace(pair) || isDistinctive(pair));
    pairs.push({ from: pair.from, to: pair.to, isSure: isProven && !hasRival && !reusesName(pair) });
  }
  return pairs;
}
