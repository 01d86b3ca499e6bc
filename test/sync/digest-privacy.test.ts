import fs from 'node:fs';
import { describe, expect, test } from 'vitest';
import * as tql from '../../src/index.ts';
import { gitServer } from '../support/git-server.ts';
import { digestsOn, refsOn, serves } from '../support/leaks.ts';
import { bareRemote, git, Sandbox, sandbox, teamOn, temporaryFolder, twoTeams } from '../support/sandbox.ts';

const PRIVATE = { 'p.csv': 'id,pin\nA,PIN-4711\n' };

async function publisherOn(url) {
  const box = await sandbox({ 't.csv': 'id,units\n1,5\n' });
  await box.define('t', 'units', 'Boxes');
  await tql.addRemote(box.workspace, { name: 'origin', url, memoryOnly: true });
  await box.push();
  return box;
}

const isMemoryOnly = async (box) => (await tql.listRemotes(box.workspace))[0].memoryOnly;
const unmark = (remote) => git(remote, 'update-ref', '-d', 'refs/heads/tql-marks/memory-only');

describe('a remote for meanings alone', () => {
  test.each([
    ['a path', async (remote) => remote],
    ['http', async (remote) => (await gitServer(remote)).url],
  ])('gets no rows from whoever adds it, over %s, until each lifts that', async (_, route) => {
    const remote = bareRemote();
    const url = await route(remote);
    const finance = await publisherOn(url);
    const ops = await sandbox(PRIVATE, 'ops');
    await tql.addRemote(ops.workspace, { name: 'origin', url });
    await ops.push({ traces: ['p'], shareNew: true });
    expect([serves(remote, 'PIN-4711'), ops.notices.join()]).toEqual([
      false,
      expect.stringContaining('marked as memory only'),
    ]);

    await tql.setRemote(finance.workspace, { name: 'origin', memoryOnly: false });
    expect(await finance.push()).toHaveLength(1);
    await tql.sync(ops.workspace);
    expect([serves(remote, 'PIN-4711'), await isMemoryOnly(await teamOn(url, 'audit'))]).toEqual([false, false]);
    await tql.setRemote(ops.workspace, { name: 'origin', memoryOnly: false });
    expect(await ops.push()).toMatchObject([{ trace: 'p.csv' }]);
  });

  test('is marked though there is nothing to publish', async () => {
    const remote = bareRemote();
    const box = await sandbox(PRIVATE);
    box.cli('remote', 'add', 'origin', remote, '--memory-only');
    expect(box.cli('push')).toContain('origin is memory only');
    expect(refsOn(remote)).toEqual(['tql-marks/memory-only']);
  });

  test('that the first release left unmarked is known by holding only digests, and only its owner marks it', async () => {
    const remote = bareRemote();
    await publisherOn(remote);
    unmark(remote);
    const ops = await teamOn(remote, 'ops', PRIVATE);
    await ops.push();
    expect(refsOn(remote)).toEqual([expect.stringMatching(/^tql-memory/)]);
    expect(ops.notices.join()).toContain('holds nothing but published notes');
  });

  test('is not what a remote becomes by a mere publish', async () => {
    const remote = bareRemote();
    const finance = await teamOn(remote, 'finance', PRIVATE);
    await finance.define('p', 'pin', 'A code');
    await tql.memoryPublish(finance.workspace);
    expect(await isMemoryOnly(await teamOn(remote, 'ops'))).toBe(false);
  });

  test("is not what one workspace makes of a team's remote, unless it says so", async () => {
    const { remote, ops } = await twoTeams({ 'shared.csv': 'id\n1\n' });
    const audit = await publisherOn(remote);
    await ops.commit({ 'shared.csv': 'id\n2\n' });
    expect([await ops.push(), audit.notices.join()]).toEqual([
      [expect.anything()],
      expect.stringContaining('holds tables'),
    ]);
    expect(audit.run(['remote', 'set', 'origin', '--memory-only']).stderr).toContain('still holds 1 table');
    await ops.commit(PRIVATE);
    expect([await ops.push(), serves(remote, 'PIN-4711')]).toEqual([[], false]);
  });
});

describe("a workspace's digest", () => {
  const definitions = (remote) =>
    digestsOn(remote)
      .map(([{ columns }]) => columns[1].definition)
      .sort();

  function copyOf(box) {
    const copy = new Sandbox('ops');
    fs.cpSync(box.dir, copy.dir, { recursive: true });
    return copy;
  }

  test('is not overwritten by a copy', async () => {
    const remote = bareRemote();
    const finance = await publisherOn(remote);
    const copy = copyOf(finance);
    await copy.define('t', 'units', 'Crates');
    await copy.push();
    expect(definitions(remote)).toEqual(['Boxes', 'Crates']);
    await finance.define('t', 'units', 'Bags');
    await finance.push();
    expect(definitions(remote)).toEqual(['Bags', 'Crates']);
  });

  test('is not overwritten by a copy from before workspaces knew their place', async () => {
    const remote = bareRemote();
    const finance = await publisherOn(remote);
    const copy = copyOf(finance);
    const { home: _, ...settings } = JSON.parse(copy.read('.tqlstore/settings.json'));
    copy.write({ '.tqlstore/settings.json': JSON.stringify(settings) });
    await copy.define('t', 'units', 'Crates');
    await copy.push();
    expect(definitions(remote)).toEqual(['Boxes', 'Crates']);
  });

  test('stays its own when the folder is moved', async () => {
    const remote = bareRemote();
    const moved = new Sandbox('finance', `${temporaryFolder()}/moved`);
    fs.renameSync((await publisherOn(remote)).dir, moved.dir);
    await moved.define('t', 'units', 'Crates');
    await moved.push();
    expect(definitions(remote)).toEqual(['Crates']);
  });
});

describe('column names in a digest', () => {
  const PEOPLE = 'Kestrel,Paris,asthma\nHeron,Rome,gout\nPlover,Oslo,flu\n';
  const describeFirst = (box) => tql.set(box.workspace, { reference: 't@meaning[0].definition', value: 'Who' });
  const names = async (box) =>
    (await tql.memoryPublish(box.workspace, { dryRun: true })).digest.traces.flatMap(({ columns }) =>
      columns.map(({ name }) => name),
    );

  test.each([
    ['text with no sign of a header', PEOPLE, []],
    ['an address among them', 'ops@example.com,team\nhr@example.com,people\n', ['column_1', 'column_2']],
    [
      'one word in place of a date',
      'Grey Heron,gout,pending\nRed Kite,flu,2024-01-02\nBarn Owl,mumps,2024-03-04\n',
      [],
    ],
    ['words that head columns', `name,city,diagnosis\n${PEOPLE}`, ['name', 'city', 'diagnosis']],
    ['text over numbers', 'kestrel,heron\n1,2\n3,4\n', ['kestrel', 'heron']],
    ['years beside a word', 'country,2019,2020\nFR,1.5,2.5\nDE,3.5,4.5\n', ['country', '2019', '2020']],
  ])('%s', async (_, table, expected) => {
    const box = await sandbox({ 't.csv': table });
    await describeFirst(box);
    expect(await names(box)).toEqual(expected);
  });

  test('leave once someone says --header, and leave its history once someone says --no-header', async () => {
    const remote = bareRemote();
    const box = await teamOn(remote, 'finance', { 't.csv': PEOPLE });
    await describeFirst(box);
    await tql.memoryPublish(box.workspace);
    expect([serves(remote, 'Kestrel'), box.notices.join()]).toEqual([false, expect.stringContaining('--header')]);
    await box.commit({}, { paths: ['t.csv'], header: true });
    await tql.memoryPublish(box.workspace);
    expect(serves(remote, 'Kestrel')).toBe(true);
    await box.commit({}, { paths: ['t.csv'], header: false });
    await tql.memoryPublish(box.workspace);
    expect(serves(remote, 'Kestrel')).toBe(false);
  });

  test.each([
    ['deleted', PEOPLE],
    ['sorted in among the rows', 'Heron,Rome,gout\nKestrel,Paris,asthma\nname,city,diagnosis\nPlover,Oslo,flu\n'],
  ])('stay, with a warning at the commit, while the header is %s', async (_, saved) => {
    const table = `name,city,diagnosis\n${PEOPLE}`;
    const box = await sandbox({ 't.csv': table });
    await box.commit({ 't.csv': saved });
    expect(box.notices.join()).toContain('the header of this save was a row of the table before');
    await describeFirst(box);
    expect(await names(box)).toEqual([]);
    await box.commit({ 't.csv': table }, { asIs: true });
    await describeFirst(box);
    expect(await names(box)).toEqual(['name', 'city', 'diagnosis']);
  });

  test('stay when a save has lost the header that was vouched for', async () => {
    const box = await sandbox();
    await box.commit({ 't.csv': `name,city,diagnosis\n${PEOPLE}` }, { header: true });
    await box.commit({ 't.csv': PEOPLE });
    await describeFirst(box);
    expect(await names(box)).toEqual([]);
  });
});
