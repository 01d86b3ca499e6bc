import type { AggregateName } from '../formula/syntax.ts';
import { type AggregateItem, aggregateOf, nounsAfter } from './aggregates.ts';
import { readCount } from './counts.ts';
import { type Field, isDuration, isTally } from './fields.ts';
import { canBe, type Item, type ItemOf, isLedBy, isShortForId, PENALTIES, type Sentence, Unread } from './sentence.ts';
import { FLOWS } from './vocabulary.ts';
import { singular } from './words.ts';

const NEVER_SUMMED = /^(rate|ratio|pct|percent|percentage|%|age|rating|score|avg|average|mean|temperature)$/;

const isNumeric = ({ kind, role }: Field): boolean => kind === 'number' && role !== 'identifier';
const isOrdered = ({ kind }: Field): boolean => kind !== 'text';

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
  const wanted = measures.filter((field) => (isPriced ? field.isMoney : !hasMoney || !isDuration(field)));
  const options = (wanted.length > 0 ? wanted : measures).map(({ name, source }): [string, string] => [
    name.trim(),
    source,
  ]);
  if (money && wanted.length === 0) sentence.doubts.push('no column is known to hold money');
  const counts = name === 'SUM' && !isHowMuch && !money && !amount && rows !== undefined;
  sentence.penalty += PENALTIES.unnamedMeasure;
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
  // `The largest order` is not the greatest `order_id`.
  const free = sentence.allFree('field').filter((item) => canBe(item, fits) && !isShortForId(item));
  const unflagged = free.filter((item) => !sentence.canBeFlag(item));
  const plain = unflagged.length > 0 ? unflagged : free;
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
  const isRows = sentence.mayNameRows(label);
  const isPlural = /s$/i.test(label?.text ?? '');
  if (label?.kind === 'field' && isPlural && !isRows && name === 'SUM' && !/^sum|much/i.test(cue.text))
    return readCount(sentence, cue, last);
  if (label) throw new Unread(label, 'is no column of amounts');
  if (sentence.item(last, 'aggregate')?.name === 'COUNT') throw new Unread(cue, 'of a count needs two steps');
  return impliedMeasure(sentence, cue, name, nouns);
}

/** What flows or counts things is added up, and a rate is averaged. Of anything else, either is as likely. */
function usualAggregate(sentence: Sentence, field: Field, isFlow: boolean): string {
  if (field.parts.some((part) => NEVER_SUMMED.test(part))) return 'AVG';
  if (isFlow) return 'SUM';
  return sentence.choose({
    cause: 'scope.aggregate',
    subject: field.name,
    question: 'Where a question names no aggregate, is the total meant, or the average?',
    evidence: `${field.name.trim()} can be added up or averaged`,
    options: [
      ['The total', 'SUM'],
      ['The average', 'AVG'],
    ],
  });
}

/** `Revenue by region` and `orders yesterday` name no aggregate. With no group or period, most such words ask for a list. */
function readBare(sentence: Sentence, groups: readonly Item[], hasPeriod: boolean): string {
  const isMeasure = ({ role }: Field): boolean => role === 'measure';
  const [item, rival] = sentence.allFree('field').filter((it) => canBe(it, isMeasure));
  const word = item ?? sentence.allFree('rows', 'money')[0];
  const isOverAmounts = groups.some(
    (group) => group.kind === 'field' && group.links.every(({ field }) => isMeasure(field)),
  );
  const isListed =
    groups.length === 0 && sentence.items.some((it) => isLedBy(it, /^(list|show|are|were|all|find|give|return)$/));
  const isForEachRow = groups.some(
    (group) => group.kind === 'field' && group.links.every(({ field }) => field.isKey && field.role === 'identifier'),
  );
  if (!word || rival || isOverAmounts || isListed || isForEachRow) throw new Unread(undefined);
  const isFlow = word.text
    .toLowerCase()
    .split(/\W+/)
    .some((said) => FLOWS.has(singular(said)));
  if (!isFlow && !canBe(item, isTally) && groups.length === 0 && !hasPeriod) throw new Unread(undefined);
  sentence.penalty += PENALTIES.unnamedMeasure;
  if (!item) {
    const cue: AggregateItem = { ...word, kind: 'aggregate', name: 'SUM' };
    return isFlow || word.kind === 'money' ? impliedMeasure(sentence, cue, 'SUM', [word]) : 'COUNT(*)';
  }
  const field = sentence.pick(item, isMeasure);
  return `${usualAggregate(sentence, field, isFlow || isTally(field))}(${field.source})`;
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
