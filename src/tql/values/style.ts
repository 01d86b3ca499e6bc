import { DAY, type DateOrder } from './calendar.ts';
import { momentIn, numberCellIn } from './cell.ts';
import { isoClock } from './clock.ts';
import { flagOf, oppositeFlag } from './flags.ts';
import { type DecimalMark, readNumber } from './numbers.ts';
import { type ColumnReading, orderedPattern } from './reading.ts';
import { valueIn } from './value.ts';

interface NumberStyle {
  /** What stands between thousands, which may be nothing. Unset where no number is that large. */
  group?: string;
  /** The decimal places that are written even if they are zeros. */
  places: number;
  /** The length to which leading zeros fill a code. */
  width: number;
}

interface DateStyle {
  /** Such as `DD.MM.YYYY`. */
  pattern: string;
  isPadded: boolean;
  beforeTime: string;
}

/** How a column writes its values, as far as some of its cells show. */
export interface Style {
  number?: NumberStyle;
  date?: DateStyle;
  flags?: [no: string | undefined, yes: string | undefined];
}

const DIGITS = /\d(?:[\d.,'’\s]*\d)?|[.,]\d+/;
const MARKS: Record<DecimalMark, string> = { point: '.', comma: ',' };
const MONTHS = 'Jan Feb Mar Apr May Jun Jul Aug Sep Oct Nov Dec'.split(' ');
const ISO: DateStyle = { pattern: 'YYYY-MM-DD', isPadded: true, beforeTime: ' ' };

/** The one mark that some of these cells need, and none contradicts. */
export function markShownBy(cells: readonly string[]): DecimalMark | undefined {
  const numbers = cells.flatMap((text) => readNumber(text) ?? []);
  const [mark, rival] = (['point', 'comma'] as const).filter((each) =>
    numbers.some((number) => number[each === 'point' ? 'comma' : 'point'] === undefined),
  );
  return rival ? undefined : mark;
}

function numberStyle(cells: readonly string[], reading: ColumnReading): NumberStyle | undefined {
  const numbers = cells.filter((text) => numberCellIn(text, reading)).map((text) => DIGITS.exec(text)?.[0] ?? '');
  if (numbers.length === 0) return undefined;
  const parts = numbers.map((digits) => digits.split(MARKS[reading.mark]));
  const large = parts.findLast(([whole = '']) => /^[1-9].{3}/.test(whole))?.[0];
  const fractions = parts.map(([, fraction = '']) => fraction);
  const isFilled = numbers.some((digits) => /^0\d+$/.test(digits)) && new Set(numbers.map((d) => d.length)).size === 1;
  return {
    group: large && (/\D/.exec(large)?.[0] ?? ''),
    places: fractions.some((digits) => digits.endsWith('0')) ? Math.min(...fractions.map(({ length }) => length)) : 0,
    width: isFilled ? (numbers[0]?.length ?? 0) : 0,
  };
}

function dateStyle(cells: readonly string[], reading: ColumnReading): DateStyle | undefined {
  const dates = cells.flatMap((text) => {
    const value = valueIn(text, reading);
    return value.kind === 'moment' ? { text: text.trim(), pattern: value.date.pattern } : [];
  });
  const middle = dates.map(({ pattern }) => pattern).sort()[dates.length >> 1];
  const days = dates.filter(({ pattern }) => pattern === middle).map(({ text }) => text);
  if (middle === undefined) return undefined;
  return {
    pattern: reading.order ? orderedPattern(middle, reading.order) : middle,
    isPadded: !days.some((text) => /\b\d\b/.test(text.replace(/[ T]\d\d?:.*/, ''))),
    beforeTime: days.some((text) => /\dT\d/.test(text)) ? 'T' : ' ',
  };
}

export function styleOf(cells: readonly string[], reading: ColumnReading): Style {
  const [no, yes] = [false, true].map((flag) => cells.find((text) => flagOf(text) === flag)?.trim());
  return {
    number: reading.kind === 'date' ? undefined : numberStyle(cells, reading),
    date: dateStyle(cells, reading),
    flags: [no ?? (yes && oppositeFlag(yes)), yes ?? (no && oppositeFlag(no))],
  };
}

/** Only the digits are rewritten, so that a sign, a currency or a unit stays as it was. Nothing is ever rounded. */
function writeNumber(text: string, from: DecimalMark, to: DecimalMark, style: NumberStyle | undefined): string {
  return text.replace(DIGITS, (digits) => {
    const number = readNumber(digits);
    const [whole, fraction = ''] = (number?.[from] ?? number?.point ?? number?.comma)?.split('.') ?? [];
    if (!number || whole === undefined || number.isCode) return digits;
    const group = style?.group === MARKS[to] ? '' : (style?.group ?? '');
    const places = style ? fraction.replace(/0+$/, '').padEnd(style.places, '0') : fraction;
    const front = style?.width && !places ? whole.padStart(style.width, '0') : whole.replace(/\B(?=(\d{3})+$)/g, group);
    return front + (places && MARKS[to] + places);
  });
}

function writeDate(text: string, reading: ColumnReading, { pattern, isPadded, beforeTime }: DateStyle): string {
  const moment = momentIn(text, reading);
  if (!moment || moment.date.months > 0 || moment.date.offset !== undefined) return text;
  const [year = '', month = '', day = ''] = new Date(moment.wall).toISOString().split(/[-T]/);
  const short = (digits: string): string => (isPadded ? digits : String(Number(digits)));
  const fields: Record<string, string | undefined> = {
    ...{ YYYY: year, YY: year.slice(2), MMM: MONTHS[Number(month) - 1] },
    ...{ MM: short(month), DD: short(day), '??': short(day) },
  };
  const clock = moment.date.time === undefined ? '' : isoClock(((moment.wall % DAY) + DAY) % DAY);
  const time = /:\d\d:\d\d/.test(text) ? clock : clock.replace(/:00$/, '');
  return pattern.replace(/YYYY|YY|MMM|MM|DD|\?\?/g, (field) => fields[field] ?? '') + (time && beforeTime + time);
}

/** Where a value is going: how that column is read, and how it is written if that is known. */
export interface Spelling {
  reading: ColumnReading;
  style: Style;
}

function attempts(text: string, from: ColumnReading, { reading, style }: Spelling): (string | undefined)[] {
  const { kind } = valueIn(text, from);
  if (kind === 'flag') return [style.flags?.[Number(flagOf(text))]];
  if (kind === 'number' && (from.kind === 'number' || reading.kind === 'number' || style.number?.width))
    return [writeNumber(text, from.mark, reading.mark, style.number)];
  if (kind !== 'moment' || !style.date) return [];
  const withFullYear = { ...style.date, pattern: style.date.pattern.replace(/Y+/, 'YYYY') };
  return [style.date, withFullYear, ISO].map((each) => writeDate(text, from, each));
}

/** A cell as another column would write it. It stays as it is unless the new text reads back as the same value. */
export function respelled(text: string, from: ColumnReading, to: Spelling): string {
  const { key } = valueIn(text, from);
  return attempts(text, from, to).find((each) => each !== undefined && valueIn(each, to.reading).key === key) ?? text;
}

/** The one order of day and month that some of these cells need, and none contradicts. */
export function orderShownBy(cells: readonly string[], reading: ColumnReading): DateOrder | undefined {
  const dates = cells.map((text) => valueIn(text, reading)).flatMap((value) => ('date' in value ? value.date : []));
  const [order, rival] = (['dmy', 'mdy'] as const).filter((each) =>
    dates.some((date) => date[each] !== undefined && date[each === 'dmy' ? 'mdy' : 'dmy'] === undefined),
  );
  return rival ? undefined : order;
}
