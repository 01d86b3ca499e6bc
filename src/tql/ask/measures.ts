import Big from 'big.js';
import { compareText, groupBy, sum, unique, uniqueBy } from '../collections.ts';
import type { Breakdown } from '../formula/evaluate.ts';
import { hasPosition, isAmount, positionOf, type Score } from '../model/score.ts';

/** The result of one combination of options. `picks` holds an option's position for each open question. */
export interface Outcome {
  value: string | null;
  breakdown?: Breakdown;
  picks: number[];
}

/** Equal for outcomes that give the same answer. */
export function resultKey({ value, breakdown }: Outcome): string | null {
  return breakdown ? JSON.stringify(breakdown.rows) : value;
}

/**
 * Each figure of the outcomes, with the group that it is of. Plain values are one group. An amount's group that only
 * some breakdowns have counts as 0 in the others.
 */
function figuresOf(outcomes: readonly Outcome[]): [group: string, figure: string][] {
  const shapes = groupBy(uniqueBy(outcomes, resultKey), ({ breakdown }) =>
    breakdown?.asked ? breakdown.by.join() : '',
  );
  return [...shapes].flatMap(([shape, alike]) => {
    const rows = alike.flatMap(({ value, breakdown }) => breakdown?.rows ?? [[value]]);
    return [...groupBy(rows, (row) => JSON.stringify([shape, row.slice(0, -1)]))].flatMap(([group, own]) => {
      const figures = own.flatMap((row) => row.at(-1) ?? []);
      const isLacking = shape !== '' && own.length < alike.length && figures.every(isAmount);
      return [...figures, ...(isLacking ? ['0'] : [])].map((figure): [string, string] => [group, figure]);
    });
  });
}

export function compareAnswers(a: string, b: string): number {
  if (isAmount(a) && isAmount(b)) return new Big(a).cmp(b);
  return hasPosition(a) && hasPosition(b) ? positionOf(a) - positionOf(b) : compareText(a, b);
}

function answersOf(figures: readonly [string, string][]): string[] {
  return unique(figures.map(([, figure]) => figure)).sort(compareAnswers);
}

/** The answers of the group whose ratio is the greatest, or has no value. */
function mostUncertain(outcomes: readonly Outcome[]): { answers: string[]; ratio: number | null } {
  const groups = Array.from(groupBy(figuresOf(outcomes), ([group]) => group).values(), answersOf);
  const [first = { answers: [], ratio: 0 }, ...others] = groups.map((answers) => ({ answers, ratio: spread(answers) }));
  return others.reduce(
    (worst, group) => ((group.ratio ?? Infinity) > (worst.ratio ?? Infinity) ? group : worst),
    first,
  );
}

function uncertainty(outcomes: readonly Outcome[]): number | null {
  return mostUncertain(outcomes).ratio;
}

/** Dates have no zero, and so no ratio. */
function spread(values: readonly string[]): number | null {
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
  const distinct = (group: readonly Outcome[]): number => new Set(group.map(resultKey)).size;
  return (outcomes[0]?.picks ?? []).map((_, question) => {
    const groups = [...groupBy(outcomes, ({ picks }) => picks[question]).values()];
    // Where the ratio says nothing, questions can still be ranked by how many answers they rule out.
    if (!ratio) return 1 - sum(groups.map(distinct)) / groups.length / distinct(outcomes);
    const remaining = sum(groups.map((group) => uncertainty(group) ?? ratio)) / groups.length;
    return Math.max(0, 1 - remaining / ratio);
  });
}

export function scoreOutcomes(outcomes: readonly Outcome[]): Score {
  const { ratio, answers: worst } = mostUncertain(outcomes);
  // The groups that a formula asks for are not rival answers, so the range is that of one of them.
  const answers = outcomes.some(({ breakdown }) => breakdown?.asked) ? worst : answersOf(figuresOf(outcomes));
  return {
    min: answers[0] ?? null,
    max: answers.at(-1) ?? null,
    interpretations: new Set(outcomes.map(resultKey)).size,
    uncertaintyRatio: ratio,
    missingCertaintyRatio: ratio && Math.max(0, ...questionValues(outcomes)),
  };
}
