import { describe, expect, test } from 'vitest';
import * as tql from '../../src/index.ts';
import { checkConsent } from '../../src/sync/remote/consent.ts';
import { sandbox, twoTeams } from '../support/sandbox.ts';

const TABLE = 'id\tv\n1\ta\n';
const CONVERSATION = '@table:\n| a |\n|---|\n| 1 |\n';
const traces = async (box) => (await tql.status(box.workspace)).traces.map(({ trace }) => trace);
const refusals = ({ failures }) => failures.map(({ error }) => error.message);

describe('a .txt or .dat file', () => {
  test('is passed over in a folder, with its notes, until it is named', async () => {
    const box = await sandbox();
    box.write({ 'a.txt': TABLE, 'a.txt.tql': '@context:\n', 'b.DAT': TABLE, 'c.csv': TABLE });
    box.cli('commit', '.');
    expect(await tql.status(box.workspace)).toMatchObject({ traces: [{ trace: 'c.csv' }], untracked: [] });
    box.cli('commit', 'a.txt', 'b.DAT');
    expect(await traces(box)).toEqual(['a.txt', 'b.DAT', 'c.csv']);
  });

  test('is then a trace like any other', async () => {
    const box = await sandbox({ 'data/sales.txt': TABLE });
    box.write({ 'data/sales.txt': `${TABLE}2\tb\n` });
    expect(await tql.status(box.workspace)).toMatchObject({ changed: ['data/sales.txt'], untracked: [] });
    expect(box.cli('commit', 'data')).toContain('1 row added');
    box.write({ 'data/sales.txt.tql': '@meaning:\n| column | definition |\n| v | Grade |\n' });
    box.cli('commit');
    box.cli('mv', 'sales.txt.tql', 'sales.dat');
    expect(await box.get('sales@meaning[v].definition')).toBe('Grade');
    expect(box.read('sales.dat.tql')).toContain('Grade');
  });

  test('leaves alone a conversation that is named like its notes', async () => {
    const box = await sandbox({ 'a.txt.tql': CONVERSATION });
    box.write({ 'a.txt': TABLE, 'a.txt.tql': CONVERSATION.replace('1', '2') });
    box.cli('commit', '.');
    expect(await box.get('a.txt.tql@table[0].a')).toBe('2');
    expect(box.run(['commit', 'a.txt']).stderr).toContain('the trace a.txt.tql already has the file');
  });

  test('keeps its notes file from a conversation that is moved there', async () => {
    const box = await sandbox({ 'a.txt': TABLE, 'c.tql': CONVERSATION });
    await expect(tql.move(box.workspace, { trace: 'c.tql', path: 'a.txt.tql' })).rejects.toThrow(
      'already has the file',
    );
  });
});

describe('from a remote', () => {
  test.each([
    ['sales.txt', true],
    ['data/frequencies.dat', true],
    ['requirements.csv', true],
    ['requirements.txt', false],
    ['api/dev-requirements.txt', false],
    ['requirements/base.txt', false],
    ['src/CMakeLists.txt', false],
    ['CMakeLi\u017fts.TXT', false],
    ['public/robots.txt', false],
    ['.well-known/a.txt', false],
    ['lib/a.dist-info/top_level.txt', false],
  ])('whether %s may arrive unasked: %s', async (name, isTaken) => {
    const { workspace } = await sandbox();
    const arrive = () => checkConsent(workspace, name, []);
    if (isTaken) expect(arrive).not.toThrow();
    else expect(arrive).toThrow('other programs take orders');
  });

  test('a file that programs obey waits until it is named, and then follows like the others', async () => {
    const { finance, ops } = await twoTeams({ 'a.txt': TABLE });
    expect(ops.read('a.txt')).toBe(TABLE);
    await finance.commit({ 'requirements.txt': TABLE, 'b.dat': TABLE });
    await finance.push();
    expect(refusals(await tql.pull(ops.workspace))).toEqual([
      expect.stringContaining('requirements.txt was not taken'),
    ]);
    expect([ops.exists('requirements.txt'), ops.exists('b.dat')]).toEqual([false, true]);
    await ops.pull({ traces: ['requirements.txt'] });
    await finance.commit({ 'requirements.txt': `${TABLE}2\tb\n` });
    await finance.push();
    await ops.pull();
    expect(ops.read('requirements.txt')).toBe(`${TABLE}2\tb\n`);
  });

  test('a move to such a name waits for the new name, and not the old', async () => {
    const { finance, ops } = await twoTeams({ 't.csv': TABLE });
    await tql.move(finance.workspace, { trace: 't.csv', path: 'CMakeLists.txt' });
    await finance.push();
    expect(refusals(await tql.pull(ops.workspace, { traces: ['t.csv'] }))).toHaveLength(1);
    expect(await traces(ops)).toEqual(['t.csv']);
    await ops.pull({ traces: ['CMakeLists.txt'] });
    expect(await traces(ops)).toEqual(['CMakeLists.txt']);
  });

  test('an untraced file is neither changed nor committed', async () => {
    const { finance, ops } = await twoTeams({ 't.csv': TABLE });
    await finance.commit({ 'diary.txt': TABLE });
    await finance.push();
    ops.write({ 'diary.txt': 'private\n' });
    expect(refusals(await tql.pull(ops.workspace))).toEqual([expect.stringContaining('is here, and is not traced')]);
    expect([ops.read('diary.txt'), await traces(ops)]).toEqual(['private\n', ['t.csv']]);
  });
});
