import fs from 'node:fs';
import { join } from 'node:path';
import { describe, expect, test } from 'vitest';
import * as tql from '../../src/index.ts';
import { day, dice, textOf, times, total } from '../support/generated.ts';
import { ORDERS, queried, SHOPS, settle, textsOf } from '../support/queries.ts';
import { Sandbox, sandbox, temporaryFolder } from '../support/sandbox.ts';

const shop = () => sandbox({ 'orders.csv': ORDERS, 'data/shops.csv': SHOPS });
const BY_TOWN = 'SELECT town, sum(n) FROM orders JOIN shops USING (shop) GROUP BY town';

test('a join has a result for each reading, with the cell that differs and the question behind it', async () => {
  const box = await shop();
  const before = box.git('for-each-ref');
  expect(await queried(box, BY_TOWN)).toMatchObject({
    columns: ['town', 'sum(n)'],
    texts: ['Bern 1210.75; Oslo 4', 'Bern 1210.75; Oslo -995'],
    answers: [{ choices: [{ trace: 'orders.csv', option: 'Missing' }] }, {}],
    differences: [{ row: { town: 'Oslo' }, column: 'sum(n)', values: ['4', '-995'] }],
    nextQuestion: { trace: 'orders.csv', type: 'sentinel' },
    certain: false,
  });
  expect(box.git('for-each-ref')).toBe(before);
  expect(fs.readdirSync(box.path('.tqlstore/tmp'))).toEqual([]);
  await settle(box, 'orders', 'sentinel', 'Missing');
  expect(await queried(box, BY_TOWN)).toMatchObject({ texts: ['Bern 1210.75; Oslo 4'], certain: true });
});

test('only the columns that are read bring their questions, through any star or alias', async () => {
  const box = await shop();
  const count = await queried(box, 'WITH o AS (SELECT * FROM orders) SELECT count(*), max(day) FROM o');
  expect(count).toMatchObject({ texts: ['4 2025-01-28'], certain: true, answers: [{ choices: [] }] });
  expect(await textsOf(box, 'SELECT min(d) FROM orders o(a, b, c, d)')).toEqual(['4', '-999']);
  expect(await textsOf(box, "SELECT sum(n) OVER (ORDER BY day) FROM orders WHERE shop = 'A'")).toEqual([
    '1200.5; 1210.75',
  ]);
});

test('a query sees working edits, and any older revision with the notes of that time', async () => {
  const box = await shop();
  await settle(box, 'orders', 'sentinel', 'Missing');
  box.replace('orders.csv', ';4\n', ';6\n');
  const query = 'SELECT (SELECT sum(n) FROM orders) - (SELECT sum(n) FROM "orders@HEAD")';
  expect(await textsOf(box, query)).toEqual(['2']);
  expect(await queried(box, 'SELECT min(n) FROM "orders@0"')).toMatchObject({
    texts: ['4', '-999'],
    nextQuestion: { revision: '0' },
  });
  await expect(queried(box, 'FROM "orders@7"')).rejects.toThrow('no revision "7"');
});

test('two revisions that ask one question take one option', async () => {
  const box = await shop();
  expect(await textsOf(box, 'SELECT count(*) FROM (FROM orders EXCEPT FROM "orders@0")')).toEqual(['0']);
});

test('an order that the query leaves open is no difference, and one that it asks for is', async () => {
  const box = await shop();
  const ties = 'SELECT id FROM orders WHERE n IS NULL OR n < 5000 ORDER BY length(shop) LIMIT 3';
  expect(await textsOf(box, ties)).toEqual(['1; 2; 3']);
  const ranked = await queried(box, 'SELECT id FROM orders ORDER BY n');
  expect(ranked.texts).toEqual(['4; 3; 1; 2', '2; 4; 3; 1']);
  expect(ranked.differences[0]).toMatchObject({ row: { '#': '1' }, values: ['4', '2'] });
  expect(
    await textsOf(box, 'SELECT random() < 2, random(), count(*) FROM orders WHERE n IS NULL OR n < 5000'),
  ).toHaveLength(1);
});

test('decimals are exact, also in a median', async () => {
  const box = await sandbox({ 't.csv': 'k,v\na,0.1\nb,0.2\nc,123456789012345678.01\nd,123456789012345678.02\n' });
  const query =
    "SELECT sum(v) FILTER (k < 'c'), median(v) FILTER (WHERE k > 'b'), quantile_cont(v, 0.125), max(v * 1000) FROM t";
  expect(await textsOf(box, query)).toContain('0.3 123456789012345678.015 0.1375 123456789012345678020');
});

test('past the limit on combinations, one question is varied at a time, and a doubt says so', async () => {
  const names = times(7, (at) => `v${at}`);
  const rows = times(12, (row) =>
    names.map((_, at) => (row === at ? `-${'9'.repeat(3 + at)}` : 10 + ((row * 7 + at * 3) % 11))),
  );
  const box = await sandbox({ 't.csv': textOf(rows, names) });
  const result = await queried(box, `SELECT ${names.map((name) => `count(${name})`)} FROM t`);
  expect(result.doubts).toEqual([
    expect.stringMatching(/128 combinations, and the limit is 64; each was varied by itself/),
  ]);
  expect([result.answers.length, result.questions.length]).toEqual([8, 7]);
});

describe('what is doubtful beside the options', () => {
  test('a text that no cell holds, a cell that cannot be read, and an answer that nobody confirmed', async () => {
    const box = await sandbox({
      't.csv': 'k,state,v\na,paid,1\nb,paid,2\nc,open,3\nd,open,4\ne,paid,about five\nf,open,6\n',
      'orders.csv': ORDERS,
    });
    expect((await queried(box, "SELECT t.state AS state FROM t WHERE state IN ('Paid', 'open')")).doubts).toEqual([
      "no cell of state holds 'Paid'; did you mean 'paid'?",
    ]);
    expect((await queried(box, 'SELECT sum(v) FROM t')).doubts).toEqual([
      expect.stringContaining('such as "about five"'),
    ]);
    const [{ id }] = await tql.questions(box.workspace, { trace: 'orders' });
    await tql.answer(box.workspace.with({ author: 'model:any' }), { trace: 'orders', id, option: 1 });
    expect(await queried(box, 'SELECT sum(n) FROM orders')).toMatchObject({
      certain: false,
      doubts: [expect.stringMatching(/^nobody has confirmed/)],
    });
  });

  test('an option under which the query fails is named, and the others still answer', async () => {
    const box = await sandbox({
      't.csv': textOf(
        times(12, (at) => [`r${at}`, 1735689600 + at * 90_000]),
        ['k', 'created_at'],
      ),
    });
    const result = await queried(box, "SELECT count(*) FROM t WHERE created_at >= TIMESTAMPTZ '2025-01-05 00:00:00Z'");
    expect(result).toMatchObject({ texts: ['8'], doubts: [expect.stringMatching(/^the query only makes sense if/)] });
    expect(await queried(box, 'DESCRIBE t')).toMatchObject({
      answers: [{ rows: { length: 2 } }],
      doubts: [expect.stringMatching(/^a type depends on/)],
    });
  });
});

describe('whose day counts', () => {
  const query = 'SELECT count(*) FROM t WHERE sent::DATE = current_date - 1';
  const TIMES =
    'k,sent\na,2025-03-03T01:00:00Z\nb,2025-03-03T12:00:00Z\nc,2025-03-04T01:00:00Z\nd,2025-03-04T02:00:00Z\n';

  test('is a question that can be answered, though the query recorded nothing', async () => {
    const box = await sandbox({ 't.csv': TIMES });
    await tql.insert(box.workspace, { facet: 'context', fields: { key: 'user_timezone', value: 'America/New_York' } });
    const { texts, nextQuestion } = await queried(box, query);
    expect(texts).toEqual(['3', '2']);
    expect(await queried(box, 'SELECT max(sent) FROM t')).toMatchObject({
      texts: ['2025-03-03T21:00:00-05:00'],
      certain: true,
    });
    expect(await textsOf(box, query, { timezone: 'UTC' })).toEqual(['2']);
    await tql.answer(box.workspace, { id: nextQuestion.id, option: 1 });
    expect(await queried(box, query)).toMatchObject({ texts: ['3'], certain: true });
    await expect(queried(box, query, { timezone: 'UTC+5:30' })).rejects.toThrow('cannot count days in UTC+5:30');
  });

  test('does not depend on the rest of the query, once the zone of a column is answered', async () => {
    const box = await sandbox({ 't.csv': 'k,sent\na,2024-03-10 01:30:00\nb,2024-03-10 12:00:00\n' });
    await settle(box, 't', 'temporal_perspective', 'UTC');
    const count = (more) =>
      textsOf(box, `SELECT count(*) FROM t WHERE sent::DATE = '2024-03-10' ${more}`, { timezone: 'America/New_York' });
    expect([await count(''), await count('AND sent < now()')]).toEqual([['1'], ['1']]);
  });

  test("is a doubt where only the machine's zone says so, and it matters", async () => {
    const box = await sandbox({ 't.csv': 'k,sent\na,2025-03-03T00:30:00+02:00\nb,2025-03-03T12:00:00+02:00\n' });
    const doubts = (text) => box.json('sql', text).doubts;
    expect(doubts("SELECT count(*) FROM t WHERE sent::DATE = '2025-03-03'")).toEqual([
      expect.stringContaining("this machine's zone"),
    ]);
    expect(doubts('SELECT max(sent) FROM t')).toEqual([]);
  });
});

describe('options on rows and on sums', () => {
  const d = dice(1);

  test('a total row is left out, unless the query asks for it', async () => {
    const box = await sandbox({ 't.csv': 'region,v\nNorth,13\nSouth,29\nEast,41\nWest,8\nTotal,91\n' });
    expect((await textsOf(box, 'SELECT sum(v) FROM t')).sort()).toEqual(['182', '91']);
    await settle(box, 't', 'total_row', 1);
    expect((await queried(box, "SELECT v FROM t WHERE region ILIKE 'total'")).doubts).toEqual([
      'an answer leaves out every row that was asked for',
    ]);
    expect((await queried(box, "SELECT v FROM t WHERE region ILIKE 'polar'")).certain).toBe(true);
    expect(await queried(box, "SELECT v FROM t WHERE region = 'Total'")).toMatchObject({
      texts: ['91'],
      certain: true,
    });
    expect((await queried(box, "SELECT sum(v) / (SELECT v FROM t WHERE region = 'Total') FROM t")).doubts).toEqual([
      expect.stringContaining("leaves out every row where region is 'Total'"),
    ]);
  });

  test('a running total is taken at its last value among the selected rows, and listed as it is', async () => {
    const steps = times(2, () => times(12, () => d.between(1, 30)));
    const rows = d.shuffled(
      steps.flatMap((own, site) => own.map((_, at) => [`site ${site}`, day(at), total(own.slice(0, at + 1))])),
    );
    const box = await sandbox({ 't.csv': textOf(rows, ['site', 'day', 'cases']) });
    await settle(box, 't', 'cumulative', 'A running total');
    const upTo = (days, from = 0) => steps.map((own) => total(own.slice(from, days)));
    expect(await textsOf(box, 'SELECT sum(t.cases), count(cases), max(cases) FROM t')).toEqual([
      `${total(upTo(12))} 24 ${Math.max(...upTo(12))}`,
    ]);
    const period = `SELECT sum(cases) FROM t WHERE day BETWEEN '${day(3)}' AND '${day(6)}' GROUP BY site ORDER BY site`;
    const { texts, nextQuestion } = await queried(box, period);
    expect(texts).toEqual([upTo(7).join('; '), upTo(7, 3).join('; ')]);
    await tql.answer(box.workspace, { id: nextQuestion.id, option: 'increase' });
    expect(await textsOf(box, period)).toEqual([upTo(7, 3).join('; ')]);
    expect((await queried(box, 'SELECT sum(c) FROM (SELECT cases AS c FROM t)')).doubts).toEqual([
      expect.stringMatching(/^sum may take cases more than once/),
    ]);
    const isCertain = async (query) => (await queried(box, query)).certain;
    expect(await isCertain('SELECT sum(c) FROM (SELECT max(cases) AS c FROM t GROUP BY site, day)')).toBe(false);
    expect(
      await isCertain(
        'SELECT sum(c) FROM (SELECT cases - lag(cases) OVER (PARTITION BY site ORDER BY day) AS c FROM t)',
      ),
    ).toBe(true);
    expect((await queried(box, 'SELECT avg(cases) FROM t')).doubts).toEqual([
      expect.stringContaining('is a running total'),
    ]);
    expect((await queried(box, 'SELECT sum(c) FROM (SELECT max(cases) AS c FROM t GROUP BY site)')).certain).toBe(true);
  });

  test("an order's figure counts once, whichever of its lines are selected", async () => {
    const orders = times(30, (at) => ({ id: `O-${100 + at}`, freight: d.between(500, 9000), lines: 2 + (at % 3) }));
    const rows = orders.flatMap(({ id, freight, lines }) =>
      times(lines, (line) => [id, `item ${line}`, d.between(1, 90), freight]),
    );
    const box = await sandbox({ 't.csv': textOf(rows, ['order_id', 'item', 'price', 'freight']) });
    const freightOf = (least) => total(orders.filter(({ lines }) => lines >= least).map(({ freight }) => freight));
    const query = "SELECT sum(freight), sum(freight) FILTER (WHERE item IN ('item 2', 'item 3')), count(*) FROM t";
    expect(await textsOf(box, query)).toContain(`${freightOf(2)} ${freightOf(3)} ${rows.length}`);
    await settle(box, 't', 'duplicate_rows', 1);
    const distinct = 'SELECT sum(f) FROM (SELECT DISTINCT order_id, freight AS f FROM t)';
    expect(await queried(box, distinct)).toMatchObject({ texts: [`${freightOf(2)}`], certain: true });
    for (const overcounting of [
      'SELECT sum(freight - price) FROM t',
      'SELECT list_sum(list(freight)) FROM t',
      'SELECT sum(s) FROM (SELECT sum(freight) AS s FROM t GROUP BY item)',
      'SELECT sum(s) FROM (SELECT max(freight) OVER (PARTITION BY order_id) AS s FROM t)',
    ])
      expect((await queried(box, overcounting)).doubts, overcounting).toEqual([
        expect.stringContaining('more than once'),
      ]);
  });

  test('amounts in several currencies are added up only apart', async () => {
    const rows = times(12, (at) => [`T-${at}`, at % 3 ? 'EUR' : 'JPY', at % 3 ? 10 + at : 3000 + at]);
    const box = await sandbox({ 't.csv': textOf(rows, ['id', 'currency', 'amount']) });
    expect(await queried(box, 'SELECT currency, sum(amount) FROM t GROUP BY 1')).toMatchObject({
      texts: ['EUR 128; JPY 12018'],
      certain: true,
    });
    const mixed = await queried(box, 'SELECT sum(amount) FROM t');
    expect(mixed.texts).toEqual(expect.arrayContaining(['128', '12018']));
    expect(mixed.doubts).toEqual([expect.stringContaining('GROUP BY currency')]);
    expect((await queried(box, 'SELECT sum(amount) FROM t GROUP BY ROLLUP (currency)')).certain).toBe(false);
    await settle(box, 't', 'currency', 'Only EUR');
    expect(await queried(box, "SELECT amount FROM t WHERE id = 'T-0'")).toMatchObject({
      texts: ['3000'],
      certain: true,
    });
    expect(await textsOf(box, 'SELECT amount FROM t ORDER BY 1 DESC LIMIT 1')).toEqual(['21']);
    expect((await queried(box, 'SELECT sum(amount * length(currency)) FROM t')).doubts).toEqual([
      expect.stringMatching(/^the query reads currency/),
    ]);
  });

  test('spellings that are one category are one in the query too', async () => {
    const box = await sandbox({
      'transfers.csv': textOf(
        times(12, (at) => [`T-${at}`, ['EMEA', 'APAC', 'EMEA', at === 3 ? 'emea' : 'APAC'][at % 4]]),
        ['id', 'region'],
      ),
    });
    const counts = await Promise.all(
      ['emea', 'EMEA'].map((text) => textsOf(box, `SELECT count(*) FROM transfers WHERE region = '${text}'`)),
    );
    const [rare, common] = counts.map((texts) => texts.map(Number).sort());
    expect([rare[1], common[1]]).toEqual([rare[0] + common[0], rare[0] + common[0]]);
  });
});

describe('a query reads traces and nothing else', () => {
  test.for([
    ["SELECT * FROM read_csv('other.txt')", 'cannot call read_csv'],
    ["SELECT * FROM 'other.txt'", 'no trace "other.txt"'],
    ['SELECT * FROM (WITH "other.txt" AS (SELECT 1) SELECT 1), \'other.txt\'', 'no trace "other.txt"'],
    ["SELECT (SELECT count(*) FROM query('FROM ''other.txt'''))", 'cannot call query'],
    ['SELECT * FROM duckdb_tables', 'no trace "duckdb_tables"'],
    ['SELECT * FROM extract_0.cells, shops', 'no trace "extract_0.cells"'],
    ['SHOW TABLES', 'reads only traces'],
    ["COPY shops TO 'out.csv'", 'one SELECT'],
    ['SELECT 1; DROP VIEW shops', 'one SELECT'],
    ['SET threads = 9', 'one SELECT'],
    ['SELECT ?', 'no parameters'],
  ])('%s', async ([query, problem]) => {
    const box = await sandbox({ 'shops.csv': SHOPS });
    box.write({ 'other.txt': 'x\n1\n' });
    await expect(queried(box, query)).rejects.toMatchObject({
      code: 'invalid_query',
      message: expect.stringContaining(problem),
    });
    expect(box.exists('out.csv')).toBe(false);
  });

  test('names stay names, and cells stay cells', async () => {
    const header = ['x"); DROP TABLE y; --', ' Sum ', 'sum', 'p1', 'rowid', "it's"];
    const cells = ['"a,""b""\r\nc"', "');--", '\\N', 'NULL', '\u0000z', '🙂'];
    const box = await sandbox(
      { 'we"ird\'; [1].csv': `${header.map((name) => `"${name.replaceAll('"', '""')}"`)}\n${cells}\n${cells}\n` },
      'finance',
    );
    const result = await queried(box, 'SELECT DISTINCT * FROM "we""ird\'; [1]"');
    expect(result.columns).toEqual([header[0], 'Sum', 'sum_2', 'p1', 'rowid', "it's"]);
    expect(result.answers[0].rows).toEqual([['a,"b"\r\nc', "');--", '\\N', 'NULL', '\u0000z', '🙂']]);
  });
});

test('an error points at its place, also after wide characters, and suggests the nearest name', async () => {
  const box = await shop();
  await expect(queried(box, "SELECT 'größer',\n  twon FROM shops")).rejects.toMatchObject({
    message: 'no column "twon" at line 2, column 3\n    twon FROM shops\n    ^',
    hint: 'did you mean town?',
  });
  await expect(queried(box, 'FROM order_s JOIN shop')).rejects.toThrow('syntax error');
  await expect(queried(box, 'FROM shop')).rejects.toMatchObject({ hint: 'did you mean shops?' });
  await expect(queried(box, 'SELECT 1, town::INT FROM data.shops')).rejects.toThrow(
    /Could not convert .* at position 15/,
  );
});

test("a workspace's path is no pattern", async () => {
  const dir = join(temporaryFolder(), "it's [1]* a=b");
  fs.mkdirSync(dir);
  const box = new Sandbox('finance', dir);
  await tql.initWorkspace(box.options);
  await box.commit({ 'shops.csv': SHOPS });
  expect(await textsOf(box, 'SELECT max(town) FROM shops')).toEqual(['Oslo']);
});

test('a query that fails after many rows gives none of them', async () => {
  const query = "SELECT (CASE WHEN range = 900000 THEN 'x' ELSE '1' END)::INT FROM range(1000000)";
  await expect(queried(await sandbox(), query)).rejects.toThrow("Could not convert string 'x'");
});

test('two traces whose names differ only in case are not taken for one', async () => {
  const box = await sandbox({ 'a/Stock.csv': 'n\n1\n', 'b/stock.csv': 'n\n2\n' });
  await expect(queried(box, 'FROM "Stock" UNION ALL FROM stock')).rejects.toThrow('only case tells');
  expect(await textsOf(box, 'FROM "Stock.csv" UNION ALL FROM stock')).toEqual(['1; 2']);
});

describe('limits', () => {
  const ENDLESS = 'SELECT count(*) FROM range(1000000000000) a, shops WHERE a.range % 7 = length(town)';

  test.for([
    [{ timeoutSeconds: 0.5 }, 'the query ran past its limit of 0.5 seconds'],
    [{ signal: AbortSignal.abort() }, 'the query was stopped'],
  ])('%o stops a query', async ([options, message]) => {
    await expect(queried(await shop(), ENDLESS, options)).rejects.toMatchObject({ code: 'stopped', message });
  });

  test('after Ctrl-C nothing is left, in the store or running', async () => {
    const box = await shop();
    const { child, done } = box.start(['sql', ENDLESS]);
    const scratch = () => fs.readdirSync(box.path('.tqlstore/tmp'));
    await expect.poll(scratch).toHaveLength(1);
    await new Promise((resolve) => setTimeout(resolve, 1000));
    child.kill('SIGINT');
    expect((await done).stdout).toBe('');
    // DuckDB's process removes it as its last act.
    await expect.poll(scratch).toEqual([]);
  });

  test.for(['SELECT len(range(2000000000))', 'SELECT range, 1, 2, 3, 4, 5, 6, 7, 8, 9 FROM range(1000000000)'])(
    '%s is too large',
    async (query) => {
      await expect(queried(await sandbox(), query)).rejects.toMatchObject({ code: 'too_large' });
    },
  );
});

test('the extract of a large table is kept, follows edits and answers, and is made again if it is damaged', async () => {
  const rows = times(70_000, (at) => [`row ${at} ${'x'.repeat(150)}`, at === 5 ? -999 : 1 + (at % 7)]);
  const box = await sandbox({ 't.csv': textOf(rows, ['k', 'v']) });
  const all = total(rows.map(([, v]) => v));
  const files = () => fs.readdirSync(box.path('.tqlstore/cache/sql')).filter((name) => name.endsWith('.duckdb'));
  const sums = () => textsOf(box, 'SELECT sum(v) FROM t');
  expect([await sums(), await sums(), files().length]).toEqual([
    [`${all + 999}`, `${all}`],
    [`${all + 999}`, `${all}`],
    1,
  ]);
  const path = box.path(`.tqlstore/cache/sql/${files()[0]}`);
  for (const from of [20_000, 0]) {
    fs.writeFileSync(path, fs.readFileSync(path).fill(7, from));
    expect(await sums()).toEqual([`${all + 999}`, `${all}`]);
  }
  await settle(box, 't', 'sentinel', 'Missing');
  box.replace('t.csv', ',1\n', ',101\n');
  expect(await sums()).toEqual([`${all + 1099}`]);
  await tql.purge(box.workspace, { trace: 't', yes: true });
  expect(box.exists('.tqlstore/cache/sql')).toBe(false);
});

describe('a task in SQL', () => {
  const withTask = async (formula) => {
    const box = await shop();
    await tql.insert(box.workspace, { trace: 'shops', facet: 'tasks', fields: { name: 'by town', formula } });
    return box;
  };

  test("is audited with its range, and with the other trace's questions and assumptions", async () => {
    const box = await withTask(BY_TOWN);
    const audited = async () => (await tql.audit(box.workspace)).tasks;
    expect(await audited()).toMatchObject([
      {
        risk: 'high',
        columns: ['town', 'value'],
        score: { min: '-995', max: '4', interpretations: 2 },
        questions: [{ trace: 'orders.csv', type: 'sentinel' }],
      },
    ]);
    await settle(box, 'orders', 'sentinel', 'Missing');
    const [task] = await audited();
    expect(task).toMatchObject({
      risk: 'none',
      answers: [
        {
          rows: [
            ['Bern', '1210.75'],
            ['Oslo', '4'],
          ],
        },
      ],
    });
    expect(task.assumptions[0]).toMatchObject({ trace: 'orders.csv', about: 'n', author: 'finance', confirmed: true });
    expect((await tql.audit(box.workspace, { trace: 'shops', sign: true })).signatures).toMatchObject([
      { current: true },
    ]);
    expect(await tql.ask(box.workspace, { trace: 'shops', question: 'By town?' })).toMatchObject({
      task: 'by town',
      certain: true,
    });
    expect(
      (await tql.ask(box.workspace, { trace: 'shops', question: 'Last month', task: 'by town' })).doubts,
    ).toHaveLength(1);
  });

  test('that gives one figure has its answers in ascending order', async () => {
    const { tasks } = await tql.audit((await withTask('SELECT sum(n) FROM orders')).workspace);
    expect(tasks[0].answers.map(({ value }) => value)).toEqual(['215.75', '1214.75']);
  });

  test('that gives texts is drawn without a plot', async () => {
    const box = await withTask('SELECT shop, day FROM orders ORDER BY n LIMIT 1');
    const { tasks, html } = await tql.auditPage(box.workspace);
    expect(tasks[0]).toMatchObject({ risk: 'high', score: { interpretations: 2 } });
    expect(html).not.toContain('NaN');
  });

  test('that cannot run is a high risk, cannot be signed, and is not rewritten by a rename', async () => {
    const box = await withTask('SELECT count(town) FROM shops');
    await tql.rename(box.workspace, { trace: 'shops', from: 'town', to: 'towns' });
    expect((await tql.audit(box.workspace)).tasks).toMatchObject([
      { risk: 'high', doubts: [expect.stringContaining('did you mean towns?')] },
    ]);
    await expect(tql.audit(box.workspace, { trace: 'shops', sign: true })).rejects.toThrow('has no range to sign');
  });
});
