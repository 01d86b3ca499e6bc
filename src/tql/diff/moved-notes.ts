import type { Notes } from '../model/facets.ts';
import { describedColumns } from '../model/question.ts';
import type { ColumnMatch } from './columns.ts';
import { followColumns, unconfirm } from './follow-columns.ts';

/**
 * Moves notes along with a change of the table's columns. `notes` are `earlier` with whatever was edited in the same
 * save: where that already describes both a new name and the old one in its new use, the person has moved them.
 */
export function movedNotes(earlier: Notes, notes: Notes, { renamed, removed, guessed, added }: ColumnMatch): Notes {
  const known = new Set(describedColumns(earlier));
  const described = new Set(describedColumns(notes));
  const isOpen = ({ from, to }: (typeof renamed)[0]): boolean =>
    known.has(to) || !described.has(to) || (described.has(from) && !added.includes(from));
  const doubted = guessed.filter(isOpen).map(({ to }) => to);
  return unconfirm(followColumns(notes, renamed.filter(isOpen), removed), doubted);
}
