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
  const call = async (name, input = {}) =>
    JSON.parse((await client.callTool({ name, arguments: input })).content[0].text);
  return { client, call };
}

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
