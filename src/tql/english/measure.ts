import { itemAt } from '../collections.ts';
import type { AggregateName } from '../formula/syntax.ts';
import { type Field, isNumbered } from './fields.ts';
import { canBe, type Item, type ItemOf, isLedBy, isShortForId, type Sentence, Unread } from './sentence.ts';
import { FLOWS } from './vocabulary.ts';
import { singular } from './words.ts';

type AggregateItem = ItemOf<'aggregate'>;

/** Penalties, for what is possible but less usual than another reading of the same words. */
const SUM_AS_COUNT = 0.6;
const UNNAMED = 0.5;

const DURATION = /^(time|duration|(min|minute|sec|second|hour|day)s?)$/;
const SECOND_FIGURE = 'asks for a second figure; ask for one at a time';

const isNumeric = ({ kind, role }: Field): boolean => kind === 'number' && role !== 'identifier';
const isOrdered = ({ kind }: Field): boolean => kind !== 'text';

/**
 * The one aggregate that the words ask for. In a run such as `total number of` or `average count of`, a total yields
 * to any other, and a count to any but a total. `How much` and `total` elsewhere only go along with it.
 */
function aggregateOf(sentence: Sentence): { cue: AggregateItem; name: AggregateName; last: number } | undefined {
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
function nounsAfter(sentence: Sentence, at: number): Item[] {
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

/** Where a label repeats, its values can be counted, or the rows that have one. */
function countOfLabel(sentence: Sentence, field: Field): string {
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

function readCount(sentence: Sentence, cue: AggregateItem, last: number): string {
  const { cells } = sentence.lexicon;
  const nouns = nounsAfter(sentence, last);
  const distinct = nouns.find(({ kind }) => kind === 'distinct') ?? sentence.free(cue.at - 1, 'distinct');
  const isCounted = (item: Item): boolean =>
    !!sentence.free(item.at, 'rows') ||
    (!!sentence.free(item.at, 'field') && (!!distinct || !canBe(item, (field) => !!cells.flagOf(field))));
  const elsewhere = distinct && sentence.allFree('field').filter(({ at }) => at > last);
  const isVague = (item: Item | undefined): boolean =>
    !item || (item.kind === 'rows' && elsewhere?.length === 1 && item.links.length === 0 && item.isGeneric);
  // In `how many products start with A` the column is both counted and tested.
  const plural = nouns.find(
    (it) =>
      it.kind === 'field' &&
      it.at === last + 1 &&
      singular(it.text.toLowerCase()) !== it.text.toLowerCase() &&
      canBe(it, ({ kind }) => kind === 'text') &&
      !canBe(it, (field) => !!cells.flagOf(field)),
  );
  const named = nouns.findLast(isCounted) ?? plural ?? (distinct && nouns.findLast(({ kind }) => kind === 'field'));
  const head = (isVague(named) && elsewhere?.[0]) || named;
  sentence.take(distinct, head, ...nouns.filter(({ kind }) => kind === 'distinct'));
  if (head?.kind === 'rows') {
    const [{ field } = { field: undefined }] = head.links;
    if (field && !field.isKey) return distinct ? `COUNT(DISTINCT ${field.source})` : countOfLabel(sentence, field);
    if (distinct) sentence.penalty += UNNAMED;
    if (distinct && !sentence.lexicon.fields.some(({ isKey }) => isKey))
      sentence.doubts.push(`each row was taken for another of the ${head.text}`);
    return 'COUNT(*)';
  }
  if (head?.kind !== 'field') {
    if (distinct) throw new Unread(distinct, 'is not said of any column');
    return 'COUNT(*)';
  }
  const field = sentence.pick(head);
  if (distinct) return `COUNT(DISTINCT ${field.source})`;
  if (field.isKey) return 'COUNT(*)';
  if (field.role !== 'measure') return countOfLabel(sentence, field);
  sentence.penalty += SUM_AS_COUNT;
  const isQuantity = field.parts.some(
    (part) => singular(part) !== part || /^(num|number|no|count|qty|quantity|total)$/.test(part),
  );
  const options: [string, string][] = [
    ['Their sum', `SUM(${field.source})`],
    ['The rows that have one', `COUNT(${field.source})`],
  ];
  const isSum = isQuantity && !field.isMoney && !/^count/i.test(cue.text);
  return sentence.meaningOf(head, isSum ? options.slice(0, 1) : options, `number of ${head.text}`, 'scope.quantity');
}

/** `Total sales`, `how much money` or `how much` alone: each of the table's few measures is a reading. */
function impliedMeasure(sentence: Sentence, cue: AggregateItem, name: AggregateName, nouns: Item[]): string {
  const [money] = sentence.allFree('money');
  const [amount] = sentence.allFree('amount');
  const isHowMuch = /much/i.test(cue.text);
  const rows = nouns.findLast(({ kind }) => kind === 'rows') ?? (isHowMuch ? sentence.allFree('rows')[0] : undefined);
  const word = money ?? rows ?? amount;
  const isNamed = money !== undefined || amount !== undefined || sentence.lexicon.isOfEvents;
  if (name !== 'SUM' && !isNamed) throw new Unread(cue, 'is not said of any column of numbers');
  const measures = sentence.lexicon.fields.filter(
    (field) => field.role === 'measure' && !sentence.lexicon.cells.flagOf(field),
  );
  const hasMoney = measures.some(({ isMoney }) => isMoney);
  const isPriced = money !== undefined || /^value$/i.test(amount?.text ?? '') || name === 'MIN' || name === 'MAX';
  const wanted = measures.filter(({ isMoney, parts }) =>
    isPriced ? isMoney : !hasMoney || !parts.some((part) => DURATION.test(part)),
  );
  const options = (wanted.length > 0 ? wanted : measures).map(({ name, source }): [string, string] => [
    name.trim(),
    source,
  ]);
  if (money && wanted.length === 0) sentence.doubts.push('no column is known to hold money');
  const counts = name === 'SUM' && !isHowMuch && !money && !amount && rows !== undefined;
  sentence.penalty += UNNAMED;
  sentence.isImplied = true;
  sentence.take(money, amount, rows);
  const all: [string, string][] = counts ? [...options, ['The number of rows', 'COUNT(*)']] : options;
  if (all.length === 0) throw new Unread(word ?? cue, 'needs a column of numbers, and the table has none');
  const meaning = word ? sentence.meaningOf(word, all) : sentence.meaningOf(cue, all, 'how much', 'scope.measure');
  return meaning === 'COUNT(*)' ? meaning : `${name}(${meaning})`;
}

/** A superlative is read only as a figure. `The oldest ship` and `the ship with the most crew` ask for a row. */
function extremeOf(sentence: Sentence, cue: AggregateItem, after: ItemOf<'field'> | undefined): Field | undefined {
  const hinted = sentence.hinted(cue.hint);
  const isHinted = (field: Field): boolean => hinted.some((link) => link.field === field);
  const asked = sentence
    .allFree('hint')
    .find(({ hint }) => hint === cue.hint || (cue.hint === 'height' && hint === 'length'));
  const before = sentence.allFree('field').find((item) => item.at < cue.at && canBe(item, isHinted));
  if (before) return sentence.pick(before, isHinted);
  if (asked && !canBe(after, isHinted) && hinted.length > 0) {
    sentence.take(asked);
    return sentence.among(asked, hinted, cue.hint);
  }
  if (!after) return undefined;
  const between = sentence.items.slice(cue.at + 1, after.at);
  const isOfRow = between.some(({ kind }) => kind === 'rows') && after.lead.length > 0 && !canBe(after, isHinted);
  if (isOfRow || sentence.item(after.at + 1, 'rows')?.lead.length === 0) throw new Unread(cue, 'asks for a row');
  sentence.take(asked);
  const isTime = (field: Field): boolean => isOrdered(field) && (field.kind !== 'number' || isHinted(field));
  return sentence.pick(after, cue.hint === 'date' ? isTime : cue.hint === 'age' ? isHinted : isOrdered);
}

function readFigure(sentence: Sentence, cue: AggregateItem, name: AggregateName, last: number): string {
  const isExtreme = name === 'MIN' || name === 'MAX';
  const fits = isExtreme ? isOrdered : isNumeric;
  const nouns = nounsAfter(sentence, last);
  const isFlag = (item: Item): boolean => canBe(item, (field) => !!sentence.lexicon.cells.flagOf(field));
  // `The largest order` is not the greatest `order_id`.
  const free = sentence.allFree('field').filter((item) => canBe(item, fits) && !isShortForId(item));
  const plain = free.some((item) => !isFlag(item)) ? free.filter((item) => !isFlag(item)) : free;
  const later = plain.find(({ at }) => at > last);
  const after = later && isLedBy(later, /^(with|has|have|having)$/) ? undefined : later;
  if (isExtreme) {
    const field = extremeOf(sentence, cue, after);
    if (field) return `${name}(${field.source})`;
    if (cue.hint) throw new Unread(cue, 'asks for a row; name the column, as in "the greatest age"');
  }
  const item = isExtreme ? undefined : (after ?? plain.findLast(({ at }) => at < cue.at));
  if (item) return `${name}(${sentence.pick(item, fits).source})`;
  const [hint] = sentence.allFree('hint');
  sentence.take(hint);
  if (hint && !isExtreme) return `${name}(${sentence.among(hint, sentence.hinted(hint.hint), hint.hint).source})`;
  const label = nouns.findLast((noun) => sentence.free(noun.at, 'field'));
  const isRows = sentence.lexicon.rowLikeness(label?.text.toLowerCase() ?? '') !== undefined;
  if (label?.kind === 'field' && !isRows && name === 'SUM' && !/^sum|much/i.test(cue.text))
    return readCount(sentence, cue, last);
  if (label) throw new Unread(label, 'is no column of amounts');
  if (sentence.item(last, 'aggregate')?.name === 'COUNT') throw new Unread(cue, 'of a count needs two steps');
  return impliedMeasure(sentence, cue, name, nouns);
}

/** `Revenue by region` names no aggregate. What flows is added up, and of anything else the average is as likely. */
function readBare(sentence: Sentence, groups: readonly Item[], hasPeriod: boolean): string {
  const [item, rival] = sentence.allFree('field').filter((it) => canBe(it, ({ role }) => role === 'measure'));
  const [rows] = sentence.allFree('rows', 'money');
  const isOverAmounts = groups.some(
    (group) => group.kind === 'field' && group.links.every(({ field }) => field.role === 'measure'),
  );
  const isListed = sentence.items.some((it) => isLedBy(it, /^(list|are|were|all)$/));
  const word = item ?? rows;
  if (!word || rival || isOverAmounts || (isListed && groups.length === 0)) throw new Unread(undefined);
  sentence.penalty += UNNAMED;
  const isFlow = word.text
    .toLowerCase()
    .split(/\W+/)
    .some((said) => FLOWS.has(singular(said)));
  if (!item) {
    if (!isFlow && groups.length === 0) throw new Unread(undefined);
    if (!isFlow && word.kind === 'rows') return 'COUNT(*)';
    return impliedMeasure(sentence, { ...word, kind: 'aggregate', name: 'SUM' }, 'SUM', [word]);
  }
  if (!isFlow && groups.length === 0 && !hasPeriod) throw new Unread(undefined);
  const field = sentence.pick(item, ({ role }) => role === 'measure');
  const name = isFlow
    ? 'SUM'
    : sentence.choose({
        cause: 'scope.aggregate',
        subject: field.name,
        question: 'Where a question names no aggregate, is the total meant, or the average?',
        evidence: `${field.name.trim()} can be added up or averaged`,
        options: [
          ['The total', 'SUM'],
          ['The average', 'AVG'],
        ],
      });
  return `${name}(${field.source})`;
}

/** Takes the aggregate and what it is of, and gives them as a formula. */
export function readMeasure(sentence: Sentence, groups: readonly Item[], hasPeriod: boolean): string {
  const aggregate = aggregateOf(sentence);
  if (!aggregate) return readBare(sentence, groups, hasPeriod);
  const { cue, name, last } = aggregate;
  const isOfRows = cue.at > 0 && isLedBy(cue, /^(with|has|have|had|having|whose|which|who)$/);
  const isAfterThought = /^(in|on)$/.test(cue.lead.at(-1) ?? '');
  if (
    isOfRows &&
    !isAfterThought &&
    (name === 'MIN' || name === 'MAX' || groups.length + sentence.allFree('each').length === 0)
  )
    throw new Unread(cue, 'picks out rows or groups here, and is not what is asked for');
  if (name !== 'SUM' && name !== 'COUNT' && sentence.item(last + 1, 'part')?.isGroup)
    throw new Unread(cue, 'of totals over time needs two steps');
  const value = name === 'COUNT' ? readCount(sentence, cue, last) : readFigure(sentence, cue, name, last);
  sentence.take(
    ...sentence
      .allFree('hint')
      .filter(({ hint }) => sentence.hinted(hint).some(({ field }) => sentence.fields.has(field))),
  );
  return value;
}
