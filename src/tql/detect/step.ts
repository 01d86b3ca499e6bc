import { sum } from '../collections.ts';
import { quoteName } from '../formula/tokens.ts';
import { NO_EFFECT } from '../model/effects.ts';
import type { Finding } from '../questions/raise.ts';
import { median, quantile, shown } from '../sample/figures.ts';
import type { Field } from '../sample/sample.ts';
import { inOrderOf } from '../sample/series.ts';
import type { DataDetector } from './evidence.ts';

const POWERS = [2, 3, 6];
const FEWEST_A_SIDE = 5;
/** The rows on either side of a step that show it to be sudden. */
const NEIGHBOURS = 15;

/** The place in a run of logarithms where the mean before and the mean after differ most surely. */
function breakIn(sizes: readonly number[]): number {
  const all = sum(sizes);
  let before = 0;
  let best = { at: 0, score: 0 };
  for (let at = 1; at < sizes.length; at++) {
    before += sizes[at - 1] as number;
    const score = (before - (all * at) / sizes.length) ** 2 / (at * (sizes.length - at));
    if (score > best.score) best = { at, score };
  }
  return best.at;
}

function stepIn(field: Field, time: Field, ordered: readonly number[]): Finding[] {
  const rows = ordered.filter((row) => field.value(row));
  const sizes = rows.map((row) => Math.log10(Math.abs(field.value(row))));
  const at = breakIn(sizes);
  const [last = 0, next = 0] = rows.slice(at - 1);
  if (Math.min(at, rows.length - at) < FEWEST_A_SIDE || time.value(last) === time.value(next)) return [];
  const [before, after] = [median(sizes.slice(0, at)), median(sizes.slice(at))];
  const sudden = median(sizes.slice(at, at + NEIGHBOURS)) - median(sizes.slice(Math.max(0, at - NEIGHBOURS), at));
  const spread = (part: number[]): number => {
    const sorted = Float64Array.from(part).sort();
    return quantile(sorted, 0.9) - quantile(sorted, 0.1);
  };
  const isSteady = Math.max(spread(sizes.slice(0, at)), spread(sizes.slice(at))) < Math.abs(after - before);
  const isPower = POWERS.some((power) => Math.abs(Math.abs(after - before) - power) < 0.3);
  if (!isSteady || !isPower || Math.abs(sudden - (after - before)) > 0.5) return [];
  const day = new Date(time.value(next)).toISOString().slice(0, 10);
  const where = (operator: string): string => `${quoteName(time.name)} ${operator} '${day}'`;
  const typical = (size: number): string => shown(Number((10 ** size).toPrecision(2)));
  return [
    {
      cause: 'mixed_units.step',
      subject: field.name,
      question: 'The values jump from one day on, as if their unit had changed. Which rows belong in a total?',
      options: [
        ['Those before the jump', { kind: 'where', condition: where('<') }],
        ['Those after it', { kind: 'where', condition: where('>=') }],
        ['All rows: the unit is the same', NO_EFFECT],
      ],
      evidence: `a typical value of ${field.name.trim()} is ${typical(before)} before ${day}, and ${typical(after)} from then on`,
    },
  ];
}

/** A drift within one table, as when rows in cents are added to rows in whole units. */
export const detectSteps: DataDetector = ({ sample, grain }) => {
  const time = sample.fields.find(({ column }) => column.dates && column.minValue !== '');
  const spans = ({ sorted }: Field): boolean =>
    Math.abs(quantile(sorted, 1)) >= 50 * Math.abs(sorted.find(Boolean) ?? 0) || quantile(sorted, 0) < 0;
  const wide = time ? grain.measures.filter(spans) : [];
  if (!time || wide.length === 0) return [];
  const ordered = inOrderOf([time], sample.rows.length);
  return wide.flatMap((field) => stepIn(field, time, ordered));
};
