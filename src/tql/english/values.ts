import { unique } from '../collections.ts';
import { likeLiteral } from '../formula/like.ts';
import { quoteText } from '../wording.ts';
import type { ValueLink } from './cells.ts';
import { type Field, partiesOf } from './fields.ts';
import { partyPredicate } from './parties.ts';
import { extent, isOneOf, listFrom, type Predicate, subjectAfter, subjectBefore } from './predicate.ts';
import { type Item, type ItemOf, isLedBy, isShortForId, type Sentence, Unread } from './sentence.ts';

type ValueItem = ItemOf<'value'>;

const isText = ({ kind }: Field): boolean => kind === 'text';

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
    const led = subject && subject.at < first.at ? { ...subject, lead: [...subject.lead, ...first.lead] } : first;
    return partyPredicate(sentence, [led, ...items], parties, unique(fields.flatMap(textsIn)));
  }
  const field = subject ? sentence.pick(subject, holds) : holderOf(sentence, items, fields, textsIn);
  sentence.doubts.push(...items.flatMap((item) => valueDoubts(sentence, item, field)));
  sentence.fields.add(field);
  sentence.hasParty ||= parties?.includes(field) === true;
  const test = isOneOf(field.source, textsIn(field));
  const denied = { condition: () => test.opposite ?? '', opposite: test.condition() };
  return { ...extent(equals, subject, ...items), field, ...(equals?.operator === '!=' ? denied : test) };
}

function valueDoubts(sentence: Sentence, item: ValueItem, field: Field): string[] {
  const own = item.links.filter((link) => link.field === field);
  const read = `"${item.text}" was read as ${own.map(({ text }) => quoteText(text)).join(' or ')}`;
  const [only, rival] = own;
  if (!only || rival || only.isLoose) return [read];
  // `Resolved within a day` says when, and a row that has been closed since was resolved too.
  if (/ed$/i.test(item.text) && sentence.item(item.at + 1, 'compare') && !sentence.item(item.at - 1, 'field'))
    return [`${read}, and not as a verb`];
  // `Managers` may well take in `Senior Manager`.
  const isPlural = item.text.length > only.text.length;
  const wider = sentence.lexicon.cells.valuesOf(field)?.find((text) => isPlural && text.endsWith(` ${only.text}`));
  return wider &&
    !sentence.items.some((other) => other.kind === 'value' && other.links.some(({ text }) => text === wider))
    ? [`${read}, and not as ${quoteText(wider)}`]
    : [];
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

function isSought(item: Item): item is Item {
  return /^(text|value|number|unknown)$/.test(item.kind);
}

/** `name contains "son"`, `starting with A or B`, or `"son" in their name`. */
export function likePredicate(sentence: Sentence, at: number): Predicate | undefined {
  const cues: Item[] = [];
  while (sentence.free(at + cues.length, 'like')) cues.push(sentence.items[at + cues.length] as Item);
  const cue = sentence.free(at, 'like');
  const first = cue ? sentence.free(at + cues.length, 'text', 'value', 'number', 'unknown') : sentence.free(at, 'text');
  if (!first) return undefined;
  const named = cue && subjectBefore(sentence, at, isText);
  // `Orders that mention ink` does not say where.
  const before = named && isShortForId(named) ? undefined : named;
  const subject = before ?? subjectAfter(sentence, first.at, isText, /^in( their| its| the)?$/);
  if (!subject) return undefined;
  const sought = before && sentence.item(first.at + 1, 'or') ? listFrom<Item>(sentence, first, isSought) : [first];
  sentence.take(...cues, ...sought);
  const { source } = sentence.pick(subject, isText);
  const patterns = sought.map(({ text }) => quoteText((cue?.before ?? '%') + likeLiteral(text) + (cue?.after ?? '%')));
  return {
    ...extent(cue, ...sought, subject),
    condition: () => patterns.map((pattern) => `${source} LIKE ${pattern}`).join(' OR '),
    opposite: patterns.map((pattern) => `${source} NOT LIKE ${pattern}`).join(' AND '),
  };
}
