import { expect, test } from 'vitest';
import * as tql from '../../src/index.ts';
import { sandbox } from '../support/sandbox.ts';
import { bigTable, csv } from '../support/tables.ts';

const ORDERS = csv('id,n,state A1,10,open A2,20,paid A3,30,void');

test('a given message is followed by all that was erased, which the log shows and a dictionary does not', async () => {
  const box = await sandbox({ 't.csv': ORDERS });
  await box.define('t', 'state', 'Where the order stands');
  const [{ message }] = await box.commit({ 't.csv': csv('id,n A1, A3,30') }, { message: 'tidy up' });
  expect(message).toBe('tidy up\n\nErased:\n- column state\n- row A2\n- n in row A1\n- the definition of state');
  expect(box.cli('log', 't', '-n', '1')).toContain('tidy up (erased: column state; row A2;');
  expect(box.cli('export', 't', '--format', 'markdown')).not.toContain('row A2');
  await box.expectSound();
});

test('a command names what it erased, and a message is left alone if nothing was', async () => {
  const box = await sandbox({ 't.csv': ORDERS });
  expect(box.json('set', 't@table[0].n', '11', '-m', 'recount').message).toBe('recount');
  expect(box.json('delete', 't@table[1]').message).toMatch(/Erased:\n- row A2$/);
  await box.define('t', 'n', 'Units');
  const { message } = await tql.restore(box.workspace, { trace: 't', revision: 0 });
  expect(message).toBe('restore document 0\n\nErased:\n- the definition of n');
});

test('a change that is too large to compare still counts the rows that are gone', async () => {
  const box = await sandbox({ 't.csv': bigTable(200_000) });
  const [{ message }] = await box.commit({ 't.csv': bigTable(200_000, (row, line) => (row % 100 ? line : '')) });
  expect(message).toMatch(/^large change.*Erased:\n- at least 2,000 rows$/s);
});
