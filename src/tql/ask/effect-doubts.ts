import { unique } from '../collections.ts';
import { type Aggregate, aggregatesIn, columnsIn } from '../formula/syntax.ts';
import { causeCode } from '../model/cause.ts';
import { isOpen, OVERLAPPING_TOTALS, type QuestionEntry } from '../model/question.ts';
import { named } from './doubts.ts';
import type { Inputs } from './interpret.ts';
import { type DescribedOutcome, keepsOne } from './outcomes.ts';
import type { RelevantQuestion } from './relevance.ts';
import { groupsBy, pins, type RowChoice } from './row-rules.ts';

function isOrMayBe(question: QuestionEntry): string {
  return isOpen(question) ? 'may be' : 'is';
}

export function averagedRunningTotal(column: string, question: QuestionEntry): string {
  return `${column.trim()} ${isOrMayBe(question)} a running total, whose average over time means little; see ${named(question)}`;
}

export function labelAsValue(column: string, question: QuestionEntry): string {
  return `${column.trim()} ${isOrMayBe(question)} a label, and was read as a value; see ${named(question)}`;
}

/** An answer that leaves out the totals which were found, where others could not be told from the rows. */
export function unprovenTotals({ question, effect }: RowChoice): string[] {
  return causeCode(question.cause) === OVERLAPPING_TOTALS && !isOpen(question) && !keepsOne(question, effect)
    ? [`totals that could not be proven may be among the rows that are left; see ${named(question)}`]
    : [];
}

/** An option under which the formula can be computed, but its result stands for nothing. */
function senselessUse({ formula, plain }: Inputs, { question, effects }: RelevantQuestion): string[] {
  const takenBy = (isMeant: (node: Aggregate) => boolean): string[] =>
    columnsIn(...aggregatesIn(formula.value).flatMap((node) => (isMeant(node) ? node.argument : []))).filter((name) =>
      question.columns.includes(name),
    );
  return effects.flatMap((effect) => {
    if (
      effect?.kind === 'rise' &&
      formula.by.some((node) => columnsIn(node).some((name) => plain(name).kind === 'date'))
    )
      return [`the increase of a running total is not worked out for each step of time; see ${named(question)}`];
    if (effect?.kind === 'last') {
      const isAtOneTime = (node: Aggregate): boolean =>
        effect.by.length > 0 && effect.by.every((name) => pins(formula, node, name) || groupsBy(formula, name));
      return takenBy((node) => (node.name === 'AVG' || node.name === 'MEDIAN') && !isAtOneTime(node)).map((name) =>
        averagedRunningTotal(name, question),
      );
    }
    // The strays of a column are a doubt already.
    if (effect?.kind !== 'text' || question.type === 'stray_value') return [];
    const added = takenBy(({ name }) => name === 'SUM' || name === 'AVG' || name === 'MEDIAN');
    return question.columns
      .filter((name) => added.includes(name) || plain(name).kind === 'date')
      .map((name) => labelAsValue(name, question));
  });
}

/** What the options' effects show, and the figures do not. */
export function effectDoubts(
  inputs: Inputs,
  scored: readonly RelevantQuestion[],
  outcomes: readonly DescribedOutcome[],
): string[] {
  const apart = outcomes.map(({ breakdown }) => breakdown?.by.slice(breakdown.asked).join(' and ') ?? '');
  const mixed = apart.find(Boolean);
  const isUnsettled = apart.includes('');
  const emptying = outcomes
    .flatMap(({ emptiedBy }) => emptiedBy)
    .filter(({ question }) => !isOpen(question) && question.cause !== '');
  return unique([
    ...(mixed && isUnsettled ? [`the rows differ in ${mixed}, so one figure across them may mean nothing`] : []),
    ...emptying.map(
      ({ question }) =>
        `the answer "${question.response}" to ${named(question)} leaves out every row that was asked for`,
    ),
    ...outcomes.flatMap(({ applied }) => applied).flatMap(unprovenTotals),
    ...scored.flatMap((entry) => senselessUse(inputs, entry)),
  ]);
}
