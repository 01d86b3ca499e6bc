import { count, thousands } from '../wording.ts';
import type { Row } from './facets.ts';

/** The four measures of doubt. The range is null if no interpretation has a value, and a ratio where the mean is 0. */
export interface Score {
  min: string | null;
  max: string | null;
  interpretations: number;
  uncertaintyRatio: number | null;
  missingCertaintyRatio: number | null;
}

const MEASURES = ['range-values', 'number-of-interpretations', 'Uncertainty Ratio (UR)', 'Missing Certainty Ratio'];

/** Whether an answer is a number, rather than a date or a time of day. */
export function isAmount(answer: string): boolean {
  return /^-?\d+(\.\d+)?$/.test(answer);
}

/** Whether an answer lies on a line, as a number, a date or a time does. A query can also give a text. */
export function hasPosition(answer: string): boolean {
  return isAmount(answer) || (/^(\d{4}-\d\d-|\d\d:)\d\d/.test(answer) && !Number.isNaN(positionOf(answer)));
}

/** Where an answer lies on a line of its like. */
export function positionOf(answer: string): number {
  if (isAmount(answer)) return Number(answer);
  return Date.parse((answer[2] === ':' ? `1970-01-01T${answer}` : answer).replace(/T[\d:.]+$/, '$&Z'));
}

/** An answer for reading: grouped, and cut after six decimals with a mark that it goes on. */
export function figure(value: string | null): string {
  if (value === null) return 'no value';
  return isAmount(value) ? thousands(value.replace(/(\.0*\d{6})\d+$/, '$1…')) : value;
}

/** `5`, or `5 to 9`, of figures in ascending order. */
export function describeRange(figures: readonly string[]): string {
  const [least = null] = figures;
  const greatest = figures.at(-1) ?? null;
  return least === greatest ? figure(least) : `${figure(least)} to ${figure(greatest)}`;
}

export function formatRatio(ratio: number | null): string {
  if (ratio === null) return 'undefined';
  return Number.isInteger(ratio) ? String(ratio) : ratio.toFixed(4);
}

/** The ratio measures only what the answers show, so it never stands alone where there are doubts as well. */
export function formatUncertainty({ uncertaintyRatio }: Score, doubts: number): string {
  if (doubts === 0) return formatRatio(uncertaintyRatio);
  if (uncertaintyRatio === 0) return `not known: ${count(doubts, 'doubt')}`;
  return `${formatRatio(uncertaintyRatio)}, and ${count(doubts, 'doubt')}`;
}

/** The rows of `@score`, blank where there is no score yet. */
export function scoreRows(score?: Score, doubts = 0): Row[] {
  const values = score && [
    score.min === null ? '' : `${score.min} to ${score.max}`,
    String(score.interpretations),
    formatUncertainty(score, doubts),
    formatRatio(score.missingCertaintyRatio),
  ];
  return MEASURES.map((measure, index) => ({ measure, value: values?.[index] ?? '' }));
}
