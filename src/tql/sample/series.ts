import { uniqueBy } from '../collections.ts';
import { words } from '../wording.ts';
import { type Grain, groupRows } from './grain.ts';
import type { Field, Sample } from './sample.ts';

/** One way to read a table as series in time. */
export interface Arrangement {
  /** What orders the rows. With none, their place does. */
  by: Field[];
  within: Field[];
  /** Each series' rows, in order. */
  series: number[][];
}

const CALENDAR = ['year', 'quarter', 'month', 'week', 'day', 'hour'];
const MOST_GROUPINGS = 4;

function calendarRank({ name }: Field): number {
  return CALENDAR.indexOf(words(name).replace(/\byr$/, 'year').split(' ').at(-1) ?? '');
}

export function isCalendar(field: Field): boolean {
  return field.column.dates !== undefined || calendarRank(field) >= 0;
}

/** A column of dates; the parts of a date, each in a column; or a whole number in the key, such as a round. */
function timesOf({ fields }: Sample, { key }: Grain): Field[][] {
  const dates = fields.filter((field) => field.column.dates && field.distinct > 1);
  const parts = fields.filter((field) => field.column.numbers && calendarRank(field) >= 0 && field.distinct > 1);
  const times = [
    ...[dates.find((field) => key.includes(field)) ?? dates[0] ?? []].flat().map((field) => [field]),
    ...(parts.length > 0 ? [uniqueBy(parts, calendarRank).sort((a, b) => calendarRank(a) - calendarRank(b))] : []),
    ...key.filter(({ column }) => column.numbers).map((field) => [field]),
  ];
  return times.slice(0, 3);
}

/** The rows that have a time, in its order. */
export function inOrderOf(by: readonly Field[], rows: number): number[] {
  const placed = Array.from({ length: rows }, (_, row) => row);
  return by.reduceRight(
    (order, { values }) =>
      order.filter((row) => !Number.isNaN(values[row])).sort((a, b) => (values[a] as number) - (values[b] as number)),
    placed,
  );
}

export function arrange(by: Field[], within: Field[], rows: number, order = inOrderOf(by, rows)): Arrangement {
  return { by, within, series: groupRows(within, rows, order) };
}

/** The coarsest first: a total that runs through the whole table also rises within each of its groups. */
export function arrangements(sample: Sample, grain: Grain): Arrangement[] {
  const { length } = sample.rows;
  const times = timesOf(sample, grain);
  const orders = times.some(([first]) => first?.column.dates) ? times : [...times, []];
  const all = orders.flatMap((by) => {
    const order = inOrderOf(by, length);
    const isTime = (field: Field): boolean =>
      by.includes(field) || field.column.dates !== undefined || (!field.column.numbers && calendarRank(field) >= 0);
    const labels = grain.dimensions.filter((field) => !isTime(field) && !grain.measures.includes(field));
    const singles = labels.filter(({ distinct }) => distinct <= length / 3).sort((a, b) => a.distinct - b.distinct);
    const groupings = [
      [],
      ...singles.slice(0, MOST_GROUPINGS).map((field) => [field]),
      grain.key.filter((f) => !isTime(f)),
    ];
    return groupings.map((within) => ({ by, within, order }));
  });
  const names = (fields: Field[]): number[] => fields.map(({ position }) => position);
  return uniqueBy(all, ({ by, within }) => `${names(by)} ${names(within)}`).map(({ by, within, order }) =>
    arrange(by, within, length, order),
  );
}
