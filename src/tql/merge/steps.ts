import { itemAt, sameItems } from '../collections.ts';
import type { AbridgedTable } from '../table/abridge.ts';
import type { RowStep } from '../table/rewrite.ts';

interface SideRows {
  table: AbridgedTable;
  /** For each row's id, its position in `table`, or -1. */
  rows: Int32Array;
}

/** The outcome of a merge, row by row. */
export interface MergedRows {
  /** The ids of the result's rows. */
  order: Int32Array;
  template: SideRows;
  other: SideRows;
  /** Whether the other side writes a record as the result would. */
  copiesRecords: boolean;
  /** Whether a row may differ from the template's. */
  isTouched(id: number): boolean;
  cells(id: number): string[];
}

/** The steps that turn the whole of the template's table into the result. */
export function* mergeSteps(merged: MergedRows): Generator<RowStep> {
  const { order, template } = merged;
  const keptRow = (id: number | undefined): number =>
    id === undefined || merged.isTouched(id) ? -1 : itemAt(template.rows, id);
  for (let at = 0; at < order.length; at++) {
    const first = keptRow(order[at]);
    if (first < 0) {
      yield changedRow(merged, itemAt(order, at));
      continue;
    }
    let last = first;
    for (; keptRow(order[at + 1]) === last + 1; at++) last++;
    const keep = template.table.wholeRow(first);
    yield { keep, count: template.table.wholeRow(last) + template.table.span(last) - keep };
  }
}

function changedRow(merged: MergedRows, id: number): RowStep {
  const { template, other, copiesRecords } = merged;
  const cells = merged.cells(id);
  const own = itemAt(template.rows, id);
  const theirs = itemAt(other.rows, id);
  if (own >= 0) return { cells, like: template.table.wholeRow(own) };
  return copiesRecords && sameItems(cells, other.table.cells(theirs))
    ? { record: other.table.record(theirs) }
    : { cells };
}
