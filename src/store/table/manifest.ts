import * as v from 'valibot';
import { isRecord, parseJson, sameItems, sum } from '../../tql/collections.ts';
import type { Dialect, ReadingOptions } from '../../tql/csv/dialect.ts';
import { columnNames } from '../../tql/model/column-names.ts';
import { damaged } from '../git/object.ts';
import { Count, Fields, Texts } from '../schemas.ts';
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

const Splitting = v.object({
  delimiter: v.pipe(v.string(), v.regex(/^[^"\r\n]$/)),
  skipLines: Count,
  header: v.boolean(),
});

const ManifestFile = v.pipe(
  v.object({
    formatVersion: v.literal(FORMAT_VERSION),
    encoding: v.string(),
    dialect: v.object({
      ...Splitting.entries,
      newline: v.picklist(['\n', '\r\n', '\r']),
      blankRows: v.optional(v.boolean()),
    }),
    options: v.intersect([Fields, v.partial(v.object({ ...Splitting.entries, encoding: v.string(), key: Texts }))]),
    columns: Texts,
    rows: Count,
    bytes: Count,
    chunkRows: v.array(Count),
  }),
  v.check(({ chunkRows, rows }) => sum(chunkRows) === rows),
  v.check(({ columns }) => sameItems(columnNames(columns), columns)),
);

export function parseManifest(text: string): Manifest {
  const value = parseJson(text);
  if (isRecord(value)) checkFormat('the trace', value.formatVersion);
  if (!v.is(ManifestFile, value)) throw damaged('manifest.json is malformed');
  return value;
}
