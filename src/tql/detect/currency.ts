import { compareText } from '../collections.ts';
import { quoteName } from '../formula/tokens.ts';
import { NO_EFFECT } from '../model/effects.ts';
import type { InferredColumn } from '../profile/column.ts';
import type { Finding, Option } from '../questions/raise.ts';
import { few, quoteText, words } from '../wording.ts';
import { type DataDetector, isMeasure, type NotesDetector, textValues } from './evidence.ts';

const MONEY =
  /(^| )(amount|price|cost|revenue|salary|wage|fee|fare|income|profit|spend|budget|balance|payment|expense|turnover|gdp)s?( |$)/;
const NOT_MONEY = /(^| )(id|count|rate|pct|percent|ratio|index|share|rank|code|type|days|units|qty|kg|g|ml|mg)$|%/;
const CURRENCY =
  /\p{Sc}|(^| )(usd|eur|gbp|jpy|cny|chf|cad|aud|nzd|inr|brl|mxn|sek|nok|dkk|pln|zar|krw|sgd|hkd|dollars?|euros?|pounds|sterling|yen|yuan|francs?|rupees?|pesos?|kron[aeo]r?)( |$)/u;
const CURRENCY_COLUMN = /(^| )(currency|ccy)( code)?$/;

export const UNSTATED_CURRENCY = 'currency.unstated';

export function namesMoney(name: string): boolean {
  return CURRENCY.test(words(name)) || (MONEY.test(words(name)) && !NOT_MONEY.test(words(name)));
}

export const detectUnstatedCurrency: NotesDetector = (columns) => {
  if (columns.some(({ name }) => CURRENCY_COLUMN.test(words(name)))) return [];
  return columns
    .filter(
      ({ name, kind, format }) =>
        kind === 'number' &&
        namesMoney(name) &&
        !format.some((part) => /^(currency|percent|unit (?!thousand|[mb]illion))/.test(part)),
    )
    .filter(({ name, definition }) => !CURRENCY.test(words(`${name} ${definition}`)))
    .map(({ name }) => ({
      cause: UNSTATED_CURRENCY,
      subject: name,
      question: 'Which currency are these amounts in?',
      options: ['USD', 'EUR', 'GBP', 'Another currency', 'Not money'].map((text) => [text, NO_EFFECT]),
      evidence: `${name} looks like money, and neither its name, its cells nor its definition gives a currency`,
    }));
};

export function mixedCurrencies(subject: string, evidence: string, options: Option[]): Finding {
  const question = 'The amounts are in several currencies. Which rows belong in a total?';
  return {
    cause: 'currency.mixed',
    subject,
    question,
    options: [...options, ['All rows, unconverted', NO_EFFECT]],
    evidence,
  };
}

function statedByColumn(label: InferredColumn, measures: InferredColumn[]): Finding[] {
  const values = textValues(label).sort(compareText);
  const amounts = measures.filter(({ name }) => !CURRENCY.test(words(name)) && !NOT_MONEY.test(words(name)));
  if (CURRENCY_COLUMN.test(words(label.name))) {
    const options = values.slice(0, 6).map((code): Option => {
      return [`Only ${code}`, { kind: 'where', condition: `${quoteName(label.name)} = ${quoteText(code)}` }];
    });
    const named = amounts.filter(({ name }) => namesMoney(name));
    const subjects = values.length < 2 ? [] : named.length > 0 ? named : amounts;
    return subjects.map(({ name }) => mixedCurrencies(name, `${label.name} holds ${few(values)}`, options));
  }
  // A text that is the same in every row describes the table, and is the only place that names the unit.
  const [text = '', other] = values;
  if (other !== undefined || (label.stats.texts?.count ?? 0) < 3 || !CURRENCY.test(words(text))) return [];
  return amounts.map(({ name }) => ({
    cause: 'currency.label',
    subject: name,
    question: 'Only a label in the rows names a currency. Does it apply to these columns?',
    options: [
      ['Yes', NO_EFFECT],
      ['No', NO_EFFECT],
    ],
    evidence: `every row of ${label.name} says "${text}"`,
  }));
}

export const detectMixedCurrencies: DataDetector = ({ columns }) => {
  const measures = columns.filter(isMeasure);
  const labels = columns.filter(
    ({ name, stats }) => CURRENCY_COLUMN.test(words(name)) || stats.texts?.values?.size === 1,
  );
  return labels.slice(0, 10).flatMap((label) => statedByColumn(label, measures));
};
