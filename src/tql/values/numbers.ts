import Big from 'big.js';
import { hasLeadingZero, pointInPlainDigits } from './plain-digits.ts';
import { groupsByComma, isCurrency, mayFollowNumber, powerOf } from './units.ts';

export type DecimalMark = 'point' | 'comma';

/** Credit or debit. Which is negative depends on whose books they are. */
export type LedgerSide = 'CR' | 'DR';

/** A cell that is a number under at least one decimal mark. Its value under each is decimal text, such as `-1200.5`. */
export interface NumberCell {
  point: string | undefined;
  comma: string | undefined;
  /** `%`, a currency, a unit of measure, a flag in letters, or blank. */
  unit: string;
  side: LedgerSide | undefined;
  /** Digits with a leading zero, such as `007`. */
  isCode: boolean;
}

const LONGEST = 80;
const GROUPED = /^-?[1-9]\d{0,2}\.\d{3}$/;
/** The dash of a price such as `12.-` stands for no cents, and is no minus. */
const NO_CENTS = /(?<=\d)[.,]--?(?!\d)/;
const SCALED = /^(.*\d) ?([A-Za-z]{1,9}\.?)((?: \S{1,4})?\)?)$/;
const PARTS = /^(\D{0,12}?)([.,]?\d(?:[\d.,'’ ]*\d)?\.?)([eE][-+]?\d{1,3})?(\D{0,20}|\D{1,4}[23])$/;
/** Brackets, signs and a currency, in any order that ledgers use. */
const BEFORE = /^([-+(]?) ?([^-+( ]*) ?([-+(]?) ?$/;
/** A minus or a closing bracket on either side of a unit; then a side of a ledger, or a mark for a footnote. */
const AFTER =
  /^( ?[-)])?( ?)((?![CD][Rr]\.?$)[^-()[\]*†‡ ]+)?( ?[-)])? ?(?:([CD])[Rr]\.?|[*†‡]{1,3}|\([a-z]{1,2}\)|\[[a-z]{1,2}\])?$/;
const DIGITS: Record<DecimalMark, RegExp> = {
  point: /^(?<whole>\d*|[1-9]\d{0,2}([,' ])\d{3}(?:\2\d{3})*|[1-9]\d?(?:,\d\d)+,\d{3})(?:\.(?<fraction>\d*))?$/,
  comma: /^(?<whole>\d*|[1-9]\d{0,2}([.' ])\d{3}(?:\2\d{3})*)(?:,(?<fraction>\d+))?$/,
};

export function readNumber(text: string): NumberCell | undefined {
  if (text.length > LONGEST) return undefined;
  const point = pointInPlainDigits(text);
  if (point === undefined) {
    const plain = plainCharacters(text).trim().replace(NO_CENTS, '');
    return readScaled(plain) ?? readDressed(plain);
  }
  if (point < 0) return { point: text, comma: text, unit: '', side: undefined, isCode: hasLeadingZero(text) };
  const isGrouped = point === text.length - 4 && GROUPED.test(text);
  const comma = isGrouped ? text.replace('.', '') : undefined;
  return { point: text, comma, unit: '', side: undefined, isCode: false };
}

/** A number and a word that is no known unit, as in `12 boxes`. Only its column can tell that from an address. */
export function readCounted(text: string): NumberCell | undefined {
  const [, digits = '', word = ''] = (text.length <= LONGEST && /^(.*\d) (\p{L}{2,20})\.?$/u.exec(text.trim())) || [];
  const number = word ? readNumber(digits) : undefined;
  return number?.unit === '' && !number.isCode ? { ...number, unit: word } : undefined;
}

/** Full-width characters, and every kind of dash and space, as their plain forms. Invisible marks are dropped. */
export function plainCharacters(text: string): string {
  if (!/[^ -~]/.test(text)) return text;
  return text
    .replace(/\p{Cf}/gu, '')
    .replace(/[！-～￠-￦]/g, (wide) => wide.normalize('NFKC'))
    .replace(/[‐-—−]/g, '-')
    .replace(/’/g, "'")
    .replace(/\s/g, ' ');
}

/** `5 million`, `$1.2m` or `3 Mio. €`, multiplied out. */
function readScaled(text: string): NumberCell | undefined {
  const [, before, word = '', after = ''] = SCALED.exec(text) ?? [];
  const number = before && powerOf(word, true) ? readDressed(before + after) : undefined;
  const power = number && powerOf(word, isCurrency(number.unit));
  if (!number || !power) return undefined;
  const scaled = (digits: string | undefined): string | undefined =>
    digits && new Big(digits).times(10 ** power).toFixed();
  return { ...number, point: scaled(number.point), comma: scaled(number.comma), isCode: false };
}

interface Dress {
  sign: string;
  unit: string;
  side: LedgerSide | undefined;
}

/** What stands around the digits. A number has at most one sign, and a bracket must close. */
function readDress(before: string, digits: string, after: string): Dress | undefined {
  const front = BEFORE.exec(before.replace(/ +/g, ' '));
  const back = AFTER.exec(after.replace(/ +/g, ' '));
  if (!front || !back) return undefined;
  const [, outer = '', prefix = '', inner = ''] = front;
  const [, near = '', space, suffix = '', far = '', letter] = back;
  const signs = (outer + inner + near + far).replaceAll(' ', '');
  if (!/^([-+]?|\(\))$/.test(signs) || (letter && signs)) return undefined;
  // `USD-5` is the name of something, unlike the Swiss `CHF-5.50`. And `5-day` is no negative.
  const isName = /[A-Z]-$/.test(before) && /^\d+$/.test(digits);
  if (isName || (near === '-' && suffix && !space)) return undefined;
  if (prefix && !isCurrency(prefix) && prefix !== '%') return undefined;
  if (suffix && !mayFollowNumber(suffix, space === ' ')) return undefined;
  // In `$5 CAD`, the code says which dollar.
  if (prefix && suffix && !(/^[A-Z]{3}$/.test(suffix) && isCurrency(suffix))) return undefined;
  const side = letter === undefined ? undefined : (`${letter}R` as LedgerSide);
  return { sign: /[-(]/.test(signs) ? '-' : '', unit: suffix || prefix, side };
}

function readDressed(text: string): NumberCell | undefined {
  const [, before = '', digits, exponent = '', after = ''] = PARTS.exec(text) ?? [];
  if (digits === undefined) return undefined;
  // The point of `Rs.500` belongs to the currency.
  if (digits.startsWith('.') && isCurrency(`${before}.`))
    return readDressed(`${before}. ${text.slice(before.length + 1)}`);
  const dress = before || after ? readDress(before, digits, after) : { sign: '', unit: '', side: undefined };
  if (!dress) return undefined;
  const read = (mark: DecimalMark): string | undefined => {
    const parts = DIGITS[mark].exec(digits)?.groups;
    if (!parts) return undefined;
    const fraction = parts.fraction ? `.${parts.fraction}` : '';
    return `${dress.sign}${parts.whole?.replace(/\D/g, '') || '0'}${fraction}${exponent}`;
  };
  const point = read('point');
  const isGrouped = /^[1-9]\d{0,2},\d{3}$/.test(digits) && groupsByComma(before.replace(/[-+(]/g, ''), dress.unit);
  const comma = isGrouped ? undefined : read('comma');
  if (point === undefined && comma === undefined) return undefined;
  return { point, comma, unit: dress.unit, side: dress.side, isCode: !dress.sign && /^0\d+$/.test(digits) };
}
