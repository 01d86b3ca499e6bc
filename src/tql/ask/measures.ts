import Big from 'big.js';
import { groupBy, sum, unique } from '../collections.ts';
import { isAmount, positionOf, type Score } from '../model/score.ts';

/** The result of one combination of options. `picks` holds an option's position for each open question. */
export interface Outcome {
  value: string | null;
  picks: number[];
}

export function compareAnswers(a: string, b: string): number {
  return isAmount(a) && isAmount(b) ? new Big(a).cmp(b) : positionOf(a) - positionOf(b);
}

function answersOf(outcomes: readonly Outcome[]): string[] {
  return unique(outcomes.flatMap(({ value }) => value ?? [])).sort(compareAnswers);
}

/** Dates have no zero, and so no ratio. */
function uncertainty(outcomes: readonly Outcome[]): number | null {
  const values = answersOf(outcomes);
  if (values.length > 1 && !values.every(isAmount)) return null;
  const answers = values.filter(isAmount).map((value) => new Big(value));
  const least = answers[0];
  const greatest = answers.at(-1);
  if (!least || !greatest || answers.length === 1) return 0;
  const total = answers.reduce((a, b) => a.plus(b));
  return total.eq(0) ? null : greatest.minus(least).times(answers.length).div(total.abs()).toNumber();
}

/** The share of the doubt that answering each open question is expected to remove. */
export function questionValues(outcomes: readonly Outcome[]): number[] {
  const ratio = uncertainty(outcomes);
  const distinct = (group: readonly Outcome[]): number => new Set(group.map(({ value }) => value)).size;
  return (outcomes[0]?.picks ?? []).map((_, question) => {
    const groups = [...groupBy(outcomes, ({ picks }) => picks[question]).values()];
    // Where the ratio says nothing, questions can still be ranked by how many answers they rule out.
    if (!ratio) return 1 - sum(groups.map(distinct)) / groups.length / distinct(outcomes);
    const remaining = sum(groups.map((group) => uncertainty(group) ?? ratio)) / groups.length;
    return Math.max(0, 1 - remaining / ratio);
  });
}

export function scoreOutcomes(outcomes: readonly Outcome[]): Score {
  const answers = answersOf(outcomes);
  const ratio = uncertainty(outcomes);
  return {
    min: answers[0] ?? null,
    max: answers.at(-1) ?? null,
    interpretations: new Set(outcomes.map(({ value }) => value)).size,
    uncertaintyRatio: ratio,
    missingCertaintyRatio: ratio && Math.max(0, ...questionValues(outcomes)),
  };
}
