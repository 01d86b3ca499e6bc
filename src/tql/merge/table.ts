import { groupBy, itemAt, sameItems } from '../collections.ts';
import type { Rename } from '../diff/columns.ts';
import { diffTables, type FacetDiff } from '../diff/document.ts';
import { invert } from '../diff/moves.ts';
import { keepsPositions, type TablePlan } from '../table/rewrite.ts';
import { readAlike, type Table } from '../table/table.ts';
import { type AbridgedVersion, abridgeVersions, wholePositions } from './abridge.ts';
import { identify, type MergedColumn, mergeColumns } from './columns.ts';
import { type Conflict, mapSides, type Sides, type VersionAndConflicts, type Witness } from './conflict.ts';
import { mergeOrder } from './order.ts';
import { mergeRow, type RowVersion } from './row.ts';
import { type MergedRows, mergeSteps } from './steps.ts';

/** Who last changed a cell of the table on one side, given its place there. Without a place, the table as a whole. */
export type TableWitness = (side: 0 | 1, place?: { row: number; column: string | null }) => Witness;

export interface MergedTable {
  plan: TablePlan;
  /** The side whose file the plan edits. */
  template: 0 | 1;
  conflicts: Conflict[];
  /** How the columns of the base, and of each side, are called in the result. */
  renames: readonly [Rename[], Rename[], Rename[]];
}

export function mergeTables(
  base: VersionAndConflicts,
  sides: Sides<VersionAndConflicts>,
  witness: TableWitness,
): MergedTable {
  return new TableMerge(...abridgeVersions(base, sides), witness).result();
}

/** The side that changed how the file is written keeps its way; otherwise the newer side does. */
function chooseTemplate(base: Table, [older, newer]: Sides<Table>): 0 | 1 {
  const isRestyled = (table: Table): boolean =>
    !readAlike(base, table) ||
    base.dialect.newline !== table.dialect.newline ||
    base.source.head() !== table.source.head();
  return isRestyled(older) && !isRestyled(newer) ? 0 : 1;
}

/** Rows are counted as the abridged tables count them, and only what leaves the merge has positions in whole ones. */
class TableMerge {
  private readonly diffs: Sides<FacetDiff>;
  /** The two sides against each other, where they have no base to be compared through. */
  private readonly across: FacetDiff | undefined;
  private readonly columns: MergedColumn[];
  private readonly names: string[];
  private readonly keyAt: number[];
  private readonly template: 0 | 1;
  private readonly ids: Sides<Int32Array>;
  private readonly total: number;
  /** For each row's id, its position on each side, or -1. */
  private readonly rows: Sides<Int32Array>;
  private readonly edited: Sides<Set<number>>;
  private readonly open: Map<number, Conflict[]>[];

  constructor(
    private readonly base: AbridgedVersion,
    private readonly sides: Sides<AbridgedVersion>,
    private readonly witness: TableWitness,
  ) {
    const [older, newer] = sides;
    this.diffs = mapSides(sides, (side) => diffTables(base, side));
    this.across = base.table.columns.length === 0 ? diffTables(older, newer) : undefined;
    const own = ({ conflicts }: VersionAndConflicts): Conflict[] => conflicts.filter(({ facet }) => facet === 'table');
    this.open = [base, older, newer].map((version) =>
      groupBy(own(version), ({ position }) => version.table.abridgedRow(position ?? -1)),
    );
    this.columns = mergeColumns({
      diffs: this.diffs,
      open: [own(base), own(older), own(newer)],
      twin: (column) =>
        this.across?.columns.origin[column] ?? older.table.columns.indexOf(itemAt(newer.table.columns, column)),
      witness,
    });
    this.names = this.columns.map(({ name }) => name);
    this.keyAt = this.findKey();
    this.template = chooseTemplate(
      base.table,
      mapSides(sides, ({ table }) => table),
    );
    const { ids, total } = identify(
      mapSides(this.diffs, ({ rows }) => rows.origin.toArray()),
      base.table.rowCount,
      this.twins(),
    );
    this.ids = ids;
    this.total = total;
    this.rows = mapSides(ids, (list) => invert(list, total));
    this.edited = mapSides(this.diffs, ({ rows }) => new Set(rows.edited));
  }

  result(): MergedTable {
    const outcomes = new Map(Array.from(this.contestedRows(), (id) => [id, this.mergeRow(id)]));
    const all = mergeOrder(this.ids, this.base.table.rowCount, this.total);
    const isDeleted = new Uint8Array(this.total);
    for (const [id, outcome] of outcomes) isDeleted[id] = Number(!outcome);
    const order = isDeleted.includes(1) ? all.filter((id) => !isDeleted[id]) : all;
    const disputed = [...outcomes].filter(([, outcome]) => outcome?.conflicts.length);
    const positions = disputed.length > 0 ? wholePositions(order, this.total, this.base.table) : [];
    const inRows = disputed.flatMap(([id, outcome]) =>
      (outcome?.conflicts ?? []).map((conflict) => ({ ...conflict, position: itemAt(positions, id) })),
    );
    const conflicts = [
      ...this.columns.flatMap(({ conflict }) => conflict ?? []),
      ...inRows.sort((a, b) => a.position - b.position),
    ];
    const layout = {
      template: this.sides[this.template].table.whole,
      columns: this.columns.map(({ name, sides }) => ({ name, from: sides[this.template] })),
    };
    const renames = (table: Table, at: (column: MergedColumn) => number): Rename[] =>
      this.columns
        .map((column) => ({ from: table.columns[at(column)] ?? column.name, to: column.name }))
        .filter(({ from, to }) => from !== to);
    const rows = this.mergedRows(order, outcomes, keepsPositions(layout));
    return {
      plan: { ...layout, steps: { [Symbol.iterator]: () => mergeSteps(rows) } },
      template: this.template,
      conflicts,
      renames: [
        renames(this.base.table, ({ base }) => base),
        ...mapSides(this.sides, ({ table }, side) => renames(table, ({ sides }) => sides[side])),
      ],
    };
  }

  private findKey(): number[] {
    const keys = ([1, 0] as const).map((side) => {
      const { key, after } = side === 1 && this.across ? this.across : this.diffs[side];
      return key.map((name) =>
        this.columns.findIndex(({ sides }) => after.columns[sides[side]] === name && !sides.includes(-1)),
      );
    });
    return keys.find((key) => key.length > 0 && !key.includes(-1)) ?? [];
  }

  /** Rows that both sides added are one row if they have the same key or, without a key, the same cells. */
  private twins(): (newer: number) => number {
    const { across } = this;
    if (across) return (row) => across.rows.origin.of(row);
    if (this.diffs.some(({ rows }) => rows.added.length === 0)) return () => -1;
    const compared =
      this.keyAt.length > 0
        ? this.keyAt.map((at) => itemAt(this.columns, at))
        : this.columns.filter(({ sides }) => !sides.includes(-1));
    const identity = (side: 0 | 1, row: number): string => {
      const cells = this.sides[side].table.cells(row);
      return JSON.stringify(compared.map(({ sides }) => cells[sides[side]]));
    };
    const added = groupBy(this.diffs[0].rows.added.toReversed(), (row) => identity(0, row));
    return (row) => added.get(identity(1, row))?.pop() ?? -1;
  }

  /** The ids of the rows that need a closer look than "keep it". */
  private contestedRows(): Set<number> {
    const contested = new Set<number>();
    const addRow = (side: 0 | 1, row: number): void => {
      const id = this.ids[side][row];
      if (id !== undefined) contested.add(id);
    };
    for (const side of [0, 1] as const) {
      const { edited, removed, added } = this.diffs[side].rows;
      for (const row of [...edited, ...(this.across ? [] : added), ...itemAt(this.open, side + 1).keys()])
        addRow(side, row);
      for (const id of removed) contested.add(id);
    }
    for (const row of this.across?.rows.edited ?? []) addRow(1, row);
    for (const id of itemAt(this.open, 0).keys()) if (id >= 0) contested.add(id);
    // A column that both sides added has no base to show which of its cells differ.
    const shared = this.across ? [] : this.columns.filter(({ base, sides }) => base < 0 && !sides.includes(-1));
    for (let id = 0; shared.length > 0 && id < this.base.table.rowCount; id++) {
      if (contested.has(id)) continue;
      const [older, newer] = mapSides(this.sides, ({ table }, side) => table.cells(itemAt(this.rows[side], id)));
      if (shared.some(({ sides }) => older[sides[0]] !== newer[sides[1]])) contested.add(id);
    }
    return contested;
  }

  /** A row of one of the three versions, in the merged columns. Where it lacks a column, it says what the base says. */
  private rowIn(version: number, row: number, fallback: RowVersion | undefined): RowVersion | undefined {
    const { table } = itemAt([this.base, ...this.sides], version);
    if (row < 0 || row >= table.rowCount) return undefined;
    const at = (column: MergedColumn): number => (version === 0 ? column.base : itemAt(column.sides, version - 1));
    const cells = table.cells(row);
    const conflicts = (itemAt(this.open, version).get(row) ?? []).flatMap((conflict) => {
      if (conflict.column === null) return conflict;
      const column = this.columns.find((candidate) => table.columns[at(candidate)] === conflict.column);
      return column ? { ...conflict, column: column.name } : [];
    });
    const lacked = fallback?.conflicts.filter(({ column }) =>
      this.columns.some((other) => other.name === column && at(other) < 0),
    );
    return {
      cells: this.columns.map((column, index) => cells[at(column)] ?? fallback?.cells[index] ?? ''),
      conflicts: [...conflicts, ...(lacked ?? [])],
      edited: version > 0 && itemAt(this.edited, version - 1).has(row),
    };
  }

  private mergeRow(id: number): RowVersion | undefined {
    const rows = mapSides(this.rows, (list) => itemAt(list, id));
    if (rows[0] < 0 && rows[1] < 0) return undefined;
    const base = this.rowIn(0, id, undefined);
    const sides = mapSides(rows, (row, side) => this.rowIn(side + 1, row, base));
    const cells = (sides[1] ?? sides[0])?.cells ?? [];
    const places = mapSides(rows, (row, side) => (row < 0 ? undefined : this.sides[side].table.wholeRow(row)));
    return mergeRow({
      facet: 'table',
      label: this.keyAt.length > 0 ? this.keyAt.map((at) => cells[at]).join(', ') : String(places[1] ?? places[0]),
      columns: this.names,
      base,
      sides,
      witness: (side, name) => {
        const at = this.columns.find((column) => column.name === name)?.sides[side] ?? -1;
        const column = this.sides[side].table.columns[at] ?? null;
        const row = places[side];
        return this.witness(side, row === undefined ? undefined : { row, column });
      },
    });
  }

  private mergedRows(order: Int32Array, outcomes: Map<number, RowVersion | undefined>, asWritten: boolean): MergedRows {
    const sides = mapSides(this.sides, ({ table }, side) => ({ table, rows: this.rows[side] }));
    const template = sides[this.template];
    const other = sides[this.template === 0 ? 1 : 0];
    const borrowsColumns = this.columns.some((column) => column.sides[this.template] < 0);
    return {
      order,
      template,
      other,
      copiesRecords: asWritten && readAlike(template.table, other.table) && sameItems(other.table.columns, this.names),
      isTouched: (id) => borrowsColumns || outcomes.has(id),
      cells: (id) => (outcomes.get(id) ?? this.mergeRow(id))?.cells ?? [],
    };
  }
}
