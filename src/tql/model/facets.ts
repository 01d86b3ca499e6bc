import { sameItems } from '../collections.ts';
import { unknownName } from '../wording.ts';

/** One row of a facet. Every cell is text, exactly as typed. */
export type Row = Record<string, string>;

/** One of a document's nine tables. */
export interface Facet {
  columns: string[];
  rows: Row[];
}

/** The facets of notes, in the order in which the `tql` tool writes them. */
export const NOTE_FACETS = [
  'meaning',
  'structure',
  'ambiguity',
  'intent',
  'context',
  'query',
  'tasks',
  'score',
] as const;
export const FACETS = ['table', ...NOTE_FACETS] as const;

export type NoteFacetName = (typeof NOTE_FACETS)[number];
export type FacetName = (typeof FACETS)[number];
export type Notes = Record<NoteFacetName, Facet>;
export type TqlDocument = Record<FacetName, Facet>;

const COLUMNS: Record<NoteFacetName, string[]> = {
  meaning: ['column', 'definition', 'user_confirmed', 'source'],
  structure: ['column', 'nullAllowed', 'dataType', 'minValue', 'maxValue', 'format', 'key', 'user_confirmed', 'source'],
  ambiguity: ['query_trigger', 'ambiguity_type', 'ambiguity_risk', 'source'],
  intent: ['query_trigger', 'clarifying_question', 'options', 'effects', 'user_response', 'user_confirmed'],
  context: ['key', 'value'],
  query: ['origin', 'message', 'timestamp_utc'],
  tasks: ['name', 'description', 'formula'],
  score: ['measure', 'value'],
};

const IDENTITY: Record<NoteFacetName, string[] | undefined> = {
  meaning: ['column'],
  structure: ['column'],
  ambiguity: ['query_trigger', 'ambiguity_type'],
  intent: ['query_trigger', 'clarifying_question'],
  context: ['key'],
  query: undefined,
  tasks: ['name'],
  score: ['measure'],
};

export function standardColumns(name: NoteFacetName): string[] {
  return [...COLUMNS[name]];
}

/** The columns that tell one row of notes from another. `@query` is a log, so there it is all of them. */
export function identityColumns(name: NoteFacetName, facet: Facet): string[] {
  return IDENTITY[name] ?? facet.columns;
}

export function mapNotes<T>(make: (name: NoteFacetName) => T): Record<NoteFacetName, T> {
  return Object.fromEntries(NOTE_FACETS.map((name) => [name, make(name)])) as Record<NoteFacetName, T>;
}

export function emptyNotes(): Notes {
  return mapNotes((name) => ({ columns: standardColumns(name), rows: [] }));
}

export function notesOf(document: Notes): Notes {
  return mapNotes((name) => document[name]);
}

/** Reads `meaning`, `@meaning`, or the older `@data`. */
export function facetName(text: string): FacetName {
  const name = text.replace(/^@/, '');
  const found = name === 'data' ? 'table' : FACETS.find((facet) => facet === name);
  if (!found) throw unknownName('facet', name, FACETS);
  return found;
}

/** A cell, blank where the row lacks it. Unlike `row[column]`, it is safe for a column called `constructor`. */
export function cell(row: Row | undefined, column: string): string {
  return row && Object.hasOwn(row, column) ? (row[column] ?? '') : '';
}

export function cellsOf(row: Row | undefined, columns: readonly string[]): string[] {
  return columns.map((column) => cell(row, column));
}

export function rowOf(columns: readonly string[], cells: readonly string[]): Row {
  return Object.fromEntries(columns.map((column, index) => [column, cells[index] ?? '']));
}

export function sameRow(a: Row | undefined, b: Row | undefined): boolean {
  if (!a || !b) return a === b;
  return Object.keys({ ...a, ...b }).every((column) => cell(a, column) === cell(b, column));
}

export function sameFacet(a: Facet, b: Facet): boolean {
  if (a === b) return true;
  if (!sameItems(a.columns, b.columns) || a.rows.length !== b.rows.length) return false;
  return a.rows.every((row, index) => sameRow(row, b.rows[index]));
}

export function sameNotes(a: Notes, b: Notes): boolean {
  return NOTE_FACETS.every((name) => sameFacet(a[name], b[name]));
}

export function isTrue(text: string): boolean {
  return /^(true|yes|y|1|x|✓)$/i.test(text.trim());
}

export function sameDocument(a: TqlDocument | undefined, b: TqlDocument | undefined): boolean {
  return a !== undefined && b !== undefined && FACETS.every((name) => sameFacet(a[name], b[name]));
}
