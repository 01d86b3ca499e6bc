import { cellChanges } from '../diff/changes.ts';
import { diffTables, type FacetDiff, type Version } from '../diff/document.ts';
import { cell, sameRow } from '../document/facets.ts';
import { labelledRows } from '../document/rows.ts';
import type { Conflict } from './conflict.ts';
import { renameNotes } from './document.ts';

/** The conflicts that are still open after an ordinary commit: editing what one is about resolves it. */
export function carryConflicts(conflicts: readonly Conflict[], before: Version, after: Version): Conflict[] {
  if (conflicts.length === 0) return [];
  const diff = diffTables(before, after);
  const renamed = renameNotes({ notes: before.notes, conflicts: [...conflicts] }, diff.columns.renamed);
  return renamed.conflicts.flatMap((conflict) => {
    const { facet, row, column } = conflict;
    if (facet === 'table') return carryInTable(conflict, diff) ?? [];
    const [was, now] = [renamed.notes, after.notes].map((notes) => labelledRows(facet, notes[facet]).get(row ?? ''));
    const isUntouched = column === null ? sameRow(was, now) : cell(was, column) === cell(now, column);
    return now && isUntouched ? conflict : [];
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
