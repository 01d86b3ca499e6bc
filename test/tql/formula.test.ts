import initSqlJs from 'sql.js';
import { describe, expect, test } from 'vitest';
import { askQuestion } from '../../src/tql/ask/ask.ts';
import { insertRowInMemory } from '../../src/tql/index.ts';
import { versionOf } from '../../src/tql/table/version.ts';
import { seeded } from '../support/arbitraries.ts';
import { documentOf } from '../support/tables.ts';

function ask(document, inquiry, now = '2025-03-04T18:00:00Z') {
  return askQuestion(
    versionOf(document),
    { question: 'q', ...inquiry },
    { now: new Date(now), systemZone: 'UTC', origin: 'user' },
  ).result;
}

const values = (...args) => ask(...args).answers.map(({ value }) => value);

test('formulas agree with SQLite on seeded random tables', async () => {
  const SQL = await initSqlJs();
  for (let seed = 1; seed <= 40; seed++) {
    const random = seeded(seed);
    const pick = (...choices) => choices[random(choices.length)];
    const maybe = (value) => (random(8) === 0 ? null : value);
    const rows = Array.from({ length: 30 }, (_, id) => [
      id,
      maybe(random(40) - 20),
      maybe((random(400) - 200) / 4),
      maybe(pick('red', 'green', "it's")),
    ]);
    const db = new SQL.Database();
    db.run('CREATE TABLE t (id REAL, a REAL, "b b" REAL, c TEXT)');
    for (const row of rows) db.run('INSERT INTO t VALUES (?, ?, ?, ?)', row);
    // The detectors' questions would multiply the answers; this is about the arithmetic alone.
    const document = documentOf(`id,a,b b,c\n${rows.map((row) => row.join(',')).join('\n')}`);
    document.intent.rows = [];

    const number = (depth) =>
      depth === 0
        ? pick('a', '"b b"', 'id', '2.5')
        : `(${number(depth - 1)} ${pick('+', '-', '*')} ${number(random(depth))})`;
    const condition = (depth) =>
      depth === 0
        ? pick(
            `${number(1)} ${pick('<', '<=', '=', '<>', '>')} ${number(0)}`,
            `c ${pick('IN', 'NOT IN')} ('red', 'it''s')`,
            `a ${pick('', 'NOT')} BETWEEN -5 AND 9`,
            `c IS ${pick('', 'NOT')} NULL`,
            "c > 'h'",
          )
        : `${pick('', 'NOT')} (${condition(depth - 1)} ${pick('AND', 'OR')} ${condition(random(depth))})`;
    for (let trial = 0; trial < 10; trial++) {
      const [name, argument, where] = [
        pick('SUM', 'AVG', 'MIN', 'MAX', 'COUNT', 'DISTINCT', 'MEDIAN'),
        number(random(3)),
        condition(random(3)),
      ];
      const call = name === 'DISTINCT' ? `COUNT(DISTINCT ${argument}` : `${name}(${argument}`;
      const sorted = `SELECT ${argument} AS v FROM t WHERE ${where} AND v IS NOT NULL ORDER BY v`;
      const median = `WITH s AS (${sorted}) SELECT AVG(v) FROM (SELECT v FROM s LIMIT 2 - (SELECT COUNT(*) FROM s) % 2 OFFSET (SELECT (COUNT(*) - 1) / 2 FROM s))`;
      const [[expected]] = db.exec(
        name === 'MEDIAN' ? median : `SELECT ${call.replace('SUM', 'TOTAL')}) FROM t WHERE ${where}`,
      )[0].values;
      const formula = `${call} WHERE ${where})`;
      const [actual] = values(document, { formula });
      if (expected === null) expect(actual, formula).toBeNull();
      else expect(Number(actual ?? Number.NaN), formula).toBeCloseTo(expected, 6);
    }
    db.close();
  }
});

describe('formulas', () => {
  const table = documentOf('id,v,s\n1,0.1,done\n2,0.2,done\n3,12345678901234567890.5,open\n4,oops,open\n');

  test.each([
    ['SUM(v WHERE s=done)', '0.3'],
    ['SUM(v)', '12345678901234567890.8'],
    ["SUM(v) / COUNT(*) WHERE s = 'done'", '0.15'],
    ['COUNT DISTINCT(s)', '2'],
    ['SUM(id) / 0', null],
  ])('%s is exactly %s', (formula, value) => {
    expect(values(table, { formula })).toEqual([value]);
  });

  test('a cell that is no number is counted, and never taken as 0', () => {
    expect(ask(table, { formula: 'MIN(v)' })).toMatchObject({
      answers: [{ value: '0.1' }],
      unreadable: [{ column: 'v', cells: 1, example: 'oops' }],
    });
  });

  test("each column's number and date format is followed", () => {
    const german = documentOf('day;sum_eur\n13/02/2020;1.200,50\n04/03/2020;7,25\n');
    expect(values(german, { formula: "SUM(sum_eur WHERE day < '2020-03-01')" })).toEqual(['1200.5']);
  });

  test.each([
    ['SUM(v WHERE)', 'expected a value at position 12'],
    ['SUM(vv)', 'no column "vv" at position 5'],
    ['SUM(SUM(v))', 'an aggregate cannot stand inside another'],
    ['v + 1', 'expected an aggregate around v'],
    [`SUM(${'('.repeat(65)}v${')'.repeat(65)})`, 'limit of 64 levels'],
  ])('%s is refused', (formula, message) => {
    expect(() => ask(table, { formula })).toThrow(message);
  });
});

describe('time phrases', () => {
  const hourly = documentOf(
    `at\n${Array.from({ length: 24 * 130 }, (_, hour) => new Date(Date.UTC(2024, 6, 1, hour)).toISOString()).join('\n')}`,
  );

  test.each([
    ['yesterday', ['24', '25']],
    ['last week', ['168', '169']],
    ['in the last 3 days', ['72', '73']],
    ['last month', ['744']],
    ['last quarter', ['2208']],
  ])('%s counts its hours across the end of daylight saving', (question, hours) => {
    expect(
      values(hourly, { question, formula: 'COUNT(*)', timezone: 'America/New_York' }, '2024-11-04T18:00:00Z'),
    ).toEqual(hours);
  });

  test('several time columns are a question of their own', () => {
    const { answers, nextQuestion } = ask(documentOf('id,sent,paid\n1,2025-03-03,2025-03-04\n'), {
      question: 'yesterday',
      formula: 'COUNT(*)',
    });
    expect([answers.map(({ value }) => value), nextQuestion.options]).toEqual([
      ['0', '1'],
      ['sent', 'paid'],
    ]);
  });
});

describe('hand-written questions', () => {
  function withQuestion(document, trigger, type, options, effects = '') {
    insertRowInMemory(document, 'ambiguity', { query_trigger: trigger, ambiguity_type: type });
    insertRowInMemory(document, 'intent', { query_trigger: trigger, clarifying_question: 'Which?', options, effects });
    return document;
  }
  const flows = () => documentOf('id,units,net,way\n1,250,9,in\n2,50,1,out\n');

  test.each([
    ['units', 'unit_scale', '[Show as-is (250), Convert to dollars ($250,000)]', '', ['300', '300000']],
    [
      'moved',
      'directional',
      '[Sent, Received, Both]',
      "[where way = 'out', where way IN ('in', 'both'), none]",
      ['50', '250', '300'],
    ],
    ['moved', 'scope', '[units, net]', '', ['10', '300']],
    ['unrelated', 'scope', '[units, net]', '', ['300']],
  ])('%s, %s: %s', (trigger, type, options, effects, expected) => {
    expect(
      values(withQuestion(flows(), trigger, type, options, effects), {
        question: 'How much moved?',
        formula: 'SUM(units)',
      }),
    ).toEqual(expected);
  });

  test('a question whose effects stay unknown is reported as not scored', () => {
    const { notScored } = ask(withQuestion(flows(), 'units', 'season', '[Summer, Winter]'), { formula: 'SUM(units)' });
    expect(notScored).toMatchObject([{ type: 'season' }]);
  });

  test('more than 4,096 combinations are refused', () => {
    const words = Array.from({ length: 13 }, (_, index) => `w${index}`);
    const document = words.reduce(
      (next, word) => withQuestion(next, word, 'scope', '[a, b]', '[none, times 2]'),
      flows(),
    );
    expect(() => ask(document, { question: words.join(' '), formula: 'SUM(units)' })).toThrow('8,192 combinations');
  });

  test('a task is taken only where one clearly matches', () => {
    const document = flows();
    insertRowInMemory(document, 'tasks', {
      name: 'total_shipped',
      description: 'Units shipped',
      formula: 'SUM(units)',
    });
    insertRowInMemory(document, 'tasks', { name: 'avg_shipped', description: 'Mean shipment', formula: 'AVG(units)' });
    expect(ask(document, { question: 'How much did we ship?' }).task).toBe('total_shipped');
    expect(ask(document, { question: 'What was the average shipped?' }).task).toBe('avg_shipped');
    expect(() => ask(document, { question: 'How much was refunded?' })).toThrow(
      /no task clearly matches.*total_shipped/s,
    );
  });
});
