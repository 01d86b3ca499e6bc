import fs from 'node:fs';
import { join } from 'node:path';
import { describe, expect, test } from 'vitest';
import * as tql from '../../src/index.ts';
import { gitServer } from '../support/git-server.ts';
import { bareRemote, git, Sandbox, sandbox, teamOn, temporaryFolder, twoTeams } from '../support/sandbox.ts';
import { bigTable } from '../support/tables.ts';

const FILES = { 'data/sales.csv': 'id,units\n1,5\n', 'stock.csv': 'sku,left\nA,1\n' };

/** Stands in for the network between ssh's two ends: it runs the remote command here. */
function sshCommand() {
  const path = join(temporaryFolder(), 'ssh');
  fs.writeFileSync(path, '#!/bin/sh\nfor command; do :; done\nexec /bin/sh -c "$command"\n', { mode: 0o755 });
  return path;
}

const ROUTES = {
  'a path': async (remote) => [remote, {}],
  ssh: async (remote) => [`git@localhost:${remote}`, { GIT_SSH_COMMAND: sshCommand() }],
  'http, with no git installed': async (remote) => [(await gitServer(remote)).url, { PATH: '/nonexistent' }],
  'http with a token': async (remote) => [(await gitServer(remote, 's3cret')).url, { TQLSTORE_TOKEN: 's3cret' }],
  "http with git's credential helper": async (remote) => [
    (await gitServer(remote, 's3cret')).url,
    {
      GIT_CONFIG_COUNT: '1',
      GIT_CONFIG_KEY_0: 'credential.helper',
      GIT_CONFIG_VALUE_0: '!f() { echo username=ops; echo password=s3cret; }; f',
    },
  ],
};

test.each(Object.keys(ROUTES))('push, clone and pull over %s', async (route) => {
  const remote = bareRemote();
  const [url, env] = await ROUTES[route](remote);
  const [finance, ops] = [await sandbox(FILES), new Sandbox('ops')];
  const run = async (box, ...args) => {
    const { status, stderr } = await box.start(args, env).done;
    expect(status, stderr).toBe(0);
    return stderr;
  };
  await run(finance, 'remote', 'add', 'origin', url);
  expect(await run(finance, 'push')).toContain('sends every row');
  await run(ops, 'clone', url, '.');
  await ops.define('sales', 'units', 'Boxes');
  await run(ops, 'push');
  finance.replace('data/sales.csv', '5', '6');
  expect(await run(finance, 'sync')).not.toContain('sends every row');
  await run(ops, 'pull');
  expect([ops.read('data/sales.csv'), finance.read('data/sales.csv.tql')]).toEqual([
    'id,units\n1,6\n',
    expect.stringContaining('Boxes'),
  ]);
  git(remote, 'fsck', '--strict');
  await ops.expectSound();
});

describe('over http', () => {
  test('many traces travel in one exchange, and then only what is missing', async () => {
    const server = await gitServer(bareRemote());
    const finance = await teamOn(server.url, 'finance', { ...FILES, 'big.csv': bigTable(40_000) });
    await finance.push();
    const ops = await teamOn(server.url, 'ops');
    // The front page goes first, and alone.
    expect(server.posts).toHaveLength(3);
    await finance.define('big', 'units', 'Boxes');
    await ops.define('big', 'label', 'A name, not yet pushed');
    await finance.push();
    await ops.pull();
    expect(Math.max(...server.posts.slice(3))).toBeLessThan(4000);
  });

  test('each failure has a remedy, leaves the store sound, and passes on a later try', async () => {
    const server = await gitServer(bareRemote(), 's3cret');
    const [finance, ops] = [await sandbox({ 'big.csv': bigTable(9000) }), await sandbox({}, 'ops')];
    for (const box of [finance, ops]) await tql.addRemote(box.workspace, { name: 'origin', url: server.url });
    await finance.push({ token: 's3cret' });
    const attempt = async (env = {}) => {
      const { status, stdout, stderr } = await ops.start(['pull', '--json'], { TQLSTORE_TOKEN: 's3cret', ...env }).done;
      expect(stdout + stderr).not.toMatch(/s3cret|wr0ng/);
      await ops.expectSound();
      return status === 2 ? JSON.parse(stdout).error.message : 'done';
    };
    expect(await attempt({ TQLSTORE_TOKEN: 'wr0ng' })).toContain('refused the credentials');
    server.fault = 'hang';
    expect(await attempt({ TQLSTORE_TIMEOUT: '0.5' })).toContain('did not answer');
    server.fault = 'cut';
    expect(await attempt()).toContain('cut short');
    server.fault = undefined;
    await server.stop();
    expect(await attempt()).toContain('connection was refused');
    await server.restart();
    expect([await attempt(), ops.read('big.csv')]).toEqual(['done', bigTable(9000)]);
  });
});

describe('sharing', () => {
  test('a push that is behind is rejected, and after the pull published numbers stand', async () => {
    const { finance, ops } = await twoTeams(FILES);
    const published = await finance.define('sales', 'units', 'Boxes');
    await finance.push();
    await ops.define('sales', 'id', 'Order');
    expect(ops.json('push').error).toMatchObject({ code: 'push_rejected', hint: expect.stringContaining('pull') });
    await ops.pull();
    expect((await tql.log(ops.workspace, { trace: 'sales' })).at(-2)).toMatchObject({
      document: 1,
      commit: published.commit,
    });
    expect((await tql.status(ops.workspace)).traces[0]).toMatchObject({ ahead: 2, behind: 0 });
  });

  test('a code repository on the remote is neither fetched nor touched, and a plain clone is readable', async () => {
    const { remote, finance, ops } = await twoTeams(FILES);
    const code = temporaryFolder();
    git(code, 'clone', remote, '.');
    git(code, 'commit', '--allow-empty', '-m', 'code');
    git(code, 'push', 'origin', 'HEAD:main');
    await tql.sync(finance.workspace);
    await ops.pull();
    const head = git(remote, 'rev-parse', 'main');
    expect([head, ops.workspace.objects.has(head)]).toEqual([git(code, 'rev-parse', 'HEAD'), false]);
    git(code, 'checkout', 'tql/data+sales.csv/main');
    expect(fs.readFileSync(join(code, 'notes/meaning.tql'), 'utf8')).toContain('| units |');
    expect(fs.readFileSync(join(code, 'table/00/01.csv'), 'utf8')).toBe('1,5\n');
  });

  test('an untracked file at an incoming path is committed and merged against an empty base', async () => {
    const { finance, ops } = await twoTeams(FILES);
    await finance.commit({ 'new.csv': 'id,v\n1,a\n2,b\n' });
    await finance.push();
    ops.write({ 'new.csv': 'id,v\n1,a\n2,B\n3,c\n' });
    ops.time += 1000;
    expect(await ops.pull()).toMatchObject([{ conflicts: [{ row: '2', base: null }] }]);
    expect(ops.read('new.csv')).toBe('id,v\n1,a\n2,B\n3,c\n');
  });

  test('mv arrives as a rename that keeps a concurrent edit, and untrack deletes nothing', async () => {
    const { finance, ops } = await twoTeams(FILES);
    await tql.move(finance.workspace, { trace: 'sales', path: 'old/jan.csv' });
    await finance.commit({ 'data/sales.csv': 'id,units\n9,9\n' });
    await tql.untrack(finance.workspace, { trace: 'stock' });
    await finance.push();
    ops.replace('data/sales.csv', '5', '6');
    await ops.pull();
    expect(['old/jan.csv', 'data/sales.csv', 'stock.csv'].map(ops.read)).toEqual([
      'id,units\n1,6\n',
      'id,units\n9,9\n',
      FILES['stock.csv'],
    ]);
  });

  test('a trace that began alone under the former name of a moved one stays apart from it', async () => {
    const remote = bareRemote();
    const finance = await teamOn(remote, 'finance', { 'a.csv': 'x\n1\n' });
    await tql.move(finance.workspace, { path: 'b.csv' });
    await finance.push();
    const ops = await teamOn(remote, 'ops', { 'a.csv': 'y\n2\n' });
    await ops.push();
    await finance.pull();
    for (const box of [finance, ops]) expect(['a.csv', 'b.csv'].map(box.read)).toEqual(['y\n2\n', 'x\n1\n']);
  });

  test('a clone of one trace stays one, and branches travel', async () => {
    const { remote, finance } = await twoTeams(FILES);
    await tql.createBranch(finance.workspace, { trace: 'stock', branch: 'audit/Q1' });
    await finance.push();
    const audit = new Sandbox('audit');
    audit.cli('clone', remote, '.', '--trace', 'stock');
    audit.cli('pull');
    audit.cli('switch', 'stock', 'audit/Q1');
    expect(audit.json('list')).toMatchObject([{ trace: 'stock.csv', branch: 'audit/Q1' }]);
  });
});

describe('a remote is not trusted', () => {
  /** Pushes a copy of a sound trace under another ref, after stock git has changed it. */
  function forge(remote, name, change = (_path) => {}) {
    const dir = temporaryFolder();
    git(dir, 'clone', '-b', 'tql/stock.csv/main', remote, '.');
    change((file) => join(dir, file));
    git(dir, 'add', '-A');
    git(dir, 'commit', '--allow-empty', '-m', `forged\n\nTrace: ${name}`);
    git(dir, 'push', 'origin', 'HEAD:refs/heads/tql/forged/main');
  }
  const rewrite = (file, from, to) => (path) =>
    fs.writeFileSync(path(file), fs.readFileSync(path(file), 'utf8').replace(from, to));

  test.each([
    ['../outside.csv', undefined, 'not a plain path'],
    ['.git/hooks/x.csv', undefined, 'not a plain path'],
    ['.TQLSTORE/x.csv', undefined, 'not a plain path'],
    ['run.sh', undefined, 'only .csv'],
    ['stock.csv.tql', undefined, 'only .csv'],
    ['link/x.csv', undefined, 'symbolic link'],
    ['x.csv', rewrite('manifest.json', '"formatVersion": 1', '"formatVersion": 9'), 'format version 9'],
    ['x.csv', rewrite('table/00/01.csv', '\n', '\n"B,2\n'), 'table/00/01.csv, line 2'],
    ['x.csv', rewrite('notes/meaning.tql', '@', 'stray '), 'meaning.tql is malformed'],
    ['x.csv', (path) => fs.symlinkSync('manifest.json', path('conflicts.json')), 'conflicts.json'],
  ])('%s is skipped while the others arrive: %#', async (name, change, message) => {
    const { remote } = await twoTeams(FILES);
    forge(remote, name, change);
    const box = new Sandbox('audit');
    fs.mkdirSync(box.path('outside'));
    fs.mkdirSync(box.path('work'));
    fs.symlinkSync(box.path('outside'), box.path('work/link'));
    const { status, stderr } = box.run(['clone', remote, 'work']);
    expect([status, stderr]).toEqual([2, expect.stringContaining(message)]);
    expect(['', 'outside', 'work'].map((folder) => fs.readdirSync(box.path(folder)).sort().join(' '))).toEqual([
      'outside work',
      '',
      '.tqlstore data link stock.csv stock.csv.tql',
    ]);
  });

  test.each(['--upload-pack=true', 'ext::true', 'ssh://-oProxyCommand=true/x', 'host:-x', 'ftp://localhost/x'])(
    '%s is no URL',
    async (url) => {
      await expect(tql.addRemote((await sandbox()).workspace, { name: 'origin', url })).rejects.toThrow(
        'not the address of a remote',
      );
    },
  );
});

test('a pull reports what it merged into a branch that is not checked out, also when the trace has moved', async () => {
  const { finance, ops } = await twoTeams({ 't.csv': 'id,v\n1,a\n' });
  for (const [box, value] of [
    [finance, 'b'],
    [ops, 'c'],
  ]) {
    await tql.createBranch(box.workspace, { branch: 'side' });
    await tql.switchBranch(box.workspace, { branch: 'side' });
    await box.commit({ 't.csv': `id,v\n1,${value}\n` });
    await tql.switchBranch(box.workspace, { branch: 'main' });
  }
  finance.cli('mv', 't', 'u.csv');
  await finance.push();
  const refs = ops.git('for-each-ref', 'refs/heads');
  const planned = await ops.pull({ dryRun: true });
  expect(planned.map(({ branch, conflicts }) => [branch, conflicts.length])).toEqual([
    [undefined, 0],
    ['side', 1],
  ]);
  expect(ops.git('for-each-ref', 'refs/heads')).toBe(refs);

  const { status, stdout, stderr } = ops.run(['pull']);
  expect([status, ops.read('u.csv')]).toEqual([1, 'id,v\n1,a\n']);
  expect(stdout).toContain('u.csv  merged 1 document from origin into branch side, 1 conflict');
  expect(stderr).toContain('tqlstore switch u.csv side');
  ops.cli('switch', 'u', 'side');
  await tql.resolve(ops.workspace, { all: { side: 'ours' } });
  expect([ops.read('u.csv'), ops.exists('t.csv')]).toEqual(['id,v\n1,c\n', false]);
});
