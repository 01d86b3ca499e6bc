import Big from 'big.js';
import { isCurrency, isKnownUnit, unitName } from '../values/units.ts';
import { quoteText } from '../wording.ts';
import { type Field, holdsYears } from './fields.ts';
import { type ItemOf, type Sentence, Unread } from './sentence.ts';

const CURRENCY_NAMES = new Map(
  Object.entries({ $: 'usd', dollar: 'usd', buck: 'usd', '€': 'eur', euro: 'eur', '£': 'gbp' }),
);

function currencyOf(unit: string): string | undefined {
  const code = (CURRENCY_NAMES.get(unit.toLowerCase().replace(/(?<=..)s$/, '')) ?? unit).toUpperCase();
  return isCurrency(code) ? code : undefined;
}

export function canonicalUnit(unit: string): string {
  return unitName(currencyOf(unit) ?? unit);
}

/** The units that a column's cells, name or definition give. Short words such as `in` are too often something else. */
export function unitsOf({ units, parts, definition }: Field): string[] {
  const stated = /\bin (?:US )?(\p{L}+)/u.exec(definition)?.[1];
  const named = [...parts.slice(-1), ...(stated ? [stated] : [])].filter((word) => word.length > 1 && word !== 'in');
  const known = named.filter((word) => isKnownUnit(canonicalUnit(word)));
  return [...units, ...known].map(canonicalUnit);
}

/** A number as the column holds it. Nothing is converted, so another unit or scale is refused. */
export function literal(sentence: Sentence, item: ItemOf<'number'>, unit: string, field: Field): string {
  const { digits, power } = item.numeral;
  const name = field.name.trim();
  if (power > 2 && field.isScaled) throw new Unread(item, `has a scale, and so has ${name}; give it as the cells do`);
  if (field.hasDecimalComma && /(?<!\d)\d{1,3}[.,]\d{3}(?![\d.,])/.test(item.text))
    throw new Unread(item, `could be two numbers, since ${name} has decimal commas; write it with no thousands mark`);
  if (unit !== '' && unit !== '%' && new Set(field.units.map(canonicalUnit)).size > 1)
    throw new Unread(item, `is in ${unit}, and ${name} mixes ${field.units.join(', ')}`);
  if (field.role === 'year' && digits.length === 4 && !holdsYears(field))
    throw new Unread(item, `is not how ${name} writes a year`);
  if (unit === '%') {
    const isFraction = field.greatest !== '' && Number(field.greatest) <= 1 && !field.units.includes('%');
    if (isFraction) sentence.doubts.push(`${name} was taken to hold fractions of one`);
    return isFraction ? new Big(digits).div(100).toFixed() : digits;
  }
  const wanted = canonicalUnit(unit);
  const units = unitsOf(field);
  const isUnstated = unit !== '' && !units.includes(wanted) && !(wanted === 'y' && field.parts.includes('age'));
  if (isUnstated && !isKnownUnit(wanted) && item.numeral.unit) throw new Unread(item);
  if (isUnstated && isKnownUnit(wanted) && !field.parts.some((part) => canonicalUnit(part) === wanted)) {
    if (units.length > 0) throw new Unread(item, `is in ${unit}, and ${name} is in ${units.join(' or ')}`);
    sentence.doubts.push(`${name} was taken to be in ${unit}`);
  }
  return digits;
}

/** Where a column gives each row's currency, the condition for the rows that are in this one. */
export function currencyCondition({ lexicon }: Sentence, unit: string): string | undefined {
  const code = currencyOf(unit);
  const [link, rival] = code ? lexicon.cells.link(code, true) : [];
  return link && !rival ? `${link.field.source} = ${quoteText(link.text)}` : undefined;
}
