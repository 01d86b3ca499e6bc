import Big from 'big.js';
import type { Word } from './words.ts';

const SMALL =
  'zero one two three four five six seven eight nine ten eleven twelve thirteen fourteen fifteen sixteen seventeen eighteen nineteen'.split(
    ' ',
  );
const TENS = 'twenty thirty forty fifty sixty seventy eighty ninety'.split(' ');
const POWERS = new Map(Object.entries({ hundred: 2, k: 3, thousand: 3, million: 6, bn: 9, billion: 9, trillion: 12 }));
const DIGITS = /^([-−]?(?:\d{1,3}(?:,\d{3})+|\d+|(?=\.\d))(?:\.\d+)?)(\p{L}*)$/u;

export interface Numeral {
  /** Decimal text, such as `-1200.5`. */
  digits: string;
  /** A sign before it, or `%` or letters after it. */
  unit: string;
  /** The power of ten that was said in words or letters: 6 in `2 million`. */
  power: number;
  /** The position of the word after it. */
  end: number;
}

function bare(words: readonly Word[], at: number): Pick<Numeral, 'digits' | 'unit' | 'end'> | undefined {
  const key = words[at]?.key ?? '';
  const [, digits, unit = ''] = DIGITS.exec(key) ?? [];
  if (digits) return { digits: digits.replaceAll(',', '').replace('−', '-'), unit, end: at + 1 };
  if (SMALL.includes(key)) return { digits: String(SMALL.indexOf(key)), unit: '', end: at + 1 };
  if (key === 'a' && POWERS.has(words[at + 1]?.key ?? '')) return { digits: '1', unit: '', end: at + 1 };
  if (!TENS.includes(key)) return undefined;
  const ones = Math.max(0, SMALL.slice(0, 10).indexOf(words[at + 1]?.key ?? ''));
  return { digits: String(20 + 10 * TENS.indexOf(key) + ones), unit: '', end: at + 1 + Number(ones > 0) };
}

/** A number as English writes it: `1,200.5`, `$20k`, `5%`, `two million`. */
export function numeralAt(words: readonly Word[], at: number): Numeral | undefined {
  const sign = /^\p{Sc}$/u.exec(words[at]?.key ?? '')?.[0];
  const found = bare(words, at + Number(sign !== undefined));
  if (!found) return undefined;
  let { end } = found;
  let power = POWERS.get(found.unit) ?? (sign && found.unit === 'm' ? 6 : 0);
  let unit = power ? '' : found.unit;
  for (; !unit && POWERS.has(words[end]?.key ?? ''); end++) power += POWERS.get(words[end]?.key ?? '') ?? 0;
  if (!unit && /^(%|percent)$/.test(words[end]?.key ?? '')) {
    unit = '%';
    end++;
  }
  const digits = new Big(found.digits).times(`1e${power}`).toFixed();
  return { digits, unit: unit || (sign ?? ''), power, end };
}
