import { RecordScanner } from '../csv/records.ts';
import { isConflictMarker } from '../csv/strays.ts';
import { quoteCell, quoteOf, type Syntax, unquote } from '../csv/syntax.ts';

/**
 * A record with new cells, in the manner of an old one, which may be blank. `origins` gives each cell's position in
 * the old record, or -1. A cell that stays the same stays as it was written, and one that changes keeps its quotes.
 */
export function rewriteRecord(
  syntax: Syntax,
  record: string,
  origins: readonly number[],
  cells: readonly string[],
): string {
  const scanner = new RecordScanner(record, syntax);
  const written = scanner.next() ? scanner.writtenCells() : [];
  const isQuoted = (text: string): boolean => (syntax.trim ? text.trimStart() : text)[0] === quoteOf(syntax);
  const quotesAll = written.length > 0 && written.every(isQuoted);
  const parts = origins.map((from, index) => {
    const old = written[from];
    const text = cells[index] ?? '';
    const mimicsGit = index === 0 && isConflictMarker(text);
    if (old !== undefined && unquote(old, syntax) === text && !(mimicsGit && from > 0) && movesSafely(old, syntax))
      return old;
    // Between single spaces, an empty cell that is left bare would pass for the padding of a quoted one.
    const isLost = text === '' && syntax.delimiter === ' ' && quoteOf(syntax) !== '';
    const cell = quoteCell(text, syntax, mimicsGit || isLost || (old === undefined ? quotesAll : isQuoted(old)));
    return syntax.trim && old?.trim() ? old.replace(old.trim(), () => cell) : cell;
  });
  const line = syntax.aligned ? respaced(record, written, parts) : parts.join(syntax.delimiter);
  return (line || quoteCell('', syntax, true)) + record.slice(scanner.contentEnd);
}

/** A last cell can end in a lone backslash, which would escape a delimiter that came to stand after it. */
function movesSafely(written: string, syntax: Syntax): boolean {
  return !syntax.escape || !written.endsWith(syntax.escape);
}

/** Joins cells with the spaces that stood before each position. */
function respaced(record: string, written: readonly string[], parts: readonly string[]): string {
  let at = 0;
  const spaces = written.map((text) => {
    const start = record.indexOf(text, at);
    const before = record.slice(at, start);
    at = start + text.length;
    return before;
  });
  return parts.map((text, index) => (spaces[index] ?? (index > 0 ? ' ' : '')) + text).join('');
}
