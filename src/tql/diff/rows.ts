import { itemAt, sameItems } from '../collections.ts';
import { AbridgedTable, sharedChunks } from '../table/abridge.ts';
import { movesNoColumn } from '../table/positions.ts';
import { readAlike, type Table } from '../table/table.ts';
import { pairInOrder } from './by-key.ts';
import { pairEqualChunks, pairEqualRows } from './equal.ts';
import { type Clues, identifyRows } from './identity.ts';
import { RowOrigin } from './origin.ts';
import { Pairing } from './pairing.ts';

export interface RowMatch {
  origin: RowOrigin;
  /** Positions in the earlier table. */
  removed: number[];
  /** Positions in the later table, like the lists below. */
  added: number[];
  /** Rows in which some text differs, if only in spelling. */
  edited: number[];
  moved: number[];
  /** Rows whose origin is a guess. */
  unsure: number[];
}

/** Two tables with their equal chunks folded, and paired. */
class Matching {
  private readonly before: AbridgedTable;
  private readonly after: AbridgedTable;
  private readonly isAligned: boolean;
  readonly byChunks: Pairing;

  constructor(earlier: Table, later: Table, columnOrigin: readonly number[]) {
    this.isAligned = readAlike(earlier, later) && movesNoColumn(columnOrigin) && columnOrigin.some((from) => from >= 0);
    const shared = this.isAligned ? sharedChunks(earlier, later) : undefined;
    this.before = new AbridgedTable(earlier, shared);
    this.after = new AbridgedTable(later, shared);
    this.byChunks = new Pairing(this.before, this.after, columnOrigin);
    if (this.isAligned) pairEqualChunks(this.byChunks);
  }

  /** Tables with no column in common share no row. */
  byText(): Pairing {
    const { before, after } = this;
    const pairing = this.byChunks.copy();
    if (pairing.columns.length === 0) return pairing;
    if (this.isAligned && before.columns.length === after.columns.length)
      pairEqualRows(pairing, { earlier: (row) => before.record(row), later: (row) => after.record(row) });
    pairEqualRows(pairing, {
      earlier: (row) => JSON.stringify(pairing.earlier(row)),
      later: (row) => JSON.stringify(pairing.later(row)),
    });
    return pairing;
  }

  /** `isEqual` tells the later rows that are known to be as they were. */
  result(pairing: Pairing, isEqual: (row: number) => boolean): RowMatch {
    const { before, after } = this;
    const edited: number[] = [];
    for (let row = 0; row < after.rowCount; row++) {
      const from = itemAt(pairing.origin, row);
      if (from >= 0 && !isEqual(row) && !sameItems(pairing.earlier(from), pairing.later(row))) edited.push(row);
    }
    const unpaired = pairing.unpaired();
    const origin = new RowOrigin(before, after, pairing.origin);
    const inWhole = (rows: number[]): number[] => rows.map((row) => after.wholeRow(row));
    return {
      origin,
      removed: unpaired.before.map((row) => before.wholeRow(row)),
      added: inWhole(unpaired.after),
      edited: inWhole(edited),
      moved: origin.moved(),
      unsure: inWhole(edited.filter((row) => pairing.unsure.has(row))),
    };
  }
}

/**
 * Finds each row of `later` in `earlier`. Every step pairs what it cheaply can and leaves the rest to the next, so
 * equal chunks are never read, and the untouched rows of changed chunks are never split into cells. Rows pair:
 *
 * 1. in equal chunks, if both files are written alike and no column has moved;
 * 2. by equal text in the columns that both tables have, unless one text can be two values;
 * 3. by their key or their values, as `identifyRows` decides.
 *
 * What is left of `earlier` was removed, and what is left of `later` was added.
 */
export function matchRows(earlier: Table, later: Table, clues: Clues): { rows: RowMatch; renumbered: number[] } {
  const matching = new Matching(earlier, later, clues.columnOrigin);
  const { byChunks } = matching;
  const byText = clues.comparisons.some((column) => column?.isReread) ? byChunks : matching.byText();
  const { pairing, renumbered } = identifyRows(byChunks, byText, clues);
  return { rows: matching.result(pairing, (row) => pairing.origin[row] === byText.origin[row]), renumbered };
}

/** Rows of notes are known by their identity alone, and compared as text. */
export function matchNoteRows(earlier: Table, later: Table, columnOrigin: number[], key: readonly string[]): RowMatch {
  const matching = new Matching(earlier, later, columnOrigin);
  const byText = matching.byText();
  const pairing = byText.copy();
  const keyAt = key.map((name) => pairing.columns.indexOf(later.columns.indexOf(name)));
  const keyOf = (version: 0 | 1, row: number): string => {
    const cells = version === 0 ? pairing.earlier(row) : pairing.later(row);
    return JSON.stringify(keyAt.map((column) => cells[column]));
  };
  if (pairing.columns.length > 0) pairInOrder(pairing, keyOf);
  return matching.result(pairing, (row) => byText.origin[row] !== -1);
}
