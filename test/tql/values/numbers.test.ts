import fc from 'fast-check';
import { expect, test } from 'vitest';
import { readNumber } from '../../../src/tql/values/numbers.ts';
import { toNumber } from '../../../src/tql/values/plain-digits.ts';
import { distinctUnits } from '../../../src/tql/values/units.ts';

const NONE = undefined;

test.each([
  // The rule, a cell, and its value with a decimal point and with a decimal comma.
  ['digits', '1200', '1200', '1200'],
  ['the digits 0 and 9', '90', '90', '90'],
  ['a minus', '-5', '-5', '-5'],
  ['a plus', '+5', '5', '5'],
  ['a typographic minus', '−5', '-5', '-5'],
  ['a minus before grouped digits', '-1,200', '-1200', '-1.200'],
  ['a minus before a point that may group', '-1.200', '-1.200', '-1200'],
  ["an accountant's brackets", '(1,200.50)', '-1200.50', NONE],
  ['an en dash', '–5', '-5', '-5'],
  ['a trailing minus', '30.00-', '-30.00', NONE],
  ['a trailing minus after a space', '1.200,50 -', NONE, '-1200.50'],
  ['a dash for no cents is no minus', '12.–', '12', '12'],
  ['nor are two after a comma', '-1 200,--', '-1200', '-1200'],
  ['full-width digits and signs', '－１，２３４．５', '-1234.5', NONE],
  ['a mark for a footnote', '12.5*', '12.5', NONE],
  ['a letter for a footnote', '12.5 (a)', '12.5', NONE],
  ['edge spaces', ' 12 ', '12', '12'],
  ['a fraction', '1.5', '1.5', NONE],
  ['a fraction with a comma', '1,5', NONE, '1.5'],
  ['no digit before the point', '.5', '0.5', NONE],
  ['no digit before the comma', ',5', NONE, '0.5'],
  ['no digit after the point', '5.', '5', NONE],
  ['three digits after a point read either way', '1.234', '1.234', '1234'],
  ['so do three before and three after', '123.456', '123.456', '123456'],
  ['a group cannot be 0', '0.234', '0.234', NONE],
  ['nor can it with a comma', '0,234', NONE, '0.234'],
  ['a first group has at most three digits', '1234.567', '1234.567', NONE],
  ['with a comma too', '1234,567', NONE, '1234.567'],
  ['a later group has exactly three', '1.2345', '1.2345', NONE],
  ['several groups', '1,234,567', '1234567', NONE],
  ['several groups with points', '1.234.567', NONE, '1234567'],
  ['groups and a fraction', '12,345.67', '12345.67', NONE],
  ['groups and a decimal comma', '12.345,67', NONE, '12345.67'],
  ['Indian groups', '12,34,56,789.5', '123456789.5', NONE],
  ['one lakh', '1,00,000', '100000', NONE],
  ['Swiss apostrophes', "1'234’567", '1234567', '1234567'],
  ['spaces of any width', '1 234\u00a0567\u202f890', '1234567890', '1234567890'],
  ['a scale in words', '1.5 million', '1500000', NONE],
  ['a short one', '-2,5 Mrd.', NONE, '-2500000000'],
  ['a scale under either mark', '1.250 thousand', '1250', '1250000'],
  ['an exponent', '1.5e3', '1.5e3', NONE],
  ['an exponent with a sign', '2E-10', '2E-10', '2E-10'],
  ['more digits than a float holds', '9'.repeat(80), '9'.repeat(80), '9'.repeat(80)],
])('%s: %j', (_, text, point, comma) => {
  expect(readNumber(text)).toEqual({ point, comma, unit: '', isCode: false });
});

test.each([
  ['a sign before', '$5', '5', '$'],
  ['a sign and a space', '€ 5', '5', '€'],
  ['a sign after', '5 €', '5', '€'],
  ["a country's dollar", 'US$5', '5', 'US$'],
  ['a minus before the sign', '-$5', '-5', '$'],
  ['a minus after the sign', '$-5', '-5', '$'],
  ['brackets around the sign', '($5)', '-5', '$'],
  ['brackets after the sign', '$(25.00)', '-25.00', '$'],
  ['brackets apart from the sign', ' $ (5.00)', '-5.00', '$'],
  ['a minus before a sign that follows', '5.00- €', '-5.00', '€'],
  ['a minus after it', '5.00 EUR-', '-5.00', 'EUR'],
  ['a code before', 'CHF 1’200.50', '1200.50', 'CHF'],
  ['a letter for a scale, after money', '($1.2m)', '-1200000', '$'],
  ['a scale before the currency', '3 Mio. €', '3000000', '€'],
  ['metres, with no money', '5m', '5', 'm'],
  ['a Swiss minus', 'CHF-5.50', '-5.50', 'CHF'],
  ['invisible marks of direction', '\u200f\u200e-5 \u200f€', '-5', '€'],
  ['a code that says which dollar', '$5 CAD', '5', 'CAD'],
  ['a local abbreviation', '5 zł', '5', 'zł'],
  ['one that ends in a point', 'Rs.500', '500', 'Rs.'],
  ['a measure', '12.5 kg', '12.5', 'kg'],
  ['a measure with no space', '-3°C', '-3', '°C'],
  ['a measure that ends in a digit', '40 m2', '40', 'm2'],
  ['a flag', '1234 p', '1234', 'p'],
  ['a common flag with no space', '5r', '5', 'r'],
  ['or in capitals', '5 E', '5', 'E'],
  ['several flags', '12.5 bep', '12.5', 'bep'],
  ['a percentage, which is not scaled', '12.5%', '12.5', '%'],
])('a unit: %s', (_, text, point, unit) => {
  expect(readNumber(text)).toMatchObject({ point, unit });
});

test.each([
  ['$1,250', NONE],
  ['-£1,250', NONE],
  ['1,250円', NONE],
  ['1,250 $', '1.250'],
  ['US$ 1,250', '1.250'],
  ['€1,250', '1.250'],
])('a currency can rule out a decimal comma: %s', (text, comma) => {
  expect(readNumber(text).comma).toBe(comma);
});

test.each([
  ['100.00 CR', '100.00', 'CR'],
  ['100.00DR', '100.00', 'DR'],
  ['£1,200.50 Cr.', '1200.50', 'CR'],
])('%s names a side of a ledger, and has no sign', (text, point, side) => {
  expect(readNumber(text)).toMatchObject({ point, side });
});

test.each([
  // The rule, the texts beside a column's numbers, whether some have none, and the units that they are in.
  ['spellings are one unit', ['h', 'hrs', 'Hours'], false, ['h']],
  ['a sign and its code are one', ['€', 'EUR'], false, ['€']],
  ['a dollar need not be American', ['$', 'USD'], false, ['$', 'USD']],
  ['grams are not kilograms', ['g', 'kg'], false, ['g', 'kg']],
  ['flags are no units', ['p', 'e'], false, []],
  ['days and seconds are', ['d', 's'], false, ['d', 's']],
  ['unless other numbers are bare', ['d', 's'], true, []],
  ['a bare number is in the unit of the others', ['kg'], true, ['kg']],
  ['but may be a fraction beside percentages', ['%'], true, ['%', '']],
])('%s', (_, texts, hasBare, units) => {
  expect(distinctUnits(texts, hasBare)).toEqual(units);
});

test.each([
  ['a leading zero makes a code', '007', true],
  ['two digits are enough', '07', true],
  ['spaces change nothing', ' 007 ', true],
  ['zero is a number', '0', false],
  ['so is a fraction', '0.5', false],
  ['and a fraction with a comma', '0,5', false],
  ['and a padded fraction', '07,5', false],
  ['and a padded negative', ' -07', false],
  ['and a zero within', ' 107', false],
])('%s', (_, text, isCode) => {
  expect(readNumber(text).isCode).toBe(isCode);
});

test.each([
  ['a blank', ''],
  ['a lone minus', '-'],
  ['a lone point', '.'],
  ['two signs', '-$-5'],
  ['two units', '$5%'],
  ['a bracket that never closes', '(55'],
  ['a bracket that never opens', '55)'],
  ['a minus at both ends', '-5-'],
  ['a minus and a side of a ledger', '-5 CR'],
  ['a lone letter for a scale, with no money', '5k'],
  ['a German billion, which is a million millions', '5 Billion'],
  ['a code that is no currency', 'ABC 5'],
  ['a name that begins with a currency', 'USD-5'],
  ['a hyphen before a unit', '5-day'],
  ['a seat', '12W'],
  ['a bound', '<5'],
  ['a version', '1.2.3'],
  ['uneven groups', '1,23,4'],
  ['a fraction before a group', '1.5,000.5'],
  ['a range', '5-7'],
  ['a slash, which comes just before 0', '1/2'],
  ['a colon, which comes just after 9', '1:2'],
  ['letters before', 'A5'],
  ['letters after', '5th'],
  ['an exponent of four digits', '1e1000'],
  ['more than 80 characters', '9'.repeat(81)],
])('%s is no number', (_, text) => {
  expect(readNumber(text)).toBeUndefined();
});

test('the fast path gives the value that Number gives', () => {
  fc.assert(
    fc.property(fc.stringMatching(/^-?\d{1,10}(\.\d{1,9})?(e-?\d)?$/), (text) => {
      expect(toNumber(text)).toBe(Number(text));
    }),
    { examples: [['-0'], ['0.3'], ['999999999999999'], ['9007199254740993'], ['1E+3'], ['0.12345678901234567']] },
  );
});
