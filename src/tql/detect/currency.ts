import { NO_EFFECT } from '../model/effects.ts';
import { currenciesShown } from '../model/provenance.ts';
import { isMeasure } from '../profile/column.ts';
import { differInCurrency } from '../questions/currencies.ts';
import type { Finding, Option } from '../questions/raise.ts';
import { few, words } from '../wording.ts';
import { type DataDetector, type NotesDetector, textValues } from './evidence.ts';

const MONEY =
  /(^| )(amount|price|cost|revenue|salary|wage|fee|fare|income|profit|spend|budget|balance|payment|expense|turnover|gdp)s?( |$)/;
const NOT_MONEY = /(^| )(id|count|rate|pct|percent|ratio|index|share|rank|code|type|days|units|qty|kg|g|ml|mg)$|%/;
const CURRENCY =
  /\p{Sc}|(^| )(usd|eur|gbp|jpy|cny|chf|cad|aud|nzd|inr|brl|mxn|sek|nok|dkk|pln|zar|krw|sgd|hkd|dollars?|euros?|pounds|sterling|yen|yuan|francs?|rupees?|pesos?|kron[aeo]r?)( |$)/u;
export const CURRENCY_COLUMN = /(^| )(currency|ccy)( code)?$/;

export const CONTRARY_CURRENCY = 'currency.contradicted';
export const UNSTATED_CURRENCY = 'currency.unstated';

const MIXED_FORMATS = 'currency.formats';

export function namesCurrency(text: string): boolean {
  return CURRENCY.test(words(text));
}

/** Whether a column could hold amounts in a currency that is named elsewhere. */
export function mayBeMoney(name: string): boolean {
  return !namesCurrency(name) && !NOT_MONEY.test(words(name));
}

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
    .filter(
      ({ name, definition, remarks, asked }) =>
        !namesCurrency(`${name} ${definition} ${remarks}`) &&
        !asked.some((cause) => ['currency.mixed', MIXED_FORMATS].includes(cause)),
    )
    .map(({ name }) => ({
      cause: UNSTATED_CURRENCY,
      subject: name,
      question: 'Which currency are these amounts in?',
      options: ['USD', 'EUR', 'GBP', 'Another currency', 'Not money'].map((text) => [text, NO_EFFECT]),
      evidence: `${name} looks like money, and neither its name, its cells nor its definition gives a currency`,
    }));
};

export const detectContraryCurrency: NotesDetector = (columns) =>
  columns
    .filter(({ currencies, definition }) => differInCurrency(currencies, definition))
    .map(({ name, currencies }) => ({
      cause: CONTRARY_CURRENCY,
      subject: name,
      question: 'The definition names another currency than the cells do. Which is right?',
      options: [
        ['The cells: the definition has yet to be corrected', NO_EFFECT],
        ['The definition', NO_EFFECT],
      ],
      evidence: `the cells of ${name} carry ${currencies}, which its definition does not name`,
    }));

/** `by` holds the column that names each row's currency, and is empty where the cells do. */
export function mixedCurrencies(subject: string, evidence: string, options: Option[], by: string[]): Finding {
  const question = 'The amounts are in several currencies. Which rows belong in a total?';
  return {
    cause: 'currency.mixed',
    subject,
    question,
    options: [...options, ['One figure for each currency', { kind: 'each', by }], ['All rows, unconverted', NO_EFFECT]],
    evidence,
  };
}

/** A cell's format is no part of its value, so no row of the table says which of the currencies it is in. */
export const detectCurrencyFormats: DataDetector = ({ columns, provenance }) =>
  columns.flatMap(({ name }): Finding[] => {
    const currencies = currenciesShown(provenance.columns.get(name));
    if (currencies.length < 2) return [];
    return [
      {
        cause: MIXED_FORMATS,
        subject: name,
        question: 'The sheet shows these amounts in several currencies. Are they?',
        options: [
          ['No: they are all in one, and can be added up', NO_EFFECT],
          ["Yes: the table has yet to get a column for each row's currency", undefined],
        ],
        evidence: `the cells of ${name.trim()} are formatted as ${few(currencies)}`,
      },
    ];
  });

/** A text that is the same in every row describes the table, and is the only place that names the unit. */
export const detectCurrencyLabels: DataDetector = ({ columns }) => {
  const amounts = columns.filter((column) => isMeasure(column) && mayBeMoney(column.name));
  const labels = columns.filter(
    ({ name, stats: { texts } }) => !CURRENCY_COLUMN.test(words(name)) && texts?.values?.size === 1 && texts.count > 2,
  );
  return labels.slice(0, 10).flatMap((label) => {
    const [text = ''] = textValues(label);
    return (namesCurrency(text) ? amounts : []).map(
      ({ name }): Finding => ({
        cause: 'currency.label',
        subject: name,
        question: 'Only a label in the rows names a currency. Does it apply to these columns?',
        options: [
          ['Yes', NO_EFFECT],
          ['No', NO_EFFECT],
        ],
        evidence: `every row of ${label.name} says "${text}"`,
      }),
    );
  });
};
