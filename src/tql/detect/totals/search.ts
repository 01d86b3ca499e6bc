import { itemAt, unique } from '../../collections.ts';
import { median } from '../../sample/figures.ts';
import { addUp, type Fit, fitSum, type Item, NEARLY, type Slot, slack } from './fit.ts';

/** The items that are sums of others. */
export interface Totals {
  fits: Fit[];
  totals: Item[];
  /** The largest item, if it is a total, and the items that are none still add up to more. */
  overlapped?: Item;
}

/** Bounds on the search for parts that lie anywhere. */
const MOST_CANDIDATES = 60;
const MOST_STEPS = 20_000;
const STEPS_A_FIT = 2000;
const MOST_LEVELS = 4;
const MOST_TOTALS_SOUGHT = 8;
/** One or two figures are too little to tell a sum of scattered rows from chance. */
const FEWEST_MATCHES = 3;

interface Search {
  slots: readonly Slot[];
  /** The slot in which sums are looked for. The others only confirm them. */
  lead: number;
}

function size({ values }: Item, { lead }: Search): number {
  return values[lead] || 0;
}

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

/** Subtotals that follow their parts. Each takes its parts' place, so that a total of subtotals is found too. */
function runs(items: readonly Item[], search: Search): Fit[] {
  const { unit } = itemAt(search.slots, search.lead);
  const open: Item[] = [];
  const fits: Fit[] = [];
  for (const item of items) {
    const stated = size(item, search);
    let first = open.length;
    let added = 0;
    while (first > 0 && open.length - first < 500 && added < stated - slack(stated, open.length - first, unit))
      added += size(itemAt(open, --first), search);
    const parts = open.length - first;
    const isClose = parts > 1 && Math.abs(added - stated) <= slack(stated, parts, unit);
    // Once one subtotal is proven, others are no surprise.
    const fit = isClose ? fitSum(item, open.slice(first), search.slots, fits.length > 0 ? 1 : items.length) : undefined;
    if (fit?.isExact) {
      fits.push(fit);
      open.length = first;
    }
    open.push(item);
  }
  return fits;
}

/** The fewest large items that add up to one, wherever they stand. `sorted` is in descending order. */
function subset(total: Item, sorted: readonly Item[], search: Search, isKnown = false): Fit | undefined {
  const stated = size(total, search);
  const candidates = sorted.filter((item) => size(item, search) < stated && size(item, search) > 0);
  const sizes = candidates.slice(0, MOST_CANDIDATES).map((item) => size(item, search));
  const { unit } = itemAt(search.slots, search.lead);
  const chosen: number[] = [];
  let steps = 0;
  const extend = (from: number, left: number, room: number): Fit | undefined => {
    const margin = slack(stated, chosen.length + room, unit);
    if (room === 0) {
      steps += search.slots.length;
      const parts = chosen.map((at) => itemAt(candidates, at));
      const agrees = ({ unit }: Slot, slot: number): boolean => {
        const value = total.values[slot] ?? 0;
        return Math.abs(addUp(parts, slot) - value) <= slack(value, parts.length, unit);
      };
      if (!isKnown && search.slots.filter(agrees).length < Math.max(FEWEST_MATCHES, search.slots.length / 2))
        return undefined;
      const fit = fitSum(total, parts, search.slots, isKnown ? 1 : steps * MOST_TOTALS_SOUGHT);
      if (!fit?.isExact) steps += STEPS_A_FIT;
      return fit?.isExact ? fit : undefined;
    }
    for (let at = from; at < sizes.length && steps++ < MOST_STEPS; at++) {
      const part = sizes[at] as number;
      if (part * room < left - margin) break;
      if (part > left + margin) continue;
      chosen.push(at);
      const fit = extend(at + 1, left - part, room - 1);
      chosen.pop();
      if (fit) return fit;
    }
    return undefined;
  };
  for (let parts = 2; parts <= sizes.length && steps < MOST_STEPS; parts++) {
    const fit = extend(0, stated, parts);
    if (fit) return fit;
  }
  return undefined;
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
    const level = subset(top, left, search, true);
    if (!level) return undefined;
    fits.push(level);
    left = left.filter((item) => !level.parts.includes(item));
  }
  return whole.isExact ? { fits, totals: [top, ...fits.flatMap(({ parts }) => parts)] } : undefined;
}

function searchFrom(items: readonly Item[], search: Search): Totals | undefined {
  const sorted = items.toSorted((a, b) => size(b, search) - size(a, search));
  const top = largest(items, search);
  const rest = sorted.filter((item) => item !== top);
  if (size(top, search) <= 0) return undefined;
  const [nested = []] = [runs(items, search), runs(items.toReversed(), search)].sort((a, b) => b.length - a.length);
  const layered = nested.length > 1 ? undefined : levels(top, rest, search);
  if (layered) return layered;

  const sought = search.slots.length >= FEWEST_MATCHES ? sorted.slice(0, MOST_TOTALS_SOUGHT) : [];
  const unexplained = sought.filter((item) => !nested.some(({ total }) => total === item));
  const fits = [...nested, ...unexplained.flatMap((item) => subset(item, sorted, search) ?? [])];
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
  return { fits, totals, overlapped: exceeds && !isAccounted && unexplained.length > 0 ? top : undefined };
}

/** `items` are in the table's order. */
export function findTotals(items: readonly Item[], slots: readonly Slot[]): Totals | undefined {
  for (const lead of leadSlots(items, slots)) {
    const found = searchFrom(items, { slots, lead });
    if (found) return found;
  }
  // Amounts of both signs have no largest, but a first or last row can still be their sum.
  const ends = items.length > 2 ? [itemAt(items, items.length - 1), itemAt(items, 0)] : [];
  const others = (end: Item): Item[] => items.filter((item) => item !== end);
  const [fit] = ends.flatMap((end) => fitSum(end, others(end), slots, 2) ?? []).filter(({ isExact }) => isExact);
  return fit && { fits: [fit], totals: [fit.total] };
}
