import type { Field } from './sample.ts';
import type { Arrangement } from './series.ts';

const EARLY_MOVES = 12;
/** Enough to see that a column is no running total, or which column it adds up. */
export const TESTED_STEPS = 60;

/** How a column moves along its series, summed over all of them. */
export interface Course {
  /** Each pair of neighbouring rows that both have a value. */
  steps: [from: number, to: number][];
  rises: number;
  falls: number;
  /** The steps between rows of the same time. */
  ties: number;
  risen: number;
  fallen: number;
  first: number;
  /** Where it stands after its first few moves. */
  early: number;
  last: number;
}

/** It stops early at a column that falls too often to be any kind of total. */
export function courseOf({ values }: Field, { by, series }: Arrangement): Course {
  const course: Course = { steps: [], rises: 0, falls: 0, ties: 0, risen: 0, fallen: 0, first: 0, early: 0, last: 0 };
  for (const rows of series) {
    let from: number | undefined;
    let moves = 0;
    for (const row of rows) {
      if (course.steps.length >= TESTED_STEPS && course.falls > course.rises / 2) return course;
      const value = values[row] as number;
      if (Number.isNaN(value)) continue;
      const change = value - (values[from ?? -1] ?? 0);
      if (from === undefined) course.first += value;
      else course.steps.push([from, row]);
      if (by.every((time) => time.value(row) === time.value(from ?? -1))) course.ties++;
      if (from !== undefined && change !== 0) {
        course[change > 0 ? 'rises' : 'falls']++;
        course[change > 0 ? 'risen' : 'fallen'] += Math.abs(change);
        moves++;
      }
      if (moves <= EARLY_MOVES) course.early += change;
      course.last += change;
      from = row;
    }
  }
  return course;
}
