import { RESTARTS_BELOW, type Series } from '../model/effects.ts';
import { quoteName } from './text.ts';

// Some options say how a column adds up. That depends on which rows a query selects, so no view can hold it. The view
// gains a marker that places each row, and the query's aggregates are rewritten to heed it.

/** For `once`, the group whose figure a row repeats; for `last`, its place in its series; for `rise`, the value before it. */
export interface Marker extends Series {
  kind: 'once' | 'last' | 'rise';
  name: string;
  column: string;
}

/** An aggregate as it is written. */
export interface Call {
  name: string;
  argument: string;
  condition: string;
}

/** A marker as a column of a view, given the SQL of the table's own columns. */
export function markerSql({ kind, column, by, within, restarts }: Marker, sqlOf: (column: string) => string): string {
  const group = `{${['every: 0', ...within.map((name, at) => `k${at}: ${sqlOf(name)}`)].join(', ')}}`;
  const areNull = (names: string[]): string[] => names.map((name) => `${sqlOf(name)} IS NULL`);
  // A row with no group stands for itself.
  if (kind === 'once') return `{shared: ${group}, own: CASE WHEN ${areNull(within).join(' AND ')} THEN rowid END}`;
  const order = [...by.map(sqlOf), 'rowid'];
  const ifDated = (sql: string): string => `CASE WHEN NOT (${['false', ...areNull(by)].join(' OR ')}) THEN ${sql} END`;
  if (kind === 'last') return ifDated(`{series: ${group}, ${order.map((sql, at) => `t${at}: ${sql}`).join(', ')}}`);
  const value = sqlOf(column);
  const before = `coalesce(lag(${value} IGNORE NULLS) OVER (PARTITION BY ${group} ORDER BY ${order.join(', ')}), 0)`;
  return ifDated(restarts ? `CASE WHEN ${value} < ${before} * ${RESTARTS_BELOW} THEN 0 ELSE ${before} END` : before);
}

/** What stands in place of an aggregate. */
export function markedCall({ kind, restarts, ...marker }: Marker, { name, argument, condition }: Call): string {
  const place = quoteName(marker.name);
  if (kind === 'rise') return `sum(${argument} - ${place}) FILTER (${condition})`;
  const entry = `{place: ${place}, figure: ${argument}}`;
  const filter = `FILTER (${condition} AND ${place} IS NOT NULL AND ${argument} IS NOT NULL)`;
  if (kind === 'once')
    return `list_aggregate(list_transform(list(DISTINCT ${entry}) ${filter}, lambda e: e.figure), '${name}')`;
  const sorted = `list_sort(list(${entry}) ${filter})`;
  const falls = restarts ? ` OR e[2].figure < e[1].figure * ${RESTARTS_BELOW}` : '';
  const isLast = `e[2] IS NULL OR e[2].place.series IS DISTINCT FROM e[1].place.series${falls}`;
  return `list_sum(list_transform(list_zip(${sorted}, ${sorted}[2:]), lambda e: CASE WHEN ${isLast} THEN e[1].figure END))`;
}
