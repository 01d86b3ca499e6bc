import { expect, test } from 'vitest';
import * as tql from '../../src/index.ts';
import { sandbox } from '../support/sandbox.ts';
import { bigTable } from '../support/tables.ts';

test('each kind of work on a large table reports how far it has come', async () => {
  const table = (edited) => bigTable(160_000, (row, line) => (row === edited ? line.replace('item', 'edited') : line));
  const box = await sandbox({ 't.csv': table() });
  const tasksOf = async (operation, options) => {
    const furthest = new Map();
    const onProgress = ({ task, done, total }) => furthest.set(task, Math.max(furthest.get(task) ?? 0, done / total));
    await operation(tql.openWorkspace({ ...box.options, onProgress }), options);
    return [...furthest].flatMap(([task, share]) => (share > 0.8 && share <= 1 ? task : []));
  };
  await tql.createBranch(box.workspace, { branch: 'side' });
  box.write({ 't.csv': table(150_000) });
  expect(await tasksOf(tql.commit)).toEqual(['reading t.csv']);
  expect(await tasksOf(tql.diff, { from: 0, to: 1 })).toEqual(['comparing t.csv']);
  expect(await tasksOf(tql.switchBranch, { branch: 'side' })).toContain('writing t.csv');
  await tql.set(box.workspace, { reference: 't@table[5].label', value: 'set' });
  expect(await tasksOf(tql.merge, { revision: 'main' })).toEqual(['merging t.csv', 'writing t.csv']);
  expect(await tasksOf(tql.ask, { question: 'How many?', formula: 'SUM(units)' })).toEqual(['reading t.csv']);
  await tql.set(box.workspace, { reference: 't@structure[units].user_confirmed', value: 'true' });
  expect(await tasksOf(tql.check)).toEqual(['checking t.csv']);
  expect(await tasksOf(tql.define, { column: 'units', definition: 'Boxes' })).toEqual([]);
});

test('a comparison that outgrows the heap is refused with a remedy that works', async () => {
  const table = (filler) => bigTable(4000, (row) => `${row},${filler.repeat(4000)},1,n\n`);
  const box = await sandbox({ 't.csv': table('a') });
  await box.commit({ 't.csv': table('b') });
  const diffWith = (options) => box.run(['diff', 't', '0', '1'], { env: { NODE_OPTIONS: options } });
  const { status, stderr } = diffWith('--max-old-space-size=32');
  expect([status, stderr]).toEqual([2, expect.stringMatching(/^error: this needs more of the table in memory/)]);
  expect(diffWith(/NODE_OPTIONS=(\S+)/.exec(stderr)[1]).stdout).toContain('4,000 cells changed');
});
