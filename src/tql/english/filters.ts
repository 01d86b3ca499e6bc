import { itemAt, unique } from '../collections.ts';
import { allOf } from '../formula/write.ts';
import { fieldsPredicate, numberPredicate } from './comparisons.ts';
import type { PlacedPeriod } from './placement.ts';
import { extent, type Predicate } from './predicate.ts';
import { blankPredicate, presencePredicate } from './presence.ts';
import { type Item, type Sentence, Unread } from './sentence.ts';
import { likePredicate, textPredicate, valuePredicate } from './values.ts';
import { periodPredicate } from './when.ts';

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
  const before = from - (sentence.item(from - 1, 'rows', 'sent', 'received', 'either') ? 2 : 1);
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

/** Refuses alternatives whose reach is not clear, and two values that one column cannot both have. */
function checkJoints(sentence: Sentence, runs: readonly Run[]): void {
  const fieldsOf = ({ predicates }: Run): unknown[] => unique(predicates.map(({ field }) => field));
  const lastItem = (run: Run): Item | undefined => sentence.items[run.predicates.at(-1)?.to ?? 0];
  const mixed = runs.find((run) => run.predicates.length > 1 && (fieldsOf(run).length > 1 || !fieldsOf(run)[0]));
  const ends = runs.flatMap(({ predicates }) => predicates.map(({ to }) => to));
  const joint = sentence.allFree('and').find(({ at }) => ends.includes(at - 1));
  const isShared = (run: Run): boolean =>
    run !== mixed && fieldsOf(run).some((field) => field && mixed && fieldsOf(mixed).includes(field));
  if (mixed && runs.length > 1 && (joint || runs.some(isShared)))
    throw new Unread(joint ?? lastItem(mixed), 'stands beside "or", and either could bind first');
  const points = runs.filter(({ predicates: [only, other], denials }) => only?.isPoint && !other && !denials[0]);
  const contradicts = ({ predicates: [a] }: Run, { predicates: [b] }: Run): boolean =>
    a?.field === b?.field && (a?.period !== undefined || a?.condition() !== b?.condition());
  const again = points.find((run, at) => points.slice(0, at).some((other) => contradicts(other, run)));
  if (again)
    throw new Unread(
      lastItem(again),
      again.predicates[0]?.period ? 'is a second period' : 'is a second value for one column',
    );
}

/** `Customers with no open tickets` is about all the rows of each customer, and a formula tests one row at a time. */
function checkCounted(sentence: Sentence, runs: readonly Run[]): void {
  const { counted } = sentence;
  if (!counted || counted.isKey || sentence.lexicon.cells.isUnique(counted)) return;
  for (const { predicates, denials } of runs.filter((run) => run.predicates[0]?.field !== counted)) {
    const [first] = predicates;
    const [denial] = denials;
    if (denial && (denial.kind === 'without' || /never/i.test(denial.text)))
      throw new Unread(denial, `is said of all the rows of each ${counted.name.trim()}, which needs two steps`);
    const items = sentence.items.slice(first?.from, (predicates.at(-1)?.to ?? 0) + 1);
    const isOfTotal =
      first?.field?.role === 'measure' && /\b(in total|all together|overall)\b/i.test(sentence.lexicon.question);
    if (isOfTotal)
      throw new Unread(items[0], `is said of the total of each ${counted.name.trim()}, which needs two steps`);
    if (denial || items.some(({ kind }) => kind === 'and') || (first?.field?.role === 'measure' && !first.isPoint))
      sentence.doubts.push(`each row was tested by itself, and not all those of one ${counted.name.trim()} together`);
  }
}

/** Takes the names of columns that stand alone, and joins all predicates by the words between them. */
export function readFilters(sentence: Sentence, found: Predicate[]): { where: string[]; period?: PlacedPeriod } {
  const present = sentence.allFree('field').flatMap((item) => presencePredicate(sentence, item) ?? []);
  const runs = runsOf(
    sentence,
    [...found, ...present].sort((a, b) => a.from - b.from),
  );
  checkJoints(sentence, runs);
  checkCounted(sentence, runs);
  const [alone, rival] = runs.filter(({ predicates: [only, other], denials }) => only?.period && !other && !denials[0]);
  const period = rival ? undefined : alone?.predicates[0]?.period;
  return { where: withExceptions(sentence, period ? runs.filter((run) => run !== alone) : runs), period };
}
