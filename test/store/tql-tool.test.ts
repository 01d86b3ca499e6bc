import { expect, test } from 'vitest';
import * as tql from '../../src/index.ts';
import { writeConversation } from '../../src/tql/text/write.ts';
import { sandbox, twoTeams } from '../support/sandbox.ts';
import { documentOf } from '../support/tables.ts';
import { appended, inserts, rewritten, toolReads, updates } from '../support/tql-tool.ts';

const FILES = { 'c.tql': writeConversation([documentOf('id,day,n\nA1,03/04/2024,10\nA2,05/06/2024,20\n')]) };
const NOTE = inserts('context', { key: 'team', value: 'ops' });

const newest = (box) => tql.show(box.workspace, {});
const history = async (box) => (await tql.log(box.workspace, {})).map(({ commit }) => commit);

/** A conversation with a definition, an answer, a term and a logged question. */
async function traced() {
  const box = await sandbox(FILES);
  await box.define('c', 'n', 'Units');
  const [{ id }] = box.json('questions');
  box.cli('answer', 'c', id, '1');
  await tql.term(box.workspace, { phrase: 'big', meaning: 'n > 15' });
  await tql.ask(box.workspace, { question: 'total n' });
  return box;
}

test('a rewrite that changes nothing records nothing, and the file gets its fields back', async () => {
  const box = await traced();
  const [text, before] = [box.read('c.tql'), await history(box)];
  expect(toolReads(rewritten(text)).at(-1).query[0].user_message).toBe('total n');
  const [{ changed }] = await box.commit({ 'c.tql': rewritten(text) });
  expect([changed, await history(box), box.read('c.tql')]).toEqual([false, before, text]);
  expect(box.notices.at(-1)).toMatch(/were put back.*--as-is/);
});

test('each change by the tool is one document, with all our fields', async () => {
  const box = await traced();
  const [document, before] = [await newest(box), await history(box)];
  await box.commit({
    'c.tql': appended(appended(box.read('c.tql'), NOTE), updates('meaning', 1, { definition: 'Order' })),
  });
  tql.insertRowInMemory(document, 'context', { key: 'team', value: 'ops' });
  tql.updateRowInMemory(document, 'meaning', 1, { definition: 'Order', user_confirmed: 'true', source: 'finance' });
  expect([await newest(box), (await history(box)).slice(2)]).toEqual([document, before]);
  expect(box.json('questions')).toEqual([]);
});

test('status takes the loss for no change, nor a signature for outdated, and --as-is records it in one document', async () => {
  const box = await traced();
  await tql.audit(box.workspace, { trace: 'c', sign: true });
  const before = await history(box);
  box.write({ 'c.tql': rewritten(box.read('c.tql')) });
  const { changed, traces } = box.json('status');
  expect([changed, traces[0].outdatedSignatures ?? []]).toEqual([[], []]);
  expect(box.run(['commit', '--as-is', 'c.tql']).stderr).toMatch(/warning: .*newest document without them/);
  expect([(await newest(box)).meaning.columns, (await history(box)).slice(1)]).toEqual([
    ['column', 'definition'],
    before,
  ]);
});

test('a pipe that the tool wrote bare survives its next change', async () => {
  const box = await sandbox({ 'c.tql': rewritten(FILES['c.tql']) });
  await box.commit({ 'c.tql': appended(box.read('c.tql'), updates('structure', 1, { format: 'A1|A2' })) });
  await box.commit({ 'c.tql': appended(box.read('c.tql'), NOTE) });
  expect([await box.get('c@structure[id].format'), (await history(box)).length]).toEqual(['A1|A2', 3]);
});

test.each([
  ['the file that a merge wrote', false],
  ['a copy from before a pull', true],
])("a change to %s keeps each team's credit", async (_, isStale) => {
  const { finance, ops } = await twoTeams(FILES);
  await finance.define('c', 'n', 'Units');
  await finance.push();
  await ops.define('c', 'id', 'Order');
  const old = ops.read('c.tql');
  await ops.pull();
  const [{ meaning }, before] = [await newest(ops), await history(ops)];
  await ops.commit({ 'c.tql': appended(isStale ? old : ops.read('c.tql'), NOTE) });
  expect(meaning.rows.map(({ source }) => source)).toEqual(['ops', 'inferred', 'finance']);
  expect(await newest(ops)).toMatchObject({ meaning, context: { rows: [{ key: 'team' }] } });
  expect([(await history(ops)).length - before.length, await tql.conflicts(ops.workspace)]).toEqual([
    isStale ? 2 : 1,
    [],
  ]);
});

test('a notes file that the tool has overwritten is refused, with the way back', async () => {
  const box = await sandbox({ 't.csv': 'id\n1\n' });
  const text = box.read('t.csv.tql');
  box.write({ 't.csv.tql': appended(text, NOTE) });
  expect(box.run(['commit']).stderr).toMatch(/cannot read a notes file.*delete it/s);
});

test('a definition that the tool writes in an old copy conflicts with one that came in, and undoes no other', async () => {
  const { finance, ops } = await twoTeams(FILES);
  const old = ops.read('c.tql');
  await finance.define('c', 'n', 'Units');
  await finance.define('c', 'id', 'Order');
  await finance.push();
  await ops.pull();
  await ops.commit({ 'c.tql': appended(old, updates('meaning', 3, { definition: 'Boxes' })) });
  expect([await ops.get('c@meaning[id].definition'), (await tql.conflicts(ops.workspace)).length]).toEqual([
    'Order',
    1,
  ]);
});
