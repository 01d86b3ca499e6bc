import { unique } from '../collections.ts';
import { cell, type Notes } from './facets.ts';
import { isOpen, readQuestions } from './question.ts';
import { readingOf } from './structure.ts';

/** The columns of numbers of which a question asks whether they are dates. */
export function suspectedDates(notes: Notes, cause = 'date_as_number'): string[] {
  return readQuestions(notes).flatMap((question) =>
    isOpen(question) && question.cause.startsWith(cause) ? question.columns : [],
  );
}

/** The columns that a period could filter on. */
export function dateColumns(notes: Notes, columns: readonly string[]): string[] {
  const dated = notes.structure.rows.filter((row) => readingOf(row).kind === 'date').map((row) => cell(row, 'column'));
  return unique([...dated, ...suspectedDates(notes)]).filter((name) => columns.includes(name));
}
