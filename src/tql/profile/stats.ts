import type { DateCell, DateOrder } from '../values/calendar.ts';
import { readDate } from '../values/dates.ts';
import { type NumberCell, readNumber } from '../values/numbers.ts';
import { toNumber } from '../values/plain-digits.ts';
import { addExtreme, type Extremes, emptyExtremes, mergeExtremes } from './extremes.ts';
import { detach, endsInTotal, mayBeValue } from './fast-text.ts';

export interface NumberStats {
  count: number;
  /** Values that read the same under either decimal mark, and the others under each. */
  plain: Extremes;
  point: Extremes;
  comma: Extremes;
  /** A first example of a value that allows only one mark, or either; blank if there is none. */
  onlyPoint: string;
  onlyComma: string;
  either: string;
  /** Whether any value has a fraction, under each mark. */
  fractional: { point: boolean; comma: boolean };
  units: string[];
  first: number;
  last: number;
  total: number;
  rises: number;
  falls: number;
}

export interface DateStats {
  count: number;
  patterns: string[];
  example: string;
  /** A first example of a date that allows only one order, that differs by order, or that has a time but no zone. */
  onlyDmy: string;
  onlyMdy: string;
  either: string;
  zoneless: string;
  zoned: boolean;
  range: Record<DateOrder, [least: number, greatest: number]>;
}

export interface TextStats {
  count: number;
  /** Dropped once there are too many for the column to be a set of categories. */
  values: Map<string, number> | undefined;
  /** Values such as `Total`, which are kept however many others there are. */
  aggregates: string[];
}

/** What is known of a column in a run of rows. Statistics of neighbouring runs merge into those of both. */
export interface ColumnStats {
  numbers?: NumberStats;
  dates?: DateStats;
  texts?: TextStats;
}

const MOST_VALUES = 300;
const LONGEST_VALUE = 200;
const MOST_LISTED = 8;
const AGGREGATE =
  /^(?:(?:grand |sub-?)?totals?(?:[ :,].{0,30})?|sum|summe|gesamt|totaal|totale|overall|world|all [a-z]{3,20}s)$/i;

function remember(list: string[], item: string): void {
  if (list.length < MOST_LISTED && !list.includes(item)) list.push(detach(item));
}

export function addCell(stats: ColumnStats, text: string): void {
  if (text === '') return;
  const seen = stats.texts?.values?.get(text);
  if (stats.texts && seen !== undefined) {
    stats.texts.count++;
    stats.texts.values?.set(text, seen + 1);
  } else if (!(mayBeValue(text) && addValue(stats, text)) && text.trim() !== '') addText(stats, text);
}

/** No text is both a date and a number, so whichever the column has had so far is tried first. */
function addValue(stats: ColumnStats, text: string): boolean {
  const expected = stats.dates && readDate(text);
  const number = expected ? undefined : readNumber(text);
  const date = number || stats.dates ? expected : readDate(text);
  if (date) addDate(stats, date, text);
  else if (number && !number.isCode) addNumber(stats, number, text);
  else return false;
  return true;
}

function addNumber(column: ColumnStats, { point, comma, unit }: NumberCell, text: string): void {
  const value = toNumber(point ?? comma ?? '');
  column.numbers ??= {
    count: 0,
    plain: emptyExtremes(),
    point: emptyExtremes(),
    comma: emptyExtremes(),
    onlyPoint: '',
    onlyComma: '',
    either: '',
    fractional: { point: false, comma: false },
    units: [],
    first: value,
    last: value,
    total: 0,
    rises: 0,
    falls: 0,
  };
  const stats = column.numbers;
  stats.count++;
  stats.total += value;
  if (value > stats.last) stats.rises++;
  else if (value < stats.last) stats.falls++;
  stats.last = value;
  if (unit) remember(stats.units, unit);
  if (point === comma) {
    addExtreme(stats.plain, value, text);
    if (!Number.isInteger(value)) stats.fractional = { point: true, comma: true };
    return;
  }
  if (point === undefined) stats.onlyComma ||= detach(text);
  else if (comma === undefined) stats.onlyPoint ||= detach(text);
  else stats.either ||= text;
  if (point !== undefined) addExtreme(stats.point, value, text);
  if (comma !== undefined) addExtreme(stats.comma, Number(comma), text);
  stats.fractional.point ||= point?.includes('.') ?? false;
  stats.fractional.comma ||= comma?.includes('.') ?? false;
}

function widen(range: [number, number], least: number | undefined, greatest = least): void {
  if (least !== undefined && least < range[0]) range[0] = least;
  if (greatest !== undefined && greatest > range[1]) range[1] = greatest;
}

function addDate(column: ColumnStats, date: DateCell, text: string): void {
  column.dates ??= {
    count: 0,
    patterns: [],
    example: detach(text),
    onlyDmy: '',
    onlyMdy: '',
    either: '',
    zoneless: '',
    zoned: false,
    range: { dmy: [99_999_999, 0], mdy: [99_999_999, 0] },
  };
  const stats = column.dates;
  stats.count++;
  remember(stats.patterns, date.pattern);
  if (date.mdy === undefined) stats.onlyDmy ||= detach(text);
  else if (date.dmy === undefined) stats.onlyMdy ||= detach(text);
  else if (date.dmy !== date.mdy) stats.either ||= detach(text);
  if (date.offset !== undefined) stats.zoned = true;
  else if (date.time !== undefined) stats.zoneless ||= detach(text);
  widen(stats.range.dmy, date.dmy);
  widen(stats.range.mdy, date.mdy);
}

function addText(column: ColumnStats, text: string): void {
  column.texts ??= { count: 0, values: new Map(), aggregates: [] };
  const stats = column.texts;
  stats.count++;
  if (stats.values && (stats.values.size === MOST_VALUES || text.length > LONGEST_VALUE)) stats.values = undefined;
  stats.values?.set(text, 1);
  if (text.length < 40 && (endsInTotal(text) || AGGREGATE.test(text))) remember(stats.aggregates, text);
}

/** Call once a chunk has been read, so that its statistics hold no slice of it. */
export function finishStats({ numbers, texts }: ColumnStats): void {
  if (texts?.values) texts.values = new Map(Array.from(texts.values, ([text, seen]) => [detach(text), seen]));
  for (const { low, high } of numbers ? [numbers.plain, numbers.point, numbers.comma] : []) {
    for (const tally of [...low, ...high]) tally[1] = detach(tally[1]);
  }
}

/** Adds the statistics of the rows that follow. `later` is left as it was. */
export function mergeStats(into: ColumnStats, later: ColumnStats): void {
  if (into.numbers && later.numbers) mergeNumbers(into.numbers, later.numbers);
  else if (later.numbers) into.numbers = structuredClone(later.numbers);
  if (into.dates && later.dates) mergeDates(into.dates, later.dates);
  else if (later.dates) into.dates = structuredClone(later.dates);
  if (into.texts && later.texts) mergeTexts(into.texts, later.texts);
  else if (later.texts) into.texts = structuredClone(later.texts);
}

function mergeNumbers(into: NumberStats, later: NumberStats): void {
  into.count += later.count;
  into.total += later.total;
  into.rises += later.rises + Number(later.first > into.last);
  into.falls += later.falls + Number(later.first < into.last);
  into.last = later.last;
  into.onlyPoint ||= later.onlyPoint;
  into.onlyComma ||= later.onlyComma;
  into.either ||= later.either;
  into.fractional.point ||= later.fractional.point;
  into.fractional.comma ||= later.fractional.comma;
  mergeExtremes(into.plain, later.plain);
  mergeExtremes(into.point, later.point);
  mergeExtremes(into.comma, later.comma);
  for (const unit of later.units) remember(into.units, unit);
}

function mergeDates(into: DateStats, later: DateStats): void {
  into.count += later.count;
  into.onlyDmy ||= later.onlyDmy;
  into.onlyMdy ||= later.onlyMdy;
  into.either ||= later.either;
  into.zoneless ||= later.zoneless;
  into.zoned ||= later.zoned;
  widen(into.range.dmy, ...later.range.dmy);
  widen(into.range.mdy, ...later.range.mdy);
  for (const pattern of later.patterns) remember(into.patterns, pattern);
}

function mergeTexts(into: TextStats, later: TextStats): void {
  into.count += later.count;
  for (const text of later.aggregates) remember(into.aggregates, text);
  if (!into.values) return;
  for (const [text, seen] of later.values ?? []) into.values.set(text, (into.values.get(text) ?? 0) + seen);
  if (!later.values || into.values.size > MOST_VALUES) into.values = undefined;
}

export function filledCells({ numbers, dates, texts }: ColumnStats): number {
  return (numbers?.count ?? 0) + (dates?.count ?? 0) + (texts?.count ?? 0);
}
