import { columnNames } from '../model/column-names.ts';
import { type ReadingOptions, readHead, scanRows } from './dialect.ts';
import { guessDialect } from './guess.ts';
import { countLineEnds, RecordFault } from './records.ts';

/** A table in memory, in the shape that `@trustquery/trace` uses. */
export interface CsvData {
  headers: string[];
  rows: string[][];
}

/**
 * Reads CSV text by the same rules as `tqlstore commit`.
 *
 * @example
 * parseCsvString('day;sum\n2024-01-31;7,25\n'); // { headers: ['day', 'sum'], rows: [['2024-01-31', '7,25']] }
 */
export function parseCsvString(
  text: string,
  options: Pick<ReadingOptions, 'delimiter' | 'skipLines' | 'header'> = {},
): CsvData {
  const { dialect } = guessDialect(text, options);
  const head = readHead(text, dialect);
  const rows: string[][] = [];
  try {
    scanRows(text.slice(head.end), dialect, (scanner) => rows.push(scanner.cells()));
  } catch (error) {
    if (!(error instanceof RecordFault)) throw error;
    throw error.onLine(countLineEnds(text.slice(0, head.end + error.offset)) + 1);
  }
  const width = rows.reduce((widest, cells) => Math.max(widest, cells.length), 0);
  const headers = columnNames(head.names, width);
  return { headers, rows: rows.map((cells) => headers.map((_, column) => cells[column] ?? '')) };
}
