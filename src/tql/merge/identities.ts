import { groupBy, itemAt, upTo } from '../collections.ts';
import type { FacetDiff } from '../diff/document.ts';
import { invert } from '../diff/moves.ts';
import { valueIn } from '../values/value.ts';
import { identify, type MergedColumn } from './columns.ts';
import { mapSides, otherSide, type Sides } from './conflict.ts';
import type { Spellings } from './spelling.ts';

/** What a merge knows before it looks at any row. */
export interface Frame {
  diffs: Sides<FacetDiff>;
  /** The two sides against each other, where they have no base to be compared through. */
  across: FacetDiff | undefined;
  columns: MergedColumn[];
  key: MergedColumn[];
  /** The columns that count the rows, and that a side has counted again. */
  counters: MergedColumn[];
  spellings: Spellings;
}

/** Every row of the three versions has an id. The base's are 0, 1, 2… */
export interface RowIds {
  total: number;
  /** For each side's rows, their ids. */
  ids: Sides<Int32Array>;
  /** For each id, the row's position on each side, or -1. */
  rows: Sides<Int32Array>;
  /** Each side's rows of which it is only likely that they are the base's. */
  unsure: Sides<Set<number>>;
}

/** A text that is equal for rows with equal values in some columns, and blank for one with no value there. */
function valuesOf({ diffs, spellings }: Frame, columns: readonly MergedColumn[], side: 0 | 1, row: number): string {
  const cells = diffs[side].after.cells(row);
  const values = columns.map((column) => {
    const text = cells[column.sides[side]] ?? '';
    const reading = spellings.of(column).readings[side];
    return reading ? valueIn(text, reading).key : text;
  });
  return values.some(Boolean) ? JSON.stringify(values) : '';
}

/**
 * Where each side has columns that the other lacks, two new rows would be put together from both. Without a key, the
 * columns that they share must then single them out. These are the values that do not, since another row has them too.
 */
function commonValues(frame: Frame, shared: readonly MergedColumn[]): Set<string> {
  const common = new Set<string>();
  if (![0, 1].every((side) => frame.columns.some(({ sides }) => sides[side] === -1))) return common;
  for (const side of [0, 1] as const) {
    const seen = new Set<string>();
    for (const row of upTo(frame.diffs[side].after.rowCount)) {
      const values = valuesOf(frame, shared, side, row);
      (seen.has(values) ? common : seen).add(values);
    }
  }
  return common;
}

/** For rows that the newer side added, the older side's copy: one with the same values, or else with the same key. */
function findTwins(frame: Frame, key: readonly MergedColumn[], added: Sides<number[]>): Map<number, number> {
  const twins = new Map<number, number>();
  if (added.some(({ length }) => length === 0)) return twins;
  const shared = frame.columns.filter((column) => !column.sides.includes(-1) && !frame.counters.includes(column));
  const taken = new Set<number>();
  const pairBy = (columns: readonly MergedColumn[], rows: Sides<number[]>, vague: Iterable<string> = []): void => {
    const free = rows[0].filter((row) => !taken.has(row)).reverse();
    const holders = groupBy(free, (row) => valuesOf(frame, columns, 0, row));
    for (const values of ['', ...vague]) holders.delete(values);
    for (const row of rows[1].filter((each) => !twins.has(each))) {
      const twin = holders.get(valuesOf(frame, columns, 1, row))?.pop();
      if (twin === undefined) continue;
      twins.set(row, twin);
      taken.add(twin);
    }
  };
  // Only rows with the same key can have the same values, and most keys are one side's alone.
  const keys = mapSides(added, (rows, side) => rows.map((row) => valuesOf(frame, key, side, row)));
  const candidates = mapSides(added, (rows, side) => {
    const others = new Set(keys[otherSide(side)]);
    return rows.filter((_, at) => others.has(itemAt(keys[side], at)));
  });
  pairBy(shared, candidates, key.length === 0 ? commonValues(frame, shared) : []);
  pairBy(key, candidates);
  return twins;
}

export function identifyAllRows(frame: Frame): RowIds {
  const { diffs, across } = frame;
  const key = frame.key.some((column) => frame.counters.includes(column)) ? [] : frame.key;
  const origins = mapSides(diffs, ({ rows }) => rows.origin.toArray().slice());
  const unsure = mapSides(diffs, ({ rows }) => new Set(rows.unsure));
  const added = mapSides(diffs, ({ rows }) => [...rows.added]);
  // A key that the other side gave to a new row was no correction: both sides have added that row.
  for (const side of [0, 1] as const) {
    const other = otherSide(side);
    const fresh = new Set(
      unsure[side].size > 0 ? diffs[other].rows.added.map((row) => valuesOf(frame, key, other, row)) : [],
    );
    fresh.delete('');
    for (const row of [...unsure[side]].filter((each) => fresh.has(valuesOf(frame, key, side, each)))) {
      origins[side][row] = -1;
      unsure[side].delete(row);
      added[side].push(row);
    }
  }
  const twins = across ? undefined : findTwins(frame, key, added);
  const twin = (row: number): number => across?.rows.origin.of(row) ?? twins?.get(row) ?? -1;
  const { ids, total } = identify(origins, diffs[0].before.rowCount, twin);
  for (const row of across?.rows.unsure ?? []) unsure[1].add(row);
  return { total, ids, rows: mapSides(ids, (list) => invert(list, total)), unsure };
}
