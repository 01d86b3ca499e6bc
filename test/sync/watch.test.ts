import { spawn } from 'node:child_process';
import fs from 'node:fs';
import { setTimeout as sleep } from 'node:timers/promises';
import { describe, expect, onTestFinished, test } from 'vitest';
import * as tql from '../../src/index.ts';
import { refsOn } from '../support/leaks.ts';
import { git, sandbox, twoTeams } from '../support/sandbox.ts';

const table = (value) => `id,v\n1,${value}\n2,b\n`;
const newest = (box, trace = 't.csv') => box.get(`${trace}@table[0].v`).catch(() => undefined);
const documents = async (box) => (await tql.log(box.workspace, { trace: 't.csv' })).length;

async function watching(box, options = {}) {
  const events = [];
  const watcher = await tql.watch(box.workspace, { ...options, onEvent: (event) => events.push(event) });
  onTestFinished(() => watcher.close());
  let markers = 0;
  /** Waits until everything that happened before has been dealt with. */
  const settled = async () => {
    const name = `marker${markers++}.csv`;
    await sleep(600);
    box.write({ [name]: `m${markers}\n1\n` });
    await expect.poll(() => events.some(({ trace }) => trace === name)).toBe(true);
    return events.filter(({ trace }) => trace && !trace.startsWith('marker'));
  };
  return { events, settled, close: () => watcher.close() };
}

describe.each([false, true])('with poll %s', (poll) => {
  test('a file that is truncated and written in three parts is one document', async () => {
    const box = await sandbox({ 't.csv': table('a') });
    const { settled } = await watching(box, { poll });
    box.write({ 't.csv': '' });
    for (const part of ['id,v\n1,', 'z\n2,b\n', '3,c\n']) {
      await sleep(50);
      fs.appendFileSync(box.path('t.csv'), part);
    }
    await expect.poll(() => newest(box)).toBe('z');
    expect(await settled()).toMatchObject([
      { event: 'committed', document: 1, message: '1 row added, 1 cell changed' },
    ]);
  });

  test('a .txt file is passed over until it is traced, and its saves are then committed', async () => {
    const box = await sandbox();
    box.write({ 't.txt': table('a'), 'readme.txt': 'Read me\n' });
    const { settled } = await watching(box, { poll });
    expect(await settled()).toEqual([]);
    await box.commit({ 't.txt': table('b') });
    await settled();
    box.write({ 't.txt': table('c'), 'readme.txt': 'Read me again\n' });
    await expect.poll(() => newest(box, 't.txt')).toBe('c');
    expect(await settled()).toMatchObject([{ event: 'committed', trace: 't.txt' }]);
  });
});

test("git's conflict markers in a notes file are reported, and nothing is committed", async () => {
  const box = await sandbox({ 't.csv': table('a') });
  const { events } = await watching(box);
  box.write({ 't.csv.tql': `<<<<<<< HEAD\n${box.read('t.csv.tql')}` });
  await expect.poll(() => JSON.stringify(events)).toMatch(/t\.csv\.tql, line 1: .* conflict markers/);
  expect(await documents(box)).toBe(1);
});

test('deleted and written ten times, then replaced by a rename', async () => {
  const box = await sandbox({ 't.csv': table('a') });
  await box.define('t', 'v', 'Kept');
  const { settled } = await watching(box);
  for (let round = 0; round < 10; round++) {
    fs.rmSync(box.path('t.csv'));
    box.write({ 't.csv': table(`v${round}`) });
    await sleep(10);
  }
  box.write({ 'saving.csv': table('last') });
  fs.renameSync(box.path('saving.csv'), box.path('t.csv'));
  await expect.poll(() => newest(box)).toBe('last');
  expect(new Set((await settled()).map(({ trace }) => trace))).toEqual(new Set(['t.csv']));
  expect(await box.get('t.csv@meaning[v].definition')).toBe('Kept');
});

test('edits while it is stopped and while it starts are both recorded', async () => {
  const box = await sandbox({ 't.csv': table('a'), 'u.csv': table('a') });
  box.write({ 't.csv': table('stopped') });
  const starting = watching(box);
  box.write({ 'u.csv': table('starting') });
  await starting;
  await expect.poll(async () => [await newest(box), await newest(box, 'u.csv')]).toEqual(['stopped', 'starting']);
});

test('a stale save is merged, and the file that is written back is no further edit', async () => {
  const box = await sandbox({ 't.csv': table('a') });
  const { settled } = await watching(box);
  await box.start(['set', 't@table[0].v', 'set']).done;
  box.write({ 't.csv': `${table('a')}3,c\n` });
  await expect.poll(() => box.read('t.csv')).toBe(`${table('set')}3,c\n`);
  expect(await settled()).toMatchObject([{ event: 'committed', message: 'merge a stale save of t.csv' }]);
});

test('a writer that stalls inside a record is waited for', async () => {
  const box = await sandbox({ 't.csv': table('a') });
  const { settled } = await watching(box);
  box.write({ 't.csv': 'id,v\n1,z\n2' });
  await settled();
  fs.appendFileSync(box.path('t.csv'), ',b\n');
  await expect.poll(() => newest(box)).toBe('z');
  expect(await documents(box)).toBe(2);
});

test('a moved file keeps its history, and the same bytes make no commit', async () => {
  const box = await sandbox({ 'old.csv': table('a') });
  await box.define('old', 'v', 'Kept');
  const { settled } = await watching(box);
  fs.renameSync(box.path('old.csv'), box.path('t.csv'));
  await settled();
  box.write({ 't.csv': table('a') });
  expect(await settled()).toMatchObject([{ trace: 't.csv', document: 2, message: 'moved from old.csv' }]);
  expect(box.read('t.csv.tql')).toContain('Kept');
});

test('what is skipped is skipped, and a broken file is one error that stops nothing', async () => {
  const [box, elsewhere] = [await sandbox({ 'dropped.csv': table('a') }), await sandbox({ 'secret.csv': table('a') })];
  await tql.untrack(box.workspace, { trace: 'dropped' });
  box.write({ '.tqlignore': 'scratch/\n*.bak.csv\n' });
  const { events, settled } = await watching(box);
  const skipped = [
    '~$a.csv',
    '.~lock.a.csv#',
    '.hidden/a.csv',
    'node_modules/a.csv',
    'scratch/a.csv',
    'a.bak.csv',
    'dropped.csv',
  ];
  box.write({
    ...Object.fromEntries([...skipped, 'deep/er/x.sublet.tmpl.csv'].map((name) => [name, table('new')])),
    'broken.csv': 'a\n"open\n',
  });
  fs.symlinkSync(elsewhere.dir, box.path('link'));
  await expect.poll(() => events.some(({ event }) => event === 'error')).toBe(true);
  expect((await settled()).map(({ event, trace }) => `${event} ${trace}`).sort()).toEqual([
    'committed deep/er/x.sublet.tmpl.csv',
    'error broken.csv',
  ]);
  expect(box.cli('status')).toContain('broken.csv, line 2');
});

test('a trace that the watcher made stays here until it is pushed by name', async () => {
  const { remote, finance } = await twoTeams({ 't.csv': table('a') });
  const { settled, close } = await watching(finance, { syncSeconds: 0.2 });
  finance.write({ 'private.csv': table('a'), 't.csv': table('shared') });
  await expect.poll(() => git(remote, 'show', 'tql/t.csv/main:table/00/01.csv')).toContain('shared');
  await settled();
  await close();
  expect(finance.cli('push')).toMatch(/held back.*private\.csv/);
  expect(refsOn(remote)).toEqual(['tql/t.csv/main']);
  finance.cli('push', '--trace', 'private');
  expect(git(remote, 'branch')).toContain('private.csv');
});

test('an ignored file does not leave because the remote has a trace of its name', async () => {
  const { remote, finance, ops } = await twoTeams({ 't.csv': table('a') });
  await ops.commit({ 'payroll.csv': 'id,v\n9,z\n' });
  await ops.push();
  finance.write({ '.tqlignore': 'payroll.csv\n', 'payroll.csv': table('private') });
  const { settled, close } = await watching(finance, { syncSeconds: 0.2 });
  await expect.poll(() => finance.notices.join()).toContain('payroll.csv was skipped');
  await settled();
  await close();
  expect(finance.read('payroll.csv')).toBe(table('private'));
  expect(git(remote, 'cat-file', '--batch-all-objects', '--batch')).not.toContain('private');
});

describe('the daemon', () => {
  function daemon(box, ...flags) {
    onTestFinished(() => void box.run(['daemon', 'stop']));
    return box.json('daemon', 'start', ...flags);
  }

  test('two of them carry a definition across, outlast the remote, and come to rest', async () => {
    const { remote, finance, ops } = await twoTeams({ 't.csv': table('a') });
    for (const box of [finance, ops]) daemon(box, '--sync', '0.3');
    finance.replace('t.csv.tql', /\| v +\| +\|/, '| v | From finance |');
    await expect.poll(() => ops.read('t.csv.tql')).toContain('From finance');

    fs.renameSync(remote, `${remote}.away`);
    await ops.define('t', 'id', 'From ops');
    await finance.define('t', 'id', 'Disputed');
    await expect.poll(() => ops.cli('daemon', 'logs')).toContain('not a git repository');
    fs.renameSync(`${remote}.away`, remote);
    const heads = () => [
      finance.git('rev-parse', 'tql/t.csv/main'),
      ops.git('rev-parse', 'tql/t.csv/main'),
      git(remote, 'rev-parse', 'tql/t.csv/main'),
    ];
    await expect.poll(() => new Set(heads()).size).toBe(1);
    const rested = heads();
    await sleep(2000);
    expect([heads(), (await tql.conflicts(finance.workspace)).length]).toEqual([rested, 1]);
  });

  test('there is one a workspace, and after kill -9 a restart loses nothing', async () => {
    const box = await sandbox({ 't.csv': table('a') });
    const { pid } = daemon(box);
    expect(daemon(box).error.message).toContain('already running');
    box.write({ 't.csv': table('during') });
    process.kill(pid, 'SIGKILL');
    await expect.poll(() => box.json('daemon', 'status').running).toBe(false);
    expect(daemon(box).running).toBe(true);
    await expect.poll(() => newest(box)).toBe('during');
    await box.expectSound();
  });

  test('stop never signals a process that only has the same id', async () => {
    const box = await sandbox();
    const { pid } = daemon(box);
    process.kill(pid, 'SIGKILL');
    const bystander = spawn(process.execPath, ['-e', 'setTimeout(() => {}, 60_000)']);
    onTestFinished(() => void bystander.kill());
    box.replace('.tqlstore/locks/daemon.pid', `${pid}`, `${bystander.pid}`);
    expect(box.json('daemon', 'stop').stopped).toBeNull();
    expect(process.kill(bystander.pid, 0)).toBe(true);
  });

  test('start fails with the reason, and a unit quotes its paths', async () => {
    const box = await sandbox({ '100% "x"/t.csv': table('a') });
    expect(daemon(box, 'absent').error.message).toBe('absent is not a folder');
    expect(box.cli('daemon', 'unit', '--systemd', '100% "x"')).toContain('/100%% \\"x\\""\n');
  });
});
