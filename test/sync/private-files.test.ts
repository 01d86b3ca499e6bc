import fs from 'node:fs';
import { describe, expect, onTestFinished, test } from 'vitest';
import * as tql from '../../src/index.ts';
import { markTrace } from '../../src/store/edit/upkeep.ts';
import { readState } from '../../src/store/working/state.ts';
import { exchange } from '../../src/sync/operations/sync.ts';
import { Notices } from '../../src/sync/remote/notices.ts';
import { keeps, serves } from '../support/leaks.ts';
import { Sandbox, sandbox, twoTeams } from '../support/sandbox.ts';
import { lines } from '../support/tables.ts';

const TEAM = 'id,v\n1,team\n';
const PRIVATE = 'id,v\n7,PRIVATE\n';
const NOTES = '@meaning:\n| column | definition |\n|---|---|\n| v | PRIVATE |\n';
const sync = (box, options) => tql.sync(box.workspace, options);

/** Finance has pushed a trace that ops has not pulled. */
async function offering(name) {
  const teams = await twoTeams({ 't.csv': TEAM });
  await teams.finance.commit({ [name]: TEAM });
  await teams.finance.push();
  return teams;
}

describe('a file that .tqlignore lists', () => {
  test.each([
    ['its name', 'hr/pay.csv', { 'hr/pay.csv': PRIVATE }],
    ['a glob', '**/p*.csv', { 'hr/pay.csv': PRIVATE }],
    ['its folder', 'hr/', { 'hr/pay.csv': PRIVATE }],
    ['another case', 'HR/PAY.CSV', { 'hr/pay.csv': PRIVATE }],
    ['its notes file', '*.csv.tql\n!t.csv.tql', { 'hr/pay.csv.tql': NOTES }],
    ['a name that no file has yet', 'pay.csv', {}],
  ])('by %s makes the incoming trace be skipped', async (_, pattern, files) => {
    const { remote, ops } = await offering('hr/pay.csv');
    ops.write({ '.tqlignore': `${pattern}\n`, ...files });
    expect(await sync(ops)).toMatchObject({ skipped: ['hr/pay.csv'], failures: [] });
    expect(ops.notices.filter((notice) => notice.includes('.tqlignore lists'))).toHaveLength(1);
    for (const name of ['hr/pay.csv', 'hr/pay.csv.tql'])
      expect(ops.exists(name) && ops.read(name)).toBe(files[name] ?? false);
    expect([serves(remote, 'PRIVATE'), keeps(ops, 'PRIVATE')]).toEqual([false, false]);
  });

  test('may be listed in a folder of its own', async () => {
    const { ops } = await offering('hr/pay.csv');
    ops.write({ 'hr/.tqlignore': 'pay*\n', 'hr/pay.csv': PRIVATE, 'pay.csv': TEAM });
    expect([(await sync(ops)).skipped, ops.read('hr/pay.csv')]).toEqual([['hr/pay.csv'], PRIVATE]);
    expect((await tql.status(ops.workspace)).untracked).toEqual(['pay.csv']);
  });

  test('is left alone by a clone, and naming it in a pull is refused', async () => {
    const { remote } = await offering('pay.csv');
    const audit = new Sandbox('audit');
    audit.write({ '.tqlignore': 'pay.csv\n', 'pay.csv': PRIVATE });
    expect(audit.run(['clone', remote, '.'])).toMatchObject({ status: 0, stderr: expect.stringContaining('skipped') });
    expect(audit.json('pull', '--trace', 'pay.csv').error.code).toBe('ignored');
    expect([audit.read('pay.csv'), audit.read('t.csv')]).toEqual([PRIVATE, TEAM]);
  });

  test("is not replaced by a teammate's mv, which arrives once the name is free", async () => {
    const { finance, ops } = await twoTeams({ 't.csv': TEAM });
    await tql.move(finance.workspace, { path: 'pay.csv' });
    await finance.push();
    fs.rmSync(ops.path('t.csv'));
    ops.write({ '.tqlignore': 'pay.csv\n', 'pay.csv': PRIVATE });
    expect((await sync(ops)).skipped).toEqual(['t.csv']);
    expect([ops.read('pay.csv'), keeps(ops, 'PRIVATE')]).toEqual([PRIVATE, false]);
    for (const name of ['.tqlignore', 'pay.csv']) fs.rmSync(ops.path(name));
    expect(await ops.pull()).toMatchObject([{ trace: 'pay.csv' }]);
  });

  test('after it was traced is neither read, rewritten nor pushed, until it is taken off the list', async () => {
    const { remote, finance, ops } = await twoTeams({ 't.csv': TEAM });
    await finance.commit({ 't.csv': `${TEAM}2,more\n` });
    await finance.push();
    await ops.commit({ 'new.csv': 'id\nUNPUSHED\n' });
    ops.write({ '.tqlignore': '*.csv\n', 't.csv': `${TEAM}7,PRIVATE\n` });
    expect(await sync(ops, { shareNew: true })).toMatchObject({ skipped: ['t.csv'], pushed: [], failures: [] });
    expect([ops.read('t.csv'), keeps(ops, 'PRIVATE'), serves(remote, 'UNPUSHED')]).toEqual([
      `${TEAM}7,PRIVATE\n`,
      false,
      false,
    ]);
    expect(ops.cli('status')).toContain('not shared while .tqlignore lists it');
    expect(await ops.push({ traces: ['new'] })).toHaveLength(1);
    ops.write({ '.tqlignore': '' });
    await sync(ops);
    expect(ops.read('t.csv')).toMatch(/(?=.*more)(?=.*PRIVATE)/s);
  });
});

test.each([
  ['that is shared', async () => {}, ['The finding', true]],
  ['that is ignored', async (box) => box.write({ '.tqlignore': 'real.csv\n' }), ['', false]],
  [
    'that is held back',
    (box) => markTrace(box.workspace, readState(box.workspace, 'real.csv'), { held: true }),
    ['The finding', false],
  ],
])('what a shared table recalls from one %s', async (_, restrain, expected) => {
  const table = (word) => `emp,dept,diagnosis\n${lines(40, (row) => `${row},d${row % 3},${word}${row % 3}`)}`;
  const box = await sandbox({ 'real.csv': table('PRIVATE') });
  await box.define('real', 'diagnosis', 'The finding');
  await tql.set(box.workspace, { reference: 'real@structure[diagnosis].user_confirmed', value: 'true' });
  await restrain(box);
  await box.commit({ 'masked.csv': table('code') });
  const quotesCells = box.read('masked.csv.tql').includes('PRIVATE');
  expect([await box.get('masked@meaning[diagnosis].definition'), quotesCells]).toEqual(expected);
});

test('rounds repeat a notice only after it has lapsed', async () => {
  const box = await sandbox();
  const notices = new Notices(box.workspace);
  for (const round of [['a', 'a'], ['a', 'b'], ['b'], ['a']]) {
    const workspace = notices.next();
    for (const message of round) workspace.notify('warning', undefined, message);
  }
  expect(box.notices).toEqual(['a', 'b', 'a']);
});

describe('a file that nobody committed', () => {
  test('is merged by a pull, and held back until the trace is pushed by name', async () => {
    const { remote, ops } = await offering('pay.csv');
    ops.write({ 'pay.csv': PRIVATE });
    await ops.pull({ traces: ['pay.csv'] });
    expect(ops.notices.join()).toContain('held back');
    await ops.define('pay', 'v', 'A value');
    expect([(await sync(ops)).held, serves(remote, 'PRIVATE')]).toEqual([['pay.csv'], false]);
    await ops.push({ traces: ['pay'] });
    expect(serves(remote, 'PRIVATE')).toBe(true);
  });

  test.each([{ traces: ['pay'] }, { shareNew: true }])(
    'is not shared by the sync that merges it: %o',
    async (options) => {
      const { remote, ops } = await offering('pay.csv');
      ops.write({ 'pay.csv': PRIVATE });
      expect([(await sync(ops, options)).held, serves(remote, 'PRIVATE')]).toEqual([['pay.csv'], false]);
      expect([(await sync(ops, options)).held, serves(remote, 'PRIVATE')]).toEqual([[], true]);
    },
  );

  test('is not held back if it is the very table that arrives', async () => {
    const { ops } = await offering('pay.csv');
    ops.write({ 'pay.csv': TEAM });
    expect((await sync(ops)).held).toEqual([]);
  });

  test('is held back when a move makes it stand in for a missing file', async () => {
    const { remote, finance, ops } = await twoTeams({ 't.csv': TEAM });
    await tql.move(finance.workspace, { path: 'pay.csv' });
    await finance.push();
    fs.rmSync(ops.path('t.csv'));
    ops.write({ 'pay.csv': PRIVATE });
    expect([(await sync(ops)).held, serves(remote, 'PRIVATE')]).toEqual([['pay.csv'], false]);
  });

  test('is not overwritten if it is notes with no table', async () => {
    const { ops } = await offering('pay.csv');
    ops.write({ 'pay.csv.tql': NOTES });
    expect([(await sync(ops)).skipped, ops.read('pay.csv.tql')]).toEqual([['pay.csv'], NOTES]);
  });

  test('stays held back when the state that says so is lost', async () => {
    const { remote, ops } = await offering('pay.csv');
    ops.write({ 'pay.csv': PRIVATE });
    await ops.pull();
    fs.rmSync(ops.path('.tqlstore/work'), { recursive: true });
    expect([(await sync(ops)).held, serves(remote, 'PRIVATE')]).toEqual([['pay.csv', 't.csv'], false]);
  });

  test('is not shared by a watcher with shareNew if it lies outside the watched folders', async () => {
    const { remote, ops } = await offering('pay.csv');
    ops.write({ 'pay.csv': PRIVATE, 'data/new.csv': 'id\nWATCHED\n' });
    const watcher = await tql.watch(ops.workspace, { dirs: ['data'], shareNew: true, syncSeconds: 0.1, onEvent() {} });
    onTestFinished(() => watcher.close());
    await expect.poll(() => serves(remote, 'WATCHED')).toBe(true);
    expect([ops.read('pay.csv').includes('team'), serves(remote, 'PRIVATE')]).toEqual([true, false]);
  });
});

describe('a save that removes most of a table', () => {
  const rows = (amount) => `id,a,b\n${Array.from({ length: amount }, (_, id) => `${id},x${id},y${id}\n`).join('')}`;
  const unattended = async (box) => (await exchange(box.workspace, { unattended: true })).pushed.length;

  test.each([
    ['half of the rows', [rows(5)], 1],
    ['more than half', [rows(4)], 0],
    ['every row', [rows(0)], 0],
    ['most rows, in several saves', [rows(7), rows(5), rows(3)], 0],
    ['most rows, before a small edit', [rows(2), rows(3)], 0],
    ['most rows, and then puts them back', [rows(1), rows(11)], 1],
    ['most columns', [rows(10).replace(/,.*/g, '')], 0],
    ['the cells of one column', [rows(10).replace(/y\d/g, '')], 1],
    ['the cells of most columns', [rows(10).replace(/[xy]\d/g, '')], 0],
  ])('%s', async (_, saves, pushes) => {
    const { ops } = await twoTeams({ 't.csv': rows(10) });
    for (const save of saves) await ops.commit({ 't.csv': save });
    expect(await unattended(ops)).toBe(pushes);
  });

  test("waits through a teammate's edit, shows in status, and goes with a person's push", async () => {
    const { finance, ops } = await twoTeams({ 't.csv': rows(10), 'u.csv': rows(1) });
    await ops.commit({ 't.csv': rows(2), 'u.csv': rows(2) });
    await finance.commit({ 't.csv': rows(30) });
    await finance.push();
    expect([await unattended(ops), await unattended(ops)]).toEqual([1, 0]);
    expect(ops.cli('status')).toMatch(/t\.csv .*leaves 22 of 30 rows.*tqlstore push/);
    expect(await ops.push()).toMatchObject([{ trace: 't.csv' }]);
    await finance.pull();
    expect([await unattended(finance), (await tql.status(ops.workspace)).traces[0].removal]).toEqual([0, undefined]);
  });
});
