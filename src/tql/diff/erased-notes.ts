import { isConfirmed, isInferred } from '../model/authorship.ts';
import { isRecordedContext } from '../model/context.ts';
import { cell, NOTE_FACETS, type NoteFacetName, type Notes, type Row, sameFacet } from '../model/facets.ts';
import { readQuestions } from '../model/question.ts';
import { labelledRows } from '../model/rows.ts';
import { stated } from '../model/structure.ts';
import { isTermRow, termOf } from '../model/terms.ts';
import { shorten } from '../wording.ts';
import type { Rename } from './columns.ts';
import { followColumns } from './follow-columns.ts';

/** Something that a person, a model or memory wrote, and that a later document lacks. */
export interface ErasedNote {
  facet: NoteFacetName;
  label: string;
  /** Such as `the definition of amount`. */
  what: string;
}

/** These say who stands behind a row, or how a question is stored, and hold no knowledge of the table. */
const BOOKKEEPING = ['source', 'user_confirmed', 'cause', 'public'];

const CELL_NAMES = new Map([
  ['user_response', 'answer'],
  ['ambiguity_risk', 'risk'],
]);

/** What a row is called as a whole, and the one cell that is its substance, if it has one. */
const ROW_NAMES: Record<Exclude<NoteFacetName, 'score'>, (row: Row) => [name: string, substance?: string]> = {
  meaning: (row) => [`the definition of ${cell(row, 'column')}`, 'definition'],
  structure: (row) => [`the constraints of ${cell(row, 'column')}`],
  ambiguity: (row) => [`the ambiguity ${cell(row, 'ambiguity_type')} of ${cell(row, 'query_trigger')}`],
  intent: (row) => [`the question on ${cell(row, 'query_trigger')} "${shorten(cell(row, 'clarifying_question'))}"`],
  context: (row) => [`the context ${cell(row, 'key')}`, 'value'],
  query: (row) => [`the logged query "${shorten(cell(row, 'message') || cell(row, 'user_message'))}"`],
  tasks: (row) => [isTermRow(row) ? `the term "${termOf(row).phrase}"` : `the task ${cell(row, 'name')}`],
};

/** The rows that the program would write again by itself. */
function inferredRows(notes: Notes): Set<Row> {
  const questions = readQuestions(notes).filter(({ ambiguity }) => isInferred(ambiguity));
  return new Set([
    ...NOTE_FACETS.flatMap((name) => notes[name].rows).filter((row) => isInferred(row) && !isConfirmed(row)),
    ...notes.context.rows.filter((row) => isRecordedContext(row, notes)),
    ...questions.map(({ intent }) => intent),
  ]);
}

function erasedFromRow(facet: keyof typeof ROW_NAMES, was: Row, now: Row | undefined, isInferred: boolean): string[] {
  const [name, substance = ''] = ROW_NAMES[facet](was);
  const cleared = Object.keys(was).filter(
    (column) => !BOOKKEEPING.includes(column) && stated(was, column) !== '' && cell(now, column).trim() === '',
  );
  const describe = (column: string): string =>
    column === substance ? name : `the ${CELL_NAMES.get(column) ?? column} in ${name}`;
  if (cleared.includes('user_response') && (isInferred || !now))
    return [`the answer to ${name}`, ...(isInferred ? [] : [name])];
  if (isInferred) return [];
  if (now || facet === 'meaning') return cleared.filter((column) => column !== 'column').map(describe);
  return [name];
}

/** A note that follows its column to a new name is not erased. */
export function erasedNotes(before: Notes, after: Notes, renamed: readonly Rename[] = []): ErasedNote[] {
  const earlier = followColumns(before, renamed);
  const changed = NOTE_FACETS.filter((facet) => facet !== 'score').filter(
    (facet) => !sameFacet(earlier[facet], after[facet]),
  );
  const inferred = changed.length > 0 ? inferredRows(earlier) : new Set();
  return changed.flatMap((facet) => {
    const later = labelledRows(facet, after[facet]);
    return [...labelledRows(facet, earlier[facet])].flatMap(([label, was]) => {
      const now = later.get(label);
      const isHandedBack = facet === 'structure' && isInferred(now) && !isInferred(was);
      const erased = erasedFromRow(facet, was, isHandedBack ? undefined : now, inferred.has(was));
      return erased.map((what) => ({ facet, label, what }));
    });
  });
}
