import { distance } from 'fastest-levenshtein';
import { uniqueBy } from '../collections.ts';
import { TqlError } from '../errors.ts';
import { shellWord } from '../shell-word.ts';
import { few, quoteText, shorten } from '../wording.ts';
import type { Lexicon } from './lexicon.ts';
import type { Item, Unread } from './sentence.ts';
import { folded } from './words.ts';

const SHAPES = 'a count, a distinct count, a sum, an average, a median, or a least or greatest value';
const MOST_SHOWN = 3;
const MOST_LISTED = 10;
/** The share of its letters in which a text may differ from a word, and still be near it. */
const FARTHEST = 0.4;

/** The texts that are fewest edits from a word, or that have a word which is, for their length. */
function closest<T>(word: string, all: readonly T[], textOf: (item: T) => string): T[] {
  const typed = folded(word).slice(0, 60);
  const apart = (text: string): number => distance(typed, text) / Math.max(typed.length, text.length);
  const scored = all.map((item) => {
    const text = folded(textOf(item)).slice(0, 200);
    return { item, apart: Math.min(...[text, ...text.split(/[^\p{L}\p{N}]+/u)].map(apart)) };
  });
  return scored
    .filter(({ apart }) => apart <= FARTHEST)
    .sort((a, b) => a.apart - b.apart)
    .slice(0, MOST_SHOWN)
    .map(({ item }) => item);
}

function nearby(word: string, { fields, cells, terms }: Lexicon): string[] {
  const values = fields.flatMap((field) => (cells.valuesOf(field) ?? []).map((text) => ({ field, text })));
  const lists: [string, string[]][] = [
    ['columns', closest(word, fields, ({ name }) => name).map(({ source }) => shorten(source))],
    [
      'values',
      closest(word, values, ({ text }) => text).map(
        ({ field, text }) => `${field.source} = ${quoteText(shorten(text))}`,
      ),
    ],
    ['terms', closest(word, terms, ({ phrase }) => phrase).map(({ phrase }) => `"${phrase}"`)],
  ];
  const near = lists.flatMap(([kind, names]) => (names.length > 0 ? `  nearest ${kind}: ${few(names)}` : []));
  if (near.length > 0) return near;
  const labels = uniqueBy(values, ({ field }) => field).map(({ text }) => quoteText(shorten(text)));
  return [
    `  nothing is near it; the columns are ${few(
      fields.map(({ source }) => shorten(source)),
      MOST_LISTED,
    )}`,
    ...(labels.length > 0 ? [`  and they hold values such as ${labels.slice(0, MOST_LISTED).join(', ')}`] : []),
  ];
}

function reasonFor({ kind }: Item): string {
  if (kind === 'unknown' || kind === 'text') return 'is no column, value, period or term of this table';
  if (kind === 'other') return `asks for something other than ${SHAPES}`;
  return 'has no clear part in the question';
}

/** Why a question was not read, and the ways on. `tasks` lists those that could be named instead. */
export function refusalOf({ item, why }: Unread, lexicon: Lexicon, trace: string, tasks: string[]): TqlError {
  const word = shorten(item?.text ?? '');
  const isUnknown = item?.kind === 'unknown' || item?.kind === 'text';
  const problem = item ? `"${word}" ${why ?? reasonFor(item)}` : `the question asks for none of ${SHAPES}`;
  const listed =
    tasks.length > 0 ? ['no task clearly matches it either; the tasks are:', ...tasks.map((task) => `  ${task}`)] : [];
  const teach = `teach it with \`tqlstore term ${shellWord(trace)} ${shellWord(word)} "<condition or formula>"\``;
  const ways = [
    isUnknown ? teach : 'ask as in "average amount by region in 2024"',
    'give --formula "SUM(column WHERE …)"',
    'write a SELECT for `tqlstore sql`',
    ...(tasks.length > 0 ? ['name a task with --task'] : []),
  ];
  const lines = [problem, ...(isUnknown ? nearby(word, lexicon) : []), ...listed];
  return new TqlError('not_found', lines.join('\n'), ways.join(', or '));
}
