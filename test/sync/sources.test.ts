import fs from 'node:fs';
import { expect, onTestFinished, test } from 'vitest';
import * as tql from '../../src/index.ts';
import { digestsOn } from '../support/leaks.ts';
import { bareRemote, sandbox, twoTeams } from '../support/sandbox.ts';
import { workbook } from '../support/workbooks.mjs';

const weights = (a = 1.125, b = 2.125, c = 0.125) => [
  ['id', 'weight'],
  ['a', a],
  ['b', b],
  ['c', c],
];
const csv = (...values) => `${weights(...values).join('\n')}\n`;
const book = (...values) => ({ 'b.xlsx': workbook({ S: weights(...values) }) });

async function exchange(...teams) {
  for (const team of [...teams, ...teams]) expect((await tql.sync(team.workspace)).failures).toEqual([]);
}

test('one team edits the workbook while another edits its trace, and both edits survive', async () => {
  const { finance, ops } = await twoTeams(book());
  await ops.commit({ 'b_S.csv': csv(1.125, 9.125) });
  await ops.define('b_S', 'weight', 'In kilograms');
  await ops.push();
  finance.write(book(7.125));
  await exchange(finance, ops);
  expect([finance.read('b_S.csv'), ops.read('b_S.csv')]).toEqual([csv(7.125, 9.125), csv(7.125, 9.125)]);
  expect((await tql.status(finance.workspace)).traces[0].source).toHaveProperty('lacksEditsSince');

  // The workbook still lacks the edit of ops, and its next save does not undo that.
  finance.write(book(7.125, 2.125, 0.375));
  await exchange(finance, ops);
  for (const team of [finance, ops]) {
    expect(team.read('b_S.csv')).toBe(csv(7.125, 9.125, 0.375));
    expect(await team.get('b_S@meaning[weight].definition')).toBe('In kilograms');
    expect(await tql.status(team.workspace)).toMatchObject({ missing: [], traces: [{ conflicts: 0, questions: 0 }] });
    await team.expectSound();
  }
});

test('a teammate who names an old copy undoes nothing, and can go on from it', async () => {
  const { finance, ops } = await twoTeams(book());
  await finance.commit(book(7.125));
  await exchange(finance, ops);
  expect(await ops.commit(book())).toMatchObject([{ trace: 'b_S.csv', changed: false }]);
  await ops.commit(book(1.125, 9.125));
  expect(ops.read('b_S.csv')).toBe(csv(7.125, 9.125));
});

test('a copy that no document holds is an edit of the last save, with a warning', async () => {
  const { ops } = await twoTeams(book());
  await ops.commit({ 'b_S.csv': csv(1.125, 9.125) });
  await ops.commit(book(7.125));
  expect(ops.read('b_S.csv')).toBe(csv(7.125, 9.125));
  expect(ops.notices.join()).toContain('it was taken for an edit of document 0');
});

test('two teams that follow one shared workbook take each save and each new sheet once', async () => {
  const { finance, ops } = await twoTeams(book());
  await ops.commit(book());
  const grown = { 'b.xlsx': workbook({ S: weights(7.125), T: weights(3.125, 4.125, 0.5) }) };
  await finance.commit(grown);
  await finance.commit(book(8.125));
  await exchange(finance, ops);
  ops.write(grown);
  expect(await ops.commit()).toMatchObject([
    { trace: 'b_S.csv', changed: false },
    { trace: 'b_T.csv', changed: false },
  ]);
  expect(ops.read('b_S.csv')).toBe(csv(8.125));
});

test('what a workbook says of itself is neither published in a digest nor recalled', async () => {
  const rows = [['id', { value: 'weight', comment: 'Tare withheld' }], ...weights().slice(1)];
  const finance = await sandbox({ 'b.xlsx': workbook({ Ledger: { rows, hiddenRows: [2] } }) });
  const [{ id }] = await tql.questions(finance.workspace);
  finance.cli('answer', 'b_Ledger', id, '2');
  await finance.define('b_Ledger', 'weight', 'In kilograms');
  await finance.commit({ 'next.csv': csv() });
  expect(finance.read('next.csv.tql')).toContain('In kilograms');
  expect(finance.read('next.csv.tql')).not.toMatch(/source:|Tare|hidden/);

  const remote = bareRemote();
  await tql.addRemote(finance.workspace, { name: 'origin', url: remote, memoryOnly: true });
  await finance.push();
  expect(JSON.stringify(digestsOn(remote))).toContain('In kilograms');
  expect(JSON.stringify(digestsOn(remote))).not.toMatch(/xlsx|Tare|hidden/);
});

test("the watcher follows a workbook once it is named, through Excel's save by rename", async () => {
  const box = await sandbox();
  box.write({ ...book(), 'other.xlsx': book()['b.xlsx'] });
  const events = [];
  const watcher = await tql.watch(box.workspace, { onEvent: (event) => events.push(event) });
  onTestFinished(() => watcher.close());
  await box.commit(book());

  box.write({ '~$b.xlsx': 'lock', A1B2C3D4: workbook({ S: weights(7.125), T: weights(3.5, 4.5, 0.5) }) });
  fs.renameSync(box.path('b.xlsx'), box.path('E5F6.tmp'));
  fs.renameSync(box.path('A1B2C3D4'), box.path('b.xlsx'));
  fs.rmSync(box.path('E5F6.tmp'));
  await expect.poll(() => events.length).toBe(3);
  expect(events.slice(1)).toMatchObject([
    { event: 'committed', trace: 'b_S.csv', document: 1 },
    { event: 'committed', trace: 'b_T.csv', document: 0 },
  ]);
  expect((await tql.status(box.workspace)).traces).toMatchObject([{ held: false }, { held: true }]);
});
