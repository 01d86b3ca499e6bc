import { unique } from '../collections.ts';
import { likeLiteral } from '../formula/like.ts';
import { quoteText } from '../wording.ts';
import type { ValueLink } from './cells.ts';
import { type Field, partiesOf } from './fields.ts';
import { extent, isOneOf, listFrom, type Predicate, subjectAfter, subjectBefore } from './predicate.ts';
import { type Item, type ItemOf, isLedBy, isShortForId, type Sentence, Unread } from './sentence.ts';

type ValueItem = ItemOf<'value'>;

const isText = ({ kind }: Field): boolean => kind === 'text';

/** A preposition gives the direction, or else a verb. With neither, it is asked. */
function partyPredicate(
  sentence: Sentence,
  items: ValueItem[],
  [from, to]: [Field, Field],
  texts: string[],
): Predicate {
  const first = items[0] as ValueItem;
  const [verb, rival] = unique(
    sentence.items.flatMap(({ kind }) => (kind === 'sent' || kind === 'received' ? kind : [])),
  );
  const byPreposition = (isLedBy(first, /^from$/) && 'sent') || (isLedBy(first, /^(to|into)$/) && 'received');
  const way =
    byPreposition ||
    (rival ? 'both' : verb) ||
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
  const field = way === 'sent' ? from : to;
  if (way !== 'both') return { ...extent(...items), field, ...isOneOf(field.source, texts) };
  const either = [from, to].map(({ source }) => isOneOf(source, texts).condition()).join(' OR ');
  return { ...extent(...items), condition: () => either };
}

/** A value, or a list of them, with or without the name of its column. */
export function valuePredicate(sentence: Sentence, at: number): Predicate | undefined {
  const equals = sentence.free(at, 'compare');
  const first = sentence.free(at + Number(equals !== undefined), 'value');
  if (!first || (equals && !/^!?=$/.test(equals.operator))) return undefined;
  let fields = unique(first.links.map(({ field }) => field));
  const items = listFrom(sentence, first, (item): item is ValueItem => {
    const shared = item.kind === 'value' ? fields.filter((it) => item.links.some(({ field }) => field === it)) : [];
    const isOtherParty = isLedBy(item, /^(from|to)$/) && partiesOf(sentence.lexicon.fields, shared[0]) !== undefined;
    if (shared.length > 0 && !isOtherParty) fields = shared;
    return shared.length > 0 && !isOtherParty;
  });
  sentence.take(equals, ...items);
  const holds = (field: Field): boolean => fields.includes(field);
  const before = subjectBefore(sentence, at, holds);
  // In `by status for paid orders` the column is the group's.
  const isGroup = before && sentence.item(before.at - 1, 'by', 'each') && first.lead.length > 0;
  const subject =
    (!isGroup && before) || subjectAfter(sentence, extent(...items).to, holds, /^(as( their| its| the)?)?$/);
  if (!subject && first.needsColumn) throw new Unread(first);
  const linksIn = (field: Field): ValueLink[] => items.flatMap(({ links }) => links.filter((it) => it.field === field));
  const textsIn = (field: Field): string[] => unique(linksIn(field).map(({ text }) => quoteText(text)));

  const parties = partiesOf(sentence.lexicon.fields, fields[0]);
  const namesBoth = !subject || parties?.every((party) => subject.links.some(({ field }) => field === party));
  if (parties && namesBoth && equals?.operator !== '!=' && fields.every((field) => parties.includes(field))) {
    sentence.take(subject);
    const led = subject && subject.at < first.at ? [{ ...first, lead: [...subject.lead, ...first.lead] }] : [];
    return partyPredicate(sentence, [...led, ...items], parties, unique(fields.flatMap(textsIn)));
  }
  const field = subject ? sentence.pick(subject, holds) : holderOf(sentence, items, fields, textsIn);
  for (const item of items) {
    const own = item.links.filter((link) => link.field === field);
    if (own.length > 1 || own[0]?.isLoose)
      sentence.doubts.push(`"${item.text}" was read as ${own.map(({ text }) => quoteText(text)).join(' or ')}`);
  }
  sentence.fields.add(field);
  const test = isOneOf(field.source, textsIn(field));
  const denied = { condition: () => test.opposite ?? '', opposite: test.condition() };
  return { ...extent(equals, subject, ...items), field, ...(equals?.operator === '!=' ? denied : test) };
}

/** Which of the columns that hold a value is meant. For a single value, the answer is a term. */
function holderOf(sentence: Sentence, items: ValueItem[], fields: Field[], textsIn: (field: Field) => string[]): Field {
  const condition = (field: Field): string => isOneOf(field.source, textsIn(field)).condition();
  const meaning = sentence.meaningOf(
    items[0] as ValueItem,
    fields.map((field) => [condition(field), condition(field)]),
    items.map(({ text }) => text).join(' or '),
  );
  const field = fields.find((other) => condition(other) === meaning);
  if (!field) throw new Unread(items[0]);
  return field;
}

/** A quoted text that no cell holds, beside its column's name. */
export function textPredicate(sentence: Sentence, at: number): Predicate | undefined {
  const item = sentence.free(at, 'text');
  const subject = item && subjectBefore(sentence, at, isText);
  if (!subject) return undefined;
  sentence.take(item);
  const field = sentence.pick(subject, isText);
  return { ...extent(subject, item), field, ...isOneOf(field.source, [quoteText(item.text)]) };
}

/** `name contains "son"`, `starting with A`, or `"son" in their name`. */
export function likePredicate(sentence: Sentence, at: number): Predicate | undefined {
  const cues: Item[] = [];
  while (sentence.free(at + cues.length, 'like')) cues.push(sentence.items[at + cues.length] as Item);
  const cue = sentence.free(at, 'like');
  const sought = cue
    ? sentence.free(at + cues.length, 'text', 'value', 'number', 'unknown')
    : sentence.free(at, 'text');
  if (!sought) return undefined;
  const named = cue && subjectBefore(sentence, at, isText);
  // `Orders that mention ink` does not say where.
  const before = named && isShortForId(named) ? undefined : named;
  const subject = before ?? subjectAfter(sentence, sought.at, isText, /^in( their| its| the)?$/);
  if (!subject) return undefined;
  sentence.take(...cues, sought);
  const field = sentence.pick(subject, isText);
  const pattern = quoteText((cue?.before ?? '%') + likeLiteral(sought.text) + (cue?.after ?? '%'));
  return {
    ...extent(cue, sought, subject),
    condition: () => `${field.source} LIKE ${pattern}`,
    opposite: `${field.source} NOT LIKE ${pattern}`,
  };
}

function blankness({ source }: Field, isBlank: boolean): Pick<Predicate, 'condition' | 'opposite'> {
  const [wanted, other] = isBlank ? ['IS NULL', 'IS NOT NULL'] : ['IS NOT NULL', 'IS NULL'];
  return { condition: () => `${source} ${wanted}`, opposite: `${source} ${other}` };
}

/** `email is missing`, or `null values in email`. */
export function blankPredicate(sentence: Sentence, at: number): Predicate | undefined {
  const item = sentence.free(at, 'blank');
  const after = item && subjectAfter(sentence, at, () => true, /^(values? ?)?(in|for)?( the| their)?( column)?$/);
  const subject = after ?? (item && subjectBefore(sentence, at, () => true));
  if (!subject) return undefined;
  sentence.take(item);
  return { ...extent(item, subject), ...blankness(sentence.pick(subject), true) };
}

/** A column's name alone: that its flag is set, as in `smokers`, or that a row has any, as in `with a discount`. */
export function presencePredicate(sentence: Sentence, item: ItemOf<'field'>): Predicate | undefined {
  const { cells } = sentence.lexicon;
  const isFlag = (field: Field): boolean => cells.flagOf(field) !== undefined;
  if (item.links.some(({ field }) => isFlag(field))) {
    const field = sentence.pick(item, isFlag);
    const { yes = [] } = cells.flagOf(field) ?? {};
    return { ...extent(item), field, ...isOneOf(field.source, field.kind === 'number' ? yes : yes.map(quoteText)) };
  }
  const isDenied = sentence.free(item.at - 1, 'without') !== undefined;
  const mayLack = (field: Field): boolean => isDenied || field.mayBeBlank || field.least === '0';
  if (!(isDenied || isLedBy(item, /^(with|has|have|had|having)$/)) || !item.links.some(({ field }) => mayLack(field)))
    return undefined;
  const field = sentence.pick(item, mayLack);
  const { source, role } = field;
  if (role !== 'measure') return { ...extent(item), ...blankness(field, false) };
  const none = field.mayBeBlank ? `${source} = 0 OR ${source} IS NULL` : `${source} = 0`;
  return { ...extent(item), condition: () => `${source} != 0`, opposite: none };
}
