import { isConfirmed, isInferred, isProvisional } from '../model/authorship.ts';
import { isRecordedContext } from '../model/context.ts';
import { cell, type NoteFacetName, type Notes, type Row } from '../model/facets.ts';
import { readQuestions } from '../model/question.ts';

// A row of a higher rank beats one of a lower without conflict, and only people's rows conflict with each other.
const BY_TOOL = 0;
/** A row of `@meaning` that someone touched, and left without a definition. */
export const NO_DEFINITION = 1;
/** Recalled from memory, or proposed by a model. */
const UNCONFIRMED = 2;
export const BY_PERSON = 3;

function bySource(row: Row | undefined): number {
  if (!isProvisional(row)) return BY_PERSON;
  return isInferred(row) ? BY_TOOL : UNCONFIRMED;
}

export function ranking(name: NoteFacetName, notes: Notes): (row: Row) => number {
  if (name === 'context') return (row) => (isRecordedContext(row, notes) ? BY_TOOL : BY_PERSON);
  if (name !== 'intent') return bySource;
  // `@intent` has no source of its own: a question stands with its ambiguity until a person replies.
  const ambiguities = new Map(readQuestions(notes).map(({ intent, ambiguity }) => [intent, ambiguity]));
  return (row) => {
    const isReplied = cell(row, 'user_response') !== '' && isInferred(ambiguities.get(row));
    return isConfirmed(row) || isReplied ? BY_PERSON : bySource(ambiguities.get(row));
  };
}
