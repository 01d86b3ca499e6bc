import { isConfirmed, isInferred } from '../model/authorship.ts';
import { isRecordedContext } from '../model/context.ts';
import { cell, mapNotes, type NoteFacetName, type Notes, type Row } from '../model/facets.ts';
import { isOpen, readQuestions } from '../model/question.ts';
import { withRows } from '../model/rows.ts';
import { scoreRows } from '../model/score.ts';

/** Notes without what was worked out from their table: ranges, lists of values, evidence, open questions and results. */
export function ownWords(notes: Notes): Notes {
  const isDerived = (row: Row | undefined): boolean => isInferred(row) && !isConfirmed(row);
  const raised = new Set(
    readQuestions(notes).flatMap((entry) =>
      isOpen(entry) && (entry.cause || isDerived(entry.ambiguity)) ? [entry.intent] : [],
    ),
  );
  const rowsOf = (name: NoteFacetName): Row[] =>
    name === 'score'
      ? scoreRows()
      : notes[name].rows.filter(
          (row) => !isDerived(row) && !raised.has(row) && !(name === 'context' && isRecordedContext(row, notes)),
        );
  return mapNotes((name) => withRows(notes[name], rowsOf(name)));
}

/** The facets in which people's rows can quote cells without anyone having typed one as a definition. */
export function facetsThatMayQuote(notes: Notes): NoteFacetName[] {
  const holdsValues = (row: Row): boolean =>
    ['minValue', 'maxValue', 'format'].some((field) => cell(row, field) !== '');
  return (['structure', 'ambiguity', 'intent', 'query', 'tasks'] as const).filter((name) =>
    name === 'structure' ? notes.structure.rows.some(holdsValues) : notes[name].rows.length > 0,
  );
}
