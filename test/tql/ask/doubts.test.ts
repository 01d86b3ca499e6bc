import { expect, test } from 'vitest';
import { upsert } from '../../../src/tql/model/rows.ts';
import { answered, asked, weighted } from '../../support/asking.ts';

const DAYS = ['2024-10-05', '2024-11-05'];

test.each([
  // The cause, the cells of `v`, a formula, the question, and the doubt.
  ['a cell left out', ['5', '6', 'about nine'], 'SUM(v)', 'q', /^1 cell of v could not be read, such as "about nine"/],
  ['a cell that a filter cannot judge', [...DAYS, 'TBD'], "SUM(n WHERE v > '2024-11-01')", 'q', /such as "TBD"/],
  ['a column of text', ['5', 'five', 'six'], 'SUM(v)', 'q', /^2 cells of v could not be read/],
  ['a symbol that may hide a value', ['5', '***'], 'SUM(v)', 'q', /hold \*\*\* may stand for values/],
  [
    'a number with no unit among several',
    ['5 kg', '6 g', '7'],
    'SUM(v)',
    'q',
    /^numbers of v that name no unit, such as 7/,
  ],
  ['a text that no cell holds', ['paid', 'open'], "SUM(n WHERE v = 'Paid')", 'q', /holds 'Paid'; did you mean 'paid'/],
  ['also where it is excluded', ['paid', 'open'], "SUM(n WHERE v != 'payd')", 'q', /^no cell of v holds 'payd'/],
  ['or is one of a list', ['paid', 'open'], "SUM(n WHERE v IN ('paid', 'void'))", 'q', /^no cell of v holds 'void'/],
  ['a day that cuts a month', ['Jan 2025', 'Feb 2025'], "SUM(n WHERE v >= '2025-01-15')", 'q', /whole months/],
  ['a period that cuts one', ['Apr 2025', 'May 2025'], 'SUM(n)', 'yesterday', /whole months/],
  ['a time that cuts a day', DAYS, "SUM(n WHERE v > '2024-10-05 12:00')", 'q', /whole days/],
  ['the alphabet as an order for months', ['March', 'April'], "SUM(n WHERE v >= 'March')", 'q', /letter by letter/],
  ['or for digits', ['12/23', '01/24'], "SUM(n WHERE v >= '01/24')", 'q', /letter by letter/],
  ['a quoted number that has two spellings', ['1.1', '1.10'], "SUM(n WHERE v = '1.10')", 'q', /^1.1 and 1.10 in v/],
  ['also in a list', ['1.1', '1.10', '2.5'], "SUM(n WHERE v NOT IN ('1.1', '2.5'))", 'q', /taken for one number/],
  ['letters that may be no flags', ['100 d', '20 c'], 'SUM(v)', 'q', /rows differ in unit of v/],
  ['a period that was not read', DAYS, 'SUM(n)', 'How much last summer?', /"summer", which was not read/],
])('%s is a doubt', (_, v, formula, question, doubt) => {
  const { certain, doubts } = asked(weighted({ v }), formula, { question });
  const [first, ...others] = doubts;
  expect(others.filter((other) => !other.startsWith('the rows differ in unit'))).toEqual([]);
  expect([certain, [first]]).toEqual([false, [expect.stringMatching(doubt)]]);
});

test.each([
  ['a clean table', ['5', '6'], 'SUM(v)', 'q'],
  ['a blank', ['5', ''], 'SUM(v)', 'q'],
  ['a marker that explains itself', ['5', 'NA'], 'SUM(v)', 'q'],
  ['the alphabet as an order for words', ['fig', 'pear'], "SUM(n WHERE v >= 'kiwi')", 'q'],
  ['a quoted number that has one spelling', ['1.50', '1.50', '2.25'], "SUM(n WHERE v = '1.5')", 'q'],
  ['two spellings of a number in no quotes', ['1.5', '1.50'], 'SUM(n WHERE v = 1.5)', 'q'],
  ['or of one that is a bound', ['1.5', '1.50'], "SUM(n WHERE v >= '1.5')", 'q'],
  ['a flag', ['5 p', '6'], 'SUM(v)', 'q'],
  ['a stray in a column that is not used', ['5', '6', 'TBD'], 'SUM(n)', 'q'],
  ['a stray in a row that is not selected', ['5', '6', 'TBD'], 'SUM(v WHERE n < 100)', 'q'],
  ['a stray in a row that another test rules out', ['5', '6', 'TBD'], 'SUM(n WHERE v > 5 AND n < 100)', 'q'],
  ['or takes in', ['5', '6', 'TBD'], 'SUM(n WHERE v > 5 OR n = 100)', 'q'],
  ['a text that only a row outside the selection holds', ['paid', 'open'], "SUM(n WHERE n = 1 AND v = 'open')", 'q'],
  ['a period that the formula states', DAYS, "SUM(n WHERE v = '2024-10')", 'How much in October 2024?'],
  ['a verb that is also a month', DAYS, 'SUM(n)', 'How much may be due?'],
  ['an open order that changes nothing', ['03/04/2021', '05/06/2022'], "SUM(n WHERE v >= '2022')", 'q'],
])('%s leaves a result certain', (_, v, formula, question) => {
  expect(asked(weighted({ v }), formula, { question })).toMatchObject({ certain: true, doubts: [] });
});

test('several answers are not certain, though nothing else is in doubt', () => {
  expect(asked(weighted({ v: ['1.200'] }), 'SUM(v)')).toMatchObject({
    values: ['1.2', '1200'],
    certain: false,
    doubts: [],
  });
});

test('a stray is a doubt until a person says that it is no value', () => {
  const document = weighted({ v: ['5', '6', 'TBD'] });
  const isCertain = (option) => asked(answered(document, 'stray_value', option), 'SUM(v)').certain;
  expect(['1', '2'].map(isCertain)).toEqual([true, false]);
});

test('or that the column holds text', () => {
  const document = weighted({ v: ['52 kg', '59 kg', 'Open'] });
  const formula = "SUM(n WHERE v != '52 kg')";
  expect(asked(document, formula)).toMatchObject({ values: ['10'], certain: false });
  expect(asked(answered(document, 'stray_value', '3'), formula)).toMatchObject({ values: ['110'], certain: true });
});

test.each([
  ['another unit has come', ['1 kg', '2 lb'], /^v holds lb, which it did not when question/],
  ['no number is left', ['1000 g', '500 g'], /"Only kg" leaves out every number of v/],
])('an answer that keeps one unit is in doubt where %s', (_, v, doubt) => {
  const settled = answered(weighted({ v: ['1 kg', '500 g'] }), 'mixed_units', 'Only kg');
  expect(asked({ ...settled, table: weighted({ v }).table }, 'SUM(v)').doubts).toEqual([expect.stringMatching(doubt)]);
});

test("a model's answer is a doubt until a person confirms it", () => {
  const proposed = answered(weighted({ v: ['1.200'] }), 'number_format', 'Decimal comma', 'model:any');
  expect(asked(proposed, 'SUM(v)').doubts).toEqual([
    expect.stringMatching(/^nobody has confirmed the answer "Decimal comma"/),
  ]);
});

test('a question whose effect is not known is a doubt', () => {
  const own = { query_trigger: 'v', clarifying_question: 'Net or gross?', options: '[Net, Gross]' };
  const document = weighted({ v: ['5'] });
  expect(asked({ ...document, ...upsert(document, 'intent', own) }, 'SUM(v)')).toMatchObject({
    certain: false,
    doubts: [expect.stringMatching(/"Net or gross\?"\) is open, and its effect on the result is not known/)],
  });
});
