import { cellChanges } from '../diff/changes.ts';
import { diffTables, type FacetDiff } from '../diff/document.ts';
import { cell, type Notes, sameRow } from '../model/facets.ts';
import { labelledRows } from '../model/rows.ts';
import type { Version } from '../table/version.ts';
import type { Conflict } from './conflict.ts';
import { renameNotes } from './document.ts';

/** The conflicts that are still open after an ordinary commit: editing what one is about resolves it. */
export function carryConflicts(conflicts: readonly Conflict[], before: Version, after: Version): Conflict[] {
  if (conflicts.length === 0) return [];
  const diff = diffTables(before, after);
  const renamed = renameNotes({ notes: before.notes, conflicts: [...conflicts] }, diff.columns.renamed);
  return carryThroughNotes(renamed.conflicts, renamed.notes, after.notes).flatMap((conflict) =>
    conflict.facet === 'table' ? (carryInTable(conflict, diff) ?? []) : conflict,
  );
}

/** The same for a commit that leaves the table alone, which is then not opened. */
export function carryThroughNotes(conflicts: readonly Conflict[], before: Notes, after: Notes): Conflict[] {
  return conflicts.filter(({ facet, row, column }) => {
    if (facet === 'table') return true;
    const [was, now] = [before, after].map((notes) => labelledRows(facet, notes[facet]).get(row ?? ''));
    return now !== undefined && (column === null ? sameRow(was, now) : cell(was, column) === cell(now, column));
  });
}

function carryInTable(conflict: Conflict, diff: FacetDiff): Conflict | undefined {
  const { removed, renamed } = diff.columns;
  const column = renamed.find(({ from }) => from === conflict.column)?.to ?? conflict.column;
  if (conflict.column !== null && removed.includes(conflict.column)) return undefined;
  if (conflict.kind === 'column') return column === conflict.column ? conflict : undefined;
  const position = diff.rows.origin.targetOf(conflict.position ?? -1);
  if (position < 0) return undefined;
  const isEdited = cellChanges('table', diff, position).some((change) => column === null || change.column === column);
  return isEdited ? undefined : { ...conflict, column, position };
}
