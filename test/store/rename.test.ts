import { expect, test } from 'vitest';
import * as tql from '../../src/index.ts';
import { sandbox, twoTeams } from '../support/sandbox.ts';
import { csv } from '../support/tables.ts';

const rename = (box, from, to, deny) => tql.rename(box.workspace, { trace: 't', from, to, deny });

/** Each defined column, its definition, and whether that is confirmed. */
async function meanings(box) {
  const rows = (await box.get('t@meaning')).filter(({ definition }) => definition);
  return rows.map(({ column, definition, user_confirmed }) => `${column} ${definition} ${user_confirmed}`);
}

/** A trace whose `amount` is defined, and then this save of it. */
async function saved(table) {
  const box = await sandbox({ 't.csv': csv('id,amount A,100 B,200 C,300') });
  await box.define('t', 'amount', 'Gross');
  if (table) await box.commit({ 't.csv': csv(table) });
  return box;
}

test('renames a column in the file and in the notes, and refuses a name that is taken', async () => {
  const box = await saved();
  await rename(box, 'amount', 'gross');
  expect([box.read('t.csv'), await meanings(box)]).toEqual([csv('id,gross A,100 B,200 C,300'), ['gross Gross true']]);
  await expect(rename(box, 'gross', 'id')).rejects.toMatchObject({ code: 'exists' });
});

test('notes that only follow a rename are not said to be edited', async () => {
  const box = await saved();
  const [{ message }] = await box.commit({ 't.csv': csv('id,gross A,100 B,200 C,300') });
  expect(message).toBe('amount renamed to gross');
});

test('states a rename that content could not show, and the notes come back', async () => {
  const box = await saved('id,thousands A,0.1 B,0.2 C,0.3');
  expect(await meanings(box)).toEqual([]);
  await rename(box, 'amount', 'thousands');
  expect(await meanings(box)).toEqual(['thousands Gross true']);
});

test('denies a rename, and can think again', async () => {
  const box = await saved('id,limit A,100 B,200 C,300');
  await rename(box, 'amount', 'limit', true);
  expect(await meanings(box)).toEqual([]);
  await rename(box, 'amount', 'limit');
  expect(await meanings(box)).toEqual(['limit Gross true']);
});

test.each([
  [false, 'gross Gross true'],
  [true, 'amount Gross true'],
])('a name that is used again moves its notes unconfirmed; with deny %s they end as "%s"', async (deny, expected) => {
  const box = await saved('id,gross,amount A,100,80 B,200,160 C,300,240');
  expect([await meanings(box), box.notices.join()]).toEqual([
    ['gross Gross false'],
    expect.stringContaining('`tqlstore rename t.csv amount gross` confirms that'),
  ]);
  await rename(box, 'amount', 'gross', deny);
  expect(await meanings(box)).toEqual([expected]);
});

test('a statement reaches teammates, whose edits then follow it', async () => {
  const { finance, ops } = await twoTeams({ 't.csv': csv('id,amount A,100 B,200') });
  await finance.commit({ 't.csv': csv('id,gross,amount A,100,80 B,200,160') });
  await rename(finance, 'amount', 'gross');
  await finance.push();
  await ops.commit({ 't.csv': csv('id,amount A,100 B,250') });
  const [{ conflicts }] = await ops.pull();
  expect([ops.read('t.csv'), conflicts]).toEqual([csv('id,gross,amount A,100,80 B,250,160'), []]);
});
