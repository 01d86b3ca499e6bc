import { itemAt } from '../collections.ts';
import { byColumn } from '../model/rows.ts';
import { readingOf } from '../model/structure.ts';
import { readAlike, type Table } from '../table/table.ts';
import type { Version } from '../table/version.ts';
import type { ColumnReading } from '../values/reading.ts';
import { ColumnComparison, type ColumnSample } from './comparison.ts';

const MOST_ROWS = 400;
const FEWEST_ROWS = 40;
const MOST_CELLS = 40_000;

/** The ids of the chunks that hold the same records in both tables. */
export function commonChunks(first: Table, second: Table): Set<string> {
  const known = new Set(readAlike(first, second) ? first.chunks.map(({ id }) => id) : []);
  return new Set(second.chunks.flatMap(({ id, rows }) => (rows > 0 && known.has(id) ? id : [])));
}

/** The first rows of a version that lie outside some chunks. What two versions share says nothing of their change. */
export class RowSample {
  readonly positions: number[] = [];
  private cells: string[][] | undefined;
  private readings: ColumnReading[] | undefined;

  constructor(
    readonly version: Version,
    passedOver: ReadonlySet<string>,
  ) {
    const { table } = version;
    const most = Math.max(FEWEST_ROWS, Math.min(MOST_ROWS, MOST_CELLS / table.columns.length));
    for (const [chunk, { id, rows }] of table.chunks.entries()) {
      for (let row = 0; row < rows && this.positions.length < most && !passedOver.has(id); row++)
        this.positions.push(table.firstRow(chunk) + row);
    }
  }

  get rows(): string[][] {
    this.cells ??= this.positions.map((row) => this.version.table.cells(row));
    return this.cells;
  }

  reading(column: number): ColumnReading {
    if (!this.readings) {
      const structure = byColumn(this.version.notes.structure);
      this.readings = this.version.table.columns.map((name) => readingOf(structure.get(name)));
    }
    return itemAt(this.readings, column);
  }

  column(column: number): ColumnSample {
    return { cells: this.rows.map((cells) => cells[column] ?? ''), reading: this.reading(column) };
  }
}

/** A sample of each of two versions, from which to compare their columns. */
export class Samples {
  readonly before: RowSample;
  readonly after: RowSample;
  private readonly sharesChunks: boolean;

  constructor(before: Version, after: Version, passedOver = commonChunks(before.table, after.table)) {
    this.before = new RowSample(before, passedOver);
    this.after = new RowSample(after, passedOver);
    this.sharesChunks = passedOver.size > 0;
  }

  compare(from: number, to: number): ColumnComparison {
    const was = this.before.reading(from);
    const now = this.after.reading(to);
    const mayBeReread = !this.sharesChunks && (was.kind === 'date' || was.mark !== now.mark);
    return new ColumnComparison(() => [this.before.column(from), this.after.column(to)], mayBeReread);
  }
}
