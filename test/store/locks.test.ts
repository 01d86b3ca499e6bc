import { spawn, spawnSync } from 'node:child_process';
import fs from 'node:fs';
import { setTimeout as sleep } from 'node:timers/promises';
import { describe, expect, onTestFinished, test, vi } from 'vitest';
import { tryLock, withLock, withWholeStore } from '../../src/store/disk/lock.ts';
import { ownMark, parseMark, pidExists, standingOf } from '../../src/store/disk/process.ts';
import { ANY_TARGET, moveRef, removeRefs } from '../../src/store/git/ref-writer.ts';
import { Refs } from '../../src/store/git/refs.ts';
import { Sandbox } from '../support/sandbox.ts';

const SECOND = 1000;
const MINUTE = 60 * SECOND;

/** Stops the clock, so that a file stays as old as the test made it. */
function stopClock() {
  vi.useFakeTimers({ toFake: ['Date'], now: Math.floor(Date.now() / SECOND) * SECOND });
  onTestFinished(() => void vi.useRealTimers());
}

function folderWith(name, content, age = 0) {
  const box = new Sandbox();
  box.write({ [name]: content });
  const time = new Date(Date.now() - age);
  fs.utimesSync(box.path(name), time, time);
  return box;
}

/** Does something else just before the `nth` call of a function of the system, as another process could. */
function before(owner, name, nth, act) {
  const real = owner[name];
  let calls = 0;
  const spy = vi.spyOn(owner, name).mockImplementation((...args) => {
    if (++calls === nth) act(...args);
    return real.apply(owner, args);
  });
  onTestFinished(() => spy.mockRestore());
}

const failing = (code) => {
  throw Object.assign(new Error(code), { code });
};

const ELSEWHERE = { host: 'elsewhere', machine: 'another' };
const mark = (fields = {}) => JSON.stringify({ ...ownMark(), ...fields });
const endedPid = () => spawnSync('git', ['--version']).pid;
const stillWaits = async (promise) => (await Promise.race([promise, sleep(100, 'waiting')])) === 'waiting';

describe('a lock', () => {
  test.each([
    // The case, what the lock's file says, its age, and whether it is taken over.
    ['of a live process', () => mark(), 0, false],
    ['of a live process, however old', () => mark(), 600 * MINUTE, false],
    ['of a process that has ended', () => mark({ pid: endedPid() }), 0, true],
    ['of a process whose id another has since been given', () => mark({ started: 'earlier' }), 0, true],
    ['of another host', () => mark({ ...ELSEWHERE, pid: endedPid() }), 0, false],
    ['of another host, at 15 minutes', () => mark({ ...ELSEWHERE }), 15 * MINUTE, false],
    ['of another host, after that', () => mark({ ...ELSEWHERE }), 15 * MINUTE + SECOND, true],
    ['of another host whose clock is far ahead', () => mark({ ...ELSEWHERE }), -16 * MINUTE, true],
    ['of this machine under another name', () => mark({ host: 'hotel-wifi' }), 600 * MINUTE, false],
    [
      'of this machine under another name, once its process has ended',
      () => mark({ host: 'hotel-wifi', pid: endedPid() }),
      0,
      true,
    ],
    [
      'of an older release, under another name',
      () => mark({ host: 'hotel-wifi', machine: undefined }),
      600 * MINUTE,
      false,
    ],
    ['that is not signed yet', () => '', SECOND, false],
    ['that was never signed', () => '', 2 * SECOND, true],
    ['that is half signed', () => mark().slice(0, 9), 0, false],
  ])('%s', (_, content, age, isTaken) => {
    stopClock();
    const text = content();
    const box = folderWith('locks/work', text, age);
    expect(tryLock(box.dir, 'work') !== undefined).toBe(isTaken);
    expect([fs.readdirSync(box.path('locks')), box.read('locks/work')]).toEqual([['work'], isTaken ? mark() : text]);
  });

  test('is exclusive until it is released, and only for its own name', () => {
    const { dir } = new Sandbox();
    const release = tryLock(dir, 'work');
    expect([tryLock(dir, 'work'), tryLock(dir, 'other')]).toEqual([undefined, expect.any(Function)]);
    release();
    expect(tryLock(dir, 'work')).toBeDefined();
  });

  test.each([
    ['is left to a live process that is already breaking it', () => mark(), false],
    ['is broken though an earlier breaker died', () => mark({ pid: endedPid() }), true],
  ])('of a dead holder %s', (_, breaker, isTaken) => {
    const box = folderWith('locks/work', mark({ pid: endedPid() }));
    box.write({ 'locks/work~': breaker() });
    expect(tryLock(box.dir, 'work') !== undefined).toBe(isTaken);
  });

  test.each([
    ['while its dead holder is first looked for', process, 'kill', 1],
    ['just before it is locked for breaking', fs, 'writeFileSync', 2],
    ['while its dead holder is looked for again', process, 'kill', 2],
    ['just after it was broken', fs, 'writeFileSync', 3],
  ])('that a live process takes %s is left to it', (_, owner, name, nth) => {
    const box = folderWith('locks/work', mark({ pid: endedPid() }));
    before(owner, name, nth, () => box.write({ 'locks/work': mark() }));
    expect([tryLock(box.dir, 'work'), box.read('locks/work')]).toEqual([undefined, mark()]);
  });

  test("of another user's process, which cannot be signalled, stays", () => {
    const box = folderWith('locks/work', mark());
    before(process, 'kill', 1, () => failing('EPERM'));
    expect(tryLock(box.dir, 'work')).toBeUndefined();
  });

  test('of another host is never taken for a process here that has its id', () => {
    expect([ownMark(), { ...ownMark(), ...ELSEWHERE }].map((own) => standingOf(own, ''))).toEqual([
      'running',
      'elsewhere',
    ]);
  });

  test('that a full disk left empty is removed', () => {
    const box = new Sandbox();
    before(fs, 'writeFileSync', 1, (path) => {
      fs.closeSync(fs.openSync(path, 'wx'));
      failing('ENOSPC');
    });
    expect(() => tryLock(box.dir, 'work')).toThrow('ENOSPC');
    expect(box.exists('locks/work')).toBe(false);
  });

  test('of a process that has ended but was not reaped is taken over', async ({ skip }) => {
    skip(process.platform !== 'linux', 'only Linux shows such a process');
    const child = spawn('git', ['--version'], { stdio: 'ignore' });
    // Node reaps a child only from its event loop, which this does not let run.
    let fields = [];
    while (fields[2] !== 'Z') fields = fs.readFileSync(`/proc/${child.pid}/stat`, 'utf8').split(' ');
    const box = folderWith('locks/work', mark({ pid: child.pid, started: fields[21] }));
    expect([pidExists(child.pid), tryLock(box.dir, 'work')]).toEqual([true, expect.any(Function)]);
  });

  test('names its holder by the time at which that process started', ({ skip }) => {
    skip(process.platform !== 'linux', 'only Linux has /proc');
    const [, fields] = fs.readFileSync('/proc/self/stat', 'utf8').split(/.*\) /);
    expect(ownMark()).toMatchObject({ pid: process.pid, started: fields.split(' ')[19] });
  });

  test.each([0, -1, '7'])('that gives %j as its process, which could name a whole group, is unsigned', (pid) => {
    expect(parseMark(mark({ pid }))).toBeUndefined();
  });

  test('that cannot be written is an error, and not a wait', () => {
    const { dir } = new Sandbox();
    expect(() => tryLock(dir, 'w'.repeat(300))).toThrow('ENAMETOOLONG');
  });
});

describe('work under a lock', () => {
  test('waits its turn, and keeps the lock until it has ended', async () => {
    const box = new Sandbox();
    const release = tryLock(box.dir, 'work');
    const work = withLock(box.dir, 'work', () => sleep(1).then(() => box.exists('locks/work')));
    expect(await stillWaits(work)).toBe(true);
    release();
    expect([await work, box.exists('locks/work')]).toEqual([true, false]);
  });

  test('releases it when it fails', async () => {
    const box = new Sandbox();
    await expect(withLock(box.dir, 'work', () => Promise.reject(new Error('failed')))).rejects.toThrow('failed');
    expect(box.exists('locks/work')).toBe(false);
  });

  test('gives up after two minutes, names the holder, and leaves its lock', async () => {
    stopClock();
    const box = folderWith('locks/work', mark({ ...ELSEWHERE, pid: 7 }));
    const outcome = withLock(box.dir, 'work', expect.unreachable).catch((error) => error);
    vi.advanceTimersByTime(2 * MINUTE);
    expect(await stillWaits(outcome)).toBe(true);
    vi.advanceTimersByTime(1);
    expect(await outcome).toMatchObject({ code: 'locked', message: expect.stringContaining('process 7 on elsewhere') });
    expect(box.exists('locks/work')).toBe(true);
  });
});

describe('a ref', () => {
  const [OLD, NEW, OTHER] = ['a', 'b', 'c'].map((digit) => digit.repeat(40));
  const ref = 'refs/heads/r';

  test.each([
    // The case, the store's files, what the ref is expected to name, and whether it moves.
    ['moves from where it is', { [ref]: OLD }, OLD, true],
    ['also once git has packed it', { 'packed-refs': `${OLD} ${ref}\n` }, OLD, true],
    ['is made where there is none', {}, undefined, true],
    ['is overwritten on request, even if it is damaged', { [ref]: 'damaged' }, ANY_TARGET, true],
    ['stays if another program has moved it', { [ref]: OTHER, 'packed-refs': `${OLD} ${ref}\n` }, OLD, false],
    ['or made it', { [ref]: OTHER }, undefined, false],
    ['or removed it', {}, OLD, false],
  ])('%s', async (_, files, from, moves) => {
    const box = new Sandbox();
    box.write(files);
    const refs = new Refs(box.dir);
    const code = await moveRef(refs, { ref, from, to: NEW }).catch((error) => error.code);
    expect([code, refs.read(ref)]).toEqual(moves ? [undefined, NEW] : ['locked', files[ref]]);
    expect(box.exists(`${ref}.lock`)).toBe(false);
  });

  test("waits for git's own lock, until that is too old to be in use", async () => {
    stopClock();
    const box = folderWith(`${ref}.lock`, OTHER, SECOND);
    const moving = moveRef(new Refs(box.dir), { ref, from: undefined, to: NEW });
    expect(await stillWaits(moving)).toBe(true);
    vi.advanceTimersByTime(SECOND);
    await moving;
    expect(box.read(ref)).toBe(`${NEW}\n`);
  });

  test('is removed loose and packed, and no other with it', () => {
    const box = new Sandbox();
    box.write({ [ref]: NEW, 'refs/heads/loose': OLD, 'packed-refs': `${OLD} ${ref}\n${OTHER} refs/heads/kept\n` });
    const refs = new Refs(box.dir);
    removeRefs(refs, [ref, 'refs/heads/loose']);
    expect([...refs.list('refs')]).toEqual([['refs/heads/kept', OTHER]]);
  });
});

test("the whole store waits for work under way and keeps out more, but not a daemon's claim", async () => {
  const { dir } = new Sandbox();
  const releaseDaemon = tryLock(dir, 'daemon.pid');
  const release = tryLock(dir, 'trace-t.csv');
  const steps = [];
  const whole = withWholeStore(dir, async () => void steps.push(tryLock(dir, 'gc') ? 'shared' : 'alone'));
  steps.push('released');
  release();
  await whole;
  releaseDaemon();
  expect([steps, fs.readdirSync(`${dir}/locks`)]).toEqual([['released', 'alone'], []]);
});
