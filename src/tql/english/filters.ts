import { itemAt } from '../collections.ts';
import { allOf } from '../formula/write.ts';
import { fieldsPredicate, numberPredicate } from './comparisons.ts';
import { type Field, holdsYears } from './fields.ts';
import type { Span } from './periods.ts';
import { dateCondition, type PlacedPeriod, place, yearColumnFor, yearCondition } from './placement.ts';
import { extent, type Predicate, subjectAfter, subjectBefore } from './predicate.ts';
import { type Item, type ItemOf, isLedBy, type Sentence, Unread } from './sentence.ts';
import { blankPredicate, likePredicate, presencePredicate, textPredicate, valuePredicate } from './values.ts';

/** Whether nothing in the words says that they are about time, as in `between 1500 and 2000`. */
function isBareNumber(item: ItemOf<'period'>): boolean {
  return /^(\d+|between|and|or|from|up|to|through| )+$/.test(item.period.text) && !isLedBy(item, /^(in|during)$/);
}

function reaches({ start, end }: Span, { least, greatest }: Field): boolean {
  const [first, last] = [least, greatest].map((text) => Number(text.slice(0, 4)));
  return !((start && last && start.year > last) || (end && first && end.year <= first));
}

function periodPredicate(sentence: Sentence, at: number, previous?: Predicate): Predicate | undefined {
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
  const isContinued = previous?.to === at - 2 && sentence.item(at - 1, 'and', 'or') && previous.field;
  const field =
    (subject && sentence.among(subject, links)) ??
    (isContinued && isTime(isContinued) ? isContinued : yearColumnFor(period, lexicon.fields, clock));
  if (
    !subject &&
    isBareNumber(item) &&
    !lexicon.fields.some((it) => (it.kind === 'date' || it.role === 'year') && reaches(span, it))
  )
    throw new Unread(item, 'could be a number or a year, and the table has no such year');
  sentence.take(item, isShared ? undefined : subject);
  const placed = { ...extent(item, isShared ? undefined : subject), field, isPoint: !span.start === !span.end };

  if (field && field.kind !== 'date') {
    const condition = yearCondition(field.source, span);
    if (!condition) throw new Unread(item, `is not whole years, which is all that ${field.name.trim()} holds`);
    return { ...placed, condition: () => condition };
  }
  if (!lexicon.hasDates) throw new Unread(item, 'needs a column of dates, and the table has none');
  const condition = (): string => {
    const [only, rival] = field ? [field] : lexicon.fields.filter(({ kind }) => kind === 'date');
    if (!only || rival) throw new Unread(item, 'needs the name of its column of dates beside it');
    return dateCondition(only.source, span);
  };
  return { ...placed, condition, period: place(period, clock, field?.name) };
}

function termPredicate(sentence: Sentence, at: number): Predicate | undefined {
  const item = sentence.free(at, 'term');
  if (item?.sense.kind !== 'condition') return undefined;
  const { text } = item.sense;
  sentence.take(item);
  return { ...extent(item), condition: () => text };
}

const FORMS = [
  likePredicate,
  valuePredicate,
  numberPredicate,
  fieldsPredicate,
  periodPredicate,
  termPredicate,
  textPredicate,
  blankPredicate,
];

/** Takes the predicates that begin with a value, a number, a period or a term. */
export function readPredicates(sentence: Sentence): Predicate[] {
  const predicates: Predicate[] = [];
  for (const { at } of sentence.items) {
    for (const form of FORMS) {
      const found = form(sentence, at, predicates.at(-1));
      if (found) predicates.push(found);
    }
  }
  return predicates;
}

/** The word that denies a predicate: inside it, or before it with at most a name for the rows between. */
function denialOf(sentence: Sentence, { from, to }: Predicate): Item | undefined {
  const before = from - (sentence.item(from - 1, 'rows', 'sent', 'received') ? 2 : 1);
  const found = sentence.allFree('not', 'except', 'without').filter(({ at }) => at >= before && at < to);
  const [denial, second] = found;
  const isEitherWay = denial && sentence.item(denial.at - 1, 'and', 'or')?.lead.at(-1) === 'with';
  return second || isEitherWay ? undefined : denial;
}

/** In a formula a blank fails a comparison and its opposite alike, while in English it is "not paid". */
function opposite(sentence: Sentence, predicate: Predicate): string {
  const { field, condition, isPoint } = predicate;
  const denied = predicate.opposite ?? `NOT (${condition()})`;
  const keepsBlanks =
    field?.mayBeBlank &&
    isPoint &&
    sentence.choose({
      cause: 'scope.blank_rows',
      subject: field.name,
      question: 'When a value is excluded, do the rows that have none count?',
      evidence: `${field.name.trim()} has blanks`,
      options: [
        ['Rows with a blank count', 'kept'],
        ['Rows with a blank are left out', 'dropped'],
      ],
    }) === 'kept';
  return keepsBlanks ? `${denied} OR ${field.source} IS NULL` : denied;
}

/** Predicates that are alternatives. */
interface Run {
  predicates: Predicate[];
  denials: (Item | undefined)[];
}

function runsOf(sentence: Sentence, predicates: Predicate[]): Run[] {
  const runs: Run[] = [];
  for (const predicate of predicates) {
    const denial = denialOf(sentence, predicate);
    const run = runs.at(-1);
    const last = run?.predicates.at(-1);
    const joint = sentence.allFree('and', 'or').find(({ at }) => last && at > last.to && at < predicate.from);
    const isSameColumn = last?.field === predicate.field && (last?.field ?? last?.period) !== undefined;
    const isEither = joint?.kind === 'or' || (joint && isSameColumn && last?.isPoint && predicate.isPoint && !denial);
    if (run && isEither) {
      run.predicates.push(predicate);
      run.denials.push(denial);
    } else runs.push({ predicates: [predicate], denials: [denial] });
    sentence.take(denial, joint?.kind === 'or' ? joint : undefined);
  }
  return runs;
}

function conditionOf(sentence: Sentence, { predicates, denials }: Run): string {
  const [first] = denials;
  // `not in 2023 or 2024` denies both.
  if (first && denials.slice(1).every((denial) => !denial))
    return allOf(predicates.map((predicate) => opposite(sentence, predicate)));
  return predicates
    .map((predicate, at) => (denials[at] ? opposite(sentence, predicate) : predicate.condition()))
    .join(' OR ');
}

/** `except paid orders in the North` leaves out those orders, or keeps to the North and leaves out the paid. */
function withExceptions(sentence: Sentence, runs: Run[]): string[] {
  const conditions = runs.map((run) => conditionOf(sentence, run));
  const at = runs.findIndex(({ denials: [first] }) => first?.kind === 'except');
  const rest = at < 0 ? [] : runs.slice(at);
  if (rest.length < 2 || rest.slice(1).some(({ denials }) => denials.some(Boolean))) return conditions;
  const plain = rest.map(({ predicates }) => conditionOf(sentence, { predicates, denials: [] }));
  const options = [allOf(conditions.slice(at)), `NOT (${allOf(plain)})`];
  const isListed = sentence.allFree('and').some((joint) => joint.at > (rest[0]?.predicates[0]?.to ?? 0));
  if (isListed) options.push(allOf(plain.map((condition) => `NOT (${condition})`)));
  const except = itemAt(rest, 0).denials[0] as Item;
  const phrase = sentence.items.slice(except.at).flatMap(({ lead, text }) => [...lead, text]);
  const labelled = options.map((option): [string, string] => [option, option]);
  return [...conditions.slice(0, at), sentence.meaningOf(except, labelled, phrase.join(' '), 'scope.exception')];
}

/** Takes the names of columns that stand alone, and joins all predicates by the words between them. */
export function readFilters(sentence: Sentence, found: Predicate[]): { where: string[]; period?: PlacedPeriod } {
  const present = sentence.allFree('field').flatMap((item) => presencePredicate(sentence, item) ?? []);
  const runs = runsOf(
    sentence,
    [...found, ...present].sort((a, b) => a.from - b.from),
  );
  const mixed = runs.find(({ predicates: [first, ...others] }) =>
    others.some(({ field }) => !field || field !== first?.field),
  );
  const joint = sentence
    .allFree('and')
    .find(({ at }) => runs.some(({ predicates }) => predicates.some(({ to }) => to === at - 1)));
  if (mixed && joint && runs.length > 1) throw new Unread(joint, 'stands beside "or", and either could bind first');
  const alone = runs.filter(
    ({ predicates, denials }) => predicates.length === 1 && predicates[0]?.period && !denials[0],
  );
  const [ambient, rival] = alone;
  const closed = alone.filter(({ predicates: [only] }) => only?.isPoint && !only.field);
  if (closed.length > 1) throw new Unread(sentence.items[closed[1]?.predicates[0]?.to ?? 0], 'is a second period');
  const period = rival ? undefined : ambient?.predicates[0]?.period;
  return { where: withExceptions(sentence, period ? runs.filter((run) => run !== ambient) : runs), period };
}
