import { sum, unique, uniqueBy } from '../../collections.ts';
import { median, roundingOf } from '../../sample/figures.ts';
import type { Field } from '../../sample/sample.ts';

/** One place to test a sum: a measure, among rows that differ only in their label. */
export interface Slot {
  measure: Field;
  /** What the measure is rounded to. */
  unit: number;
  /** One of those rows, to say which they are. */
  row: number;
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
  /** How unlikely the match is by chance: each bit halves the odds. */
  bits: number;
  isExact: boolean;
  /** In how many different figures it is exact. */
  matches: number;
  /** Where it shows best, and what the parts come to there. */
  slot: number;
  added: number;
}

/** One in 500, after allowing for how many sums were tried. */
const ENOUGH_BITS = 9;
/** Parts that are reported apart from their total often miss it by a little. */
export const NEARLY = 0.03;
const MOST_SLOTS_AGREE = 0.7;
const MOST_BITS_FOR_MOVING_TOGETHER = 5;

interface Trial {
  slot: number;
  stated: number;
  added: number;
  /** The miss, as a share of the total, and never less than rounding could hide. */
  error: number;
  /** Whether they agree within rounding, and whether to the digit. */
  isExact: boolean;
  isEqual: boolean;
}

/** How far a sum of rounded parts may miss its rounded total. */
export function slack(stated: number, parts: number, unit: number): number {
  return Math.max(unit * (0.5 + Math.sqrt(parts) / 2), Math.abs(stated) * 1e-5);
}

export function addUp(items: readonly Item[], slot: number): number {
  return items.reduce((total, { values }) => total + (values[slot] || 0), 0);
}

/** A slot says nothing unless the total and two of its parts are there. Round figures add up more easily than others. */
function trial(total: Item, parts: readonly Item[], { unit }: Slot, slot: number): Trial[] {
  const stated = total.values[slot];
  const present = parts.flatMap(({ values }) => values[slot] || []);
  if (!stated || present.length < 2) return [];
  const added = sum(present);
  const miss = Math.abs(stated - added);
  const isExact = miss <= Math.min(slack(stated, present.length, unit), Math.abs(stated) * NEARLY);
  const step = isExact ? roundingOf(Float64Array.from([stated, ...present.slice(0, 20)])) : unit;
  return [
    { slot, stated, added, isExact, isEqual: miss < unit / 2, error: Math.max(2 * miss, step) / Math.abs(stated) },
  ];
}

function bitsOf({ error }: Trial): number {
  return -Math.log2(error);
}

/** Each further match is a coincidence of its own, but less so where it holds only within rounding. */
function exactBits([best, ...others]: Trial[]): number {
  const further = others.map((each) => Math.max(0, bitsOf(each) - (each.isEqual ? 1.5 : 6)));
  return (best ? bitsOf(best) : 0) + sum(further);
}

/** Shares change slowly, so near matches count once, and for more the further the total moves while its parts keep up. */
function nearBits(near: readonly Trial[], trials: number): number {
  const sizes = near.map(({ stated }) => Math.abs(stated));
  const moved = near.length < 4 ? 0 : 2 * Math.log2(Math.max(...sizes) / Math.min(...sizes));
  return median(near.map(bitsOf)) - Math.log2(trials / near.length) + Math.min(moved, MOST_BITS_FOR_MOVING_TOGETHER);
}

/** What the slots of one measure say. */
function weigh(trials: readonly Trial[]): Omit<Fit, 'total' | 'parts'>[] {
  const exact = trials.filter(({ isExact }) => isExact);
  const isExact = exact.length >= MOST_SLOTS_AGREE * trials.length;
  const agreeing = isExact ? exact : trials.filter(({ error }) => error <= 2 * NEARLY);
  const distinct = uniqueBy(agreeing, ({ stated }) => stated).sort((a, b) => a.error - b.error);
  const [best] = distinct;
  if (!best || agreeing.length < trials.length / 3) return [];
  const bits = isExact ? exactBits(distinct) : nearBits(agreeing, trials.length);
  return [{ slot: best.slot, added: best.added, isExact, bits, matches: isExact ? distinct.length : 0 }];
}

/** Measures that do not add up, such as rates, count a little against it. */
export function fitSum(total: Item, parts: Item[], slots: readonly Slot[], tries: number): Fit | undefined {
  const measures = unique(slots.map(({ measure }) => measure));
  const weighed = measures.flatMap((measure) =>
    weigh(slots.flatMap((slot, at) => (slot.measure === measure ? trial(total, parts, slot, at) : []))),
  );
  const [best, ...others] = uniqueBy(weighed, ({ added }) => added).sort((a, b) => b.bits - a.bits);
  if (!best) return undefined;
  const support = others.filter(({ isExact }) => isExact);
  const against = Math.log2(tries) + measures.length - weighed.length;
  const bits = best.bits + sum(support.map((each) => Math.max(0, each.bits - 2))) + total.prior - against;
  const matches = sum([best, ...support].map((each) => each.matches));
  return bits >= ENOUGH_BITS ? { ...best, total, parts, bits, matches } : undefined;
}
