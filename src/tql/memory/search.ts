import { distance } from 'fastest-levenshtein';
import { compareText, uniqueBy } from '../collections.ts';
import { words } from '../wording.ts';
import type { MemoryEntry } from './entry.ts';

/** What one trace says of one column. */
export interface MemoryHit {
  trace: string;
  column: string;
  definition: string;
  author: string;
  origin: string;
  confirmed: boolean;
}

/** A slip in a short word or a number makes another word or number. */
function allowsSlips(term: string): boolean {
  return term.length > 3 && !/^\d+$/.test(term);
}

function isNear(word: string, term: string): boolean {
  const slips = allowsSlips(term) ? 1 + Number(term.length > 5) : 0;
  if (Math.abs(word.length - term.length) > slips || slips === 0) return false;
  // Two swapped letters count as two edits, but are one slip.
  const edits = distance(word, term);
  return (
    edits <= Math.min(slips, 1) ||
    (edits === 2 && (term.length > 7 || [...word].sort().join('') === [...term].sort().join('')))
  );
}

/** Pieces of a term, of which any word that counts as near it has at least one. */
function fragmentsOf(term: string): string[] {
  const size = allowsSlips(term) ? Math.max(1, Math.floor(term.length / 3)) : term.length;
  const pieces = [0, size, 2 * size].map((start) => term.slice(start, start === 2 * size ? undefined : start + size));
  return pieces.filter(Boolean).map((piece) => piece.replaceAll('$', '\\$'));
}

/** Columns whose name or definition matches, best first. Case, separators and small typos are forgiven. */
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
  // Two slips leave a third of a term intact. One search for the thirds rules out most definitions unsplit.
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
  for (const { trace, origin, columns } of terms.length > 0 ? entries : []) {
    for (const { name, definition, author = '', confirmed = false } of columns) {
      if (!definition) continue;
      const rank = nameRank(name);
      if (rank < 0 && !sieves.every((sieve) => sieve.test(definition) || sieve.test(name))) continue;
      if (rank < 0 && ((matchedTerms(name) | matchedTerms(definition)) & all) !== all) continue;
      hits.push({ rank: rank < 0 ? 3 : rank, hit: { trace, column: name, definition, author, origin, confirmed } });
    }
  }
  hits.sort(
    (a, b) =>
      a.rank - b.rank || Number(b.hit.confirmed) - Number(a.hit.confirmed) || compareText(a.hit.trace, b.hit.trace),
  );
  return uniqueBy(hits, ({ hit }) => `${hit.trace}\0${hit.column}\0${hit.definition}`).map(({ hit }) => hit);
}
