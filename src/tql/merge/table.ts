import { itemAt, sameItems, upTo } from '../collections.ts';
import type { Rename } from '../diff/columns.ts';
import { diffTables } from '../diff/document.ts';
import { keepsPositions, type TablePlan } from '../table/rewrite.ts';
import { readAlike, type Table } from '../table/table.ts';
import { type AbridgedVersion, abridgeVersions, wholePositions } from './abridge.ts';
import { type MergedColumn, mergeColumns } from './columns.ts';
import {
  type Conflict,
  mapSides,
  otherSide,
  type Sides,
  tableConflicts,
  type VersionAndConflicts,
} from './conflict.ts';
import { recount } from './counter.ts';
import { type Frame, identifyAllRows, type RowIds } from './identities.ts';
import { mergeOrder } from './order.ts';
import { reshapeConflict } from './reshape.ts';
import type { RowVersion } from './row.ts';
import { Spellings } from './spelling.ts';
import { type MergedRows, mergeSteps } from './steps.ts';
import { RowMerger, type TableWitness } from './table-row.ts';
import { mergeWarnings } from './warnings.ts';

export interface MergedTable {
  plan: TablePlan;
  /** The side whose file the plan edits. */
  template: 0 | 1;
  conflicts: Conflict[];
  /** How the columns of the base, and of each side, are called in the result. */
  renames: readonly [Rename[], Rename[], Rename[]];
  /** The result's columns that are only likely to be the base's. */
  guessed: string[];
  warnings: string[];
}

const BOTH = 0b11;

export function mergeTables(
  base: VersionAndConflicts,
  sides: Sides<VersionAndConflicts>,
  witness: TableWitness,
): MergedTable {
  let versions = abridgeVersions(base, sides);
  let frame = frameOf(...versions, witness);
  // Keeping a counter free of repeats takes every number in it.
  if (frame.counters.length > 0 && versions[0].table.rowCount < base.table.rowCount) {
    versions = abridgeVersions(base, sides, new Set());
    frame = frameOf(...versions, witness);
  }
  return new TableMerge(frame, ...versions, witness).result();
}

/** The side that changed most about how the file is written keeps its way, and of two equal ones the newer. */
function chooseTemplate({ table: base }: AbridgedVersion, [older, newer]: Sides<AbridgedVersion>): 0 | 1 {
  const restyling = ({ table }: AbridgedVersion): number => {
    if (!readAlike(base, table)) return 3;
    if (base.dialect.newline !== table.dialect.newline) return 2;
    return Number(base.source.head() !== table.source.head());
  };
  return restyling(older) > restyling(newer) ? 0 : 1;
}

function frameOf(base: AbridgedVersion, sides: Sides<AbridgedVersion>, witness: TableWitness): Frame {
  const [older, newer] = sides;
  const diffs = mapSides(sides, (side) => diffTables(base, side, true));
  const across = base.table.columns.length === 0 ? diffTables(older, newer) : undefined;
  const columns = mergeColumns({
    diffs,
    open: [tableConflicts(base), tableConflicts(older), tableConflicts(newer)],
    twin: (column) =>
      across?.columns.origin[column] ?? older.table.columns.indexOf(itemAt(newer.table.columns, column)),
    witness,
  });
  const keys = ([1, 0] as const).map((side) => {
    const { key, after } = side === 1 && across ? across : diffs[side];
    const found = key.flatMap(
      (name) => columns.find(({ sides }) => after.columns[sides[side]] === name && !sides.includes(-1)) ?? [],
    );
    return found.length === key.length ? found : [];
  });
  const counters = columns.filter(({ sides }) =>
    diffs.some(({ renumbered }, side) => renumbered.includes(itemAt(sides, side))),
  );
  const spellings = new Spellings({ sides, diffs, across, template: chooseTemplate(base, sides) });
  return { diffs, across, columns, key: keys.find(({ length }) => length > 0) ?? [], counters, spellings };
}

/** Rows are counted as the abridged tables count them, and only what leaves the merge has positions in whole ones. */
class TableMerge {
  private readonly template: 0 | 1;
  private readonly ids: RowIds;
  private readonly merger: RowMerger;
  /** For each row's id, a bit for each side that has changed, added or removed it, or disputes it. */
  private readonly changedBy: Uint8Array;
  private numbers: [column: MergedColumn, byId: Map<number, string>][] = [];

  constructor(
    private readonly frame: Frame,
    private readonly base: AbridgedVersion,
    private readonly sides: Sides<AbridgedVersion>,
    witness: TableWitness,
  ) {
    this.template = chooseTemplate(base, sides);
    this.ids = identifyAllRows(frame);
    this.merger = new RowMerger(frame, this.ids, base, sides, witness);
    this.changedBy = this.findChanges();
  }

  result(): MergedTable {
    const { columns, counters } = this.frame;
    const { ids, total } = this.ids;
    const isDeleted = new Uint8Array(total);
    const disputed = new Map<number, RowVersion>();
    for (let id = 0; id < total; id++) {
      if (this.changedBy[id] === 0) continue;
      const outcome = this.isContested(id) ? this.merger.merge(id) : 'uncontested';
      if (outcome === 'uncontested') isDeleted[id] = Number(this.isRemoved(id));
      else if (!outcome) isDeleted[id] = 1;
      else if (outcome.conflicts.length > 0) disputed.set(id, outcome);
    }
    const all = mergeOrder(ids, this.base.table.rowCount, total);
    const order = isDeleted.includes(1) ? all.filter((id) => !isDeleted[id]) : all;
    this.numbers = counters.map((column) => [column, recount(this.frame, this.ids, order, column)]);
    const positions = disputed.size > 0 ? wholePositions(order, total, this.base.table) : [];
    const inRows = [...disputed].flatMap(([id, outcome]) =>
      outcome.conflicts.map((conflict) => ({
        ...this.renumbered(conflict, id, outcome),
        position: itemAt(positions, id),
      })),
    );
    const layout = {
      template: this.sides[this.template].table.whole,
      columns: columns.map(({ name, sides }) => ({ name, from: sides[this.template] })),
    };
    const renames = (table: Table, at: (column: MergedColumn) => number): Rename[] =>
      columns
        .map((column) => ({ from: table.columns[at(column)] ?? column.name, to: column.name }))
        .filter(({ from, to }) => from !== to);
    const rows = this.mergedRows(order, disputed, keepsPositions(layout));
    return {
      plan: { ...layout, steps: { [Symbol.iterator]: () => mergeSteps(rows) } },
      template: this.template,
      conflicts: [
        ...columns.flatMap(({ conflict }) => conflict ?? []),
        ...inRows.sort((a, b) => a.position - b.position),
      ],
      renames: [
        renames(this.base.table, ({ base }) => base),
        ...mapSides(this.sides, ({ table }, side) => renames(table, ({ sides }) => sides[side])),
      ],
      guessed: columns.flatMap(({ name, guess }) => (guess ? name : [])),
      warnings: mergeWarnings(this.frame, [...this.merger.joined]),
    };
  }

  private findChanges(): Uint8Array {
    const { diffs, across, columns } = this.frame;
    const { ids, rows, total } = this.ids;
    const baseCount = this.base.table.rowCount;
    const changedBy = new Uint8Array(total);
    const mark = (id: number | undefined, bits: number): void => {
      if (id !== undefined && id >= 0) changedBy[id] = itemAt(changedBy, id) | bits;
    };
    for (const side of [0, 1] as const) {
      const { edited, removed, added, unsure, origin } = diffs[side].rows;
      const bit = 1 << side;
      const fillsEveryRow = columns.some(({ base, sides }) => base < 0 && sides[side] >= 0) && !across;
      for (const row of fillsEveryRow ? upTo(ids[side].length) : [...edited, ...added]) mark(ids[side][row], bit);
      for (const id of [...removed, ...unsure.map((row) => origin.of(row))]) mark(id, bit);
      for (const row of this.merger.open[side].keys()) mark(ids[side][row], BOTH);
    }
    for (const id of this.merger.open.base.keys()) if (id < baseCount) mark(id, BOTH);
    // Without a base, most rows are the same on both sides.
    if (across && across.columns.added.length + across.columns.removed.length === 0) {
      const edited = new Set(across.rows.edited);
      const isQuiet = (side: 0 | 1, id: number): boolean => !this.merger.open[side].has(itemAt(rows[side], id));
      for (const [row, id] of ids[1].entries())
        if (itemAt(rows[0], id) >= 0 && !edited.has(row) && isQuiet(0, id) && isQuiet(1, id)) changedBy[id] = 0;
    }
    return changedBy;
  }

  /** Whether a row can end in a conflict. */
  private isContested(id: number): boolean {
    const changedBy = itemAt(this.changedBy, id);
    return (
      changedBy === BOTH || this.frame.columns.some(({ guess }) => guess && changedBy & (1 << otherSide(guess.side)))
    );
  }

  private isRemoved(id: number): boolean {
    return id < this.base.table.rowCount && this.ids.rows.some((rows) => itemAt(rows, id) < 0);
  }

  private numberedCells(id: number, { cells }: RowVersion): string[] {
    return this.numbers.reduce((texts, [column, byId]) => {
      const number = byId.get(id);
      return number === undefined ? texts : texts.with(this.frame.columns.indexOf(column), number);
    }, cells);
  }

  /** A conflict names its row by the number that the row ends up with. */
  private renumbered(conflict: Conflict, id: number, outcome: RowVersion): Conflict {
    const { columns, counters, key } = this.frame;
    if (counters.length === 0) return conflict;
    const cells = this.numberedCells(id, outcome);
    const layout = columns.map((column, at) => ({
      name: column.name,
      from: column.name,
      write: (text: string): string =>
        counters.includes(column) && column.name !== conflict.column ? itemAt(cells, at) : text,
    }));
    const row = key.map((column) => cells[columns.indexOf(column)]).join(', ') || conflict.row;
    return { ...(reshapeConflict(conflict, layout) ?? conflict), row };
  }

  /** Whether the rows that only the template changed can stay unread. Finding that out pays only if they are many. */
  private templateStands(): boolean {
    const { columns, spellings } = this.frame;
    const own = this.changedBy.filter((bits) => bits === 1 << this.template).length;
    return 2 * own > this.ids.total && !columns.some((column) => spellings.targetFor(column, this.template));
  }

  private mergedRows(order: Int32Array, disputed: Map<number, RowVersion>, asWritten: boolean): MergedRows {
    const { columns } = this.frame;
    const sides = mapSides(this.sides, ({ table }, side) => ({ table, rows: this.ids.rows[side] }));
    const template = sides[this.template];
    const other = sides[otherSide(this.template)];
    const names = columns.map(({ name }) => name);
    const borrowsColumns = columns.some((column) => column.sides[this.template] < 0);
    const settled = this.templateStands() ? 1 << this.template : 0;
    const isChanged = (id: number): boolean => (itemAt(this.changedBy, id) & ~settled) !== 0 || disputed.has(id);
    return {
      order,
      template,
      other,
      copiesRecords: asWritten && readAlike(template.table, other.table) && sameItems(other.table.columns, names),
      isTouched: (id) => borrowsColumns || isChanged(id) || this.numbers.some(([, byId]) => byId.has(id)),
      cells: (id) => {
        const outcome = disputed.get(id) ?? this.merger.merge(id);
        return outcome ? this.numberedCells(id, outcome) : [];
      },
    };
  }
}
