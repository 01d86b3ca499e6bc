import { itemAt, sum, unique } from '../../collections.ts';
import { median, roundingOf } from '../../sample/figures.ts';
import type { Field } from '../../sample/sample.ts';

/** One place to test a sum: a measure, among rows that differ only in their label. */
export interface Slot {
  measure: Field;
  /** What the measure is rounded to. */
  unit: number;
  /** One of those rows, to say which they are. */
  row: number;
  /** The logarithms of some items' values here. They are the same items in every slot. */
  profile: number[];
}

/** A label, or a single row, with its value in each slot; NaN where it has none. */
export interface Item {
  row: number;
  values: number[];
  /** How far its label or its place already suggests a total, in bits. */
  prior: number;
}

/** That one item is the sum of others. */
export interface Fit {
  total: Item;
  parts: Item[];
  isExact: boolean;
  /** Where it shows best, and what the parts come to there. */
  slot: number;
  added: number;
}

// Evidence is counted in bits: each halves the odds that a match is chance.

/** One in 500, after allowing for how many sums were tried. */
const ENOUGH_BITS = 9;
/** Parts that are reported apart from their total often miss it by a little. */
export const NEARLY = 0.03;
/** The closest of many matches looks better than it is. */
const MARGIN_BITS = 2;
const MOST_SLOTS_AGREE = 0.7;
const MOST_BITS_FOR_MOVING_TOGETHER = 5;

interface Trial {
  slot: number;
  stated: number;
  added: number;
  /** The miss, as a share of the total, and never less than rounding could hide. */
  error: number;
  /** Whether they agree within the slack, and whether to the digit. */
  isExact: boolean;
  isEqual: boolean;
}

export function rounding(parts: number, unit: number): number {
  return unit * (0.5 + Math.sqrt(parts) / 2);
}

/** How far a sum may miss its total: by the rounding of its parts, or by what publishers estimate for the total alone. */
export function slack(stated: number, parts: number, unit: number): number {
  return Math.max(rounding(parts, unit), Math.abs(stated) * 1e-3);
}

export function addUp(items: readonly Item[], slot: number): number {
  return items.reduce((total, { values }) => total + (values[slot] || 0), 0);
}

/** A slot says nothing unless the total and two of its parts are there. Round figures add up more easily than others. */
function trial(total: Item, parts: readonly Item[], { unit }: Slot, slot: number): Trial[] {
  const stated = total.values[slot];
  const present = parts.map(({ values }) => values[slot] || 0).filter(Boolean);
  if (!stated || present.length < 2) return [];
  const added = sum(present);
  const miss = Math.abs(stated - added);
  const isExact = miss <= Math.min(slack(stated, present.length, unit), Math.abs(stated) * NEARLY);
  const step = isExact ? roundingOf(Float64Array.from([stated, ...present.slice(0, 20)])) : unit;
  const error = Math.max(2 * miss, step) / Math.abs(stated);
  return [{ slot, stated, added, isExact, isEqual: miss < unit / 2, error }];
}

/** How much the items' shares differ between two slots. Where they hardly do, a second match follows from the first. */
function wander(a: Slot, b: Slot): number {
  const moves = a.profile.map((size, at) => size - itemAt(b.profile, at)).filter(Number.isFinite);
  if (moves.length < 3) return 1;
  const usual = median(moves);
  return Math.min(1, sum(moves.map((move) => Math.abs(move - usual))) / moves.length);
}

/**
 * The first match counts in full, and each further one for what those before it did not foretell. Of the matches that
 * are only close, two count, at the error that is typical of them: a sum that drifts past its total is for a moment exact.
 */
function exactBits(matches: readonly Trial[], slots: readonly Slot[]): number {
  const room = ({ slot }: Trial, others: readonly Trial[]): number =>
    Math.min(1, ...others.map((other) => wander(itemAt(slots, other.slot), itemAt(slots, slot))));
  const close = matches.filter(({ isEqual }) => !isEqual);
  const equal = matches.filter(({ isEqual }) => isEqual);
  const error = median(close.map((match) => match.error));
  const [first] = close;
  const [furthest] = first ? close.slice(1).sort((a, b) => room(b, [first]) - room(a, [first])) : [];
  const counted = [...equal, ...[first, furthest].flatMap((match) => (match ? { ...match, error } : []))];
  return sum(
    counted.map((match, at) =>
      Math.max(0, Math.log2(room(match, counted.slice(0, at)) / match.error) - (at > 0 ? MARGIN_BITS : 0)),
    ),
  );
}

/** Near matches count once, and for more the further the total moves while its parts keep up. */
function nearBits(trials: readonly Trial[]): number {
  const near = trials.filter(({ error }) => error <= 2 * NEARLY);
  if (near.length === 0 || near.length < trials.length / 3) return Number.NEGATIVE_INFINITY;
  const sizes = near.map(({ stated }) => Math.abs(stated));
  const moved = near.length < 4 ? 0 : 2 * Math.log2(Math.max(...sizes) / Math.min(...sizes));
  const typical = -Math.log2(median(near.map(({ error }) => error)));
  return typical - Math.log2(trials.length / near.length) + Math.min(moved, MOST_BITS_FOR_MOVING_TOGETHER);
}

/** Each measure that does not add up, such as a rate, counts a bit against it. */
export function fitSum(total: Item, parts: Item[], slots: readonly Slot[], tries: number): Fit | undefined {
  const byError = (a: Trial, b: Trial): number => a.error - b.error;
  const byMeasure = unique(slots.map(({ measure }) => measure)).map((measure) =>
    slots.flatMap((slot, at) => (slot.measure === measure ? trial(total, parts, slot, at) : [])).sort(byError),
  );
  const exact = byMeasure.filter(
    (trials) => trials.length > 0 && trials.filter(({ isExact }) => isExact).length >= MOST_SLOTS_AGREE * trials.length,
  );
  const near = byMeasure.filter((trials) => nearBits(trials) > 0).sort((a, b) => nearBits(b) - nearBits(a));
  const matches = exact
    .flat()
    .filter(({ isExact }) => isExact)
    .sort(byError);
  const needed = ENOUGH_BITS + Math.log2(tries) + byMeasure.length - total.prior;
  const isExact = matches.length > 0 && exactBits(matches, slots) >= needed - exact.length;
  const [best] = isExact ? matches : (near.find((trials) => nearBits(trials) >= needed - near.length) ?? []);
  return best && { total, parts, isExact, slot: best.slot, added: best.added };
}

export interface Search {
  slots: readonly Slot[];
  /** The slot in which sums are looked for. The others only confirm them. */
  lead: number;
}

export function size({ values }: Item, { lead }: Search): number {
  return values[lead] || 0;
}
