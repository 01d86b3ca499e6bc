import fs from 'node:fs';
import { join } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import { expect, test } from 'vitest';
import * as tql from '../../src/index.ts';
import { seeded } from '../support/arbitraries.ts';
import { bigTable, ROOT, Sandbox, sandbox, twoTeams } from '../support/sandbox.ts';

const BASE = 'id,a,b\n1,x,y\n';
const FILES = ['t.csv', 't.csv.tql'];
const contents = (box) => FILES.map((name) => (box.exists(name) ? box.read(name) : undefined));

/** Each leaves a workspace just before a command, and names that command. */
const SCENES = {
  async 'a first commit'() {
    const box = await sandbox();
    box.write({ 't.csv': BASE });
    return [box, ['commit', 't.csv']];
  },
  async 'a commit'() {
    const box = await sandbox({ 't.csv': BASE });
    box.write({ 't.csv': 'id,a,c\n1,x,y\n2,z,w\n' });
    return [box, ['commit']];
  },
  async 'a merge'() {
    const box = await sandbox({ 't.csv': BASE });
    await tql.createBranch(box.workspace, { branch: 'side' });
    await box.commit({ 't.csv': 'id,a,b\n1,X,y\n' });
    await box.define('t', 'a', 'From main');
    await tql.switchBranch(box.workspace, { branch: 'side' });
    await box.commit({ 't.csv': 'id,a,b\n1,x,Y\n' });
    return [box, ['merge', 't', 'main']];
  },
  async 'a switch'() {
    const box = await sandbox({ 't.csv': BASE });
    await tql.createBranch(box.workspace, { branch: 'side' });
    await box.commit({ 't.csv': 'id,a,b\n1,X,y\n' });
    await tql.switchBranch(box.workspace, { branch: 'side' });
    return [box, ['switch', 't', 'main']];
  },
  async 'a pull'() {
    const { finance, ops } = await twoTeams({ 't.csv': BASE });
    await finance.commit({ 't.csv': 'id,a,b\n1,X,y\n' });
    await finance.define('t', 'a', 'From finance');
    await finance.push();
    ops.write({ 't.csv': 'id,a,b\n1,x,Y\n' });
    return [ops, ['pull']];
  },
  async 'a pull of a new trace'() {
    const { finance, ops } = await twoTeams({});
    await finance.commit({ 't.csv': BASE });
    await finance.push();
    return [ops, ['pull']];
  },
  async gc() {
    return [await sandbox({ 't.csv': BASE }), ['gc']];
  },
};

function copyOf(box) {
  const copy = new Sandbox();
  fs.cpSync(box.dir, copy.dir, { recursive: true });
  return Object.assign(copy, { env: box.env, time: box.time });
}

const faulty = (step, code) => ({
  NODE_OPTIONS: `--require "${join(ROOT, 'test/support/crash-at.cjs')}"`,
  CRASH_AT: String(step),
  CRASH_WITH: code,
});

test.each([...Object.keys(SCENES).map((scene) => [scene, '']), ['a merge', 'ENOSPC']])(
  '%s that fails at each step in turn loses nothing %s',
  async (scene, code) => {
    const [start, args] = await SCENES[scene]();
    const acknowledged = (await tql.log(start.workspace)).map(({ commit }) => commit);
    const finished = copyOf(start);
    finished.cli(...args);
    const [before, after] = [contents(start), contents(finished)];

    let step = 1;
    for (; ; step++) {
      const box = copyOf(start);
      const { stderr } = await box.start(args, faulty(step, code)).done;
      if (!stderr.includes('fault injected')) break;
      expect(stderr, `step ${step}`).not.toMatch(/unexpected|\n {4}at /);
      for (const [index, content] of contents(box).entries())
        expect([before[index], after[index]], `step ${step}`).toContain(content);
      await box.expectSound();
      // Readers never lag behind the working files.
      if (before[0] !== after[0] && contents(box)[0] === after[0])
        expect(await box.get('t@table'), `step ${step}`).toEqual(await finished.get('t@table'));

      // A plain commit must not take files that were left behind for an edit that undoes the command, and
      // without one, the command must finish its own work.
      if (step % 2 === 0) {
        await box.commit();
        const leftovers = fs.readdirSync(box.dir, { recursive: true }).filter((name) => name.endsWith('.new'));
        if (acknowledged.length > 0) expect(leftovers, `step ${step}`).toEqual([]);
      }
      const again = await box.start(args).done;
      expect([again.status, ...contents(box)], `step ${step}: ${again.stderr}`).toEqual([0, ...after]);
      expect((await tql.log(box.workspace)).map(({ commit }) => commit)).toEqual(expect.arrayContaining(acknowledged));
    }
    expect(step).toBeGreaterThan(10);
  },
);

test('kill -9 at random moments loses no acknowledged document', async () => {
  const random = seeded(9);
  const box = await sandbox({ 't.csv': bigTable(20_000) });
  const acknowledged = [];
  for (let round = 0; round < 16; round++) {
    const { child, done } = box.start(['set', `t@table[${round * 1000}].label`, `round ${round}`, '--json']);
    if (round % 4 !== 3) void sleep(60 + random(400)).then(() => child.kill('SIGKILL'));
    const { status, stdout } = await done;
    if (status === 0) acknowledged.push([round, JSON.parse(stdout).commit]);
    expect(box.read('t.csv').split('\n')).toHaveLength(20_002);
  }
  await box.expectSound();
  const commits = (await tql.log(box.workspace)).map(({ commit }) => commit);
  expect(acknowledged.length).toBeGreaterThanOrEqual(4);
  for (const [round, commit] of acknowledged)
    expect([commits.includes(commit), box.read('t.csv').includes(`round ${round},`)]).toEqual([true, true]);
});

test('a read-only store gives a clear error', async () => {
  const box = await sandbox({ 't.csv': BASE });
  const { status, stderr } = box.run(['define', 't', 'a', 'x'], { env: faulty(1, 'EROFS') });
  expect([status, stderr]).toEqual([2, expect.stringContaining('error: the file system is read-only\nhint: ')]);
});

test('a file that changes between reading and rewriting is not overwritten, and is merged next time', async () => {
  const box = await sandbox({ 't.csv': BASE });
  // The clock is read when the commit is made: after the files were read, and before they are rewritten.
  const clock = () => {
    box.write({ 't.csv': 'id,a,b\n1,x,saved meanwhile\n' });
    return new Date();
  };
  await tql.set(tql.openWorkspace({ ...box.options, clock }), { reference: 't@table[0].a', value: 'set' });
  expect(box.read('t.csv')).toBe('id,a,b\n1,x,saved meanwhile\n');
  await box.commit();
  expect(box.read('t.csv')).toBe('id,a,b\n1,set,saved meanwhile\n');
});
