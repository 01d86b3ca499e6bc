import { hasLeadingZero, pointInPlainDigits } from './plain-digits.ts';

export type DecimalMark = 'point' | 'comma';

/** A cell that is a number under at least one decimal mark. Its value under each is decimal text, such as `-1200.5`. */
export interface NumberCell {
  point: string | undefined;
  comma: string | undefined;
  /** `%`, a currency sign, or blank. */
  unit: string;
  /** Digits with a leading zero, such as `007`. */
  isCode: boolean;
}

const LONGEST = 80;
const GROUPED = /^-?[1-9]\d{0,2}\.\d{3}$/;
const DRESSED =
  /^([-+−]?)(?:([A-Z]{0,2}\p{Sc}) ?)?([-+−]?)([\d.,'’ \u00a0\u202f]*\d\.?)([eE][-+]?\d{1,3})?\s?(%|\p{Sc})?$/u;
const DIGITS: Record<DecimalMark, RegExp> = {
  point: /^(\d*|[1-9]\d{0,2}(?:[,'’\s]\d{3})+|[1-9]\d?(?:,\d\d)+,\d{3})(?:\.(\d*))?$/,
  comma: /^(\d*|[1-9]\d{0,2}(?:[.'’\s]\d{3})+)(?:,(\d+))?$/,
};

export function readNumber(text: string): NumberCell | undefined {
  if (text.length > LONGEST) return undefined;
  const point = pointInPlainDigits(text);
  if (point === undefined) return readDressed(text.trim());
  if (point < 0) return { point: text, comma: text, unit: '', isCode: hasLeadingZero(text) };
  const isGrouped = point === text.length - 4 && GROUPED.test(text);
  return { point: text, comma: isGrouped ? text.replace('.', '') : undefined, unit: '', isCode: false };
}

/** Signs, accountants' brackets, currency signs, percent signs, exponents and thousands separators. */
function readDressed(text: string): NumberCell | undefined {
  const isBracketed = text.startsWith('(') && text.endsWith(')');
  const match = DRESSED.exec(isBracketed ? text.slice(1, -1) : text);
  if (!match) return undefined;
  const [, outerSign = '', prefix, innerSign = '', digits = '', exponent = '', suffix] = match;
  if ((outerSign && innerSign) || (prefix && suffix)) return undefined;
  const sign = isBracketed || /[-−]/.test(outerSign + innerSign) ? '-' : '';
  const read = (mark: DecimalMark): string | undefined => {
    const parts = DIGITS[mark].exec(digits);
    if (!parts) return undefined;
    return `${sign}${parts[1]?.replace(/\D/g, '') || '0'}${parts[2] ? `.${parts[2]}` : ''}${exponent}`;
  };
  const point = read('point');
  const comma = read('comma');
  if (point === undefined && comma === undefined) return undefined;
  return { point, comma, unit: prefix ?? suffix ?? '', isCode: !sign && /^0\d+$/.test(digits) };
}
