import fs from 'node:fs';
import { expect, test } from 'vitest';
import * as tql from '../../src/index.ts';
import { sandbox } from '../support/sandbox.ts';
import { bigTable } from '../support/tables.ts';

const ROWS = 20_000;
const FOLDER = '.tqlstore/cache/profiles/t.csv';
const cached = (box) => fs.readdirSync(box.path(FOLDER));
const cachedBytes = (box) =>
  cached(box).reduce((bytes, name) => bytes + fs.statSync(box.path(`${FOLDER}/${name}`)).size, 0);

test.each([
  ['a new greatest value', (row, line) => (row === 9000 ? '9000,x,123456,y\n' : line)],
  ['a key that repeats in a distant chunk', (row, line) => (row === 19_000 ? '7,x,1,y\n' : line)],
])('%s is inferred alike from cached statistics and from the file', async (_, change) => {
  const warm = await sandbox({ 't.csv': bigTable(ROWS) });
  const [first, files] = [await warm.get('t@structure'), cached(warm)];
  await warm.commit({ 't.csv': bigTable(ROWS, change) });
  const cold = await sandbox({ 't.csv': bigTable(ROWS, change) });
  expect(await warm.get('t@structure')).toEqual(await cold.get('t@structure'));
  expect(await warm.get('t@structure')).not.toEqual(first);
  expect(cached(warm)).toEqual(expect.arrayContaining(files));
});

test('the cache stays in proportion to its table, and drops files that it cannot read', async () => {
  const box = await sandbox({ 't.csv': bigTable(ROWS) });
  const first = cachedBytes(box);
  box.write({ [`${FOLDER}/${cached(box)[0].slice(0, 9)}older`]: 'in another format' });
  for (let edit = 0; edit < 12; edit++) {
    await tql.set(box.workspace, { reference: `t@table[${edit * 1500}].label`, value: 'edited' });
    expect(cachedBytes(box)).toBeLessThan(1.5 * first);
    expect(cached(box).map((name) => box.read(`${FOLDER}/${name}`))).not.toContain('in another format');
  }
});

test('hashes that were lost are worked out again, and are not needed for an edit that leaves the keys alone', async () => {
  const box = await sandbox({ 't.csv': bigTable(ROWS) });
  const hashFiles = cached(box).filter((name) => name.includes('.'));
  for (const name of hashFiles) fs.truncateSync(box.path(`${FOLDER}/${name}`), 100);
  const keyAfter = async (column, value) => {
    await tql.set(box.workspace, { reference: `t@table[19000].${column}`, value });
    return box.get('t@structure[id].key');
  };
  const damaged = cachedBytes(box);
  expect(await keyAfter('label', 'edited')).toBe('true');
  expect(cachedBytes(box) - damaged).toBeLessThan(ROWS * 4);
  expect(await keyAfter('id', '7')).toBe('');
  expect(await keyAfter('id', '19000')).toBe('true');
});
