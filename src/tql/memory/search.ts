import { distance } from 'fastest-levenshtein';
import { compareText, uniqueBy } from '../collections.ts';
import { words } from '../wording.ts';
import type { MemoryEntry } from './entry.ts';

/** What one trace says of one column, or with `term`, of a phrase. */
export interface MemoryHit {
  trace: string;
  column: string;
  definition: string;
  author: string;
  origin: string;
  confirmed: boolean;
  term?: true;
}

/** No column's type, which is a word. */
const TERM = '(term)';

/** How many letters can be wrong. A slip in a short word or a number makes another word or number. */
function slipsIn(term: string): number {
  if (term.length < 4 || /^\d+$/.test(term)) return 0;
  return term.length > 8 ? 2 : 1;
}

function isNear(word: string, term: string): boolean {
  const slips = slipsIn(term);
  if (slips === 0 || Math.abs(word.length - term.length) > slips) return false;
  const at = [...term].findIndex((letter, index) => letter !== word[index]);
  const isSwap = word === term.slice(0, at) + term.charAt(at + 1) + term.charAt(at) + term.slice(at + 2);
  return isSwap || distance(word, term) <= slips;
}

/** Pieces of a term, one more than its slips, so that any word near it has one of them intact. */
function fragmentsOf(term: string): string[] {
  const middle = term.length >> 1;
  const third = Math.floor(term.length / 3);
  // The halves leave out a letter between them, or one swap could touch both.
  const pieces = [
    [term],
    [term.slice(0, middle), term.slice(middle + 1)],
    [term.slice(0, third), term.slice(third, -third), term.slice(-third)],
  ];
  return (pieces[slipsIn(term)] ?? []).map((piece) => piece.replaceAll('$', '\\$'));
}

/** Columns and terms whose name or definition matches, best first. Case, separators and small typos are forgiven. */
export function searchEntries(entries: readonly MemoryEntry[], text: string): MemoryHit[] {
  const terms = words(text).split(' ').filter(Boolean);
  const whole = terms.join('');
  // Thousands of columns share few words, so each word is judged once: a bit for each term that it matches.
  const judged = new Map<string, number>();
  const matchedTerms = (sentence: string): number => {
    let found = 0;
    for (const token of sentence.split(' ')) {
      let bits = judged.get(token);
      if (bits === undefined) {
        const parts = words(token).split(' ');
        bits = terms.reduce(
          (all, term, at) =>
            parts.some((word) => word.startsWith(term) || isNear(word, term)) ? all | (1 << at) : all,
          0,
        );
        judged.set(token, bits);
      }
      found |= bits;
    }
    return found;
  };
  const all = 2 ** Math.min(terms.length, 30) - 1;
  // One search for a term's fragments rules out most definitions without splitting them into words.
  const sieves = terms.map((term) => new RegExp(`${fragmentsOf(term).join('|')}|[^ -~]`, 'i'));
  const ranks = new Map<string, number>();
  const nameRank = (name: string): number => {
    let rank = ranks.get(name);
    if (rank === undefined) {
      const joined = words(name).replaceAll(' ', '');
      rank = [joined === whole, joined.includes(whole), isNear(joined, whole)].indexOf(true);
      ranks.set(name, rank);
    }
    return rank;
  };

  const hits: { rank: number; hit: MemoryHit }[] = [];
  for (const entry of terms.length > 0 ? entries : []) {
    const { trace, origin } = entry;
    const taught = entry.terms?.map(({ phrase, meaning, ...term }) => ({
      ...term,
      name: phrase,
      definition: meaning,
      type: TERM,
    }));
    for (const { name, type, definition, author = '', confirmed = false } of taught
      ? [...entry.columns, ...taught]
      : entry.columns) {
      if (!definition) continue;
      const rank = nameRank(name);
      if (rank < 0 && !sieves.every((sieve) => sieve.test(definition) || sieve.test(name))) continue;
      if (rank < 0 && ((matchedTerms(name) | matchedTerms(definition)) & all) !== all) continue;
      hits.push({
        rank: rank < 0 ? 3 : rank,
        hit: { trace, column: name, definition, author, origin, confirmed, ...(type === TERM && { term: true }) },
      });
    }
  }
  hits.sort(
    (a, b) =>
      a.rank - b.rank || Number(b.hit.confirmed) - Number(a.hit.confirmed) || compareText(a.hit.trace, b.hit.trace),
  );
  return uniqueBy(hits, ({ hit }) => `${hit.trace}\0${hit.column}\0${hit.definition}`).map(({ hit }) => hit);
}
