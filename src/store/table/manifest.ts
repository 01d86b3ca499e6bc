import { isRecord, parseJson, sameItems, sum } from '../../tql/collections.ts';
import type { Dialect, ReadingOptions } from '../../tql/csv/dialect.ts';
import { columnNames } from '../../tql/model/column-names.ts';
import { damaged } from '../git/object.ts';
import { checkFormat, FORMAT_VERSION } from '../settings.ts';

/** How a table's bytes are to be read. */
export interface Layout {
  encoding: string;
  dialect: Dialect;
  /** What the user said with flags, which later commits keep to. */
  options: ReadingOptions;
}

/** `manifest.json` in a document's tree. */
export interface Manifest extends Layout {
  columns: string[];
  rows: number;
  bytes: number;
  /** The rows in each chunk after the first, which holds the titles and the header. */
  chunkRows: number[];
}

export function formatManifest({ encoding, dialect, options, columns, rows, bytes, chunkRows }: Manifest): string {
  const sorted = (value: object): object => Object.fromEntries(Object.entries(value).sort());
  const fields = {
    formatVersion: FORMAT_VERSION,
    encoding,
    dialect: sorted(dialect),
    options: sorted(options),
    columns,
    rows,
    bytes,
    chunkRows,
  };
  return `{\n${Object.entries(fields)
    .map(([key, value]) => `  "${key}": ${JSON.stringify(value)}`)
    .join(',\n')}\n}\n`;
}

function isListOf<T>(value: unknown, test: (item: unknown) => item is T): value is T[] {
  return Array.isArray(value) && value.every(test);
}

const isText = (value: unknown): value is string => typeof value === 'string';
const isCount = (value: unknown): value is number => Number.isSafeInteger(value) && Number(value) >= 0;
const isDelimiter = (value: unknown): boolean => isText(value) && /^[^"\r\n]$/.test(value);

function isLayout({ encoding, dialect, options }: Record<string, unknown>): boolean {
  if (!isText(encoding) || !isRecord(dialect) || !isRecord(options)) return false;
  const given = { ...dialect, encoding, key: [], ...options };
  const isSound = (fields: Record<string, unknown>): boolean =>
    isDelimiter(fields.delimiter) && isCount(fields.skipLines) && typeof fields.header === 'boolean';
  return (
    isSound(dialect) &&
    isSound(given) &&
    isText(given.encoding) &&
    isListOf(given.key, isText) &&
    /^(\r\n?|\n)$/.test(String(dialect.newline))
  );
}

export function parseManifest(text: string): Manifest {
  const value = parseJson(text);
  if (isRecord(value)) checkFormat('the trace', value.formatVersion);
  const isSound =
    isRecord(value) &&
    value.formatVersion === FORMAT_VERSION &&
    isLayout(value) &&
    isCount(value.bytes) &&
    isListOf(value.chunkRows, isCount) &&
    sum(value.chunkRows) === value.rows &&
    isListOf(value.columns, isText) &&
    sameItems(columnNames(value.columns), value.columns);
  if (!isSound) throw damaged('manifest.json is malformed');
  return value as unknown as Manifest;
}
