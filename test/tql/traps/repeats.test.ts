import { describe, expect, test } from 'vitest';
import { followColumns } from '../../../src/tql/diff/follow-columns.ts';
import { answered, asked } from '../../support/asking.ts';
import { causesIn, day, dice, offered, SEEDS, tableOf, times, total } from '../../support/generated.ts';

const RUNNING = 'A running total, not to be added up';
const running = (values) => values.map((_, at) => total(values.slice(0, at + 1)));

describe.each(SEEDS)('seed %i', (seed) => {
  test.each([
    ['in order', (rows) => rows],
    ['newest first', (rows) => rows.toReversed()],
    ['in no order', (rows) => dice(seed).shuffled(rows)],
  ])('running totals in groups, with corrections, %s', (_, arranged) => {
    const d = dice(seed);
    const groups = d.words(4).map((name) => [name, times(50, (at) => (at % 23 === 20 ? -9 : d.between(0, 90)))]);
    const rowsOf = (read) => arranged(groups.flatMap(([name, own]) => read(own).map((v, at) => [day(at), name, v])));
    const document = tableOf(rowsOf(running));
    expect(causesIn(document)).toEqual(['cumulative.running on qc']);
    expect(offered(document, 'SUM(qc)')).toContain(total(groups.flatMap(([, own]) => own)));
    expect(offered(document, `SUM(qc WHERE qb = '${groups[1][0]}')`)).toContain(total(groups[1][1]));
    expect(causesIn(tableOf(rowsOf((own) => own.map(Math.abs))))).toEqual([]);
  });

  test('rounds that are only numbered order a running total too', () => {
    const d = dice(seed);
    const teams = d.words(6).map((name) => [name, times(20, () => d.between(0, 40))]);
    const rows = d.shuffled(teams.flatMap(([name, own]) => running(own).map((v, at) => [name, at + 1, v])));
    expect(offered(tableOf(rows), 'SUM(qc)')).toContain(total(teams.flatMap(([, own]) => own)));
  });

  test('a total that starts again each year', () => {
    const d = dice(seed);
    const years = times(3, () => times(12, () => d.between(300, 900)));
    const rows = years.flatMap((own, year) =>
      running(own).map((v, at) => [`${2021 + year}-${String(at + 1).padStart(2, '0')}-01`, v]),
    );
    expect(offered(tableOf(rows), 'SUM(qb)')).toContain(total(years.flat()));
    const period = "SUM(qb WHERE qa >= '2021-11-01' AND qa < '2022-03-01')";
    expect(offered(tableOf(rows), period)).toContain(total(years.flat().slice(10, 14)));
  });

  test('one low value amid a month is a slip, and no new start', () => {
    const d = dice(seed);
    const amounts = times(120, () => d.between(1, 90));
    const document = tableOf(running(amounts).map((v, at) => [day(at), at === 12 ? 1 : v]));
    expect(offered(document, 'SUM(qb)')).toContain(total(amounts));
  });

  test('records that were loaded again under another batch', () => {
    const d = dice(seed);
    const rows = times(60, (at) => [`r${at}`, d.word(), d.between(5, 900), 'first']);
    const again = (change) => tableOf([...rows, ...rows.slice(9, 14).map(change)], ['id', 'qb', 'qc', 'qd']);
    expect(
      offered(
        again((row) => row.with(3, 'second')),
        'COUNT(*)',
      ),
    ).toEqual([60, 65]);
    expect(causesIn(again((row) => row.with(2, 7)))).toEqual([]);
  });

  test('a level that grows steadily is none', () => {
    const d = dice(seed);
    const rows = times(70, (at) => [`${1950 + at}-01-01`, Math.round(5000 * 1.04 ** at) + d.between(0, 99)]);
    expect(causesIn(tableOf(rows))).toEqual([]);
  });

  test('a balance is proven by the column of its changes', () => {
    const d = dice(seed);
    const changes = times(30, () => d.between(-900, 900));
    const rows = running(changes).map((balance, at) => [day(at >> 1), changes[at], 5000 + balance]);
    expect(causesIn(tableOf(rows))).toEqual(['cumulative.running on qc']);
    expect(offered(tableOf(rows), 'SUM(qc)')).toContain(5000 + total(changes));
  });

  test('records that were exported twice', () => {
    const d = dice(seed);
    const rows = times(60, () => [day(d.between(0, 40)), d.word(), d.between(5, 900)]);
    const document = tableOf([...rows, ...rows.slice(20, 26)]);
    expect([causesIn(document), causesIn(tableOf(rows))]).toEqual([['duplicate_rows.records on qa'], []]);
    expect(offered(document, 'SUM(qc)')).toContain(total(rows.map((row) => row[2])));
    expect(offered(document, 'COUNT(*)')).toEqual([60, 66]);
    const numbered = tableOf([...rows, rows[4]].map((row, at) => [at, ...row]));
    expect(offered(numbered, 'COUNT(*)')).toEqual([60, 61]);
  });

  test('equal answers to a short survey are chance', () => {
    const d = dice(seed);
    const words = d.words(4);
    const rows = times(500, () => [words[d.between(0, 3)], words[d.between(0, 1)], d.between(18, 70)]);
    expect(causesIn(tableOf(rows))).toEqual([]);
  });

  test("a group's figure on each of its rows", () => {
    const d = dice(seed);
    const orders = d.words(15).map((name) => [name, d.between(20, 4000)]);
    const rows = orders.flatMap(([name, figure]) =>
      times(d.between(1, 4), () => [name, d.word(), d.between(1, 99), figure]),
    );
    const document = tableOf(rows);
    expect(causesIn(document)).toEqual(['duplicate_rows.figure on qd']);
    expect(offered(document, 'SUM(qd)')).toContain(total(orders.map(([, figure]) => figure)));
    expect(asked(document, 'SUM(qc) + COUNT(*)').certain).toBe(true);
    expect(causesIn(tableOf(rows.map((row) => row.with(3, d.between(20, 4000)))))).toEqual([]);
  });
});

describe('a running total that is settled', () => {
  const rows = running([5, 8, 2, 9, 4, 7, 3, 6, 11, 20]).map((value, at) => [day(at), value]);
  const document = answered(tableOf(rows), 'cumulative', RUNNING);

  test('sums to its last value', () => {
    expect(asked(document, 'SUM(qb)')).toMatchObject({ values: ['75'], certain: true });
    expect(asked(document, 'MAX(qb)')).toMatchObject({ values: ['75'], certain: true });
  });

  test('over a period gives the total at its end, and the increase', () => {
    const result = asked(document, "SUM(qb WHERE qa BETWEEN '2023-01-03' AND '2023-01-05')");
    expect([result.values, result.nextQuestion.cause]).toEqual([['15', '28'], 'scope.running_period']);
  });

  test('has no average worth the name', () => {
    expect(asked(document, 'AVG(qb)').doubts).toEqual([expect.stringContaining('is a running total')]);
  });

  test('is a doubt once its series have multiplied', () => {
    const doubled = { ...document, table: tableOf([...rows, [day(9), 4]]).table };
    expect(asked(doubled, 'SUM(qb)').doubts).toEqual([expect.stringContaining('two values at one qa')]);
  });

  test('is a doubt where a row has no time', () => {
    const undated = { ...document, table: tableOf([...rows, ['', 90]]).table };
    expect(asked(undated, 'SUM(qb)').doubts).toEqual([expect.stringContaining('a row with no qa')]);
  });

  test('follows its time column through a rename', () => {
    expect(followColumns(document, [{ from: 'qa', to: "it's day" }]).intent.rows[0].effects).toBe(
      "[last by 'it''s day', none]",
    );
  });
});

test('copies that no sample reaches show in an identifier that repeats', () => {
  const rows = times(40_000, (at) => [`r${at}`, ...times(6, () => 'x'), at % 7]);
  const names = ['id', ...times(7, (at) => `q${at}`)];
  expect(offered(tableOf(rows.toSpliced(20_000, 0, rows[5000]), names), 'COUNT(*)')).toEqual([40_000, 40_001]);
});
