import { unique } from '../collections.ts';
import { isCurrency } from '../values/units.ts';

/** Signs and words for a currency, each with the codes that it can stand for. A dollar is any of many. */
const SPELLINGS: [RegExp, string][] = [
  [/€|\beuros?\b/i, 'EUR'],
  [/£|\bsterling\b/i, 'GBP'],
  [/₹|\brupees?\b/i, 'INR'],
  [/¥|\byen\b|\byuan\b/i, 'JPY CNY'],
  [/\$|\bdollars?\b/i, 'USD CAD AUD NZD SGD HKD TWD MXN ARS CLP COP BRL'],
];

/** The codes of the currencies that a text may name. */
function currenciesIn(text: string): string[] {
  const codes = (text.match(/\b[A-Z]{3}\b/g) ?? []).filter(isCurrency);
  return unique([...codes, ...SPELLINGS.flatMap(([spelling, all]) => (spelling.test(text) ? all.split(' ') : []))]);
}

/** Whether two texts each name a currency, and cannot mean the same one. */
export function differInCurrency(a: string, b: string): boolean {
  const ours = currenciesIn(a);
  const theirs = ours.length > 0 ? currenciesIn(b) : [];
  return theirs.length > 0 && !ours.some((code) => theirs.includes(code));
}
