import { sameItems } from '../collections.ts';
import { readHead } from '../csv/dialect.ts';
import { fillSpans, joinNames } from '../csv/names.ts';
import { RecordScanner } from '../csv/records.ts';
import { columnNames } from '../model/column-names.ts';
import type { Table } from './table.ts';
import { rewriteRecord } from './write-record.ts';

/** A column of a new table, with its position in the old one, or -1. */
export interface PlannedColumn {
  name: string;
  from: number;
}

/** A table's text above its rows, for other columns. */
export function rewriteHead(table: Table, columns: readonly PlannedColumn[]): string {
  const { dialect } = table;
  const head = table.source.head();
  const names = columns.map(({ name }) => name);
  if (!dialect.header || sameItems(names, table.columns)) return head;
  const { headerStart, rows } = readHead(head, dialect);
  const nameLines = (dialect.headerLines ?? 1) - (dialect.unitLines ?? 0);
  const units = rows.slice(nameLines).map((cells) => columns.map(({ from }) => cells[from] ?? ''));
  const origins = columns.map(({ from }) => from);
  const scanner = new RecordScanner(head, dialect, headerStart);
  const records = [...nameRows(table, columns, rows.slice(0, nameLines)), ...units].map((cells) => {
    const old = scanner.next() ? head.slice(scanner.start, scanner.end) : '';
    return rewriteRecord(dialect, old, origins, cells);
  });
  return head.slice(0, headerStart) + records.join('');
}

/**
 * The header's rows, changed as little as gives the right names:
 * 1. each column keeps its cells, and a new name stands whole in the top row;
 * 2. if a span is broken by that, every span is written out;
 * 3. if a blank would still join the wrong span, every name stands in the top row.
 */
function nameRows(table: Table, columns: readonly PlannedColumn[], rows: string[][]): string[][] {
  const names = columns.map(({ name }) => name);
  const isKept = ({ name, from }: PlannedColumn): boolean => name === table.columns[from];
  if (rows.length < 2)
    return [
      columns.map((column, at) =>
        isKept(column) && column.from === at ? (rows[0]?.[at] ?? column.name) : column.name,
      ),
    ];
  const arranged = (source: string[][], keeps: (column: PlannedColumn) => boolean): string[][] =>
    source.map((cells, row) =>
      columns.map((column) => (keeps(column) ? (cells[column.from] ?? '') : row === 0 ? column.name : '')),
    );
  const attempts = [arranged(rows, isKept), arranged(fillSpans(rows), isKept)];
  return attempts.find((attempt) => sameItems(columnNames(joinNames(attempt)), names)) ?? arranged(rows, () => false);
}
