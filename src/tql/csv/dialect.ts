import { countLineEnds, RecordScanner, unclosedQuote } from './records.ts';

/** How a table's text is laid out. */
export interface Dialect {
  delimiter: string;
  /** Lines above the header: titles, blank lines and any `sep=` line. */
  skipLines: number;
  header: boolean;
  /** The line end of new records. Existing ones keep their own. */
  newline: string;
  /** Set for tables that come from `.tql` text, where a row of blank cells is still a row. */
  blankRows?: boolean;
}

/** What a user can say about a file in place of a guess. */
export interface ReadingOptions {
  delimiter?: string;
  encoding?: string;
  skipLines?: number;
  header?: boolean;
  key?: string[];
}

/** The dialect of tables that have no file of their own. */
export const PLAIN_DIALECT: Dialect = { delimiter: ',', skipLines: 0, header: true, newline: '\n', blankRows: true };

/** Everything above a table's first row. */
export interface Head {
  /** Where the header record starts, and where the rows do. */
  headerStart: number;
  end: number;
  names: string[];
}

export function skipLines(text: string, lines: number): number {
  const lineEnd = /\r\n?|\n/g;
  lineEnd.lastIndex = text.startsWith('\uFEFF') ? 1 : 0;
  for (let skipped = 0; skipped < lines; skipped++) if (!lineEnd.test(text)) return text.length;
  return lineEnd.lastIndex;
}

export function readHead(text: string, dialect: Dialect): Head {
  const headerStart = skipLines(text, dialect.skipLines);
  const scanner = new RecordScanner(text, dialect.delimiter, headerStart);
  if (dialect.header && scanner.next()) return { headerStart, end: scanner.end, names: scanner.cells() };
  if (scanner.openQuote >= 0) throw unclosedQuote(0).onLine(countLineEnds(text.slice(0, scanner.openQuote)) + 1);
  return { headerStart, end: headerStart, names: [] };
}

/** Calls `visit` at each row of a piece of text that holds whole records. */
export function scanRows(text: string, dialect: Dialect, visit: (scanner: RecordScanner) => void): void {
  const scanner = new RecordScanner(text, dialect.delimiter);
  while (scanner.next()) if (dialect.blankRows || !scanner.isBlank()) visit(scanner);
  if (scanner.openQuote >= 0) throw unclosedQuote(scanner.openQuote);
}

export function quoteCell(text: string, delimiter: string, always = false): string {
  const needsQuotes = always || text.includes(delimiter) || /["\r\n\uFEFF]/.test(text);
  return needsQuotes ? `"${text.replaceAll('"', '""')}"` : text;
}

export function formatRecord(cells: readonly string[], delimiter: string): string {
  return cells.map((text) => quoteCell(text, delimiter, cells.length === 1 && text === '')).join(delimiter);
}

const DELIMITER_NAMES: Record<string, string> = { ',': 'comma', ';': 'semicolon', '\t': 'tab', '|': 'pipe' };

export const DELIMITERS = Object.keys(DELIMITER_NAMES);

export function delimiterName(delimiter: string): string {
  return DELIMITER_NAMES[delimiter] ?? `"${delimiter}"`;
}
