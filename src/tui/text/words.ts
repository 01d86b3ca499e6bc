import { diffWordsWithSpace } from 'diff/lib/diff/word.js';
import { type Line, type Tone, toned } from './line.ts';

const LONGEST = 5000;
const MOST_EDITS = 300;

/** A text with the words that another lacks marked. Without `base`, the rest has no tone. */
export function markWords(text: string, other: string, mark: Tone, base?: Tone): Line {
  const changes =
    text.length + other.length > LONGEST ? undefined : diffWordsWithSpace(other, text, { maxEditLength: MOST_EDITS });
  if (!changes) return [toned(base, text)];
  return changes
    .filter(({ removed }) => !removed)
    .map(({ value, added }) => toned(added && value.trim() !== '' ? mark : base, value));
}
