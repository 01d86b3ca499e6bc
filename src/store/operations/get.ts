import { diffNotes, diffTables, diffVersions } from '../../tql/diff/document.ts';
import { documentPatch, facetPatch, type PatchOperation, pointer } from '../../tql/diff/patch.ts';
import { TqlError } from '../../tql/errors.ts';
import { cell, emptyNotes, type FacetName, type Row, rowOf, type TqlDocument } from '../../tql/model/facets.ts';
import { findColumn, findRow, parseReference, type Reference } from '../../tql/model/reference.ts';
import { labelledRows, withFacet } from '../../tql/model/rows.ts';
import { findTableColumn, findTableRow, tableColumnName } from '../../tql/table/find.ts';
import { tableOf } from '../../tql/table/table.ts';
import type { Version } from '../../tql/table/version.ts';
import type { Snapshot } from '../history/snapshot.ts';
import { openTrace, type Trace, warnOfConflicts } from '../working/trace.ts';
import type { Workspace } from '../workspace.ts';
import type { DocumentView } from './show.ts';
import { systemZone } from './system-zone.ts';

export interface GetOptions {
  /** Such as `sales.csv@meaning[amount].definition`. */
  reference: string;
  /** A condition on rows, such as `status = 'failed'`. */
  where?: string;
}

/** What a reference leads to. Rows are streamed, so there can be any number of them. */
export type Found =
  | { kind: 'cell'; value: string }
  | { kind: 'row'; value: Row; columns: string[] }
  | { kind: 'rows' | 'column'; rows: Iterable<string[]>; columns: string[] }
  | { kind: 'patch'; value: PatchOperation[] }
  | { kind: 'document'; document: DocumentView };

function rowIn(snapshot: Snapshot, facet: FacetName, row: number | string): number {
  return facet === 'table' ? findTableRow(snapshot, row) : findRow(facet, snapshot.notes[facet], row);
}

function findPatch(before: Snapshot, after: Snapshot, { facet, row, column }: Reference): PatchOperation[] {
  if (!facet) return [...documentPatch(diffVersions(before, after))];
  const operations = [
    ...facetPatch(facet, facet === 'table' ? diffTables(before, after) : diffNotes(facet, before.notes, after.notes)),
  ];
  if (row === undefined) return operations;
  let position = row;
  try {
    if (typeof row === 'string') position = rowIn(after, facet, row);
  } catch {
    position = rowIn(before, facet, row);
  }
  const path = pointer(facet, 'rows', position);
  const isWithin = (operation: PatchOperation): boolean =>
    column === undefined ? operation.path.startsWith(`${path}/`) : operation.path === path + pointer(column);
  return operations.filter((operation) => operation.path === path || isWithin(operation));
}

/** A facet of notes as a table, all of whose columns are text. */
function asText(table: Version['table']): Version {
  const structure = table.columns.map((column) => ({ column, dataType: 'string' }));
  return { table, notes: withFacet(emptyNotes(), 'structure', structure) };
}

async function selectRows(trace: Trace, version: Version, where: string | undefined): Promise<Iterable<string[]>> {
  if (where === undefined) return version.table.rows();
  const { rowsWhere } = await import('../../tql/ask/select.ts');
  return rowsWhere(version, where, systemZone(), (doubt) => trace.workspace.notify('warning', trace.name, doubt));
}

export async function find(workspace: Workspace, options: GetOptions): Promise<Found> {
  const reference = parseReference(options.reference);
  const { facet, row, diff } = reference;
  const trace = openTrace(workspace, reference.trace);
  if (options.where !== undefined && (!facet || row !== undefined || diff)) {
    throw new TqlError(
      'usage',
      '--where filters the rows of a facet',
      'as in: tqlstore get sales.csv@table --where "status = \'failed\'"',
    );
  }
  const snapshot = trace.snapshot(trace.resolve(diff?.to ?? reference.document));
  if (diff) return { kind: 'patch', value: findPatch(trace.snapshot(trace.resolve(diff.from)), snapshot, reference) };
  if (!facet) {
    warnOfConflicts(trace, snapshot.conflicts);
    return { kind: 'document', document: snapshot };
  }

  const position = row === undefined ? undefined : rowIn(snapshot, facet, row);
  const table = facet === 'table' ? snapshot.table : tableOf(snapshot.notes[facet]);
  const named = (name: string): string =>
    facet === 'table' ? tableColumnName(table, name) : findColumn(facet, snapshot.notes[facet], position, name);
  const column = reference.column === undefined ? undefined : named(reference.column);
  const at = column === undefined ? undefined : findTableColumn(table, column);
  const label = facet === 'table' ? undefined : [...labelledRows(facet, snapshot.notes[facet]).keys()][position ?? -1];
  const disputed = snapshot.conflicts.filter((conflict) => {
    const isInRow =
      position === undefined ||
      conflict.kind === 'column' ||
      (facet === 'table' ? conflict.position === position : conflict.row === label);
    return (
      conflict.facet === facet &&
      isInRow &&
      (column === undefined || conflict.column === null || conflict.column === column)
    );
  });
  warnOfConflicts(trace, disputed);

  if (position !== undefined) {
    const value = rowOf(table.columns, table.cells(position));
    return column === undefined
      ? { kind: 'row', value, columns: table.columns }
      : { kind: 'cell', value: cell(value, column) };
  }
  const rows = await selectRows(trace, facet === 'table' ? snapshot : asText(table), options.where);
  if (column === undefined) return { kind: 'rows', rows, columns: table.columns };
  const cells = function* (): Generator<string[]> {
    for (const whole of rows) yield [whole[at ?? 0] ?? ''];
  };
  return { kind: 'column', rows: cells(), columns: [column] };
}

/**
 * The cell, row, rows, column, document or patch that a reference names.
 *
 * @example
 * const definition = await get(workspace, { reference: 'sales.csv@meaning[amount].definition' });
 */
export async function get(
  workspace: Workspace,
  options: GetOptions,
): Promise<string | string[] | Row | Row[] | TqlDocument | PatchOperation[]> {
  const found = await find(workspace, options);
  if (found.kind === 'document') return found.document.toDocument();
  if (!('rows' in found)) return found.value;
  return found.kind === 'column'
    ? Array.from(found.rows, ([text = '']) => text)
    : Array.from(found.rows, (cells) => rowOf(found.columns, cells));
}
