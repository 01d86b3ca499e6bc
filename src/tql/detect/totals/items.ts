import { itemAt, spaced, sum, unique } from '../../collections.ts';
import { looksLikeTotal } from '../../profile/total-words.ts';
import { type Grain, groupRows } from '../../sample/grain.ts';
import type { Field, Sample } from '../../sample/sample.ts';
import type { Item, Slot } from './fit.ts';

/** What a search for totals works on. */
export interface Comparison {
  items: Item[];
  slots: Slot[];
  /** The columns in which the rows of a slot agree. */
  within: Field[];
}

const MOST_MEASURES = 8;
const MOST_SLOTS = 36;
const MOST_LABELS = 2000;
const PROFILED_ITEMS = 24;
const BITS_FOR_A_LABEL = 7;
const BITS_FOR_AN_END = 1;

/** Those with many distinct values, which seldom add up by chance, from all over the table: neighbours tend to be alike. */
function telling(measures: readonly Field[]): Pick<Slot, 'measure' | 'unit'>[] {
  const most = Math.max(...measures.map(({ distinct }) => distinct));
  const varied = measures.filter(({ distinct }) => distinct >= 0.9 * most);
  return unique([...spaced(varied, MOST_MEASURES), ...measures.toSorted((a, b) => b.distinct - a.distinct)])
    .slice(0, MOST_MEASURES)
    .map((measure) => ({ measure, unit: measure.rounding }));
}

function compared(items: Item[], slots: Omit<Slot, 'profile'>[], within: Field[]): Comparison {
  const bulks = new Map(items.map((item) => [item, sum(item.values.map((value) => Math.abs(value) || 0))]));
  const largest = items.toSorted((a, b) => (bulks.get(b) ?? 0) - (bulks.get(a) ?? 0)).slice(0, PROFILED_ITEMS);
  const profiled = slots.map((slot, at) => ({
    ...slot,
    profile: largest.map(({ values }) => Math.log(itemAt(values, at))),
  }));
  return { items, slots: profiled, within };
}

function prior(texts: readonly string[], at: number, length: number): number {
  const isLabelled = texts.some((text) => text === '' || looksLikeTotal(text));
  return (isLabelled ? BITS_FOR_A_LABEL : 0) + (length > 3 && (at === 0 || at === length - 1) ? BITS_FOR_AN_END : 0);
}

/** Each of the first rows on its own, for a table that is one list. A blank counts as a label only where the column has few. */
export function compareRows({ rows, fields }: Sample, { dimensions, measures }: Grain, most = rows.length): Comparison {
  const slots = telling(measures).map((slot) => ({ ...slot, row: 0 }));
  const isMostlyFilled = ({ labels: { texts, counts } }: Field): boolean =>
    (counts[texts.indexOf('')] ?? 0) <= rows.length / 3;
  const named = [...dimensions, ...fields.slice(0, 1)].filter(isMostlyFilled).slice(0, 3);
  const items = rows.slice(0, most).map((_, row) => ({
    row,
    values: slots.map(({ measure }) => measure.value(row)),
    prior: prior(
      named.map((field) => field.text(row)),
      row,
      rows.length,
    ),
  }));
  return compared(items, slots, []);
}

/** The labels of one column of the key, in the fullest groups of rows that agree in the rest of it. */
export function compareLabels(label: Field, { rows }: Sample, { key, measures }: Grain): Comparison | undefined {
  if (label.distinct < 3 || label.distinct > MOST_LABELS) return undefined;
  const { codes, texts } = label.labels;
  const within = key.filter((field) => field !== label);
  const groups = groupRows(within, rows.length).filter(
    (group) => group.length > 2 && new Set(group.map((row) => codes[row])).size === group.length,
  );
  const fullest = groups.reduce((most, { length }) => Math.max(most, length), 0);
  const tested = telling(measures);
  const most = Math.ceil(MOST_SLOTS / tested.length);
  const complete = groups.filter(({ length }) => length === fullest);
  const full = complete.length >= most ? complete : groups.filter(({ length }) => length >= 0.7 * fullest);
  const chosen = spaced(full, most);
  const slots = tested.flatMap((slot) => chosen.map((group) => ({ ...slot, row: group[0], group })));
  const items = new Map<number, Item>();
  for (const [at, { group, measure }] of slots.entries()) {
    for (const row of group) {
      const code = codes[row] as number;
      const item = items.get(code) ?? { row, values: slots.map(() => Number.NaN), prior: 0 };
      item.values[at] = measure.value(row);
      items.set(code, item);
    }
  }
  for (const [code, item] of items) item.prior = prior([itemAt(texts, code)], code, texts.length);
  const ordered = [...items].sort(([a], [b]) => a - b).map(([, item]) => item);
  return slots.length > 0 ? compared(ordered, slots, within) : undefined;
}
