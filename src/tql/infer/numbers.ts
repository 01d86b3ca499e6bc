export type DecimalMark = 'point' | 'comma';

/** A cell that is a number under at least one convention. The readings are plain decimal text, such as `-1200.5`. */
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

/** For digits with at most a minus and a point: where the point is, or -1. Most cells end here, so it uses no pattern. */
function plainPoint(text: string): number | undefined {
  const first = Number(text.charCodeAt(0) === 45);
  let point = -1;
  for (let at = first; at < text.length; at++) {
    const code = text.charCodeAt(at);
    if (code === 46 && point < 0 && at > first && at < text.length - 1) point = at;
    else if (code < 48 || code > 57) return undefined;
  }
  return text.length > first ? point : undefined;
}

/** With no more digits than this, both parts of a decimal fraction are exact, and so their quotient rounds correctly. */
const MOST_EXACT_DIGITS = 15;

/** The same as `Number`, which takes several times as long for a string that was just sliced. */
export function toNumber(reading: string): number {
  if (reading.length > MOST_EXACT_DIGITS) return Number(reading);
  const isNegative = reading.charCodeAt(0) === 45;
  let digits = 0;
  let scale = 0;
  for (let at = Number(isNegative); at < reading.length; at++) {
    const code = reading.charCodeAt(at);
    if (code > 57) return Number(reading);
    if (code !== 46) digits = digits * 10 + code - 48;
    scale = code === 46 ? 1 : scale * 10;
  }
  return (isNegative ? -digits : digits) / (scale || 1);
}

export function readNumber(text: string): NumberCell | undefined {
  if (text.length > LONGEST) return undefined;
  const point = plainPoint(text);
  if (point === undefined) return readDressed(text.trim());
  const isCode = text.charCodeAt(0) === 48 && text.length > 1 && text.charCodeAt(1) !== 46;
  if (point < 0) return { point: text, comma: text, unit: '', isCode };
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
  const [point, comma] = [read('point'), read('comma')];
  if (point === undefined && comma === undefined) return undefined;
  return { point, comma, unit: prefix ?? suffix ?? '', isCode: !sign && /^0\d+$/.test(digits) };
}
