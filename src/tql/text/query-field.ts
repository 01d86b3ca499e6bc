import { unique } from '../collections.ts';
import { cell, cellsOf, type Facet, rowOf } from '../model/facets.ts';
import { inColumns } from '../model/rows.ts';

// The format's description calls a logged question `message`, and so do we. The `tql` tool keeps only `user_message`.

export const MESSAGE = 'message';
export const TOOL_MESSAGE = 'user_message';

function renamed(facet: Facet, from: string, to: string): Facet {
  const columns = facet.columns.map((column) => (column === from ? to : column));
  return { columns, rows: facet.rows.map((row) => rowOf(columns, cellsOf(row, facet.columns))) };
}

/** Whether a facet has questions, and has no other place for them than `message`. */
export function logsUnderMessage({ columns, rows }: Facet): boolean {
  return !columns.includes(TOOL_MESSAGE) && rows.some((row) => cell(row, MESSAGE) !== '');
}

/** `@query` with each question where the tool keeps it. Without `origin`, a rename could not be told from the tool's own form. */
export function queryForTool(facet: Facet): Facet {
  if (logsUnderMessage(facet) && facet.columns.includes('origin')) return renamed(facet, MESSAGE, TOOL_MESSAGE);
  if (facet.rows.every((row) => cell(row, MESSAGE) === '')) return facet;
  return {
    columns: unique([...facet.columns, TOOL_MESSAGE]),
    rows: facet.rows.map((row) => ({ ...row, [TOOL_MESSAGE]: cell(row, TOOL_MESSAGE) || cell(row, MESSAGE) })),
  };
}

/** Undoes {@link queryForTool}. */
export function queryFromTool(facet: Facet): Facet {
  const has = (column: string): boolean => facet.columns.includes(column);
  if (!has(TOOL_MESSAGE)) return facet;
  if (!has(MESSAGE)) return has('origin') ? renamed(facet, TOOL_MESSAGE, MESSAGE) : facet;
  const copies = new Set(
    facet.rows.filter((row) => cell(row, MESSAGE) !== '' && cell(row, MESSAGE) === cell(row, TOOL_MESSAGE)),
  );
  if (copies.size === 0) return facet;
  const rows = facet.rows.map((row) => (copies.has(row) ? { ...row, [TOOL_MESSAGE]: '' } : row));
  const isUsed = rows.some((row) => cell(row, TOOL_MESSAGE) !== '');
  const columns = facet.columns.filter((column) => isUsed || column !== TOOL_MESSAGE);
  return inColumns(columns, rows);
}
