import { cell, type Row, stated } from '../document/facets.ts';
import type { DateOrder } from './dates.ts';
import type { DecimalMark } from './numbers.ts';

export const DECIMAL_COMMA = 'decimal comma';
export const DECIMAL_POINT = 'decimal point';
export const EITHER_MARK = 'decimal point or comma';
export const IDENTIFIER = 'identifier';

export type ValueKind = 'number' | 'date' | 'text';

/** What a row of `@structure` says about reading a column's cells. */
export interface ColumnFormat {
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

/** The parts of a `format` cell, such as `decimal comma; percent; missing NA`. */
export function formatParts(row: Row | undefined): string[] {
  return stated(row, 'format').split('; ').filter(Boolean);
}

export function enumValues(row: Row | undefined): string[] {
  const values = cell(row, 'dataType') === 'enum' ? stated(row, 'format').split('|') : [];
  return values.map((value) => value.trim()).filter(Boolean);
}

export function readFormat(row: Row | undefined): ColumnFormat {
  const parts = cell(row, 'dataType') === 'enum' ? [] : formatParts(row);
  const pattern = parts.find((part) => !part.startsWith('missing ')) ?? '';
  const [dayFirst, monthFirst] = [/(^| )%?d+\W+%?m+\W/i.test(pattern), /(^| )%?m+\W+%?d+\W/i.test(pattern)];
  const order = dayFirst ? 'dmy' : 'mdy';
  return {
    kind: valueKind(stated(row, 'dataType')),
    mark: parts.includes(DECIMAL_COMMA) ? 'comma' : 'point',
    order: dayFirst === monthFirst ? undefined : order,
    missing: parts.flatMap((part) => (part.startsWith('missing ') ? [part.slice('missing '.length)] : [])),
  };
}

/** `??/??/YYYY` in one order. */
export function orderedPattern(pattern: string, order: DateOrder): string {
  return pattern.replace(/\?\?(.)\?\?/, order === 'dmy' ? 'DD$1MM' : 'MM$1DD');
}
