import { openTrace } from '../working/trace.ts';
import type { Workspace } from '../workspace.ts';
import { find } from './get.ts';

export interface PageOptions {
  trace: string;
  /** How many rows to pass over, counting only those that meet `where`. */
  offset: number;
  limit: number;
  where?: string;
}

export interface RowPage {
  columns: string[];
  tableRows: number;
  rows: string[][];
}

/** A page of a table's rows. Without a condition, only the chunks that hold them are read. */
export async function readRows(workspace: Workspace, { trace, offset, limit, where }: PageOptions): Promise<RowPage> {
  const { table } = openTrace(workspace, trace).snapshot();
  const page = { columns: table.columns, tableRows: table.rowCount };
  if (where === undefined) {
    const length = Math.max(0, Math.min(limit, table.rowCount - offset));
    return { ...page, rows: Array.from({ length }, (_, row) => table.cells(offset + row)) };
  }
  const found = await find(workspace, { reference: `${trace}@table`, where });
  const rows: string[][] = [];
  let passed = 0;
  for (const cells of 'rows' in found ? found.rows : []) if (++passed > offset && rows.push(cells) === limit) break;
  return { ...page, rows };
}
