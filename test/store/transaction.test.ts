import fs from 'node:fs';
import { setTimeout as sleep } from 'node:timers/promises';
import { describe, expect, test } from 'vitest';
import * as tql from '../../src/index.ts';
import { tryLock } from '../../src/store/disk/lock.ts';
import { changeState, refreshStamps, transact } from '../../src/store/edit/transaction.ts';
import { effectiveState, openJournal, recover } from '../../src/store/working/journal.ts';
import { listStates, newState, readState, writeState } from '../../src/store/working/state.ts';
import { sandbox } from '../support/sandbox.ts';

async function traced() {
  const box = await sandbox({ 't.csv': 'id\n1\n' });
  const { workspace } = box;
  const state = readState(workspace, 't.csv');
  const lock = (name) => tryLock(workspace.gitdir, `trace-${name}`);
  return {
    box,
    workspace,
    state,
    lock,
    head: state.files.main.base,
    written: (name = 't.csv') => readState(workspace, name),
  };
}

const hold = (state) => ({ state: { ...state, held: true } });
const holding = async (state) => ({ value: 'done', change: () => hold(state) });

describe('a transaction', () => {
  test.each([
    ['its trace', {}, 't.csv'],
    ['the name that it leaves', { rename: 'u.csv' }, 't.csv'],
    ['the name that it takes', { rename: 'u.csv' }, 'u.csv'],
    ['a trace that it repairs', { isDamaged: true }, 't.csv'],
  ])('waits for the lock of %s', async (_, options, locked) => {
    const { workspace, state, lock, written } = await traced();
    const release = lock(locked);
    const running = transact(workspace, state, options, holding);
    expect([await Promise.race([running, sleep(100, 'waiting')]), written()]).toEqual(['waiting', state]);
    release();
    expect([await running, written(options.rename).held]).toEqual(['done', true]);
  });

  test('takes two locks in the order of their names, so that opposite renames cannot wait for each other', async () => {
    const { box, workspace, state, lock } = await traced();
    const release = lock('a.csv');
    const running = transact(workspace, state, { rename: 'a.csv' }, holding);
    await sleep(50);
    expect(box.exists('.tqlstore/locks/trace-t.csv')).toBe(false);
    release();
    await running;
  });

  test('as a dry run takes no lock, and changes nothing', async () => {
    const { workspace, state, lock, written } = await traced();
    lock('t.csv');
    expect([await transact(workspace, state, { dryRun: true }, holding), written()]).toEqual(['done', state]);
  });

  test.each([false, true])('plans from the state as it is by then, with dryRun %s', async (dryRun) => {
    const { workspace, state } = await traced();
    await changeState(workspace, state, hold);
    const seen = async (found) => ({ value: found.held, change: () => ({ state: found }) });
    expect(await transact(workspace, state, { dryRun }, seen)).toBe(true);
  });

  test('is refused if its trace was moved meanwhile', async () => {
    const { workspace, state } = await traced();
    await tql.move(workspace, { path: 'u.csv' });
    await expect(changeState(workspace, state, hold)).rejects.toThrow('was moved meanwhile');
  });

  test('journals a checkout before it moves a ref, even if no file is to be rewritten', async () => {
    const { workspace, state, head, written } = await traced();
    const moves = [{ ref: 'refs/heads/tql/t.csv/main', from: undefined, to: head }];
    const checkout = { branch: 'main', commit: head, files: [] };
    await expect(changeState(workspace, state, () => ({ state, moves, checkout }))).rejects.toThrow();
    expect(written().journal).toMatchObject({ commit: head });
  });

  test('leaves a file that was saved after it was read, and does not count it as in step', async () => {
    const { box, workspace, state, head, written } = await traced();
    const files = [{ role: 'main', content: [Buffer.from('id\n2\n')], seen: 'an earlier signature' }];
    const checkout = { branch: 'main', commit: head, files, pasts: {} };
    await changeState(workspace, state, () => ({ state, checkout }));
    expect([box.read('t.csv'), written(), box.notices.at(-1)]).toEqual([
      'id\n1\n',
      state,
      expect.stringContaining('not overwritten'),
    ]);
  });

  test('whose ref another program has moved changes neither the state nor any other ref', async () => {
    const { box, workspace, state, head, written } = await traced();
    const ref = 'refs/heads/tql/t.csv/main';
    const change = (found) => ({ ...hold(found), moves: [{ ref, from: undefined, to: head }], removedRefs: [ref] });
    await expect(changeState(workspace, state, change)).rejects.toThrow('another program moved');
    expect([written(), box.git('rev-parse', ref)]).toEqual([state, head]);
  });
});

describe('stamps are refreshed', () => {
  test.each([
    ['when nobody is at work', () => {}, true],
    ['not while the trace is locked', ({ lock }) => lock('t.csv'), false],
    ['not over a state that has changed', ({ workspace, state }) => changeState(workspace, state, hold), false],
  ])('%s', async (_, interfere, isRefreshed) => {
    const scene = await traced();
    await interfere(scene);
    const locks = () => fs.readdirSync(scene.box.path('.tqlstore/locks'));
    const before = { locks: locks(), files: scene.written().files };
    refreshStamps(scene.workspace, scene.state, [{ role: 'main', stamp: 'fresh' }]);
    const files = isRefreshed ? { main: { base: scene.head, stamp: 'fresh' } } : before.files;
    expect({ locks: locks(), files: scene.written().files }).toEqual({ ...before, files });
  });
});

test.each([
  ['a ref moves', true, undefined, true],
  ['a file is replaced', false, [Buffer.from('id\n2\n')], true],
  ['only a stamp changes', false, undefined, false],
])('whether a journal is written first when %s', async (_, movesRef, content, isWritten) => {
  const { workspace, state, head, written } = await traced();
  const files = [
    { role: 'main', content },
    { role: 'notes', stamp: 'read' },
  ];
  const journal = openJournal(workspace, state, { branch: 'main', commit: head, files }, movesRef);
  expect(written().journal).toEqual(isWritten ? journal : undefined);
});

describe('a state that is lost', () => {
  test('comes back from the refs, under the name of its last commit, on main, and held back', async () => {
    const { box, workspace } = await traced();
    await tql.createBranch(workspace, { branch: 'earlier' });
    await tql.move(workspace, { path: 'u.csv' });
    box.write({ '.tqlstore/work/u.csv.json': '{ "name": 7 }' });
    expect(listStates(workspace)).toEqual([{ name: 'u.csv', id: 't.csv', branch: 'main', files: {}, held: true }]);
  });

  test("leaves its history to its own file, and a moved trace's to none", async () => {
    const { box, workspace } = await traced();
    await box.commit({ 'a.csv': 'x\n1\n' });
    await tql.move(workspace, { trace: 'a.csv', path: 'b.csv' });
    fs.rmSync(box.path('.tqlstore/work'), { recursive: true });
    expect(['t.csv', 'a.csv'].map((name) => newState(workspace, name).id)).toEqual(['t.csv', 'a.csv=2']);
  });
});

describe('after a crash, the journal says', () => {
  const REPLACEMENT = '.tqlstore/work/t.csv.main.new';
  const EARLIER = 'e'.repeat(40);

  test.each([
    // The case, whether the ref moved, the journal's entry, whether its replacement is left, and what is in step.
    ['nothing happened if the ref did not move', false, { replacement: REPLACEMENT }, true, false],
    ['a file is behind if its replacement is still there', true, { replacement: REPLACEMENT }, true, false],
    ['it is in step if that is gone', true, { replacement: REPLACEMENT }, false, true],
    ['or if it needed none', true, { stamp: 'read' }, false, true],
    ['a file that took no part stays as it was', true, undefined, false, false],
  ])('%s', async (_, hasMoved, entry, isLeft, isInStep) => {
    const { box, workspace, state, head, written } = await traced();
    const before = { ...state, branch: 'former', files: { main: { base: EARLIER, stamp: 'old' } } };
    const journal = { commit: hasMoved ? head : 'f'.repeat(40), branch: 'main', files: { main: entry } };
    writeState(workspace, { ...before, journal });
    if (isLeft) box.write({ [REPLACEMENT]: 'id\n2\n' });
    const expected = {
      ...before,
      branch: hasMoved ? 'main' : 'former',
      ...(isInStep && { files: { main: { base: head, stamp: entry.stamp } } }),
    };
    expect(effectiveState(workspace, written())).toEqual(expected);
    expect([recover(workspace, written()), written(), box.exists(REPLACEMENT)]).toEqual([expected, expected, false]);
  });

  test('a trace whose first commit never landed is none, and leaves nothing behind', async () => {
    const { box, workspace, written } = await traced();
    const journal = { commit: EARLIER, branch: 'main', files: {} };
    writeState(workspace, { name: 'u.csv', id: 'u.csv', branch: 'main', files: {}, journal });
    box.write({ '.tqlstore/work/u.csv.notes.new': '' });
    expect((await tql.list(workspace)).results).toMatchObject([{ trace: 't.csv' }]);
    expect(recover(workspace, written('u.csv'))).toBeUndefined();
    expect(fs.readdirSync(box.path('.tqlstore/work'))).toEqual(['t.csv.json']);
  });

  test('a move that was cut short is one trace, and is finished by the next change', async () => {
    const { box, workspace, state, written } = await traced();
    writeState(workspace, { ...state, name: 'u.csv', movedFrom: 't.csv' });
    expect((await tql.list(workspace)).results).toMatchObject([{ trace: 'u.csv' }]);
    await changeState(workspace, written('u.csv'), hold);
    expect([written(), written('u.csv').movedFrom]).toEqual([undefined, undefined]);
    expect(fs.readdirSync(box.dir).sort()).toEqual(['.tqlstore', 'u.csv', 'u.csv.tql']);
  });
});
