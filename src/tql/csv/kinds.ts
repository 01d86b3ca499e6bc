import { readDate } from '../values/dates.ts';
import { readNumber } from '../values/numbers.ts';

/**
 * What a cell holds, as far as telling names from data goes. A measure is a number with a unit, such as `5%`. An
 * address is anything that only a machine would be called by: a link, a path, a hash.
 */
export type Kind = 'blank' | 'number' | 'measure' | 'date' | 'time' | 'address' | 'text';

const LONGEST_VALUE = 80;
const MISSING =
  /^(?:[-–—?.*_]*|n\/?a|#n\/a|n\/[dk]|n\.[ad]\.|nan|null|nil|none|tb[acd]|unknown|missing|\[[cxz]\]|-?inf|\\n)$/i;
const TIME = /^\d{1,3}:[0-5]\d(?::[0-5]\d(?:[.,]\d+)?)? ?(?:[ap]m)?$/i;
/** A unit, though it could be read as zero. */
const THOUSANDS = /^(?:\p{Sc} ?['’,]?|['’])000s?$/u;
const ADDRESSES = {
  link: /(?:https?:\/\/|ftp:\/\/|www\.)[^\s,;|]+/,
  mail: /[\w.+-]+@[\w-]+(?:\.[\w-]+)+/,
  host: /\d{1,3}(?:\.\d{1,3}){3}|[\da-f]{2}(?::[\da-f]{2}){5}/,
  file: /(?:[a-z]:)?[\w./\\-]+\.(?:jpe?g|png|gif|tiff?|wav|mp[34]|pdf|txt|html?|xml|json|csv)/,
  colour: /#[\da-f]{6}/,
  hex: /0x[\da-f]+/,
  hash: /[\da-f]{8}(?:-?[\da-f]{4}){3}-?[\da-f]{12,44}/,
};
const ADDRESS = new RegExp(
  `^(?:${Object.values(ADDRESSES)
    .map(({ source }) => source)
    .join('|')})$`,
  'i',
);

/** Markers of a missing value count as blank. */
export function kindOf(cell: string): Kind {
  const text = cell.trim();
  const kind = text.length <= LONGEST_VALUE && /\p{Nd}/u.test(text) ? numericKind(text) : undefined;
  return kind ?? (MISSING.test(text) ? 'blank' : ADDRESS.test(text.slice(0, 300)) ? 'address' : 'text');
}

function numericKind(text: string): Kind | undefined {
  if (THOUSANDS.test(text)) return undefined;
  if (TIME.test(text)) return 'time';
  if (readNumber(text)) return /[\p{L}%]/u.test(text.replace(/\d\.?e[-+]?\d/i, '')) ? 'measure' : 'number';
  return readDate(text) && 'date';
}

export function isValueKind(kind: Kind): boolean {
  return kind !== 'text' && kind !== 'blank';
}

export function isValue(cell: string): boolean {
  return isValueKind(kindOf(cell));
}

export function isYear(cell: string): boolean {
  return /^(?:1[89]|20)\d\d$|^2100$/.test(cell.trim());
}

/** A value that is no year, since years often name columns. */
export function isDatum(cell: string): boolean {
  return isValue(cell) && !isYear(cell);
}
