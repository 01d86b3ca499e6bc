import { itemAt } from '../collections.ts';
import type { AbridgedTable } from '../table/abridge.ts';
import { invert, movedRows } from './moves.ts';

/** Where the rows of a later table come from. It is asked in whole tables' positions, and holds only abridged ones. */
export class RowOrigin {
  private targets: Int32Array | undefined;

  constructor(
    private readonly before: AbridgedTable,
    private readonly after: AbridgedTable,
    private readonly origins: Int32Array,
  ) {}

  /** A later row's position in the earlier table, or -1. */
  of(row: number): number {
    return follow(row, this.after, this.origins, this.before);
  }

  /** An earlier row's position in the later table, or -1. */
  targetOf(row: number): number {
    this.targets ??= invert(this.origins, this.before.rowCount);
    return follow(row, this.before, this.targets, this.after);
  }

  /** The origin of every later row, for work that visits them all anyway. */
  toArray(): Int32Array {
    const { before, after, origins } = this;
    if (after.rowCount === after.whole.rowCount) return origins;
    const all = new Int32Array(after.whole.rowCount);
    for (let row = 0, to = 0; row < origins.length; row++) {
      const from = itemAt(origins, row) < 0 ? -1 : before.wholeRow(itemAt(origins, row));
      for (let step = 0, span = after.span(row); step < span; step++) all[to++] = from + step;
    }
    return all;
  }

  /** The fewest later rows that must have moved. */
  moved(): number[] {
    const moved = movedRows(this.origins);
    // A folded chunk was counted as one row, so moving others in its place may be cheaper.
    if (moved.some((row) => this.after.span(row) > 1)) return movedRows(this.toArray());
    return moved.map((row) => this.after.wholeRow(row));
  }
}

function follow(row: number, from: AbridgedTable, counterparts: Int32Array, to: AbridgedTable): number {
  const abridged = from.abridgedRow(row);
  const counterpart = counterparts[abridged] ?? -1;
  return counterpart < 0 ? -1 : to.wholeRow(counterpart) + row - from.wholeRow(abridged);
}
