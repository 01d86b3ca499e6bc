import { type Field, holdsYears } from './fields.ts';
import type { Span } from './periods.ts';
import { dateCondition, monthCondition, place, yearColumnFor, yearCondition } from './placement.ts';
import { continuedField, extent, type Predicate, subjectAfter, subjectBefore } from './predicate.ts';
import { type ItemOf, isLedBy, PENALTIES, type Sentence, Unread } from './sentence.ts';

/** Whether nothing in the words says that they are about time, as in `between 1500 and 2000`. */
function isBareNumber(item: ItemOf<'period'>): boolean {
  return /^(\d+|between|and|or|from|up|to|through| )+$/.test(item.period.text) && !isLedBy(item, /^(in|during)$/);
}

function reaches({ start, end }: Span, { least, greatest }: Field): boolean {
  const [first, last] = [least, greatest].map((text) => Number(text.slice(0, 4)));
  return !((start && last && start.year > last) || (end && first && end.year <= first));
}

/**
 * In `resolved last month` the word is a status, or the verb of a column of dates. If there is such a column it is the
 * likelier, and if there are only others, nothing says when the status was reached.
 */
function weighValueBefore(sentence: Sentence, item: ItemOf<'period'>): void {
  const value = sentence.item(item.at - 1, 'value');
  if (!value || !(/ed$/i.test(value.text) || isLedBy(value, /^(was|were|been)$/))) return;
  const { fields, namer } = sentence.lexicon;
  const isDated = ({ kind }: Field): boolean => kind === 'date';
  if (namer.link([value.text.toLowerCase()]).some(({ field }) => isDated(field)))
    sentence.penalty += PENALTIES.verbAsValue;
  if (fields.filter(isDated).length > 1)
    sentence.doubts.push(`"${value.text}" was read as what a row is now, and not as what happened in "${item.text}"`);
}

export function periodPredicate(sentence: Sentence, at: number, previous?: Predicate): Predicate | undefined {
  const item = sentence.free(at, 'period');
  if (!item) return undefined;
  if (/(^| )(by|as of|to|about)( the)?$/.test(item.lead.join(' ')))
    throw new Unread(item, 'could be a period or its end; say "in", "before" or "through"');
  const { clock, lexicon } = sentence;
  const { period } = item;
  const span = period.span(clock);
  const isTime = (field: Field): boolean => field.kind === 'date' || (holdsYears(field) && !field.isMoney);
  const before = subjectBefore(sentence, at, isTime);
  // In `by year since 2020` and `the latest date in 2020` the column has another part, and may have this one too.
  const isShared = before && sentence.item(before.at - 1, 'by', 'each', 'aggregate');
  const isAmount = isShared && before.links.every(({ field }) => field.role === 'measure');
  const subject = (isAmount ? undefined : before) ?? subjectAfter(sentence, at, isTime);
  const links = subject?.links.filter(({ field }) => isTime(field)) ?? [];
  const continued = continuedField(sentence, at, previous);
  const field =
    (subject && sentence.among(subject, links)) ??
    (continued && isTime(continued) ? continued : yearColumnFor(period, lexicon.fields, clock));
  if (
    !subject &&
    isBareNumber(item) &&
    !lexicon.fields.some((it) => (it.kind === 'date' || it.role === 'year') && reaches(span, it))
  )
    throw new Unread(item, 'could be a number or a year, and the table has no such year');
  if (!subject) weighValueBefore(sentence, item);
  sentence.take(item, isShared ? undefined : subject);
  const placed = { ...extent(item, isShared ? undefined : subject), field, isPoint: !span.start === !span.end };

  if (field && field.kind !== 'date') {
    const condition = yearCondition(field.source, span);
    if (!condition) throw new Unread(item, `is not whole years, which is all that ${field.name.trim()} holds`);
    return { ...placed, condition: () => condition };
  }
  const byMonth = clock.hasDates ? undefined : monthCondition(lexicon, span);
  if (byMonth) return { ...placed, condition: () => byMonth };
  if (!clock.hasDates) throw new Unread(item, 'needs a column of dates, and the table has none');
  const condition = (): string => {
    const [only, rival] = field ? [field] : lexicon.fields.filter(({ kind }) => kind === 'date');
    if (!only || rival) throw new Unread(item, 'needs the name of its column of dates beside it');
    return dateCondition(only.source, span);
  };
  return { ...placed, condition, period: place(period, clock, field?.name) };
}
