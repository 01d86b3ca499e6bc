import { tableColumnName } from '../../tql/table/find.ts';
import { openTrace } from '../working/trace.ts';
import type { Workspace } from '../workspace.ts';
import { find } from './get.ts';

export interface PageOptions {
  trace: string;
  /** How many rows to pass over, counting only those that meet `where`. */
  offset: number;
  limit: number;
  where?: string;
  /** Only these, in this order. */
  columns?: string[];
}

export interface RowPage {
  columns: string[];
  tableRows: number;
  rows: string[][];
}

/** A page of a table's rows. Without a condition, only the chunks that hold them are read. */
export async function readRows(
  workspace: Workspace,
  { trace, offset, limit, where, columns }: PageOptions,
): Promise<RowPage> {
  const snapshot = openTrace(workspace, trace).snapshot();
  const { table } = snapshot;
  const names = columns?.map((name) => tableColumnName(snapshot, name));
  const positions = names?.map((name) => table.columns.indexOf(name));
  const chosen = (cells: string[]): string[] => positions?.map((at) => cells[at] ?? '') ?? cells;
  const page = { columns: names ?? table.columns, tableRows: table.rowCount };
  if (where === undefined) {
    const length = Math.max(0, Math.min(limit, table.rowCount - offset));
    return { ...page, rows: Array.from({ length }, (_, row) => chosen(table.cells(offset + row))) };
  }
  const found = await find(workspace, { reference: `${trace}@table`, where });
  const rows: string[][] = [];
  let passed = 0;
  for (const cells of 'rows' in found ? found.rows : [])
    if (++passed > offset && rows.push(chosen(cells)) === limit) break;
  return { ...page, rows };
}
