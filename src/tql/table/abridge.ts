import { groupBy, itemAt } from '../collections.ts';
import { type Page, readAlike, Table } from './table.ts';

/**
 * A table in which each of some chunks is folded into a single row. Comparing such tables costs as much as they
 * differ, however many rows they share.
 */
export class AbridgedTable extends Table {
  constructor(
    readonly whole: Table,
    folded: ReadonlySet<string> = new Set(),
  ) {
    super({ ...whole.source, chunks: whole.chunks.map(({ id, rows }) => ({ id, rows: folded.has(id) ? 1 : rows })) });
  }

  /** The position in the whole table of a row, or of the first that it stands for. */
  wholeRow(row: number): number {
    const chunk = this.chunkOf(row);
    return this.whole.firstRow(chunk) + row - this.firstRow(chunk);
  }

  /** How many rows of the whole table a row stands for. */
  span(row: number): number {
    const chunk = this.chunkOf(row);
    return itemAt(this.chunks, chunk).rows === 1 ? itemAt(this.whole.chunks, chunk).rows : 1;
  }

  /** The row that stands for one of the whole table, or -1 if that has no such row. */
  abridgedRow(wholeRow: number): number {
    if (wholeRow < 0 || wholeRow >= this.whole.rowCount) return -1;
    const chunk = this.whole.chunkOf(wholeRow);
    return Math.min(this.firstRow(chunk) + wholeRow - this.whole.firstRow(chunk), this.firstRow(chunk + 1) - 1);
  }

  override page(chunk: number): Page {
    return this.whole.page(chunk);
  }
}

/** The ids of the chunks that hold the same rows in every table. One that repeats has no single counterpart. */
export function sharedChunks(first: Table, ...others: Table[]): Set<string> {
  if (!others.every((other) => readAlike(first, other))) return new Set();
  const copies = [first, ...others].map(({ chunks }) => groupBy(chunks, ({ id }) => id));
  const shared = first.chunks.filter(({ id, rows }) => rows > 0 && copies.every((of) => of.get(id)?.length === 1));
  return new Set(shared.map(({ id }) => id));
}
