import { itemAt } from '../collections.ts';
import type { Finding } from '../questions/raise.ts';
import { quantile, roundingOf, shown } from '../sample/figures.ts';
import { extentOf, type Field, type Sample } from '../sample/sample.ts';
import { DAY } from '../values/calendar.ts';
import { IDENTIFIER } from '../values/reading.ts';
import { count } from '../wording.ts';
import type { DataDetector } from './evidence.ts';
import { isDeclaredMissing, missingValues } from './sentinel.ts';

const FEWEST_DISTINCT = 10;

interface Zeros {
  finding: Finding;
  /** Whether the other values keep so far from zero that it cannot be one of them. */
  isImpossible: boolean;
}

/** Zeros at the end of a column's range that pile up, with a gap between them and the next value. */
function zerosIn(field: Field): Zeros[] {
  const { extremes, format, name } = field.column;
  const [zero, next] = (extremes?.low[0]?.[0] === 0 ? extremes.low : extremes?.high) ?? [];
  if (zero?.[0] !== 0 || !next || zero[2] < 2 || format.includes(IDENTIFIER) || field.distinct < FEWEST_DISTINCT)
    return [];
  const sizes = field.sorted.filter(Boolean).map(Math.abs).sort();
  const [lower, upper] = [quantile(sizes, 0.25), quantile(sizes, 0.75)];
  const gap = Math.abs(next[0]);
  if (gap <= 3 * roundingOf(sizes) || !(upper > lower)) return [];
  const isImpossible = lower >= 2 * (upper - lower) && gap >= upper - lower;
  if (!isImpossible && zero[2] < 5 * next[2]) return [];
  const evidence = `${name.trim()} is 0 in ${count(zero[2], 'row')}, and otherwise typically ${shown(Math.sign(next[0]) * quantile(sizes, 0.5))}, with nothing between 0 and ${next[1]}`;
  return [{ isImpossible, finding: missingValues('sentinel.zero', name, ['0'], evidence) }];
}

/** Where two columns use zero for "not measured", the table's other piles of zeros are suspect too. */
export const detectImpossibleZeros: DataDetector = (data) => {
  const all = data.sample.fields.flatMap(zerosIn);
  const impossible = all.filter(({ isImpossible }) => isImpossible);
  const others = impossible.length > 1 ? all.filter(({ isImpossible }) => !isImpossible) : [];
  return [...impossible, ...others].flatMap(({ finding }) =>
    isDeclaredMissing(data, finding.subject, '0') ? [] : finding,
  );
};

/** Where systems begin and end their calendars. */
const CALENDAR_ENDS =
  /^(0001-01-01|1[5-9]00-01-0[01]|1753-01-01|1899-12-3[01]|190[14]-01-01|1969-12-31|1970-01-01|(2099|2[1-9]99|9999)-|[3-9]000-)/;
const FIVE_YEARS = 5 * 365 * DAY;

function placeholderAt(field: Field, days: readonly number[], sample: Sample): [text: string, evidence: string][] {
  const [edge, next] = days;
  if (edge === undefined || next === undefined || days.length < 4) return [];
  const rows = [...field.values.keys()].filter((row) => field.value(row) === edge);
  const gap = Math.abs(edge - next);
  const spread = Math.abs(itemAt(days, days.length - 2) - next);
  const isCalendarEnd = CALENDAR_ENDS.test(new Date(edge).toISOString());
  const isApart = isCalendarEnd ? gap > spread / 2 : rows.length > 2 && gap > 2 * spread && days.length > 5;
  if (!isApart || gap < FIVE_YEARS) return [];
  const text = field.text(itemAt(rows, 0));
  const nearest = field.text(field.values.indexOf(next));
  const evidence = `${field.name.trim()} is ${text} in ${count(rows.length, 'row')}, and its nearest other date is ${nearest}`;
  return [[text, evidence + extentOf(sample)]];
}

export const detectPlaceholderDates: DataDetector = (data) =>
  data.sample.fields.flatMap((field) => {
    const days = field.column.dates ? [...new Set(field.sorted)] : [];
    const found = [days, days.toReversed()]
      .flatMap((ordered) => placeholderAt(field, ordered, data.sample))
      .filter(([text]) => !isDeclaredMissing(data, field.name, text));
    const values = found.map(([text]) => text);
    const evidence = found.map(([, line]) => line).join('; ');
    return found.length > 0 ? [missingValues('sentinel.date', field.name, values, evidence)] : [];
  });
