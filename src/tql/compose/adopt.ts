import { isRecord } from '../collections.ts';
import { FACETS, type Facet, type FacetName, type Row, type TqlDocument } from '../model/facets.ts';
import { toDocument, toFacet, toRow } from '../model/shape.ts';
import { logsUnderMessage, MESSAGE, TOOL_MESSAGE } from '../text/query-field.ts';

// In `@trustquery/trace` a facet has no `columns`, a row has its number as `index`, and a cell may be a number.

/** Cells as a program gives them. They are kept as text. */
export type Fields = Record<string, string | number | boolean | null | undefined>;

/** A document of ours, or one in the shape that `@trustquery/trace` gives it. */
export type DocumentInput = Record<FacetName, { columns?: string[]; rows: Fields[] }>;

function asText(value: unknown): unknown {
  return typeof value === 'number' || typeof value === 'boolean' ? String(value) : (value ?? '');
}

/** Whether `index` is data. A table may have a column of that name. */
function ownsIndex(name: FacetName, columns: unknown, rows: unknown[]): boolean {
  if (Array.isArray(columns)) return columns.includes('index');
  const isNumbered = (row: unknown, at: number): boolean =>
    !isRecord(row) || typeof row.index !== 'string' || row.index === String(at + 1);
  return name === 'table' && !rows.every(isNumbered);
}

function textRows(rows: readonly unknown[], keepsIndex: boolean): unknown[] {
  return rows.map((row) => {
    if (!isRecord(row)) return row;
    const hasNumber = !keepsIndex && /^\d+$/.test(String(row.index));
    if (!hasNumber && Object.values(row).every((value) => typeof value === 'string')) return row;
    const fields = Object.entries(row).filter(([field]) => !hasNumber || field !== 'index');
    return Object.fromEntries(fields.map(([field, value]) => [field, asText(value)]));
  });
}

function inOurShape(name: FacetName, facet: unknown): unknown {
  if (!isRecord(facet) || !Array.isArray(facet.rows)) return facet;
  return { ...facet, rows: textRows(facet.rows, ownsIndex(name, facet.columns, facet.rows)) };
}

/** A facet in our shape. One that has it already is not copied, since a loop may edit a long table row by row. */
export function adoptFacet(name: FacetName, facet: DocumentInput[FacetName] | undefined): Facet {
  const isOurs = facet?.columns?.includes('index') || (facet?.columns && facet.rows.every((row) => !('index' in row)));
  return isOurs ? (facet as Facet) : toFacet(name, inOurShape(name, facet));
}

/** A checked copy of a document, in our shape. */
export function adoptDocument(document: unknown): TqlDocument {
  if (!isRecord(document)) return toDocument(document);
  const facets = FACETS.map((name) => [name, inOurShape(name, document[name])]);
  return toDocument({ ...document, ...Object.fromEntries(facets) });
}

/** Checked cells for the rows of a facet. */
export function adoptFields(name: FacetName, facet: Facet, given: readonly Fields[]): Row[] {
  const isAlias = name === 'query' && logsUnderMessage(facet);
  return textRows(given, facet.columns.includes('index')).map((fields, at) => {
    const row = toRow(`the given @${name}[${at}]`, fields);
    const { [TOOL_MESSAGE]: message, ...others } = row;
    return isAlias && message !== undefined ? { ...others, [MESSAGE]: message } : row;
  });
}

/** Lets a program read and set each `message` as `user_message` too, which copies and JSON do not show. */
export function aliasMessages(query: Facet): void {
  if (!logsUnderMessage(query)) return;
  for (const row of query.rows) {
    Object.defineProperty(row, TOOL_MESSAGE, {
      configurable: true,
      get: () => row[MESSAGE],
      set: (text: string) => {
        row[MESSAGE] = text;
      },
    });
  }
}
