import { unique } from '../collections.ts';
import { type Aggregate, aggregatesIn, columnsIn } from '../formula/syntax.ts';
import { causeCode } from '../model/cause.ts';
import { isOpen, OVERLAPPING_TOTALS } from '../model/question.ts';
import { named } from './doubts.ts';
import type { Inputs } from './interpret.ts';
import { type DescribedOutcome, keepsOne } from './outcomes.ts';
import type { RelevantQuestion } from './relevance.ts';
import { groupsBy, pins } from './row-rules.ts';

/** An option under which the formula can be computed, but its result stands for nothing. */
function senselessUse({ formula, plain }: Inputs, { question, effects }: RelevantQuestion): string[] {
  const takenBy = (isMeant: (node: Aggregate) => boolean): string[] =>
    columnsIn(...aggregatesIn(formula.value).flatMap((node) => (isMeant(node) ? node.argument : []))).filter((name) =>
      question.columns.includes(name),
    );
  const is = isOpen(question) ? 'may be' : 'is';
  return effects.flatMap((effect) => {
    if (
      effect?.kind === 'rise' &&
      formula.by.some((node) => columnsIn(node).some((name) => plain(name).kind === 'date'))
    )
      return [`the increase of a running total is not worked out for each step of time; see ${named(question)}`];
    if (effect?.kind === 'last') {
      const isAtOneTime = (node: Aggregate): boolean =>
        effect.by.length > 0 && effect.by.every((name) => pins(formula, node, name) || groupsBy(formula, name));
      return takenBy((node) => (node.name === 'AVG' || node.name === 'MEDIAN') && !isAtOneTime(node)).map(
        (name) => `${name.trim()} ${is} a running total, whose average over time means little; see ${named(question)}`,
      );
    }
    // The strays of a column are a doubt already.
    if (effect?.kind !== 'text' || question.type === 'stray_value') return [];
    const added = takenBy(({ name }) => name === 'SUM' || name === 'AVG' || name === 'MEDIAN');
    return question.columns
      .filter((name) => added.includes(name) || plain(name).kind === 'date')
      .map((name) => `${name.trim()} ${is} a label, and was read as a value; see ${named(question)}`);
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
    ...outcomes
      .flatMap(({ applied }) => applied)
      .filter(
        ({ question, effect }) =>
          causeCode(question.cause) === OVERLAPPING_TOTALS && !isOpen(question) && !keepsOne(question, effect),
      )
      .map(
        ({ question }) => `totals that could not be proven may be among the rows that are left; see ${named(question)}`,
      ),
    ...scored.flatMap((entry) => senselessUse(inputs, entry)),
  ]);
}
