import { TqlError } from '../errors.ts';
import { keyColumns } from '../model/key.ts';
import { columnCalled, noSuchRow } from '../model/reference.ts';
import { unknownName } from '../wording.ts';
import type { Table } from './table.ts';
import type { Version } from './version.ts';

/** The position of the row of a table that a reference names, by position or else by key. */
export function findTableRow({ table, notes }: Version, row: number | string): number {
  if (typeof row === 'number' && row < table.rowCount) return row;
  const key = keyColumns(notes);
  if (typeof row === 'number') throw noSuchRow('table', row, table.rowCount);
  if (key.length === 0)
    throw new TqlError(
      'not_found',
      `the table has no key, so "${row}" names no row`,
      'give a position from 0, or commit with --key',
    );
  const keyAt = key.map((name) => table.columns.indexOf(name));
  const matches: number[] = [];
  let position = 0;
  for (const cells of table.rows()) {
    if (keyAt.map((at) => cells[at]).join(', ') === row && matches.push(position) > 1) {
      throw new TqlError(
        'ambiguous',
        `several rows have the key "${row}"`,
        `give a position, such as ${matches.join(' or ')}`,
      );
    }
    position++;
  }
  if (matches[0] === undefined)
    throw new TqlError(
      'not_found',
      `no row has ${key.join(', ')} "${row}"`,
      'list rows with: tqlstore get <trace>@table',
    );
  return matches[0];
}

/** The name, as the table spells it, of the column that a user means. */
export function tableColumnName({ columns }: Pick<Table, 'columns'>, name: string): string {
  const found = columnCalled(columns, name);
  if (found === undefined) throw unknownName('column', name, columns);
  return found;
}

export function findTableColumn(table: Pick<Table, 'columns'>, name: string): number {
  return table.columns.indexOf(tableColumnName(table, name));
}
