import type { AskResult } from '../ask/ask.ts';
import { type Outcome, scoreOutcomes } from '../ask/measures.ts';
import { type Answer, byValue } from '../ask/outcomes.ts';
import { itemAt } from '../collections.ts';
import { TqlError } from '../errors.ts';
import { LIMITS } from '../limits.ts';
import { thousands } from '../wording.ts';
import type { SqlResult } from './answers.ts';
import { align } from './differences.ts';
import type { Row } from './results.ts';

type Figures = Pick<AskResult, 'columns' | 'answers' | 'score'>;

/** Each result as a breakdown: a row for each cell, after the cells that name its row, and its column if there are several. */
function breakdownsOf({ columns, types, answers }: SqlResult): { by: string[]; rows: Row[][] } {
  const results = answers.map(({ rows }) => ({ types, rows }));
  const byKeys = align(results);
  const { keys, figures, isNumbered, rows } = byKeys.figures.length > 0 ? byKeys : align(results, true);
  const namesColumn = figures.length > 1 || (keys.length === 0 && !isNumbered);
  return {
    by: [...keys.map((at) => itemAt(columns, at)), ...(isNumbered ? ['row'] : []), ...(namesColumn ? ['column'] : [])],
    rows: answers.map((_, answer) =>
      rows.flatMap(({ number, versions }) => {
        const row = versions[answer];
        const group = [...keys.map((at) => row?.[at] ?? ''), ...(isNumbered ? [String(number)] : [])];
        return row
          ? figures.map((at) => [...group, ...(namesColumn ? [itemAt(columns, at)] : []), row[at] ?? null])
          : [];
      }),
    ),
  };
}

/** The results of a task that is SQL, in the shape of a formula's, so that they are scored and shown alike. */
export function figuresOf(result: SqlResult, query: string): Figures {
  const { columns, answers } = result;
  if (answers.some(({ rows }) => rows.length > LIMITS.groups)) {
    const problem = `it gives more than ${thousands(LIMITS.groups)} rows, which is the limit for a task`;
    throw new TqlError('too_large', problem, 'aggregate them, or run it with `tqlstore sql`');
  }
  const isOneFigure = columns.length === 1 && answers.every(({ rows }) => rows.length <= 1);
  const breakdowns = isOneFigure ? undefined : breakdownsOf(result);
  const figured = answers.map(({ rows, choices, combinations }, at): Answer => {
    const figures = breakdowns ? { value: null, rows: breakdowns.rows[at] } : { value: rows[0]?.[0] ?? null };
    return { ...figures, formula: query, choices, filters: [], combinations };
  });
  const outcomes = figured.map(
    ({ value, rows }): Outcome => ({
      value,
      picks: [],
      breakdown: rows && breakdowns && { by: breakdowns.by, asked: 1, rows },
    }),
  );
  const { uncertaintyRatio, ...score } = scoreOutcomes(outcomes);
  const missingCertaintyRatio = uncertaintyRatio && (result.questions[0]?.value ?? 0);
  return {
    ...(breakdowns && { columns: [...breakdowns.by, 'value'] }),
    answers: figured.sort(byValue),
    score: { ...score, interpretations: answers.length, uncertaintyRatio, missingCertaintyRatio },
  };
}
