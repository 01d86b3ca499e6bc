import { itemAt, unique } from '../../collections.ts';
import { median } from '../../sample/figures.ts';
import { addUp, type Fit, fitSum, type Item, NEARLY, type Search, type Slot, size } from './fit.ts';
import { findRuns } from './runs.ts';
import { FEWEST_MATCHES, findSubset, MOST_TOTALS_SOUGHT } from './subset.ts';

/** The items that are sums of others. */
export interface Totals {
  fits: Fit[];
  totals: Item[];
  /** The largest item, if those that are not known to be totals still add up to more than it. */
  overlapped?: Item;
}

const MOST_LEVELS = 4;

/** The item with the most in the lead slot's measure, over all its slots. */
function largest(items: readonly Item[], { slots, lead }: Search): Item {
  const own = [...slots.keys()].filter((slot) => slots[slot]?.measure === slots[lead]?.measure);
  const bulks = items.map(({ values }) => own.reduce((total, slot) => total + (values[slot] || 0), 0));
  return itemAt(
    items,
    bulks.reduce((best, bulk, at) => (bulk > (bulks[best] as number) ? at : best), 0),
  );
}

/** The slots of the first measures that the most items have a positive value in. */
function leadSlots(items: readonly Item[], slots: readonly Slot[]): number[] {
  const filled = slots.map((_, slot) => new Set(items.map(({ values }) => values[slot]).filter((v = 0) => v > 0)).size);
  const best = [...slots.keys()].sort((a, b) => itemAt(filled, b) - itemAt(filled, a));
  const measures = unique(best.map((slot) => itemAt(slots, slot).measure)).slice(0, 3);
  return measures.flatMap((measure) => best.find((slot) => slots[slot]?.measure === measure) ?? []);
}

/** The largest item is the sum of all others, or of each of several levels of them. */
function levels(top: Item, rest: Item[], search: Search): Totals | undefined {
  const { measure } = itemAt(search.slots, search.lead);
  const shares = search.slots.flatMap(
    (slot, at) => (slot.measure === measure && addUp(rest, at) / (top.values[at] || Number.NaN)) || [],
  );
  const times = Math.max(1, Math.round(median(shares)));
  if (times > MOST_LEVELS || rest.length < 2) return undefined;
  const whole = fitSum({ ...top, values: top.values.map((value) => value * times) }, rest, search.slots, times ** 4);
  if (!whole) return undefined;
  if (times === 1) return { fits: [{ ...whole, total: top }], totals: [top] };
  const fits: Fit[] = [];
  let left = rest;
  while (whole.isExact && fits.length < times - 1) {
    const level = findSubset(top, left, search, true);
    if (!level) return undefined;
    fits.push(level);
    left = left.filter((item) => !level.parts.includes(item));
  }
  return whole.isExact ? { fits, totals: [top, ...fits.flatMap(({ parts }) => parts)] } : undefined;
}

function searchFrom(items: readonly Item[], search: Search, mayScatter: boolean): Totals | undefined {
  const sorted = items.toSorted((a, b) => size(b, search) - size(a, search));
  const top = largest(items, search);
  const rest = sorted.filter((item) => item !== top);
  if (size(top, search) <= 0) return undefined;
  const nested = findRuns(items, search);
  const layered = nested.length > 1 ? undefined : levels(top, rest, search);
  if (layered) return layered;

  const sought = mayScatter && search.slots.length >= FEWEST_MATCHES ? sorted.slice(0, MOST_TOTALS_SOUGHT) : [];
  const unexplained = sought.filter((item) => !nested.some(({ total }) => total === item));
  const fits = [...nested, ...unexplained.flatMap((item) => findSubset(item, sorted, search) ?? [])];
  if (fits.length === 0) return undefined;
  const totals = fits.map(({ total }) => total);
  const leaves = rest.filter((item) => !totals.includes(item));
  const grand = totals.includes(top) ? undefined : fitSum(top, leaves, search.slots, 1);
  if (grand) return { fits: [grand, ...fits], totals: [top, ...totals] };
  const parts = new Set(fits.flatMap((fit) => fit.parts));
  // A statement with subtotals may have a few lines that belong to none.
  const stray = leaves.filter((item) => !parts.has(item)).length;
  const isAccounted = stray <= (fits.length > nested.length ? 0 : leaves.length / 2);
  const exceeds = addUp(leaves, search.lead) > (1 + NEARLY) * size(top, search);
  return { fits, totals, overlapped: exceeds && !isAccounted && mayScatter ? top : undefined };
}

/** `items` are in the table's order. With `mayScatter`, the parts of a subtotal are looked for anywhere among them. */
export function findTotals(items: readonly Item[], slots: readonly Slot[], mayScatter = false): Totals | undefined {
  for (const lead of leadSlots(items, slots)) {
    const found = searchFrom(items, { slots, lead }, mayScatter);
    if (found) return found;
  }
  // Amounts of both signs have no largest, but a first or last row can still be their sum.
  const ends = items.length > 2 ? [itemAt(items, items.length - 1), itemAt(items, 0)] : [];
  const others = (end: Item): Item[] => items.filter((item) => item !== end);
  const [fit] = ends.flatMap((end) => fitSum(end, others(end), slots, 2) ?? []).filter(({ isExact }) => isExact);
  return fit && { fits: [fit], totals: [fit.total] };
}
