import type { DateOrder } from './calendar.ts';
import type { DecimalMark } from './numbers.ts';

export const DECIMAL_COMMA = 'decimal comma';
export const DECIMAL_POINT = 'decimal point';
export const EITHER_MARK = 'decimal point or comma';
export const IDENTIFIER = 'identifier';

export type ValueKind = 'number' | 'date' | 'text';

/** How a column's cells are turned into values. */
export interface ColumnReading {
  kind: ValueKind;
  mark: DecimalMark;
  /** Unset where the format has no order, or leaves it open. */
  order: DateOrder | undefined;
  /** Texts that stand for "no value". */
  missing: string[];
}

export function valueKind(dataType: string): ValueKind {
  if (/^(int|integer|decimal|number|numeric|float|double)$/i.test(dataType)) return 'number';
  return /^(date|datetime|timestamp)$/i.test(dataType) ? 'date' : 'text';
}

/** The reading that a type and the parts of a format, such as `decimal comma` and `missing NA`, describe. */
export function parseReading(dataType: string, format: readonly string[]): ColumnReading {
  const pattern = format.find((part) => !part.startsWith('missing ')) ?? '';
  const dayFirst = /(^| )%?d+\W+%?m+\W/i.test(pattern);
  const monthFirst = /(^| )%?m+\W+%?d+\W/i.test(pattern);
  const order = dayFirst ? 'dmy' : 'mdy';
  return {
    kind: valueKind(dataType),
    mark: format.includes(DECIMAL_COMMA) ? 'comma' : 'point',
    order: dayFirst === monthFirst ? undefined : order,
    missing: format.flatMap((part) => (part.startsWith('missing ') ? [part.slice('missing '.length)] : [])),
  };
}

/** `??/??/YYYY` in one order. */
export function orderedPattern(pattern: string, order: DateOrder): string {
  return pattern.replace(/\?\?(.)\?\?/, order === 'dmy' ? 'DD$1MM' : 'MM$1DD');
}
