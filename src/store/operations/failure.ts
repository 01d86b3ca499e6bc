import type { TqlError } from '../../tql/errors.ts';
import { toTqlError } from '../disk/system-errors.ts';

export { systemCode, toTqlError } from '../disk/system-errors.ts';

/** What became of one trace or file in a command over many. */
export interface Failure {
  trace: string;
  error: TqlError;
}

/** The outcome of a command over many traces, which does all that it can. */
export interface Batch<T> {
  results: T[];
  failures: Failure[];
}

export function failureOf(trace: string, error: unknown): Failure {
  return { trace, error: toTqlError(error).within(trace) };
}

export async function eachTrace<I extends { name: string }, T>(
  items: Iterable<I>,
  work: (item: I) => T[] | Promise<T[]>,
): Promise<Batch<T>> {
  const batch: Batch<T> = { results: [], failures: [] };
  for (const item of items) {
    try {
      for (const result of await work(item)) batch.results.push(result);
    } catch (error) {
      batch.failures.push(failureOf(item.name, error));
    }
  }
  return batch;
}
