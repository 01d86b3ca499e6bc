import { Client } from '@modelcontextprotocol/sdk/client/index.js';
import { StdioClientTransport } from '@modelcontextprotocol/sdk/client/stdio.js';
import { expect, onTestFinished, test } from 'vitest';
import * as tql from '../../src/index.ts';
import { ORDERS } from '../support/queries.ts';
import { CLI, fixture, sandbox } from '../support/sandbox.ts';

async function connect(box, ...flags) {
  const client = new Client({ name: 'assistant', version: '1' });
  await client.connect(
    new StdioClientTransport({ command: process.execPath, args: [CLI, 'mcp', ...flags], cwd: box.dir, env: box.env }),
  );
  onTestFinished(() => client.close());
  // The client holds each reply against its tool's output schema once it has listed the tools.
  const { tools } = await client.listTools();
  const call = async (name, input = {}) => {
    const { content, structuredContent, isError } = await client.callTool({ name, arguments: input });
    const value = JSON.parse(content[0].text);
    expect(structuredContent).toEqual(isError ? undefined : value);
    return value;
  };
  return { client, call, tools };
}

/** Every page of a tool's reply. */
async function pages(call, name, input) {
  const all = [];
  for (let offset = 0; offset !== undefined; offset = all.at(-1).nextOffset)
    all.push(await call(name, { ...input, offset }));
  expect(Math.max(...all.map((page) => JSON.stringify(page).length))).toBeLessThanOrEqual(40_000);
  return all;
}

const grid = (rows, width, text) =>
  Array.from({ length: rows }, (_, row) => Array.from({ length: width }, (_, at) => text(row, at)));
const asCsv = (records) => records.map((cells) => `${cells.join(',')}\n`).join('');

const QUESTION = {
  trace: 'transfers',
  question: 'Sent yesterday?',
  formula: 'SUM(amount_usd)',
  timezone: 'America/New_York',
};

test('a model reads, asks and proposes, and what it writes is its own and unconfirmed', async () => {
  const box = await sandbox({ 'transfers.csv': fixture('transfers.csv') });
  const { call } = await connect(box);
  expect((await call('list_traces')).traces).toMatchObject([{ trace: 'transfers.csv', rows: 10 }]);
  expect(
    (await call('read_rows', { trace: 'transfers', offset: 1, limit: 1, where: "region = 'emea'" })).rows[0][0],
  ).toBe('T-1004');

  box.replace('transfers.csv.tql', /\| status +\| +\|/, '| status | Typed by a person |');
  await call('propose_definition', { trace: 'transfers', column: 'region', definition: 'Sales region' });
  expect((await call('read_notes', { trace: 'transfers', facet: 'meaning' })).meaning.slice(2)).toMatchObject([
    { source: 'model:assistant', user_confirmed: 'false' },
    {},
    { source: 'finance', user_confirmed: 'true' },
  ]);
  expect(
    (await call('propose_definition', { trace: 'transfers', column: 'status', definition: 'Other' })).error.code,
  ).toBe('exists');
  expect((await call('search_memory', { text: 'region' })).hits).toMatchObject([{ confirmed: false }]);

  expect((await call('ask', QUESTION)).answers).toHaveLength(2);
  const [{ id }] = (await call('list_questions')).questions;
  await call('answer_question', { trace: 'transfers', id, option: 2 });
  expect(await box.get('transfers@intent[0]')).toMatchObject({ user_response: 'UTC', user_confirmed: 'false' });
  expect(await call('ask', QUESTION)).toMatchObject({
    certain: false,
    doubts: [expect.stringMatching(/^nobody has confirmed/)],
  });
});

test("a model asks in words and proposes a term, which is a doubt and never replaces a person's", async () => {
  const box = await sandbox({ 'transfers.csv': fixture('transfers.csv') });
  const { call } = await connect(box);
  const question = { trace: 'transfers', question: 'How many large transfers by region?' };
  const term = { trace: 'transfers', phrase: 'large', meaning: 'amount_usd > 900' };
  expect((await call('ask', question)).error.message).toMatch(/"large" is no column/);
  await call('propose_term', term);
  expect(await call('ask', question)).toMatchObject({
    formula: 'COUNT(*) WHERE amount_usd > 900 BY region',
    doubts: ['nobody has confirmed the term "large" from model:assistant'],
  });
  await tql.term(box.workspace, { phrase: 'large' });
  expect((await call('list_terms', { trace: 'transfers' })).terms).toMatchObject([
    { source: 'finance', confirmed: true },
  ]);
  expect((await call('propose_term', term)).error.code).toBe('exists');
  box.cli('insert', 'transfers', 'tasks', 'name=all', 'formula=COUNT(*)');
  expect((await call('audit')).tasks).toMatchObject([{ task: 'all', risk: 'none' }]);
});

test('a model reads a table as its flags say', async () => {
  const box = await sandbox();
  await box.commit(
    { 't.csv': "site:lead\ncode:level\n'A: north':x\n" },
    { delimiter: ':', quote: "'", headerLines: 2 },
  );
  const { call } = await connect(box);
  expect(await call('read_rows', { trace: 't' })).toMatchObject({
    columns: ['site code', 'lead level'],
    rows: [['A: north', 'x']],
  });
});

test('read-only changes nothing, and replies are bounded', async () => {
  const box = await sandbox({
    'transfers.csv': fixture('transfers.csv'),
    'long.csv': `v\n${`${'x'.repeat(50_000)}\n`.repeat(50)}`,
  });
  const { client, call } = await connect(box, '--read-only');
  expect((await client.listTools()).tools.map(({ name }) => name)).not.toContain('propose_definition');
  expect((await call('ask', QUESTION)).answers).toHaveLength(2);
  expect(await tql.log(box.workspace, { trace: 'transfers' })).toHaveLength(1);
  const page = await call('read_rows', { trace: 'long', limit: 1e6 });
  expect([page.truncated, JSON.stringify(page).length < 41_000]).toEqual([true, true]);
});

test('a model is told of a stale save that its change committed', async () => {
  const box = await sandbox({ 't.csv': 'id,n\nA1,10\n' });
  box.cli('set', 't@table[0].n', '999');
  box.write({ 't.csv': 'id,n\nA1,10\nA2,20\n' });
  const { call } = await connect(box);
  const { warnings } = await call('propose_definition', { trace: 't', column: 'n', definition: 'Units' });
  expect(warnings).toEqual([expect.stringContaining('--as-is'), expect.stringContaining('committed first')]);
});

test('a model runs SQL, is told to ask the user, and is stopped at its time limit', async () => {
  const { call } = await connect(await sandbox({ 'orders.csv': ORDERS }), '--read-only');
  expect(await call('sql', { query: 'SELECT sum(n) FROM orders' })).toMatchObject({
    instruction: expect.stringContaining('Do not pick an option yourself'),
    answers: [{ rows: [['1214.75']] }, { rows: [['215.75']] }],
    nextQuestion: { trace: 'orders.csv', options: ['Missing', 'A real value'] },
  });
  const endless = { query: 'SELECT sum(range) FROM range(1000000000000)', seconds: 0.5 };
  expect((await call('sql', endless)).error.code).toBe('stopped');
  const { answers, truncated } = await call('sql', {
    query: 'SELECT range, 1, 2, 3, 4, 5, 6, 7, 8, 9 FROM range(50000)',
  });
  expect([truncated, answers[0].rowCount, answers[0].rows.at(-1).length]).toEqual([true, 50_000, 10]);
});

test.each([
  ['60 columns', 200, 60],
  ['1,100 columns', 5, 1100],
])('a table of %s is paged by whole rows', async (_, length, width) => {
  const [header, ...rows] = grid(length + 1, width, (row, at) => (row ? `cell-${at}-${row}` : `c${at}`));
  const { call } = await connect(await sandbox({ 't.csv': asCsv([header, ...rows]) }));
  const read = await pages(call, 'read_rows', { trace: 't', limit: 200 });
  expect(read[0]).toMatchObject({ truncated: true, columns: header });
  expect(read.flatMap((page) => page.rows)).toEqual(rows);
  const queried = await pages(call, 'sql', { query: 'SELECT * FROM t' });
  expect(queried.flatMap(({ answers }) => answers[0].rows).sort()).toEqual(rows.toSorted());
  const notes = await pages(call, 'read_notes', { trace: 't' });
  expect(notes.flatMap(({ structure }) => structure.map(({ column }) => column))).toEqual(header);
});

test('a huge cell is cut and counted, its neighbours stay, and more of it can be read alone', async () => {
  const { call } = await connect(
    await sandbox({ 't.csv': `id,a,b\nr1,${'x'.repeat(90_000)},${'y'.repeat(30_000)}\nr2,p,q\n` }),
  );
  const page = await call('read_rows', { trace: 't' });
  expect(page).toMatchObject({
    truncated: true,
    shortenedTexts: 2,
    rows: [
      ['r1', expect.stringMatching(/^x+…$/), expect.any(String)],
      ['r2', 'p', 'q'],
    ],
  });
  expect(await call('read_rows', { trace: 't', columns: ['b'], limit: 1 })).toEqual({
    columns: ['b'],
    tableRows: 2,
    rows: [['y'.repeat(30_000)]],
    nextOffset: 1,
  });
  expect((await call('read_rows', { trace: 't', columns: ['c'] })).error.code).toBe('not_found');
});

test('a breakdown is paged, and an audit says how many of its rows it lacks', async () => {
  const rows = grid(3000, 2, (row, at) => (at ? row % 7 : `customer number ${row}`));
  const box = await sandbox({ 't.csv': asCsv([['who', 'n'], ...rows]) });
  box.cli('insert', 't', 'tasks', 'name=each', 'formula=SUM(n) BY who');
  const { call } = await connect(box, '--read-only');
  const asked = await pages(call, 'ask', { trace: 't', question: 'q', task: 'each' });
  expect(new Set(asked.flatMap(({ answers }) => answers[0].rows.map(([who]) => who))).size).toBe(3000);
  const { tasks, omitted, truncated } = await call('audit');
  const [{ rows: shown, rowCount }] = tasks[0].answers;
  expect([truncated, rowCount, shown.length + omitted['tasks[].answers[].rows']]).toEqual([true, 3000, 3000]);
});

test('conflicts can be paged alone', async () => {
  const box = await sandbox({ 't.csv': 'a,b\nx,y\n' });
  for (const column of 'ab') await box.define('t', column, 'Ours');
  box.write({ 's.yml': 'fields: [{name: a, description: Theirs}, {name: b, description: Theirs}]' });
  await tql.importNotes(box.workspace, { file: 's.yml' });
  const { call } = await connect(box);
  expect(await call('read_notes', { trace: 't', facet: 'conflicts', offset: 1 })).toMatchObject({
    conflicts: [{ row: 'b' }],
  });
});

test.each([[[]], [['--read-only']]])('each tool does what its annotations say, with the flags %j', async (flags) => {
  const box = await sandbox({ 'orders.csv': ORDERS });
  const [{ id }] = await tql.questions(box.workspace);
  box.write({ 'orders.csv.tql': box.read('orders.csv.tql').replace(/\| n +\| +\|/, '| n | Not yet committed |') });
  const { call, tools } = await connect(box, ...flags);
  const inputs = {
    read_rows: { where: 'n > 1' },
    search_memory: { text: 'n' },
    ask: { question: 'q', formula: 'SUM(n)' },
    sql: { query: 'SELECT sum(n) FROM orders' },
    propose_term: { phrase: 'large', meaning: 'n > 5' },
    answer_question: { id, option: 1 },
    propose_definition: { column: 'id', definition: 'Order' },
  };
  const state = () => box.git('for-each-ref') + box.read('orders.csv') + box.read('orders.csv.tql');
  for (const { name, annotations, outputSchema } of tools) {
    const states = [state()];
    const commits = box.git('rev-list', '--all').split('\n');
    for (const _ of [1, 2]) {
      expect((await call(name, { trace: 'orders', ...inputs[name] })).error, name).toBeUndefined();
      states.push(state());
    }
    const kept = box.git('rev-list', '--all');
    expect({ name, ...annotations, type: outputSchema.type }).toEqual({
      name,
      readOnlyHint: states[0] === states[1],
      idempotentHint: states[1] === states[2],
      destructiveHint: !commits.every((commit) => kept.includes(commit)),
      openWorldHint: false,
      type: 'object',
    });
  }
});
