import { unique } from '../collections.ts';
import type { Field } from './fields.ts';
import { extent, isOneOf, type Predicate } from './predicate.ts';
import { type Item, isLedBy, type Sentence } from './sentence.ts';

type Direction = 'sent' | 'received' | 'both';

/** A preposition gives a party's direction, or else a verb. Whoever `was sent` something, or follows `sent`, received it. */
function statedDirection({ items }: Sentence, party: Item): Direction | undefined {
  if (items[party.at - 1]?.kind === 'either') return 'both';
  if (isLedBy(party, /^from$/)) return 'sent';
  if (isLedBy(party, /^(to|into)$/)) return 'received';
  const verbs = items.filter(({ kind }) => kind === 'sent' || kind === 'received');
  const [verb] = verbs;
  if (!verb) return items.some(({ kind }) => kind === 'either') ? 'both' : undefined;
  if (unique(verbs.map(({ kind }) => kind)).length > 1) return 'both';
  const isPassive =
    party.at === verb.at - 1 && [party, verb].some((item) => isLedBy(item, /^(is|are|was|were|been|get|got)$/));
  const isObject = party.at === verb.at + 1 && party.lead.length === 0 && !/ing$|bound$/i.test(verb.text);
  return verb.kind === 'sent' && !isPassive && !isObject ? 'sent' : 'received';
}

/** The rows that some parties are the sender of, the recipient of, or either. If the words do not say, it is asked. */
export function partyPredicate(
  sentence: Sentence,
  items: [Item, ...Item[]],
  [from, to]: [Field, Field],
  texts: string[],
): Predicate {
  sentence.hasParty = true;
  const direction =
    statedDirection(sentence, items[0]) ??
    sentence.choose({
      cause: 'directional.party',
      subject: [from.name, to.name],
      question: 'For one party, does what it sent count, what it received, or both?',
      evidence: `a party can stand in ${from.name.trim()} or in ${to.name.trim()}`,
      options: [
        ['Sent', 'sent'],
        ['Received', 'received'],
        ['Both', 'both'],
      ],
    });
  const field = direction === 'sent' ? from : to;
  if (direction !== 'both') return { ...extent(...items), field, ...isOneOf(field.source, texts) };
  const either = [from, to].map(({ source }) => isOneOf(source, texts).condition()).join(' OR ');
  return { ...extent(...items), condition: () => either };
}
