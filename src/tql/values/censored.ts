import Big from 'big.js';
import { type DecimalMark, plainCharacters, readNumber } from './numbers.ts';

/** Where a value that is known only by its bounds is put. With `neither` it is left out. */
export const BOUNDS = ['lower', 'upper', 'halfway', 'neither'] as const;

export type Bound = (typeof BOUNDS)[number];

/** A cell that gives bounds in place of a value, as decimal text. Where it gives no upper one, both are the same. */
export interface Censored {
  lower: string;
  upper: string;
}

const LONGEST = 40;
const BELOW = /^(?:<=?|≤|less than |fewer than |under |below |up to )(.+)$|^(.+) or (?:less|fewer)$/i;
const ABOVE = /^(?:>=?|≥|more than |over |above |at least )(.+)$|^(.+?)(?:\+| or more| and over)$/i;
const BETWEEN = /^([^-]+?)(?: to | ?- ?|\.\.)([^-]+)$/i;
/** An amount too small to measure, with no limit given. */
const TRACE = /^(?:T|[Tt]r\.?|trace|Trace|TRACE|ND|BDL|< ?(?:LO[DQ]|M?DL))$/;

export function readCensored(written: string, mark: DecimalMark): Censored | undefined {
  if (written.length > LONGEST) return undefined;
  const text = plainCharacters(written).trim();
  if (TRACE.test(text)) return { lower: '0', upper: '0' };
  const limit = (part: string | undefined): string | undefined => {
    const number = readNumber(part?.trim() ?? '');
    return number?.side || number?.isCode ? undefined : number?.[mark];
  };
  const below = limit(BELOW.exec(text)?.findLast(Boolean));
  if (below) return { lower: Number(below) > 0 ? '0' : below, upper: below };
  const above = limit(ABOVE.exec(text)?.findLast(Boolean));
  if (above) return { lower: above, upper: above };
  const [lower, upper] = (BETWEEN.exec(text) ?? []).slice(1).map(limit);
  return lower && upper && Number(lower) < Number(upper) ? { lower, upper } : undefined;
}

export function valueAt({ lower, upper }: Censored, bound: Bound): Big | null {
  if (bound === 'neither') return null;
  return bound === 'halfway' ? new Big(lower).plus(upper).times(0.5) : new Big(bound === 'lower' ? lower : upper);
}
