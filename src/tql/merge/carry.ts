import { itemAt } from '../collections.ts';
import { cellChanges } from '../diff/changes.ts';
import { diffTables, type FacetDiff } from '../diff/document.ts';
import { newSpelling } from '../diff/new-spelling.ts';
import { cell, type Notes, sameRow } from '../model/facets.ts';
import { labelledRows } from '../model/rows.ts';
import type { Version } from '../table/version.ts';
import { respelled } from '../values/style.ts';
import type { Conflict } from './conflict.ts';
import { renameNotes } from './document.ts';
import { type LaterColumn, reshapeConflict } from './reshape.ts';

/** The conflicts that are still open after an ordinary commit: editing what one is about resolves it. */
export function carryConflicts(conflicts: readonly Conflict[], before: Version, after: Version): Conflict[] {
  if (conflicts.length === 0) return [];
  const diff = diffTables(before, after, true);
  const columns = laterColumns(diff);
  const renamed = renameNotes({ notes: before.notes, conflicts: [...conflicts] }, diff.columns.renamed);
  return carryThroughNotes(renamed.conflicts, renamed.notes, after.notes).flatMap((conflict) =>
    conflict.facet === 'table' ? (carryInTable(conflict, diff, columns) ?? []) : conflict,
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

/** A value that waits in a conflict is re-spelled with its column, so that taking it later does not mix two locales. */
function laterColumns(diff: FacetDiff): LaterColumn[] {
  return diff.after.columns.map((name, column) => {
    const spelling = newSpelling(diff, column);
    const reading = spelling && diff.comparisons[column]?.samples[0].reading;
    return {
      name,
      from: diff.before.columns[itemAt(diff.columns.origin, column)],
      write: (text) => (spelling && reading ? respelled(text, reading, spelling) : text),
    };
  });
}

function carryInTable(conflict: Conflict, diff: FacetDiff, columns: readonly LaterColumn[]): Conflict | undefined {
  if (conflict.kind === 'column')
    return columns.some(({ name, from }) => name === from && name === conflict.column) ? conflict : undefined;
  const position = diff.rows.origin.targetOf(conflict.position ?? -1);
  if (position < 0) return undefined;
  const cells = diff.after.cells(position);
  const isCounter = (column: number): boolean => diff.renumbered.includes(column);
  const numbered = columns.map((column, at) =>
    isCounter(at) ? { ...column, write: () => itemAt(cells, at) } : column,
  );
  const carried = reshapeConflict(conflict, numbered);
  const edits = cellChanges('table', diff, position);
  if (!carried || edits.some(({ column }) => carried.column === null || carried.column === column)) return undefined;
  const key = diff.key.map((name) => cells[diff.after.columns.indexOf(name)]).join(', ');
  return { ...carried, row: key || carried.row, position };
}
