import { describe, expect, test } from 'vitest';
import { answered, asked } from '../../support/asking.ts';
import { causesIn, day, dice, offered, roughly, SEEDS, tableOf, times, total } from '../../support/generated.ts';

const mean = (values) => roughly(total(values) / values.length);
const keyed = (...columns) => tableOf(columns[0].map((_, row) => [`r${row}`, ...columns.map((cells) => cells[row])]));
/** With every nth value replaced. */
const marked = (values, marker, nth) => values.map((value, at) => (at % nth === 3 ? marker : value));

describe.each(SEEDS)('seed %i', (seed) => {
  test.each([
    ['-999 among ages', -999, 40, (d) => d.between(18, 90), 'outlier'],
    ['-200 among readings', -200, 9, (d) => d.around(900, 250), 'outlier'],
    ['-1 among counts', -1, 7, (d) => d.between(0, 40), 'outlier'],
    ['-99.9 among temperatures', -99.9, 15, (d) => d.around(50, 80) / 10, 'outlier'],
    ['a value that is no convention', 32_767, 20, (d) => d.between(0, 4000), 'outlier'],
    ['-999 among heights of both signs', -999, 30, (d) => d.between(-40, 3000), 'outlier'],
    ['99 among small numbers', 99, 12, (d) => d.between(0, 16), 'outlier'],
    ['zero where it cannot be', 0, 25, (d) => d.around(72, 11), 'zero'],
  ])('%s is asked about, and the same column without it is not', (_, marker, nth, draw, cause) => {
    const d = dice(seed);
    const values = times(200, () => draw(d));
    const cells = marked(values, marker, nth);
    expect(causesIn(keyed(cells))).toEqual([`sentinel.${cause} on qb`]);
    expect(offered(keyed(cells), 'AVG(qb)')).toContain(mean(cells.filter((value) => value !== marker)));
    expect(causesIn(keyed(values))).toEqual([]);
  });

  test.each([
    ['zeros among counts', (d) => Math.max(0, d.around(3, 6))],
    ['zeros among amounts that can be small', (d) => (d.between(0, 2) ? 0 : d.between(5, 9000))],
    ['a long tail', (d) => Math.round(1e6 / d.between(1, 2000))],
    ['changes of both signs', (d) => d.around(1, 2)],
  ])('%s are no marker', (_, draw) => {
    const d = dice(seed);
    expect(causesIn(keyed(times(200, () => draw(d))))).toEqual([]);
  });

  test('a marker that one column proves needs less in the next', () => {
    const d = dice(seed);
    const weak = times(200, (at) => (at === 7 ? -1 : d.between(0, 1)));
    const strong = marked(
      times(200, () => d.between(5, 400)),
      -1,
      6,
    );
    expect([causesIn(keyed(weak)), causesIn(keyed(weak, strong))]).toEqual([[], ['sentinel.outlier on qb qc']]);
  });

  test('so does a code beyond the scale of several answers', () => {
    const d = dice(seed);
    const answers = () =>
      marked(
        times(60, () => d.between(1, 5)),
        9,
        20,
      );
    expect(causesIn(keyed(answers()))).toEqual([]);
    expect(causesIn(keyed(answers(), answers(), answers()))).toEqual(['sentinel.outlier on qb qc qd']);
  });

  test.each(['1900-01-01', '9999-12-31', '1970-01-01', '1987-06-05'])('%s among recent dates', (placeholder) => {
    const d = dice(seed);
    const days = times(80, () => day(d.between(0, 900)));
    const document = keyed(marked(days, placeholder, 11));
    expect([causesIn(document), causesIn(keyed(days))]).toEqual([['sentinel.date on qb'], []]);
    const real = days.filter((_, at) => at % 11 !== 3).sort();
    const settled = answered(document, 'sentinel', 'Missing');
    expect([asked(settled, 'MIN(qb)').values, asked(settled, 'MAX(qb)').values]).toEqual([[real[0]], [real.at(-1)]]);
  });

  test('a pile at the top is a ceiling', () => {
    const d = dice(seed);
    const values = times(400, () => d.between(100, 6000));
    const capped = values.map((value) => Math.min(value, 5001));
    expect([causesIn(keyed(capped)), causesIn(keyed(values))]).toEqual([['censored_value.ceiling on qb'], []]);
  });

  test('a number for each name is its code, and a figure for each is not', () => {
    const d = dice(seed);
    const names = d.words(20);
    const causes = (number) =>
      causesIn(
        keyed(
          times(80, (at) => names[at % 20]),
          times(80, (at) => number(at % 20)),
        ),
      );
    expect(causes((at) => 101 + at)).toEqual(['identifier_as_number.code on qc']);
    expect(causes((at) => 7 + 53 * at * at)).toEqual(['duplicate_rows.figure on qc']);
  });

  test('small whole numbers in many columns are codes, and in one are not', () => {
    const d = dice(seed);
    const codes = () => times(200, () => d.between(1, 4));
    expect(causesIn(keyed(codes()))).toEqual([]);
    const survey = keyed(codes(), codes(), codes(), codes());
    expect(causesIn(survey)).toEqual(['identifier_as_number.code on qb qc qd qe']);
    expect(asked(survey, 'AVG(qb)').doubts).toEqual([expect.stringContaining('may be a label')]);
    expect(asked(survey, 'COUNT(* WHERE qb = 2)').certain).toBe(true);
  });
});

test.each([
  ['<5', [30, 32.5, 35]],
  ['1 to 4', [31, 32.5, 34, 30]],
  ['100+', [130, 30]],
  ['T', [30]],
  ['< 0.5', [30, 30.25, 30.5]],
])('%s counts at each of its bounds', (cell, sums) => {
  const document = keyed([7, 11, cell, 12]);
  expect(causesIn(document)).toEqual(['censored_value.bounds on qb']);
  expect(offered(document, 'SUM(qb)').sort()).toEqual(sums.toSorted());
});

test('a column that is mostly below its limit still holds numbers', () => {
  const document = answered(keyed(['<2', '<2', 7, '<2', '<2', 11]), 'censored_value', 'Halfway between');
  expect(asked(document, 'SUM(qb)')).toMatchObject({ values: ['22'], certain: true });
});

test('bands of age are labels', () => {
  const document = keyed([16, 17, 18, 19, 20, 21, '22-23', '24-29', '30-49', '50+']);
  expect([causesIn(document), document.structure.rows[1].dataType]).toEqual([[], 'string']);
});

test('a time of day that belongs to no one column of days has no zone', () => {
  const rows = times(6, (at) => [day(at), `0${at}:15`, `1${at}:40`]);
  expect(causesIn(tableOf(rows))).toEqual(['temporal_perspective.column on qb qc']);
  expect(causesIn(tableOf(rows.map((row) => row.slice(1))))).toEqual([]);
});
