import { joinNames } from './names.ts';
import { namingLines, RecordScanner, unclosedQuote } from './records.ts';
import { quoteCell, type Syntax, syntaxKey } from './syntax.ts';

/** How a table's text is laid out. */
export interface Dialect extends Syntax {
  /** Lines above the header: titles, blank lines and any `sep=` line. */
  skipLines: number;
  header: boolean;
  /** The records of a header that has several. */
  headerLines?: number;
  /** How many of those, at the end, hold units and are no part of the names. */
  unitLines?: number;
  /** The line end of new records. Existing ones keep their own. */
  newline: string;
  /** Set for tables that come from `.tql` text, where a row of blank cells is still a row. */
  blankRows?: boolean;
}

/** What a user can say about a file in place of a guess. */
export interface ReadingOptions {
  delimiter?: string;
  /** `"`, `'`, or blank for none. */
  quote?: string;
  /** How a quote is written inside a quoted cell: `"` for doubled, a backslash, or blank for as it is. */
  escape?: string;
  /** Whether spaces around a cell and its quotes are no part of it. */
  trim?: boolean;
  /** With a space as the delimiter, whether a run of them is one. */
  aligned?: boolean;
  encoding?: string;
  skipLines?: number;
  header?: boolean;
  /** The records that the header takes, a row of units included. */
  headerLines?: number;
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
  /** The cells of each of the header's records. */
  rows: string[][];
  /** The first of those, made as wide as the names. */
  top: string[];
}

export function skipLines(text: string, lines: number): number {
  const lineEnd = /\r\n?|\n/g;
  lineEnd.lastIndex = text.startsWith('\uFEFF') ? 1 : 0;
  for (let skipped = 0; skipped < lines; skipped++) if (!lineEnd.test(text)) return text.length;
  return lineEnd.lastIndex;
}

export function readHead(text: string, dialect: Dialect): Head {
  const headerStart = skipLines(text, dialect.skipLines);
  const scanner = new RecordScanner(text, dialect, headerStart);
  const { header, headerLines = 1, unitLines = 0 } = dialect;
  const rows: string[][] = [];
  namingLines(text, () => {
    while (header && rows.length < headerLines && scanner.next()) rows.push(scanner.cells());
    if (scanner.openQuote >= 0) throw unclosedQuote(scanner.openQuote);
  });
  const names = joinNames(rows.slice(0, headerLines - unitLines));
  return { headerStart, end: scanner.end, names, rows, top: names.map((_, at) => rows[0]?.[at] ?? '') };
}

/** Equal for two dialects in which the same text is the same rows. */
export function rowsKey(dialect: Dialect): string {
  return `${syntaxKey(dialect)} ${Boolean(dialect.blankRows)}`;
}

/** Calls `visit` at each row of a piece of text that holds whole records. */
export function scanRows(text: string, dialect: Dialect, visit: (scanner: RecordScanner) => void): void {
  const scanner = new RecordScanner(text, dialect);
  while (scanner.next()) if (dialect.blankRows || !scanner.isBlank()) visit(scanner);
  if (scanner.openQuote >= 0) throw unclosedQuote(scanner.openQuote);
}

export function formatRecord(cells: readonly string[], delimiter: string): string {
  const syntax = { delimiter };
  return cells.map((text) => quoteCell(text, syntax, cells.length === 1 && text === '')).join(delimiter);
}

/** A record of standard CSV, with its line end. */
export function csvLine(cells: readonly string[]): string {
  return `${formatRecord(cells, ',')}\n`;
}
