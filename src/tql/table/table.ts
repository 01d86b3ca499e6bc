import { itemAt } from '../collections.ts';
import { type Dialect, formatRecord, PLAIN_DIALECT, rowsKey, scanRows } from '../csv/dialect.ts';
import { RecordScanner } from '../csv/records.ts';
import { TqlError } from '../errors.ts';
import { LIMITS, MB } from '../limits.ts';
import { cellsOf, type Facet, rowOf } from '../model/facets.ts';

/** A run of whole records. Equal ids mean equal bytes. */
export interface Chunk {
  id: string;
  rows: number;
}

export interface TableSource {
  columns: string[];
  dialect: Dialect;
  encoding: string;
  chunks: Chunk[];
  /** The text above the first row. */
  head(): string;
  text(chunk: Chunk): string;
}

/** A chunk in memory. Row `n` and the blank records after it lie between `starts[n]` and `starts[n + 1]`. */
export interface Page {
  text: string;
  starts: number[];
}

/** A table that reads its chunks only as their rows are asked for. */
export class Table {
  readonly columns: string[];
  readonly dialect: Dialect;
  readonly chunks: Chunk[];
  readonly rowCount: number;
  /** The number of each chunk's first row, and then the row count. */
  readonly firstRows = [0];
  private pages = new Map<string, Page>();
  private loaded = 0;
  private current = 0;

  constructor(readonly source: TableSource) {
    this.columns = source.columns;
    this.dialect = source.dialect;
    this.chunks = source.chunks;
    for (const [index, chunk] of this.chunks.entries()) this.firstRows.push(this.firstRow(index) + chunk.rows);
    this.rowCount = this.firstRow(this.chunks.length);
  }

  /** Lets two versions load each chunk that they have in common only once. */
  static sharePages(owner: Table, other: Table): void {
    if (!readAlike(owner, other)) return;
    for (const [id, page] of other.pages) owner.pages.set(id, page);
    other.pages = owner.pages;
  }

  firstRow(chunk: number): number {
    return itemAt(this.firstRows, chunk);
  }

  chunkOf(row: number): number {
    if (row >= this.firstRow(this.current) && row < this.firstRow(this.current + 1)) return this.current;
    let low = 0;
    let high = this.chunks.length - 1;
    while (low < high) {
      const middle = (low + high + 1) >> 1;
      if (this.firstRow(middle) <= row) low = middle;
      else high = middle - 1;
    }
    this.current = low;
    return low;
  }

  /** A row as it is written, with its line end and any blank records that follow it in its chunk. */
  record(row: number): string {
    return this.records(row, 1);
  }

  /** The records of neighbouring rows that lie in one chunk. */
  records(first: number, count: number): string {
    const chunk = this.chunkOf(first);
    const { text, starts } = this.page(chunk);
    const index = first - this.firstRow(chunk);
    return text.slice(itemAt(starts, index), itemAt(starts, index + count));
  }

  /** The blank records with which a chunk begins. */
  lead(chunk: number): string {
    const { text, starts } = this.page(chunk);
    return text.slice(0, starts[0]);
  }

  cells(row: number): string[] {
    const scanner = new RecordScanner(this.record(row), this.dialect);
    scanner.next();
    return this.pad(scanner.cells());
  }

  /** Every row in order, with one chunk in memory at a time. */
  *rows(): Generator<string[]> {
    for (const chunk of this.chunks) {
      const rows: string[][] = [];
      scanRows(this.source.text(chunk), this.dialect, (scanner) => rows.push(this.pad(scanner.cells())));
      yield* rows;
    }
  }

  toFacet(): Facet {
    return { columns: [...this.columns], rows: Array.from(this.rows(), (cells) => rowOf(this.columns, cells)) };
  }

  page(index: number): Page {
    const chunk = itemAt(this.chunks, index);
    const known = this.pages.get(chunk.id);
    if (known) return known;
    const page: Page = { text: this.source.text(chunk), starts: [] };
    scanRows(page.text, this.dialect, ({ start }) => page.starts.push(start));
    page.starts.push(page.text.length);
    this.loaded += page.text.length;
    if (this.loaded > LIMITS.comparedBytes) {
      const message = `the versions differ in more than ${LIMITS.comparedBytes / MB} MB of the table`;
      throw new TqlError('too_large', message, 'export both with --format csv, and compare them in a database');
    }
    this.pages.set(chunk.id, page);
    return page;
  }

  /** A short record's cells, with blanks for those that it lacks. */
  pad(cells: string[]): string[] {
    while (cells.length < this.columns.length) cells.push('');
    return cells;
  }
}

/** A facet that is already in memory, as a table. */
export function tableOf({ columns, rows }: Facet): Table {
  return tableOfRows(
    columns,
    rows.map((row) => cellsOf(row, columns)),
  );
}

/** Rows of cells as a table. A short row is filled with blanks, and a long one cut. */
export function tableOfRows(columns: string[], rows: readonly string[][]): Table {
  const line = (cells: string[]): string => `${formatRecord(cells, PLAIN_DIALECT.delimiter)}\n`;
  const text = rows.map((cells) => line(columns.map((_, at) => cells[at] ?? ''))).join('');
  return new Table({
    columns,
    dialect: PLAIN_DIALECT,
    encoding: 'utf-8',
    chunks: rows.length > 0 ? [{ id: text, rows: rows.length }] : [],
    head: () => (columns.length > 0 ? line(columns) : ''),
    text: ({ id }) => id,
  });
}

/** Whether the same bytes are the same cells in both tables. */
export function readAlike(a: Table, b: Table): boolean {
  return rowsKey(a.dialect) === rowsKey(b.dialect) && a.source.encoding === b.source.encoding;
}
