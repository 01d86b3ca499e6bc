import * as v from 'valibot';
import { isRecord, parseJson, sameItems, sum } from '../../tql/collections.ts';
import type { Dialect, ReadingOptions } from '../../tql/csv/dialect.ts';
import { MOST_HEADER_LINES } from '../../tql/csv/options.ts';
import { isPlain } from '../../tql/csv/syntax.ts';
import { columnNames } from '../../tql/model/column-names.ts';
import { damaged } from '../git/object.ts';
import { Count, Fields, Texts } from '../schemas.ts';
import { checkFormat } from '../settings.ts';

/**
 * The first release takes a header for granted unless a trace's options say otherwise. So a missing one is written
 * there even if nobody said so, and is marked as a guess.
 */
type RememberedOptions = ReadingOptions & { headerIsGuessed?: boolean };

export function optionsToRemember(options: ReadingOptions, { header }: Dialect): RememberedOptions {
  return header || options.header === false ? options : { ...options, header, headerIsGuessed: true };
}

/** What people have said of a trace. */
export function statedOptions({ headerIsGuessed, ...options }: RememberedOptions = {}): ReadingOptions {
  return headerIsGuessed && !options.header ? { ...options, header: undefined } : options;
}

/** How a table's bytes are to be read. */
export interface Layout {
  encoding: string;
  dialect: Dialect;
  /** What the user said with flags, which later commits keep to. */
  options: RememberedOptions;
}

/** `manifest.json` in a document's tree. */
export interface Manifest extends Layout {
  columns: string[];
  rows: number;
  bytes: number;
  /** The rows in each chunk after the first, which holds the titles and the header. */
  chunkRows: number[];
}

const NEWEST_VERSION = 2;

/** The lowest version that holds a dialect, so that a release which knows only version 1 reads all that it can. */
function formatVersionFor(dialect: Dialect): number {
  return isPlain(dialect) && dialect.headerLines === undefined ? 1 : 2;
}

export function formatManifest({ encoding, dialect, options, columns, rows, bytes, chunkRows }: Manifest): string {
  const sorted = (value: object): object => Object.fromEntries(Object.entries(value).sort());
  const fields = {
    formatVersion: formatVersionFor(dialect),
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

const HeaderLines = v.pipe(Count, v.minValue(1), v.maxValue(MOST_HEADER_LINES));

const Spacing = v.object({ trim: v.optional(v.boolean()), aligned: v.optional(v.boolean()) });

const StoredDialect = v.pipe(
  v.object({
    ...Splitting.entries,
    ...Spacing.entries,
    quote: v.optional(v.picklist(["'", ''])),
    escape: v.optional(v.picklist(['\\', ''])),
    headerLines: v.optional(HeaderLines),
    unitLines: v.optional(Count),
    newline: v.picklist(['\n', '\r\n', '\r']),
    blankRows: v.optional(v.boolean()),
  }),
  v.check(({ headerLines = 1, unitLines = 0 }) => unitLines < headerLines),
  v.check(({ delimiter, quote, escape: mark }) => delimiter !== quote && delimiter !== mark),
  v.check(({ delimiter, aligned }) => !aligned || delimiter === ' '),
);

const StoredOptions = v.partial(
  v.object({
    ...Splitting.entries,
    ...Spacing.entries,
    quote: v.picklist(['"', "'", '']),
    escape: v.picklist(['"', '\\', '']),
    headerLines: HeaderLines,
    headerIsGuessed: v.boolean(),
    encoding: v.string(),
    key: Texts,
  }),
);

const ManifestFile = v.pipe(
  v.object({
    formatVersion: v.picklist([1, NEWEST_VERSION]),
    encoding: v.string(),
    dialect: StoredDialect,
    options: v.intersect([Fields, StoredOptions]),
    columns: Texts,
    rows: Count,
    bytes: Count,
    chunkRows: v.array(Count),
  }),
  v.check(({ formatVersion, dialect }) => formatVersion >= formatVersionFor(dialect)),
  v.check(({ chunkRows, rows }) => sum(chunkRows) === rows),
  v.check(({ columns }) => sameItems(columnNames(columns), columns)),
);

export function parseManifest(text: string): Manifest {
  const value = parseJson(text);
  if (isRecord(value)) checkFormat('the trace', value.formatVersion, NEWEST_VERSION);
  if (!v.is(ManifestFile, value)) throw damaged('manifest.json is malformed');
  return value;
}
