import { isRecord, unique } from '../collections.ts';
import type { Dialect } from '../csv/dialect.ts';
import { fileStem } from '../file-names.ts';
import type { Notes, Row } from '../model/facets.ts';
import { keyColumns } from '../model/key.ts';
import { formatParts, readingOf, stated } from '../model/structure.ts';
import { words } from '../wording.ts';
import { type Field, fieldsOf, type Resource, records, textOf, texts } from './resource.ts';

const OUR_TYPES = new Map([
  ['integer', 'integer'],
  ['year', 'integer'],
  ['number', 'decimal'],
  ['date', 'date'],
  ['yearmonth', 'date'],
  ['datetime', 'datetime'],
  ['time', 'time'],
  ['boolean', 'boolean'],
  ['string', 'string'],
]);

function readSchema(schema: Record<string, unknown>): Field[] {
  const key = texts(schema.primaryKey);
  return records(schema.fields).map((field) => {
    const name = textOf(field.name) ?? '';
    const constraints = isRecord(field.constraints) ? field.constraints : {};
    const listed = constraints.enum ?? field.categories;
    return {
      name,
      description: textOf(field.description) || (textOf(field.title) ?? ''),
      type: OUR_TYPES.get(textOf(field.type) ?? ''),
      required: constraints.required === true,
      key: key.includes(name),
      values: Array.isArray(listed) ? texts(listed.map((item) => (isRecord(item) ? item.value : item))) : undefined,
      minimum: textOf(constraints.minimum),
      maximum: textOf(constraints.maximum),
    };
  });
}

/** The tables of a Data Package, a Data Resource or a Table Schema, version 1 or 2. `load` reads a schema given by path. */
export function readFrictionless(value: Record<string, unknown>, load: (path: string) => unknown): Resource[] {
  if (Array.isArray(value.fields)) return [{ name: textOf(value.name) ?? 'schema', fields: readSchema(value) }];
  return records(value.resources ?? [value]).flatMap(({ name, path, schema: given }) => {
    const schema = typeof given === 'string' ? load(given) : given;
    const [file] = texts(path);
    return isRecord(schema)
      ? { name: textOf(name) ?? fileStem(file ?? ''), path: file, fields: readSchema(schema) }
      : [];
  });
}

const STRFTIME: Record<string, string> = { YYYY: '%Y', YY: '%y', MMM: '%b', MM: '%m', DD: '%d', "'M'": 'M' };

function typeFields(type: string | undefined, structure: Row | undefined): Record<string, unknown> {
  const { kind, mark, count } = readingOf(structure);
  const parts = formatParts(structure).filter((part) => !part.startsWith('missing '));
  if (kind === 'number') {
    return {
      type: type === 'integer' ? 'integer' : 'number',
      ...(mark === 'comma' && { groupChar: '.', ...(type !== 'integer' && { decimalChar: ',' }) }),
      ...(parts.some((part) => /^(percent|currency|unit|flag|negative)/.test(part)) && { bareNumber: false }),
    };
  }
  if (kind === 'text') return { type: type === 'boolean' ? 'boolean' : 'string' };
  if (kind === 'time') return { type: 'time', format: 'any' };
  const [pattern = ''] = parts;
  // A Table Schema has no way to say that numbers or quarters are dates.
  if (count || pattern.includes('Q')) return { type: count ? 'number' : 'string' };
  if (pattern === 'YYYY-MM') return { type: 'yearmonth' };
  const isStandard = /^(ISO8601\+TZ|YYYY-MM-DD|)$/.test(pattern);
  const format = / or | and |HH|ISO|, [DMY]+\W[DM]/.test(pattern)
    ? 'any'
    : pattern.replace(/'M'|Y+|M+|D+/g, (part) => STRFTIME[part] ?? part);
  return { type: stated(structure, 'dataType') === 'date' ? 'date' : 'datetime', ...(!isStandard && { format }) };
}

export interface TableFile {
  name: string;
  columns: readonly string[];
  encoding: string;
  dialect: Dialect;
}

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
export function writeDataPackage({ name, columns, encoding, dialect }: TableFile, notes: Notes): object {
  const described = fieldsOf(notes, columns);
  const fields = described.map(({ name, description, type, structure, required, values, minimum, maximum }) => {
    const bound = (text: string | undefined): string | number | undefined =>
      text !== undefined && String(Number(text)) === text ? Number(text) : text;
    const constraints = {
      required: required || undefined,
      enum: values && unique(values),
      minimum: bound(minimum),
      maximum: bound(maximum),
    };
    return {
      name,
      ...typeFields(type, structure),
      ...(description && { description }),
      ...(Object.values(constraints).some((value) => value !== undefined) && { constraints }),
    };
  });
  const key = keyColumns(notes).filter((column) => columns.includes(column));
  const missing = unique(described.flatMap(({ structure }) => readingOf(structure).missing));
  const slug =
    words(fileStem(name))
      .replace(/[^a-z0-9]+/g, '-')
      .replace(/^-|-$/g, '') || 'table';
  const schema = {
    fields,
    ...(key.length > 0 && { primaryKey: key }),
    ...(missing.length > 0 && { missingValues: ['', ...missing] }),
  };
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
        schema,
      },
    ],
  };
}
