import fs from 'node:fs';
import { describe, expect, test } from 'vitest';
import * as tql from '../../src/index.ts';
import { faulty } from '../support/crashes.ts';
import { gitServer } from '../support/git-server.ts';
import { digestsOn, keeps, refsOn, serves } from '../support/leaks.ts';
import { bareRemote, git, Sandbox, sandbox, teamOn, twoTeams, useMemoryDisk } from '../support/sandbox.ts';

const PIN = 'PIN-4711';
const FILES = { 't.csv': 'id,v\n1,a\n', 'secret.csv': `id,pin,units\nA,${PIN},5\nB,PIN-0815,6\n` };
const purge = (box, options = {}) => tql.purge(box.workspace, { trace: 'secret', yes: true, ...options });
const sync = (box) => tql.sync(box.workspace);

/** Pushes a workspace's branches with stock git, as a release that reads no marks would. */
const pushBack = (box, remote) => box.git('push', remote, 'refs/heads/tql/secret.csv/*:refs/heads/tql/secret.csv/*');

describe.each([
  ['a path', async (remote) => remote],
  ['http', async (remote) => (await gitServer(remote)).url],
])('over %s', (_, route) => {
  test('a purge takes every branch, pack, digest and log, and leaves the files and other traces', async () => {
    const remote = bareRemote();
    const url = await route(remote);
    const finance = await teamOn(url, 'finance', FILES);
    await finance.define('secret', 'pin', 'DOOR CODE');
    await finance.define('t.csv', 'v', 'A value');
    await finance.push();
    const ops = await teamOn(url, 'ops');
    for (const box of [finance, ops]) await tql.memoryPublish(box.workspace);
    await tql.fetch(finance.workspace);
    await tql.gc(finance.workspace);
    await tql.createBranch(ops.workspace, { trace: 'secret', branch: 'unfetched' });
    await tql.move(ops.workspace, { trace: 'secret', path: 'moved.csv' });
    await ops.push();
    finance.write({ '.tqlstore/daemon.log': `erased ${PIN}\n`, 'secret.csv': `${FILES['secret.csv']}C,unsaved,7\n` });
    const files = ['secret.csv', 'secret.csv.tql'].map(finance.read);

    expect(await purge(finance)).toMatchObject({ purged: true, remotes: ['origin'], failures: [] });
    for (const text of [PIN, 'DOOR CODE']) expect([serves(remote, text), keeps(finance, text)]).toEqual([false, false]);
    expect(refsOn(remote).join()).not.toContain('secret');
    expect(digestsOn(remote).map((traces) => traces.map(({ trace }) => trace))).toEqual([['t.csv'], ['t.csv']]);
    expect(['secret.csv', 'secret.csv.tql'].map(finance.read)).toEqual(files);
    await finance.expectSound();

    await ops.define('moved', 'units', 'Boxes');
    expect(await sync(ops)).toMatchObject({ skipped: ['moved.csv'], failures: [] });
    await tql.memoryPublish(ops.workspace);
    expect(ops.notices.join()).toContain('moved.csv was purged on origin');
    expect((await tql.push(ops.workspace, { traces: ['moved'] })).failures[0].error.code).toBe('purged');
    expect([serves(remote, PIN), serves(remote, 'DOOR CODE'), ops.read('moved.csv')]).toEqual([
      false,
      false,
      FILES['secret.csv'],
    ]);
  });

  test('what is pushed back stays in no store, and is deleted again', async () => {
    const remote = bareRemote();
    const url = await route(remote);
    const finance = await teamOn(url, 'finance', FILES);
    await finance.push();
    const ops = await teamOn(url, 'ops');
    await purge(finance);
    await ops.define('secret', 'units', 'Boxes');
    pushBack(ops, remote);
    const audit = await teamOn(url, 'audit');
    await finance.pull();
    expect([audit.exists('secret.csv'), keeps(audit, PIN), keeps(finance, PIN)]).toEqual([false, false, false]);
    await audit.push();
    expect(serves(remote, PIN)).toBe(false);
    await audit.expectSound();
  });
});

test('without --yes it names what would go, and exits 2', async () => {
  const { remote, finance } = await twoTeams({ ...FILES, 'copy.csv': FILES['secret.csv'] });
  const { status, stdout, stderr } = finance.run(['purge', 'secret']);
  expect([status, stderr]).toEqual([2, expect.stringContaining('tqlstore purge secret.csv --yes')]);
  expect(stdout).toMatch(/1 document by finance.*this machine, origin.*same rows +copy\.csv/s);
  expect([refsOn(remote).length, finance.json('list').length]).toEqual([3, 3]);
});

test('the start of a name is not enough', async () => {
  await expect(purge(await sandbox(FILES), { trace: 'sec' })).rejects.toMatchObject({ code: 'not_found' });
});

test('a cleaned file is committed afresh with what people wrote, and reaches teammates who make way', async () => {
  const rows = (tiers) =>
    `id,tier,pay,units\n${Array.from({ length: 40 }, (_, id) => `${id},${tiers[id % tiers.length]},${tiers.length}100${id},5\n`).join('')}`;
  const { remote, finance, ops } = await twoTeams({ 'secret.csv': rows(['gold', 'silver', 'HIDDEN']) });
  await finance.define('secret', 'units', 'Boxes');
  await tql.ask(finance.workspace, { trace: 'secret', question: 'total', formula: "SUM(pay) WHERE tier = 'HIDDEN'" });
  expect(finance.read('secret.csv.tql')).toMatch(/310039.*HIDDEN|HIDDEN.*310039/s);
  await purge(finance);
  finance.write({ 'secret.csv': rows(['gold', 'silver']) });
  expect(await finance.commit({}, { paths: ['.'] })).toEqual([]);
  expect(await finance.commit({}, { paths: ['secret.csv'] })).toMatchObject([{ document: 0 }]);
  await finance.push();
  expect(['Boxes', 'HIDDEN', '310039'].map((text) => serves(remote, text))).toEqual([true, false, false]);

  await sync(ops);
  await purge(ops);
  expect((await sync(ops)).skipped).toEqual(['secret.csv']);
  expect(await purge(ops)).toMatchObject({ documents: 0 });
  expect([ops.notices.at(-1), serves(remote, 'Boxes')]).toEqual([expect.stringContaining('a newer trace'), true]);
  for (const name of ['secret.csv', 'secret.csv.tql']) fs.rmSync(ops.path(name));
  await sync(ops);
  expect([ops.read('secret.csv'), serves(remote, 'HIDDEN')]).toEqual([finance.read('secret.csv'), false]);
});

test('the files that it left are passed over under another name too', async () => {
  const box = await sandbox(FILES);
  await purge(box);
  fs.mkdirSync(box.path('aside'));
  fs.renameSync(box.path('secret.csv'), box.path('aside/old.csv'));
  const committed = await box.commit(
    { 'aside/other.csv': FILES['secret.csv'].replace(PIN, 'PIN-0000') },
    { paths: ['aside'] },
  );
  expect([committed.map(({ trace }) => trace), keeps(box, PIN)]).toEqual([['aside/other.csv'], false]);
});

test("a teammate's copy that was only fetched goes at their next pull", async () => {
  const { finance, ops } = await twoTeams({});
  await finance.commit(FILES);
  await finance.push();
  await tql.fetch(ops.workspace);
  await purge(finance);
  await ops.pull();
  expect([keeps(ops, PIN), ops.notices.join()]).toEqual([
    false,
    expect.stringContaining('secret.csv was purged on origin'),
  ]);
  await ops.expectSound();
});

test("it leaves a teammate's digest, also one that was published from documents that were never pushed", async () => {
  const { remote, finance, ops } = await twoTeams(FILES);
  await ops.define('secret', 'pin', 'DOOR CODE');
  await tql.memoryPublish(ops.workspace);
  await purge(finance);
  expect(serves(remote, 'DOOR CODE')).toBe(false);
});

test("a teammate's unrelated trace of the same name stays", async () => {
  const { remote, finance, ops } = await twoTeams({});
  await ops.commit({ 'secret.csv': 'id\nTHEIRS\n' });
  await ops.push();
  await finance.commit(FILES);
  await tql.fetch(finance.workspace);
  await purge(finance);
  expect([serves(remote, 'THEIRS'), keeps(finance, PIN), (await sync(ops)).skipped]).toEqual([true, false, []]);
});

test('a trace that was only fetched can be purged', async () => {
  const { remote, finance, ops } = await twoTeams({});
  await finance.commit(FILES);
  await finance.push();
  await tql.fetch(ops.workspace);
  await purge(ops);
  expect([serves(remote, PIN), keeps(ops, PIN)]).toEqual([false, false]);
});

test("local takes back a merge of a private file, and leaves the team's trace", async () => {
  const { remote, finance, ops } = await twoTeams({});
  await finance.commit({ 'secret.csv': 'id,pin,units\nZ,TEAM,1\n' });
  await finance.push();
  ops.write(FILES);
  await ops.pull();
  await purge(ops, { local: true });
  for (const name of ['secret.csv', 'secret.csv.tql']) fs.rmSync(ops.path(name));
  await sync(ops);
  expect([ops.read('secret.csv'), keeps(ops, PIN), refsOn(remote)]).toEqual([
    finance.read('secret.csv'),
    false,
    ['tql/secret.csv/main'],
  ]);
  await tql.move(ops.workspace, { trace: 'secret', path: 'moved.csv' });
  await sync(ops);
  await expect(purge(ops)).rejects.toMatchObject({ code: 'not_found' });
});

test.each([
  ['is away', (remote) => fs.renameSync(remote, `${remote}.away`), (remote) => fs.renameSync(`${remote}.away`, remote)],
  [
    'refuses deletions',
    (remote) => git(remote, 'config', 'receive.denyDeletes', 'true'),
    (remote) => git(remote, 'config', 'receive.denyDeletes', 'false'),
  ],
])('a remote that %s is named, and a later push finishes the purge', async (_, hinder, allow) => {
  const { remote, finance } = await twoTeams(FILES);
  const backup = bareRemote();
  await tql.addRemote(finance.workspace, { name: 'backup', url: backup });
  await finance.push({ remote: 'backup' });
  hinder(remote);
  const { status, stderr } = finance.run(['purge', 'secret', '--yes']);
  expect([status, stderr]).toEqual([2, expect.stringContaining('origin may still hold it')]);
  expect([keeps(finance, PIN), serves(backup, PIN)]).toEqual([false, false]);
  expect(finance.cli('status')).toContain('secret.csv may still be on origin');
  allow(remote);
  expect((await sync(finance)).failures).toEqual([]);
  expect([serves(remote, PIN), keeps(finance, PIN), (await tql.status(finance.workspace)).purging]).toEqual([
    false,
    false,
    undefined,
  ]);
});

test('a crash at each step leaves a sound store, and a purge that can be finished', async () => {
  useMemoryDisk();
  const { remote, finance } = await twoTeams(FILES);
  await tql.gc(finance.workspace);
  let step = 1;
  for (; ; step++) {
    const box = new Sandbox();
    fs.cpSync(finance.dir, box.dir, { recursive: true });
    fs.cpSync(remote, box.path('.remote'), { recursive: true });
    box.replace('.tqlstore/settings.json', remote, box.path('.remote'));
    const { stderr } = await box.start(['purge', 'secret', '--yes'], faulty(step, '')).done;
    if (!stderr.includes('fault injected')) break;
    await box.expectSound();
    // Once a purge has been written down, an ordinary sync finishes it.
    await (box.workspace.settings.purges && step % 2 === 0 ? sync(box) : purge(box));
    expect([serves(box.path('.remote'), PIN), keeps(box, PIN), box.read('secret.csv')], `step ${step}`).toEqual([
      false,
      false,
      FILES['secret.csv'],
    ]);
    expect(await box.get('t.csv@table[0].v'), `step ${step}`).toBe('a');
  }
  expect(step).toBeGreaterThan(20);
});
