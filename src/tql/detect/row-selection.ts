import { quoteName } from '../formula/tokens.ts';
import { isMarker } from '../profile/vote.ts';
import type { Table } from '../table/table.ts';
import { quoteText } from '../wording.ts';

const MOST_LISTED = 20;
const LONGEST_VALUE = 60;

/** The values of one column in some rows, for as long as they are few enough to list. */
type Listed = Set<string> | undefined;

function listValues(table: Table, isIn: (row: number) => boolean): Listed[] {
  const lists = table.columns.map((): Listed => new Set());
  let row = 0;
  for (const cells of table.rows()) {
    if (!isIn(row++)) continue;
    for (const [at, list] of lists.entries()) {
      const text = cells[at]?.trim() ?? '';
      if (list && (list.add(text).size > MOST_LISTED || text.length > LONGEST_VALUE)) lists[at] = undefined;
    }
  }
  return lists;
}

/** The columns in which these rows have a few values that no other row has. */
export function tellingValues(table: Table, isIn: (row: number) => boolean): [column: string, values: Set<string>][] {
  const lists = listValues(table, isIn);
  let row = 0;
  for (const cells of table.rows()) {
    if (isIn(row++)) continue;
    for (const [at, list] of lists.entries()) if (list?.has(cells[at]?.trim() ?? '')) lists[at] = undefined;
  }
  return table.columns.flatMap((column, at) => (lists[at]?.size ? [[column, lists[at]]] : []));
}

/** Among numbers or dates, a formula takes `#N/A` for a blank, and could not tell the two apart. */
function hasMarkersAmongValues(table: Table, column: string): boolean {
  const at = table.columns.indexOf(column);
  let [hasMarker, hasValue] = [false, false];
  for (const cells of table.rows()) {
    const text = cells[at] ?? '';
    if (isMarker(text)) hasMarker = true;
    else hasValue ||= /\d/.test(text);
  }
  return hasMarker && hasValue;
}

/** A condition on a column that holds for none of some values. A blank stands for a cell with no value. */
export function noneOf(column: string, values: readonly string[]): string {
  const name = quoteName(column);
  const listed = values.filter(Boolean).map(quoteText).join(', ');
  if (listed === '') return `${name} IS NOT NULL`;
  return `${name} IS ${values.includes('') ? 'NOT NULL AND' : 'NULL OR'} ${name} NOT IN (${listed})`;
}

function oneOf(column: string, values: readonly string[]): string {
  return `${quoteName(column)} IN (${values.map(quoteText).join(', ')})`;
}

/** The condition with the fewest values of one column that selects all rows but some, by position, if there is one. */
export function conditionWithout(table: Table, left: ReadonlySet<number>): string | undefined {
  const excluding = tellingValues(table, (row) => left.has(row));
  const including = tellingValues(table, (row) => !left.has(row)).filter(([, values]) => !values.has(''));
  const conditions = [
    ...excluding.map(([column, values]) => ({ column, size: values.size, text: noneOf(column, [...values]) })),
    ...including.map(([column, values]) => ({ column, size: values.size, text: oneOf(column, [...values]) })),
  ];
  return conditions.sort((a, b) => a.size - b.size).find(({ column }) => !hasMarkersAmongValues(table, column))?.text;
}
