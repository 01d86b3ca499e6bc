import { groupBy, itemAt, sameItems, unique } from '../collections.ts';
import { TqlError } from '../errors.ts';
import type { Observed } from '../formula/observed.ts';
import { LIMITS } from '../limits.ts';
import type { Effect } from '../model/effects.ts';
import { isOpen, plainQuestion, type Question } from '../model/question.ts';
import { unitName } from '../values/units.ts';
import { thousands } from '../wording.ts';
import { compareAnswers, type Outcome, questionValues, resultKey } from './measures.ts';
import type { RelevantQuestion } from './relevance.ts';
import type { RowChoice } from './row-rules.ts';

/** One distinct result, with the first combination of options that gives it. */
export interface Answer {
  /** Decimal text, or ISO 8601 for the least or greatest of dates. */
  value: string | null;
  /** In place of `value`, where there is a figure for each group: the group's texts, and then its figure. */
  rows?: (string | null)[][];
  /** Names the cells of `rows`, where the result's `columns` do not. */
  columns?: string[];
  /** With its period, so that it gives this answer under the same choices, whatever the question. */
  formula: string;
  choices: { id: string; type: string; question: string; option: string }[];
  filters: string[];
  /** How many combinations give this result. */
  combinations: number;
}

export interface DescribedOutcome extends Outcome {
  formula: string;
  general: string;
  /** The questions that bear only on other readings of the words. */
  idle: Question[];
  filters: string[];
  /** The options that filtered the rows, and those of them that left none that was asked for. */
  applied: RowChoice[];
  emptiedBy: RowChoice[];
}

/** Beside a figure for each unit, an answer for each would say it all again. Of more than these, only the first has one. */
const MOST_UNITS_ALONE = 2;

/** Whether a detector's option keeps one label alone. */
export function keepsOne({ cause }: Question, effect: Effect | undefined): boolean {
  return cause !== '' && effect?.kind === 'where' && /^("([^"]|"")*"|\S+) = '/.test(effect.condition);
}

/** The positions of the options that are worth an answer of their own. */
export function optionsToTry({ question, effects }: RelevantQuestion): number[] {
  const alone = effects.some((effect) => effect?.kind === 'each') ? effects.filter((it) => keepsOne(question, it)) : [];
  const skipped = alone.length > MOST_UNITS_ALONE ? alone.slice(1) : [];
  return [...effects.keys()].filter((pick) => !skipped.includes(effects[pick]));
}

/** Whether an open option keeps a label that none of the selected rows has, which is no way to understand them. */
export function keepsAbsentLabel({ emptiedBy }: DescribedOutcome): boolean {
  return emptiedBy.some(({ question, effect }) => isOpen(question) && keepsOne(question, effect));
}

export function combinationCount(relevant: readonly RelevantQuestion[]): number {
  return relevant.reduce((product, entry) => product * optionsToTry(entry).length, 1);
}

/** Every way to pick one option of each question. */
export function combinations(relevant: readonly RelevantQuestion[]): number[][] {
  const tried = relevant.map(optionsToTry);
  const total = combinationCount(relevant);
  if (total > LIMITS.combinations) {
    const problem = `the open questions allow ${thousands(total)} combinations, and the limit is ${thousands(LIMITS.combinations)}`;
    throw new TqlError('too_large', problem, 'answer or dismiss some first: tqlstore questions');
  }
  return tried.reduce<number[][]>(
    (sofar, options) => sofar.flatMap((picks) => options.map((pick) => [...picks, pick])),
    [[]],
  );
}

/** Whether an open option keeps a unit that none of the selected rows has, which is no way to understand them. */
export function keepsAbsentUnit(scored: readonly RelevantQuestion[], picks: number[], { units }: Observed): boolean {
  return scored.some(({ question, effects }, index) => {
    const effect = effects[itemAt(picks, index)];
    if (effect?.kind !== 'unit' || !isOpen(question)) return false;
    const seen = question.columns.flatMap((column) => [...(units.get(column) ?? [])]);
    return !seen.some((unit) => unitName(unit) === unitName(effect.unit));
  });
}

export function rankQuestions(
  scored: readonly RelevantQuestion[],
  outcomes: Outcome[],
): (Question & { value: number })[] {
  const values = questionValues(outcomes);
  const changesAnswer = (index: number): boolean => {
    const others = groupBy(outcomes, ({ picks }) => picks.toSpliced(index, 1).join());
    return [...others.values()].some((group) => unique(group.map(resultKey)).length > 1);
  };
  return scored
    .flatMap(({ question }, index) =>
      changesAnswer(index) ? { ...plainQuestion(question), value: itemAt(values, index) } : [],
    )
    .sort((a, b) => b.value - a.value);
}

export function distinctAnswers(
  scored: readonly RelevantQuestion[],
  outcomes: DescribedOutcome[],
  by: string[] = [],
): Answer[] {
  const answers = Array.from(groupBy(outcomes, resultKey).values(), (group): Answer => {
    const [{ value, breakdown, picks, idle, formula, filters }] = group;
    const choices = scored.flatMap(({ question }, index) => {
      const option = question.options[itemAt(picks, index)] ?? '';
      return isOpen(question) && !idle.includes(question)
        ? { id: question.id, type: question.type, question: question.question, option }
        : [];
    });
    const columns = breakdown && !sameItems(breakdown.by, by) && { columns: [...breakdown.by, 'value'] };
    return {
      value,
      ...(breakdown && { rows: breakdown.rows }),
      ...columns,
      formula,
      choices,
      filters,
      combinations: group.length,
    };
  });
  return answers.sort(byValue);
}

/** Ascending, and those with no value last. */
export function byValue({ value: a }: Answer, { value: b }: Answer): number {
  return a && b ? compareAnswers(a, b) : Number(!a) - Number(!b);
}
