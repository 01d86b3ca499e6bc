import { groupBy } from '../collections.ts';
import type { Gap, Pairing } from './pairing.ts';

const SAMPLE_ROWS = 2000;
const LOOK_AHEAD = 8;

/** The share of filled cells that two rows have in common. */
function likeness(a: readonly string[], b: readonly string[]): number {
  let filled = 0;
  let equal = 0;
  for (const [column, text] of a.entries()) {
    if (text === '' && b[column] === '') continue;
    filled++;
    if (text === b[column]) equal++;
  }
  return filled === 0 ? 1 : equal / filled;
}

/** Without a key, an edited row is one that keeps at least half of its cells. */
export function pairSimilarRows(pairing: Pairing): void {
  pairByRareValue(pairing);
  for (const gap of [...pairing.gaps()]) pairInPlace(pairing, gap);
}

/** Finds edited rows that also moved, through the column that best tells the remaining rows apart. */
function pairByRareValue(pairing: Pairing): void {
  const { before, after } = pairing.unpaired();
  if (before.length === 0 || after.length === 0) return;
  const earlier = before.slice(0, SAMPLE_ROWS).map((row) => pairing.earlier(row));
  const later = after.slice(0, SAMPLE_ROWS).map((row) => pairing.later(row));
  const worth = pairing.columns.map((_, column) => {
    const values = new Set(earlier.map((cells) => cells[column]));
    return new Set(later.map((cells) => cells[column]).filter((text) => text && values.has(text))).size;
  });
  const column = worth.indexOf(Math.max(...worth));
  const sources = groupBy(before, (row) => pairing.earlier(row)[column]);
  for (const [text, [to, twin]] of groupBy(after, (row) => pairing.later(row)[column])) {
    const [from, rival] = sources.get(text) ?? [];
    if (!text || from === undefined || (twin ?? rival) !== undefined) continue;
    const share = likeness(pairing.earlier(from), pairing.later(to));
    // One shared cell of two is too little to say that a row moved; such rows pair only in place.
    if (share > 0.5 || (share === 0.5 && before.length > 1)) pairing.pair(from, to);
  }
}

/** Where the key is only a guess, a row that stays in its place with most of its cells has had its key corrected. */
export function pairCorrectedKeys(pairing: Pairing): void {
  for (const { before, after } of [...pairing.gaps()].filter((gap) => gap.before.length === gap.after.length)) {
    for (let step = 0; step < after.length; step++) {
      const from = before.start + step;
      const to = after.start + step;
      if (pairing.isFree(from, to) && likeness(pairing.earlier(from), pairing.later(to)) > 0.5) pairing.pair(from, to);
    }
  }
}

function pairInPlace(pairing: Pairing, { before, after }: Gap): void {
  const replacesInPlace = pairing.columns.length === 1 && before.length === after.length;
  let next = before.start;
  const end = before.start + before.length;
  for (let to = after.start; to < after.start + after.length && next < end; to++) {
    const cells = pairing.later(to);
    const shares = Array.from({ length: Math.min(LOOK_AHEAD, end - next) }, (_, step) =>
      likeness(pairing.earlier(next + step), cells),
    );
    const best = Math.max(...shares);
    if (best < 0.5 && !replacesInPlace) continue;
    next += shares.indexOf(best);
    const from = next++;
    if (pairing.isFree(from, to)) pairing.pair(from, to);
  }
}
