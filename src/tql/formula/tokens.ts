import { TqlError } from '../errors.ts';

export interface Token {
  /** A `word` is bare and may be a keyword; a `name` is in double quotes, backticks or square brackets. */
  kind: 'number' | 'text' | 'word' | 'name' | 'symbol' | 'end';
  value: string;
  start: number;
  end: number;
}

const KEYWORDS = /^(and|or|not|in|between|is|null|where|distinct)$/i;
const WORD = /[\p{L}_][\p{L}\p{N}\p{M}_]*/uy;
const UNQUOTED: [Token['kind'], RegExp][] = [
  ['text', /\d{4}-\d\d-\d\d(?:T[\d:]{5,8}Z?)?/y],
  ['number', /(?:\d+(?:\.\d*)?|\.\d+)(?![\p{L}_])/uy],
  ['word', WORD],
  ['symbol', /<=|>=|<>|!=|==|[-+*/(),=<>]/y],
];
const CLOSING: Record<string, string> = { "'": "'", '"': '"', '`': '`', '[': ']' };

/** An error that shows the formula, with a caret under the place. */
export function formulaError(source: string, at: number, problem: string, hint: string): TqlError {
  const from = Math.max(0, at - 60);
  const excerpt = source.slice(from, at + 40).replace(/\s/g, ' ');
  return new TqlError(
    'invalid_formula',
    `${problem} at position ${at + 1}\n  ${excerpt}\n  ${' '.repeat(at - from)}^`,
    hint,
  );
}

/** Where something stands in a formula. */
export interface Place {
  source: string;
  start: number;
}

export function refusal({ source, start }: Place, problem: string, hint: string): TqlError {
  return formulaError(source, start, problem, hint);
}

export function isKeyword(word: string): boolean {
  return KEYWORDS.test(word);
}

export function quoteName(name: string): string {
  WORD.lastIndex = 0;
  return WORD.exec(name)?.[0] === name && !isKeyword(name) ? name : `"${name.replaceAll('"', '""')}"`;
}

function readQuoted(source: string, start: number, closing: string): Token {
  let close = source.indexOf(closing, start + 1);
  while (close >= 0 && source[close + 1] === closing) close = source.indexOf(closing, close + 2);
  if (close < 0) throw formulaError(source, start, 'a quote opens and never closes', `close it with ${closing}`);
  const value = source.slice(start + 1, close).replaceAll(closing + closing, closing);
  return { kind: closing === "'" ? 'text' : 'name', value, start, end: close + 1 };
}

function readToken(source: string, start: number): Token {
  const closing = CLOSING[source.charAt(start)];
  if (closing) return readQuoted(source, start, closing);
  for (const [kind, pattern] of UNQUOTED) {
    pattern.lastIndex = start;
    const value = pattern.exec(source)?.[0];
    if (value) return { kind, value, start, end: start + value.length };
  }
  const hint = 'put a text in \'single quotes\', and a column name with spaces or signs in "double quotes"';
  throw formulaError(source, start, `unexpected ${source.charAt(start)}`, hint);
}

export function tokenize(source: string): Token[] {
  const tokens: Token[] = [];
  for (let at = 0; at < source.length; at++) {
    if (/\s/.test(source.charAt(at))) continue;
    const token = readToken(source, at);
    tokens.push(token);
    at = token.end - 1;
  }
  return [...tokens, { kind: 'end', value: '', start: source.length, end: source.length }];
}

/** The tokens that stand where a column can. `BY` and `LIKE` are not reserved: right after a value they are the grammar's. */
export function nameTokens(tokens: readonly Token[]): Token[] {
  let isAfterValue = false;
  return tokens.filter(({ kind, value }, index) => {
    if (kind === 'word' && isKeyword(value)) {
      isAfterValue = /^null$/i.test(value) || (isAfterValue && /^not$/i.test(value));
      return false;
    }
    if (kind === 'word' && isAfterValue) {
      isAfterValue = /^group$/i.test(value);
      return false;
    }
    isAfterValue = kind !== 'symbol' || value === ')';
    return (kind === 'word' || kind === 'name') && tokens[index + 1]?.value !== '(';
  });
}

/** A formula with some columns renamed. One that cannot be read is left as it is. */
export function renameInFormula(source: string, names: ReadonlyMap<string, string>): string {
  try {
    // A formula may name a column without its edge spaces.
    const renames = new Map([...Array.from(names, ([from, to]) => [from.trim(), to] as const), ...names]);
    return nameTokens(tokenize(source)).reduceRight((text, { value, start, end }) => {
      const name = renames.get(value);
      return name === undefined ? text : text.slice(0, start) + quoteName(name) + text.slice(end);
    }, source);
  } catch (error) {
    if (error instanceof TqlError) return source;
    throw error;
  }
}
