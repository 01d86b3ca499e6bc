import { describe, expect, test } from 'vitest';
import * as tql from '../../src/index.ts';
import { readCommit } from '../../src/store/git/commit.ts';
import { FILE_MODE, FOLDER_MODE, hashObject, readTree } from '../../src/store/git/object.ts';
import { nameAt } from '../../src/store/history/stand-ins.ts';
import { Intake } from '../../src/sync/remote/intake.ts';
import { Validator } from '../../src/sync/remote/validate.ts';
import { git, Sandbox, sandbox, twoTeams, useMemoryDisk } from '../support/sandbox.ts';

const MISSING = { mode: FILE_MODE, oid: 'f'.repeat(40) };

/** A sound trace, and objects beside it that are written byte by byte, as a remote could. */
class Forgery {
  forged = new Map();

  static async begin() {
    useMemoryDisk();
    const box = await sandbox({ 't.csv': 'id,v\n1,a\n' });
    return Object.assign(new Forgery(), {
      workspace: box.workspace,
      store: box.workspace.objects,
      sound: box.git('rev-parse', 'tql/t.csv/main'),
    });
  }

  read = (oid) => this.forged.get(oid) ?? this.store.read(oid);

  write(type, ...parts) {
    const object = { type, body: Buffer.concat(parts.map((part) => Buffer.from(part))) };
    this.forged.set(hashObject(object), object);
    return hashObject(object);
  }

  tree(entries) {
    return this.write(
      'tree',
      ...entries.flatMap(({ mode, name, oid }) => [`${mode} ${name}\0`, Buffer.from(oid, 'hex')]),
    );
  }

  /** A change is a file's text, `[from, to]` within it, a function that gives entries, or null to remove it. */
  changed(tree, [name, ...rest], change) {
    const entries = tree ? readTree(this, tree) : [];
    const old = entries.find((entry) => entry.name === name);
    const file = (text) => [{ mode: FILE_MODE, oid: this.write('blob', text) }];
    const fresh = () => {
      if (rest.length > 0) return [{ mode: FOLDER_MODE, oid: this.changed(old?.oid, rest, change) }];
      if (Array.isArray(change)) return file(String(this.read(old.oid).body).replace(...change));
      return typeof change === 'string' ? file(change) : (change?.(old) ?? []);
    };
    return this.tree([...entries.filter((entry) => entry !== old), ...fresh().map((entry) => ({ name, ...entry }))]);
  }

  commit(changes, { parents = [this.sound], trace = 't.csv', from = readCommit(this, this.sound).tree } = {}) {
    const tree = Object.entries(changes).reduce(
      (all, [path, change]) => this.changed(all, path.split('/'), change),
      from,
    );
    const links = parents.map((parent) => `parent ${parent}\n`).join('');
    const trailer = trace ? `\n\nTrace: ${trace}` : '';
    return this.write(
      'commit',
      `tree ${tree}\n${links}author ops <> 0 +0000\ncommitter ops <> 0 +0000\n\nforged${trailer}\n`,
    );
  }

  /** Takes in a branch as a fetch does, with the sound trace already here. */
  takeIn(oid) {
    for (const [forged, object] of this.forged) this.store.writeLoose(forged, object);
    const branch = { ref: 'refs/heads/tql/t.csv/main', oid, id: 't.csv', branch: 'main' };
    return new Intake(this.workspace, [branch], new Map([[branch.ref, this.sound]])).check(branch);
  }

  check(head, trusted = this.sound) {
    return () => {
      const validator = new Validator(this);
      validator.trust(trusted);
      validator.document(head);
    };
  }
}

const STRAY = 'no part of a trace';

describe('a document as tqlstore writes it', () => {
  test.each([
    ['an edited cell', { 'table/00/01.csv': '1,b\n' }],
    ['an empty list of conflicts', { 'conflicts.json': '[]' }],
    ['a column that only its rows have', { 'manifest.json': ['"v"]', '"v","column_3"]'] }],
  ])('is accepted with %s', async (_, changes) => {
    const forgery = await Forgery.begin();
    expect(forgery.check(forgery.commit(changes))).not.toThrow();
  });

  test.each([
    // The case, the changes to a sound document, and the complaint.
    ['another file', { 'run.sh': '' }, STRAY],
    ['a name that only begins like ours', { 'manifest.json.sh': '' }, STRAY],
    ['or ends like ours', { 'my-manifest.json': '' }, STRAY],
    ['another file among its notes', { 'notes/run.sh': '' }, STRAY],
    ['another folder there', { 'notes/deep/meaning.tql': '' }, STRAY],
    ['a chunk under another name', { 'table/00/01.csv': (old) => [{ ...old, name: 'x.csv' }] }, STRAY],
    ['a slash within a name', { extra: () => [{ ...MISSING, name: 'table/00.csv' }] }, STRAY],
    ['one name twice', { 'manifest.json': (old) => [old, old] }, STRAY],
    ['a symbolic link', { 'notes/meaning.tql': (old) => [{ ...old, mode: '120000' }] }, STRAY],
    ['an executable', { 'table/00/01.csv': (old) => [{ ...old, mode: '100755' }] }, STRAY],
    ['a folder that claims to be a file', { notes: (old) => [{ ...old, mode: FILE_MODE }] }, STRAY],
    ['no manifest', { 'manifest.json': null }, 'has no manifest.json'],
    ['no table', { table: null }, 'has no table'],
    ['a facet too few', { 'notes/tasks.tql': null }, 'has no tasks.tql'],
    ["another facet in a facet's file", { 'notes/tasks.tql': ['@tasks', '@query'] }, 'tasks.tql is malformed'],
    ['notes that cannot be read', { 'notes/meaning.tql': ['@', 'stray '] }, 'meaning.tql is malformed'],
    ['conflicts that cannot be read', { 'conflicts.json': '{}' }, 'conflicts.json is malformed'],
    ['a missing chunk', { 'table/00/01.csv': () => [MISSING] }, 'is missing'],
    ['missing notes', { 'notes/meaning.tql': () => [MISSING] }, 'is missing'],
    ['a missing file that no reader would open', { 'notes/extra.tql': () => [MISSING] }, 'is missing'],
    ['a chunk too many', { 'table/00/02.csv': '2,b\n' }, 'chunks do not match'],
    ['a chunk too few', { 'table/00/01.csv': null }, 'chunks do not match'],
    ['a header with another name', { 'table/00/00.csv': 'id,w\n' }, 'header does not match'],
    ['a header with a column more', { 'table/00/00.csv': 'id,v,w\n' }, 'header does not match'],
    [
      'a manifest with another delimiter',
      { 'manifest.json': ['"delimiter":","', '"delimiter":";"'] },
      'header does not match',
    ],
    ['a row too many', { 'table/00/01.csv': '1,a\n2,b\n' }, 'rows do not match'],
    ['a row too few', { 'table/00/01.csv': '\n' }, 'rows do not match'],
    ['a known chunk under another count', { 'manifest.json': [/(?<="rows": |\[)1/g, '2'] }, 'rows do not match'],
  ])('is refused for %s', async (_, changes, message) => {
    const forgery = await Forgery.begin();
    expect(forgery.check(forgery.commit(changes))).toThrow(message);
  });

  test('has a known chunk counted again if its blank rows are now to count', async () => {
    const forgery = await Forgery.begin();
    const blanks = { 'table/00/01.csv': '1,a\n,\n' };
    const known = forgery.commit(blanks);
    const head = forgery.commit(
      { ...blanks, 'manifest.json': ['"dialect": {', '"dialect": {"blankRows":true,'] },
      { parents: [known] },
    );
    expect(forgery.check(known)).not.toThrow();
    expect(forgery.check(head, known)).toThrow('rows do not match');
  });

  test('is refused again when the same faulty tree comes under a second ref', async () => {
    const forgery = await Forgery.begin();
    const validator = new Validator(forgery);
    for (const changes of [{ 'notes/run.sh': '' }, { 'table/00/01.csv': '1,a\n2,b\n' }])
      for (const _ of ['one', 'two']) expect(() => validator.document(forgery.commit(changes))).toThrow();
  });

  test("goes by the name in its commit, or else by that before it, or by its ref's", async () => {
    const forgery = await Forgery.begin();
    const names = [{ trace: 'u.csv' }, { trace: '' }, { trace: '', parents: [] }].map((commit) =>
      nameAt(forgery, forgery.commit({}, commit), 'data+!t.csv=12'),
    );
    expect(names).toEqual(['u.csv', 't.csv', 'data/T.csv']);
  });
});

describe('the files of any other commit', () => {
  const nested = (depth) => ({ [`${'a/'.repeat(depth)}b`]: '' });

  test.each([
    ['a script', { 'run.sh': '' }],
    ['a submodule', { lib: () => [{ ...MISSING, mode: '160000' }] }],
    ['folders 100 deep', nested(100)],
  ])('may hold %s', async (_, changes) => {
    const forgery = await Forgery.begin();
    expect(() => new Validator(forgery).files(forgery.commit(changes))).not.toThrow();
  });

  test.each([
    ['a missing file', { 'docs/a.md': () => [MISSING] }, 'is missing'],
    ['one name twice', { 'manifest.json': (old) => [old, old] }, 'is malformed'],
    ['a slash within a name', { extra: () => [{ ...MISSING, name: 'a/b' }] }, 'is malformed'],
    ['a way out of their folder', { '../a': '' }, 'is malformed'],
    ['a repository', { '.GIT/config': '' }, 'is malformed'],
    ['folders 101 deep', nested(101), 'more than 100 deep'],
  ])('may not hold %s', async (_, changes, message) => {
    const forgery = await Forgery.begin();
    expect(() => new Validator(forgery).files(forgery.commit(changes))).toThrow(message);
  });
});

describe('a fetched branch', () => {
  test.each([0, 1])('is refused for a fault in its history, behind parent %i', async (side) => {
    const forgery = await Forgery.begin();
    const mergeOf = (changes) => {
      const older = forgery.commit({}, { parents: [forgery.commit(changes)] });
      return forgery.commit({}, { parents: [forgery.sound, forgery.sound].with(side, older) });
    };
    await expect(forgery.takeIn(mergeOf({ '../a': '' }))).rejects.toThrow('is malformed');
    await expect(forgery.takeIn(mergeOf({ 'a.md': '' }))).resolves.toBeUndefined();
  });

  test('is refused if its history is not all there', async () => {
    const forgery = await Forgery.begin();
    await expect(forgery.takeIn(forgery.commit({}, { parents: [MISSING.oid] }))).rejects.toThrow('is missing');
  });
});

describe('a fetched digest', () => {
  const SOUND = { 'digest.json': '{ "traces": [] }' };

  async function check(...versions) {
    const forgery = await Forgery.begin();
    const head = versions.reduce((parents, files) => [forgery.commit(files, { parents, from: '' })], []);
    return () => new Validator(forgery).digest(head[0], new Set());
  }

  test('is accepted if its newest version can be read', async () => {
    expect(await check({ 'digest.json': 'cut sh' }, { ...SOUND, 'TODO.md': '' })).not.toThrow();
  });

  test.each([
    ['what cannot be read', [{ 'digest.json': '{}' }], 'digest.json is malformed'],
    ['no digest', [{ 'manifest.json': '' }], 'digest.json is malformed'],
    ['a missing file in its history', [{ ...SOUND, a: () => [MISSING] }, SOUND], 'is missing'],
  ])('is refused for %s', async (_, versions, message) => {
    expect(await check(...versions)).toThrow(message);
  });
});

describe('a fetch', () => {
  const MAIN = 'refs/heads/tql/t.csv/main';
  const tracked = (box) => box.git('for-each-ref', '--format=%(refname:lstrip=3)', 'refs/remotes').split('\n');

  test('passes over refs that are not of our shape, and names no trace or digest that it refused', async () => {
    const { remote, ops } = await twoTeams({ 't.csv': 'id\n1\n' });
    const foreign = [
      'heads/main',
      'heads/tql/x',
      'heads/tql/y/a/b',
      'heads/code/x/main',
      'heads/tql-memory/x/y',
      'tags/tql/x/main',
    ];
    for (const ref of [...foreign, 'heads/tql/é.csv/main', 'heads/tql/u.csv/é', 'heads/tql-memory/trace'])
      git(remote, 'update-ref', `refs/${ref}`, MAIN);
    const { results, failures } = await tql.fetch(ops.workspace);
    expect([results, failures.map(({ trace, error }) => `${trace}: ${error.code}`).sort()]).toEqual([
      [],
      ['trace: damaged', 'u.csv: unsafe_path', 'é.csv: unsafe_path'],
    ]);
    expect(tracked(ops)).toEqual(['tql/t.csv/main']);
  });

  test('hands no refused commit on to a pull', async () => {
    const { remote, ops } = await twoTeams({ 't.csv': 'id\n1\n' });
    const named = () => ops.git('for-each-ref', 'refs/heads', 'refs/remotes');
    const before = named();
    const clone = new Sandbox();
    git(clone.dir, 'clone', '-b', 'tql/t.csv/main', remote, '.');
    clone.write({ 'table/00/01.csv': '1\n"2\n' });
    git(clone.dir, 'commit', '-am', 'a quote that never closes');
    git(clone.dir, 'push');
    expect((await tql.pull(ops.workspace)).failures).toMatchObject([{ error: { code: 'damaged' } }]);
    expect([named(), ops.read('t.csv')]).toEqual([before, 'id\n1\n']);
  });

  test('reports a branch once, and forgets it when the remote does', async () => {
    const { remote, ops } = await twoTeams({ 't.csv': 'id\n1\n' });
    const fetched = async () =>
      (await tql.fetch(ops.workspace)).results.map(({ trace, branch }) => `${trace} ${branch}`);
    git(remote, 'update-ref', 'refs/heads/tql/t.csv/!side', MAIN);
    expect([await fetched(), await fetched()]).toEqual([['t.csv Side'], []]);
    git(remote, 'update-ref', '-d', 'refs/heads/tql/t.csv/!side');
    expect([await fetched(), tracked(ops)]).toEqual([[], ['tql/t.csv/main']]);
  });

  test('of one trace finds it by its name here, and leaves the others as they were last seen', async () => {
    const { finance, ops } = await twoTeams({ 't.csv': 'id\n1\n', 'u.csv': 'id\n1\n' });
    await tql.move(ops.workspace, { trace: 't', path: 'moved.csv' });
    await finance.commit({ 't.csv': 'id\n2\n', 'u.csv': 'id\n2\n' });
    await finance.push();
    expect((await tql.fetch(ops.workspace, { traces: ['moved'] })).results).toMatchObject([{ trace: 't.csv' }]);
    expect(tracked(ops)).toEqual(['tql/t.csv/main', 'tql/u.csv/main']);
  });
});
