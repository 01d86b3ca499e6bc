import { parseJson } from '../collections.ts';
import { isCurrency } from '../values/units.ts';
import { cell, type Notes, type Row } from './facets.ts';
import { withFacet } from './rows.ts';

// A table that was read from a workbook or the like keeps what only that file could tell, in rows of `@context` such as
// `source:sheet | Sales` and `source:type:amount | number`. Teammates who have no such file then infer the same notes.

const PREFIX = 'source:';
export const SHOWN_WHERE = `${PREFIX}shownWhere`;
const TABLE_FACTS = ['file', 'sheet', 'skipLines', 'headerLines', 'hiddenRows', 'shownWhere', 'footer'] as const;
const COLUMN_FACTS = ['type', 'format', 'units', 'comment', 'totals'] as const;
const TABLE_KEYS = TABLE_FACTS.map((fact) => PREFIX + fact);
const COLUMN_KEY = new RegExp(`^${PREFIX}(${COLUMN_FACTS.join('|')}):(.+)$`, 's');

/** A spreadsheet shows 0.25 as 25% in the first of these formats, and 25 as 25% in the second. */
export const PERCENT_FORMAT = 'percent';
export const PERCENT_SIGN = '%';

/**
 * - `type`: `number`, or `text` where the cells would otherwise pass for numbers.
 * - `format`: `percent`, `%`, the currencies in which the numbers are shown, with spaces between them, or a word such as `K`.
 * - `units` and `comment`: what the header says besides the column's name.
 * - `totals`: as a JSON list, this column's cells in the rows that the sheet works out from others.
 */
export type ColumnFacts = Partial<Record<(typeof COLUMN_FACTS)[number], string>>;

/**
 * - `file` and `sheet`: the source's name without its folder, and the part of it.
 * - `skipLines` and `headerLines`: where the sheet has its header, unless that is its first row.
 * - `hiddenRows`: how many the sheet does not show. `shownWhere` is a condition that selects the others, if one does.
 * - `footer`: the remarks below a range that is marked as a table.
 */
export type TableFacts = Partial<Record<(typeof TABLE_FACTS)[number], string>>;

export interface Provenance extends TableFacts {
  columns: Map<string, ColumnFacts>;
}

function columnKey(fact: string, column: string): string {
  return `${PREFIX}${fact}:${column}`;
}

export function isProvenance(row: Row): boolean {
  const key = cell(row, 'key');
  return TABLE_KEYS.includes(key) || COLUMN_KEY.test(key);
}

export function provenanceOf({ context }: Notes): Provenance {
  const provenance: Provenance = { columns: new Map() };
  for (const row of context.rows.filter(isProvenance)) {
    const [key, value] = [cell(row, 'key'), cell(row, 'value')];
    const [, fact, column] = COLUMN_KEY.exec(key) ?? [];
    if (fact && column) provenance.columns.set(column, { ...provenance.columns.get(column), [fact]: value });
    else Object.assign(provenance, { [key.slice(PREFIX.length)]: value });
  }
  return provenance;
}

/** Replaces all that the notes say of their source. Rows that stay keep their places. */
export function withProvenance(notes: Notes, provenance: Provenance): Notes {
  const stated = [
    ...TABLE_FACTS.map((fact) => [PREFIX + fact, provenance[fact]] as const),
    ...[...provenance.columns].flatMap(([column, facts]) =>
      COLUMN_FACTS.map((fact) => [columnKey(fact, column), facts[fact]] as const),
    ),
  ];
  const left = new Map(stated.flatMap(([key, value]) => (value ? [[key, value]] : [])));
  const kept = notes.context.rows.flatMap((row): Row[] => {
    if (!isProvenance(row)) return [row];
    const value = left.get(cell(row, 'key'));
    left.delete(cell(row, 'key'));
    return value === undefined ? [] : [{ ...row, value }];
  });
  return withFacet(notes, 'context', [...kept, ...Array.from(left, ([key, value]) => ({ key, value }))]);
}

/** A row of `@context` once its column has the name that `rename` gives, or nothing if that gives none. */
export function followingColumn(row: Row, rename: (column: string) => string | undefined): Row | undefined {
  const [, fact, column] = COLUMN_KEY.exec(cell(row, 'key')) ?? [];
  if (!fact || !column) return row;
  const name = rename(column);
  return name === undefined ? undefined : { ...row, key: columnKey(fact, name) };
}

export function currenciesShown(facts: ColumnFacts | undefined): string[] {
  return facts?.format?.split(' ').filter(isCurrency) ?? [];
}

export function totalsStated(facts: ColumnFacts | undefined): string[] {
  const labels = parseJson(facts?.totals);
  return Array.isArray(labels) ? labels.filter((label) => typeof label === 'string') : [];
}
