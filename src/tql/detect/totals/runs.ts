import { itemAt } from '../../collections.ts';
import { type Fit, fitSum, type Item, rounding, type Search, size, slack } from './fit.ts';

const LONGEST_RUN = 500;
/** Smaller neighbours are too often equal by chance. */
const FEWEST_STEPS_ALONE = 200;

/** The subtotal of a group of one row is that row again. */
function ofOne(total: Item, part: Item, search: Search): Fit | undefined {
  const added = size(part, search);
  const isTelling = total.prior > 1 || added >= FEWEST_STEPS_ALONE * itemAt(search.slots, search.lead).unit;
  const isSame = total.values.every((value, slot) => Object.is(value, part.values[slot]));
  return isTelling && isSame ? { total, parts: [part], isExact: true, slot: search.lead, added } : undefined;
}

/** Each subtotal takes the place of the items before it, so that a total of subtotals is found too. */
function reduce(items: readonly Item[], search: Search, isExpected: boolean): Fit[] {
  const { unit } = itemAt(search.slots, search.lead);
  const open: Item[] = [];
  const fits: Fit[] = [];
  for (const item of items) {
    const stated = size(item, search);
    let parts = 0;
    let added = 0;
    while (parts < Math.min(open.length, LONGEST_RUN) && added < stated - slack(stated, parts, unit))
      added += size(itemAt(open, open.length - ++parts), search);
    const miss = Math.abs(added - stated);
    const tries = isExpected && miss <= rounding(parts, unit) ? 1 : items.length;
    const isAlone = isExpected && parts === 1 && (open.length === 1 || open.at(-2) === fits.at(-1)?.total);
    const single = isAlone ? ofOne(item, itemAt(open, open.length - 1), search) : undefined;
    const isClose = parts > 1 && miss <= slack(stated, parts, unit);
    const fit = isClose ? fitSum(item, open.slice(-parts), search.slots, tries) : single;
    if (fit?.isExact) {
      fits.push(fit);
      open.length -= parts;
    }
    open.push(item);
  }
  return fits;
}

/** Subtotals that stand below their parts, or above them. Once one is proven, the others need less. */
export function findRuns(items: readonly Item[], search: Search): Fit[] {
  const [below = [], above = []] = [items, items.toReversed()].map((ordered) =>
    reduce(ordered, search, false).length > 0 ? reduce(ordered, search, true) : [],
  );
  return above.length > below.length ? above : below;
}
