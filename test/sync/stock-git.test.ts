import fs from 'node:fs';
import { describe, expect, test } from 'vitest';
import * as tql from '../../src/index.ts';
import { gitServer } from '../support/git-server.ts';
import { keeps } from '../support/leaks.ts';
import { bareRemote, git, Sandbox, teamOn, twoTeams } from '../support/sandbox.ts';
import { bigTable } from '../support/tables.ts';

const TABLE = 'id,units\nA,1\nB,2\n';
const ROWS = 'table/00/01.csv';
const MEANING = 'notes/meaning.tql';

/** A clone of a trace's branch, as a host's web editor has. */
function checkout(remote, id = 't.csv') {
  const box = new Sandbox();
  const run = (...args) => git(box.dir, ...args);
  run('clone', '-b', `tql/${id}/main`, remote, '.');
  const save = (message = 'Edit') => {
    run('add', '-A');
    run('commit', '--allow-empty', '-m', message);
    run('push');
  };
  const edit = (files) => {
    for (const [name, content] of Object.entries(files)) {
      if (content === null) fs.rmSync(box.path(name), { recursive: true });
      else if (Array.isArray(content)) box.replace(name, ...content);
      else box.write({ [name]: content });
    }
    save();
  };
  return { box, run, save, edit };
}

const sync = async (box) => expect((await tql.sync(box.workspace)).failures).toEqual([]);
const meaningOf = async (box, column) =>
  (await tql.show(box.workspace, {})).meaning.rows.find((row) => row.column === column);

describe('a commit that can be read', () => {
  test.each([
    // The case, the files that it changes, and the table afterwards.
    ['an added file', { 'TODO.md': 'Check', 'docs/a/b.txt': 'x', 'table/README.md': 'x' }, TABLE],
    ['an appended row', { [ROWS]: 'A,1\nB,2\nC,3\n' }, `${TABLE}C,3\n`],
    ['a longer cell', { [ROWS]: 'A,1000\nB,2\n' }, 'id,units\nA,1000\nB,2\n'],
    ['a removed chunk', { [ROWS]: null }, 'id,units\n'],
    ['a new chunk', { 'table/00/02.csv': 'C,3\n' }, `${TABLE}C,3\n`],
    [
      'a chunk with no last line end, before another',
      { [ROWS]: 'A,1\nB,2', 'table/00/02.csv': '\uFEFFC,3\n' },
      `${TABLE}C,3\n`,
    ],
    ["a row in the header's file", { 'table/00/00.csv': 'id,units\nZ,0' }, 'id,units\nZ,0\nA,1\nB,2\n'],
    [
      'a new column',
      { 'table/00/00.csv': 'id,units,note\n', [ROWS]: 'A,1,x\nB,2,y\n' },
      'id,units,note\nA,1,x\nB,2,y\n',
    ],
    ['a manifest that is gone', { 'manifest.json': null }, TABLE],
    ['a manifest that miscounts', { 'manifest.json': [/"rows": 2/, '"rows": 9'] }, TABLE],
  ])('is an edit, with %s', async (_, files, table) => {
    const { remote, finance, ops } = await twoTeams({ 't.csv': TABLE });
    checkout(remote).edit(files);
    await finance.define('t', 'id', 'Order');
    for (const box of [finance, ops]) await sync(box);
    const audit = await teamOn(remote, 'audit');
    for (const box of [finance, ops, audit]) {
      expect([box.read('t.csv'), (await meaningOf(box, 'id')).definition]).toEqual([table, 'Order']);
      expect(fs.readdirSync(box.dir).sort()).toEqual(['.tqlstore', 't.csv', 't.csv.tql']);
      await box.expectSound();
    }
    const manifest = JSON.parse(git(remote, 'show', 'tql/t.csv/main:manifest.json'));
    expect([manifest.bytes, manifest.rows]).toEqual([table.length, table.split('\n').length - 2]);
  });

  test('is in the history as its author made it, and makes no further document', async () => {
    const { remote, ops } = await twoTeams({ 't.csv': TABLE });
    checkout(remote).edit({ [ROWS]: 'A,1\nB,2\nC,30\n', 'TODO.md': '' });
    expect(await ops.pull()).toMatchObject([{ outcome: 'fast-forward', changes: ['1 row added'] }]);
    expect(ops.notices.join()).toMatch(/commit \w{7} by platform: the next document drops .*TODO.md/);
    ops.write({ 't.csv': ops.read('t.csv') });
    await sync(ops);
    expect((await tql.log(ops.workspace)).map(({ author }) => author.split(' ')[0])).toEqual(['platform', 'finance']);
    expect(await ops.get('t@structure[units].maxValue')).toBe('30');
    expect(ops.cli('diff', 't', '0', '1')).toContain('30');
  });

  test('credits a definition to its author, through later commits that know nothing of that', async () => {
    const { remote, ops } = await twoTeams({ 't.csv': TABLE });
    const web = checkout(remote);
    web.edit({ [MEANING]: [/\| units \| +\|/, '| units | Boxes |'] });
    web.box.replace(MEANING, /\| id \| +\|/, '| id | Order |');
    web.run('commit', '-am', 'Another', '--author', 'audit <audit@example.com>');
    web.edit({ 'table/00/00.csv': 'id,boxes\n' });
    web.edit({ 'TODO.md': '' });
    await ops.pull();
    expect([await meaningOf(ops, 'boxes'), await meaningOf(ops, 'id'), await meaningOf(ops, 'units')]).toMatchObject([
      { definition: 'Boxes', source: 'platform', user_confirmed: 'true' },
      { definition: 'Order', source: 'audit', user_confirmed: 'true' },
      undefined,
    ]);
  });

  test('changes one chunk of many, and gives the tree that a save would', async () => {
    const { remote, finance, ops } = await twoTeams({ 't.csv': bigTable(9000) });
    const web = checkout(remote);
    const chunk = web.box.read('table/00/02.csv');
    web.edit({ 'table/00/02.csv': chunk.slice(chunk.indexOf('\n') + 1, -1) });
    await ops.pull();
    await finance.commit({ 't.csv': bigTable(9000).replace(`\n${chunk.slice(0, chunk.indexOf('\n'))}`, '') });
    await ops.define('t', 'id', 'Order');
    expect(ops.git('rev-parse', 'tql/t.csv/main:table')).toBe(finance.git('rev-parse', 'tql/t.csv/main:table'));
  });

  test('that a web editor saved as UTF-8 is put back into the encoding of the table', async () => {
    const { remote, ops } = await twoTeams({ 't.csv': Buffer.from('id,town\nA,Orléans\nB,Besançon\n', 'latin1') });
    checkout(remote).edit({ [ROWS]: 'A,Orléans\nB,Besançon\nC,Nîmes\n' });
    await ops.pull();
    expect(fs.readFileSync(ops.path('t.csv'), 'latin1')).toBe('id,town\nA,Orléans\nB,Besançon\nC,Nîmes\n');
    expect(ops.notices.join()).toContain('has text in UTF-8');
  });

  test('that appends UTF-8 to a code page changes no line that was there, whatever it does to the manifest', async () => {
    const table = 'id,town\nA,Orléans\nB,Besançon\nC,Sète\nD,Ã©\n';
    const remote = bareRemote();
    const ops = await teamOn(remote, 'ops');
    await ops.commit({ 't.csv': Buffer.from(table, 'latin1') }, { encoding: 'windows-1252' });
    await ops.push();
    const web = checkout(remote);
    fs.appendFileSync(web.box.path(ROWS), 'E,Nîmes\n');
    web.edit({ 'manifest.json': [/(?<="rows": |\[)4/g, '5'] });
    await ops.pull();
    expect(fs.readFileSync(ops.path('t.csv'), 'latin1')).toBe(`${table}E,Nîmes\n`);
  });

  test('is undone by its revert, with the notes that it erased', async () => {
    const { remote, ops } = await twoTeams({ 't.csv': TABLE });
    await ops.define('t', 'units', 'Boxes');
    await ops.push();
    const web = checkout(remote);
    web.edit({ 'table/00/00.csv': 'id\n', [ROWS]: 'A\nB\n' });
    web.run('revert', '--no-edit', 'HEAD');
    web.run('push');
    expect([await ops.pull(), await meaningOf(ops, 'units')]).toMatchObject([[{ changes: [] }], { source: 'ops' }]);
  });

  test('defines a column under the name that the notes still have, after a rename in the header', async () => {
    const { remote, ops } = await twoTeams({ 't.csv': TABLE });
    const web = checkout(remote);
    web.edit({ 'table/00/00.csv': 'id,boxes\n' });
    web.edit({ [MEANING]: [/\| units \| +\|/, '| units | Boxes |'] });
    await ops.pull();
    expect([await meaningOf(ops, 'boxes'), await meaningOf(ops, 'units')]).toMatchObject([
      { definition: 'Boxes' },
      undefined,
    ]);
  });

  test('that makes a row the header is warned of', async () => {
    const { remote, ops } = await twoTeams({ 't.csv': TABLE });
    checkout(remote).edit({ 'table/00/00.csv': 'A,1\n', [ROWS]: 'B,2\n' });
    await ops.pull();
    expect(ops.notices.join()).toContain('its header was a row of the table before');
  });

  test('edits a conversation', async () => {
    const { remote, ops } = await twoTeams({ 'c.tql': '@table:\n| id |\n|---|\n| A |\n' });
    checkout(remote, 'c.tql').edit({ [ROWS]: 'A\nB\n' });
    await ops.pull();
    await sync(ops);
    expect((await tql.log(ops.workspace)).length).toBe(2);
    expect((await tql.show(ops.workspace, {})).table.rows).toEqual([{ id: 'A' }, { id: 'B' }]);
  });

  test('may hold a submodule and a link, which travel on to another remote and never reach the workspace', async () => {
    const { remote, ops } = await twoTeams({ 't.csv': TABLE });
    const web = checkout(remote);
    fs.symlinkSync('manifest.json', web.box.path('link.csv'));
    web.run('add', '-A');
    web.run('update-index', '--add', '--cacheinfo', `160000,${'a'.repeat(40)},lib`);
    web.run('commit', '-m', 'Extras');
    web.run('push');
    await ops.pull();
    const mirror = bareRemote();
    await tql.addRemote(ops.workspace, { name: 'mirror', url: (await gitServer(mirror)).url });
    await ops.push({ remote: 'mirror' });
    await tql.gc(ops.workspace);
    ops.git('gc', '--prune=now');
    await ops.expectSound();
    expect([ops.exists('link.csv'), git(mirror, 'ls-tree', '--name-only', 'tql/t.csv/main')]).toEqual([
      false,
      expect.stringContaining('lib'),
    ]);
  });

  test('leaves nothing behind after a purge', async () => {
    const { remote, ops } = await twoTeams({ 't.csv': TABLE, 'u.csv': TABLE });
    checkout(remote).edit({ [ROWS]: 'A,1\nSECRET,2' });
    checkout(remote, 'u.csv').edit({ [ROWS]: 'A,1\n' });
    await ops.pull();
    await tql.purge(ops.workspace, { trace: 't.csv', yes: true });
    expect([keeps(ops, 'SECRET'), ops.cli('export', 'u', '--format', 'csv')]).toEqual([false, 'id,units\nA,1\n']);
    await ops.expectSound();
  });
});

describe("a pull request's merge", () => {
  /** A branch that was edited and renamed, beside a main that has moved on. */
  async function diverged() {
    const teams = await twoTeams({ 't.csv': TABLE });
    const { finance, ops } = teams;
    await tql.createBranch(finance.workspace, { branch: 'fix' });
    await tql.switchBranch(finance.workspace, { branch: 'fix' });
    await finance.commit({ 't.csv': `${TABLE}C,3\n` });
    await tql.move(finance.workspace, { path: 'new.csv' });
    await finance.push();
    await ops.define('t', 'id', 'Order');
    await ops.push();
    return { ...teams, web: checkout(teams.remote) };
  }

  test('keeps both sides, and the name of the side that changed it', async () => {
    const { ops, web } = await diverged();
    web.run('merge', '--no-ff', '-m', 'Merge pull request #1', 'origin/tql/t.csv/fix');
    web.run('push');
    await sync(ops);
    expect([ops.read('new.csv'), await meaningOf(ops, 'id')]).toMatchObject([`${TABLE}C,3\n`, { source: 'ops' }]);
  });

  test('that is squashed, and then reverted, confirms nothing that was inferred', async () => {
    const { ops, web } = await diverged();
    web.run('merge', '--squash', 'origin/tql/t.csv/fix');
    web.save('Add C (#1)');
    await ops.pull();
    expect(ops.read('t.csv')).toBe(`${TABLE}C,3\n`);
    web.run('revert', '--no-edit', 'HEAD');
    web.run('push');
    await ops.pull();
    const { structure } = await tql.show(ops.workspace, {});
    expect([ops.read('t.csv'), structure.rows.map(({ source }) => source)]).toEqual([TABLE, ['inferred', 'inferred']]);
  });

  test('with conflict markers left in is healed by our own merge of its sides', async () => {
    const { ops, web } = await diverged();
    web.edit({ [ROWS]: 'A,1\nB,2\nD,4\n' });
    expect(() => web.run('merge', 'origin/tql/t.csv/fix')).toThrow();
    web.save('Merge');
    expect((await tql.pull(ops.workspace)).failures[0].error.message).toContain("git's conflict markers");
    await tql.heal(ops.workspace, { trace: 't' });
    expect(ops.read('new.csv').split('\n').sort()).toEqual(['', 'A,1', 'B,2', 'C,3', 'D,4', 'id,units']);
  });
});

test('a commit with no trailer keeps a rename, also for a clone, and for a workspace that has lost its state', async () => {
  const { remote, finance, ops } = await twoTeams({ 't.csv': TABLE });
  await tql.move(finance.workspace, { path: 'new.csv' });
  await finance.push();
  const web = checkout(remote);
  web.edit({ [ROWS]: 'A,5\n' });
  web.edit({});
  const audit = await teamOn(remote, 'audit');
  fs.rmSync(audit.path('.tqlstore/work'), { recursive: true });
  for (const box of [finance, ops, audit]) {
    await sync(box);
    expect([box.read('new.csv'), box.exists('t.csv')]).toEqual(['id,units\nA,5\n', false]);
  }
});

test('a commit that is picked from before a rename does not undo it', async () => {
  const { remote, finance, ops } = await twoTeams({ 't.csv': TABLE });
  await tql.createBranch(ops.workspace, { branch: 'fix' });
  await tql.switchBranch(ops.workspace, { branch: 'fix' });
  await ops.define('t', 'id', 'Order');
  await ops.push();
  await tql.move(finance.workspace, { path: 'new.csv' });
  await finance.push();
  const web = checkout(remote);
  web.run('cherry-pick', 'origin/tql/t.csv/fix');
  web.run('push');
  await finance.pull();
  expect([finance.exists('new.csv'), await meaningOf(finance, 'id')]).toMatchObject([true, { source: 'ops' }]);
});

test.each([
  ['a move stays a move', (box) => tql.move(box.workspace, { trace: 't', path: 'new.csv' }), 't.csv', 'new.csv'],
  ["another trace's edit is none", (box) => box.define('u', 'id', 'Order'), 'u.csv', 't.csv'],
])('when it is picked, %s', async (_, change, from, name) => {
  const { remote, finance, ops } = await twoTeams({ 't.csv': TABLE, 'u.csv': TABLE });
  await tql.createBranch(ops.workspace, { trace: from, branch: 'fix' });
  await tql.switchBranch(ops.workspace, { trace: from, branch: 'fix' });
  await change(ops);
  await ops.push();
  const web = checkout(remote);
  web.run('cherry-pick', '--allow-empty', `origin/tql/${from}/fix`);
  web.run('push');
  expect(await finance.pull()).toMatchObject([{ trace: name }]);
});

test('a forced push is warned of, and so is the history that a purge then leaves', async () => {
  const { remote, finance, ops } = await twoTeams({ 't.csv': TABLE });
  const web = checkout(remote);
  web.run('commit', '--amend', '-m', 'Start again');
  web.run('push', '--force');
  await ops.pull();
  expect(ops.notices.join()).toContain('its history on origin was rewritten');
  await tql.purge(finance.workspace, { trace: 't.csv', yes: true });
  expect(finance.notices.join()).toContain('origin has another history under its name');
});

describe('a commit that cannot be read', () => {
  const BROKEN = { [ROWS]: 'A,1\n"B,2\n' };

  test.each([
    [BROKEN, 'table/00/01.csv, line 2: a quoted cell'],
    [{ [ROWS]: 'A,"1\n', 'table/00/02.csv': 'B",2\n' }, 'table/00/01.csv, line 1: a quoted cell'],
    [{ [ROWS]: Buffer.from('A,\xe9\n', 'latin1') }, 'not valid utf-8'],
    [{ 'table/00/00.csv': null }, 'no table/00/00.csv'],
    [{ 'table/00/00.csv': 'id;units\n' }, 'no longer holds a header'],
    [{ 'table/more.csv': 'C,3\n' }, 'table/more.csv may hold rows'],
    [{ table: null }, 'no table/00/00.csv'],
    [{ [MEANING]: 'A note\n' }, 'notes/meaning.tql is malformed, line 1'],
    [{ [MEANING]: '@meaning:\n@tasks:\n' }, 'no other facet'],
    [{ [MEANING]: null }, 'no notes/meaning.tql'],
    [{ 'conflicts.json': '{' }, 'conflicts.json is malformed'],
  ])('is named, and its revert heals the trace: %#', async (files, reason) => {
    const { remote, ops } = await twoTeams({ 't.csv': TABLE });
    const web = checkout(remote);
    web.edit(files);
    expect((await tql.pull(ops.workspace)).failures).toMatchObject([
      {
        error: {
          code: 'damaged',
          message: expect.stringContaining(reason),
          hint: expect.stringContaining('tqlstore heal t.csv'),
        },
      },
    ]);
    web.run('revert', '--no-edit', 'HEAD');
    web.run('push');
    await ops.define('t', 'id', 'Order');
    await sync(ops);
    expect([ops.read('t.csv'), ops.notices.join()]).toEqual([TABLE, expect.stringContaining('is passed over')]);
    await ops.expectSound();
  });

  test('has narrow text after UTF-16', async () => {
    const { remote, ops } = await twoTeams({ 't.csv': Buffer.from(`\uFEFF${TABLE}`, 'utf16le') });
    const web = checkout(remote);
    fs.appendFileSync(web.box.path(ROWS), 'C,3\n');
    web.save();
    expect((await tql.pull(ops.workspace)).failures[0].error.message).toContain('not valid utf-16le');
  });

  test('in a newer format is left for an upgrade, until a revert follows it', async () => {
    const { remote, ops } = await twoTeams({ 't.csv': TABLE });
    const web = checkout(remote);
    web.edit({ 'manifest.json': ['"formatVersion": 1', '"formatVersion": 11'] });
    expect(await tql.heal(ops.workspace, { trace: 't' })).toMatchObject({
      healed: [],
      failures: [{ error: { code: 'newer_format', hint: expect.stringContaining('upgrade') } }],
    });
    web.run('revert', '--no-edit', 'HEAD');
    web.run('push');
    expect(await ops.pull()).toMatchObject([{ documents: 2 }]);
  });

  test('keeps its other edits once a later commit mends it', async () => {
    const { remote, ops } = await twoTeams({ 't.csv': TABLE });
    const web = checkout(remote);
    web.edit({ ...BROKEN, [MEANING]: [/\| id \| +\|/, '| id | Order |'] });
    web.edit({ [ROWS]: 'A,1\n"B",7\n' });
    await ops.pull();
    expect([ops.read('t.csv'), (await meaningOf(ops, 'id')).definition]).toEqual(['id,units\nA,1\n"B",7\n', 'Order']);
  });

  test('is set aside by heal, which sends nothing else, and shows in the log', async () => {
    const { remote, finance, ops } = await twoTeams({ 't.csv': TABLE });
    const web = checkout(remote);
    web.edit({ [ROWS]: 'A,1\nB,2\nC,3\n' });
    web.edit(BROKEN);
    await ops.define('t', 'id', 'PRIVATE');
    const tip = () => git(remote, 'rev-parse', 'tql/t.csv/main');
    const broken = tip();
    expect([ops.cli('heal', 't', '--dry-run'), tip()]).toEqual([expect.stringContaining('would set aside'), broken]);
    expect(ops.cli('heal', 't')).toContain(`set aside ${broken.slice(0, 7)} by platform`);
    await finance.pull();
    for (const box of [finance, ops]) expect(box.read('t.csv')).toBe(`${TABLE}C,3\n`);
    expect(finance.read('t.csv.tql')).not.toContain('PRIVATE');
    expect(finance.cli('log', 't')).toContain('Edit (passed over: table/00/01.csv, line 2');
    expect(finance.run(['show', 't', broken]).stderr).toContain('cannot be read, so what came before it stands in');
    expect(ops.cli('heal', 't')).toContain('nothing to heal');
  });

  test('with a name that is not safe is healed from a workspace that never had the trace', async () => {
    const { remote } = await twoTeams({ 't.csv': TABLE });
    checkout(remote).save('Edit\n\nTrace: ../out.csv');
    const audit = new Sandbox('audit');
    expect(audit.run(['clone', remote, '.']).stderr).toContain('not a plain path');
    audit.cli('heal', 't');
    expect(audit.read('t.csv')).toBe(TABLE);
  });

  test('with nothing before it cannot be healed, and may be merged in from another branch', async () => {
    const { remote, ops } = await twoTeams({ 't.csv': TABLE });
    git(remote, 'branch', 'tql/x.csv/main', 'tql-readme');
    await expect(tql.heal(ops.workspace, { trace: 'x.csv' })).rejects.toThrow(
      'no commit of x.csv on origin can be read',
    );
    const web = checkout(remote);
    web.run('merge', '--allow-unrelated-histories', '-m', 'Merge', 'origin/tql-readme');
    web.run('push');
    await ops.pull({ traces: ['t'] });
    expect([ops.read('t.csv'), ops.json('log', 't').length]).toEqual([TABLE, 3]);
    await ops.expectSound();
  });
});
