import { groupBy, unique } from '../collections.ts';
import { followColumns } from '../diff/follow-columns.ts';
import { TqlError } from '../errors.ts';
import { cell, cellsOf, type NoteFacetName, type Notes, type Row } from '../model/facets.ts';
import { labelledRows, withFacet } from '../model/rows.ts';
import { checkColumnNames } from '../model/shape.ts';
import { type RowStep, sameColumns, type TablePlan } from '../table/rewrite.ts';
import type { Table } from '../table/table.ts';
import type { Version } from '../table/version.ts';
import { count } from '../wording.ts';
import { type Conflict, type ConflictSide, describePlace, shownSide } from './conflict.ts';

/** How to settle a conflict: with one side, counted from 1; with both; or with a new text. */
export type Resolution = { take: number } | { both: true } | { value: string };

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

/** The value that a decision gives to its place. Null deletes the row or column. */
function decidedValue(decision: Decision): string | null {
  const { conflict, resolution } = decision;
  if ('take' in resolution) return takenSide(decision)?.value ?? null;
  if ('both' in resolution) {
    const values = conflict.sides.flatMap(({ value }) => value || []);
    return conflict.kind === 'cell' ? values.join('; ') : (shownSide(conflict)?.value ?? null);
  }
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
        : { template: version.table, columns, steps: decideRows(version.table, inTable, together, columns) },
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
  together: Conflict[],
  columns: TablePlan['columns'],
): RowStep[] {
  const byRow = groupBy(
    decisions.filter(({ conflict }) => conflict.kind !== 'column'),
    ({ conflict }) => conflict.position ?? 0,
  );
  const steps: RowStep[] = [];
  let next = 0;
  for (const [position, here] of [...byRow].sort(([a], [b]) => a - b)) {
    steps.push({ keep: next, count: position - next });
    next = position + 1;
    if (here.some((decision) => decidedValue(decision) === null)) continue;
    const current = table.cells(position);
    const rivals = together.filter((conflict) => conflict.position === position);
    for (const cells of rivals.length > 0
      ? rowOfEachSide(table, current, rivals)
      : [withDecisions(table, current, here)]) {
      steps.push({ cells: columns.map(({ from }) => cells[from] ?? ''), like: position });
    }
  }
  return [...steps, { keep: next, count: table.rowCount - next }];
}

function withDecisions(table: Table, cells: string[], decisions: Decision[]): string[] {
  return table.columns.map((name, index) => {
    const decision = decisions.find(({ conflict }) => conflict.column === name);
    return (decision ? decidedValue(decision) : cells[index]) ?? '';
  });
}

/** Keeping both sides of a table's cell keeps a row for each of them. */
function rowOfEachSide(table: Table, cells: string[], conflicts: Conflict[]): string[][] {
  const sides = Math.max(...conflicts.map((conflict) => conflict.sides.length));
  return Array.from({ length: sides }, (_, side) => {
    const own = conflicts[0]?.sides[side]?.cells;
    const start = own && table.columns.every((name) => Object.hasOwn(own, name)) ? cellsOf(own, table.columns) : cells;
    const taken = conflicts.map((conflict) => ({
      conflict,
      resolution: { take: Math.min(side + 1, conflict.sides.length) },
    }));
    return withDecisions(table, start, taken);
  });
}
