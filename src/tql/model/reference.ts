import { TqlError } from '../errors.ts';
import { count, shorten, unknownName } from '../wording.ts';
import { cell, FACETS, type Facet, type FacetName, facetName, identityColumns, type NoteFacetName } from './facets.ts';
import { labelledRows } from './rows.ts';

/** `[trace][#document[N] or $diff(A,B)].@facet[row].column`, cut short at any level. */
export interface Reference {
  trace?: string;
  document?: number;
  diff?: { from: number; to: number };
  facet?: FacetName;
  /** A position from 0, or a row's identity. Quotes make digits an identity: `["2016"]`. */
  row?: number | string;
  column?: string;
}

// File names may hold `@`, `#` and `$`, so the trace ends only where a known part begins.
const FIRST_PART = new RegExp(`#document\\[|\\$diff[[(]|\\.?@(?:data|${FACETS.join('|')})(?=$|\\[|\\.(?![ct]sv|tql))`);

/**
 * Reads a reference to a trace, document, facet, row or cell.
 *
 * @example
 * parseReference('sales.csv#document[2].@meaning[amount].definition');
 */
export function parseReference(text: string): Reference {
  const start = FIRST_PART.exec(text)?.index ?? /@(?=\w+(?:\[|$))/.exec(text)?.index ?? text.length;
  const reference: Reference = start > 0 ? { trace: text.slice(0, start) } : {};
  let rest = text.slice(start);
  const take = (pattern: RegExp): RegExpExecArray | null => {
    const match = pattern.exec(rest);
    if (match) rest = rest.slice(match[0].length);
    return match;
  };

  const document = take(/^#document\[\+?(\d+)\]/);
  if (document) reference.document = Number(document[1]);
  const diff = document ? null : take(/^\$diff[[(]\+?(\d+) ?(?:,|→|->) ?\+?(\d+)[\])]/);
  if (diff) reference.diff = { from: Number(diff[1]), to: Number(diff[2]) };
  const facet = take(/^\.?@(\w+)/);
  if (facet) {
    reference.facet = facetName(facet[1] ?? '');
    const row = take(/^\[(?:(\d+)|"(.*?)"|(.+?))\](?=$|\.)/s);
    if (row) reference.row = row[1] === undefined ? (row[2] ?? row[3]) : Number(row[1]);
    const column = take(/^\.(.+)$/s);
    if (column) reference.column = column[1];
  }
  if (rest !== '' || text === '') {
    throw new TqlError(
      'invalid_reference',
      `cannot read the reference "${shorten(text)}" at character ${text.length - rest.length + 1}`,
      'write it as sales.csv@meaning[amount].definition or sales.csv#document[2].@table[0]',
    );
  }
  return reference;
}

export function noSuchRow(facet: FacetName, row: number, rows: number): TqlError {
  return new TqlError('not_found', `@${facet} has no row ${row}`, `it has ${count(rows, 'row')}, counted from 0`);
}

/** The position of the row of notes that a reference names. */
export function findRow(name: NoteFacetName, facet: Facet, row: number | string): number {
  if (typeof row === 'number' && row < facet.rows.length) return row;
  const labels = [...labelledRows(name, facet).keys()];
  if (labels.includes(String(row))) return labels.indexOf(String(row));
  if (typeof row === 'number') throw noSuchRow(name, row, facet.rows.length);

  const [first = ''] = identityColumns(name, facet);
  const matches = facet.rows.flatMap((candidate, index) =>
    cell(candidate, first).trim() === row.trim() ? [index] : [],
  );
  if (matches.length > 1) {
    throw new TqlError('ambiguous', `several rows of @${name} are about "${row}"`, `use one of ${matches.join(', ')}`);
  }
  if (matches[0] === undefined) throw unknownName(`row of @${name} for`, row, labels);
  return matches[0];
}

/** The column of that name, or else the only one that has it but for edge spaces. */
export function columnCalled(columns: readonly string[], name: string): string | undefined {
  if (columns.includes(name)) return name;
  const [only, rival] = columns.filter((column) => column.trim() === name.trim());
  return rival === undefined ? only : undefined;
}

/** The column that a reference names. In `@context`, a key stands for its value. */
export function findColumn(name: FacetName, facet: Facet, row: number | undefined, column: string): string {
  const found = columnCalled(facet.columns, column);
  if (found !== undefined) return found;
  if (name === 'context' && row !== undefined && cell(facet.rows[row], 'key') === column) return 'value';
  throw unknownName(`column of @${name} called`, column, facet.columns);
}
