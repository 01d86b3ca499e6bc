import { compareText } from '../collections.ts';
import { shortId } from '../hash.ts';
import type { FacetName, Row } from '../model/facets.ts';
import type { Version } from '../table/version.ts';

/** Who wrote a value, and in which commit. */
export interface Witness {
  author: string;
  commit: string;
  /** ISO 8601, in UTC. */
  time: string;
}

export interface ConflictSide extends Witness {
  /** Null where this side deleted the row or column. */
  value: string | null;
  /** Where the sides may be different rows of the table: this side's whole row. */
  cells?: Row;
}

/** Where a conflict lies. */
export interface Place {
  facet: FacetName;
  /** A `cell` has two values; a `row` was edited and deleted; a `column` was edited and dropped, or renamed twice. */
  kind: 'cell' | 'row' | 'column';
  /** A row's identity or key. In a table with no key, its position when the conflict arose. */
  row: string | null;
  column: string | null;
  /** For a row of the table: where it is now, from 0. */
  position?: number;
}

/** A disagreement that a merge recorded. Until it is resolved, the document holds the newest side that has a value. */
export interface Conflict extends Place {
  id: string;
  base: string | null;
  /** Oldest first. */
  sides: ConflictSide[];
  /** The guess that the merge would not act on, in words. */
  doubt?: string;
  /** Where the sides may be different rows: the row with the edits of both, in case they are one. */
  combined?: Row;
}

/** A merge's inputs in an order that does not depend on its direction. */
export type Sides<T> = readonly [older: T, newer: T];

export function mapSides<T, U>(sides: Sides<T>, change: (item: T, side: 0 | 1) => U): Sides<U> {
  return [change(sides[0], 0), change(sides[1], 1)];
}

export function otherSide(side: 0 | 1): 0 | 1 {
  return side === 0 ? 1 : 0;
}

/** Whether a conflict is between whole rows, of which `column` is only the most telling cell. */
export function holdsRows({ sides }: Conflict): boolean {
  return sides.every(({ cells }) => cells);
}

export function makeConflict(place: Place, base: string | null, unsorted: ConflictSide[]): Conflict {
  const sides = unsorted.toSorted(
    (a, b) =>
      compareText(a.time, b.time) || compareText(a.commit, b.commit) || compareText(a.value ?? '', b.value ?? ''),
  );
  const id = shortId(
    place.facet,
    place.row,
    place.column,
    place.position,
    sides.map(({ commit, value }) => [commit, value]),
  );
  return { id, ...place, base, sides };
}

/** The side whose value the document shows while the conflict is open. */
export function shownSide({ sides }: Conflict): ConflictSide | undefined {
  return sides.findLast(({ value }) => value !== null);
}

/** Such as `@meaning[amount].definition`. */
export function describePlace({ facet, kind, row, column }: Place): string {
  if (kind === 'column') return `@${facet} column ${column}`;
  return `@${facet}[${row}]${column === null ? '' : `.${column}`}`;
}

/** A version, with the conflicts that are open in it. */
export interface VersionAndConflicts extends Version {
  conflicts: Conflict[];
}

export function tableConflicts({ conflicts }: VersionAndConflicts): Conflict[] {
  return conflicts.filter(({ facet }) => facet === 'table');
}
