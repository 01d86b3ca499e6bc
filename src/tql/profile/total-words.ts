import { endsInTotal } from './fast-text.ts';

const WORD = '(?:grand |sub-?)?totals?|sum|summe|gesamt|insgesamt|totaal|totale|overall';
const ONLY_THE_WORD = new RegExp(`^(?:${WORD}|all):?$`, 'i');
const BEGINS_WITH_IT = new RegExp(`^(?:${WORD}|all|(?:grand |sub-?)?totals?[ :,].{0,30}|all [a-z]{3,20}s)$`, 'i');
const LONGEST = 40;

/** `Total` or `Grand total`, which is reason enough to ask. */
export function saysTotal(text: string): boolean {
  return ONLY_THE_WORD.test(text.trim());
}

/** Those, and `North total`, `Total Asia` or `All ages`. So is `Total Recall`, and the values must bear them out. */
export function looksLikeTotal(text: string): boolean {
  return text.length < LONGEST && (endsInTotal(text) || BEGINS_WITH_IT.test(text));
}
