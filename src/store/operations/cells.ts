import { isBlankRow } from '../../tql/csv/records.ts';
import { TqlError } from '../../tql/errors.ts';
import type { Conflict } from '../../tql/merge/conflict.ts';
import { editedBy, isProvisional } from '../../tql/model/authorship.ts';
import {
  cell,
  cellsOf,
  type FacetName,
  facetName,
  identityColumns,
  type NoteFacetName,
  type Row,
  standardColumns,
} from '../../tql/model/facets.ts';
import { columnCalled, findColumn, findRow, parseReference, type Reference } from '../../tql/model/reference.ts';
import { labelledRows, rowLabel, upsert, withFacet } from '../../tql/model/rows.ts';
import { findTableColumn, findTableRow } from '../../tql/table/find.ts';
import { sameColumns, splicePlan, type TablePlan } from '../../tql/table/rewrite.ts';
import type { Table } from '../../tql/table/table.ts';
import { unknownName } from '../../tql/wording.ts';
import type { CommitResult, TraceEdit } from '../edit/trace-edit.ts';
import { changedMeanwhile } from '../working/file.ts';
import type { Workspace } from '../workspace.ts';
import { type ChangeOptions, changeTrace, revisedSnapshot } from './change.ts';

/** Refuses the change if the cell no longer holds this text, so that an editor overwrites nothing it has not seen. */
export type Guarded = { expected?: string };

/** Setting a cell resolves its conflict even if the value is the one that the cell already holds. */
type Settles = (conflict: Conflict) => boolean;

type ByReference = Omit<ChangeOptions, 'trace'> & { reference: string };

function editable(text: string, example: string): Reference & { facet: FacetName } {
  const reference = parseReference(text);
  const { facet } = reference;
  if (reference.document !== undefined || reference.diff) {
    throw new TqlError(
      'usage',
      'only the newest document can be edited',
      'leave #document out; `tqlstore restore` brings an old one back',
    );
  }
  if (!facet) throw incomplete(text, example);
  return { ...reference, facet };
}

function incomplete(text: string, example: string): TqlError {
  return new TqlError('invalid_reference', `"${text}" does not say what to change`, `write it as ${example}`);
}

function checkedRow(table: Table, cells: string[]): string[] {
  if (table.dialect.blankRows || !isBlankRow(cells)) return cells;
  throw new TqlError(
    'usage',
    'in a CSV file, a record with no content is not a row',
    'use `tqlstore delete` to remove a row',
  );
}

async function recordRows(
  edit: TraceEdit,
  facet: NoteFacetName,
  rows: Row[],
  message: string | undefined,
  settles: Settles = () => false,
): Promise<void> {
  const { notes } = edit.snapshot;
  const next = await revisedSnapshot(edit, editedBy(notes, withFacet(notes, facet, rows), edit.workspace.authorName));
  await edit.record(next.withoutConflicts(settles), message);
}

async function recordPlan(
  edit: TraceEdit,
  plan: TablePlan,
  message: string | undefined,
  settles: Settles = () => false,
): Promise<void> {
  const next = await revisedSnapshot(edit, edit.snapshot.notes, plan);
  await edit.record(next.withoutConflicts(settles), message);
}

async function setCell(
  edit: TraceEdit,
  { facet, row, column }: { facet: FacetName; row: number | string; column: string },
  value: string,
  { message, expected }: ChangeOptions & Guarded,
): Promise<void> {
  const { snapshot } = edit;
  if (facet === 'table') {
    const { table } = snapshot;
    const position = findTableRow(snapshot, row);
    const at = findTableColumn(table, column);
    if (expected !== undefined && table.cells(position)[at] !== expected)
      throw changedMeanwhile(`the ${column} of ${row}`);
    const cells = checkedRow(table, table.cells(position).with(at, value));
    const settles: Settles = (conflict) => conflict.position === position && conflict.column === table.columns[at];
    return recordPlan(edit, splicePlan(table, position, 1, { cells, like: position }), message, settles);
  }
  const notes = snapshot.notes[facet];
  const position = findRow(facet, notes, row);
  const name = standardColumns(facet).includes(column) ? column : findColumn(facet, notes, position, column);
  if (expected !== undefined && cell(notes.rows[position], name) !== expected)
    throw changedMeanwhile(`the ${name} of ${row}`);
  const label = [...labelledRows(facet, notes).keys()][position];
  const rows = notes.rows.with(position, { ...notes.rows[position], [name]: value });
  return recordRows(
    edit,
    facet,
    rows,
    message,
    (conflict) => conflict.facet === facet && conflict.row === label && conflict.column === name,
  );
}

/**
 * Sets one cell of any facet.
 *
 * @example
 * await set(workspace, { reference: 'sales.csv@structure[amount].minValue', value: '0' });
 */
export async function set(
  workspace: Workspace,
  options: ByReference & Guarded & { value: string },
): Promise<CommitResult> {
  const example = 'sales.csv@meaning[amount].definition';
  const { trace, facet, row, column } = editable(options.reference, example);
  if (row === undefined || column === undefined) throw incomplete(options.reference, example);
  return (
    await changeTrace(workspace, { ...options, trace }, (edit) =>
      setCell(edit, { facet, row, column }, options.value, options),
    )
  ).commit;
}

function namedFields(fields: Row, facet: FacetName, columns: string[]): Row {
  const named = Object.entries(fields).map(([name, value]) => {
    const column = columnCalled(columns, name);
    if (column === undefined) throw unknownName(`column of @${facet} called`, name, columns);
    return [column, value] as const;
  });
  return Object.fromEntries(named);
}

/**
 * Appends a row to any facet.
 *
 * @example
 * await insert(workspace, { trace: 'sales', facet: 'tasks', fields: { name: 'revenue', formula: 'SUM(amount)' } });
 */
export async function insert(
  workspace: Workspace,
  options: ChangeOptions & { facet: string; fields: Row },
): Promise<CommitResult> {
  const { message } = options;
  const facet = facetName(options.facet);
  const { commit } = await changeTrace(workspace, options, (edit) => {
    const { snapshot } = edit;
    const known = facet === 'table' ? snapshot.columns : [...snapshot.notes[facet].columns, ...standardColumns(facet)];
    const fields = namedFields(options.fields, facet, [...new Set(known)]);
    if (facet === 'table') {
      const { table } = snapshot;
      return recordPlan(
        edit,
        splicePlan(table, table.rowCount, 0, { cells: checkedRow(table, cellsOf(fields, known)) }),
        message,
      );
    }
    const notes = snapshot.notes[facet];
    if (facet === 'query') return recordRows(edit, facet, [...notes.rows, fields], message);
    const [first = ''] = identityColumns(facet, notes);
    if (!fields[first]) throw new TqlError('usage', `a row of @${facet} needs a ${first}`, `add ${first}=…`);
    const label = rowLabel(facet, notes, fields);
    const present = labelledRows(facet, notes).get(label);
    if (present && !isProvisional(present)) {
      throw new TqlError(
        'exists',
        `@${facet} already has a row for "${label}"`,
        `change it with: tqlstore set '${edit.state.name}@${facet}[${label}].<column>' <value>`,
      );
    }
    return recordRows(edit, facet, upsert(snapshot.notes, facet, fields)[facet].rows, message);
  });
  return commit;
}

/**
 * Deletes a row, clears a cell, or drops a column of the table.
 *
 * @example
 * await remove(workspace, { reference: 'sales.csv@context[team]' });
 */
export async function remove(workspace: Workspace, options: ByReference): Promise<CommitResult> {
  const example = 'sales.csv@context[0], or sales.csv@table.column';
  const { trace, facet, row, column } = editable(options.reference, example);
  const { message } = options;
  const { commit } = await changeTrace(workspace, { ...options, trace }, (edit) => {
    const { snapshot } = edit;
    if (row !== undefined && column !== undefined) return setCell(edit, { facet, row, column }, '', options);
    if (row !== undefined && facet === 'table')
      return recordPlan(edit, splicePlan(snapshot.table, findTableRow(snapshot, row), 1), message);
    if (row !== undefined && facet !== 'table') {
      return recordRows(
        edit,
        facet,
        snapshot.notes[facet].rows.toSpliced(findRow(facet, snapshot.notes[facet], row), 1),
        message,
      );
    }
    if (facet !== 'table' || column === undefined || snapshot.columns.length < 2)
      throw incomplete(options.reference, example);
    const { table } = snapshot;
    return recordPlan(
      edit,
      { ...splicePlan(table, 0, 0), columns: sameColumns(table).toSpliced(findTableColumn(table, column), 1) },
      message,
    );
  });
  return commit;
}
