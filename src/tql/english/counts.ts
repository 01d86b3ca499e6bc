import { type AggregateItem, nounsAfter } from './aggregates.ts';
import { countsThings, type Field, isNumbered, isTally } from './fields.ts';
import { bestOf } from './names.ts';
import { canBe, type Item, type ItemOf, PENALTIES, type Sentence, Unread } from './sentence.ts';
import { singular } from './words.ts';

/** Where a label repeats, its values can be counted, or the rows that have one. */
function countOfLabel(sentence: Sentence, field: Field): string {
  sentence.counted = field;
  const meaning = sentence.choose({
    cause: 'scope.counted',
    subject: field.name,
    question: 'Is a count of these one of the different values, or of the rows?',
    evidence: `${field.name.trim()} has the same value in several rows`,
    options: [
      ['Different values', 'distinct'],
      ['Rows', 'rows'],
      ...(field.kind === 'number' && isNumbered(field.name)
        ? [['Neither: add the numbers up', 'sum'] as [string, string]]
        : []),
    ],
  });
  if (meaning === 'sum') return `SUM(${field.source})`;
  return meaning === 'rows' ? `COUNT(${field.source})` : `COUNT(DISTINCT ${field.source})`;
}

/** The last noun after the cue that no predicate has taken: `orders` in `how many paid customer orders`. */
function headOf(sentence: Sentence, nouns: Item[], last: number, isDistinct: boolean): Item | undefined {
  const free = nouns.findLast(
    (it) => sentence.free(it.at, 'rows') ?? (sentence.free(it.at, 'field') && (isDistinct || !sentence.canBeFlag(it))),
  );
  // In `how many products start with A` the column is both counted and tested.
  const [first] = nouns;
  const isPlural = first && singular(first.text.toLowerCase()) !== first.text.toLowerCase();
  const tested =
    isPlural && canBe(first, ({ kind }) => kind === 'text') && !sentence.canBeFlag(first) ? first : undefined;
  if (!isDistinct) return free ?? tested;
  // `How many different entries are there in the region column` is about the column.
  const named = free ?? nouns.findLast(({ kind }) => kind === 'field');
  const [later, rival] = sentence.allFree('field').filter(({ at }) => at > last);
  return !named || (named.kind === 'rows' && named.isGeneric && !rival) ? (later ?? named) : named;
}

function countOfRows(sentence: Sentence, head: ItemOf<'rows'>, isDistinct: boolean): string {
  const field = head.links[0]?.field;
  if (field && !field.isKey) return isDistinct ? distinctCount(sentence, field) : countOfLabel(sentence, field);
  if (isDistinct) sentence.penalty += PENALTIES.unnamedMeasure;
  if (isDistinct && !sentence.lexicon.fields.some(({ isKey }) => isKey))
    sentence.doubts.push(`each row was taken for another of the ${head.text}`);
  return 'COUNT(*)';
}

function distinctCount(sentence: Sentence, field: Field): string {
  sentence.counted = field;
  if (countsThings(field))
    sentence.doubts.push(`${field.name.trim()} holds a number for each row, and its different numbers were counted`);
  return `COUNT(DISTINCT ${field.source})`;
}

/** `How many units` adds them up. Of any other measure, the rows that have one may be meant as well. */
function countOfMeasure(sentence: Sentence, cue: AggregateItem, head: Item, field: Field): string {
  sentence.penalty += PENALTIES.sumAsCount;
  const sum = `SUM(${field.source})`;
  const isRows = sentence.lexicon.rowLikeness(head.text.toLowerCase()) === 0;
  if (countsThings(field) && !isRows && !/^count/i.test(cue.text)) return sum;
  const options: [string, string][] = [
    ['Their sum', sum],
    ['The rows that have one', `COUNT(${field.source})`],
  ];
  if (field.isWhole && !field.isMoney && !countsThings(field))
    options.push(['Different values', `COUNT(DISTINCT ${field.source})`]);
  return sentence.meaningOf(head, options, `number of ${head.text}`, 'scope.quantity');
}

/** In a table with no key and one tally, each row may stand for many things, as in `how many were in Ohio`. */
function countOfUnnamed(sentence: Sentence): string {
  const { fields } = sentence.lexicon;
  const [tally, rival] = fields.filter(isTally);
  if (!tally || rival || sentence.fields.has(tally) || fields.some(({ isKey }) => isKey)) return 'COUNT(*)';
  const meaning = sentence.choose({
    cause: 'scope.tally',
    subject: tally.name,
    question: 'Where a question asks how many, are the rows counted, or is this column added up?',
    evidence: `the table has no key, and ${tally.name.trim()} may say how many each row stands for`,
    options: [
      ['The rows are counted', 'rows'],
      ['It is added up', 'sum'],
    ],
  });
  return meaning === 'sum' ? `SUM(${tally.source})` : 'COUNT(*)';
}

/** `Kinds of ship` are the values of a column such as `type`, and never the ships. */
function countOfKinds(sentence: Sentence, kinds: Item): string {
  const links = sentence.lexicon.namer.link([singular(kinds.text.toLowerCase().split(' ')[0] ?? '')]);
  if (links.length === 0) throw new Unread(kinds, 'needs a column of types');
  return distinctCount(sentence, sentence.among(kinds, bestOf(links), 'kind'));
}

/** `last` is the position of the last word of the cue. */
export function readCount(sentence: Sentence, cue: AggregateItem, last: number): string {
  const nouns = nounsAfter(sentence, last);
  const distinct = nouns.find(({ kind }) => kind === 'distinct') ?? sentence.free(cue.at - 1, 'distinct');
  const head = headOf(sentence, nouns, last, distinct !== undefined);
  sentence.take(distinct, head, ...nouns.filter(({ kind }) => kind === 'distinct'));
  const kinds = nouns.find(({ kind, text }) => kind === 'distinct' && / of$/i.test(text));
  if (kinds && (head?.kind === 'rows' || canBe(head, ({ isKey }) => isKey))) return countOfKinds(sentence, kinds);
  if (
    !distinct &&
    head?.kind === 'rows' &&
    /^(case|person|people|instance|occurrence)s?$/i.test(head.text) &&
    head.isGeneric
  )
    return countOfUnnamed(sentence);
  if (head?.kind === 'rows') return countOfRows(sentence, head, distinct !== undefined);
  if (head?.kind !== 'field') {
    if (distinct) throw new Unread(distinct, 'is not said of any column');
    return /^how many|number/i.test(cue.text) ? countOfUnnamed(sentence) : 'COUNT(*)';
  }
  const field = sentence.pick(head);
  if (distinct) return distinctCount(sentence, field);
  if (field.isKey) return 'COUNT(*)';
  if (field.role === 'measure') return countOfMeasure(sentence, cue, head, field);
  // `Hires` are the rows that have a hire date.
  if (field.kind === 'date' && !/date|day|time/i.test(head.text)) return `COUNT(${field.source})`;
  // With nothing to pick out rows, `how many departments` cannot mean how many rows there are.
  const isAlone =
    head.at === last + 1 && sentence.items.length === head.at + 1 && cue.at === 0 && field.role === 'label';
  return isAlone && field.kind === 'text' ? distinctCount(sentence, field) : countOfLabel(sentence, field);
}
