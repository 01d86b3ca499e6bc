import { type ColumnType, NARROW_DIGITS, type TypeName, WIDE_DIGITS } from '../typed/column.ts';
import { keyOf, type Part, type PartSummary } from './extract.ts';
import type { View } from './interpret.ts';
import { markerSql } from './markers.ts';
import type { QueryTable, Usage } from './table.ts';
import { quoteName } from './text.ts';

/** An extract that DuckDB holds, with each part by its key. It may have more than were asked for. */
export interface Loaded {
  relation: string;
  parts: Map<string, LoadedPart>;
}

/** `sql` names its column. */
type LoadedPart = PartSummary & { sql: string };

/** Times of which only some name a zone are kept as text, since the others fall in the zone of each interpretation. */
const STORED: Record<TypeName, string> = {
  text: 'VARCHAR',
  flag: 'BOOLEAN',
  integer: 'BIGINT',
  decimal: `DECIMAL(${WIDE_DIGITS}, 2)`,
  float: 'DOUBLE',
  date: 'DATE',
  timestamp: 'TIMESTAMP',
  instant: 'TIMESTAMPTZ',
  mixed: 'VARCHAR',
  time: 'TIME',
};

/** DuckDB cuts a median of decimals to their own places, so these functions are given more. */
const INTERPOLATES = /^(median|mad|quantile_cont|percentile_cont)$/;
const MORE_PLACES = 4;

export function storedType({ name, precision, scale }: ColumnType): string {
  if (name !== 'decimal') return STORED[name];
  return `DECIMAL(${precision > NARROW_DIGITS ? WIDE_DIGITS : NARROW_DIGITS}, ${scale})`;
}

/** The type that a query sees, before any cell is read. */
export function seenType(name: TypeName): string {
  return STORED[name === 'mixed' ? 'instant' : name];
}

export function partName(position: number): string {
  return `p${position}`;
}

export function loadedAs(relation: string, summaries: readonly PartSummary[]): Loaded {
  return { relation, parts: new Map(summaries.map((summary, at) => [summary.key, { ...summary, sql: partName(at) }])) };
}

export function summaryOf({ parts }: Loaded, part: Part): LoadedPart {
  return parts.get(keyOf(part)) as LoadedPart;
}

/** Decimals are as wide as can be, so that a product does not overflow. */
function cellsSql(sql: string, { name, precision, scale }: ColumnType, factor: string, morePlaces: number): string {
  if (name === 'mixed') return `${sql}::TIMESTAMPTZ`;
  const isScaled = factor !== '1' && ['integer', 'decimal', 'float'].includes(name);
  const places = scale + Math.min(morePlaces, WIDE_DIGITS - precision);
  const isDecimal = name === 'decimal' || (name === 'integer' && isScaled);
  const wide = isDecimal ? `${sql}::DECIMAL(${WIDE_DIGITS}, ${places})` : sql;
  return isScaled ? `(${wide} * ${factor})` : wide;
}

/** Gives a table's name in the query to a SELECT. */
export function createView({ uses: [{ parts }] }: QueryTable, select: string): string {
  const schema = parts.length > 1 ? `CREATE SCHEMA IF NOT EXISTS ${quoteName(parts[0] ?? '')}; ` : '';
  return `${schema}CREATE OR REPLACE VIEW ${parts.map(quoteName).join('.')} AS ${select};`;
}

/** A column that the query does not use is never read. If it were, that would be an error, and not a NULL. */
export function viewSql(
  { source, outline }: Usage,
  view: View,
  loaded: Loaded,
  unusedTypes: readonly TypeName[],
): string {
  const morePlaces = outline.functions.some((name) => INTERPOLATES.test(name)) ? MORE_PLACES : 0;
  const sqlOf = (name: string): string => {
    const column = view.columns.get(name);
    if (!column)
      return `error('a column was not loaded')::${seenType(unusedTypes[source.table.columns.indexOf(name)] ?? 'text')}`;
    const { sql, type } = summaryOf(loaded, column.cells);
    return cellsSql(sql, type, column.factor, morePlaces);
  };
  const columns = [
    ...source.table.columns.map((name, at) => `${sqlOf(name)} AS ${quoteName(source.names[at] ?? name)}`),
    ...view.markers.map((marker) => `${markerSql(marker, sqlOf)} AS ${quoteName(marker.name)}`),
  ];
  const conditions = ['true', ...view.rules.map((rule) => summaryOf(loaded, rule).sql)];
  return createView(source, `SELECT ${columns.join(', ')} FROM ${loaded.relation} WHERE ${conditions.join(' AND ')}`);
}
