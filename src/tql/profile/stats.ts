import { readClock } from '../values/clock.ts';
import { readDate } from '../values/dates.ts';
import { readCounted, readNumber } from '../values/numbers.ts';
import { readDigitDate } from '../values/numeric-dates.ts';
import { shorten } from '../wording.ts';
import { addDate, type DateStats, mergeDates } from './date-stats.ts';
import { remember } from './examples.ts';
import { beginsLikeNumber, detach, mayBeValue } from './fast-text.ts';
import { addNumber, mergeNumbers, type NumberStats } from './number-stats.ts';
import { looksLikeTotal } from './total-words.ts';

export interface TextStats {
  count: number;
  /** Dropped once there are too many for the column to be a set of categories. */
  values: Map<string, number> | undefined;
  /** The first few, which are kept when `values` is dropped. */
  examples: string[];
  /** Values such as `Total`, which are kept however many others there are. */
  aggregates: string[];
  /** How many are digits with a leading zero, and how many a time of day. */
  codes: number;
  clocks: number;
  /** A first example of a time of day that names no zone; blank if there is none. */
  zoneless: string;
}

/** What is known of a column in a run of rows. Statistics of neighbouring runs merge into those of both. */
export interface ColumnStats {
  /** Each filled cell is in one of these three. */
  numbers?: NumberStats;
  dates?: DateStats;
  texts?: TextStats;
  /** Those of the texts that are a number and a word, such as `12 boxes`. */
  counted?: NumberStats;
  /** Those of the numbers and codes that also read as a date, such as `20240115`. */
  digitDates?: DateStats;
}

const MOST_VALUES = 300;
const LONGEST_VALUE = 200;

/** All of one shape, which keeps V8's property lookups in the inner loop direct. */
export function emptyStats(): ColumnStats {
  return { numbers: undefined, dates: undefined, texts: undefined, counted: undefined, digitDates: undefined };
}

export function addCell(stats: ColumnStats, text: string): void {
  if (text === '') return;
  const seen = stats.texts?.values?.get(text);
  if (stats.texts && seen !== undefined) {
    stats.texts.count++;
    stats.texts.values?.set(text, seen + 1);
  } else if ((mayBeValue(text) && addValue(stats, text)) || text.trim() === '') return;
  else addText(stats, text);
  if (stats.texts && beginsLikeNumber(text)) addNearValue(stats, stats.texts, text.trim());
}

/** No text is both a date and a number, so whichever the column has had so far is tried first. */
function addValue(stats: ColumnStats, text: string): boolean {
  const expected = stats.dates && readDate(text);
  const number = expected ? undefined : readNumber(text);
  const date = number || stats.dates ? expected : readDate(text);
  if (date) stats.dates = addDate(stats.dates, date, text);
  else if (number && !number.isCode) {
    stats.numbers = addNumber(stats.numbers, number, text);
    if (text.length >= 'YYYYMM'.length && number.point === number.comma) addDigitDate(stats, text);
  } else return false;
  return true;
}

function addDigitDate(stats: ColumnStats, text: string): void {
  const date = readDigitDate(text.trim());
  if (date) stats.digitDates = addDate(stats.digitDates, date, text);
}

/** A text that is a value only if most of its column is like it. */
function addNearValue(stats: ColumnStats, texts: TextStats, text: string): void {
  if (/^0\d+$/.test(text)) {
    texts.codes++;
    addDigitDate(stats, text);
    return;
  }
  const clock = readClock(text);
  if (clock) texts.clocks++;
  if (clock && clock.offset === undefined) texts.zoneless ||= detach(text);
  const counted = clock ? undefined : readCounted(text);
  if (counted) stats.counted = addNumber(stats.counted, counted, text);
}

function addText(column: ColumnStats, text: string): void {
  column.texts ??= { count: 0, values: new Map(), examples: [], aggregates: [], codes: 0, clocks: 0, zoneless: '' };
  const stats = column.texts;
  stats.count++;
  if (stats.values && (stats.values.size === MOST_VALUES || text.length > LONGEST_VALUE)) stats.values = undefined;
  stats.values?.set(text, 1);
  remember(stats.examples, shorten(text, LONGEST_VALUE));
  if (looksLikeTotal(text)) remember(stats.aggregates, text);
}

/** Call once a chunk has been read, so that its statistics hold no slice of it. */
export function finishStats({ numbers, counted, texts }: ColumnStats): void {
  if (texts?.values) texts.values = new Map(Array.from(texts.values, ([text, seen]) => [detach(text), seen]));
  for (const { low, high } of [numbers, counted].flatMap((stats) =>
    stats ? [stats.plain, stats.point, stats.comma] : [],
  )) {
    for (const tally of [...low, ...high]) tally[1] = detach(tally[1]);
  }
}

function merged<T>(into: T | undefined, later: T | undefined, merge: (into: T, later: T) => void): T | undefined {
  if (into && later) merge(into, later);
  return into ?? (later && structuredClone(later));
}

/** Adds the statistics of the rows that follow. `later` is left as it was. */
export function mergeStats(into: ColumnStats, later: ColumnStats): void {
  into.numbers = merged(into.numbers, later.numbers, mergeNumbers);
  into.dates = merged(into.dates, later.dates, mergeDates);
  into.texts = merged(into.texts, later.texts, mergeTexts);
  into.counted = merged(into.counted, later.counted, mergeNumbers);
  into.digitDates = merged(into.digitDates, later.digitDates, mergeDates);
}

function mergeTexts(into: TextStats, later: TextStats): void {
  into.count += later.count;
  into.codes += later.codes;
  into.clocks += later.clocks;
  into.zoneless ||= later.zoneless;
  for (const text of later.examples) remember(into.examples, text);
  for (const text of later.aggregates) remember(into.aggregates, text);
  if (!into.values) return;
  for (const [text, seen] of later.values ?? []) into.values.set(text, (into.values.get(text) ?? 0) + seen);
  if (!later.values || into.values.size > MOST_VALUES) into.values = undefined;
}

export function filledCells({ numbers, dates, texts }: ColumnStats): number {
  return (numbers?.count ?? 0) + (dates?.count ?? 0) + (texts?.count ?? 0);
}
