import { TqlError } from '../errors.ts';
import { FISCAL_START } from '../model/cause.ts';
import { type Effect, NO_EFFECT, parseEffect } from '../model/effects.ts';
import { cell } from '../model/facets.ts';
import { parseList } from '../model/list.ts';
import { DISMISSED, isOpen, type Question, type QuestionEntry } from '../model/question.ts';
import { englishMonth } from '../values/names.ts';
import { normalise } from '../wording.ts';
import { deriveEffect, isTimeZone } from './derive.ts';

function derived(question: QuestionEntry, option: string, columns: readonly string[]): Effect | undefined {
  const { type, options } = question;
  return deriveEffect(option, { type, options, columns, background: `${question.question} ${question.evidence}` });
}

/** The effect of each option, undefined where it is unknown. */
export function optionEffects(question: QuestionEntry, columns: readonly string[]): (Effect | undefined)[] {
  const written = parseList(cell(question.intent, 'effects'));
  return question.options.map((option, index) =>
    written.length > 0 ? parseEffect(written[index] ?? '') : derived(question, option, columns),
  );
}

export function matchingOptions({ options }: Question, text: string): string[] {
  const wanted = normalise(text);
  const tests: ((option: string, index: number) => boolean)[] = [
    (option) => option === text,
    (_, index) => String(index + 1) === text,
    (option) => normalise(option) === wanted,
    (option) => wanted !== '' && !/^\d{1,2}$/.test(text) && normalise(option).includes(wanted),
  ];
  return tests.map((test) => options.filter(test)).find((found) => found.length > 0) ?? [];
}

/** The effect of the response to a closed question. */
export function responseEffect(question: QuestionEntry, columns: readonly string[]): Effect | undefined {
  if (question.response === DISMISSED) return NO_EFFECT;
  const [option, rival] = matchingOptions(question, question.response);
  if (option === undefined || rival !== undefined) return derived(question, question.response, columns);
  return optionEffects(question, columns)[question.options.indexOf(option)];
}

/** The effects of the options that are still possible: all of an open question's, and the response of a closed one. */
export function possibleEffects(question: QuestionEntry, columns: readonly string[]): (Effect | undefined)[] {
  return isOpen(question) ? optionEffects(question, columns) : [responseEffect(question, columns)];
}

/** The response meant by an option's number or text. One on a zone, a currency or a month, or with no options, takes others. */
export function chooseResponse(question: Question, text: string): string {
  const [option, rival] = matchingOptions(question, text);
  if (option !== undefined && rival === undefined) return option;
  const isZone = question.type === 'temporal_perspective' && isTimeZone(text);
  const isCurrency = question.type === 'currency' && /^[A-Z]{3}$/.test(text);
  const isMonth = question.cause === FISCAL_START && englishMonth(text) > 0;
  if (isZone || isCurrency || isMonth || (question.options.length === 0 && text.trim() !== '')) return text;
  const options = question.options.map((choice, index) => `${index + 1} ${choice}`).join('; ');
  const problem = rival === undefined ? 'is not an option' : 'matches several options';
  throw new TqlError('usage', `"${text}" ${problem} of question ${question.id}`, `give a number: ${options}`);
}
