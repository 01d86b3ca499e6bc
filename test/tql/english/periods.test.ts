import { describe, expect, test } from 'vitest';
import { readQuestions } from '../../../src/tql/model/question.ts';
import { documentOf, lines } from '../../support/tables.ts';
import { inWords, ORDERS, settle } from '../../support/words.ts';

const dayOf = (row) => new Date(Date.UTC(2022, 11, 25 + row)).toISOString().slice(0, 10);
const DAYS = documentOf(`day,n\n${lines(780, (row) => `${dayOf(row)},${1000 + ((row * 7919) % 997)}`)}`);

/** The first day and the day after the last, of each answer. */
function spans(phrase, document = DAYS, inquiry = {}) {
  const { formulas } = inWords(document, `Total n ${phrase}`, inquiry);
  return formulas.map((formula) => formula.replace(/^.*?WHERE |day |'/g, '').replace(' AND ', ' ')).sort();
}

test.each([
  ['today', '>= 2024-11-05 < 2024-11-06'],
  ['yesterday', '>= 2024-11-04 < 2024-11-05'],
  ['the day  before yesterday', '>= 2024-11-03 < 2024-11-04'],
  ['in the past 10 days', '>= 2024-10-27 < 2024-11-06'],
  ['this week', '>= 2024-11-04 < 2024-11-11'],
  ['last week', '>= 2024-10-28 < 2024-11-04'],
  ['in the previous month', '>= 2024-10-01 < 2024-11-01'],
  ['this quarter', '>= 2024-10-01 < 2025-01-01'],
  ['last year', '>= 2023-01-01 < 2024-01-01'],
  ['last Tuesday', '>= 2024-10-29 < 2024-10-30'],
  ['last November', '>= 2023-11-01 < 2023-12-01'],
  ['this March', '>= 2024-03-01 < 2024-04-01'],
  ['three days ago', '>= 2024-11-02 < 2024-11-03'],
  ['in the last two full months', '>= 2024-09-01 < 2024-11-01'],
  ['year to date', '>= 2024-01-01 < 2024-11-06'],
  ['last year to date', '>= 2023-01-01 < 2023-11-06'],
  ['since Tuesday', '>= 2024-11-05'],
  ['MTD', '>= 2024-11-01 < 2024-11-06'],
  ['this quarter to date', '>= 2024-10-01 < 2024-11-06'],
  ['in 2023', '>= 2023-01-01 < 2024-01-01'],
  ['in Feb 2024', '>= 2024-02-01 < 2024-03-01'],
  ['in 2024-02', '>= 2024-02-01 < 2024-03-01'],
  ['on February 29th, 2024', '>= 2024-02-29 < 2024-03-01'],
  ['on the 5th of May 2023', '>= 2023-05-05 < 2023-05-06'],
  ['on 25/12/2023', '>= 2023-12-25 < 2023-12-26'],
  ['on 1 March', '>= 2024-03-01 < 2024-03-02'],
  ['in Q4 last year', '>= 2023-10-01 < 2024-01-01'],
  ['in 2023 Q2', '>= 2023-04-01 < 2023-07-01'],
  ['in the second half of 2023', '>= 2023-07-01 < 2024-01-01'],
  ['between November and February 2024', '>= 2023-11-01 < 2024-03-01'],
  ['from November 2023 to February', '>= 2023-11-01 < 2024-03-01'],
  ['between 2023-01-30 and 2023-02-02', '>= 2023-01-30 < 2023-02-03'],
  ['since December', '>= 2023-12-01'],
  ['since last week', '>= 2024-10-28'],
  ['in 2024 or later', '>= 2024-01-01'],
  ['after March 2024', '>= 2024-04-01'],
  ['before March 2024', '< 2024-03-01'],
  ['through March 2024', '< 2024-04-01'],
])('%s is %s, in words and beside a formula', (phrase, span) => {
  expect([spans(phrase), spans(phrase, DAYS, { formula: 'SUM(n)' })]).toEqual([[span], [span]]);
});

describe('where people differ', () => {
  test.each([
    ['in the last 3 months', '>= 2024-08-01 < 2024-11-01', '>= 2024-08-06 < 2024-11-06', '>= 2024-09-01 < 2024-12-01'],
    ['in October', '>= 2024-10-01 < 2024-11-01', 'MONTH(day) = 10'],
    ['between December and January', '>= 2023-12-01 < 2024-02-01', 'MONTH(day) >= 12 OR MONTH(day) <= 1'],
    ['until March 2024', '< 2024-03-01', '< 2024-04-01'],
    ['from March 2024', '>= 2024-03-01', '>= 2024-03-01 < 2024-04-01'],
  ])('%s has an answer for each way', (phrase, ...expected) => {
    expect(spans(phrase)).toEqual(expected);
  });

  test('one answer serves every count of that unit', () => {
    const settled = settle(inWords(DAYS, 'Total n in the last 3 months'), 'Whole months');
    expect(spans('over the past 6 months', settled)).toEqual(['>= 2024-05-01 < 2024-11-01']);
  });

  test('a fiscal year is asked about: when it begins, and then what it is named for', () => {
    const begun = settle(inWords(DAYS, 'Total n this fiscal year'), 'February');
    expect(spans('fiscal year to date', begun)).toEqual(['>= 2024-02-01 < 2024-11-06']);
    const named = settle(inWords(begun, 'Total n in FY24'), 'in which it ends');
    expect(spans('in Q2 FY2024', named)).toEqual(['>= 2023-05-01 < 2023-08-01']);
  });

  test('nothing is asked where the data makes no difference', () => {
    const result = inWords(ORDERS, 'Total revenue in August');
    expect([result.values, result.certain]).toEqual([['8'], true]);
    expect(readQuestions(result.after)).toEqual(readQuestions(ORDERS));
  });
});

test('a year at the end of a list is that of all its months', () => {
  expect(inWords(ORDERS, 'Total revenue in March and October 2023').values).toEqual(['3']);
});

test('a month with no year is looked for before the table ends', () => {
  expect(inWords(ORDERS, 'Total revenue since October', { now: '2030-01-01T00:00:00Z' }).values).toEqual(['48']);
});

describe('beside a formula', () => {
  const given = (question, formula = 'SUM(revenue_usd)', document = ORDERS) => inWords(document, question, { formula });

  test.each([
    ['How much except in 2024?', '63', /"2024", which was not read/],
    ['How much in 2023 and 2024?', '63', /"2023", "2024"/],
    ['How much at the end of March 2024?', '63', /"march 2024"/],
    ['How much since Easter?', '63', /"since easter"/],
    ['How much on Mondays in 2024?', '60', /"mondays"/],
    ['How much for gadgets, by region?', '63', /"by region", and the formula does not/],
    ['How much on 03/04/2024?', '63', /which was not read/],
  ])('%s is in doubt', (question, value, doubt) => {
    expect(given(question)).toMatchObject({ values: [value], doubts: [expect.stringMatching(doubt)] });
  });

  test('a number that the formula has is no year', () => {
    const result = given('How many between 1900 and 2000?', 'COUNT(* WHERE revenue_usd NOT BETWEEN 1900 AND 2000)');
    expect(result).toMatchObject({ values: ['6'], certain: true });
  });

  test("the formula's own dates hold, with a doubt if they take rows outside the period", () => {
    expect(given('How much in October 2024?', "SUM(revenue_usd WHERE day >= '2024')")).toMatchObject({
      values: ['60'],
      doubts: [expect.stringMatching(/takes rows outside "october 2024"/)],
    });
  });

  test('a phrase of the first release still narrows a formula that is open at one end', () => {
    expect(given('Yesterday?', "SUM(revenue_usd WHERE day >= '2024')")).toMatchObject({
      values: ['32'],
      certain: true,
    });
  });

  test('a column of years takes whole years, and no less', () => {
    const years = documentOf('year,n\n2023,1\n2024,10\n');
    expect(given('How much last year?', 'SUM(n)', years)).toMatchObject({ values: ['1'], certain: true });
    expect(given('How much in May 2024?', 'SUM(n)', years)).toMatchObject({ values: ['11'], certain: false });
  });
});

describe('on times with offsets', () => {
  const TIMES = documentOf('at,n\n2024-10-01T02:00:00Z,1\n2024-10-20T12:00:00Z,10\n2024-11-05T03:00:00Z,100\n');
  const inLima = (question, formula) => inWords(TIMES, question, { timezone: 'America/Lima', formula });

  test.each(['in October 2024', 'yesterday'])(
    "%s asks whose day counts, and each answer's formula gives it alone",
    (phrase) => {
      const { answers, nextQuestion, formula, values } = inLima(`Total n ${phrase}`);
      expect([answers.length, nextQuestion.type]).toEqual([2, 'temporal_perspective']);
      expect(answers.map((answer) => inLima('check', answer.formula).values)).toEqual(values.map((value) => [value]));
      expect(inLima('check', formula).values).toEqual(values);
    },
  );

  test('so does a part of a date', () => {
    expect(inLima('Total n by month').values.map((rows) => rows.join(' '))).toEqual([
      '9,1 10,10 11,100',
      '10,11 11,100',
    ]);
  });

  test('hours end now', () => {
    expect([20, 19].map((hours) => inLima(`Total n in the last ${hours} hours`).values)).toEqual([['100'], ['0']]);
  });
});
