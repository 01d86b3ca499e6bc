import { groupBy, itemAt, sameItems } from '../collections.ts';
import { statedRenames } from '../model/renames.ts';
import { readAlike, type Table } from '../table/table.ts';
import type { Version } from '../table/version.ts';
import { normalise } from '../wording.ts';
import { alignRows } from './align.ts';
import { type ColumnPair, renamesByContent } from './renames.ts';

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
  /** The renames that are only likely. */
  guessed: Rename[];
  reordered: boolean;
}

/** The pairs that people have stated. Where they denied a rename, a column can only keep its name. */
function statedPairs(before: Version, after: Version): { pairs: ColumnPair[]; spokenOf: number[] } {
  const earlier = before.table.columns;
  const later = after.table.columns;
  const names = new Map(statedRenames(before.notes, after.notes).map(({ from, to }) => [from, to ?? from]));
  // A statement may come some documents after its rename, and the earlier version may lie between the two.
  const isPast = (from: string, to: string): boolean => later.includes(from) && earlier.includes(to) && !names.has(to);
  const stated = [...names].filter(([from, to]) => earlier.includes(from) && !isPast(from, to));
  const positions = stated.map(([from, to]) => ({ from: earlier.indexOf(from), to: later.indexOf(to), isSure: true }));
  return { pairs: positions.filter(({ to }) => to >= 0), spokenOf: positions.map(({ from }) => from) };
}

function byName(before: Table, after: Table, nameOf: (name: string) => string): ColumnPair[] {
  const names = groupBy(before.columns.keys(), (from) => nameOf(itemAt(before.columns, from)));
  return after.columns.flatMap(
    (name, to) => names.get(nameOf(name))?.map((from) => ({ from, to, isSure: true })) ?? [],
  );
}

/** Whether nothing but the header was edited. */
function hasSameRecords(before: Table, after: Table): boolean {
  const ids = ({ chunks }: Table): string[] => chunks.map(({ id }) => id);
  const isEmpty = before.rowCount + after.rowCount === 0;
  return (
    before.columns.length === after.columns.length &&
    (isEmpty || (readAlike(before, after) && sameItems(ids(before), ids(after))))
  );
}

/** Of pairs in order of preference, those that take no column twice. */
function originOf(pairs: readonly ColumnPair[], width: number): number[] {
  const origin = Array.from({ length: width }, () => -1);
  const taken = new Set<number>();
  for (const { from, to } of pairs) {
    if (origin[to] !== -1 || taken.has(from)) continue;
    origin[to] = from;
    taken.add(from);
  }
  return origin;
}

/** Pairs two versions' columns by what people have stated, by content where the header changed, and by name. */
export function matchColumns(before: Version, after: Version): ColumnMatch {
  const earlier = before.table;
  const later = after.table;
  if (sameItems(earlier.columns, later.columns))
    return describeMatch(earlier.columns, later.columns, [...later.columns.keys()]);

  const stated = statedPairs(before, after);
  const settled = { before: new Set(stated.spokenOf), after: new Set(stated.pairs.map(({ to }) => to)) };
  const isOpen = ({ from, to }: ColumnPair): boolean => !settled.before.has(from) && !settled.after.has(to);
  const named = [...byName(earlier, later, (name) => name), ...byName(earlier, later, normalise)].filter(isOpen);
  const known = originOf([...stated.pairs, ...named], later.columns.length);
  let found: ColumnPair[] = [];
  if (hasSameRecords(earlier, later)) {
    const isFresh = (at: number): boolean => known[at] === at || (known[at] === -1 && !known.includes(at));
    found = known.flatMap((_, at) =>
      later.rowCount > 0 || isFresh(at) ? { from: at, to: at, isSure: isFresh(at) } : [],
    );
  } else if (earlier.columns.length > 0) {
    const losesColumns = known.filter((from) => from >= 0).length < earlier.columns.length;
    found = renamesByContent(alignRows(before, after, known, losesColumns && known.includes(-1)), known, settled);
  }
  const origin = originOf([...stated.pairs, ...found.filter(isOpen), ...named], later.columns.length);
  const guessed = found.filter((pair) => isOpen(pair) && !pair.isSure).map(({ to }) => itemAt(later.columns, to));
  return describeMatch(earlier.columns, later.columns, origin, guessed);
}

/** Pairs columns by name alone. */
export function matchNames(before: readonly string[], after: readonly string[]): ColumnMatch {
  const origin = after.map((name) => before.indexOf(name));
  return describeMatch(before, after, origin);
}

function describeMatch(
  before: readonly string[],
  after: readonly string[],
  origin: number[],
  guessed: readonly string[] = [],
): ColumnMatch {
  const kept = origin.filter((from) => from >= 0);
  const taken = new Set(kept);
  const renamed = after.flatMap((to, index) => {
    const from = before[origin[index] ?? -1];
    return from === undefined || from === to ? [] : [{ from, to }];
  });
  return {
    origin,
    added: after.filter((_, index) => origin[index] === -1),
    removed: before.filter((_, index) => !taken.has(index)),
    renamed,
    guessed: renamed.filter(({ to }) => guessed.includes(to)),
    reordered: kept.some((from, index) => from < (kept[index - 1] ?? 0)),
  };
}
