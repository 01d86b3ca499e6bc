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

export function formatRatio(ratio: number | null): string {
  if (ratio === null) return 'undefined';
  return Number.isInteger(ratio) ? String(ratio) : ratio.toFixed(4);
}

/** The rows of `@score`, blank where there is no score yet. */
export function scoreRows(score?: Score): Row[] {
  const values = score && [
    score.min === null ? '' : `${score.min} to ${score.max}`,
    String(score.interpretations),
    formatRatio(score.uncertaintyRatio),
    formatRatio(score.missingCertaintyRatio),
  ];
  return MEASURES.map((measure, index) => ({ measure, value: values?.[index] ?? '' }));
}
