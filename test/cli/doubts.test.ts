import fs from 'node:fs';
import { expect, test } from 'vitest';
import * as tql from '../../src/index.ts';
import { sandbox, twoTeams } from '../support/sandbox.ts';

const LEDGER = 'id,day, net \n1,03/15/2024,10\n2,01/25/2025,40\n3,TBD,80\n';
const ASK = ['ask', 't', 'How much?', '--formula', "SUM(net WHERE day >= '2025-01-01')"];
const LEFT_OUT = '1 cell of day could not be read, such as "TBD", and was left out';

test('a doubt is said once, stands where the ratio would, and fails --certain until it is settled', async () => {
  const box = await sandbox({ 't.csv': LEDGER });
  const { status, stdout, stderr } = box.run([...ASK, '--certain']);
  expect([status, stderr]).toEqual([1, '']);
  expect(stdout).toContain(`doubt: ${LEFT_OUT}`);
  expect(stdout).toMatch(/uncertainty ratio +not known: 1 doubt\n$/);
  expect(await box.get('t@score[2].value')).toBe('not known: 1 doubt');
  expect(box.run([...ASK, '--strict']).status).toBe(0);
  expect(box.json(...ASK)).toMatchObject({ answers: [{ value: '40' }], certain: false, doubts: [LEFT_OUT] });

  const [{ id }] = box.json('questions');
  box.cli('answer', 't', id, '1');
  expect(box.run([...ASK, '--certain'])).toMatchObject({
    status: 0,
    stderr: expect.stringMatching(/^note: .*marked as missing/),
  });
});

test('a selection of rows warns of its doubts', async () => {
  const box = await sandbox({ 't.csv': LEDGER });
  const { stdout, stderr } = box.run(['get', 't@table', '--where', "day >= '2025'", '--json']);
  expect(JSON.parse(stdout)).toMatchObject([{ id: '2' }]);
  expect(stderr).toContain(LEFT_OUT);
});

test('an open conflict in the table is a doubt', async () => {
  const { finance, ops } = await twoTeams({ 't.csv': 'id,net\n1,10\n' });
  await finance.commit({ 't.csv': 'id,net\n1,11\n' });
  await finance.push();
  await ops.commit({ 't.csv': 'id,net\n1,12\n' });
  await ops.pull();
  const { certain, doubts } = await tql.ask(ops.workspace, { trace: 't', question: 'q', formula: 'SUM(net)' });
  expect([certain, doubts]).toEqual([false, [expect.stringContaining('is in conflict')]]);
});

test('every command finds a column without its edge spaces', async () => {
  const box = await sandbox({ 't.csv': LEDGER });
  box.cli('define', 't', 'net', 'Net of fees');
  box.cli('set', 't@table[0].net', '11');
  box.cli('insert', 't', 'table', 'id=4', 'net=5');
  expect(box.read('t.csv')).toBe(`${LEDGER.replace(',10', ',11')}4,,5\n`);
  expect(box.json('get', 't@table[3].net')).toBe('5');
  expect(box.json('log', 't', '--column', 'net')).toHaveLength(4);
  expect(box.json('blame', 't', 'net')[0].values.definition).toBe('Net of fees');
});

test('a table that an earlier release committed gets the newer questions before a result is called certain', async () => {
  const box = await sandbox({ 't.csv': 'id,mass\n1,5\n2,6\n3,700 g\n' });
  for (const facet of ['intent', 'ambiguity']) await tql.remove(box.workspace, { reference: `t@${facet}[0]` });
  const ask = (dryRun) => tql.ask(box.workspace, { trace: 't', question: 'q', formula: 'SUM(mass)', dryRun });
  // An earlier release leaves nothing in the cache that this one can use.
  fs.rmSync(box.path('.tqlstore/cache'), { recursive: true });
  for (const dryRun of [true, true, false]) expect((await ask(dryRun)).answers).toHaveLength(4);
  expect(box.json('questions')).toMatchObject([{ type: 'mixed_units' }]);
});

test('where a sum across units means nothing, ask says so and prints one for each', async () => {
  const box = await sandbox({ 't.csv': 'id,v,unit\n1,5,kg\n2,60,lb\n3,700,kg\n' });
  const printed = box.cli('ask', 't', 'How much?', '--formula', 'SUM(v)');
  expect(printed).toMatch(/For each unit:\n +705 {2}█+\S* +kg\n +60 {2}█\S* +lb\n/);
  expect(printed).toContain('doubt: the rows differ in unit');
});
