import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { RecordScanner } from '../../src/tql/csv/records.ts';
import { isSqlTask } from '../../src/tql/model/tasks.ts';
import { differencesOf } from '../../src/tql/sql/differences.ts';
import { columnsInSql, shortName, traceNamed } from '../../src/tql/sql/names.ts';
import { settledOrder } from '../../src/tql/sql/order.ts';
import { isSameResult, respelled } from '../../src/tql/sql/results.ts';
import { applyEdits, statementOf } from '../../src/tql/sql/text.ts';

const INSTANT = 'TIMESTAMP WITH TIME ZONE';

test.each([
  ['the last digits of a float', 'DOUBLE', ['0.30000000000000004'], ['0.3'], true],
  ['a float across a rounding edge', 'DOUBLE', ['0.99999999999999'], ['1'], true],
  ['a cent in a million, as floats', 'DOUBLE', ['1000000.01'], ['1000000'], false],
  ['the last digit of a decimal', 'DECIMAL(38,20)', ['0.30000000000000004'], ['0.3'], false],
  ['NULL and a blank', 'VARCHAR', [null], [''], false],
  ['NULL and a float of 0', 'DOUBLE', [null], ['0'], false],
  ['one instant in two zones', INSTANT, ['2025-01-01T00:00:00Z'], ['2024-12-31T19:00:00-05:00'], true],
  ['two instants a microsecond apart', INSTANT, ['2025-01-01T00:00:00.000001Z'], ['2025-01-01T00:00:00Z'], false],
  ['the same rows in another order', 'DOUBLE', ['1', '2.0000000000000004'], ['2', '1'], true],
  ['the same values, but not as often', 'BIGINT', ['1', '1', '2'], ['1', '2', '2'], false],
])('%s', (_, type, a, b, isSame) => {
  const [left, right] = [a, b].map((cells) => ({ types: [type], rows: cells.map((cell) => [cell]) }));
  expect(isSameResult(left, right, false)).toBe(isSame);
});

test('an order that was asked for is part of a result', () => {
  const [a, b] = [
    [['1'], ['2']],
    [['2'], ['1']],
  ].map((rows) => ({ types: ['BIGINT'], rows }));
  expect(isSameResult(a, b, true)).toBe(false);
});

test.each([
  ['DECIMAL(9,2)', '100.00', '100'],
  ['DECIMAL(2,2)', '-.50', '-0.5'],
  ['DOUBLE', '-0.0', '0'],
  ['DOUBLE', '1.5e+20', '150000000000000000000'],
  ['DOUBLE', 'nan', 'nan'],
  ['BIGINT', '100', '100'],
  ['VARCHAR', '1.50', '1.50'],
  ['TIMESTAMP', '2025-01-01 10:00:00', '2025-01-01T10:00:00'],
  [INSTANT, '2025-01-01 10:00:00.5+00', '2025-01-01T10:00:00.5Z'],
  [INSTANT, '2025-01-01 10:00:00+05:30', '2025-01-01T10:00:00+05:30'],
])('%s %s is spelled %s', (type, text, spelled) => {
  expect(respelled({ types: [type], rows: [[text]] }).rows).toEqual([[spelled]]);
});

describe('differences', () => {
  const between = (types, ...results) =>
    differencesOf(
      results.map((rows) => ({ types, rows: rows.map((row) => row.split(' ')) })),
      ['a', 'b', 'c'],
      10,
    ).listed;

  test('rows are paired by the columns that name them, a year too, whatever their order', () => {
    expect(between(['BIGINT', 'BIGINT'], ['2024 5', '2025 7'], ['2025 8', '2024 5'])).toEqual([
      { row: { a: '2025' }, column: 'b', values: ['7', '8'], absent: [] },
    ]);
  });

  test('a row that one result lacks is absent, and not NULL', () => {
    expect(between(['VARCHAR'], ['x', 'y'], ['x'])).toEqual([
      { row: { a: 'y' }, column: null, values: [null, null], absent: [1] },
    ]);
  });

  test('a figure that happens to stay is no key unless it tells rows apart', () => {
    expect(between(['BIGINT', 'BIGINT'], ['2 1', '4 1'], ['1 1', '4 1'])).toEqual([
      { row: { '#': '1' }, column: 'a', values: ['2', '1'], absent: [] },
    ]);
  });

  test('a text that differs is a cell, and no key', () => {
    expect(between(['VARCHAR'], ['x'], ['y'])).toEqual([{ row: {}, column: 'a', values: ['x', 'y'], absent: [] }]);
  });
});

test.each([
  ['SELECT a, b FROM t', false, 'SELECT a, b FROM t'],
  ['SELECT a, b FROM t GROUP BY a, b LIMIT 2; -- end', false, 'SELECT a, b FROM t GROUP BY a, b ORDER BY 1, 2 LIMIT 2'],
  ["SELECT a, 'group' FROM (SELECT DISTINCT a FROM t)", false, "SELECT a, 'group' FROM (SELECT DISTINCT a FROM t)"],
  [
    'SELECT a, b FROM t ORDER BY c DESC -- why\nLIMIT 2',
    true,
    'SELECT a, b FROM t ORDER BY c DESC, 1, 2 -- why\nLIMIT 2',
  ],
  ['SELECT a, b FROM t ORDER BY t.offset', true, 'SELECT a, b FROM t ORDER BY t.offset, 1, 2'],
  ['FROM t WHERE a IS DISTINCT FROM b', false, 'FROM t WHERE a IS DISTINCT FROM b'],
  ["FROM t GROUP BY a UNION ALL SELECT 'Total', 1", false, "FROM t GROUP BY a UNION ALL SELECT 'Total', 1"],
  ['SELECT a, b FROM t ORDER BY ALL', true, 'SELECT a, b FROM t ORDER BY ALL'],
  ['(SELECT a, b FROM t ORDER BY b)', true, '(SELECT a, b FROM t ORDER BY b)'],
])('the open order of %j is settled', (query, isOrdered, settled) => {
  const statement = statementOf(query);
  expect(applyEdits(statement, settledOrder(statement, { isOrdered }, 2))).toBe(settled);
});

describe('names', () => {
  const TRACES = ['sales.csv', 'old/sales.csv', 'data/Stock 2024.tsv', 'a/t.csv', 'b/t.csv', 'team@hq.csv'];
  const named = (text) => traceNamed(text, { parts: [text], at: 0 }, TRACES);

  test.each([
    ['sales.csv', 'sales.csv'],
    ['old/sales', 'old/sales.csv'],
    ['stock_2024', 'data/Stock 2024.tsv'],
    ['a.t', 'a/t.csv'],
    ['team@hq', 'team@hq.csv'],
    ['team@hq@HEAD~1', 'team@hq.csv', 'HEAD~1'],
    ['a/t@origin/main', 'a/t.csv', 'origin/main'],
  ])('%s is %s', (text, trace, revision) => {
    expect(named(text)).toEqual({ trace, revision });
  });

  test('a name that fits two traces, or only the start of one, is refused', () => {
    expect(() => named('t')).toThrow('could be several traces');
    expect(() => named('sales')).toThrow('could be several traces');
    expect(() => named('sto')).toThrow('no trace "sto"');
  });

  test('the short name of each trace leads back to it', () => {
    const back = TRACES.map((trace) => named(shortName(trace, TRACES).replaceAll('"', '')).trace);
    expect(back).toEqual(TRACES);
  });

  test('columns that differ only in case or edge spaces are told apart', () => {
    expect(columnsInSql(['Id', 'id', ' id ', 'id_2', 'É', 'é'])).toEqual(['Id', 'id_3', 'id_4', 'id_2', 'É', 'é']);
  });
});

test.each([
  ['total', ' -- monthly\n(select 1)', true],
  ['total', 'FROM t SELECT sum(v)', true],
  ['total', 'SUM(v WHERE selected = 1)', false],
  ['total', `${'/**/'.repeat(400)}SUM(v)`, false],
  ['total', `/* ${'why '.repeat(900)}*/ -- more\nWITH a AS (FROM t) FROM a`, true],
  ['total', '/* select', false],
  ['term:local', "from = 'Bern'", false],
])('whether a task is SQL, case %#', (name, formula, isSql) => {
  expect(isSqlTask({ name, formula })).toBe(isSql);
});

test('splitting only some cells of a record gives those of splitting all', () => {
  const texts = fc.array(fc.constantFrom('a', 'bc', ',', ',', '\n', '\r\n', '"x,y"', ' '), { maxLength: 30 });
  fc.assert(
    fc.property(texts, fc.subarray([0, 1, 2, 3, 5]), (parts, positions) => {
      const [some, all] = [0, 1].map(() => new RecordScanner(parts.join(''), { delimiter: ',' }));
      while (some.next() && all.next()) {
        some.isBlank();
        const [picked, cells] = [some.someCells(positions), all.cells()];
        expect(positions.map((at) => picked[at] ?? '')).toEqual(positions.map((at) => cells[at] ?? ''));
      }
    }),
  );
});
