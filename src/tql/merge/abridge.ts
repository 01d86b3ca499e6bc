import { itemAt } from '../collections.ts';
import { matchColumns } from '../diff/columns.ts';
import { AbridgedTable, sharedChunks } from '../table/abridge.ts';
import { keepsEveryColumn } from '../table/positions.ts';
import { Table } from '../table/table.ts';
import { mapSides, type Sides, type VersionAndConflicts } from './conflict.ts';

/** A version whose table is abridged. Its conflicts keep their positions in the whole table. */
export interface AbridgedVersion extends VersionAndConflicts {
  table: AbridgedTable;
}

/** The chunks that the result must hold as they are, since no version changes them or disputes a row in them. */
function untouchedChunks(base: VersionAndConflicts, sides: Sides<VersionAndConflicts>): Set<string> {
  const untouched = sharedChunks(base.table, sides[0].table, sides[1].table);
  const keepsColumns = (side: VersionAndConflicts): boolean =>
    keepsEveryColumn(matchColumns(base, side).origin, base.table);
  if (untouched.size === 0 || !sides.every(keepsColumns)) return new Set();
  for (const { table, conflicts } of [base, ...sides]) {
    for (const { position } of conflicts)
      if (position !== undefined) untouched.delete(itemAt(table.chunks, table.chunkOf(position)).id);
  }
  return untouched;
}

/** The three versions of a merge, with all that they agree on folded away. */
export function abridgeVersions(
  base: VersionAndConflicts,
  sides: Sides<VersionAndConflicts>,
  folded?: ReadonlySet<string>,
): [base: AbridgedVersion, sides: Sides<AbridgedVersion>] {
  for (const { table } of sides) Table.sharePages(base.table, table);
  const untouched = folded ?? untouchedChunks(base, sides);
  const abridge = ({ table, notes, conflicts, isKeyDeclared }: VersionAndConflicts): AbridgedVersion => ({
    table: new AbridgedTable(table, untouched),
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
