import { isUnconfirmed } from '../ask/doubts.ts';
import { causeCode } from '../model/cause.ts';
import type { Effect } from '../model/effects.ts';
import type { Notes, Row } from '../model/facets.ts';
import { DISMISSED, isOpen, type QuestionEntry, readQuestions } from '../model/question.ts';
import { upsert } from '../model/rows.ts';
import { readingOf } from '../model/structure.ts';
import { optionEffects, responseEffect } from '../questions/options.ts';
import { reopen } from '../questions/standing.ts';
import type { Statement } from './import-row.ts';

// An answer's effect outranks `@structure`, so what a file says must be squared with the answers too.

export type Statements = ReadonlyMap<string, Statement>;

/** Inference lists a symbol such as `-` as missing, and still asks. So no row can settle that question: only an answer. */
export function isOnSymbol({ cause }: QuestionEntry): boolean {
  return causeCode(cause) === 'sentinel.symbol';
}

function isStated(effect: Effect | undefined, { mark, dates, missing = [] }: Statement = {}): boolean {
  const { order, count } = readingOf({ dataType: 'date', format: dates ?? '' });
  switch (effect?.kind) {
    case 'decimal':
      return effect.mark === mark;
    case 'order':
      return effect.order === order;
    case 'dates':
      return effect.count === count;
    case 'missing':
      return effect.values.every((text) => missing.includes(text.trim()));
    default:
      return false;
  }
}

/** The option that a file gives for each of these columns. */
function statedOption(question: QuestionEntry, columns: readonly string[], statements: Statements): string | undefined {
  const at = optionEffects(question, question.columns).findIndex(
    (effect) => columns.length > 0 && columns.every((column) => isStated(effect, statements.get(column))),
  );
  return question.options[at];
}

function answeredByPeople(notes: Notes): QuestionEntry[] {
  return readQuestions(notes).filter((it) => !isOpen(it) && !isUnconfirmed(it) && it.response !== DISMISSED);
}

/** The texts of a column of which a person has answered that they do not stand for a missing value. */
export function deniedMarkers(notes: Notes, column: string): string[] {
  return answeredByPeople(notes)
    .filter((question) => question.columns.includes(column) && responseEffect(question, [column])?.kind !== 'missing')
    .flatMap((question) => optionEffects(question, [column]))
    .flatMap((effect) => (effect?.kind === 'missing' ? effect.values.map((text) => text.trim()) : []));
}

/** Rows of `@intent` with the file's answer where a person gave another. To merge them records a conflict. */
export function disputedAnswers(notes: Notes, statements: Statements): Row[] {
  return answeredByPeople(notes).flatMap((question) => {
    const decided = question.columns.filter((column) => statedOption(question, [column], statements));
    const option = statedOption(question, decided, statements);
    const effect = responseEffect(question, question.columns);
    const agrees = decided.every((column) => isStated(effect, statements.get(column)));
    return option === undefined || agrees ? [] : { ...question.intent, user_response: option, user_confirmed: 'true' };
  });
}

/** Takes back the unconfirmed answers that the file decides, and those that it gave itself, for the columns that it `owns`. */
export function withoutYieldingAnswers(notes: Notes, statements: Statements, owns: (column: string) => boolean): Notes {
  const yields = (question: QuestionEntry): boolean => {
    const { columns } = question;
    if (isUnconfirmed(question)) return columns.some((column) => statedOption(question, [column], statements));
    return isOnSymbol(question) && columns.every(owns) && responseEffect(question, columns)?.kind === 'missing';
  };
  return readQuestions(notes)
    .filter((question) => !isOpen(question) && yields(question))
    .reduce((next, question) => reopen(next, question, []), notes);
}

/** Answers those of the open questions in `scope` that a file decides. */
export function withStatedAnswers(
  notes: Notes,
  statements: Statements,
  scope: (question: QuestionEntry) => boolean = () => true,
): Notes {
  const rows = readQuestions(notes).flatMap((question) => {
    const isAsked = isOpen(question) && scope(question);
    const option = isAsked ? statedOption(question, question.columns, statements) : undefined;
    return option === undefined ? [] : { ...question.intent, user_response: option, user_confirmed: 'true' };
  });
  return rows.length > 0 ? upsert(notes, 'intent', ...rows) : notes;
}
