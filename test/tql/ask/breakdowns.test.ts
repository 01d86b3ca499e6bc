import { expect, test } from 'vitest';
import { groupRanges } from '../../../src/tql/ask/ranges.ts';
import { likeTest } from '../../../src/tql/formula/like.ts';
import { renameInFormula } from '../../../src/tql/formula/tokens.ts';
import { answered, asked, weighted } from '../../support/asking.ts';
import { documentOf } from '../../support/tables.ts';

const TABLE = weighted({ size: ['10', '9.0', '9', ''], day: ['31/01/2024', '1 Feb 2024', '01/02/2024', '30/12/2025'] });
const rowsOf = (document, formula) =>
  asked(document, formula).answers.map(({ rows, value }) => rows?.join(' ') ?? value);

test.each([
  ['SUM(n) BY size', '9,110 10,1 ,1000'],
  ['SUM(n) BY day', '2024-01-31,1 2024-02-01,110 2025-12-30,1000'],
  ['SUM(n) by year(day), Quarter(day)', '2024,1,111 2025,4,1000'],
  ['SUM(n) WHERE size = 9 GROUP BY MONTH(day)', '2,110'],
  ['SUM(n) BY DAY(day) WHERE size = 10', '31,1'],
  ['MAX(day) BY YEAR(day)', '2024,2024-02-01 2025,2025-12-30'],
  ['SUM(n WHERE size = 9) / COUNT(*) BY YEAR(day)', '2024,36.66666666666666666667 2025,0'],
  ['SUM(n) WHERE size > 99 BY size', ''],
  ['COUNT(*) BY ROUND(n, -2)', '0,2 100,1 1000,1'],
  ['ROUND(SUM(n) / 8, 2)', '138.88'],
  ['ROUND(SUM(0 - n) / 2)', '-556'],
  ['COUNT(DISTINCT YEAR(day))', '2'],
  ["SUM(n WHERE id NOT LIKE '%1')", '1101'],
])('%s gives %s', (formula, expected) => {
  expect(rowsOf(TABLE, formula)).toEqual([expected]);
});

test.each([
  ['SUM(n) BY YEAR(size)', /YEAR needs dates/],
  ['SUM(n) BY SUM(n)', /cannot stand inside/],
  ['YEAR(day)', /is of one row/],
  ['ROUND(SUM(n), 1.5)', /whole places/],
  ['SUM(n WHERE id LIKE size)', /expected a pattern/],
  ['SUM(n) BY', /expected a value/],
])('%s is refused', (formula, message) => {
  expect(() => asked(TABLE, formula)).toThrow(message);
});

test.each([
  ['no%th', 'NORTH', true],
  ['n_rth', 'north', true],
  ['n_rth', 'nrth', false],
  ['%a%a', 'a', false],
  ['a%', 'ba', false],
  ['%', '', true],
  ['5\\%', '5%', true],
  ['5\\%', '55', false],
  ['(.)*', '(.)*', true],
  ['.*', 'x', false],
  ['_', '😀', true],
  [`${'%a'.repeat(40)}b`, 'a'.repeat(5000), false],
])('LIKE %s on its text', (pattern, text, expected) => {
  expect(likeTest(pattern)(text)).toBe(expected);
});

test('the new words are not reserved, in a formula or through a rename', () => {
  const document = documentOf('by,like,year,round\n1,a,2024,5\n2,b,2024,6\n');
  const formula = "SUM(round + by) WHERE like like 'a' AND by = 1 by year, by";
  expect(rowsOf(document, formula)).toEqual(['2024,1,6']);
  const names = new Map(Object.entries({ by: 'B', like: 'L' }));
  expect(renameInFormula(formula, names)).toBe("SUM(round + B) WHERE L like 'a' AND B = 1 by year, B");
});

test('LIKE on dates is a doubt, since it sees only their spelling', () => {
  expect(asked(TABLE, "SUM(n WHERE day LIKE '2024-02%')").doubts).toEqual([
    expect.stringMatching(/as they are spelled/),
  ]);
});

test('a day of a column of months is a doubt', () => {
  expect(asked(weighted({ v: ['Jan 2025', 'Feb 2025'] }), 'SUM(n) BY DAY(v)').doubts).toEqual([
    expect.stringMatching(/whole months/),
  ]);
});

test('the score is that of the most uncertain group, and each group has its range', () => {
  const document = documentOf('id,g,v\n1,a,100\n2,a,120\n3,b,5000\n4,b,110\n5,a,-999\n6,b,90\n');
  const result = asked(document, 'SUM(v) BY g');
  expect([result.columns, result.score]).toMatchObject([
    ['g', 'value'],
    { min: '-779', max: '220', interpretations: 2 },
  ]);
  expect(groupRanges(result.answers, result.columns)[0].groups.map(({ figures }) => figures)).toEqual([
    ['-779', '220'],
    ['5200'],
  ]);
});

test('a group that only some answers have is not without doubt', () => {
  const { score } = asked(documentOf('g,v\nnorth,11\nsouth,23\neast,37\nTotal,71\n'), 'SUM(v) BY g');
  expect(score).toMatchObject({ min: '0', max: '71', uncertaintyRatio: 2 });
});

test('units are kept apart within each group, unless the groups are the units', () => {
  const mixed = documentOf('id,g,v,unit\n1,a,5,kg\n2,a,60,lb\n3,b,700,kg\n');
  expect(rowsOf(answered(mixed, 'mixed_units', 'One figure for each'), 'SUM(v) BY g')).toEqual([
    'a,kg,5 a,lb,60 b,kg,700',
  ]);
  expect(asked(mixed, 'SUM(v) BY unit')).toMatchObject({ certain: true, columns: ['unit', 'value'] });
});
