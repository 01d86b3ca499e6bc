// Shortcuts for the loop that sees every cell of a table. None of them changes a result.

const CAPITAL_A = 65;
const CAPITAL_L = 76;
const SMALL_L = 108;

const PLAINLY_TEXT = /^[A-Za-z]+(?:[-_/0-9]|$| [A-Za-z])/;

/** V8 copies a slice that is shorter than this, and makes a longer one a view of its source. */
const SHORTEST_VIEW = 13;

/** Only `US$` or a month's name begins a value with letters. One quick test spares most text a dozen slow ones. */
export function mayBeValue(text: string): boolean {
  return text.charCodeAt(0) < CAPITAL_A || !PLAINLY_TEXT.test(text);
}

/** Whether the last word is "total". The last letter rules out most texts without a search. */
export function endsInTotal(text: string): boolean {
  const last = text.charCodeAt(text.length - 1);
  return (last === SMALL_L || last === CAPITAL_L) && / total$/i.test(text);
}

/** A copy that does not keep alive the whole chunk from which it was sliced. */
export function detach(text: string): string {
  return text.length < SHORTEST_VIEW ? text : ` ${text}`.slice(1);
}
