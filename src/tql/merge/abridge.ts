import { itemAt } from '../collections.ts';
import { matchColumns } from '../diff/columns.ts';
import { AbridgedTable, sharedChunks } from '../table/abridge.ts';
import { Table } from '../table/table.ts';
import { mapSides, type Sides } from './conflict.ts';
import type { TableState } from './table.ts';

/** A version whose table is abridged. Its conflicts keep their positions in the whole table. */
export interface AbridgedState extends TableState {
  table: AbridgedTable;
}

/** The chunks that the result must hold as they are, since no version changes them or disputes a row in them. */
function settledChunks(base: TableState, sides: Sides<TableState>): Set<string> {
  const settled = sharedChunks(base.table, sides[0].table, sides[1].table);
  const keepsColumns = ({ table }: TableState): boolean =>
    table.columns.length === base.table.columns.length &&
    matchColumns(base.table, table).origin.every((from, column) => from === column);
  if (settled.size === 0 || !sides.every(keepsColumns)) return new Set();
  for (const { table, conflicts } of [base, ...sides]) {
    for (const { position } of conflicts)
      if (position !== undefined) settled.delete(itemAt(table.chunks, table.chunkOf(position)).id);
  }
  return settled;
}

/** The three versions of a merge, with all that they agree on folded away. */
export function abridgeVersions(
  base: TableState,
  sides: Sides<TableState>,
): [base: AbridgedState, sides: Sides<AbridgedState>] {
  for (const { table } of sides) Table.sharePages(base.table, table);
  const settled = settledChunks(base, sides);
  const abridge = ({ table, notes, conflicts, isKeyDeclared }: TableState): AbridgedState => ({
    table: new AbridgedTable(table, settled),
    notes,
    conflicts,
    isKeyDeclared,
  });
  return [abridge(base), mapSides(sides, abridge)];
}

/** For each row's id, its position in the whole result. The base's rows have the first ids, and only they are folded. */
export function wholePositions(order: Int32Array, total: number, base: AbridgedTable): Float64Array {
  const positions = new Float64Array(total);
  let position = 0;
  for (const id of order) {
    positions[id] = position;
    position += id < base.rowCount ? base.span(id) : 1;
  }
  return positions;
}
