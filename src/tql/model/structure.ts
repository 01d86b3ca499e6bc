import { type ColumnReading, CURRENCY, parseReading } from '../values/reading.ts';
import { cell, type Row } from './facets.ts';

/** The parts of a `format` cell, such as `decimal comma; percent; missing NA`. */
export function formatParts(row: Row | undefined): string[] {
  return stated(row, 'format').split('; ').filter(Boolean);
}

/** The currencies that the column's cells carry, as they are written. */
export function currenciesOf(row: Row | undefined): string {
  return formatParts(row)
    .flatMap((part) => (part.startsWith(CURRENCY) ? part.slice(CURRENCY.length) : []))
    .join(' ');
}

export function enumValues(row: Row | undefined): string[] {
  const values = cell(row, 'dataType') === 'enum' ? stated(row, 'format').split('|') : [];
  return values.map((value) => value.trim()).filter(Boolean);
}

/** What a row of `@structure` says about reading its column. An enum's format lists values, and says nothing of that. */
export function readingOf(row: Row | undefined): ColumnReading {
  return parseReading(stated(row, 'dataType'), cell(row, 'dataType') === 'enum' ? [] : formatParts(row));
}

/** The published examples write `-` in `@structure` for "does not apply". */
export function stated(row: Row | undefined, column: string): string {
  const text = cell(row, column).trim();
  return text === '-' ? '' : text;
}
