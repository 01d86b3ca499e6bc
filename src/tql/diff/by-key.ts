import { groupBy, itemAt, sum } from '../collections.ts';
import { BEYOND_CHANCE, type Content, pairByContent } from './by-content.ts';
import { COST_OF_KIND, costOf } from './cost.ts';
import { BLANK, type Evidence } from './evidence.ts';
import type { Pairing, Rows } from './pairing.ts';

/** The bits by which one explanation of a change must be cheaper than the other to be sure. */
const CLEARLY_CHEAPER = 6;
/** An explanation that costs this much more is not considered. */
const HOPELESS = 2;
/** Among this many changed rows, those that keep this much of their content are taken to be what their key says. */
const MANY_ROWS = 5000;
const CORROBORATING_BITS = 14;
/** Among fewer, those that keep most of their cells, and this many that no other changed row has. */
const OWN_CELLS = 2;

/** Rows with the same key pair in order, so a key that repeats collapses nothing. */
export function pairInOrder(pairing: Pairing, keyOf: (version: 0 | 1, row: number) => string): void {
  const { before, after } = pairing.unpaired();
  const sources = groupBy(before.reverse(), (row) => keyOf(0, row));
  for (const to of sources.size > 0 ? after : []) {
    const from = sources.get(keyOf(1, to))?.pop();
    if (from !== undefined) pairing.pair(from, to, false);
  }
}

/** A key that one row of each table has is sure. Rows that share a key, or have none, are told apart by content. */
export function pairByKey(pairing: Pairing, evidence: Evidence, key: readonly number[]): void {
  const { before, after } = pairing.unpaired();
  if (before.length === 0 || after.length === 0) return;
  const keyOf = (version: 0 | 1, row: number): string => {
    const cells = version === 0 ? pairing.earlier(row) : pairing.later(row);
    const values = key.map((column) => itemAt(evidence.comparisons, column).key(version, itemAt(cells, column)));
    return values.some(Boolean) ? JSON.stringify(values) : '';
  };
  const sources = groupBy(before, (row) => keyOf(0, row));
  let repeats = false;
  for (const [text, [to, twin]] of groupBy(after, (row) => keyOf(1, row))) {
    const [from, rival] = sources.get(text) ?? [];
    if (from === undefined) continue;
    if (text === '' || (twin ?? rival) !== undefined) repeats = true;
    else pairing.pair(from, to);
  }
  if (!repeats) return;
  pairByContent(pairing, { evidence, columns: [...evidence.comparisons.keys()], required: key });
  pairInOrder(pairing, keyOf);
}

/** A key that nobody confirmed, and what there is to test it with. */
export interface Hypothesis {
  /** The pairings by equal chunks, by equal rows as well, and by the key as well. */
  byChunks: Pairing;
  byText: Pairing;
  byKey: Pairing;
  /** Every column but the key and counters. */
  content: Content;
  key: readonly number[];
  isCounter: boolean;
  /** Whether the later version's key counts its rows as a renumbering would leave it. */
  countsAfresh: boolean;
}

/** The changed rows whose content bears out their key. A few are judged by their text, which spares reading values. */
function borneOut({ byKey, content: { evidence, columns } }: Hypothesis, { before, after }: Rows): number[] {
  const paired = after.filter((to) => byKey.origin[to] !== -1);
  if (after.length > MANY_ROWS)
    return paired.filter((to) => evidence.agreeBy(CORROBORATING_BITS, itemAt(byKey.origin, to), to, columns));
  if (before.length > MANY_ROWS) return [];
  const rows = [...before.map((row) => byKey.earlier(row)), ...after.map((row) => byKey.later(row))];
  const holders = new Map(columns.map((column) => [column, groupBy(rows, (cells) => cells[column])]));
  return paired.filter((to) => {
    const [was, now] = [byKey.earlier(itemAt(byKey.origin, to)), byKey.later(to)];
    const kept = columns.filter((column) => now[column] !== '' && was[column] === now[column]);
    const own = kept.filter((column) => holders.get(column)?.get(now[column])?.length === 2);
    return kept.length > columns.length / 2 && own.length >= OWN_CELLS;
  });
}

/** Whether the content of the rows that changed points to other rows than their key does. */
function isContradicted(hypothesis: Hypothesis): boolean {
  const { byText, byKey, content, isCounter, countsAfresh } = hypothesis;
  const { before, after } = byText.unpaired();
  if (before.length === 0 || after.length === 0) return false;
  if (before.length + after.length === 2 && byKey.origin[itemAt(after, 0)] !== -1) return false;
  const rival = byText.copy();
  for (const to of borneOut(hypothesis, { before, after })) rival.pair(itemAt(byKey.origin, to), to);
  pairByContent(rival, content);
  return after.some((to) => {
    const from = itemAt(rival.origin, to);
    const takesAnother = byKey.origin[to] !== -1 || byKey.isTaken(from);
    return from >= 0 && from !== byKey.origin[to] && (takesAnother || (isCounter && countsAfresh));
  });
}

/** A counter gives a deleted row's number to the next new row, so a row that kept little else may be another. */
function doubtReusedNumbers({ byText, byKey, content }: Hypothesis): void {
  const { evidence, columns } = content;
  const paired = byText.unpaired().after.filter((to) => byKey.origin[to] !== -1);
  const replaced = (to: number, among: readonly number[]): number[] => {
    const from = itemAt(byKey.origin, to);
    const edited = evidence.edits(from, to, among);
    return edited.length < 2 ? [] : edited.filter((column) => evidence.hash(0, from, column) !== BLANK);
  };
  const keepsEnough = (to: number): boolean =>
    evidence.likeness(itemAt(byKey.origin, to), to, columns).bits >=
    Math.min(BEYOND_CHANCE, 1 + Math.log2(byKey.before.rowCount));
  const suspects = paired.filter((to) => replaced(to, columns).length > 1 && !keepsEnough(to));
  // A column that changed in most rows was recalculated, which says nothing of any one of them.
  const edits = groupBy(
    suspects.flatMap((to) => replaced(to, columns)),
    (column) => column,
  );
  const telling = columns.filter((column) => (edits.get(column)?.length ?? 0) <= Math.max(3, byKey.after.rowCount / 2));
  for (const to of suspects) if (replaced(to, telling).length > 1) byKey.unsure.add(to);
}

function doubtWhereTheyDiffer(chosen: Pairing, rejected: Pairing, { after }: Rows): Pairing {
  for (const to of after)
    if (chosen.origin[to] !== -1 && chosen.origin[to] !== rejected.origin[to]) chosen.unsure.add(to);
  return chosen;
}

interface Verdict {
  pairing: Pairing;
  isRenumbered: boolean;
}

/**
 * Weighs the pairing by a key against the pairing by content.
 *
 * 1. Content contradicts the key nowhere, or explains the change worse: the key stands.
 * 2. The key is a counter, and content explains the change clearly better: the rows were renumbered.
 * 3. Otherwise neither is proven, and the rows on which they disagree are unsure.
 */
function weighKey(hypothesis: Hypothesis): Verdict {
  const { byChunks, byKey, content, key, isCounter } = hypothesis;
  if (content.columns.length === 0 || !isContradicted(hypothesis)) return { pairing: byKey, isRenumbered: false };

  const rows = byChunks.unpaired();
  const byContent = byChunks.copy();
  pairByContent(byContent, content);
  const counted = isCounter ? content : { ...content, columns: [...content.columns, ...key] };
  const saving = costOf(byKey, rows, counted) - sum([costOf(byContent, rows, counted), isCounter ? COST_OF_KIND : 0]);
  if (saving <= -HOPELESS) return { pairing: byKey, isRenumbered: false };
  const isLikelier = isCounter && saving > 0 && (hypothesis.countsAfresh || saving >= CLEARLY_CHEAPER);
  if (!isLikelier) return { pairing: doubtWhereTheyDiffer(byKey, byContent, rows), isRenumbered: false };
  return {
    pairing: saving >= CLEARLY_CHEAPER ? byContent : doubtWhereTheyDiffer(byContent, byKey, rows),
    isRenumbered: true,
  };
}

/** The pairing that stands once a key has been tested, with the rows that are in doubt. */
export function testKey(hypothesis: Hypothesis): Verdict {
  const verdict = weighKey(hypothesis);
  if (hypothesis.isCounter && !verdict.isRenumbered) doubtReusedNumbers(hypothesis);
  return verdict;
}
