import { followColumns } from '../diff/follow-columns.ts';
import { isInferred, isProvisional } from '../model/authorship.ts';
import { columnMatcher } from '../model/column-names.ts';
import { cell, emptyNotes, mapNotes, type Notes } from '../model/facets.ts';
import { describedColumns } from '../model/question.ts';
import { isRenameStatement } from '../model/renames.ts';
import { withRows } from '../model/rows.ts';
import type { Witness } from './conflict.ts';
import { mergeNotes, type NotesAndConflicts, type NotesWitness } from './notes.ts';
import { BY_PERSON, ranking } from './rank.ts';

/** What people wrote in another table's notes about columns that this table has, under this table's names. */
export function applicableNotes(foreign: Notes, columns: readonly string[]): Notes {
  const match = columnMatcher(columns);
  const theirs = describedColumns(foreign);
  const renames = theirs
    .flatMap((from) => [match(from) ?? []].flat().map((to) => ({ from, to })))
    .filter(({ from, to }) => from !== to);
  const notes = followColumns(
    foreign,
    renames,
    theirs.filter((name) => match(name) === undefined),
  );
  return mapNotes((name) => {
    if (name === 'query' || name === 'score') return emptyNotes()[name];
    const rank = ranking(name, notes);
    const rows = notes[name].rows.filter((row) => {
      // It speaks of the other table's history.
      if (name === 'context' && isRenameStatement(row)) return false;
      // An answered question comes with its ambiguity, whoever raised it.
      if (name === 'ambiguity')
        return (
          !isInferred(row) ||
          notes.intent.rows.some((intent) => intent.query_trigger === row.query_trigger && intent.user_response)
        );
      const saysSomething = Object.entries(row).some(
        ([column, text]) => text !== '' && !['column', 'source', 'user_confirmed'].includes(column),
      );
      return saysSomething && rank(row) === BY_PERSON && !isProvisional(row);
    });
    return withRows(notes[name], rows);
  });
}

/**
 * Merges notes that share no history with a trace's own. Where they disagree with a person's note, that note stays
 * and a conflict is recorded. Rows that came from the same `source` before are simply brought up to date.
 */
export function mergeForeignNotes(
  own: NotesAndConflicts,
  foreign: Notes,
  source: string,
  ownWitness: (place: Parameters<NotesWitness>[1]) => Witness,
): NotesAndConflicts {
  const earlier = mapNotes((name) => {
    const restated = new Set(foreign[name].rows.map((row) => cell(row, 'column')));
    return withRows(
      own.notes[name],
      own.notes[name].rows.filter((row) => cell(row, 'source') === source && restated.has(cell(row, 'column'))),
    );
  });
  const witness: NotesWitness = (side, place) => {
    if (side === 1) return ownWitness(place);
    const row =
      place.facet === 'table'
        ? undefined
        : foreign[place.facet].rows.find((candidate) => cell(candidate, 'column') === place.row);
    return { author: cell(row, 'source') || source, commit: '', time: '' };
  };
  const merged = mergeNotes({ notes: earlier, conflicts: [] }, [{ notes: foreign, conflicts: [] }, own], witness);
  return {
    notes: merged.notes,
    conflicts: [...own.conflicts.filter(({ facet }) => facet === 'table'), ...merged.conflicts],
  };
}
