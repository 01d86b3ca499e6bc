import { groupBy } from '../collections.ts';
import { hashText } from '../hash.ts';
import { readAlike, type Table } from '../table/table.ts';
import { normalise } from '../wording.ts';

export interface Rename {
  from: string;
  to: string;
}

export interface ColumnMatch {
  /** For each column of the later table, its position in the earlier one, or -1. */
  origin: number[];
  added: string[];
  removed: string[];
  renamed: Rename[];
  reordered: boolean;
}

const SKETCH_SIZE = 256;
const MOST_COMPARED_PAIRS = 40_000;

/** Pairs two tables' columns by name, and what is left by content, so that a rename is seen as one. */
export function matchColumns(before: Table, after: Table, key: readonly string[] = []): ColumnMatch {
  const positions = new Map(before.columns.map((name, index) => [name, index]));
  const origin = after.columns.map((name) => positions.get(name) ?? -1);
  const unmatched = (): [number[], number[]] => {
    const taken = new Set(origin);
    const gone = [...before.columns.keys()].filter((index) => !taken.has(index));
    return [gone, [...origin.keys()].filter((index) => origin[index] === -1)];
  };
  for (const findPairs of [byPosition, bySpelling, byContent]) {
    const [gone, fresh] = unmatched();
    if (gone.length === 0 || fresh.length === 0) break;
    const taken = new Set<number>();
    for (const [from, to] of findPairs({ before, after, gone, fresh, key })) {
      if (origin[to] !== -1 || taken.has(from)) continue;
      origin[to] = from;
      taken.add(from);
    }
  }
  return describeMatch(before.columns, after.columns, origin);
}

/** Pairs columns by name alone. */
export function matchNames(before: readonly string[], after: readonly string[]): ColumnMatch {
  const origin = after.map((name) => before.indexOf(name));
  return describeMatch(before, after, origin);
}

function describeMatch(before: readonly string[], after: readonly string[], origin: number[]): ColumnMatch {
  const kept = origin.filter((from) => from >= 0);
  const taken = new Set(kept);
  return {
    origin,
    added: after.filter((_, index) => origin[index] === -1),
    removed: before.filter((_, index) => !taken.has(index)),
    renamed: after.flatMap((to, index) => {
      const from = before[origin[index] ?? -1];
      return from === undefined || from === to ? [] : [{ from, to }];
    }),
    reordered: kept.some((from, index) => from < (kept[index - 1] ?? 0)),
  };
}

interface Candidates {
  before: Table;
  after: Table;
  gone: number[];
  fresh: number[];
  key: readonly string[];
}

type Pair = [from: number, to: number];

/** Where the tables share rows byte for byte, a new name over the same position can only be a rename. */
function byPosition({ before, after, gone, fresh }: Candidates): Pair[] {
  const ids = new Set(before.chunks.map(({ id }) => id));
  const isRowless = before.rowCount + after.rowCount === 0 && before.columns.length === after.columns.length;
  if (!isRowless && !(readAlike(before, after) && after.chunks.some(({ id, rows }) => rows > 0 && ids.has(id))))
    return [];
  const left = new Set(gone);
  return fresh.filter((index) => left.has(index)).map((index) => [index, index]);
}

function bySpelling({ before, after, gone, fresh }: Candidates): Pair[] {
  const spellings = groupBy(gone, (index) => normalise(before.columns[index] ?? ''));
  return fresh.flatMap((to): Pair[] => {
    const from = spellings.get(normalise(after.columns[to] ?? ''))?.shift();
    return from === undefined ? [] : [[from, to]];
  });
}

function byContent({ before, after, gone, fresh, key }: Candidates): Pair[] {
  if (gone.length * fresh.length > MOST_COMPARED_PAIRS) return [];
  // Each value is hashed with its row's key, so two unrelated yes-or-no columns do not look alike.
  const anchor = [...key, ...before.columns].find(
    (name) => before.columns.includes(name) && after.columns.includes(name),
  );
  const earlier = sketch(before, gone, anchor);
  const later = sketch(after, fresh, anchor);
  return earlier
    .flatMap((a) => later.map((b) => ({ from: a.column, to: b.column, likeness: likeness(a, b) })))
    .filter(({ likeness }) => likeness >= 0.6)
    .sort((a, b) => b.likeness - a.likeness || Math.abs(a.from - a.to) - Math.abs(b.from - b.to))
    .map(({ from, to }) => [from, to]);
}

/** The hashes of a column's cells that fall under `bound`: a sample that two tables agree on whatever their order. */
interface Sketch {
  column: number;
  hashes: Set<number>;
  bound: number;
}

function sketch(table: Table, columns: number[], anchor: string | undefined): Sketch[] {
  const sketches = columns.map((column) => ({ column, hashes: new Set<number>(), bound: 2 ** 53 }));
  const anchorAt = anchor === undefined ? -1 : table.columns.indexOf(anchor);
  for (const cells of table.rows()) {
    for (const sample of sketches) {
      const text = cells[sample.column];
      const hash = text ? hashText(`${cells[anchorAt] ?? ''}\0${text}`) : sample.bound;
      if (hash >= sample.bound || sample.hashes.add(hash).size <= 2 * SKETCH_SIZE) continue;
      sample.bound /= 2;
      sample.hashes = new Set([...sample.hashes].filter((kept) => kept < sample.bound));
    }
  }
  return sketches;
}

function likeness(a: Sketch, b: Sketch): number {
  const bound = Math.min(a.bound, b.bound);
  const [left = [], right = []] = [a, b].map(({ hashes }) => [...hashes].filter((hash) => hash < bound));
  if (left.length === 0 || right.length === 0) return Number(left.length === right.length && a.column === b.column);
  return left.filter((hash) => b.hashes.has(hash)).length / Math.min(left.length, right.length);
}
