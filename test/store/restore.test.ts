import fs from 'node:fs';
import { expect, test } from 'vitest';
import * as tql from '../../src/index.ts';
import { writeConversation } from '../../src/tql/text/write.ts';
import { sandbox, twoTeams } from '../support/sandbox.ts';
import { csv, documentOf } from '../support/tables.ts';

const ORDERS = csv('id,n A1,10 A2,20');
const everything = (box) => box.git('cat-file', '--batch-all-objects', '--batch');

test.each([
  ['a table that can be read', 't.csv', `${ORDERS}A9,MISTAKE\n`],
  ['a table with an open quote', 't.csv', `${ORDERS}A9,"MISTAKE\n`],
  ['a table that is binary', 't.csv', 'PK\x03\x04\0\0MISTAKE'],
  ['an empty table', 't.csv', ''],
  ['notes that are not TQL', 't.csv.tql', '<<<<<<< MISTAKE'],
  ['a conversation that is not TQL', 'c.tql', 'MISTAKE'],
])('--discard throws away %s', async (_, file, content) => {
  const box = await sandbox({ 't.csv': ORDERS, 'c.tql': writeConversation([documentOf(ORDERS)]) });
  const before = box.read(file);
  box.write({ [file]: content });
  const result = await tql.restore(box.workspace, { trace: file, revision: 'HEAD', discard: true });
  expect([result.changed, box.read(file), box.notices.at(-1)]).toEqual([
    false,
    before,
    'any working edits were discarded',
  ]);
  expect(everything(box)).not.toContain('MISTAKE');
  expect((await tql.status(box.workspace)).changed).toEqual([]);
});

test('--discard goes back to an older document, past a file that nobody may read and one that is gone', async () => {
  const box = await sandbox({ 't.csv': ORDERS });
  const notes = box.read('t.csv.tql');
  await box.commit({ 't.csv': `${ORDERS}A3,30\n` });
  fs.chmodSync(box.path('t.csv'), 0);
  fs.rmSync(box.path('t.csv.tql'));
  expect(box.json('restore', 't', '0', '--discard').document).toBe(2);
  expect(fs.statSync(box.path('t.csv')).mode & 0o400).toBe(0o400);
  expect([box.read('t.csv'), box.read('t.csv.tql')]).toEqual([ORDERS, notes]);
});

test('edits outlast a revision that does not exist, and a file that cannot be read is pointed to --discard', async () => {
  const box = await sandbox({ 't.csv': ORDERS });
  box.write({ 't.csv': `${ORDERS}"` });
  expect(box.json('restore', 't', '9', '--discard').error.code).toBe('not_found');
  expect(box.json('restore', 't', 'HEAD').error.hint).toContain('--discard');
  expect(box.read('t.csv')).toBe(`${ORDERS}"`);
});

test.each([
  [['restore', 't', '0']],
  [['set', 't@table[0].n', '11']],
  [['define', 't', 'n', 'Units']],
  [['branch', 't', 'side']],
  [['mv', 't', 'u.csv']],
  [['ask', 't', 'How many?', '--formula', 'SUM(n)']],
])('%j says that it first commits working edits, and only if there are any', async (args) => {
  const [edited, clean] = [await sandbox({ 't.csv': ORDERS }), await sandbox({ 't.csv': ORDERS })];
  edited.write({ 't.csv': `${ORDERS}A3,30\n` });
  expect(edited.run(args).stderr).toContain('your edits were committed first, as document 1: 1 row added');
  expect(clean.run(args).stderr).not.toContain('committed first');
});

test('a pull says so too, with the number that the document has afterwards, and a dry run does not', async () => {
  const { finance, ops } = await twoTeams({ 't.csv': ORDERS });
  await finance.define('t', 'n', 'Units');
  await finance.push();
  ops.write({ 't.csv': `${ORDERS}A3,30\n` });
  expect(ops.run(['pull', '--dry-run']).stderr).not.toContain('committed first');
  expect(ops.run(['pull']).stderr).toContain('committed first, as document 2: 1 row added');
});
