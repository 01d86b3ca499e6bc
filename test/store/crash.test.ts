import { setTimeout as sleep } from 'node:timers/promises';
import { describe, expect, test } from 'vitest';
import * as tql from '../../src/index.ts';
import { seeded } from '../support/arbitraries.ts';
import { expectToSurviveEachStep, faulty } from '../support/crashes.ts';
import { sandbox } from '../support/sandbox.ts';
import { bigTable } from '../support/tables.ts';

const BASE = 'id,a,b\n1,x,y\n';

describe('a fault at each step in turn loses nothing', () => {
  test('of a first commit', async () => {
    const start = await sandbox();
    start.write({ 't.csv': BASE });
    const retry = (box) => box.commit({}, { paths: ['t.csv'] });
    await expectToSurviveEachStep(start, { args: ['commit', 't.csv'], retry });
  });

  test('of a commit', async () => {
    const start = await sandbox({ 't.csv': BASE });
    start.write({ 't.csv': 'id,a,c\n1,x,y\n2,z,w\n' });
    await expectToSurviveEachStep(start, { args: ['commit'], retry: (box) => box.commit() });
  });

  test.each([
    ['that is killed', ''],
    ['on a full disk', 'ENOSPC'],
  ])('of a merge %s', async (_, code) => {
    const start = await sandbox({ 't.csv': BASE });
    await tql.createBranch(start.workspace, { branch: 'side' });
    await start.commit({ 't.csv': 'id,a,b\n1,X,y\n' });
    await start.define('t', 'a', 'From main');
    await tql.switchBranch(start.workspace, { branch: 'side' });
    await start.commit({ 't.csv': 'id,a,b\n1,x,Y\n' });
    const retry = (box) => tql.merge(box.workspace, { revision: 'main' });
    await expectToSurviveEachStep(start, { args: ['merge', 't', 'main'], retry, code });
  });

  test('of a stale save', async () => {
    const start = await sandbox({ 't.csv': BASE });
    start.cli('set', 't@table[0].a', 'X');
    start.write({ 't.csv': `${BASE}2,z,w\n` });
    await expectToSurviveEachStep(start, { args: ['commit'], retry: (box) => box.commit() });
  });

  test('of a switch', async () => {
    const start = await sandbox({ 't.csv': BASE });
    await tql.createBranch(start.workspace, { branch: 'side' });
    await start.commit({ 't.csv': 'id,a,b\n1,X,y\n' });
    await tql.switchBranch(start.workspace, { branch: 'side' });
    const retry = (box) => tql.switchBranch(box.workspace, { branch: 'main' });
    await expectToSurviveEachStep(start, { args: ['switch', 't', 'main'], retry });
  });

  test('of gc', async () => {
    const start = await sandbox({ 't.csv': BASE });
    await expectToSurviveEachStep(start, { args: ['gc'], retry: (box) => tql.gc(box.workspace) });
  });
});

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
