import type { Notes } from '../model/facets.ts';
import { isOpen, readQuestions } from '../model/question.ts';
import { responseEffect } from '../questions/options.ts';
import type { Finding } from '../questions/raise.ts';
import { reopen } from '../questions/standing.ts';
import { courseOf } from '../sample/course.ts';
import type { Field } from '../sample/sample.ts';
import { arrange } from '../sample/series.ts';
import { RUNNING } from './cumulative.ts';
import type { DataEvidence } from './evidence.ts';

/** Takes back the answer that a column is a running total, once it is found no more and falls about as often as not. */
export function withoutStoppedTotals(notes: Notes, { sample }: DataEvidence, found: readonly Finding[]): Notes {
  const named = (names: readonly string[]): Field[] =>
    names.flatMap((name) => sample.fields.find((field) => field.name === name) ?? []);
  return readQuestions(notes).reduce((next, question) => {
    const effect =
      question.cause === RUNNING && !isOpen(question) ? responseEffect(question, question.columns) : undefined;
    if (effect?.kind !== 'last') return next;
    const arrangement = arrange(named(effect.by), named(effect.within), sample.rows.length);
    const stopped = named(question.columns).filter((field) => {
      const { rises, falls } = courseOf(field, arrangement);
      return (
        falls > 2 &&
        falls > rises / 2 &&
        !found.some(({ cause, subject }) => cause === RUNNING && subject === field.name)
      );
    });
    const belied = stopped.map(({ name }) => name);
    return belied.length > 0 ? reopen(next, question, belied) : next;
  }, notes);
}
