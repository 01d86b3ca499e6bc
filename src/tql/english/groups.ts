import { unique } from '../collections.ts';
import type { DatePartName } from '../formula/syntax.ts';
import type { Field } from './fields.ts';
import { linksTo } from './names.ts';
import type { Span } from './periods.ts';
import { type Item, type ItemOf, isLedBy, PENALTIES, type Sentence, Unread } from './sentence.ts';
import { LIGHT_VERBS } from './vocabulary.ts';

type GroupItem = ItemOf<'field' | 'part' | 'time'>;

const MOST_GROUPS = 2;

/** `Per` may ask for a ratio, and not for a breakdown. Gives whether it is dealt with, as in `average price per order`. */
function takePer(sentence: Sentence, per: Item): boolean {
  const object = sentence.free(per.at + 1, 'rows', 'field', 'part');
  const isAverage = sentence.allFree('aggregate').some(({ name }) => name === 'AVG' || name === 'MEDIAN');
  const fields = object?.kind === 'field' ? object.links.map(({ field }) => field) : [];
  if (fields.some(({ role }) => role === 'measure')) throw new Unread(per, 'asks for a ratio');
  if (!object || !isAverage) return false;
  const isRow =
    object.kind === 'rows' ? object.links.every(({ field }) => field.isKey) : fields.some(({ isKey }) => isKey);
  if (isRow) sentence.take(per, object);
  else if (
    object.kind === 'part' ||
    fields.some(({ role, kind }) => role === 'identifier' || role === 'year' || kind === 'date')
  )
    sentence.doubts.push(`"per ${object.text}" was read as a figure for each, and not as one over their totals`);
  return isRow;
}

/** Takes the columns that follow a word such as `by` or `each`, or that `wise` follows. */
export function takeGroups(sentence: Sentence): GroupItem[] {
  const groups: GroupItem[] = [];
  const takeList = (from: number, isLoose: boolean): boolean => {
    const item = sentence.free(from, 'field', 'part', 'time');
    if (!item || (!isLoose && isLedBy(item, /^(of|for|in|with|is|are|was|what|has|have)$/))) return false;
    sentence.take(item);
    groups.push(item);
    const joint = sentence.free(from + 1, 'and');
    const next = sentence.items[from + 1 + Number(joint !== undefined)];
    if (joint || next?.lead.join() === ',') takeList(next?.at ?? -1, false);
    return true;
  };
  for (const item of sentence.items) {
    if (item.kind === 'part' && item.isGroup) takeList(item.at, true);
    if (item.kind === 'wise' && takeList(item.at - 1, true)) sentence.take(item);
    // `For different regions` is a breakdown, and `how many different regions` is not.
    const isVarious = item.kind === 'distinct' && isLedBy(item, /^(for|in|among|of|from|with|at)$/);
    const isCounted =
      sentence.item(item.at - 1, 'aggregate')?.name === 'COUNT' &&
      item.lead.every((word) => /^(numbers?|of|the)$/.test(word));
    // `Used by customers` says who, and asks for no breakdown.
    if (item.kind === 'by' && /^by$/i.test(item.text) && LIGHT_VERBS.has(item.lead.at(-1) ?? ''))
      sentence.penalty += PENALTIES.groupAfterVerb;
    if (!sentence.free(item.at, 'by', 'each') && !(isVarious && !isCounted)) continue;
    if (/^by$/i.test(item.text) && sentence.items[item.at + 1]?.lead.includes('all')) continue;
    let next = item.at + 1;
    if (/^per$/i.test(item.text) && takePer(sentence, item)) continue;
    while (sentence.free(next, 'each', 'distinct', 'by')) next++;
    const rows = sentence.free(next + 1, 'field')?.lead.length === 0 ? sentence.free(next, 'rows') : undefined;
    if (takeList(next + Number(rows !== undefined), item.kind === 'each'))
      sentence.take(...sentence.items.slice(item.at, next));
  }
  return groups;
}

/**
 * Columns that are named beside the figure, as in `each type and its total`. That they are groups needs a sign: a word
 * such as `each`, `versus` or `different` that has found no other use, or the name of a chart.
 */
export function takeListedGroups(sentence: Sentence, known: readonly GroupItem[]): GroupItem[] {
  const isKnown = ({ links }: ItemOf<'field'>): boolean =>
    known.some(
      (group) => group.kind === 'field' && group.links.some(({ field }) => links.some((it) => it.field === field)),
    );
  sentence.take(...sentence.allFree('field').filter(isKnown));
  const signs = sentence.allFree('each', 'by', 'distinct', 'chart');
  const isLabel = (item: ItemOf<'field'>): boolean =>
    item.links.some(({ field }) => field.role !== 'measure' || field.isWhole) &&
    !isLedBy(item, /^(with|has|have|having)$/);
  const isSignOf = (item: Item, { kind, at, text }: Item): boolean => {
    if (kind === 'distinct') return at === item.at - 1;
    if (kind === 'by' && !/^(by|vs|versus|against)$/i.test(text)) return false;
    const isRows = sentence.mayNameRows(item);
    return kind === 'each' || (!isRows && (kind === 'chart' || !sentence.item(at + 1, 'field', 'value', 'rows')));
  };
  const isSigned = (item: Item): boolean => signs.some((sign) => isSignOf(item, sign));
  const listed = sentence.allFree('field').filter((item) => isLabel(item) && isSigned(item));
  sentence.penalty += listed.length * PENALTIES.listedGroup;
  sentence.take(...listed, ...sentence.allFree('chart'));
  // What is left of such words refers to the groups, unless a value follows: `North versus South` is no filter.
  for (const sign of known.length + listed.length > 0 ? signs : [])
    if (!sentence.item(sign.at + 1, 'value', 'period', 'number', 'term')) sentence.take(sign);
  return listed;
}

function dateField(sentence: Sentence, item: Item, named: Field | undefined): Field {
  const dates = sentence.lexicon.fields.filter(({ kind }) => kind === 'date');
  const [said] = sentence.allFree('field').filter(({ links }) => links.some(({ field }) => field.kind === 'date'));
  if (said) return sentence.pick(said, ({ kind }) => kind === 'date');
  if (named) return named;
  if (dates.length === 0) throw new Unread(item, 'needs a column of dates, and the table has none');
  const position = sentence.choose({
    cause: 'scope.date_group',
    subject: dates.map(({ name }) => name),
    question: 'By which dates are the rows broken down?',
    evidence: `"${item.text}" could be taken from any of ${dates.length} columns`,
    options: dates.map(({ name }, at) => [name.trim(), String(at + 1)]),
  });
  return dates[Number(position) - 1] ?? (dates[0] as Field);
}

/** A month or a quarter is of its year, or takes in that of every year. A day is always of its month and year. */
function dateGroups(sentence: Sentence, field: Field, part: DatePartName, isOneYear: boolean): string[] {
  const of = (...names: DatePartName[]): string[] => names.map((name) => `${name}(${field.source})`);
  if (part === 'DAY') return field.hasTimes ? of('YEAR', 'MONTH', 'DAY') : [field.source];
  const spansOneYear = field.least !== '' && field.least.slice(0, 4) === field.greatest.slice(0, 4);
  if (part === 'YEAR' || isOneYear || spansOneYear) return of(part);
  const noun = part.toLowerCase();
  const meaning = sentence.choose({
    cause: 'scope.yearly_part',
    subject: `by ${noun}`,
    question: `Is each ${noun} of each year a group, or the same ${noun} of all years?`,
    evidence: `${field.name.trim()} spans several years`,
    options: [
      ['Each year apart', 'apart'],
      ['All years together', 'together'],
    ],
  });
  return meaning === 'apart' ? of('YEAR', part) : of(part);
}

function overTime(sentence: Sentence, item: Item, named: Field | undefined): string[] {
  const { fields } = sentence.lexicon;
  const years = linksTo(fields.filter(({ role }) => role === 'year'));
  if (!fields.some(({ kind }) => kind === 'date')) return [sentence.among(item, years, 'year').source];
  const field = dateField(sentence, item, named);
  const step = sentence.choose({
    cause: 'scope.time_step',
    subject: 'over time',
    question: 'In what steps is time shown?',
    evidence: 'the question names none',
    options: [
      ['Years', 'YEAR'],
      ['Months', 'MONTH'],
      ['Days', 'DAY'],
    ],
  });
  if (step === 'DAY') return dateGroups(sentence, field, 'DAY', false);
  return ['YEAR', ...(step === 'MONTH' ? [step] : [])].map((name) => `${name}(${field.source})`);
}

/**
 * What follows `BY`, which is never what `value` measures. `named` is the column of dates that the question has named
 * elsewhere, and `span` its period.
 */
export function writeGroups(
  sentence: Sentence,
  items: readonly GroupItem[],
  value: string,
  named?: Field,
  span?: Span,
): string[] {
  const hasYear = items.some((item) => /^(years?|yearly|annual(ly)?)$/i.test(item.text));
  const isOneYear = hasYear || (span?.start !== undefined && span.start.year === span.end?.minus(1).year);
  const isMeasured = (source: string): boolean => /^(SUM|AVG|MEDIAN|MIN|MAX)\((.*)\)$/.exec(value)?.[2] === source;
  const groups = items
    .toSorted((a, b) => a.at - b.at)
    .map((item) => {
      if (item.kind === 'field') return [sentence.pick(item, ({ source }) => !isMeasured(source)).source];
      if (item.kind === 'time') return overTime(sentence, item, named);
      return dateGroups(sentence, dateField(sentence, item, named), item.name, isOneYear);
    });
  if (unique(groups.map(String)).length > MOST_GROUPS)
    throw new Unread(items.at(-1), `is one breakdown more than the ${MOST_GROUPS} that are read`);
  return unique(groups.flat());
}
