import Big from 'big.js';
import { groupBy, sum, unique } from '../collections.ts';
import type { Score } from '../model/score.ts';

/** The result of one combination of options. `picks` holds an option's position for each open question. */
export interface Outcome {
  value: string | null;
  picks: number[];
}

function answersOf(outcomes: readonly Outcome[]): Big[] {
  const values = unique(outcomes.flatMap(({ value }) => value ?? []));
  return values.map((value) => new Big(value)).sort((a, b) => a.cmp(b));
}

function uncertainty(outcomes: readonly Outcome[]): number | null {
  const answers = answersOf(outcomes);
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
    min: answers[0]?.toFixed() ?? null,
    max: answers.at(-1)?.toFixed() ?? null,
    interpretations: new Set(outcomes.map(({ value }) => value)).size,
    uncertaintyRatio: ratio,
    missingCertaintyRatio: ratio && Math.max(0, ...questionValues(outcomes)),
  };
}
