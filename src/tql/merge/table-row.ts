import { groupBy, itemAt, sameItems } from '../collections.ts';
import type { AbridgedVersion } from './abridge.ts';
import { type ComparableCell, comparableCell } from './cell.ts';
import type { MergedColumn } from './columns.ts';
import {
  type Conflict,
  holdsRows,
  makeConflict,
  mapSides,
  otherSide,
  type Sides,
  shownSide,
  tableConflicts,
  type Witness,
} from './conflict.ts';
import type { Frame, RowIds } from './identities.ts';
import { reshapeConflict } from './reshape.ts';
import { mergeRivals } from './rivals.ts';
import { mergeRow, type RowMerge, type RowVersion } from './row.ts';

/** Who last changed a cell of the table on one side, given its place there. Without a place, the table as a whole. */
export type TableWitness = (side: 0 | 1, place?: { row: number; column: string | null }) => Witness;

type Which = 0 | 1 | 'base';

const UNSURE_ROW = 'one side changed this row so much that it may be another, and the other side edited it';

/** Merges the rows of a table one at a time, by their ids. */
export class RowMerger {
  /** The conflicts that are open in each version, by row. */
  readonly open: Record<Which, Map<number, Conflict[]>>;
  /** The labels of rows that both sides added, and each filled in part. */
  readonly joined = new Set<string>();
  private readonly versions: Record<Which, AbridgedVersion>;
  private readonly names: string[];

  constructor(
    private readonly frame: Frame,
    private readonly ids: RowIds,
    base: AbridgedVersion,
    sides: Sides<AbridgedVersion>,
    private readonly witness: TableWitness,
  ) {
    const byRow = (version: AbridgedVersion): Map<number, Conflict[]> =>
      groupBy(tableConflicts(version), ({ position }) => version.table.abridgedRow(position ?? -1));
    this.versions = { base, 0: sides[0], 1: sides[1] };
    this.open = { base: byRow(base), 0: byRow(sides[0]), 1: byRow(sides[1]) };
    this.names = frame.columns.map(({ name }) => name);
  }

  /** Undefined means that the row is deleted. */
  merge(id: number): RowVersion | undefined {
    const { columns, diffs, spellings } = this.frame;
    const rows = mapSides(this.ids.rows, (list) => itemAt(list, id));
    if (rows[0] < 0 && rows[1] < 0) return undefined;
    const was = id < this.versions.base.table.rowCount ? this.versions.base.table.cells(id) : undefined;
    const now = mapSides(rows, (row, side) => (row < 0 ? undefined : this.versions[side].table.cells(row)));
    const cells = columns.map((column) => {
      const sides = mapSides(now, (texts, side) => texts?.[column.sides[side]]);
      return comparableCell({ base: was?.[column.base], sides }, column, diffs, spellings);
    });
    const editors = ([0, 1] as const).filter((side) => cells.some(({ edited }) => edited[side]));
    if (was && editors.length < 2 && this.isPlain(id, rows))
      return { cells: cells.map(({ sides }) => sides[editors[0] ?? 0]), conflicts: [] };

    const base = was && { cells: cells.map((cell) => cell.base), conflicts: this.conflictsIn('base', id) };
    const sides = mapSides(rows, (row, side): RowVersion | undefined => {
      if (row < 0) return undefined;
      // Where a side lacks a column, it says what the base says.
      const lacked = base?.conflicts.filter(
        ({ column }) => columns[this.names.indexOf(column ?? '')]?.sides[side] === -1,
      );
      return {
        cells: cells.map((cell) => cell.sides[side]),
        conflicts: [...this.conflictsIn(side, row), ...(lacked ?? [])],
        edited: editors.includes(side),
      };
    });
    const merge = this.describe(rows, base, sides);
    const merged = this.mergeVersions(merge, cells, rows);
    return merged && this.doubtGuessedColumns(merged, merge, cells);
  }

  /** Whether one side's edits of a base row simply stand. After a new column, that is nearly every row. */
  private isPlain(id: number, rows: Sides<number>): boolean {
    const isUndisputed = !this.open.base.has(id) && !this.open[0].has(rows[0]) && !this.open[1].has(rows[1]);
    return isUndisputed && !rows.includes(-1) && !this.frame.columns.some(({ guess }) => guess);
  }

  private describe(rows: Sides<number>, base: RowVersion | undefined, sides: Sides<RowVersion | undefined>): RowMerge {
    const { columns, key } = this.frame;
    const places = mapSides(rows, (row, side) => (row < 0 ? undefined : this.versions[side].table.wholeRow(row)));
    const shown = (sides[1] ?? sides[0])?.cells ?? [];
    return {
      facet: 'table',
      label:
        key.length > 0
          ? key.map((column) => shown[columns.indexOf(column)]).join(', ')
          : String(places[1] ?? places[0]),
      columns: this.names,
      base,
      sides,
      witness: (side, name) => {
        const at = columns.find((column) => column.name === name)?.sides[side] ?? -1;
        const row = places[side];
        return this.witness(
          side,
          row === undefined ? undefined : { row, column: this.versions[side].table.columns[at] ?? null },
        );
      },
    };
  }

  /**
   * Cells pass between the two sides only where they are known to hold one row. They do not:
   *
   * 1. if both added it, and they disagree in a cell;
   * 2. if both changed it, and one side's pairing with the base is unsure;
   * 3. if both changed it, and one side has opened or settled a conflict between whole rows there.
   */
  private mergeVersions(merge: RowMerge, cells: ComparableCell[], rows: Sides<number>): RowVersion | undefined {
    const { base, label } = merge;
    const [older, newer] = merge.sides;
    if (!older || !newer) return mergeRow(merge);
    const isUnsure = mapSides(rows, (row, side) => this.ids.unsure[side].has(row));
    const rivalries = (version: RowVersion | undefined): string[] =>
      version?.conflicts.filter(holdsRows).map(({ id }) => id) ?? [];
    const disputes = mapSides([older, newer], (version) => !sameItems(rivalries(version), rivalries(base)));
    const hasNewRivals = disputes.includes(true) && !sameItems(rivalries(older), rivalries(newer));
    const ownEdits = mapSides([0, 1] as const, (side) =>
      [...cells.keys()].filter((at) => cells[at]?.edited[side] && older.cells[at] !== newer.cells[at]),
    );
    const isMutual = ownEdits.every(({ length }) => length > 0);
    if (!base) {
      const disagree = ownEdits[0].some((at) => ownEdits[1].includes(at));
      if (disagree || hasNewRivals || (isMutual && isUnsure.includes(true))) return mergeRivals(merge);
      // A key is reason enough to put a cell of one side's own column beside one of the other's.
      const { columns, key, counters, across } = this.frame;
      const isByContent = !across && key.every((column) => counters.includes(column));
      const isNotable = (at: number): boolean => isByContent || !columns[at]?.sides.includes(-1);
      if (ownEdits.every((edits) => edits.some(isNotable))) this.joined.add(label);
      return mergeRow(merge);
    }
    if (!(older.edited || disputes[0]) || !(newer.edited || disputes[1])) return mergeRow(merge);
    const isCrossed = isUnsure[0] && isUnsure[1] ? isMutual : isUnsure.includes(true);
    // Where both edited the very same cells, each of those is a conflict anyway.
    if (isCrossed && !sameItems(...ownEdits))
      return mergeRivals(merge, { text: UNSURE_ROW, crossing: ownEdits[isUnsure[0] ? 1 : 0] });
    const isSettledApart = disputes[0] && disputes[1] && rivalries(newer).length === 0;
    return hasNewRivals || isSettledApart ? mergeRivals(merge) : mergeRow(merge);
  }

  /** A value does not follow a rename that is only likely. */
  private doubtGuessedColumns(merged: RowVersion, merge: RowMerge, cells: ComparableCell[]): RowVersion {
    const { cells: texts, conflicts } = merged;
    for (const [at, { name, guess }] of this.frame.columns.entries()) {
      const { sides, edited, base } = itemAt(cells, at);
      if (!guess || !edited[otherSide(guess.side)] || sides[0] === sides[1]) continue;
      if (conflicts.some((conflict) => conflict.column === name || holdsRows(conflict))) continue;
      const conflict = makeConflict(
        { facet: 'table', kind: 'cell', row: merge.label, column: name },
        merge.base ? base : null,
        [...mapSides(sides, (value, side) => ({ ...merge.witness(side, name), value }))],
      );
      texts[at] = shownSide(conflict)?.value ?? '';
      conflicts.push({
        ...conflict,
        doubt: `one side wrote this in ${guess.from}, and it is only likely that the other renamed that to ${name}`,
      });
    }
    return merged;
  }

  /** A row's open conflicts in one version, in the merged columns and their spelling. */
  private conflictsIn(version: Which, row: number): Conflict[] {
    const { columns, spellings } = this.frame;
    const { table } = this.versions[version];
    const at = (column: MergedColumn): number => (version === 'base' ? column.base : column.sides[version]);
    return (this.open[version].get(row) ?? []).flatMap((conflict) => {
      const layout = columns.map((column) => ({
        name: column.name,
        from: table.columns[at(column)],
        write: (text: string): string => spellings.write(column, version, text),
      }));
      return reshapeConflict(conflict, layout) ?? [];
    });
  }
}
