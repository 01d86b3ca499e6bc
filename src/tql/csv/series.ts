import { unique } from '../collections.ts';
import { isYear } from './kinds.ts';
import { share } from './sample.ts';

/**
 * Whether numbers name the columns below them. `rows` hold the same columns, and `hasCorner` says that the record
 * begins as a header does: with a name, or a blank above the rows' labels.
 * - Years do, over columns that hold no years.
 * - A rising series does, such as 1, 2, 3 or 400, 410, 420, if the rows are no such series.
 */
export function areLabels(own: string[], rows: string[][], hasCorner: boolean): 'surely' | 'maybe' | undefined {
  if (own.length === 0) return undefined;
  const isOnlyHere = (test: (texts: string[]) => boolean): boolean => test(own) && share(rows, test) < 0.25;
  if (own.every(isYear)) {
    const below = rows.flat().filter(Boolean);
    if (own.length > 1 && isOnlyHere((texts) => texts.every(isYear) && hasEvenSteps(texts))) return 'surely';
    if (share(below, isYear) < 0.5)
      return below.some((text) => /^\d{4}$/.test(text)) && !hasCorner ? 'maybe' : 'surely';
  }
  if (hasCorner) {
    const countsFromZero = (texts: string[]): boolean => texts.every((text, at) => text === String(at));
    if (isOnlyHere(countsFromZero) || (own.length > 2 && isOnlyHere(hasEvenSteps))) return 'surely';
    return own.length > 1 && isRising(own) ? 'maybe' : undefined;
  }
  const isSeries = (texts: string[]): boolean => isRising(texts) && (texts.length > 5 || hasEvenSteps(texts));
  return own.length > 2 && isSeries(own) && share(rows, isRising) < 0.5 ? 'maybe' : undefined;
}

/** Such as `Q1`, `Q2`, `Q3`. */
export function areNumbered(texts: readonly string[]): boolean {
  const numbers = texts.map((text) => /\d+/.exec(text)?.[0] ?? 'none');
  const stems = unique(texts.map((text) => text.replace(/\d+/, '')));
  return texts.length > 1 && stems.length === 1 && steps(numbers).every((step) => step === 1);
}

function steps(texts: readonly string[]): number[] {
  return texts.slice(1).map((text, at) => Number(text) - Number(texts[at]));
}

function isRising(texts: readonly string[]): boolean {
  return steps(texts).every((step) => step > 0);
}

function hasEvenSteps(texts: readonly string[]): boolean {
  const [first = 0, ...rest] = steps(texts);
  const isSmall = rest.length > 0 || Math.abs(first) <= 10;
  return first !== 0 && isSmall && rest.every((step) => Math.abs(step - first) < 1e-9);
}
