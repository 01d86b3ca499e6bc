import { unique, uniqueBy } from '../collections.ts';
import { type FormulaText, writeFormula } from '../formula/write.ts';
import type { Term } from '../model/terms.ts';
import type { Clock } from './calendar.ts';
import { partiesOf } from './fields.ts';
import { readFilters, readPredicates } from './filters.ts';
import { takeGroups, takeListedGroups, writeGroups } from './groups.ts';
import type { Lexicon } from './lexicon.ts';
import { linksOf } from './links.ts';
import { readMeasure } from './measure.ts';
import { type Path, pathsThrough } from './paths.ts';
import type { PlacedPeriod } from './placement.ts';
import { type Item, isLedBy, Sentence, Unread } from './sentence.ts';
import { LIGHT_VERBS } from './vocabulary.ts';

// A question is read in three steps. `links.ts` finds every meaning that its words can have, and `paths.ts` the cheapest
// ways through them. The grammar here takes the items of one path, and fails unless it has a place for each. The cheapest
// path that it accepts is the reading; where a word or a period is open on that path, each way is an interpretation.

/** What the words of a question ask for. */
export interface Reading {
  text: FormulaText;
  period?: PlacedPeriod | undefined;
  doubts: string[];
  terms: Term[];
  /** Whether the words name no column to measure, as in `how much was sold`. */
  isImplied: boolean;
}

/** A task that stands in for the aggregate, with a test for the words that name it. */
export interface Given {
  text: FormulaText;
  names(word: string): boolean;
}

/** Paths that cost this much more than the cheapest are too far-fetched to try. */
const MOST_DETOUR = 3.5;
const TIE = 0.001;
const YES_OR_NO = /^(is|are|was|were|do|does|did|has|have)$/;

function checkShape({ items, lexicon }: Sentence): void {
  const [first] = items;
  const [opening, second] = lexicon.words;
  const asksWhich = first?.lead.find((word) => /^(which|who|whom|whose|where)$/.test(word));
  const asksWhether = YES_OR_NO.test(opening?.key ?? '') && second?.key !== 'you' ? opening?.text : undefined;
  const text = asksWhich ?? asksWhether;
  if (text) throw new Unread({ kind: 'other', at: 0, lead: [], text });
}

/** A task or a term gives the whole figure. Words such as `total` may stand beside it, if they agree with it. */
function takeGiven(sentence: Sentence, text: FormulaText): FormulaText {
  for (const cue of sentence.allFree('aggregate')) {
    const agrees =
      { SUM: /SUM|COUNT/i, COUNT: /COUNT|SUM/i, AVG: /AVG|\//i }[cue.name as string] ?? new RegExp(cue.name, 'i');
    if (!agrees.test(text.value)) throw new Unread(cue, `does not go with ${text.value}`);
    sentence.take(cue);
  }
  const isInside = (item: Item): boolean =>
    item.kind !== 'field' || item.links.some(({ field }) => text.value.includes(field.source));
  sentence.take(...sentence.allFree('task', 'amount', 'money'), ...sentence.allFree('field').filter(isInside));
  return text;
}

/** Whether an item that no rule took changes nothing. */
function isIdle(sentence: Sentence, item: Item): boolean {
  switch (item.kind) {
    case 'rows':
      return item.lead.at(-1) !== 'by' || LIGHT_VERBS.has(item.lead.at(-2) ?? '');
    case 'and':
      return true;
    case 'money':
      return [...sentence.fields].some(({ role }) => role === 'measure');
    case 'either':
    case 'sent':
    case 'received':
      // Whatever one party sends, another receives. But not all is paid, or outgoing.
      return (
        sentence.hasParty || (/^(sen|receiv)/i.test(item.text) && partiesOf(sentence.lexicon.fields) !== undefined)
      );
    case 'field': {
      // `Orders from customers`: every row has one.
      const isAny = isLedBy(item, /^(any|some)$/);
      const isUniversal = item.links.every(
        ({ field }) => (isAny || field.role === 'identifier') && field.role !== 'measure' && !field.mayBeBlank,
      );
      const isAfterFigure = sentence.items.slice(0, item.at).some(({ kind }) => kind === 'aggregate');
      const isDescribed =
        isLedBy(item, /^(for|among)$/) &&
        sentence.items.length > item.at + 1 &&
        !sentence.left.some(({ at }) => at === item.at + 1);
      const isObject =
        (isDescribed || isLedBy(item, /^(a|an|any|some|all|from|of|to)$/)) && !isLedBy(item, /^(what|their|its)$/);
      const isEcho = item.links.some(({ field }) => sentence.fields.has(field));
      return isEcho || (isUniversal && isAfterFigure && isObject && !sentence.item(item.at - 1, 'and'));
    }
    default:
      return false;
  }
}

/** A higher rank is a smaller number to most people, and a greater one to a formula. */
function doubtRanks({ items, fields, doubts }: Sentence): void {
  const rank = [...fields].find(
    ({ kind, parts }) => kind === 'number' && parts.some((part) => /^rank(ing)?$/.test(part)),
  );
  const word = items.find(({ kind, text }) => kind !== 'field' && /\b(high|low)e(r|st)\b/i.test(text));
  if (rank && word) doubts.push(`"${word.text}" was taken of the number in ${rank.name.trim()}, and not of the place`);
}

function readSentence(sentence: Sentence, given: Given | undefined): Reading {
  checkShape(sentence);
  const predicates = readPredicates(sentence);
  const named = takeGroups(sentence);
  const [term] = sentence.allFree('term');
  const whole = given?.text ?? (term?.sense.kind === 'formula' ? term.sense.text : undefined);
  sentence.take(given ? undefined : term);
  const hasPeriod = sentence.items.some(({ kind }) => kind === 'period');
  const own = whole
    ? takeGiven(sentence, whole)
    : { value: readMeasure(sentence, named, hasPeriod), where: [], by: [] };
  const groups = [...named, ...takeListedGroups(sentence, named)];
  const dated = predicates.find(({ period }) => period);
  const by = writeGroups(
    sentence,
    groups,
    own.value,
    dated?.field,
    dated?.period?.span(sentence.clock.now.zoneName ?? 'UTC'),
  );
  const { where, period } = readFilters(sentence, predicates);
  doubtRanks(sentence);
  const left = sentence.left.find((item) => !isIdle(sentence, item));
  const object = left?.kind === 'by' || left?.kind === 'each' ? sentence.items[left.at + 1] : undefined;
  if (left)
    throw object && sentence.left.includes(object)
      ? new Unread(object, 'is no column, and no year, quarter, month or day')
      : new Unread(left);
  return {
    text: { value: own.value, where: unique([...own.where, ...where]), by: unique([...own.by, ...by]) },
    period,
    isImplied: sentence.isImplied,
    doubts: unique(sentence.doubts),
    terms: unique(sentence.terms),
  };
}

function attempt(sentence: Sentence, given: Given | undefined): Reading | Unread {
  try {
    return readSentence(sentence, given);
  } catch (error) {
    if (!(error instanceof Unread)) throw error;
    const [stray] = [...sentence.allFree('other'), ...sentence.allFree('unknown')];
    return stray && error.item?.kind !== 'other' ? new Unread(stray) : error;
  }
}

/** Reads a question under the choices of a clock. Undefined where those choices make no sense together. */
export type Reader = (clock: Clock) => Reading | undefined;

/** Finds the path to read a question by, or what stops the cheapest one. `clock` must take the first of any options. */
export function readerOf(lexicon: Lexicon, clock: Clock, given?: Given): Reader | Unread {
  const paths = pathsThrough(linksOf(lexicon, given?.names), lexicon.words.length);
  const limit = (paths[0]?.cost ?? 0) + MOST_DETOUR;
  const tried = paths
    .filter(({ cost }) => cost <= limit)
    .map((path) => {
      const sentence = new Sentence(path, lexicon, clock);
      return { path, outcome: attempt(sentence, given), cost: path.cost + sentence.penalty };
    });
  const read = tried.flatMap(({ path, outcome, cost }) =>
    outcome instanceof Unread
      ? []
      : { path, cost, label: writeFormula(outcome.text) + (outcome.period ? `, ${outcome.period.text}` : '') },
  );
  const least = Math.min(...read.map(({ cost }) => cost));
  const best = uniqueBy(
    read.filter(({ cost }) => cost < least + TIE),
    ({ label }) => label,
  );
  if (best.length === 0) return (tried[0]?.outcome as Unread | undefined) ?? new Unread(undefined);

  return (chosen) => {
    const meaning = chosen.choose({
      cause: 'scope.reading',
      subject: lexicon.words.map(({ key }) => key).join(' '),
      question: 'Which of these is asked for?',
      evidence: 'the words fit each equally well',
      options: best.map(({ label }) => [label, label]),
    });
    const path = best.find(({ label }) => label === meaning)?.path as Path;
    const outcome = attempt(new Sentence(path, lexicon, chosen), given);
    return outcome instanceof Unread ? undefined : outcome;
  };
}
