import { type Effect, NO_EFFECT } from '../model/effects.ts';
import type { Notes } from '../model/facets.ts';
import { isAboutRows, isOpen, type QuestionEntry, readQuestions } from '../model/question.ts';
import { optionEffects, responseEffect } from '../questions/options.ts';
import { words } from '../wording.ts';
import { isPerspective, perspectiveOn, WHICH_TIME } from './time-questions.ts';

/** A question that can change a formula's result, with the effect of each option that is still possible. */
export interface RelevantQuestion {
  question: QuestionEntry;
  effects: (Effect | undefined)[];
}

export interface Asked {
  text: string;
  /** The trigger of the question of whose day counts, if that matters. */
  day: string | undefined;
  hasPhrase: boolean;
  /** The columns of the formula, and the time column. */
  used: string[];
  columns: readonly string[];
}

/** Whether an option that is still possible does anything, or might. */
export function matters({ effects }: Pick<RelevantQuestion, 'effects'>): boolean {
  return effects.length === 0 || effects.some((effect) => effect?.kind !== NO_EFFECT.kind);
}

export function isScored({ effects }: RelevantQuestion): boolean {
  return effects.length > 0 && !effects.includes(undefined);
}

function columnsReadBy(effect: Effect | undefined): string[] {
  if (effect?.kind === 'last') return effect.by;
  return effect && 'name' in effect ? [effect.name] : [];
}

/**
 * The questions, open or answered, of which some option could change the result, even if another was chosen.
 * Those on the meaning of words are left to whoever reads the words.
 */
export function findBearingQuestions(notes: Notes, { text, day, hasPhrase, used, columns }: Asked): RelevantQuestion[] {
  const questions = readQuestions(notes, columns);
  const perspective = day && perspectiveOn(questions, day);
  const all = questions.flatMap((question): RelevantQuestion[] => {
    const offered = optionEffects(question, columns);
    if (offered.some((effect) => effect?.kind === 'means')) return [];
    const effects = isOpen(question) ? offered : [responseEffect(question, columns)];
    return matters({ effects }) || matters({ effects: offered }) ? [{ question, effects }] : [];
  });
  const isRelevant = (reach: string[], { question }: RelevantQuestion): boolean => {
    if (isPerspective(question)) return question === perspective;
    if (question.cause === WHICH_TIME) return hasPhrase;
    if (isAboutRows(question) || question.columns.some((name) => reach.includes(name))) return true;
    return words(question.trigger) !== '' && ` ${words(text)} `.includes(` ${words(question.trigger)} `);
  };
  // An option can bring in another column, and with it that column's own questions.
  const brought = all
    .filter((entry) => isRelevant(used, entry))
    .flatMap(({ effects }) => effects.flatMap(columnsReadBy));
  return all.filter((entry) => isRelevant([...used, ...brought], entry));
}
