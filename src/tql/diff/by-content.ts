import { groupBy, itemAt } from '../collections.ts';
import { pairEqualRows } from './equal.ts';
import { BLANK, type Evidence, type Likeness } from './evidence.ts';
import type { Gap, Pairing, Rows } from './pairing.ts';

/** The bits by which a pair must beat chance, and by which it must beat every rival, to be sure. */
export const BEYOND_CHANCE = 6;
const BEYOND_RIVALS = 4;
/** Each unequal cell is one more way for unrelated rows to look alike. */
const COST_OF_EDIT = 2;
/** What agreeing in a column that names the rows adds to the worth of its text. */
const WORTH_OF_NAME = 4;
/** Up to this many pairs, every one is tried. Past it, rows must share a rare value, or all values but one. */
const MOST_TRIED = 40_000;
const MOST_HOLDERS = 4;
const MOST_SEARCHED_COLUMNS = 16;
const LOOK_AHEAD = 8;
const NONE = Number.NEGATIVE_INFINITY;

/** What rows are paired by. */
export interface Content {
  evidence: Evidence;
  columns: readonly number[];
  /** Columns in which a pair must be equal. */
  required?: readonly number[];
}

function shareOf({ equal, unequal }: Likeness): number {
  return equal + unequal === 0 ? 1 : equal / (equal + unequal);
}

/** For each row of one table, its likeliest counterpart, and the scores of that and of the runner-up. */
class Ranking {
  readonly best = new Map<number, { row: number; score: number; next: number }>();

  offer(own: number, row: number, score: number): void {
    const known = this.best.get(own);
    if (!known) this.best.set(own, { row, score, next: NONE });
    else if (score > known.score) Object.assign(known, { row, score, next: known.score });
    else if (row !== known.row) known.next = Math.max(known.next, score);
  }
}

/** For each later row in a gap that is as long on both sides, the earlier row that stood in its place. */
function placesOf(pairing: Pairing): Map<number, number> {
  const places = new Map<number, number>();
  for (const { before, after } of pairing.gaps()) {
    for (let step = 0; step < after.length && before.length === after.length; step++)
      places.set(after.start + step, before.start + step);
  }
  return places;
}

function* candidates({ before, after }: Rows, { evidence, columns }: Content): Generator<[from: number, to: number]> {
  if (before.length * after.length <= MOST_TRIED) {
    for (const from of before) for (const to of after) yield [from, to];
    return;
  }
  const total = (version: 0 | 1, row: number): number =>
    columns.reduce((hash, column) => (hash + Math.imul(evidence.hash(version, row, column), 2 * column + 1)) | 0, 0);
  for (const column of columns.slice(0, MOST_SEARCHED_COLUMNS)) {
    const value = (version: 0 | 1, row: number): number => evidence.hash(version, row, column);
    const rest = (version: 0 | 1, row: number): number =>
      (total(version, row) - Math.imul(value(version, row), 2 * column + 1)) | 0;
    for (const keyOf of [value, rest]) {
      const holders = groupBy(before, (from) => keyOf(0, from));
      holders.delete(BLANK);
      for (const to of after) {
        const found = holders.get(keyOf(1, to)) ?? [];
        if (found.length <= MOST_HOLDERS) for (const from of found) yield [from, to];
      }
    }
  }
}

/**
 * Pairs the rows that are each other's likeliest counterpart. Such a pair keeps at least half of its filled cells, and
 * it is sure if what it shares is too rare for chance, and no rival comes close.
 */
export function pairLikeliest(pairing: Pairing, content: Content, keepsUnsure = true): void {
  const { evidence, columns, required = [] } = content;
  const rows = pairing.unpaired();
  if (rows.before.length === 0 || rows.after.length === 0) return;
  const places = placesOf(pairing);
  // A row that is not in its place could have been any of the others.
  const costOfMoving = 1 + Math.log2(rows.before.length);
  const sources = new Ranking();
  const targets = new Ranking();
  const offer = (from: number, to: number): void => {
    const likeness = evidence.likeness(from, to, columns);
    if (likeness.equal === 0 || evidence.likeness(from, to, required).unequal > 0) return;
    const bits = likeness.bits + (evidence.shareName(from, to, columns) ? WORTH_OF_NAME : 0);
    const score = bits - COST_OF_EDIT * (likeness.unequal - 1) - (places.get(to) === from ? 0 : costOfMoving);
    sources.offer(to, from, score);
    targets.offer(from, to, score);
  };
  for (const [from, to] of candidates(rows, content)) offer(from, to);
  for (const [to, from] of places) offer(from, to);

  for (const [to, { row: from, score, next }] of sources.best) {
    const back = targets.best.get(from);
    const lead = score - Math.max(next, back?.next ?? NONE);
    if (back?.row !== to || lead === 0) continue;
    const share = shareOf(evidence.likeness(from, to, columns));
    const isSure = share >= 0.5 && score >= BEYOND_CHANCE && lead >= BEYOND_RIVALS;
    const isLikely = share > 0.5 || (share === 0.5 && rows.before.length > 1) || score >= 2 * BEYOND_CHANCE;
    if (isSure || (isLikely && keepsUnsure))
      pairing.pair(from, to, isSure || evidence.edits(from, to, columns).length === 0);
  }
}

/** What is left pairs in its place, in order, if half of its cells stay. That is always a guess. */
function pairInPlace(pairing: Pairing, { before, after }: Gap, { evidence, columns, required = [] }: Content): void {
  const replacesInPlace = columns.length === 1 && required.length === 0 && before.length === after.length;
  let next = before.start;
  const end = before.start + before.length;
  for (let to = after.start; to < after.start + after.length && next < end; to++) {
    const shares = Array.from({ length: Math.min(LOOK_AHEAD, end - next) }, (_, step) =>
      evidence.likeness(next + step, to, required).unequal > 0
        ? 0
        : shareOf(evidence.likeness(next + step, to, columns)),
    );
    const best = Math.max(...shares);
    if (best < 0.5 && !replacesInPlace) continue;
    next += shares.indexOf(best);
    const from = next++;
    if (pairing.isFree(from, to)) pairing.pair(from, to, evidence.edits(from, to, columns).length === 0);
  }
}

/** Pairs rows with equal values, and then edited ones. */
export function pairByContent(pairing: Pairing, content: Content): void {
  const { evidence, columns } = content;
  if (columns.length === 0) return;
  pairEqualRows(pairing, {
    earlier: (row) => evidence.text(0, row, columns),
    later: (row) => evidence.text(1, row, columns),
  });
  pairLikeliest(pairing, content);
  for (const gap of [...pairing.gaps()]) pairInPlace(pairing, gap, content);
}

/** A row that stays in its place with most of its cells may have had its key corrected. */
export function pairCorrectedKeys(pairing: Pairing, evidence: Evidence): void {
  const columns = [...evidence.comparisons.keys()];
  for (const [to, from] of placesOf(pairing)) {
    const isSpelling = evidence.edits(from, to, columns).length === 0;
    if (pairing.isFree(from, to) && (isSpelling || shareOf(evidence.likeness(from, to, columns)) > 0.5))
      pairing.pair(from, to, isSpelling);
  }
}

/** A row that took another's place and kept anything of it may be that row, much edited. */
export function pairReplacements(pairing: Pairing, { evidence, columns }: Content): void {
  for (const [to, from] of placesOf(pairing))
    if (pairing.isFree(from, to) && evidence.likeness(from, to, columns).equal > 0) pairing.pair(from, to, false);
}

/** Whether a pair of rows has more in common than chance would give it. */
export function isBeyondChance(pairing: Pairing, to: number, { evidence, columns }: Content): boolean {
  return evidence.likeness(itemAt(pairing.origin, to), to, columns).bits >= BEYOND_CHANCE;
}
