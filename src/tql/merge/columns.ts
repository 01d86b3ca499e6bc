import { itemAt } from '../collections.ts';
import { cellChanges } from '../diff/changes.ts';
import type { FacetDiff } from '../diff/document.ts';
import { invert } from '../diff/moves.ts';
import { columnNames } from '../model/column-names.ts';
import { type Claim, mergeClaims } from './claims.ts';
import { type Conflict, mapSides, otherSide, type Sides, type Witness } from './conflict.ts';
import { mergeOrder } from './order.ts';

/** A column of the merged table, and its position in the base and on each side, or -1. */
export interface MergedColumn {
  name: string;
  base: number;
  sides: Sides<number>;
  conflict?: Conflict;
  /** The name that it would have, if another column has taken that. */
  wanted?: string;
  /** Set where it is only likely that one side renamed the base's column `from` to this one. */
  guess?: { side: 0 | 1; from: string };
}

/** What the three versions' columns or rows have in common: each side's items as ids, the base's being 0, 1, 2… */
export interface Identities {
  ids: Sides<Int32Array>;
  total: number;
}

/** Gives an id to each side's new items. `twin` finds the older side's copy of an item that the newer side added too. */
export function identify(origins: Sides<Int32Array>, baseCount: number, twin: (newer: number) => number): Identities {
  const ids = mapSides(origins, (origin) => origin.slice());
  let total = baseCount;
  for (const side of [0, 1] as const) {
    for (let at = ids[side].indexOf(-1); at >= 0; at = ids[side].indexOf(-1, at + 1)) {
      const copy = side === 1 ? (ids[0][twin(at)] ?? -1) : -1;
      ids[side][at] = copy >= baseCount ? copy : total++;
    }
  }
  return { ids, total };
}

export interface ColumnMerge {
  diffs: Sides<FacetDiff>;
  /** The table's open conflicts in the base, and on each side. */
  open: readonly [Conflict[], Conflict[], Conflict[]];
  twin(newer: number): number;
  witness(side: 0 | 1): Witness;
}

/** The columns in which a side has edited a cell, or filled one of a new row. */
function writtenColumns(diff: FacetDiff): Set<string> {
  const { after, rows } = diff;
  const written = new Set<string>();
  for (const row of rows.edited) for (const { column } of cellChanges('table', diff, row)) written.add(column);
  for (const row of rows.added) {
    const cells = after.cells(row);
    for (const [at, column] of after.columns.entries()) if (cells[at]) written.add(column);
  }
  return written;
}

/** Where both sides gave a column the same new name, nothing crosses from one name to the other. */
function guessOf(diffs: Sides<FacetDiff>, positions: Sides<number>): MergedColumn['guess'] {
  const names = mapSides(diffs, ({ after }, side) => after.columns[positions[side]]);
  const guesses = mapSides(diffs, ({ columns }, side) => columns.guessed.find(({ to }) => to === names[side]));
  const side = guesses[1] ? 1 : 0;
  const from = guesses[side]?.from;
  return from === undefined || names[0] === names[1] ? undefined : { side, from };
}

export function mergeColumns({ diffs, open, twin, witness }: ColumnMerge): MergedColumn[] {
  const baseNames = diffs[0].before.columns;
  const { ids, total } = identify(
    mapSides(diffs, ({ columns }) => Int32Array.from(columns.origin)),
    baseNames.length,
    twin,
  );
  const positions = mapSides(ids, (list) => invert(list, total));
  const known = new Set(open[0].map(({ id }) => id));
  const claimOf = (name: string | undefined, conflicts: Conflict[]): Claim => ({
    value: name ?? null,
    conflict: conflicts.find(({ kind, column }) => kind === 'column' && column === name),
  });
  const editedColumns = mapSides(diffs, (diff, side) => {
    if (diffs[otherSide(side)].columns.removed.length === 0) return new Set<string | null>();
    const disputed = itemAt(open, side + 1).filter(({ id }) => !known.has(id));
    return new Set([...writtenColumns(diff), ...disputed.map(({ column }) => column)]);
  });

  const merged = Array.from(mergeOrder(ids, baseNames.length, total)).flatMap((id): MergedColumn[] => {
    const sides = mapSides(positions, (list) => itemAt(list, id));
    const claims = mapSides(diffs, ({ after }, side): Claim => {
      const name = after.columns[sides[side]];
      return { ...claimOf(name, itemAt(open, side + 1)), edited: name !== undefined && editedColumns[side].has(name) };
    });
    const place = { facet: 'table', kind: 'column', row: null, column: baseNames[id] ?? null } as const;
    const { value, conflict } = mergeClaims(place, claimOf(baseNames[id], open[0]), claims, witness);
    const base = id < baseNames.length ? id : -1;
    return value === null ? [] : [{ name: value, base, sides, conflict, guess: guessOf(diffs, sides) }];
  });
  // One side may have renamed a column to the name that the other gave to a new one.
  const names = columnNames(merged.map(({ name }) => name));
  return merged.map((column, index) => {
    const name = itemAt(names, index);
    const wanted = name === column.name ? undefined : column.name;
    return { ...column, name, wanted, conflict: column.conflict && { ...column.conflict, column: name } };
  });
}
