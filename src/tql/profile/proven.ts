import { type ColumnFacts, currenciesShown } from '../model/provenance.ts';
import { CURRENCY } from '../values/reading.ts';
import type { NumberStats } from './number-stats.ts';
import type { Vote } from './vote.ts';

// What a source knows of a column holds only while the cells look as they did when it was read. Anyone can save the CSV
// file again in another locale.

function withPoint(numbers: NumberStats): NumberStats {
  const { count, either, only } = numbers;
  if (either.includes(',') || only.comma.count * 2 >= count) return numbers;
  return { ...numbers, only: { ...only, point: { ...only.point, count: count - only.comma.count } } };
}

/**
 * A source's numbers were written with a decimal point. Its texts of digits are labels, but text such as `$1,200.50` or
 * `31/01/2025` is read as in any other file, since that is how it came into the source.
 */
export function provenVote(voted: Vote, facts: ColumnFacts | undefined): Vote {
  const { numbers } = voted;
  if (!numbers) return voted;
  if (facts?.type === 'number') return { ...voted, numbers: withPoint(numbers) };
  const areDigits = !numbers.fractional.point && !numbers.fractional.comma && numbers.units.length === 0;
  return facts?.type === 'text' && areDigits
    ? { markers: [], censored: [], strays: { count: 0, examples: [] } }
    : voted;
}

/** The part of a format that names the one currency in which the source shows a column. */
export function provenCurrency({ numbers }: Vote, facts: ColumnFacts | undefined): string[] {
  const [currency, other] = currenciesShown(facts);
  return currency && !other && numbers?.units.length === 0 ? [CURRENCY + currency] : [];
}
