import { DATE_ORDERS, type DateOrder } from './calendar.ts';
import type { DecimalMark, LedgerSide } from './numbers.ts';
import { DATE_COUNTS, type DateCount } from './numeric-dates.ts';

// The parts of a `format` cell. Those that end in a space take a value.
export const DECIMAL_COMMA = 'decimal comma';
export const DECIMAL_POINT = 'decimal point';
export const EITHER_MARK = 'decimal point or comma';
export const BOTH_MARKS = 'both decimal marks';
export const IDENTIFIER = 'identifier';
export const SOME_OFFSETS = 'some offsets';
export const MISSING = 'missing ';
export const NEGATIVE = 'negative ';
export const CURRENCY = 'currency ';
export const UNIT = 'unit ';
export const YEARS_FROM = 'years from ';
export const TIME_IN = 'time in ';
export const TRUE_AS = 'true ';
export const FALSE_AS = 'false ';

/** The value of `negative` while either side of a ledger could be. */
export const EITHER_SIDE = 'CR or DR';

export type ValueKind = 'number' | 'date' | 'time' | 'text';

export interface Flags {
  yes: string[];
  no: string[];
}

/** How a column's cells are turned into values. `values/cell.ts` does the turning. */
export interface ColumnReading {
  kind: ValueKind;
  mark: DecimalMark;
  /** Whether nothing stands behind `mark`, so that reading `1.200` by it is a guess. */
  isMarkOpen: boolean;
  /** Whether a number that only the other mark fits is read by that. */
  takesBothMarks: boolean;
  /** The side of a ledger that is negative. Where it is unset, a number that names a side has no value. */
  negative: LedgerSide | undefined;
  /** The currencies and words that stand beside the numbers, whether or not they are known units. */
  units: string[];
  /** Unset where the format has no order, or leaves it open. */
  order: DateOrder | undefined;
  /** The first of the hundred years in which a two-digit year falls. */
  firstYear: number | undefined;
  /** Set where the dates are written as counts of time. */
  count: DateCount | undefined;
  /** Whether a later date is also a greater number, as in a count of time or `YYYYMMDD`. */
  risesAsNumber: boolean;
  /** The column that holds the time of day of these dates. */
  timeIn: string | undefined;
  /** Texts that stand for "no value". */
  missing: string[];
  /** Set where the column has its own texts for true and false. */
  flags: Flags | undefined;
}

const ORDER_SHAPES: Record<DateOrder, RegExp> = {
  dmy: /(^| )(%?d+\W+%?m+\W|ddmmyy)/i,
  mdy: /(^| )(%?m+\W+%?d+\W|mmddyy)/i,
  ymd: /(^| )(yy|%y)\W+%?m+\W/i,
};

export function valueKind(dataType: string): ValueKind {
  if (/^(int|integer|decimal|number|numeric|float|double)$/i.test(dataType)) return 'number';
  if (/^time$/i.test(dataType)) return 'time';
  return /^(date|datetime|timestamp)$/i.test(dataType) ? 'date' : 'text';
}

function orderOf(pattern: string): DateOrder | undefined {
  const [order, rival] = DATE_ORDERS.filter((each) => ORDER_SHAPES[each].test(pattern));
  return rival ? undefined : order;
}

/** The reading that a type and the parts of a format, such as `decimal comma` and `missing NA`, describe. */
export function parseReading(dataType: string, format: readonly string[]): ColumnReading {
  const stated = (name: string): string[] =>
    format.flatMap((part) => (part.startsWith(name) ? part.slice(name.length) : []));
  const kind = valueKind(dataType);
  // C's `%Y` is a full year, which can stand nowhere else.
  const pattern = format.find((part) => !part.startsWith(MISSING))?.replaceAll('%Y', 'YYYY') ?? '';
  const count = DATE_COUNTS.find((each) => format.includes(each));
  const isMarkStated = format.includes(DECIMAL_COMMA) || format.includes(DECIMAL_POINT);
  const flags = { yes: stated(TRUE_AS), no: stated(FALSE_AS) };
  return {
    kind,
    mark: format.includes(DECIMAL_COMMA) ? 'comma' : 'point',
    isMarkOpen: format.includes(EITHER_MARK) || (kind === 'text' && !isMarkStated),
    takesBothMarks: format.includes(BOTH_MARKS),
    negative: stated(NEGATIVE).find((side) => side === 'CR' || side === 'DR'),
    units: [...stated(CURRENCY), ...stated(UNIT)],
    order: orderOf(pattern.replace(/m{3,}/gi, 'name')) ?? orderOf(pattern),
    firstYear: Number(stated(YEARS_FROM).find((year) => /^[1-9]\d{3}$/.test(year))) || undefined,
    count,
    risesAsNumber: count !== undefined || pattern.startsWith('YYYYMM'),
    timeIn: stated(TIME_IN)[0],
    missing: stated(MISSING),
    flags: flags.yes.length + flags.no.length > 0 ? flags : undefined,
  };
}

/** `??/??/YY` in one order. */
export function orderedPattern(pattern: string, order: DateOrder): string {
  if (order === 'ymd') return pattern.replace(/\?\?(\W?)\?\?\1YY(?!Y)/, 'YY$1MM$1DD');
  return pattern.replace(/\?\?([^?]?)\?\?/, order === 'dmy' ? 'DD$1MM' : 'MM$1DD');
}
