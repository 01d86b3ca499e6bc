import { compareText, sum, unique } from '../collections.ts';
import { isIdentifierName } from '../model/key.ts';
import { type Censored, readCensored } from '../values/censored.ts';
import { readClock } from '../values/clock.ts';
import { monthNumber } from '../values/names.ts';
import { readCounted } from '../values/numbers.ts';
import { readDigitDate } from '../values/numeric-dates.ts';
import { unitName } from '../values/units.ts';
import { type DateStats, possibleOrders } from './date-stats.ts';
import type { Cited } from './examples.ts';
import { hintsAtDate, saysDuration, saysMonth } from './names.ts';
import { mergeNumbers, type NumberStats } from './number-stats.ts';
import { type ColumnStats, filledCells } from './stats.ts';

/** What most cells of a column are, and which are something else. At most one of the first three is set. */
export interface Vote {
  numbers?: NumberStats;
  dates?: DateStats;
  isClock?: boolean;
  /** Texts such as `NA` or `***` among the values. */
  markers: string[];
  /** Texts such as `<5` among the numbers. */
  censored: string[];
  /** The cells that are none of these, nor the labels of totals and footers. */
  strays: Cited;
}

/** One kind of value that a column may hold. `takes` says which of the cells that are counted elsewhere are of it. */
interface Candidate extends Pick<Vote, 'numbers' | 'dates' | 'isClock'> {
  count: number;
  takes?(text: string): unknown;
}

const MARKER =
  /^(?:[-–—*.?_/#:x…]{1,6}|: [a-z]{1,3}|\p{Sc} *-|#?n\/?a|n\.[ad]\.?|nan|nat|null|none|nil|missing|unknown|\\N|#[A-Z/0]+[!?])$/iu;
const CODE = /^0\d+$/;

export function isMarker(text: string): boolean {
  return MARKER.test(text.trim());
}

/** Digits are dates where the name agrees, or where three or more all fit and are not a run within one month. */
function digitDates(name: string, { digitDates: dates, numbers, texts }: ColumnStats): Candidate | undefined {
  if (!dates) return undefined;
  const fitsAll = dates.count === (numbers?.count ?? 0) + (texts?.codes ?? 0);
  const [first, last] = dates.range[possibleOrders(dates)[0] ?? 'dmy'].map((day) => Math.floor(day / 100));
  const isProven = fitsAll && dates.count > 2 && first !== last && !isIdentifierName(name);
  const holds = dates.patterns.includes('YYYYMM')
    ? fitsAll && saysMonth(name)
    : isProven || hintsAtDate(name) || saysMonth(name);
  return holds ? { dates, count: dates.count, takes: readDigitDate } : undefined;
}

/** `2010-11` and `2011-12` are months one by one, and fiscal years together. */
function dates({ dates, texts }: ColumnStats): Candidate | undefined {
  const areYears = dates && dates.yearPairs === dates.count && (dates.examples.length > 1 || texts);
  return dates && !areYears ? { dates, count: dates.count } : undefined;
}

/** One word after most numbers is their unit. A leading zero among whole numbers shows that all are codes. */
function numbers({ numbers, counted, texts }: ColumnStats): Candidate | undefined {
  const [word, rival] = unique(counted?.units.map(unitName) ?? []);
  if (counted && word && !rival && counted.count > Math.max(1, numbers?.count ?? 0) && !monthNumber(word)) {
    const all = structuredClone(counted);
    if (numbers) mergeNumbers(all, numbers);
    return { numbers: all, count: all.count, takes: readCounted };
  }
  const codes = texts?.codes ?? 0;
  if (!numbers || (codes > 0 && !numbers.fractional.point && !numbers.fractional.comma)) return undefined;
  return { numbers, count: numbers.count + codes, takes: (text) => CODE.test(text) };
}

/** The `12:45` of a duration may be minutes and seconds. */
function clocks(name: string, { texts }: ColumnStats): Candidate | undefined {
  return texts?.clocks && !saysDuration(name) ? { isClock: true, count: texts.clocks, takes: readClock } : undefined;
}

/** Examples of the cells that a candidate does not take. */
function others(stats: ColumnStats, winner: Candidate): string[] {
  const { texts, numbers, dates } = stats;
  const ends = numbers && !winner.numbers ? [numbers.plain, numbers.point, numbers.comma] : [];
  const written = [
    ...(texts?.values?.keys() ?? texts?.examples ?? []),
    ...ends.flatMap(({ low, high }) => [...low, ...high].map(([, text]) => text)),
    ...(winner.dates === dates ? [] : (dates?.examples ?? [])),
  ];
  return unique(written.map((text) => text.trim())).filter((text) => !winner.takes?.(text));
}

function boundsOf(text: string): Censored | undefined {
  return readCensored(text, 'point') ?? readCensored(text, 'comma');
}

/** Ranges that follow one another, such as those of age, name groups. They are no estimates of a value. */
function areBands(texts: readonly string[]): boolean {
  const ranges = texts.flatMap((text) => (/\d\D+\d/.test(text) && !/^\s*[<>≤≥]/.test(text) && boundsOf(text)) || []);
  const sorted = ranges.toSorted((a, b) => Number(a.lower) - Number(b.lower));
  return sorted.length > 2 && sorted.every(({ lower }, at) => Number(lower) >= Number(sorted[at - 1]?.upper ?? lower));
}

/**
 * A column holds the kind of value that more than half of its cells are, markers, bounds and labels aside, and otherwise text.
 * So does a column of identifiers with any cell that is not of the kind: there it is one more identifier.
 */
export function vote(name: string, stats: ColumnStats, labels: readonly string[]): Vote {
  const values = [...(stats.texts?.values ?? [])];
  const markers = values.filter(([text]) => isMarker(text));
  const hasAmounts = stats.numbers && !stats.dates && !isIdentifierName(name);
  const bounded = hasAmounts ? values.filter(([text]) => boundsOf(text)) : [];
  const isBanded = areBands(bounded.map(([text]) => text));
  const aside = [...markers, ...bounded, ...values.filter(([text]) => labels.includes(text))];
  const voters = filledCells(stats) - sum(aside.map(([, seen]) => seen));
  const winner = [digitDates(name, stats), dates(stats), numbers(stats), clocks(name, stats)].find(
    (candidate) => candidate && candidate.count * 2 > voters,
  );
  const isOutnumbered = (stats.numbers?.count ?? 0) * 10 < sum(bounded.map(([, seen]) => seen));
  if (!winner || isBanded || isOutnumbered || (winner.count < voters && !winner.dates && isIdentifierName(name)))
    return { markers: [], censored: [], strays: { count: 0, examples: [] } };
  const rest = others(stats, winner);
  const censored = winner.numbers ? rest.filter(boundsOf) : [];
  const examples = rest.filter((text) => !censored.includes(text) && !aside.some(([other]) => other.trim() === text));
  return {
    numbers: winner.numbers,
    dates: winner.dates,
    isClock: winner.isClock,
    markers: unique(markers.map(([text]) => text.trim())).sort(compareText),
    censored: censored.sort(compareText),
    strays: { count: Math.max(0, voters - winner.count), examples: examples.sort(compareText) },
  };
}
