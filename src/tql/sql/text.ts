import { TqlError } from '../errors.ts';

// The text of a query. DuckDB parses it, and says where each part begins; this finds where parts end.

/** A word in small letters, a quoted text or name, or any other single character. */
export interface Token {
  value: string;
  start: number;
  end: number;
  /** How many brackets are open around it. */
  depth: number;
}

/** Text to stand in place of a part of the query. */
export interface Edit {
  start: number;
  end: number;
  text: string;
}

const TOKEN =
  /(--[^\n\r]*|\/\*.*?\*\/)|e'(?:[^'\\]|\\.|'')*'|'[^']*(?:''[^']*)*'|"[^"]*(?:""[^"]*)*"|(\$\w*\$).*?\2|[\p{L}\p{N}_][\p{L}\p{N}_$]*|\S/gisu;

export function tokensOf(query: string): Token[] {
  let depth = 0;
  return Array.from(query.matchAll(TOKEN)).flatMap(({ 0: text, 1: comment, index: start }) => {
    if (comment) return [];
    if (')]}'.includes(text)) depth--;
    const token = { value: text.toLowerCase(), start, end: start + text.length, depth };
    if ('([{'.includes(text)) depth++;
    return token;
  });
}

/** The position of the bracket that closes the one at `open`. */
export function closing(tokens: readonly Token[], open: number): number {
  return tokens.findIndex(({ depth }, at) => at > open && depth === tokens[open]?.depth);
}

/** A statement without the semicolon and the comments after it. */
export function statementOf(query: string): string {
  return query.slice(0, tokensOf(query).findLast(({ value }) => value !== ';')?.end ?? 0);
}

export function applyEdits(query: string, edits: readonly Edit[]): string {
  return edits
    .toSorted((a, b) => b.start - a.start)
    .reduce((text, edit) => text.slice(0, edit.start) + edit.text + text.slice(edit.end), query);
}

export function quoteName(name: string): string {
  return `"${name.replaceAll('"', '""')}"`;
}

/** A name as a person would type it. */
export function typedName(name: string): string {
  return /^[a-z_]\w*$/i.test(name) ? name : quoteName(name);
}

/** DuckDB tells names apart as if their ASCII letters were small. */
export function foldName(name: string): string {
  return name.replace(/[A-Z]+/g, (capitals) => capitals.toLowerCase());
}

/** The position in a text of one that DuckDB gives in bytes. */
export function positionAt(query: string, bytes: number): number {
  return new TextDecoder().decode(new TextEncoder().encode(query).subarray(0, bytes)).length;
}

/** An error that shows its line of the query, with a caret under the place if that is known. */
export function queryError(query: string, at: number | undefined, problem: string, hint: string): TqlError {
  if (at === undefined || at < 0 || at > query.length) return new TqlError('invalid_query', problem, hint);
  const lines = query.slice(0, at).split('\n');
  const before = lines.at(-1) ?? '';
  const shown = before.slice(-60);
  const excerpt = (shown + query.slice(at, at + 40).split(/[\r\n]/, 1)[0]).replace(/\s/g, ' ');
  const place = query.includes('\n') ? `line ${lines.length}, column ${before.length + 1}` : `position ${at + 1}`;
  return new TqlError('invalid_query', `${problem} at ${place}\n  ${excerpt}\n  ${' '.repeat(shown.length)}^`, hint);
}
