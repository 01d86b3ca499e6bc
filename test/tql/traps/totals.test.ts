import { describe, expect, test } from 'vitest';
import { readQuestions } from '../../../src/tql/model/question.ts';
import { answered, asked } from '../../support/asking.ts';
import { causesIn, day, dice, offered, roughly, SEEDS, tableOf, times, total } from '../../support/generated.ts';

const last = (rows) => rows.map((row) => row.at(-1));
const list = (d, length = 9) => d.words(length).map((name) => [name, d.between(200, 90_000)]);
const YEARS = times(8, (at) => 2011 + at);

/** Places with a figure for each year, and what adds the rows of totals to one year's. */
function panel(d, withTotals, places = 12) {
  const bases = list(d, places);
  const leaves = YEARS.map((year) => bases.map(([name, base]) => [name, year, base + d.between(0, base >> 2)]));
  const rows = leaves.flatMap((own, at) => withTotals(own, (name, parts) => [name, YEARS[at], total(last(parts))]));
  return [leaves.flat(), rows];
}

const thirds = (rows) => times(3, (at) => rows.slice((at * rows.length) / 3, ((at + 1) * rows.length) / 3));
const byPlace = (rows) => rows.toSorted(([a], [b]) => a.localeCompare(b));

/** Each gives the rows that count, and the table that holds totals of them too. */
const TRAPS = {
  'a first row': (d, rows = list(d)) => [rows, [[d.word(), total(last(rows))], ...rows]],
  'a row amid the others': (d, rows = list(d)) => [rows, rows.toSpliced(4, 0, [d.word(), total(last(rows))])],
  'a last row with no label': (d, rows = list(d, 4)) => [rows, [...rows, ['', total(last(rows))]]],
  'one under small numbers': (d, rows = times(5, () => [d.word(), d.between(2, 30)])) => [
    rows,
    [...rows, ['', total(last(rows))]],
  ],
  'one under amounts of both signs': (d, rows = times(30, (at) => [day(at), d.word(), d.between(-9000, 8000)])) => [
    rows,
    [...rows, ['', '', total(last(rows))]],
  ],
  'one that was rounded apart from its parts': (d, rows = list(d, 16)) => [
    rows,
    [...rows, [d.word(), total(last(rows)) + 2]],
  ],
  'subtotals below their parts, and a total of those': (d, rows = list(d, 12)) => [
    rows,
    [...thirds(rows).flatMap((part) => [...part, [d.word(), total(last(part))]]), [d.word(), total(last(rows))]],
  ],
  'subtotals, the first of a single row': (d, rows = list(d, 10)) => [
    rows,
    [rows.slice(0, 1), ...thirds(rows.slice(1))].flatMap((part) => [...part, [d.word(), total(last(part))]]),
  ],
  'subtotals above their parts': (d, rows = list(d, 12)) => [
    rows,
    thirds(rows).flatMap((part) => [[d.word(), total(last(part))], ...part]),
  ],
  'a pivot table, whose subtotals and total share a column': (d, rows = list(d, 12).map((row) => ['', ...row])) => [
    rows,
    [
      ...thirds(rows).flatMap((part) => [...part, [d.word(), '', total(last(part))]]),
      [d.word(), '', total(last(rows))],
    ],
  ],
  'a label in each year': (d, name = d.word()) => panel(d, (own, sum) => [...own, sum(name, own)]),
  'regions and a world, in the order of the alphabet': (d, names = d.words(4)) =>
    panel(d, (own, sum) => [...own, ...thirds(own).map((part, at) => sum(names[at], part)), sum(names[3], own)]).map(
      byPlace,
    ),
  'regions with no world, in the order of the alphabet': (d, names = d.words(3)) =>
    panel(d, (own, sum) => [...own, ...thirds(own).map((part, at) => sum(names[at], part))]).map(byPlace),
  'all ages and all sexes': (d, ages = d.words(6), sexes = d.words(3)) => {
    const leaves = YEARS.flatMap((y) =>
      ages.slice(1).flatMap((a) => sexes.slice(1).map((s) => [y, a, s, d.between(50, 900)])),
    );
    const sum = (y, a, s) =>
      total(
        last(
          leaves.filter(([year, age, sex]) => year === y && [age, ages[0]].includes(a) && [sex, sexes[0]].includes(s)),
        ),
      );
    return [leaves, YEARS.flatMap((y) => ages.flatMap((a) => sexes.map((s) => [y, a, s, sum(y, a, s)])))];
  },
  'groups that overlap, and lack the code that places have': (d, names = d.words(5)) => {
    const groups = (own, sum) => names.map((name, at) => sum(name, own.slice(at * 2, 24 - at)));
    const coded = (rows) =>
      rows.map(([name, ...rest]) => [name, names.includes(name) ? '' : name.toUpperCase(), ...rest]);
    return panel(d, (own, sum) => [...own, ...groups(own, sum)], 24).map((rows) => coded(byPlace(rows)));
  },
  'levels that a column names': (d, names = d.words(3)) => {
    const [fine, coarse] = d.words(2);
    const leveled = (rows) => rows.map(([name, ...rest]) => [name, names.includes(name) ? coarse : fine, ...rest]);
    const regions = (own, sum) =>
      times(3, (at) =>
        sum(
          names[at],
          own.filter((_, place) => place % 3 === at),
        ),
      );
    return panel(d, (own, sum) => [...own, ...regions(own, sum)], 90).map((rows) => leveled(byPlace(rows)));
  },
};

describe.each(Object.entries(TRAPS))('%s', (_, make) => {
  test.each(SEEDS)('is asked about, and without it nothing is: seed %i', (seed) => {
    const [leaves, rows] = make(dice(seed));
    const formula = `SUM(q${'abcd'[rows[0].length - 1]})`;
    expect(offered(tableOf(rows), formula)).toContain(roughly(total(last(leaves))));
    expect(causesIn(tableOf(leaves))).toEqual([]);
  });
});

test('chance is seldom taken for a total', () => {
  const tables = times(300, (seed) => {
    const d = dice(seed + 10);
    const [length, width, greatest] = [d.between(3, 40), d.between(1, 4), 10 ** d.between(1, 5)];
    return times(length, () => [
      d.word(),
      ...times(width, () => Math.ceil(greatest / d.between(1, 30)) + d.between(0, 9)),
    ]);
  });
  const raised = tables.filter((rows) => causesIn(tableOf(rows)).some((cause) => cause.startsWith('total_row')));
  expect(raised.length).toBeLessThan(4);
});

test('nor are places that keep to their trends for years', () => {
  const tables = times(60, (seed) => {
    const d = dice(seed + 10);
    return d.words(40).flatMap((name) => {
      const [base, growth] = [1e6 * Math.exp(d.around(0, 150) / 100), 1 + d.between(0, 30) / 1000];
      return YEARS.map((year, at) => [name, year, Math.round(base * growth ** at) + d.between(0, 999)]);
    });
  });
  expect(tables.filter((rows) => causesIn(tableOf(rows)).length > 0).length).toBeLessThan(2);
});

test('a real total does not take a film with it', () => {
  const rows = list(dice(1)).toSpliced(3, 0, ['Total Recall', 250]);
  expect(offered(tableOf([...rows, ['Total', total(last(rows))]]), 'SUM(qb)')).toContain(total(last(rows)));
});

test.each(['Total Recall', 'All Saints', 'World', 'Total'])(
  '%s, among others and with no sum to it, is none',
  (name) => {
    expect(causesIn(tableOf(list(dice(1)).toSpliced(3, 0, [name, 250])))).toEqual([]);
  },
);

test('an average that is labelled as a total is asked about on its word', () => {
  expect(causesIn(tableOf([...list(dice(1)), ['Total', 30_000]]))).toEqual(['total_row.label on qa']);
});

test('the evidence gives the figures', () => {
  const rows = [
    ['north', 1204],
    ['south', 877],
    ['west', 3310],
    ['land', 5391],
  ];
  expect(readQuestions(tableOf(rows))[0].evidence).toBe('land has 5,391 in qb, and north, south, west add up to 5,391');
});

test('a formula that names the total gets it, whatever the answer', () => {
  const rows = [
    ['north', 1204],
    ['south', 877],
    ['west', 3310],
    ['land', 5391],
  ];
  const document = answered(tableOf(rows), 'total_row', 'Leave them out');
  expect(asked(document, "SUM(qb WHERE qa = 'land')")).toMatchObject({ values: ['5391'], certain: true });
  expect(asked(document, "SUM(qb WHERE qa = 'west') / SUM(qb)").values).toEqual(['0.61398627341866073085']);
  expect(asked(document, 'SUM(qb WHERE qb > 5000)').doubts).toEqual([expect.stringContaining('leaves out every row')]);
});

test('a table too long to be its own sample still shows a closing total', () => {
  const d = dice(1);
  const rows = times(40_000, (at) => [`r${at}`, ...times(6, () => 'x'), d.between(1, 999)]);
  const closed = [...rows, ['', ...times(6, () => ''), total(last(rows))]];
  expect(offered(tableOf(closed), 'SUM(qh)')).toContain(total(last(rows)));
});

test('where totals overlap, the largest is offered first, and leaving out those that were proven stays a doubt', () => {
  const d = dice(1);
  const [all, north, south, ...others] = d.words(6);
  const groups = (own, sum) => [
    sum(all, own),
    sum(north, own.slice(0, 40)),
    sum(south, own.slice(40)),
    ...others.map((name, at) =>
      sum(
        name,
        own.filter((_, place) => place % (at + 2) === 0),
      ),
    ),
  ];
  const [leaves, rows] = panel(d, (own, sum) => [...own, ...groups(own, sum)], 90).map(byPlace);
  const document = tableOf(rows);
  const [first, second] = readQuestions(document)[0].options;
  const sumUnder = (option) => asked(answered(document, 'total_row', option), 'SUM(qc)');
  expect(sumUnder(first)).toMatchObject({ values: [String(total(last(leaves)))], certain: true });
  expect(sumUnder(second).doubts).toEqual([expect.stringContaining('could not be proven')]);
});
