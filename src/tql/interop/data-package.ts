import type { Dialect } from '../csv/dialect.ts';
import { fileStem } from '../file-names.ts';
import type { Version } from '../table/version.ts';
import { words } from '../wording.ts';
import { type Warn, writeTableSchema } from './table-schema.ts';

/** A Table Dialect has no way to say that nothing is quoted, or that a header's row holds units. */
function tableDialect(dialect: Dialect): object {
  const { delimiter, quote, header, skipLines, headerLines = 1, unitLines = 0 } = dialect;
  const rows = (first: number, length: number): number[] => Array.from({ length }, (_, row) => first + row + 1);
  const nameLines = headerLines - unitLines;
  const passedOver = header ? rows(skipLines + nameLines, unitLines) : rows(0, skipLines);
  return {
    delimiter,
    header,
    ...(header && skipLines + nameLines > 1 && { headerRows: rows(skipLines, nameLines) }),
    ...(passedOver.length > 0 && { commentRows: passedOver }),
    ...(quote && { quoteChar: quote }),
    ...(dialect.escape !== undefined && { doubleQuote: false }),
    ...(dialect.escape && { escapeChar: dialect.escape }),
    ...((dialect.trim || dialect.aligned) && { skipInitialSpace: true }),
  };
}

/** A Data Package, version 2, with the table as its one resource. */
export function writeDataPackage(name: string, version: Version, warn: Warn): object {
  const { encoding, dialect } = version.table.source;
  if (dialect.trim) warn('a Table Dialect can pass over spaces before a cell, but not those after one');
  const slug =
    words(fileStem(name))
      .replace(/[^a-z0-9]+/g, '-')
      .replace(/^-|-$/g, '') || 'table';
  const path = name.slice(name.lastIndexOf('/') + 1).replace(/\.tql$/i, '.csv');
  return {
    $schema: 'https://datapackage.org/profiles/2.0/datapackage.json',
    name: slug,
    resources: [
      {
        name: slug,
        type: 'table',
        path,
        format: 'csv',
        mediatype: 'text/csv',
        encoding,
        dialect: tableDialect(dialect),
        schema: writeTableSchema(version, warn),
      },
    ],
  };
}
