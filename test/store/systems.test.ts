import { spawn } from 'node:child_process';
import fs from 'node:fs';
import { join } from 'node:path';
import { SaxesParser } from 'saxes';
import { describe, expect, onTestFinished, test, vi } from 'vitest';
import * as tql from '../../src/index.ts';
import { tryLock } from '../../src/store/disk/lock.ts';
import { ownMark } from '../../src/store/disk/process.ts';
import { system } from '../../src/store/disk/system.ts';
import { faultOnWindows, folded } from '../../src/store/working/paths.ts';
import { becomeDaemon, daemonStatus, stopDaemon } from '../../src/sync/operations/daemon.ts';
import { daemonUnit } from '../../src/sync/operations/daemon-unit.ts';
import { git, Sandbox, sandbox, temporaryFolder, twoTeams } from '../support/sandbox.ts';

/** Stands in for another system until the test ends. */
function pretend(parts) {
  const real = { ...system };
  Object.assign(system, parts);
  onTestFinished(() => void Object.assign(system, real));
}

const NO_START_TIMES = { startTime: () => '', ownStart: () => '' };

/** Windows, with files that stay unshared for as long as this process has them open. */
function pretendWindows() {
  const opened = new Map();
  pretend({
    platform: 'win32',
    ...NO_START_TIMES,
    machine: () => undefined,
    openUnshared: (path) => opened.set(path, fs.openSync(path, 'w')).get(path),
    isUnshared: (path) => opened.has(path) && fs.existsSync(path),
  });
  return { endProcess: () => opened.clear() };
}

const SETUP = { dirs: ['.'], syncSeconds: null, since: '' };
const TABLE = 'id\n1\n';

describe('a mapped drive', () => {
  test('is one place, however each part of Node resolves it', async () => {
    const [share, drive] = [temporaryFolder(), join(temporaryFolder(), 'S')];
    fs.symlinkSync(share, drive);
    // On Windows, only the native form sees through the letter.
    const native = fs.realpathSync.native;
    const spy = Object.assign(
      vi.spyOn(fs, 'realpathSync').mockImplementation((path) => path),
      { native },
    );
    onTestFinished(() => spy.mockRestore());
    const box = new Sandbox('finance', drive);
    await tql.initWorkspace(box.options);
    box.write({ 'u.csv': TABLE });
    expect(await box.commit({ 't.csv': TABLE }, { paths: ['t.csv', join(drive, 'u.csv')] })).toHaveLength(2);
  });

  test('that the native form cannot resolve still has a path', () => {
    const dir = temporaryFolder();
    const spy = vi.spyOn(fs.realpathSync, 'native').mockImplementation(expect.unreachable);
    onTestFinished(() => spy.mockRestore());
    expect(system.realPath(`${dir}/.`)).toBe(dir);
  });
});

describe('names that are one file', () => {
  const TWINS = [
    ['sales.csv', 'Sales.csv'],
    ['café.csv', 'cafe\u0301.csv'],
    ['data/a.csv', 'DATA/a.csv'],
    [`${'X'.repeat(100)}a.csv`, `${'X'.repeat(100)}A.csv`],
  ];

  test.each(TWINS)('keep %s and %s from being mixed by a pull', async (ours, theirs) => {
    const { finance, ops } = await twoTeams({ [ours]: TABLE });
    await finance.commit({ [theirs]: 'other\nx\n', 'stock.csv': TABLE });
    await finance.push();
    expect(finance.notices.join()).toContain(`Windows and macOS take its name for that of ${ours}`);
    pretend({ platform: 'darwin' });
    const { results, failures } = await tql.pull(ops.workspace);
    expect([results, failures, ops.exists(theirs)]).toMatchObject([
      [{ trace: 'stock.csv' }],
      [{ trace: theirs, error: { code: 'exists', hint: expect.stringContaining('tqlstore mv') } }],
      false,
    ]);
    await tql.move(ops.workspace, { trace: ours, path: 'aside.csv' });
    await ops.pull();
    expect([ops.read('aside.csv'), ops.read(theirs)]).toEqual([TABLE, 'other\nx\n']);
  });

  test("stop a move onto another trace's, here or from a remote, but not a change of a trace's own case", async () => {
    const { finance, ops } = await twoTeams({ 'a.csv': TABLE, 'b.csv': TABLE, 'c.csv': TABLE });
    await tql.move(finance.workspace, { trace: 'a', path: 'B.csv' });
    await tql.move(finance.workspace, { trace: 'c', path: 'C.csv' });
    await finance.push();
    pretend({ platform: 'darwin' });
    expect(await tql.pull(ops.workspace)).toMatchObject({
      results: [{ trace: 'C.csv' }],
      failures: [{ trace: 'a.csv' }],
    });
    await expect(tql.move(ops.workspace, { trace: 'a', path: 'B.CSV' })).rejects.toThrow('would share its file');
  });

  test('are one trace, whichever the disk lists, and two if the disk shows that they are two', async () => {
    const box = await sandbox({ 'Sales.csv': TABLE, 'Stock.csv': TABLE });
    pretend({ platform: 'darwin' });
    fs.linkSync(box.path('Sales.csv'), box.path('sales.csv'));
    box.write({ 'sales.csv': 'id\n2\n', 'stock.csv': 'id\n3\n' });
    const results = await box.commit({}, { paths: ['.'] });
    expect(results.map(({ trace, document }) => `${trace} ${document}`).sort()).toEqual([
      'Sales.csv 1',
      'Stock.csv 0',
      'stock.csv 0',
    ]);
  });

  test('that are both traced already take no edit until one is untracked', async () => {
    const box = await sandbox({ 'Sales.csv': TABLE, 'sales.csv': 'other\nx\n' });
    fs.rmSync(box.path('sales.csv'));
    fs.linkSync(box.path('Sales.csv'), box.path('sales.csv'));
    pretend({ platform: 'darwin' });
    const { results, failures } = await tql.commit(box.workspace);
    expect([results, failures.map(({ error }) => error.code)]).toEqual([[], ['exists', 'exists']]);
    await tql.untrack(box.workspace, { trace: 'sales.csv' });
    expect(await box.commit()).toMatchObject([{ trace: 'Sales.csv', changed: false }]);
  });

  test('are not taken as two refs', async () => {
    const { remote, ops } = await twoTeams({ 't.csv': TABLE });
    git(remote, 'branch', 'tql/t.csv/Main', 'tql/t.csv/main');
    expect((await tql.pull(ops.workspace)).failures).toMatchObject([{ error: { code: 'unsafe_path' } }]);
  });

  test.each([
    ['Straße.csv', 'STRASSE.csv', true],
    ['ΟΔΟΣ.csv', 'οδος.csv', true],
    ['a\u200c.csv', 'a.csv', true],
    ['cafe.csv', 'café.csv', false],
  ])('include %s and %s: %s', (a, b, isSame) => {
    expect(folded(a) === folded(b)).toBe(isSame);
  });
});

describe('a name that Windows forbids', () => {
  test.each([
    ...[...'<>:"|?*\\'].map((sign) => [`a${sign}b.csv`, `no ${sign} in`]),
    ['aux.csv', 'device'],
    ['data/NUL/a.csv', 'device'],
    ['com1 .tar.csv', 'device'],
    ['2024./a.csv', 'to end in'],
    ['Q1 /a.csv', 'to end in'],
  ])('is %s', (name, reason) => {
    expect(faultOnWindows(name)).toContain(reason);
  });

  test.each(['auxiliary.csv', 'com10.csv', 'my con.csv', 'a. b/c .csv'])('is not %s', (name) => {
    expect(faultOnWindows(name)).toBeUndefined();
  });

  test.each(['why?.csv', 'aux.csv', '..\\up.csv'])(
    'such as %s is warned of, and arrives there once it is changed',
    async (name) => {
      const { finance, ops } = await twoTeams({ 't.csv': TABLE });
      await finance.commit({ [name]: TABLE });
      await tql.move(finance.workspace, { trace: 't.csv', path: `old/${name}` });
      await finance.push();
      expect(finance.notices.filter((notice) => notice.includes('not everyone on origin can pull it'))).toHaveLength(2);
      pretend({ platform: 'win32' });
      const refusal = { error: { code: 'unsafe_path', hint: expect.stringContaining('tqlstore mv') } };
      expect((await tql.pull(ops.workspace)).failures).toMatchObject([refusal, refusal]);
      expect(fs.readdirSync(ops.dir).sort()).toEqual(['.tqlstore', 't.csv', 't.csv.tql']);
      system.platform = 'linux';
      await tql.move(finance.workspace, { trace: name, path: 'new.csv' });
      await tql.move(finance.workspace, { trace: `old/${name}`, path: 'old.csv' });
      await finance.push();
      system.platform = 'win32';
      await ops.pull();
      expect(['new.csv', 'old.csv'].map(ops.read)).toEqual([TABLE, TABLE]);
    },
  );

  test("includes another file's short name", async () => {
    const { finance, ops } = await twoTeams({ 'quarterly.csv': TABLE });
    await finance.commit({ 'QUARTE~1.CSV': 'other\nx\n' });
    await finance.push();
    fs.linkSync(ops.path('quarterly.csv'), ops.path('QUARTE~1.CSV'));
    pretend({ platform: 'win32', realPath: (path) => fs.realpathSync(path).replace('QUARTE~1.CSV', 'quarterly.csv') });
    expect((await tql.pull(ops.workspace)).failures[0].error.message).toContain('only another name for quarterly.csv');
  });
});

describe('the daemon', () => {
  /** A daemon's record, and a process that has only its id. */
  function staleRecord(box, fields = {}) {
    const bystander = spawn(process.execPath, ['-e', 'setTimeout(() => {}, 60_000)']);
    onTestFinished(() => void bystander.kill());
    box.write({ '.tqlstore/locks/daemon.pid': JSON.stringify({ ...ownMark(), pid: bystander.pid, ...fields }) });
  }

  function watchSignals() {
    const spy = vi.spyOn(process, 'kill');
    onTestFinished(() => spy.mockRestore());
    return () => spy.mock.calls.filter(([, signal]) => signal !== 0);
  }

  test('on Windows holds a lock for as long as its process lives, whoever has its id then', () => {
    const { endProcess } = pretendWindows();
    const box = new Sandbox();
    tryLock(box.dir, 'work');
    expect(tryLock(box.dir, 'work')).toBeUndefined();
    endProcess();
    tryLock(box.dir, 'work')();
    expect(fs.readdirSync(box.path('locks'))).toEqual([]);
  });

  test.each([
    ['on Windows', pretendWindows],
    ['where nothing tells processes apart', () => pretend(NO_START_TIMES)],
  ])('%s is asked to stop, and never signalled', async (_, standIn) => {
    const { workspace } = await sandbox();
    standIn();
    const signals = watchSignals();
    const daemon = becomeDaemon(workspace, SETUP);
    void daemon.asked.then(daemon.stepDown);
    expect([await stopDaemon(workspace), daemonStatus(workspace).running, signals()]).toEqual([process.pid, false, []]);
  });

  test('on Windows is not another program that has its id', async () => {
    const box = await sandbox();
    pretendWindows();
    staleRecord(box, { witness: 'left~' });
    expect([daemonStatus(box.workspace).running, await stopDaemon(box.workspace)]).toEqual([false, null]);
    becomeDaemon(box.workspace, SETUP).stepDown();
  });

  test('that cannot be told from another program, and does not answer, is forgotten and left alone', async () => {
    const box = await sandbox();
    pretend(NO_START_TIMES);
    staleRecord(box);
    const signals = watchSignals();
    vi.useFakeTimers({ toFake: ['Date'] });
    onTestFinished(() => void vi.useRealTimers());
    const stopping = stopDaemon(box.workspace);
    vi.advanceTimersByTime(11_000);
    expect([await stopping, signals(), box.notices.join()]).toEqual([null, [], expect.stringContaining('left alone')]);
    becomeDaemon(box.workspace, SETUP).stepDown();
  });

  test('is found, stopped and started again after the machine has changed its name', async () => {
    const box = await sandbox();
    const { pid } = box.json('daemon', 'start');
    onTestFinished(() => void box.run(['daemon', 'stop']));
    pretend({ hostname: () => 'hotel-wifi' });
    expect(await stopDaemon(box.workspace)).toBe(pid);
    process.kill(box.json('daemon', 'start').pid, 'SIGKILL');
    await expect.poll(() => daemonStatus(box.workspace).running).toBe(false);
    becomeDaemon(box.workspace, SETUP).stepDown();
  });

  test('on another machine is named, and keeps its place for as long as it runs', async () => {
    const box = await sandbox();
    vi.useFakeTimers({ toFake: ['Date', 'setInterval', 'clearInterval'] });
    onTestFinished(() => void vi.useRealTimers());
    pretend({ hostname: () => 'server', machine: () => 'one' });
    const daemon = becomeDaemon(box.workspace, SETUP);
    Object.assign(system, { hostname: () => 'laptop', machine: () => 'another' });
    vi.advanceTimersByTime(20 * 60_000);
    expect(() => becomeDaemon(box.workspace, SETUP)).toThrow(`process ${process.pid} on server`);
    daemon.stepDown();
  });

  test('on Windows starts at login through a scheduled task, in which paths stay text', () => {
    pretend({ platform: 'win32' });
    const unit = daemonUnit('S:\\', (verb) => ['C:\\Program Files\\node.exe', '-C', 'S:\\R&D <é>\\', 'daemon', verb]);
    const texts = {};
    const parser = new SaxesParser();
    parser.on('text', (found) => Object.assign(texts, { last: found }));
    parser.on('closetag', ({ name }) => Object.assign(texts, { [name]: texts.last }));
    parser.write(unit).close();
    expect([/^[\n -~]+$/.test(unit), texts]).toMatchObject([
      true,
      {
        Command: '"C:\\Program Files\\node.exe"',
        Arguments: '"-C" "S:\\R&D <é>\\\\" "daemon" "start"',
        ExecutionTimeLimit: 'PT0S',
      },
    ]);
    expect(() => daemonUnit('', () => ['node', 'S:\\%TEMP%'])).toThrow('would replace %TEMP%');
  });
});
