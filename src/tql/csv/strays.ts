import { BACKSLASH, quoteOf, type Syntax } from './syntax.ts';

const LESS_THAN = 60;
const GREATER_THAN = 62;

/** Git's own lines. `=======` alone is not among them, since people underline with it. */
export function isConflictMarker(text: string, at = 0): boolean {
  // The fast way out, which nearly every row of a table takes.
  const first = text.charCodeAt(at);
  if (first !== LESS_THAN && first !== GREATER_THAN) return false;
  return /^(?:<{7}|>{7})(?:[ \r\n]|$)/.test(text.slice(at, at + 8));
}

/** Whether a record of several lines would be as many whole rows, were it not for its quotes. */
export function swallowsLines(written: readonly string[], delimiter: string, width: number): boolean {
  const spanning = written.find((text) => text.includes('\n') || text.includes('\r'));
  if (spanning === undefined || width < 2) return false;
  const lines = written.join(delimiter).split(/\r\n?|\n/);
  // The lines of an address or a paragraph can have the right number of commas by chance.
  if (spanning.includes(`${delimiter} `) || lines.length + width < 5) return false;
  return lines.every((line) => line.split(delimiter).length === width);
}

export function hasStrayQuote(written: readonly string[], cells: readonly string[], syntax: Syntax): boolean {
  const quote = quoteOf(syntax);
  for (let column = 0; quote !== '' && column < cells.length; column++) {
    const cell = cells[column] ?? '';
    // The fast way out: a cell that lost its quotes is shorter than it was written.
    const mayBeLiteral = syntax.trim || cell.length === written[column]?.length;
    if (mayBeLiteral && cell.includes(quote) && cell.trim() === written[column]?.trim() && isStray(cell.trim(), syntax))
      return true;
  }
  return false;
}

/** Whether a cell opens with a quote that does not close at its end, and holds more than a quoted word would. */
function isStray(text: string, syntax: Syntax): boolean {
  const quote = quoteOf(syntax);
  if (!text.startsWith(quote)) return false;
  const isUnpaired = text.split(quote).length % 2 === 0 || text.includes(BACKSLASH + quote);
  const quoted = text.slice(0, text.indexOf(quote, 1));
  return isUnpaired || quoted.endsWith(syntax.delimiter) || (text.endsWith(quote) && /\s$/.test(quoted));
}
