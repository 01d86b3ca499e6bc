/** A value, how it was first written, and how often it occurs. */
export type Tally = [value: number, written: string, count: number];

/** The few least and greatest distinct values: enough for a range, and to see a marker such as -999 stand apart. */
export interface Extremes {
  low: Tally[];
  high: Tally[];
}

const KEPT = 4;

export function emptyExtremes(): Extremes {
  return { low: [], high: [] };
}

function insert(tallies: Tally[], direction: number, value: number, written: string, count: number): void {
  let at = tallies.length;
  for (; at > 0; at--) {
    const tally = tallies[at - 1] as Tally;
    const order = (value - tally[0]) * direction;
    if (order > 0) break;
    if (order === 0) {
      tally[2] += count;
      return;
    }
  }
  if (at === KEPT) return;
  for (let from = Math.min(tallies.length, KEPT - 1); from > at; from--) tallies[from] = tallies[from - 1] as Tally;
  tallies[at] = [value, written, count];
}

export function addExtreme(extremes: Extremes, value: number, written: string): void {
  insert(extremes.low, 1, value, written, 1);
  insert(extremes.high, -1, value, written, 1);
}

export function mergeExtremes(into: Extremes, from: Extremes): Extremes {
  for (const tally of from.low) insert(into.low, 1, ...tally);
  for (const tally of from.high) insert(into.high, -1, ...tally);
  return into;
}
