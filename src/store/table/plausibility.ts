import { sum } from '../../tql/collections.ts';
import { codecFor } from './encoding.ts';
import type { Language } from './languages.ts';
import { oddness } from './oddities.ts';

// How surprising some words are in a language, in bits: each bit halves the odds that somebody wrote them. Every
// character has a cost, so that a reading of two bytes as one character compares fairly with a reading as two.

const ASCII = 5;
/** Most Latin letters have no accent, so one that does is a surprise before it is known which it is. */
const ACCENT = 3;
/** How much rarer an alphabet's last letter is than its first. */
const ALPHABET_SPAN = 5;
const EVERYDAY = 9.5;
const STANDARD = 14;
const HALF_WIDTH_KANA = 8;
const FOREIGN_LETTER = 15;
const UNHEARD_OF = 22;

/** The signs that any language may use. */
const SIGNS: [characters: string, bits: number][] = [
  ['£€°‘’“”–—…\u00a0', 4],
  ['•«»®©™²µ§½×·', 7],
  ['´±³¼¾ºª¢¥„¿¡№†\u00ad', 9],
  ['\u3000、。，（）・：', 9],
  ['‡‰÷¹¬¶≤≥≈', 14],
  ['０１２３４５６７８９「」『』【】《》～－／％！？；．＆※○●△▲■□◆→①②③㈱℃〒', 12],
];
/**
 * A writer who has used a sign will use it again, so it then costs less than any accented letter. Otherwise many words
 * with a dash or a bullet would add up to a case for the encoding in which that byte is a letter.
 */
const HABIT = { signs: /[£€°‘’“”„–—…•«»®©™²³µ§½×·´†\u00a0\u00ad]/, bits: 4 };
const SIGN_BITS = new Map(SIGNS.flatMap(([signs, bits]) => [...signs].map((sign) => [sign, bits] as const)));

function letterBits({ letters }: Language, letter: string): number | undefined {
  const rank = Math.max(letters.indexOf(letter), letters.indexOf(letter.toLowerCase()));
  if (rank < 0) return undefined;
  // Each letter is rarer than the one before by the same factor, and their odds add up to one.
  const step = ALPHABET_SPAN / Math.max(letters.length, 10);
  const total = (1 - 2 ** (-step * letters.length)) / (1 - 2 ** -step);
  return Math.log2(total) + rank * step + (/\p{sc=Latin}/u.test(letter) ? ACCENT : 0);
}

function isStandard({ standard }: Language, character: string): boolean {
  if (!standard) return false;
  const bytes = codecFor(standard.encoding).encode(character);
  return bytes.length === 2 && bytes.readUInt16BE() >= standard.from && bytes.readUInt16BE() <= standard.to;
}

function characterBits(language: Language, character: string): number {
  if (character < '\x80') return ASCII;
  const known = SIGN_BITS.get(character) ?? letterBits(language, character);
  if (known !== undefined) return known;
  if (language.everyday?.includes(character)) return EVERYDAY;
  if (isStandard(language, character)) return STANDARD;
  if (/[\uff66-\uff9f]/.test(character)) return HALF_WIDTH_KANA;
  return /[^\P{L}\u0800-\u{10ffff}]/u.test(character) ? FOREIGN_LETTER : UNHEARD_OF;
}

function repeatedBits(language: Language, character: string, times: number): number {
  const first = characterBits(language, character);
  return first + (times - 1) * (HABIT.signs.test(character) ? HABIT.bits : first);
}

/** How surprising a text is in the language that suits it best, in bits. */
export function surprise(text: string, languages: readonly Language[]): number {
  const counts = new Map<string, number>();
  for (const character of text) counts.set(character, (counts.get(character) ?? 0) + 1);
  const inLanguage = (language: Language): number =>
    language.rarity + sum(Array.from(counts, ([character, times]) => repeatedBits(language, character, times)));
  return Math.min(...languages.map(inLanguage)) + oddness(text);
}
