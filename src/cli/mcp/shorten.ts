import { isRecord, itemAt } from '../../tql/collections.ts';
import { shorten } from '../../tql/wording.ts';

const MOST_CHARACTERS = 40_000;
const MOST_ITEMS = 1000;

/** The lists of a reply that a tool's `offset` pages through. They already begin at that offset. */
export interface Paging {
  /** Each is a path, such as `answers[].rows`. */
  lists: readonly string[];
  offset: number;
  /** How many items a page may hold, and how many were asked for. */
  most?: number;
  wanted?: number;
}

/** A page's items, the items of each list that stands beside it, and the characters of a text. */
interface Limits {
  items: number;
  asides: number;
  characters: number;
}

/** Lists of things that each stand alone. Any other list, such as a row's cells or a question's options, is never cut. */
const ASIDES = new Set([
  ...['answers', 'rows', 'differences', 'questions', 'settled', 'notScored', 'unreadable', 'terms'],
  ...['doubts', 'warnings', 'assumptions', 'signatures', 'failures', 'conflicts'],
]);

/** A caller sends these back, so they must stay whole. */
const NAMES = new Set(['columns', 'column', 'trace', 'id', 'task', 'phrase', 'instruction']);

/** While a text is longer than this, it gives way before any row does. */
const LONG_TEXTS = [MOST_CHARACTERS, 32_000, 16_000, 8000];

/** Two answers stay at the least, since one would look certain. */
const STEPS: Omit<Limits, 'items'>[] = [
  { asides: 100, characters: 4000 },
  { asides: 20, characters: 1000 },
  { asides: 5, characters: 300 },
  { asides: 2, characters: 100 },
];

function within(
  value: object,
  paging: Paging | undefined,
  { items, asides, characters }: Limits,
): Record<string, unknown> {
  const omitted: Record<string, number> = {};
  let shortenedTexts = 0;
  let hasMore = false;
  const cut = (item: unknown, name: string, path: string): unknown => {
    if (typeof item === 'string') {
      if (item.length <= characters || NAMES.has(name)) return item;
      shortenedTexts++;
      return shorten(item, characters).toWellFormed();
    }
    if (Array.isArray(item)) {
      const isPaged = paging?.lists.includes(path) ?? false;
      const isAside = ASIDES.has(name) && !path.endsWith(']');
      const kept = isPaged || isAside ? item.slice(0, isPaged ? items : asides) : item;
      if (isPaged) hasMore ||= kept.length < item.length;
      else if (kept.length < item.length) omitted[path] = (omitted[path] ?? 0) + item.length - kept.length;
      return kept.map((each) => cut(each, name, `${path}[]`));
    }
    if (!isRecord(item)) return item;
    if (typeof item.toJSON === 'function') return cut(item.toJSON(), name, path);
    const fields = Object.entries(item).filter(([, field]) => field !== undefined);
    return Object.fromEntries(fields.map(([key, field]) => [key, cut(field, key, path ? `${path}.${key}` : key)]));
  };
  const kept = cut(value, '', '');
  const isOmitting = Object.keys(omitted).length > 0;
  const isShort = hasMore && items < (paging?.wanted ?? Number.POSITIVE_INFINITY);
  return {
    ...(isRecord(kept) ? kept : {}),
    ...((isShort || isOmitting || shortenedTexts > 0) && { truncated: true }),
    ...(hasMore ? { nextOffset: (paging?.offset ?? 0) + items } : {}),
    ...(isOmitting && { omitted }),
    ...(shortenedTexts > 0 && { shortenedTexts }),
  };
}

/**
 * A reply of a bounded size, which says what it lacks. It loses whole items and the ends of texts, and never a column.
 * So a single row that is too wide passes the bound.
 */
export function shortened(value: object, paging?: Paging): Record<string, unknown> {
  const most = paging?.most ?? MOST_ITEMS;
  const fitting = (limits: Limits): Record<string, unknown> | undefined => {
    const reply = within(value, paging, limits);
    return JSON.stringify(reply).length <= MOST_CHARACTERS ? reply : undefined;
  };
  for (const characters of LONG_TEXTS) {
    const reply = fitting({ items: most, asides: MOST_ITEMS, characters });
    if (reply) return reply;
  }
  for (const step of STEPS) {
    let reply: Record<string, unknown> | undefined;
    let [least, greatest] = [1, paging ? most : 1];
    while (least <= greatest) {
      const items = (least + greatest) >> 1;
      const tried = fitting({ ...step, items });
      reply = tried ?? reply;
      if (tried) least = items + 1;
      else greatest = items - 1;
    }
    if (reply) return reply;
  }
  return within(value, paging, { ...itemAt(STEPS, STEPS.length - 1), items: 1 });
}
