import { itemAt } from '../../collections.ts';
import { addUp, type Fit, fitSum, type Item, type Search, type Slot, size, slack } from './fit.ts';

/** Bounds on the search, which would otherwise take time that doubles with each item. */
const MOST_CANDIDATES = 60;
const MOST_STEPS = 10_000;
const STEPS_A_FIT = 2000;
export const MOST_TOTALS_SOUGHT = 20;
/** One or two figures are too little to tell a sum of scattered rows from chance. */
export const FEWEST_MATCHES = 3;

/**
 * The fewest large items that add up to one, wherever they stand. `sorted` is in descending order. `isKnown` says that
 * some of them must, which leaves only the question of which.
 */
export function findSubset(total: Item, sorted: readonly Item[], search: Search, isKnown = false): Fit | undefined {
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
        return value !== 0 && Math.abs(addUp(parts, slot) - value) <= slack(value, parts.length, unit);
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
