import { isUtf8 } from 'node:buffer';
import { shorten } from '../../tql/wording.ts';
import { codecFor, isReadable, UTF8 } from './encoding.ts';
import { type Excerpt, joined, wordsOf } from './excerpts.ts';
import * as languages from './languages.ts';
import { surprise } from './plausibility.ts';

/** Each encoding that is guessed, its languages, and how much rarer its files are than windows-1252's, in bits. */
const CODE_PAGES: [encoding: string, languages: languages.Language[], rarity: number][] = [
  ['windows-1252', languages.WESTERN, 0],
  // For Western text with one of the five bytes that windows-1252 lacks.
  ['iso-8859-1', languages.WESTERN, 2],
  ['iso-8859-15', languages.WESTERN, 7],
  ['macintosh', languages.WESTERN, 6],
  ['cp850', languages.WESTERN, 6],
  ['cp437', languages.WESTERN, 8],
  ['windows-1250', languages.CENTRAL_EUROPEAN, 5],
  ['iso-8859-2', languages.CENTRAL_EUROPEAN, 8],
  ['cp852', languages.CENTRAL_EUROPEAN, 10],
  ['windows-1254', languages.TURKISH, 7],
  ['windows-1257', languages.BALTIC, 8],
  ['windows-1251', languages.CYRILLIC, 5],
  ['koi8-r', languages.CYRILLIC, 9],
  ['cp866', languages.CYRILLIC, 9],
  ['windows-1253', languages.GREEK, 8],
  ['windows-1255', languages.HEBREW, 8],
  ['windows-1256', languages.ARABIC, 8],
  ['windows-874', languages.THAI, 8],
  ['shift_jis', languages.JAPANESE, 5],
  ['euc-jp', languages.JAPANESE, 8],
  ['gb18030', [languages.SIMPLIFIED_CHINESE], 5],
  ['big5', [languages.TRADITIONAL_CHINESE], 6],
  ['euc-kr', [languages.KOREAN], 6],
];

/** A rival that is within this many bits of the winner makes a close call. */
const CLOSE = 4;

/** Another way to read a file, and the first word that it would change. */
interface Rival {
  encoding: string;
  line: number;
  word: string;
  rivalWord: string;
}

interface CodePageGuess {
  encoding: string;
  rival?: Rival;
}

function languagesOf(encoding: string): languages.Language[] {
  return CODE_PAGES.find(([name]) => name === encoding)?.[1] ?? [];
}

function firstDifference(words: readonly Excerpt[], chosen: string, encoding: string): Rival | undefined {
  for (const { bytes, line } of words) {
    const word = codecFor(chosen).decode(bytes);
    const rivalWord = codecFor(encoding).decode(bytes);
    if (word !== rivalWord) return { encoding, line, word: shorten(word, 30), rivalWord: shorten(rivalWord, 30) };
  }
  return undefined;
}

/**
 * The code pages that can read some lines, the most plausible first. One that could not write them back counts too:
 * a table is better refused in its own encoding than read as nonsense in another.
 */
function rank(
  lines: readonly Excerpt[],
  words: readonly Excerpt[],
  likely?: string,
): { encoding: string; bits: number }[] {
  const all = joined(lines);
  const sample = joined(words);
  return CODE_PAGES.filter(([encoding]) => isReadable(codecFor(encoding), all))
    .map(([encoding, spoken, rarity]) => ({
      encoding,
      bits: surprise(codecFor(encoding).decode(sample), spoken) + (encoding === likely ? -CLOSE : rarity),
    }))
    .sort((a, b) => a.bits - b.bits);
}

/** Whether lines that are valid UTF-8 are so on purpose. A short word in another script can be so by chance. */
function isMeantAsUtf8(lines: readonly Excerpt[], encoding: string): boolean {
  const sample = joined(wordsOf(lines));
  const anyLanguage = CODE_PAGES.flatMap(([, each]) => each);
  return surprise(sample.toString(), anyLanguage) < surprise(codecFor(encoding).decode(sample), languagesOf(encoding));
}

/**
 * The code page in which the words of a text that is not UTF-8 come out most plausible, with its rival if the call is
 * close. There is none if a good part of the text is UTF-8 after all. `likely` is one that its author is known to use.
 */
export function guessCodePage(lines: readonly Excerpt[], likely?: string): CodePageGuess | undefined {
  const unicode = lines.filter(({ bytes }) => isUtf8(bytes));
  if (unicode.length === lines.length) return undefined;
  const words = wordsOf(lines.filter(({ bytes }) => !isUtf8(bytes)));
  const [best, ...others] = rank(lines, words, likely);
  if (!best) return undefined;
  const { encoding } = best;
  if (unicode.length > 0 && isMeantAsUtf8(unicode, encoding)) {
    if (unicode.length * 5 > lines.length) return undefined;
    return { encoding, rival: firstDifference(wordsOf(unicode), encoding, UTF8) };
  }
  const rivals = others
    .filter(({ bits }) => bits < best.bits + CLOSE)
    .map((other) => firstDifference(words, encoding, other.encoding));
  return { encoding, rival: rivals.find((rival) => rival !== undefined) };
}

/** The word that a person can best judge a code page by: the one that comes out oddest in it. */
function oddestWord(lines: readonly Excerpt[], encoding: string): string {
  const spoken = languagesOf(encoding);
  const [oddest] = wordsOf(lines)
    .map(({ bytes, line }) => {
      const word = codecFor(encoding).decode(bytes);
      const bits = surprise(word, spoken) - surprise(word.replace(/\P{ASCII}/gu, 'e'), spoken);
      return { word, line, bits: bits / (word.match(/\P{ASCII}/gu)?.length ?? 1) };
    })
    .sort((a, b) => b.bits - a.bits);
  return oddest ? `"${shorten(oddest.word, 30)}" on line ${oddest.line}` : 'the text';
}

/** What a person should look at to check a guess, up to the remedy. */
export function describeGuess(lines: readonly Excerpt[], { encoding, rival }: CodePageGuess): string {
  const check = rival ? `, but ${describeRival(rival)}` : `; if ${oddestWord(lines, encoding)} looks wrong`;
  return `not UTF-8, so read as ${encoding}${check}`;
}

function describeRival({ encoding, line, word, rivalWord }: Rival): string {
  return `"${word}" on line ${line} would be "${rivalWord}" in ${encoding}; if that is right`;
}

function remedyFor(rival: Rival | undefined): string {
  if (!rival) return 'use --encoding';
  return rival.encoding === UTF8 ? 'the file mixes encodings: mend that line' : `use --encoding ${rival.encoding}`;
}

/** What speaks against the code page that a table had: lines in UTF-8, or another that is clearly better. */
function caseAgainst(known: string, lines: readonly Excerpt[], { encoding, rival }: CodePageGuess): Rival | undefined {
  if (rival?.encoding === known) return undefined;
  const better = firstDifference(wordsOf(lines), known, encoding);
  return better ?? (rival?.encoding === UTF8 ? rival : undefined);
}

/**
 * The code page in which to read a table that is not UTF-8, and what to tell of it. One that it was read in before
 * stands while the bytes allow, so that a guess cannot flip between commits. It is doubted only if another is clearly
 * better, as when the file was saved again on another kind of computer.
 */
export function chooseCodePage(
  lines: readonly Excerpt[],
  before: string | undefined,
): { encoding: string; doubts: string[] } | undefined {
  const known = before && !before.startsWith('utf') && codecFor(before).isValid(joined(lines)) ? before : undefined;
  const guess = guessCodePage(lines, known);
  if (!guess) return undefined;
  if (!known)
    return { encoding: guess.encoding, doubts: [`${describeGuess(lines, guess)}, ${remedyFor(guess.rival)}`] };
  const rival = caseAgainst(known, lines, guess);
  const doubts = rival ? [`read as ${known}, as before, but ${describeRival(rival)}, ${remedyFor(rival)}`] : [];
  return { encoding: known, doubts };
}
