import { spaced, upTo } from '../collections.ts';
import type { Field } from './sample.ts';

/** That in nearly every row, `result` is `factor` times `over` divided by `under`. */
export interface Ratio {
  result: Field;
  factor: number;
  over: Field;
  under: Field;
  /** A row that shows it. */
  row: number;
}

const FACTORS = [0.01, 1, 100, 1e3, 1e6, 1e9];
const MOST_FIELDS = 24;
const TESTED_ROWS = 40;
const FEWEST_DISTINCT = 4;

/** Only as exactly as the three are rounded, and only rows where that is to a few percent say anything. */
function ratioOf(result: Field, over: Field, under: Field, rows: number[]): Ratio | undefined {
  const matches = new Set<number>();
  let found: Ratio | undefined;
  let misses = 0;
  for (const row of rows) {
    const factor = (result.value(row) * under.value(row)) / over.value(row);
    if (!factor || !Number.isFinite(factor)) continue;
    const blur = (field: Field): number => Math.min(1, field.rounding) / 2 / Math.abs(field.value(row));
    // Whole numbers beside the result are as often exact counts as rounded figures.
    const margin = blur(result) + Math.min(0.01, blur(over) + blur(under)) + 1e-6;
    if (margin > 0.06) continue;
    const near = FACTORS.find((each) => Math.abs(factor / each - 1) <= margin);
    if (near !== undefined && near === (found?.factor ?? near)) {
      found ??= { result, factor: near, over, under, row };
      matches.add(result.value(row) / under.value(row));
    } else if (++misses > 1 + matches.size / 10) return undefined;
  }
  const varies = (field: Field): boolean => field.distinct >= FEWEST_DISTINCT;
  return matches.size >= FEWEST_DISTINCT + 4 * misses && varies(result) && varies(over) ? found : undefined;
}

/** Each relation is found twice, since `result` and `under` can change places. */
export function findRatios(measures: readonly Field[], length: number): Ratio[] {
  const fields = measures.slice(0, MOST_FIELDS);
  if (fields.length < 3) return [];
  const rows = spaced([...upTo(length)], TESTED_ROWS);
  return fields.flatMap((result) =>
    fields.flatMap((over) =>
      fields.flatMap((under) =>
        over === result || under === result || under === over ? [] : (ratioOf(result, over, under, rows) ?? []),
      ),
    ),
  );
}

/** Neighbouring columns that come to 100 in nearly every row. */
export function partsOfHundred(measures: readonly Field[], length: number): Field[] {
  const rows = spaced([...upTo(length)], TESTED_ROWS);
  const addsUp = (fields: Field[]): boolean => {
    const sums = rows
      .map((row) => fields.reduce((total, field) => total + field.value(row), 0))
      .filter(Number.isFinite);
    return sums.length > 3 && sums.filter((total) => Math.abs(total - 100) <= 1).length >= 0.9 * sums.length;
  };
  for (let first = 0; first < measures.length; first++) {
    for (let end = first + 2; end <= Math.min(measures.length, first + 12); end++)
      if (addsUp(measures.slice(first, end))) return measures.slice(first, end).filter(({ distinct }) => distinct > 2);
  }
  return [];
}

export function describeRatio({ result, factor, over, under, row }: Ratio): string {
  const times = (name: (field: Field) => string): string =>
    `${factor.toLocaleString('en')} × ${name(over)} / ${name(under)}`;
  return `${result.name.trim()} is ${times(({ name }) => name.trim())}, as in ${result.text(row)} = ${times((field) => field.text(row))}`;
}
