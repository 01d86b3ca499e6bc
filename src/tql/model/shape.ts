import { isRecord, sameItems, unique } from '../collections.ts';
import { TqlError } from '../errors.ts';
import { shorten } from '../wording.ts';
import { columnNames } from './column-names.ts';
import { FACETS, type Facet, type FacetName, mapNotes, type Row, standardColumns, type TqlDocument } from './facets.ts';
import { inColumns } from './rows.ts';

function misshapen(problem: string): TqlError {
  const hint = 'a document has nine facets, each with "rows" of text cells; nothing was changed';
  return new TqlError('invalid_patch', problem, hint);
}

export function checkColumnNames(facet: FacetName, columns: string[]): void {
  if (!sameItems(columnNames(columns), columns))
    throw misshapen(`@${facet} has a blank, repeated or reserved column name`);
}

/** Checks a value from outside, and gives every row every column of its facet. */
export function toDocument(value: unknown): TqlDocument {
  if (!isRecord(value)) throw misshapen('the result is not a document');
  const stray = Object.keys(value).find((key) => !FACETS.some((name) => name === key));
  if (stray !== undefined) throw misshapen(`"${shorten(stray)}" is not a facet`);
  return { table: toFacet('table', value.table), ...mapNotes((name) => toFacet(name, value[name])) };
}

export function toFacet(name: FacetName, value: unknown): Facet {
  if (!isRecord(value) || !Array.isArray(value.rows)) throw misshapen(`@${name} has no list of rows`);
  const stray = Object.keys(value).find((key) => key !== 'rows' && key !== 'columns');
  if (stray !== undefined) throw misshapen(`@${name} cannot hold "${shorten(stray)}"`);
  const rows = value.rows.map((row: unknown, index) => toRow(`@${name}[${index}]`, row));
  const declared = value.columns ?? (rows.length > 0 || name === 'table' ? [] : standardColumns(name));
  if (!Array.isArray(declared) || !declared.every((column) => typeof column === 'string')) {
    throw misshapen(`the columns of @${name} are not a list of names`);
  }
  const known = new Set(declared);
  const extra = unique(rows.flatMap((row) => Object.keys(row).filter((column) => !known.has(column))));
  if (name === 'table' && value.columns && extra[0] !== undefined) {
    throw misshapen(`a row has a cell for "${shorten(extra[0])}", which is not among the table's columns`);
  }
  const columns = [...declared, ...extra];
  checkColumnNames(name, columns);
  if (columns.length === 0 && name !== 'table') throw misshapen(`@${name} has no columns`);
  return inColumns(columns, rows);
}

export function toRow(place: string, value: unknown): Row {
  if (!isRecord(value)) throw misshapen(`${place} is not a row`);
  const odd = Object.keys(value).find((column) => typeof value[column] !== 'string');
  if (odd !== undefined) throw misshapen(`${place}.${shorten(odd)} is not text`);
  return value as Row;
}
