import { itemAt } from '../collections.ts';
import type { Table } from '../table/table.ts';

interface Stretch {
  start: number;
  length: number;
}

/** A stretch of unpaired later rows, and the unpaired earlier rows that lie in the same place. */
export interface Gap {
  before: Stretch;
  after: Stretch;
}

/** Some rows of each table. */
export interface Rows {
  before: number[];
  after: number[];
}

/** Which rows of two tables have been found to be the same row so far. */
export class Pairing {
  /** For each later row, the earlier row that it is, or -1. */
  readonly origin: Int32Array;
  /** The later rows whose pairing is a guess. */
  readonly unsure = new Set<number>();
  private readonly taken: Uint8Array;
  private readonly shared: [before: number[], after: number[]];

  constructor(
    readonly before: Table,
    readonly after: Table,
    private readonly columnOrigin: readonly number[],
  ) {
    this.origin = new Int32Array(after.rowCount).fill(-1);
    this.taken = new Uint8Array(before.rowCount);
    const kept = [...columnOrigin.keys()].filter((column) => columnOrigin[column] !== -1);
    this.shared = [kept.map((column) => itemAt(columnOrigin, column)), kept];
  }

  /** The later table's positions of the columns that both tables have. */
  get columns(): number[] {
    return this.shared[1];
  }

  /** A row's cells in the columns that both tables have. */
  earlier(row: number): string[] {
    return pick(this.before.cells(row), this.shared[0]);
  }

  later(row: number): string[] {
    return pick(this.after.cells(row), this.shared[1]);
  }

  pair(from: number, to: number, isSure = true): void {
    this.origin[to] = from;
    this.taken[from] = 1;
    if (!isSure) this.unsure.add(to);
  }

  /** The same pairs, for trying out a way to pair the rest. */
  copy(): Pairing {
    const copy = new Pairing(this.before, this.after, this.columnOrigin);
    copy.origin.set(this.origin);
    copy.taken.set(this.taken);
    for (const to of this.unsure) copy.unsure.add(to);
    return copy;
  }

  isTaken(from: number): boolean {
    return this.taken[from] === 1;
  }

  isFree(from: number, to: number): boolean {
    return this.taken[from] === 0 && this.origin[to] === -1;
  }

  unpaired(): Rows {
    return { before: positionsOf(this.taken, 0), after: positionsOf(this.origin, -1) };
  }

  *gaps(): Generator<Gap> {
    for (let to = this.origin.indexOf(-1); to >= 0; to = this.origin.indexOf(-1, to)) {
      const before = stretchOf(this.taken, 0, (this.origin[to - 1] ?? -1) + 1);
      const after = stretchOf(this.origin, -1, to);
      to += after.length;
      yield { before, after };
    }
  }
}

function pick(cells: string[], columns: number[]): string[] {
  return columns.map((column) => cells[column] ?? '');
}

function stretchOf(values: Int32Array | Uint8Array, value: number, start: number): Stretch {
  let end = start;
  while (values[end] === value) end++;
  return { start, length: end - start };
}

function positionsOf(values: Int32Array | Uint8Array, value: number): number[] {
  const positions: number[] = [];
  for (let at = values.indexOf(value); at >= 0; at = values.indexOf(value, at + 1)) positions.push(at);
  return positions;
}
