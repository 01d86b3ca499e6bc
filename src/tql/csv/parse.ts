import { columnNames } from '../model/column-names.ts';
import { describeDamage, refuseConflictMarkers } from './damage.ts';
import { type ReadingOptions, readHead } from './dialect.ts';
import { guessDialect } from './guess.ts';
import { checkedOptions } from './options.ts';
import { countLineEnds, RecordFault } from './records.ts';
import { surveyRows } from './survey.ts';

export interface ParseOptions extends Omit<ReadingOptions, 'encoding' | 'key'> {
  /** Told of each guess that could have gone the other way, and of each kind of damage. */
  onWarning?(message: string): void;
}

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
export function parseCsvString(text: string, { onWarning, delimiter, ...options }: ParseOptions = {}): CsvData {
  // Text that is never stored can have any delimiter.
  const { dialect, doubts } = guessDialect(text, { ...checkedOptions(options), delimiter });
  const head = readHead(text, dialect);
  const rows: string[][] = [];
  try {
    const irregularities = surveyRows(text.slice(head.end), dialect, head.top, (cells) => rows.push(cells));
    const surveyed = { head: text.slice(0, head.end), dialect, irregularities };
    refuseConflictMarkers(surveyed);
    for (const warning of [...doubts, ...describeDamage(surveyed)]) onWarning?.(warning);
  } catch (error) {
    if (!(error instanceof RecordFault)) throw error;
    throw error.onLine(countLineEnds(text.slice(0, head.end + error.offset)) + 1);
  }
  const width = rows.reduce((widest, cells) => Math.max(widest, cells.length), 0);
  const headers = columnNames(head.names, width);
  return { headers, rows: rows.map((cells) => headers.map((_, column) => cells[column] ?? '')) };
}
