import { itemAt } from '../collections.ts';
import type { AggregateName } from '../formula/syntax.ts';
import { type Item, type ItemOf, type Sentence, Unread } from './sentence.ts';

export type AggregateItem = ItemOf<'aggregate'>;

const SECOND_FIGURE = 'asks for a second figure; ask for one at a time';

/**
 * The one aggregate that the words ask for. In a run such as `total number of` or `average count of`, a total yields
 * to any other, and a count to any but a total. `How much` and `total` elsewhere only go along with it.
 */
export function aggregateOf(sentence: Sentence): { cue: AggregateItem; name: AggregateName; last: number } | undefined {
  const cues = sentence.allFree('aggregate');
  sentence.take(...cues);
  const runs: AggregateItem[][] = [];
  for (const cue of cues) {
    const run = runs.at(-1);
    if (run?.at(-1)?.at === cue.at - 1) run.push(cue);
    else runs.push([cue]);
  }
  const read = runs.map((run) => {
    const own = run.filter(({ name }) => name !== 'SUM' && name !== 'COUNT');
    const cue = own[0] ?? run.findLast(({ name }) => name === 'COUNT') ?? itemAt(run, 0);
    // `The average total` and `the highest average` are figures of figures.
    const second = run.find(
      ({ at, name }) => at > cue.at && name !== cue.name && name !== 'COUNT' && !/many/i.test(cue.text),
    );
    if (second) throw new Unread(second, SECOND_FIGURE);
    return { cue, name: cue.name, last: itemAt(run, run.length - 1).at };
  });
  const [first, second, third] = read;
  if (!first || !second) return first;
  const isEmpty = ({ last }: { last: number }): boolean => nounsAfter(sentence, last).length === 0;
  const isAsking = /^how (much|many)$/i.test(first.cue.text) && first.last === first.cue.at;
  if (!third && isAsking && second.name === 'SUM' && isEmpty(second)) return first;
  if (!third && isAsking && /^(AVG|MEDIAN)$/.test(second.name) && isEmpty(second))
    return { ...second, last: first.last };
  if (!third && isAsking && first.name === 'SUM' && second.name !== 'COUNT' && isEmpty(first)) return second;
  throw new Unread(second.cue, SECOND_FIGURE);
}

/** The items right after an aggregate that name what it is of, as `paid customer orders` does. */
export function nounsAfter(sentence: Sentence, at: number): Item[] {
  const nouns: Item[] = [];
  for (const item of sentence.items.slice(at + 1)) {
    const isJoined = item.lead.every((word) =>
      (nouns.length === 0 || nouns.at(-1)?.kind === 'distinct' ? /^(of|the|all|our|these|those|my)$/ : /^$/).test(word),
    );
    if (!isJoined || !/^(field|rows|value|term|distinct|amount|money|not|blank|period|number)$/.test(item.kind)) break;
    if (/^(period|number)$/.test(item.kind) && nouns.some(({ kind }) => kind === 'rows' || kind === 'field')) break;
    nouns.push(item);
  }
  return nouns;
}
