import { TqlError } from '../errors.ts';
import { shorten } from '../wording.ts';

/** How text is split into cells. With only a delimiter it is plain: double quotes, which are doubled inside a cell. */
export interface Syntax {
  delimiter: string;
  /** Blank where nothing is quoted. */
  quote?: string;
  /** A backslash, or blank where a quote inside a quoted cell is written as it is. */
  escape?: string;
  /** Spaces and tabs around a cell, or around its quotes, are no part of it. */
  trim?: boolean;
  /** With a space as the delimiter: any run of spaces and tabs is one, and those at a line's ends are none. */
  aligned?: boolean;
}

export const BACKSLASH = '\\';
export const SPACE = 32;
export const QUOTE = 34;

export function isPlain({ quote, escape: mark, trim, aligned }: Syntax): boolean {
  return quote === undefined && mark === undefined && !trim && !aligned;
}

export function quoteOf({ quote = '"' }: Syntax): string {
  return quote;
}

/** Equal for two syntaxes that split alike. */
export function syntaxKey({ delimiter, quote, escape: mark, trim, aligned }: Syntax): string {
  return JSON.stringify([delimiter, quote, mark, Boolean(trim), Boolean(aligned)]);
}

/** Where the padding that begins at `from` ends. */
export function afterPadding(text: string, from: number, { delimiter, trim, aligned }: Syntax): number {
  if (!trim && !aligned) return from;
  let at = from;
  while (isSpace(text[at]) && (aligned || text[at] !== delimiter)) at++;
  return at;
}

export function isSpace(character: string | undefined): boolean {
  return character === ' ' || character === '\t';
}

export function endsCell(character: string | undefined, { delimiter, aligned }: Syntax): boolean {
  if (character === undefined || character === delimiter || character === '\n' || character === '\r') return true;
  return aligned === true && character === '\t';
}

/** A backslash before anything else is text, as in `C:\data`. */
export function isEscapeAt(text: string, at: number, syntax: Syntax): boolean {
  if (syntax.escape !== BACKSLASH || text[at] !== BACKSLASH) return false;
  const next = text[at + 1];
  return next === BACKSLASH || next === '"' || next === "'" || next === syntax.delimiter;
}

/** The position of the quote that closes the one at `open`, or -1. */
export function closingQuote(text: string, open: number, syntax: Syntax): number {
  const quote = quoteOf(syntax);
  let firstInner = -1;
  for (let at = open + 1; at < text.length; at++) {
    if (isEscapeAt(text, at, syntax)) at++;
    else if (text[at] !== quote) {
      // Unescaped quotes give no way to tell a cell of several lines from one that failed to close.
      if (firstInner >= 0 && (text[at] === '\n' || text[at] === '\r')) return firstInner;
    } else if (syntax.escape !== '') {
      if (text[at + 1] !== quote) return at;
      at++;
    } else if (endsCell(text[syntax.aligned ? at + 1 : afterPadding(text, at + 1, syntax)], syntax)) return at;
    else if (firstInner < 0) firstInner = at;
    else if (text[at - 1] === syntax.delimiter && !isSpace(syntax.delimiter)) return firstInner;
  }
  return firstInner;
}

/** The text of a cell as it is written in a file. One that only begins or ends with a quoted word is taken literally. */
export function unquote(written: string, syntax: Syntax): string {
  if (isPlain(syntax)) return unquotePlain(written);
  const text = syntax.trim ? withoutPadding(written) : written;
  const quote = quoteOf(syntax);
  const isQuoted = text.length > 1 && text[0] === quote && closingQuote(text, 0, syntax) === text.length - 1;
  if (!isQuoted) return unescaped(text, syntax, undefined);
  return unescaped(text.slice(1, -1), syntax, syntax.escape === '' ? undefined : quote);
}

/** `unquote` for the plain syntax. Every cell of a quoted table passes here, so it compares character codes. */
export function unquotePlain(written: string): string {
  if (written.length < 2) return written;
  const isPadded = written.charCodeAt(0) === SPACE || written.charCodeAt(written.length - 1) === SPACE;
  const text = isPadded ? written.trim() : written;
  if (text.length < 2 || text.charCodeAt(0) !== QUOTE || text.charCodeAt(text.length - 1) !== QUOTE) return written;
  const inner = text.slice(1, -1);
  if (!inner.includes('"')) return inner;
  return inner.replaceAll('""', '').includes('"') ? written : inner.replaceAll('""', '"');
}

function withoutPadding(text: string): string {
  let start = 0;
  let end = text.length;
  while (isSpace(text[start])) start++;
  while (end > start && isSpace(text[end - 1])) end--;
  return text.slice(start, end);
}

function unescaped(text: string, syntax: Syntax, doubled: string | undefined): string {
  if (!text.includes(BACKSLASH) && !(doubled && text.includes(doubled))) return text;
  let result = '';
  let from = 0;
  for (let at = 0; at < text.length; at++) {
    if (text[at] !== doubled && !isEscapeAt(text, at, syntax)) continue;
    result += text.slice(from, at);
    from = ++at;
  }
  return result + text.slice(from);
}

/** A cell as a file of this syntax writes it. Refuses text that the syntax has no way to write. */
export function quoteCell(text: string, syntax: Syntax, always = false): string {
  const quote = quoteOf(syntax);
  const escaped = syntax.escape === BACKSLASH ? text.replaceAll(BACKSLASH, '\\\\') : text;
  if (quote === '') return unquotedCell(text, escaped, syntax);
  if (!always && !text.includes(quote) && !text.includes('\uFEFF') && standsBare(text, syntax)) return escaped;
  const written = quote + escaped.replaceAll(quote, (syntax.escape ?? quote) + quote) + quote;
  if (syntax.escape === '' && closingQuote(written, 0, syntax) !== written.length - 1) throw unwritable(text);
  return written;
}

function standsBare(text: string, { delimiter, trim, aligned }: Syntax): boolean {
  if (text.includes(delimiter) || /[\r\n]/.test(text)) return false;
  if (aligned) return text !== '' && !text.includes('\t');
  return !trim || withoutPadding(text) === text;
}

function unquotedCell(text: string, escaped: string, syntax: Syntax): string {
  const { delimiter } = syntax;
  const canEscape = syntax.escape === BACKSLASH;
  if (!standsBare(canEscape ? text.replaceAll(delimiter, '_') : text, syntax)) throw unwritable(text);
  return escaped.replaceAll(delimiter, () => BACKSLASH + delimiter);
}

function unwritable(text: string): TqlError {
  return new TqlError(
    'usage',
    `the file's way of quoting cannot hold the cell ${JSON.stringify(shorten(text, 30))}`,
    'change the text, or save the file as standard CSV and commit it with --quote double --escape double',
  );
}
