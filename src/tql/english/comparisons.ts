import Big from 'big.js';
import { isCurrency } from '../values/units.ts';
import { type Field, holdsYears } from './fields.ts';
import { type FieldLink, linksTo } from './names.ts';
import { continuedField, extent, isOneOf, listFrom, type Predicate, subjectAfter, subjectBefore } from './predicate.ts';
import { canonicalUnit, currencyCondition, literal, unitsOf } from './quantities.ts';
import { canBe, type Item, type ItemOf, isLedBy, isShortForId, PENALTIES, type Sentence, Unread } from './sentence.ts';

type NumberItem = ItemOf<'number'>;

/** `more than 4`, `4 or more`, `between 4 and 6`, `4 to 6`, `4 or 6`, or `4` alone, with any unit and inner column. */
interface Comparison {
  items: Item[];
  numbers: NumberItem[];
  operator: string;
  hint: string | undefined;
  inner: ItemOf<'field'> | undefined;
  unit: string;
}

const OLDEST = 120;

const isNumeric = ({ kind }: Field): boolean => kind === 'number';
const isNumber = (item: Item): item is NumberItem => item.kind === 'number';

function comparisonAt(sentence: Sentence, at: number): Comparison | undefined {
  const cue = sentence.free(at, 'compare', 'between');
  const inner = cue && sentence.free(at + 1, 'field');
  const first = sentence.free(at + Number(!!cue) + Number(!!inner), 'number');
  if (!first) return undefined;
  const items: Item[] = [...(cue ? [cue] : []), first];
  const next = (): number => (items.at(-1)?.at ?? 0) + 1;
  const units: Item[] = [];
  const takeUnits = (): void => {
    for (let unit = sentence.free(next(), 'unit'); unit; unit = sentence.free(next(), 'unit')) {
      items.push(unit);
      units.push(unit);
    }
  };
  takeUnits();
  const joint = cue?.kind === 'between' ? sentence.free(next(), 'and') : undefined;
  const second = sentence.free(next() + Number(!!joint), 'number');
  const isRange = second !== undefined && cue?.kind !== 'compare' && (!!joint || second.lead.join() === 'to');
  if (cue?.kind === 'between' && !isRange) return undefined;
  const numbers = isRange ? [first, second] : cue || units.length > 0 ? [first] : listFrom(sentence, first, isNumber);
  items.push(...(joint ? [joint] : []), ...numbers.slice(1));
  takeUnits();
  const isPlain = !cue && numbers.length === 1;
  const bound = isPlain ? sentence.free(next(), 'bound') : undefined;
  if (bound) items.push(bound);
  takeUnits();
  const comparing = bound ?? (cue?.kind === 'compare' ? cue : undefined);
  const hint = units.some(({ text }) => /^old$/i.test(text)) ? 'age' : comparing?.hint;
  const unit = numbers.find(({ numeral }) => numeral.unit)?.numeral.unit ?? units[0]?.text ?? '';
  return { items, numbers, operator: isRange ? 'BETWEEN' : (comparing?.operator ?? '='), hint, inner, unit };
}

/** The column of a comparison that names none: by its unit, as an age, as the only amount, or as an order's money. */
function impliedLinks(sentence: Sentence, { items, unit, numbers, operator }: Comparison): FieldLink[] {
  const measures = sentence.lexicon.fields.filter(({ role }) => role === 'measure');
  const money = measures.filter(({ isMoney }) => isMoney);
  const wanted = canonicalUnit(unit);
  const inUnit = unit ? measures.filter((field) => unitsOf(field).includes(wanted)) : [];
  if (inUnit.length > 0) return linksTo(inUnit);
  if (isCurrency(wanted)) return linksTo(money);
  if (operator === '=') return [];
  const mayBeAge = (unit === '' || wanted === 'y') && numbers.every(({ numeral }) => Number(numeral.digits) <= OLDEST);
  const ages = mayBeAge ? sentence.hinted('age').map((link) => ({ ...link, isLoose: measures.length > 1 })) : [];
  if (ages.length > 0 || unit) return ages;
  if (measures.length === 1) return linksTo(measures);
  const isOfRows = sentence.mayNameRows(sentence.items[(items[0]?.at ?? 0) - 1]);
  return isOfRows && sentence.lexicon.isOfEvents ? linksTo(money, true) : [];
}

/** `Order 7` names an identifier, and `orders over 7` does not. `Discount in 2024` is no discount of 2,024. */
function namedBefore(
  sentence: Sentence,
  first: Item,
  { unit }: Comparison,
  fits: (field: Field) => boolean,
): ItemOf<'field'> | undefined {
  const item = subjectBefore(sentence, first.at, fits);
  const isBare = first.kind === 'number' && !unit && !sentence.item(first.at + 1, 'bound');
  if (!item || (first.kind === 'number' && isLedBy(first, /^(in|on|for|during|with|has|have)$/))) return undefined;
  return isShortForId(item) && !(isBare && first.lead.length === 0) ? undefined : item;
}

/**
 * The column that numbers are compared with:
 *
 * 1. One inside the comparison, as in `below age 30`, or right after it, as in `over 4 cylinders`.
 * 2. One before it, unless an adjective such as `older` is about another.
 * 3. That of the predicate before, as in `above 5 and below 9`.
 * 4. One that the unit or the table implies.
 */
function subjectOf(sentence: Sentence, comparison: Comparison, previous: Predicate | undefined): [Field, Item?] {
  const { items, operator, hint, inner, unit } = comparison;
  const { from, to } = extent(...items);
  const cue = sentence.items[from] as Item;
  const fits = hint === 'date' ? holdsYears : isNumeric;
  if (inner) return [sentence.pick(inner, fits), inner];
  // "More than 2 orders" counts rows, and says nothing of `order_id`.
  const isCounted = (field: Field): boolean => fits(field) && field.role !== 'identifier';
  const after = subjectAfter(sentence, to, isCounted, /^(of|in)?$/);
  const before = namedBefore(sentence, cue, comparison, fits);
  const isMeasure = !!before && (sentence.item(before.at - 1, 'aggregate')?.name ?? 'COUNT') !== 'COUNT';
  const own = before && !isMeasure ? sentence.free(before.at, 'field') : undefined;
  if (after && (after.lead.length === 0 || !own)) return [sentence.pick(after, isCounted), after];
  if (sentence.item(to + 1, 'rows', 'field')?.lead.length === 0 && !own)
    throw new Unread(cue, 'is said of a count of rows, which needs two steps');

  const hinted = sentence.hinted(hint).filter(({ field }) => fits(field));
  const among =
    (links: FieldLink[]) =>
    (field: Field): boolean =>
      links.some((link) => link.field === field);
  if (own && (hint !== 'age' || canBe(own, among(hinted)))) return [sentence.pick(own, fits), own];
  if (hinted.length > 0) return [sentence.among(cue, hinted, hint)];
  if (hint === 'age') throw new Unread(cue, 'is about an age, and no column gives one');
  const continued = continuedField(sentence, from, previous);
  if (continued && fits(continued)) return [continued];

  const implied = impliedLinks(sentence, comparison);
  if (!unit) sentence.penalty += PENALTIES.unnamedSubject;
  if (isMeasure && operator !== '=' && (!unit || implied.length === 0 || canBe(before, among(implied))))
    return [
      sentence.among(
        before,
        before.links.filter(({ field }) => fits(field)),
      ),
    ];
  if (implied.length === 0) throw new Unread(cue, 'is not said of any column of numbers');
  return [sentence.among(cue, implied, unit || 'amount')];
}

/** In `between 50 and 80k` both are thousands. */
function withSharedScale([first, second]: NumberItem[]): NumberItem | undefined {
  if (!first || !second || first.numeral.power > 0) return first;
  const scaled = new Big(first.numeral.digits).times(`1e${second.numeral.power}`);
  return scaled.lte(second.numeral.digits)
    ? { ...first, numeral: { ...first.numeral, digits: scaled.toFixed() } }
    : first;
}

export function numberPredicate(sentence: Sentence, at: number, previous?: Predicate): Predicate | undefined {
  const comparison = comparisonAt(sentence, at);
  if (!comparison) return undefined;
  const { items, numbers, operator, unit } = comparison;
  const first = withSharedScale(numbers) as NumberItem;
  if (operator === '=' && items[0]?.kind === 'number' && first.lead.at(-1) === 'in' && !/^\d{4}$/.test(first.text))
    throw new Unread(first, 'could be exact or a limit; say "exactly" or "at most"');
  sentence.take(...items);
  const [field, subject] = subjectOf(sentence, comparison, previous);
  const currency = unitsOf(field).length === 0 ? currencyCondition(sentence, unit) : undefined;
  const values = [first, ...numbers.slice(1)].map((item) => literal(sentence, item, currency ? '' : unit, field));
  const ordered = values.toSorted((a, b) => Number(a) - Number(b)).join(' AND ');
  const test =
    operator === '=' ? isOneOf(field.source, values) : { condition: () => `${field.source} ${operator} ${ordered}` };
  const place = { ...extent(...items, subject), field };
  return currency ? { ...place, condition: () => `${test.condition()} AND ${currency}` } : { ...place, ...test };
}

/** `profit greater than cost`. */
export function fieldsPredicate(sentence: Sentence, at: number): Predicate | undefined {
  const cue = sentence.free(at, 'compare');
  const right = sentence.free(at + 1, 'field');
  const isAmount = ({ role, kind }: Field): boolean => role === 'measure' || role === 'year' || kind === 'date';
  const left = subjectBefore(sentence, at, isAmount);
  if (!cue || !left || !sentence.free(left.at, 'field') || sentence.item(left.at - 1, 'aggregate')) return undefined;
  if (!canBe(right, isAmount)) return undefined;
  sentence.take(cue);
  const one = sentence.pick(left, isAmount);
  const other = sentence.pick(right, (field) => isAmount(field) && field.kind === one.kind);
  return { ...extent(left, right), condition: () => `${one.source} ${cue.operator} ${other.source}` };
}
