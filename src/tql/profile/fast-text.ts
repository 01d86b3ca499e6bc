// Shortcuts for the loop that sees every cell of a table. None of them changes a result.

const CAPITAL_A = 65;
const CAPITAL_L = 76;
const SMALL_L = 108;
const SMALL_Z = 122;
const COLON = 58;

/** Letters before a value are a currency, a quarter, or the name of a month or a weekday, and digits follow soon. */
const AFTER_LETTERS =
  /^(?:[A-Z]{2,3}(?:\d|-\d+[.,'’])|[A-Za-z]+(?:[-/]?(?:(?:1[6-9]|2[01])\d\d|\d\d?)(?!\d)|-f|[^-/\w]\D{0,20}\d))/;

/** `INV-2024` is no value, though `MAR-2024` is. */
const CODE = /^(?!JAN|FEB|MA[RY]|APR|JU[NL]|AUG|SEP|OCT|NOV|DEC)[A-Z]+-\d+$/;

/** V8 copies a slice that is shorter than this, and makes a longer one a view of its source. */
const SHORTEST_VIEW = 13;

/** One quick test spares most text a dozen slow ones. */
export function mayBeValue(text: string): boolean {
  const first = text.charCodeAt(0);
  return first < CAPITAL_A || first > SMALL_Z || (!CODE.test(text) && AFTER_LETTERS.test(text));
}

/** A digit, or a sign, a bracket or a space, all of which come before the digits. */
export function beginsLikeNumber(text: string): boolean {
  return text.charCodeAt(0) < COLON;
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
