import { type Choice, triggerOf } from '../english/choices.ts';
import { INFERRED } from '../model/authorship.ts';
import { causeType, FISCAL_START } from '../model/cause.ts';
import { type Effect, formatEffect } from '../model/effects.ts';
import { cell, type Notes } from '../model/facets.ts';
import { formatList } from '../model/list.ts';
import { type QuestionEntry, readQuestions } from '../model/question.ts';
import { upsert } from '../model/rows.ts';
import { matchingOptions } from '../questions/options.ts';
import { englishMonth } from '../values/names.ts';
import type { RelevantQuestion } from './relevance.ts';

// A choice between ways to read some words is a question like any other, whose options have the effect `means`.

function questionFor(questions: readonly QuestionEntry[], choice: Choice): QuestionEntry | undefined {
  return questions.find(({ cause, trigger }) => cause === choice.cause && trigger === triggerOf(choice));
}

/** The meaning that someone chose, if it is still one of the options. */
export function chosenMeaning(questions: readonly QuestionEntry[], choice: Choice): string | undefined {
  const question = questionFor(questions, choice);
  if (!question?.response) return undefined;
  if (choice.cause === FISCAL_START && englishMonth(question.response)) return String(englishMonth(question.response));
  const [option, rival] = matchingOptions(question, question.response);
  return rival === undefined ? choice.options.find(([label]) => label === option)?.[1] : undefined;
}

const means = (meaning: string): Effect => ({ kind: 'means', meaning });

/** Records a choice as an open question. It replaces one that was dismissed, or answered with an option that is gone. */
export function raiseChoice(notes: Notes, choice: Choice): Notes {
  const { cause, question, evidence, options } = choice;
  const about = { query_trigger: triggerOf(choice), ambiguity_type: causeType(cause) };
  const asked = upsert(notes, 'intent', {
    query_trigger: about.query_trigger,
    clarifying_question: question,
    cause,
    options: formatList(options.map(([label]) => label)),
    effects: formatList(options.map(([, meaning]) => formatEffect(means(meaning)))),
    user_response: '',
    user_confirmed: '',
  });
  const isKnown = notes.ambiguity.rows.some((row) =>
    Object.entries(about).every(([at, text]) => cell(row, at) === text),
  );
  return isKnown ? asked : upsert(asked, 'ambiguity', { ...about, ambiguity_risk: evidence, source: INFERRED });
}

export interface WordQuestion extends RelevantQuestion {
  choice: Choice;
}

/** The question of each choice, whether or not the notes have it yet. */
export function wordQuestions(notes: Notes, choices: readonly Choice[], columns: readonly string[]): WordQuestion[] {
  const known = readQuestions(notes, columns);
  return choices.map((choice) => {
    const chosen = chosenMeaning(known, choice);
    const questions = chosen === undefined ? readQuestions(raiseChoice(notes, choice), columns) : known;
    const meanings = chosen === undefined ? choice.options.map(([, meaning]) => meaning) : [chosen];
    return { choice, question: questionFor(questions, choice) as QuestionEntry, effects: meanings.map(means) };
  });
}
