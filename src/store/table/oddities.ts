import { sum } from '../../tql/collections.ts';

const { raw } = String;

const ACCENTED = raw`[^\P{sc=Latin}\0-\xbf\uff00-\uffef]`;
const VOWEL = '[aeiouyà-æè-ïò-öø-ýąęěůőűăıėįųūāēīœ]';
const EAST_ASIAN = raw`[\p{sc=Han}\p{sc=Hangul}\p{sc=Hiragana}\p{sc=Katakana}]`;
const OTHER_ALPHABET = raw`[\p{sc=Cyrillic}\p{sc=Greek}\p{sc=Hebrew}\p{sc=Arabic}\p{sc=Thai}\uff66-\uff9f]`;
const LETTER = `(?:${ACCENTED}|${OTHER_ALPHABET})`;
const SIGN = raw`[^\0-\x7f\p{L}\p{M}\s\u3000-\uffef]`;
const BEYOND_ASCII = raw`(?=[^\0-\x7f])`;
const START = raw`(?<![\p{L}\p{M}])`;
const END = raw`(?![\p{L}\p{M}])`;

const beside = (one: string, other: string): string => `${one}(?=${other})|${other}(?=${one})`;

// What is seldom written in any language, and is just what the wrong encoding makes of a word.

type Oddities = Record<string, [pattern: string, bits: number]>;

const OF_CAPITALS: Oddities = {
  'a capital with an accent': [raw`${START}(?=\p{Lu})${ACCENTED}`, 1],
  'a word in capitals': [raw`${START}(?=\p{Lu}{2})(?=\p{Lu}*${LETTER})\p{Lu}+`, 2],
  'a capital after a small letter': [raw`\p{Ll}${BEYOND_ASCII}\p{Lu}|${LETTER}(?<=\p{Ll})\p{Lu}`, 9],
  'a small letter after capitals': [raw`\p{Lu}{2}\p{Ll}(?<=${LETTER}.{0,2})(?<!ß)`, 7],
  'an East Asian character beside a small letter': [beside('[a-z]', EAST_ASIAN), 7],
};

const OF_SIGNS: Oddities = {
  'a sign inside a word': [raw`(?<=\p{L})(?![’´–—…\u00ad]|·[lL])${SIGN}(?=\p{L})`, 10],
  'a sign that touches capitals': [beside(raw`\p{Lu}{2}`, raw`[–—…“”‘«»\u00a0]`), 4],
  'a sign of measure on a word': [raw`(?<=\p{L}{3})[°²³·](?!\p{L})`, 3],
  'signs in a row': [raw`(${SIGN})(?!\1)(?=${SIGN})`, 2],
  'a dash that cuts off a letter': [raw`(?<=\p{L}{2})[–—]\p{Ll}${END}|${START}\p{L}[–—]\p{Ll}{2}`, 12],
  'an apostrophe that shortens nothing': [
    raw`(?<=\p{L})[’´](?!(?:[stdm]|ll|re|ve)${END})(?=\p{Ll})(?<!(?:${START}\p{L}|qu|ll).(?=${VOWEL}|[hc]))`,
    11,
  ],
  'an opening sign that ends a word': [raw`(?<=\p{L})[“‘„«¿¡¢¥§•](?![\p{L}\d])`, 8],
  'a closing sign that begins a word': [raw`(?<![\p{L}\d])[”»®™²³°](?=\p{L}{2})`, 6],
};

/** These are looked for in small letters. */
const OF_LETTERS: Oddities = {
  'two alphabets in a word': [beside(raw`\p{sc=Latin}`, OTHER_ALPHABET), 10],
  'a letter on its own': [`${START}(?![àèéå])${LETTER}${END}`, 5],
  'a letter on a number': [beside(raw`\d`, LETTER), 3],
  'two accents in a row': [`${ACCENTED}(?=${ACCENTED})`, 1],
  'three accents in a row': [`${ACCENTED}(?=${ACCENTED}{2})`, 4],
  'an accent among three vowels': [`(?=.{0,2}${ACCENTED})${VOWEL}{3}`, 3],
  'an accent among consonants': [`(?<!${VOWEL}|[rl])(?!${VOWEL}|[šśşž])${ACCENTED}(?![rl]?${VOWEL})`, 3],
  'a tilde away from its vowels': [`ã(?![oes])|õ(?!e)|ñ(?!${VOWEL})|(?<!${VOWEL})ñ`, 4],
  'a grave accent where none falls': [raw`[ìù](?=\p{L})|[àèò](?=${VOWEL})|${START}[òè](?=\p{L})`, 5],
  'a ligature away from its vowels': ['œ(?![ui])', 5],
  'a short i after a consonant': ['[бвгджзклмнпрстфхцчшщ]й', 6],
  'a final letter inside a word': [raw`[ךםןףץςة](?=\p{L})`, 8],
  'a letter that cannot begin a word': [raw`${START}[\p{M}ьыъßðğąęńňůةىาะำーッンっん]`, 8],
};

/** Compiling waits until a file needs it, which few do. */
const compiled = new Map<string, RegExp>();

function costOf(oddities: Oddities, text: string): number {
  const times = (pattern: string): number => {
    const expression = compiled.get(pattern) ?? new RegExp(pattern, 'gu');
    compiled.set(pattern, expression);
    return text.match(expression)?.length ?? 0;
  };
  return sum(Object.values(oddities).map(([pattern, bits]) => bits * times(pattern)));
}

/** The cost, in bits, of all that is odd in the spelling of some words. */
export function oddness(text: string): number {
  return costOf(OF_CAPITALS, text) + costOf(OF_SIGNS, text) + costOf(OF_LETTERS, text.toLowerCase());
}
