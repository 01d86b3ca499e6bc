import { describe, expect, test } from 'vitest';
import { readQuestions } from '../../../src/tql/model/question.ts';
import { answered, asked } from '../../support/asking.ts';
import { causesIn, day, dice, offered, SEEDS, tableOf, times, total } from '../../support/generated.ts';

describe.each(SEEDS)('seed %i', (seed) => {
  test.each([
    ['currencies', ['USD', 'USD', 'USD', 'EUR', 'CHF'], 'currency.mixed'],
    ['units', ['kg', 'kg', 'kg', 'lb', 'g'], 'mixed_units.column'],
  ])('a column of %s gives a figure for each', (_, units, cause) => {
    const d = dice(seed);
    const rows = times(40, (at) => [d.word(), d.between(5, 900), units[(at + 3) % 5]]);
    const document = tableOf(rows);
    expect(causesIn(document)).toEqual([`${cause} on qb`]);
    const sumOf = (unit) => String(total(rows.filter((row) => row[2] === unit).map((row) => row[1])));
    const result = asked(document, 'SUM(qb)');
    expect(result.answers.at(-1).rows).toEqual([...new Set(units)].sort().map((unit) => [unit, sumOf(unit)]));
    expect(result).toMatchObject({ columns: ['qc', 'value'], doubts: [expect.stringContaining('rows differ in qc')] });
    expect(readQuestions(document)[0].options.find((option) => option.startsWith('Only'))).toBe(`Only ${units[0]}`);
    expect(asked(document, `SUM(qb WHERE qc = '${units[4]}')`)).toMatchObject({
      values: [sumOf(units[4])],
      certain: true,
    });
    expect(causesIn(tableOf(rows.map((row, at) => row.with(2, ['S', 'M', 'L'][at % 3]))))).toEqual([]);
  });

  test('a column that holds the converted amounts is offered first', () => {
    const d = dice(seed);
    const rates = Object.entries({ USD: 1, JPY: 140, INR: 83 });
    const rows = times(30, (at, dollars = d.between(500, 900)) => [
      d.word(),
      dollars * rates[at % 3][1],
      rates[at % 3][0],
      dollars,
    ]);
    const document = tableOf(rows);
    expect(causesIn(document)).toEqual(['currency.mixed on qb']);
    expect(asked(answered(document, 'currency', '1'), 'SUM(qb)').values).toEqual([
      String(total(rows.map((row) => row[3]))),
    ]);
  });

  test('indicators show in values that are far apart for every place', () => {
    const d = dice(seed);
    const [small, large] = d.words(2);
    const rowsOf = (least) =>
      d.words(12).flatMap((place) => [
        [place, small, d.between(40, 90)],
        [place, large, d.between(least, least * 3)],
      ]);
    expect(causesIn(tableOf(rowsOf(20_000)))).toEqual(['mixed_units.column on qc']);
    expect(causesIn(tableOf(rowsOf(60)))).toEqual([]);
  });

  test.each([
    ['100 times a ratio', (a, b) => [a, b, ((100 * a) / b).toFixed(1)], ['percent_or_fraction.share on qd']],
    ['a plain ratio', (a, b) => [a, b, (a / b).toFixed(3)], []],
    ['a product in thousands', (a, b) => [a, b, Math.round((a * b) / 1000)], ['unit_scale.implied on qd']],
    ['a product in cents', (a, b) => [a, (b / 100).toFixed(2), a * b], ['unit_scale.implied on qd']],
    ['parts of 100', (a, b) => [a % 40, b % 50, 100 - (a % 40) - (b % 50)], ['percent_or_fraction.share on qb qc qd']],
    ['no relation', (a, b) => [a, b, ((a * b) % 997) / 10], []],
  ])('%s', (_, cells, causes) => {
    const d = dice(seed);
    const rows = times(25, () => [d.word(), ...cells(d.between(150, 900), d.between(1000, 5000))]);
    expect(causesIn(tableOf(rows))).toEqual(causes);
  });

  test('a unit that changes from one day on', () => {
    const d = dice(seed);
    const rowsOf = (factor) => times(60, (at) => [day(at >> 1), d.word(), d.between(5, 150) * (at < 40 ? 1 : factor)]);
    const rows = rowsOf(100);
    expect([causesIn(tableOf(rows)), causesIn(tableOf(rowsOf(3)))]).toEqual([['mixed_units.step on qc'], []]);
    expect(offered(tableOf(rows), 'SUM(qc)')).toContain(total(rows.slice(0, 40).map((row) => row[2])));
  });

  test('a label on every row gives the scale', () => {
    const d = dice(seed);
    const rowsOf = (label) => times(8, () => [d.word(), d.between(100, 900), label]);
    const rows = rowsOf('Thousands of persons');
    expect(offered(tableOf(rows), 'SUM(qb)')).toContain(1000 * total(rows.map((row) => row[1])));
    expect(causesIn(tableOf(rowsOf('Per thousand persons')))).toEqual([]);
  });
});

test('a scale that was answered is not asked again for its sentence in the definition', () => {
  const rows = times(4, (at) => [`r${at}`, 17 * at + 3, 'in Tausend']);
  const document = answered(tableOf(rows), 'unit_scale', '2');
  expect(document.meaning.rows[1].definition).toBe('In thousands.');
  expect(asked(document, 'SUM(qb)')).toMatchObject({ values: ['114000'], certain: true });
});

test('an answer of one figure for each is certain, and one group is a plain value', () => {
  const rows = [
    ['a', 3, 'kg'],
    ['b', 40, 'lb'],
    ['c', 500, 'kg'],
  ];
  const document = answered(tableOf(rows), 'mixed_units', 'One figure for each');
  expect(asked(document, 'SUM(qb) / COUNT(*)').answers[0].rows).toEqual(asked(document, 'AVG(qb)').answers[0].rows);
  expect(asked(document, 'AVG(qb)')).toMatchObject({
    certain: true,
    answers: [
      {
        value: null,
        rows: [
          ['kg', '251.5'],
          ['lb', '40'],
        ],
      },
    ],
    score: { min: '40', max: '251.5', uncertaintyRatio: 0 },
  });
  expect(asked(document, "SUM(qb WHERE qa != 'b')")).toMatchObject({ values: ['503'], certain: true });
  expect(asked(document, 'COUNT(qb)').values).toEqual(['3']);
});
