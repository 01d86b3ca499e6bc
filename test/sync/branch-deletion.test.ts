import { expect, test } from 'vitest';
import * as tql from '../../src/index.ts';
import { gitServer } from '../support/git-server.ts';
import { refsOn, serves } from '../support/leaks.ts';
import { bareRemote, git, teamOn } from '../support/sandbox.ts';

const SIDE = { branch: 'side' };
const MAIN_ONLY = ['tql/t.csv/main'];
const sync = (box) => tql.sync(box.workspace);
const branchesOf = async (box) => (await tql.branches(box.workspace)).map(({ branch }) => branch);

async function workOnSide(box, value) {
  await tql.switchBranch(box.workspace, SIDE);
  await box.commit({ 't.csv': `id,v\n1,${value}\n` });
  await tql.switchBranch(box.workspace, { branch: 'main' });
}

/** Two teams that each have the branch `side`, with a document of its own. */
async function withSide(route = async (remote) => remote) {
  const remote = bareRemote();
  const url = await route(remote);
  const finance = await teamOn(url, 'finance', { 't.csv': 'id,v\n1,a\n' });
  await tql.createBranch(finance.workspace, SIDE);
  await workOnSide(finance, 'DRAFT');
  await finance.push();
  const ops = await teamOn(url, 'ops');
  for (const branch of ['side', 'main']) await tql.switchBranch(ops.workspace, { branch });
  return { remote, finance, ops };
}

test.each([
  ['a path', undefined],
  ['http', async (remote) => (await gitServer(remote)).url],
])(
  "over %s a deleted branch goes at the next push, and no teammate's push or sync brings it back",
  async (_, route) => {
    const { remote, finance, ops } = await withSide(route);
    expect(await tql.deleteBranch(finance.workspace, SIDE)).toMatchObject({ orphaned: 1, remotes: ['origin'] });
    await finance.pull();
    expect(await branchesOf(finance)).toEqual(['origin/main', 'main']);
    expect((await sync(finance)).deleted).toEqual([{ trace: 't.csv', branch: 'side' }]);
    await ops.push({ traces: ['t'] });
    await sync(ops);
    expect([refsOn(remote), await branchesOf(ops)]).toEqual([MAIN_ONLY, ['origin/main', 'main', 'side']]);
    expect(ops.notices.filter((notice) => notice.includes('was deleted on origin'))).toHaveLength(1);
  },
);

test('work that a teammate pushed meanwhile keeps the branch', async () => {
  const { remote, finance, ops } = await withSide();
  await workOnSide(ops, 'UNSEEN');
  await ops.push();
  await tql.deleteBranch(finance.workspace, SIDE);
  expect(await finance.push()).toEqual([]);
  expect([serves(remote, 'UNSEEN'), finance.notices.join()]).toEqual([
    true,
    expect.stringContaining('gained documents'),
  ]);
});

test('work that was fetched and not merged stops the deletion', async () => {
  const { finance, ops } = await withSide();
  await workOnSide(ops, 'UNSEEN');
  await ops.push();
  await tql.fetch(finance.workspace);
  await expect(tql.deleteBranch(finance.workspace, SIDE)).rejects.toThrow('origin/side has documents');
});

test("a teammate's unpushed work stays with them, until they push it by name", async () => {
  const { remote, finance, ops } = await withSide();
  await workOnSide(ops, 'UNSEEN');
  await tql.deleteBranch(finance.workspace, SIDE);
  await finance.push();
  await sync(ops);
  expect([refsOn(remote), ops.notices.join()]).toEqual([MAIN_ONLY, expect.stringContaining('1 new document')]);
  await ops.push({ traces: ['t'] });
  expect(serves(remote, 'UNSEEN')).toBe(true);
});

test.each([
  ['where it began', async () => {}],
  ['with other work', (box) => workOnSide(box, 'FRESH')],
])('a new branch of the same name, %s, is neither mixed with an old copy nor deleted with it', async (_, work) => {
  const { remote, finance, ops } = await withSide();
  await tql.deleteBranch(finance.workspace, SIDE);
  await tql.createBranch(finance.workspace, SIDE);
  await work(finance);
  await finance.push();
  expect((await sync(ops)).failures).toEqual([]);
  await tql.deleteBranch(ops.workspace, SIDE);
  await sync(ops);
  expect([serves(remote, 'DRAFT'), refsOn(remote)]).toEqual([false, [...MAIN_ONLY, 'tql/t.csv/side']]);
});

test('an emptied remote is given every branch again', async () => {
  const { remote, finance } = await withSide();
  for (const ref of refsOn(remote)) git(remote, 'branch', '-D', ref);
  await sync(finance);
  expect(refsOn(remote)).toHaveLength(2);
});

test('--undelete brings it back, also after the push', async () => {
  const { remote, finance } = await withSide();
  expect(finance.run(['branch', 't', 'side', '--delete']).stderr).toContain('--undelete');
  expect(finance.cli('push')).toContain('deleted the branch side on origin');
  finance.cli('branch', 't', 'side', '--undelete');
  await finance.push();
  expect(serves(remote, 'DRAFT')).toBe(true);
});

test('main, the branch that is checked out, and a fetched name are refused', async () => {
  const { finance } = await withSide();
  await tql.switchBranch(finance.workspace, SIDE);
  for (const branch of ['main', 'side', 'origin/side'])
    await expect(tql.deleteBranch(finance.workspace, { branch })).rejects.toMatchObject({ code: 'usage' });
  expect(finance.cli('__complete', '--', 'branch', 't', '--delete', 's')).toBe('side\n');
});
