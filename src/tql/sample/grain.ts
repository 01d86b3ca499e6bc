import { groupBy, upTo } from '../collections.ts';
import { hashText } from '../hash.ts';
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

/** A number for each row, the same for rows that agree in all the fields. */
export function rowKeys(fields: readonly Field[], rows: number): Float64Array {
  const keys = new Float64Array(rows);
  for (const { labels, position } of fields) {
    // Small enough for the sum over the widest table to be exact.
    const hashes = labels.texts.map((_, code) => hashText(`${position} ${code}`) % 2 ** 38);
    for (let row = 0; row < rows; row++)
      keys[row] = (keys[row] as number) + (hashes[labels.codes[row] as number] as number);
  }
  return keys;
}

/** The positions of the rows that agree in all the fields, group by group. */
export function groupRows(fields: readonly Field[], rows: number): [number, ...number[]][] {
  const keys = rowKeys(fields, rows);
  return [...groupBy(upTo(rows), (row) => keys[row]).values()];
}

export function countGroups(fields: readonly Field[], rows: number): number {
  const keys = rowKeys(fields, rows).sort();
  return keys.reduce((groups, key, at) => groups + Number(key !== keys[at - 1]), 0);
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
