import { groupBy, unique } from '../collections.ts';
import { followColumns } from '../diff/follow-columns.ts';
import { TqlError } from '../errors.ts';
import { cell, type NoteFacetName, type Notes, type Row } from '../model/facets.ts';
import { labelledRows, withFacet } from '../model/rows.ts';
import { checkColumnNames } from '../model/shape.ts';
import { type RowStep, sameColumns, type TablePlan } from '../table/rewrite.ts';
import type { Table } from '../table/table.ts';
import type { Version } from '../table/version.ts';
import { count } from '../wording.ts';
import { type Conflict, type ConflictSide, describePlace, holdsRows, shownSide } from './conflict.ts';

/** How to settle a conflict: with one side, counted from 1; with both; with a new text; or by making two rows one. */
export type Resolution = { take: number } | { both: true } | { value: string } | { combine: true };

export interface Decision {
  conflict: Conflict;
  resolution: Resolution;
}

export interface Resolved {
  notes: Notes;
  plan: TablePlan | undefined;
  /** The ids of the conflicts that this settles, which for `both` includes the others in the same row. */
  settled: string[];
}

function takenSide({ conflict, resolution }: Decision): ConflictSide | undefined {
  if (!('take' in resolution)) return undefined;
  const side = conflict.sides[resolution.take - 1];
  if (side) return side;
  throw new TqlError(
    'usage',
    `conflict ${conflict.id} has no side ${resolution.take}`,
    `it has ${count(conflict.sides.length, 'side')}, counted from 1`,
  );
}

function combinedRow(conflict: Conflict): Row {
  if (conflict.combined) return conflict.combined;
  const problem = `the sides of conflict ${conflict.id} cannot be combined`;
  throw new TqlError(
    'usage',
    problem,
    'that takes two rows with different cells edited; take a side with --take, then edit it',
  );
}

/** The value that a decision gives to its place. Null deletes the row or column. */
function decidedValue(decision: Decision): string | null {
  const { conflict, resolution } = decision;
  if ('take' in resolution) return takenSide(decision)?.value ?? null;
  if ('both' in resolution) {
    const values = conflict.sides.flatMap(({ value }) => value || []);
    return conflict.kind === 'cell' ? values.join('; ') : (shownSide(conflict)?.value ?? null);
  }
  if ('combine' in resolution) return cell(combinedRow(conflict), conflict.column ?? '');
  if (conflict.kind !== 'row') return resolution.value;
  const problem = `${describePlace(conflict)} was edited on one side and deleted on the other, so a text cannot settle it`;
  throw new TqlError('usage', problem, 'keep or delete the row with --take, then edit it');
}

export function resolveConflicts(
  version: Version,
  open: readonly Conflict[],
  decisions: readonly Decision[],
  author: string,
): Resolved {
  let { notes } = version;
  for (const decision of decisions) {
    const { facet } = decision.conflict;
    if (facet !== 'table') notes = resolveInNotes(notes, facet, decision, author);
  }
  const inTable = decisions.filter(({ conflict }) => conflict.facet === 'table');
  const columns = decideColumns(version.table, inTable);
  const removed = version.table.columns.filter((_, index) => !columns.some(({ from }) => from === index));
  const renames = columns.map(({ name, from }) => ({ from: version.table.columns[from] ?? name, to: name }));
  const doubled = new Set(inTable.filter(keepsBothRows).map(({ conflict }) => conflict.position));
  const together = open.filter(
    ({ facet, kind, position }) => facet === 'table' && kind === 'cell' && doubled.has(position),
  );
  return {
    notes: followColumns(
      notes,
      renames.filter(({ from, to }) => from !== to),
      removed,
    ),
    plan:
      inTable.length === 0
        ? undefined
        : { template: version.table, columns, steps: decideRows(version.table, inTable, open, columns) },
    settled: unique([...decisions.map(({ conflict }) => conflict), ...together].map(({ id }) => id)),
  };
}

function resolveInNotes(notes: Notes, facet: NoteFacetName, decision: Decision, author: string): Notes {
  const { row: label, column } = decision.conflict;
  const rows = labelledRows(facet, notes[facet]);
  const row = rows.get(label ?? '');
  const value = decidedValue(decision);
  if (!row || label === null) return notes;
  if (value === null) rows.delete(label);
  else if (column !== null && cell(row, column) !== value) {
    const credit: Row = Object.hasOwn(row, 'source') ? { source: takenSide(decision)?.author ?? author } : {};
    rows.set(label, { ...row, [column]: value, ...credit });
  }
  return withFacet(notes, facet, [...rows.values()]);
}

function keepsBothRows({ conflict, resolution }: Decision): boolean {
  return conflict.kind === 'cell' && 'both' in resolution;
}

function decideColumns(table: Table, decisions: Decision[]): TablePlan['columns'] {
  const columns = sameColumns(table).flatMap((column) => {
    const decision = decisions.find(({ conflict }) => conflict.kind === 'column' && conflict.column === column.name);
    const name = decision ? decidedValue(decision) : column.name;
    return name === null ? [] : { ...column, name };
  });
  checkColumnNames(
    'table',
    columns.map(({ name }) => name),
  );
  return columns;
}

function decideRows(
  table: Table,
  decisions: Decision[],
  open: readonly Conflict[],
  columns: TablePlan['columns'],
): RowStep[] {
  const byRow = groupBy(
    decisions.filter(({ conflict }) => conflict.kind !== 'column'),
    ({ conflict }) => conflict.position ?? 0,
  );
  const inCells = groupBy(
    open.filter(({ facet, kind }) => facet === 'table' && kind === 'cell'),
    ({ position }) => position,
  );
  const steps: RowStep[] = [];
  let next = 0;
  for (const [position, here] of [...byRow].sort(([a], [b]) => a - b)) {
    steps.push({ keep: next, count: position - next });
    next = position + 1;
    if (here.some((decision) => decidedValue(decision) === null)) continue;
    const current = table.cells(position);
    const disputed = inCells.get(position) ?? [];
    const rows = here.some(keepsBothRows)
      ? rowOfEachSide(table, current, disputed)
      : [withDecisions(table, current, here, disputed)];
    for (const cells of rows) {
      steps.push({ cells: columns.map(({ from }) => cells[from] ?? ''), like: position });
    }
  }
  return [...steps, { keep: next, count: table.rowCount - next }];
}

/** A cell of the whole row that a decision takes, if it takes one. */
function cellOfTakenRow(decision: Decision, name: string, current: string): string | undefined {
  const { conflict, resolution } = decision;
  const side = holdsRows(conflict) ? takenSide(decision) : undefined;
  const row = 'combine' in resolution ? combinedRow(conflict) : side?.cells;
  if (!row || !Object.hasOwn(row, name)) return undefined;
  const shown = shownSide(conflict);
  if (side && side !== shown) return cell(row, name);
  // The row in the table keeps what was edited since the merge. Older merges filled its blanks from the other side.
  const recorded = cell(shown?.cells, name);
  const isBorrowed = recorded === '' && conflict.sides.some(({ cells }) => cell(cells, name) === current);
  return current === recorded || isBorrowed ? cell(row, name) : current;
}

/** A row that is taken whole leaves alone the cells that have conflicts of their own. */
function withDecisions(table: Table, cells: string[], decisions: Decision[], disputed: readonly Conflict[]): string[] {
  return table.columns.map((name, index) => {
    const current = cells[index] ?? '';
    const decision = decisions.find(({ conflict }) => conflict.column === name);
    if (decision) return decidedValue(decision) ?? '';
    if (disputed.some(({ column }) => column === name)) return current;
    return decisions.map((each) => cellOfTakenRow(each, name, current)).find((text) => text !== undefined) ?? current;
  });
}

/** Keeping both sides of a table's cell keeps a row for each of them. */
function rowOfEachSide(table: Table, cells: string[], conflicts: Conflict[]): string[][] {
  const sides = Math.max(...conflicts.map((conflict) => conflict.sides.length));
  return Array.from({ length: sides }, (_, side) => {
    const taken = conflicts.map((conflict) => ({
      conflict,
      resolution: { take: Math.min(side + 1, conflict.sides.length) },
    }));
    return withDecisions(table, cells, taken, conflicts);
  });
}
