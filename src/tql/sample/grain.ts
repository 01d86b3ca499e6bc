import { isMeasure } from '../profile/column.ts';
import type { Field, Sample } from './sample.ts';

/** Detectors that compare columns with one another look at no more than these. */
const MOST_DIMENSIONS = 16;
const MOST_MEASURES = 40;
const MOST_CODES = 400;

/** What a table's rows are of, as far as its sample shows. */
export interface Grain {
  /** The columns that could name a row: texts, dates, and whole numbers that label or repeat. */
  dimensions: Field[];
  /** The fewest of them that tell rows apart as well as all do, such as country and year. */
  key: Field[];
  /** The columns of amounts that are not in the key. */
  measures: Field[];
}

/** For each row, the number of its group among those that agree in all the fields, in the order of their first rows. */
function numberGroups(fields: readonly Field[], rows: number): { codes: Int32Array; groups: number } {
  // The most varied first, since once every row stands alone the rest change nothing.
  const [first, ...others] = fields.toSorted((a, b) => b.distinct - a.distinct);
  let codes = first?.labels.codes ?? new Int32Array(rows);
  let groups = first?.distinct ?? Math.min(rows, 1);
  for (const { labels, distinct } of others) {
    if (groups === rows) break;
    const known = new Map<number, number>();
    const next = new Int32Array(rows);
    for (let row = 0; row < rows; row++) {
      const pair = (codes[row] as number) * distinct + (labels.codes[row] as number);
      const group = known.get(pair) ?? known.size;
      if (group === known.size) known.set(pair, group);
      next[row] = group;
    }
    codes = next;
    groups = known.size;
  }
  return { codes, groups };
}

/** The rows that agree in all the fields, group by group. `order` may leave some out, or give them in another order. */
export function groupRows(fields: readonly Field[], rows: number, order?: readonly number[]): [number, ...number[]][] {
  const { codes, groups } = numberGroups(fields, rows);
  const members = Array.from({ length: groups }, (): number[] => []);
  for (let at = 0; at < (order?.length ?? rows); at++) {
    const row = order?.[at] ?? at;
    members[codes[row] as number]?.push(row);
  }
  return members.filter((group): group is [number, ...number[]] => group.length > 0);
}

export function countGroups(fields: readonly Field[], rows: number): number {
  return numberGroups(fields, rows).groups;
}

/** Whether rows that agree in one field agree in the other too. */
export function determines(field: Field, other: Field): boolean {
  const seen = new Int32Array(field.distinct).fill(-1);
  const { codes } = other.labels;
  return field.labels.codes.every((code, row) => {
    if (seen[code] === -1) seen[code] = codes[row] as number;
    return seen[code] === codes[row];
  });
}

function isDimension(field: Field, rows: number): boolean {
  const { column } = field;
  if (column.dataType === 'decimal' || field.distinct < 2) return false;
  return !isMeasure(column) || field.distinct <= Math.min(MOST_CODES, rows / 2);
}

export function findGrain({ fields, rows: { length } }: Sample): Grain {
  const candidates = fields.filter((field) => isDimension(field, length));
  const isAmount = ({ column }: Field): boolean => isMeasure(column);
  const dimensions = candidates
    .toSorted((a, b) => Number(isAmount(a)) - Number(isAmount(b)))
    .slice(0, MOST_DIMENSIONS)
    .sort((a, b) => a.position - b.position);
  // A row's own number says least of what it is, and an amount is in the key only where nothing else will do.
  const rank = (field: Field): number => (field.distinct === length ? 0 : isAmount(field) ? 1 : 2);
  const isText = ({ column }: Field): number => Number(!column.numbers);
  const spare = dimensions.toSorted(
    (a, b) => rank(a) - rank(b) || b.distinct - a.distinct || isText(a) - isText(b) || b.position - a.position,
  );
  const enough = 0.99 * countGroups(dimensions, length);
  const key = spare.reduce((kept, field) => {
    const rest = kept.filter((other) => other !== field);
    return countGroups(rest, length) >= enough ? rest : kept;
  }, dimensions);
  // Amounts that tell rows apart by chance leave most of their combinations unused, and the years of a panel do not.
  const combinations = key.reduce((product, { distinct }) => product * distinct, 1);
  const labels = combinations > 20 * length ? key.filter((field) => !isAmount(field)) : key;
  const amounts = fields.filter(isAmount);
  const measures = amounts.filter((field) => !labels.includes(field));
  if (measures.length === 0) return { dimensions, key: key.filter((field) => !isAmount(field)), measures: amounts };
  return { dimensions, key: labels, measures: measures.slice(0, MOST_MEASURES) };
}
