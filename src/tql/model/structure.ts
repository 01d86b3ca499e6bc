import { type ColumnReading, CURRENCY, MISSING, parseReading } from '../values/reading.ts';
import { IMPORT_PREFIX } from './authorship.ts';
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

const BEFORE_MISSING = new RegExp(`; (?=${MISSING})`);

/** An enum's format lists its values, which may hold `; ` themselves, and then any texts that stand for none. */
function enumParts(row: Row | undefined): string[] {
  return stated(row, 'format').split(BEFORE_MISSING);
}

export function enumValues(row: Row | undefined): string[] {
  const [listed = ''] = enumParts(row);
  const values = cell(row, 'dataType') === 'enum' ? listed.split('|') : [];
  return values.map((value) => value.trim()).filter(Boolean);
}

/** What a row of `@structure` says about reading its column. */
export function readingOf(row: Row | undefined): ColumnReading {
  return parseReading(
    stated(row, 'dataType'),
    cell(row, 'dataType') === 'enum' ? enumParts(row).slice(1) : formatParts(row),
  );
}

/** Whether an import confirmed a row but named no type, so that the row's type is only what the cells showed then. */
export function isTypeUnstated(row: Row | undefined): boolean {
  return cell(row, 'unstated') === 'dataType' && cell(row, 'source').startsWith(IMPORT_PREFIX);
}

/** The published examples write `-` in `@structure` for "does not apply". */
export function stated(row: Row | undefined, column: string): string {
  const text = cell(row, column).trim();
  return text === '-' ? '' : text;
}
