import { upTo } from '../collections.ts';
import type { Outline } from './outline.ts';
import { type Edit, tokensOf } from './text.ts';

const REORDERS = / (group by|select distinct|union|intersect|except) /;
const AFTER_ORDER = ['limit', 'offset', 'fetch'];

/**
 * Settles the order that a query leaves open, by sorting its ties, or its groups, by the result's own columns. The rows
 * that a LIMIT keeps then depend on the data alone. Rows that are only selected, or put one below the other, stay in their order.
 */
export function settledOrder(statement: string, { isOrdered, describes }: Outline, width: number): Edit[] {
  const outer = tokensOf(statement).filter(({ depth }) => depth === 0);
  const words = outer.map(({ value }) => value);
  const order = words.findLastIndex((word, at) => word === 'order' && words[at + 1] === 'by');
  const isTotal = order >= 0 && ['all', '*'].includes(words[order + 2] ?? '');
  if (describes || isTotal || isOrdered !== order >= 0) return [];
  const skeleton = ` ${words.map((word) => (/^\w+$/.test(word) ? word : '?')).join(' ')} `;
  if (!isOrdered && (!REORDERS.test(skeleton) || skeleton.includes(' union all '))) return [];
  const limit = words.findIndex(
    (word, at) => at > order && AFTER_ORDER.includes(word) && !['.', 'as'].includes(words[at - 1] ?? ''),
  );
  const end = outer.at(limit < 0 ? -1 : limit - 1)?.end ?? 0;
  const positions = Array.from(upTo(width), (at) => at + 1).join(', ');
  return [{ start: end, end, text: `${isOrdered ? ',' : ' ORDER BY'} ${positions}` }];
}
