import { unique } from '../collections.ts';
import { questionIdentity } from './cause.ts';
import {
  cell,
  cellsOf,
  type Facet,
  identityColumns,
  type NoteFacetName,
  type Notes,
  type Row,
  rowOf,
} from './facets.ts';

/** A facet of these rows, each with just these columns. */
export function inColumns(columns: string[], rows: readonly Row[]): Facet {
  return { columns, rows: rows.map((row) => rowOf(columns, cellsOf(row, columns))) };
}

/** The facet with other rows. It gains any column that they fill, and every row gets every column. */
export function withRows(facet: Pick<Facet, 'columns'>, rows: readonly Row[]): Facet {
  const known = new Set(facet.columns);
  const filled = rows.flatMap((row) => Object.keys(row).filter((column) => !known.has(column) && row[column] !== ''));
  return inColumns(unique([...facet.columns, ...filled]), rows);
}

export function withFacet(notes: Notes, name: NoteFacetName, rows: readonly Row[]): Notes {
  return { ...notes, [name]: withRows(notes[name], rows) };
}

/** What a row is called in references, diffs and conflicts. */
export function rowLabel(name: NoteFacetName, facet: Facet, row: Row): string {
  if (name === 'intent') return `${cell(row, 'query_trigger')}, ${questionIdentity(row)}`;
  return cellsOf(row, identityColumns(name, facet)).join(', ');
}

/** Rows by label. A repeated label gets ` #2`, ` #3`, so that no row hides another. */
export function labelledRows(name: NoteFacetName, facet: Facet): Map<string, Row> {
  const rows = new Map<string, Row>();
  const repeats = new Map<string, number>();
  for (const row of facet.rows) {
    const base = rowLabel(name, facet, row);
    let label = base;
    while (rows.has(label)) {
      const repeat = (repeats.get(base) ?? 1) + 1;
      repeats.set(base, repeat);
      label = `${base} #${repeat}`;
    }
    rows.set(label, row);
  }
  return rows;
}

/** Sets fields on the rows that have the same identity, and appends those that are new. */
export function upsert(notes: Notes, name: NoteFacetName, ...changes: Row[]): Notes {
  const rows = labelledRows(name, notes[name]);
  for (const fields of changes) {
    const label = rowLabel(name, notes[name], fields);
    rows.set(label, { ...rows.get(label), ...fields });
  }
  return withFacet(notes, name, [...rows.values()]);
}

/** The rows of `@meaning` or `@structure`, by the table column that they describe. */
export function byColumn(facet: Facet): Map<string, Row> {
  return new Map(facet.rows.toReversed().map((row) => [cell(row, 'column'), row]));
}

/** Appends to `@query`, in whichever columns it has: ours, or the `tql` tool's. */
export function logQuery(notes: Notes, origin: string, text: string, time: string): Notes {
  const message: Row = notes.query.columns.includes('user_message')
    ? { user_message: text }
    : { origin, message: text };
  return withFacet(notes, 'query', [...notes.query.rows, { ...message, timestamp_utc: time }]);
}
