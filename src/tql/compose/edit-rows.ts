import { TqlError } from '../errors.ts';
import { type FacetName, facetName, type Row } from '../model/facets.ts';
import { withRows } from '../model/rows.ts';
import { count, few } from '../wording.ts';
import { adoptFacet, adoptFields, aliasMessages, type DocumentInput, type Fields } from './adopt.ts';

function changeRows(
  document: DocumentInput,
  facet: FacetName,
  given: readonly Fields[],
  change: (rows: Row[], given: Row[]) => Row[],
): void {
  const name = facetName(facet);
  const current = adoptFacet(name, document[name]);
  const changed = withRows(current, change(current.rows, adoptFields(name, current, given)));
  if (name === 'query') aliasMessages(changed);
  document[name] = changed;
}

/** The positions of those of the rows that exist, of which there must be one. */
function positions(rows: Row[], indices: readonly number[]): Set<number> {
  const found = indices.filter((index) => Number.isInteger(index) && index >= 1 && index <= rows.length);
  if (found.length > 0) return new Set(found.map((index) => index - 1));
  throw new TqlError(
    'not_found',
    indices.length > 0 ? `there is no row ${few(indices.map(String))}` : 'no row is named',
    `the facet has ${count(rows.length, 'row')}, counted from 1`,
  );
}

/**
 * Appends a row to a facet, in place.
 *
 * @example
 * insertRowInMemory(doc, 'context', { key: 'source', value: 'internal-api' });
 */
export function insertRowInMemory(document: DocumentInput, facet: FacetName, fields: Fields): void {
  insertRowsInMemory(document, facet, [fields]);
}

/**
 * Appends rows to a facet, in place.
 *
 * @example
 * insertRowsInMemory(doc, 'context', [{ key: 'team', value: 'ops' }, { key: 'year', value: 2025 }]);
 */
export function insertRowsInMemory(document: DocumentInput, facet: FacetName, rows: readonly Fields[]): void {
  changeRows(document, facet, rows, (present, added) => [...present, ...added]);
}

/**
 * Sets fields of a row, in place. `index` counts from 1.
 *
 * @example
 * updateRowInMemory(doc, 'meaning', 1, { definition: 'Order number' });
 */
export function updateRowInMemory(document: DocumentInput, facet: FacetName, index: number, fields: Fields): void {
  changeRows(document, facet, [fields], (rows, [cells]) => {
    const chosen = positions(rows, [index]);
    return rows.map((row, at) => (chosen.has(at) ? { ...row, ...cells } : row));
  });
}

/**
 * Removes a row, in place. `index` counts from 1.
 *
 * @example
 * deleteRowInMemory(doc, 'context', 1);
 */
export function deleteRowInMemory(document: DocumentInput, facet: FacetName, index: number): void {
  deleteRowsInMemory(document, facet, [index]);
}

/**
 * Removes rows, in place. `indices` count from 1, as the rows stand before the call. It is an error if none exists.
 *
 * @example
 * deleteRowsInMemory(doc, 'context', [1, 3]);
 */
export function deleteRowsInMemory(document: DocumentInput, facet: FacetName, indices: readonly number[]): void {
  changeRows(document, facet, [], (rows) => {
    const chosen = positions(rows, indices);
    return rows.filter((_, at) => !chosen.has(at));
  });
}
