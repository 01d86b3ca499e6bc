import { matchColumns } from '../diff/columns.ts';
import { movedNotes } from '../diff/moved-notes.ts';
import type { Notes } from '../model/facets.ts';
import { type StatedRename, statedRenames, stateRename } from '../model/renames.ts';
import type { Version } from '../table/version.ts';
import type { Witness } from './conflict.ts';
import { mergeNotes, type NotesAndConflicts } from './notes.ts';

/**
 * The notes of `now` as they would be, had a rename been stated or denied when `earlier` gained other columns. Whatever
 * people have written since then stays.
 */
export function restateRename(earlier: Version, now: Version, statement: StatedRename): Notes {
  const standing = statedRenames(earlier.notes, now.notes).findLast(({ from }) => from === statement.from);
  if (standing && standing.to === statement.to) return now.notes;
  const stated = stateRename(now.notes, statement);
  const movedUnder = (notes: Notes): NotesAndConflicts => ({
    notes: movedNotes(earlier.notes, earlier.notes, matchColumns(earlier, { table: now.table, notes })),
    conflicts: [],
  });
  // The newer side is the one that a conflict shows, and these conflicts are not kept.
  const byAge = (side: 0 | 1): Witness => ({ author: '', commit: '', time: String(side) });
  return mergeNotes(movedUnder(now.notes), [movedUnder(stated), { notes: stated, conflicts: [] }], byAge).notes;
}
