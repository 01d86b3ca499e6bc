import { distance } from 'fastest-levenshtein';
import { compareText } from '../collections.ts';
import { causeAbout } from '../model/cause.ts';
import { NO_EFFECT } from '../model/effects.ts';
import type { Finding } from '../questions/raise.ts';
import { words } from '../wording.ts';
import type { DataDetector } from './evidence.ts';

interface Category {
  text: string;
  seen: number;
  /** The text without case, spacing, punctuation, or the formal words that are often left out of a name. */
  core: string;
}

const FORMAL = /^the | (inc|ltd|llc|corp|plc|gmbh|co)$/g;

function core(text: string): string {
  // Signs and digits carry meaning: A+ is not A-, and 1.5 is not 15.
  const marks = text.match(/[+°*<>=]|-$|-(?=\d)|\d[\d.,]*/g) ?? [];
  return words(text).replace(FORMAL, '').replaceAll(' ', '') + marks.join(' ');
}

/** A one-letter slip is rare beside its word. Two common words that differ by a letter are two categories. */
function isVariant(rare: Category, common: Category): boolean {
  if (rare.core === common.core) return rare.core.length > 1;
  if (rare.seen * 10 > common.seen || rare.seen > 3 || common.core.length < 6 || /\d/.test(common.core)) return false;
  const a = words(rare.text).split(' ');
  const b = words(common.text).split(' ');
  return (
    distance(rare.core, common.core) === 1 &&
    a.length === b.length &&
    a.every((word, at) => word === b[at] || word.length > 4)
  );
}

export const detectCategoryVariants: DataDetector = ({ columns }) =>
  columns.flatMap(({ name, dataType, stats: { texts } }): Finding[] => {
    if (!texts?.values || texts.values.size === texts.count || !['string', 'enum'].includes(dataType)) return [];
    const categories = Array.from(texts.values, ([text, seen]) => ({ text, seen, core: core(text) }));
    categories.sort((a, b) => b.seen - a.seen || compareText(a.text, b.text));
    const pairs = categories.flatMap((rare, rank): [string, string][] => {
      const common = categories.slice(0, rank).find((candidate) => isVariant(rare, candidate));
      return common ? [[rare.text, common.text]] : [];
    });
    if (pairs.length === 0) return [];
    const listed = pairs
      .map((pair) =>
        pair
          .toSorted(compareText)
          .map((text) => `"${text}"`)
          .join(' and '),
      )
      .sort(compareText);
    const named = listed.slice(0, 3).join('; ') + (listed.length > 3 ? ` and ${listed.length - 3} more pairs` : '');
    return [
      {
        cause: causeAbout('category_variants.spellings', named),
        subject: name,
        question: `Are ${named} spellings of one category?`,
        options: [
          ['The same category', { kind: 'same', pairs }],
          ['Different categories', NO_EFFECT],
        ],
        evidence: `a filter on "${pairs[0]?.[1]}" would miss the rows that say "${pairs[0]?.[0]}"`,
      },
    ];
  });
