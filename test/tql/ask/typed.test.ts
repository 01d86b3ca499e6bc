import { describe, expect, test } from 'vitest';
import { withFacet } from '../../../src/tql/model/rows.ts';
import { answered, asked, weighted } from '../../support/asking.ts';

describe('a comparison is typed', () => {
  test.each([
    // The rule, the cells of `v`, a condition, and the rows that it selects, the last one first.
    ['dates with a stray', ['03/15/2024', '01/25/2025', 'TBD'], "v >= '2025-01-01'", '10'],
    ['a date with no quotes is no subtraction', ['03/15/2024', '01/25/2025'], 'v >= 2025-01-01', '10'],
    ['a stray can be found by its spelling', ['03/15/2024', '01/25/2025', 'TBD'], "v = 'TBD'", '100'],
    ['so can a marker', ['5', 'NA', '7'], "v = 'NA'", '10'],
    ['a year is the whole of it', ['2024-12-31', '2025-12-31', '2026-01-01'], "v = '2025'", '10'],
    ['and ends where it ends', ['2024-12-31', '2025-12-31', '2026-01-01'], "v <= '2025'", '11'],
    ['a month is the whole of it', ['2024-02-29', '2024-03-31', '2024-04-01'], "v > '2024-03'", '100'],
    ['a quarter too', ['Mar 2024', 'Apr 2024', 'Jun 2024'], "v = '2024-Q2'", '110'],
    ['months against their first day', ['Dec 2024', 'Jan 2025'], "v >= '2025-01-01'", '10'],
    ['and against their last', ['Dec 2024', 'Jan 2025'], "v <= '2024-12-31'", '1'],
    ['eight digits against a date', ['20240115', '20250301', '20250607'], "v >= '2025-01-01'", '110'],
    ['and against eight digits, which sort alike', ['20240115', '20250301', '20250607'], 'v > 20250301', '100'],
    ['times of day', ['9:30', '10:15', '2:00 PM'], "v > '10:00'", '110'],
    ["a number in quotes, in the column's spelling", ['1.200,5', '7,25'], "v = '7,25'", '10'],
    ['a number with its unit', ['5 kg', '12 kg'], "v > '10 kg'", '10'],
    ['a number with its scale', ['5 million', '7000000'], "v > '6 million'", '10'],
    [
      'microseconds',
      ['2024-03-05 10:00:00.123456', '2024-03-05 10:00:00.123789'],
      "v > '2024-03-05 10:00:00.1235'",
      '10',
    ],
    ['text among spaces', [' paid', 'open ', ' paid'], "v = 'paid'", '101'],
    ['text is ordered as text', ['apple', 'pear'], "v > 'fig'", '10'],
    [
      'text that holds dates is ordered by them',
      ['5 Mar 2025', 'soon', 'never', '6 Apr 2024'],
      "v < '2025-01-01'",
      '1000',
    ],
    ['the column may stand on the right', ['2024-03-05', '2025-03-05'], "'2025-01-01' < v", '10'],
  ])('%s', (_, v, condition, rows) => {
    expect(asked(weighted({ v }), `SUM(n WHERE ${condition})`).values).toEqual([rows]);
  });

  const table = weighted({
    day: ['01/15/2024', '03/21/2025'],
    cap: ['3', '9'],
    mass: ['5 kg', '7 kg'],
    net: ['1,5', '2.000,00'],
    town: ['Bern', 'Oslo'],
  });

  test.each([
    // A formula, the reason, and the text at the position that is named.
    ['SUM(n WHERE n > capp)', 'no column "capp"', 'capp'],
    ['SUM(n WHERE n = capp)', 'no column "capp"', 'capp'],
    ['SUM(n WHERE town > twon)', 'no column "twon"', 'twon'],
    ["SUM(n WHERE n > 'many')", "n holds numbers, and cannot be compared with 'many'", "'many'"],
    ["SUM(n WHERE n = '2025-01-01')", 'n holds numbers', "'2025"],
    ["SUM(n WHERE day <= '2025-02-30')", 'is no date of the calendar', "'2025"],
    ["SUM(n WHERE day <= '31 Apr 2025')", 'is no date of the calendar', "'31"],
    ["SUM(n WHERE day <= '03/04/2025')", 'could be more than one date', "'03"],
    ["SUM(n WHERE day > 'spring')", 'day holds dates', "'spring'"],
    ['SUM(n WHERE day >= 2025)', 'day holds dates, and cannot be compared with a number', '2025'],
    ['SUM(n WHERE day > cap)', 'cannot be compared with the numbers of cap', 'cap'],
    ["SUM(n WHERE mass > '500 g')", 'mass is in kg', "'500"],
    ["SUM(n WHERE net > '1,000')", 'could be 1.000 or 1000', "'1,"],
    ['SUM(day)', 'day holds dates, and is used as a number', 'day'],
    ['MAX(day) - MIN(day)', 'day holds dates', 'day'],
  ])('%s is refused', (formula, reason, culprit) => {
    expect(() => asked(table, formula)).toThrow(reason);
    expect(() => asked(table, formula)).toThrow(`at position ${formula.indexOf(culprit) + 1}\n`);
  });

  test.each([
    ['numbers, each under its own mark', { a: ['1,5', '10,5'], b: ['2.5', '9.5'] }, '10'],
    ['dates, each in its own order', { a: ['13/01/2024', '25/03/2024'], b: ['02/14/2024', '03/24/2024'] }, '10'],
    [
      'a time within a day is no later',
      { a: ['2024-03-05 10:00', '2024-03-06 10:00'], b: ['2024-03-05', '2024-03-05'] },
      '10',
    ],
  ])('between columns: %s', (_, columns, rows) => {
    for (const condition of ['a > b', 'b < a'])
      expect(asked(weighted(columns), `SUM(n WHERE ${condition})`).values).toEqual([rows]);
  });
});

test("a column's name matches whatever its edge spaces, where only one fits", () => {
  expect(asked(weighted({ ' fee ': ['2', '3'] }), 'SUM(fee)').values).toEqual(['5']);
  expect(() => asked(weighted({ ' fee': ['2'], 'fee ': ['3'] }), 'SUM(fee)')).toThrow('no column "fee"');
});

test.each([
  ['MAX(v)', ['15 Mar 2024', '2 Nov 2024', '9 Dec 2023'], ['2024-11-02']],
  ['MIN(v)', ['15 Mar 2024', '2 Nov 2024', '9 Dec 2023'], ['2023-12-09']],
  ['MAX(v)', ['2024-03-05T23:00:00+09:00', '2024-03-05T10:00:00-05:00'], ['2024-03-05T10:00:00-05:00']],
  ['MAX(v)', ['9:30', '2:00 PM'], ['14:00']],
  ['MAX(v)', ['2024-03-05T10:00:00.123456Z', '2024-03-05T10:00:00.123789Z'], ['2024-03-05T10:00:00.123789Z']],
  ['MIN(v)', ['9:30:15', '2:00 PM'], ['09:30:15']],
  ['MAX(v)', ['03/04/2021', '05/01/2021'], ['2021-04-03', '2021-05-01']],
  ['MAX(v WHERE n > 100)', ['2024-03-05'], [null]],
  ['COUNT(DISTINCT v)', ['2024-03-05', '5 Mar 2024', '6 Mar 2024'], ['2']],
])('%s of %j', (formula, v, values) => {
  expect(asked(weighted({ v }), formula).values).toEqual(values);
});

describe('each option of a question on values gives an answer', () => {
  const SINCE = "SUM(n WHERE v >= '2025-01-01')";

  test.each([
    // The type, the cells, a formula, its answers while the question is open, an option, and the answer under it.
    ['currency', ['$4', '€5', '¥500'], 'SUM(v)', ['4', '5', '500', '509', null], 'Only €', '5'],
    ['mixed_units', ['4 kg', '500 g', '1 kilo'], 'SUM(v)', ['5', '500', '505', null], 'Only kg', '5'],
    ['mixed_units', ['5', '6', '700 g'], 'SUM(v)', ['11', '700', '711', null], 'Only plain numbers', '11'],
    ['ledger_sign', ['10.00 CR', '4.00 DR'], 'SUM(v)', ['-6', '6'], '1', '6'],
    ['number_format', ['1,5', '2,5', '3.5'], 'SUM(v)', ['4', '7.5'], 'Yes', '7.5'],
    ['century', ['25/03/55', '30/11/85'], SINCE, ['0', '1', '11'], '1930 to 2029', '0'],
    ['date_order', ['25/03/24', '24/04/26'], SINCE, ['1', '10'], 'Year first', '1'],
  ])('%s', (type, v, formula, open, option, settled) => {
    const document = weighted({ v });
    expect(asked(document, formula)).toMatchObject({ values: open, certain: false, nextQuestion: { type } });
    expect(asked(answered(document, type, option), formula)).toMatchObject({ values: [settled], certain: true });
  });

  test('a currency that no selected row has is no answer', () => {
    expect(asked(weighted({ v: ['$4', '€5'] }), 'SUM(v WHERE n = 10)')).toMatchObject({ values: ['5'], certain: true });
  });

  test.each([
    ['serials', ['45292', '45700']],
    ['epoch seconds', ['1704067200', '1739491200']],
  ])('%s are dates for a formula that needs them, and that is a doubt until it is confirmed', (_, created) => {
    const document = weighted({ created });
    const formula = "SUM(n WHERE created >= '2025-01-01')";
    expect(asked(document, formula)).toMatchObject({
      values: ['10'],
      doubts: [expect.stringMatching(/only makes sense if/)],
    });
    expect(asked(answered(document, 'date_as_number', '1'), formula)).toMatchObject({ values: ['10'], certain: true });
    expect(() => asked(answered(document, 'date_as_number', 'Plain numbers'), formula)).toThrow('holds numbers');
  });
});

describe('zones', () => {
  const LIMA = { timezone: 'America/Lima' };
  const NEW_YEAR = weighted({ v: ['2024-12-31T22:00:00-05:00', '2025-01-01T03:00:00Z', '2025-01-01T06:00:00Z'] });
  const SINCE = "SUM(n WHERE v >= '2025-01-01')";

  test("a bare date against times with offsets is a day in the asker's zone, or in UTC", () => {
    expect(asked(NEW_YEAR, SINCE, { timezone: 'UTC' })).toMatchObject({ values: ['111'], certain: true });
    expect(asked(NEW_YEAR, SINCE, LIMA)).toMatchObject({
      values: ['100', '111'],
      nextQuestion: { type: 'temporal_perspective' },
    });
  });

  test("a machine's zone is a guess, where it moves a row in or out", () => {
    expect(asked(NEW_YEAR, SINCE).doubts).toEqual([expect.stringMatching(/moved into UTC, this machine's zone/)]);
    expect(asked(NEW_YEAR, "SUM(n WHERE v >= '2024')").certain).toBe(true);
  });

  test.each([
    ['time_cet', '10', true],
    ['time_cst', '11', false],
  ])('the zone in the name %s gives %s', (name, value, certain) => {
    const document = weighted({ [name]: ['2024-03-06 00:30', '2024-03-06 09:00'] });
    expect(asked(document, `SUM(n WHERE ${name} >= '2024-03-06T00:00Z')`)).toMatchObject({ values: [value], certain });
  });

  test('an instant needs no zone', () => {
    expect(asked(NEW_YEAR, "SUM(n WHERE v > '2025-01-01T03:00Z')", LIMA)).toMatchObject({
      values: ['100'],
      certain: true,
    });
  });

  test('times that name no zone meet an instant in the zone that they are said to be in', () => {
    const document = weighted({ v: ['2025-01-01 06:00', '2025-01-01 12:00'] });
    const formula = "SUM(n WHERE v > '2025-01-01T10:00Z')";
    expect(asked(document, formula, LIMA).values).toEqual(['10', '11']);
    expect(asked(answered(document, 'temporal_perspective', 'Asia/Tokyo'), formula, LIMA).values).toEqual(['0']);
  });

  test('a name that says UTC is believed', () => {
    const document = weighted({ at_utc: ['2025-05-13 02:00', '2025-05-14 02:00'] });
    expect(asked(document, 'SUM(n)', { ...LIMA, question: 'yesterday' }).values).toEqual(['1', '10']);
  });

  test('a date and a time in two columns are one moment', () => {
    const document = answered(
      weighted({ Date: ['2025-05-13', '2025-05-14'], Time: ['02:00', '02:00'] }),
      'temporal_perspective',
      'UTC',
    );
    expect(asked(document, 'SUM(n)', { ...LIMA, question: 'yesterday' }).values).toEqual(['1', '10']);
    expect(asked(document, "SUM(n WHERE Date > '2025-05-13 01:00')").values).toEqual(['11']);
    expect(asked(document, "SUM(n WHERE Date > '2025-05-13 03:00')").values).toEqual(['10']);
  });
});

describe('a type that an earlier release inferred', () => {
  const typedAsText = (v, row) => {
    const document = weighted({ v });
    const rows = document.structure.rows.map((each) =>
      each.column === 'v' ? { ...each, dataType: 'string', format: '', ...row } : each,
    );
    return withFacet(document, 'structure', rows);
  };

  test.each([
    [['03/04/2025', '25/12/2024', 'TBD'], "SUM(n WHERE v >= '2025-04-01')", '1'],
    [['1.200', '10,25', 'offen'], 'SUM(v)', '1210.25'],
  ])('is inferred again where it does not suit the formula: %j', (v, formula, value) => {
    expect(asked(typedAsText(v), formula).values).toEqual([value]);
  });

  test('but not if a person has written it, and then no guess is silent', () => {
    const { values, doubts } = asked(typedAsText(['1.200', '10,25', 'offen'], { source: 'finance' }), 'SUM(v)');
    expect([values, doubts]).toEqual([['1.2'], expect.arrayContaining([expect.stringMatching(/nothing proves/)])]);
  });
});
