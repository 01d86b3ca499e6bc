import { detach } from './fast-text.ts';

const MOST_LISTED = 8;

/** Keeps the first few distinct items, which are the same wherever a table is cut. */
export function remember(list: string[], item: string, most = MOST_LISTED): void {
  if (list.length < most && !list.includes(item)) list.push(detach(item));
}

/** How many cells are of some sort, and the first few of them. */
export interface Cited {
  count: number;
  examples: string[];
}

export function noneCited(): Cited {
  return { count: 0, examples: [] };
}

export function cite(cited: Cited, text: string): void {
  cited.count++;
  remember(cited.examples, text);
}

export function mergeCited(into: Cited, later: Cited): Cited {
  into.count += later.count;
  for (const text of later.examples) remember(into.examples, text);
  return into;
}
