import type { Field } from './fields.ts';
import type { PlacedPeriod } from './placement.ts';
import { canBe, type Item, type ItemOf, type Sentence } from './sentence.ts';

/** Words that pick out rows, with the positions of their first and last item. */
export interface Predicate {
  from: number;
  to: number;
  field?: Field;
  /** Lazy, since a period that stands alone filters without one. */
  condition(): string;
  /** A plainer way to write the opposite than `NOT`. */
  opposite?: string;
  period?: PlacedPeriod;
  /** Whether it names one value or stretch of time, so that `and` between two of one column means either. */
  isPoint?: boolean;
}

export function isOneOf(
  source: string,
  values: readonly string[],
): Pick<Predicate, 'condition' | 'opposite' | 'isPoint'> {
  const [yes, no] = values.length > 1 ? ['IN', 'NOT IN'] : ['=', '!='];
  const list = values.length > 1 ? `(${values.join(', ')})` : values.join();
  return { condition: () => `${source} ${yes} ${list}`, opposite: `${source} ${no} ${list}`, isPoint: true };
}

/** The column that is named just before a predicate, as in `status is not paid`. It may be taken already. */
export function subjectBefore(
  sentence: Sentence,
  at: number,
  fits: (field: Field) => boolean,
): ItemOf<'field'> | undefined {
  const item = sentence.items[at - (sentence.free(at - 1, 'not', 'except') ? 2 : 1)];
  return canBe(item, fits) ? item : undefined;
}

/** The column that is named right after one, as in `4 cylinders`, unless a predicate of its own follows. */
export function subjectAfter(
  sentence: Sentence,
  at: number,
  fits: (field: Field) => boolean,
  lead = /^$/,
): ItemOf<'field'> | undefined {
  const item = sentence.free(at + 1, 'field');
  const next = sentence.item(at + 2, 'compare', 'between', 'number');
  const hasOwn = next && (next.lead.length === 0 || next.lead.every((word) => /^(is|are|was|were|of)$/.test(word)));
  return canBe(item, fits) && lead.test(item.lead.join(' ')) && !hasOwn ? item : undefined;
}

/** An item and those like it that follow in a list, as in `North, South or East`. */
export function listFrom<T extends Item>(sentence: Sentence, first: T, isAlike: (item: Item) => item is T): T[] {
  const list = [first];
  for (let at = first.at + 1; ; ) {
    const joint = sentence.free(at, 'and', 'or');
    const next = sentence.items[at + Number(joint !== undefined)];
    if (!next || !isAlike(next) || !(joint || next.lead.includes(','))) return list;
    sentence.take(joint);
    list.push(next);
    at = next.at + 1;
  }
}

export function extent(...items: (Item | undefined)[]): Pick<Predicate, 'from' | 'to'> {
  const positions = items.flatMap((item) => item?.at ?? []);
  return { from: Math.min(...positions), to: Math.max(...positions) };
}

/** The column of the predicate before, if only `and` or `or` lies between, as in `above 5 and below 9`. */
export function continuedField(sentence: Sentence, at: number, previous: Predicate | undefined): Field | undefined {
  return previous?.to === at - 2 && sentence.item(at - 1, 'and', 'or') ? previous.field : undefined;
}
