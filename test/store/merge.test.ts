import { describe, expect, test } from 'vitest';
import * as tql from '../../src/index.ts';
import { sandbox, twoTeams } from '../support/sandbox.ts';
import { bigTable } from '../support/tables.ts';

const on = (box, branch) => tql.switchBranch(box.workspace, { branch });
const edit = (box, change) => (typeof change === 'string' ? box.commit({ 't.csv': change }) : change(box));
const definition =
  (text, column = 'v') =>
  (box) =>
    box.define('t', column, text);

/** Edits two branches, theirs later, merges in both directions, and checks that both give one tree. */
async function merged(base, ours, theirs, prepare = async () => {}) {
  const box = await sandbox({ 't.csv': base });
  await prepare(box);
  await tql.createBranch(box.workspace, { branch: 'side' });
  box.time += 1000;
  await edit(box, ours);
  const before = box.git('rev-parse', 'tql/t.csv/main');
  await on(box, 'side');
  box.time += 1000;
  await edit(box, theirs);
  const side = box.git('rev-parse', 'tql/t.csv/side');
  await tql.merge(box.workspace, { revision: before });
  await on(box, 'main');
  const { conflicts } = await tql.merge(box.workspace, { revision: side });
  expect(box.git('rev-parse', 'tql/t.csv/main^{tree}')).toBe(box.git('rev-parse', 'tql/t.csv/side^{tree}'));
  const resolve = (all) => tql.resolve(box.workspace, { all });
  return { box, conflicts, resolve, file: () => box.read('t.csv') };
}

describe('tables', () => {
  test.each([
    ['id,v\n1,a\n2,b\n3,c\n', 'id,v\n3,c\n2,b\n1,a\n', 'id,v\n1,a\n2,B\n3,c\n', 'id,v\n3,c\n2,B\n1,a\n'],
    ['id,a,b\n1,x,y\n', 'id,a,b\n1,X,y\n', 'id,a,b\n1,x,Y\n', 'id,a,b\n1,X,Y\n'],
    ['id,v\n1,a', 'id,v\n1,a\n2,b', 'id,v\n1,a\n3,c', 'id,v\n1,a\n2,b\n3,c'],
    ['id,v\n1,a\n', 'id,v,n\n1,a,new\n', 'id,v\n1,b\n2,c\n', 'id,v,n\n1,b,new\n2,c,\n'],
    ['id,v\n1,a\n2,b\n', 'id;v\r\n"1";"a"\r\n"2";"b"\r\n', 'id,v\n1,a\n2,z\n', 'id;v\r\n"1";"a"\r\n"2";"z"\r\n'],
    [
      'w,h,k\n1,2,x\n1,2,x\n1,6,x\n',
      'w,h,k\n1,2,x\n1,2,x\n1,6,y\n',
      'w,h,k\n0,0,q\n1,2,x\n1,2,x\n1,6,x\n',
      'w,h,k\n0,0,q\n1,2,x\n1,2,x\n1,6,y\n',
    ],
    ['id,v\n1,a\n', 'id,v\n1,a\n2,\n', 'id,v\n1,a\n2,c\n', 'id,v\n1,a\n2,c\n'],
  ])('%j, %j and %j merge cleanly', async (base, ours, theirs, expected) => {
    const { conflicts, file } = await merged(base, ours, theirs);
    expect([file(), conflicts]).toEqual([expected, []]);
  });

  test('notes and edits follow a renamed column', async () => {
    const ours = async (box) => {
      await box.commit({ 't.csv': 'id,q,r\n1,q1,r1\n' });
      await box.define('t', 'q', 'The second');
    };
    const { box, conflicts, file } = await merged('id,p,q,r\n1,p1,q1,r1\n', ours, 'id,p,qq,r\n1,p1,q1,r1\n');
    expect([file(), conflicts, await box.get('t@meaning[qq].definition')]).toEqual([
      'id,qq,r\n1,q1,r1\n',
      [],
      'The second',
    ]);
  });

  test('an edit against a dropped column is a conflict that names it', async () => {
    const { conflicts, file, resolve } = await merged('id,a,b\n1,x,y\n', 'id,a\n1,x\n', 'id,a,b\n1,x,NEW\n');
    expect([file(), conflicts]).toMatchObject(['id,a,b\n1,x,NEW\n', [{ facet: 'table', column: 'b' }]]);
    await resolve({ side: 'ours' });
    expect(file()).toBe('id,a\n1,x\n');
  });

  test('an edit against a deleted row is a conflict', async () => {
    const { conflicts, file, resolve } = await merged('id,v\n1,a\n2,b\n', 'id,v\n1,a\n', 'id,v\n1,a\n2,B\n');
    expect(conflicts).toMatchObject([{ row: '2', base: '2,b', sides: [{ value: null }, { value: '2,B' }] }]);
    await resolve({ take: 1 });
    expect(file()).toBe('id,v\n1,a\n');
  });

  test('two rows under one new key conflict, and both can be kept', async () => {
    const { conflicts, file, resolve } = await merged('id,v\n1,a\n', 'id,v\n1,a\n2,b\n', 'id,v\n1,a\n2,c\n');
    expect([conflicts.length, file()]).toEqual([1, 'id,v\n1,a\n2,c\n']);
    await resolve({ both: true });
    expect(file()).toBe('id,v\n1,a\n2,b\n2,c\n');
  });

  test('a conflict follows its row through later commits, and an edit of the cell resolves it', async () => {
    const { box } = await merged('id,v\n1,a\n', 'id,v\n1,b\n', 'id,v\n1,c\n');
    await box.commit({ 't.csv': 'id,w\n0,z\n1,c\n' });
    expect(await tql.conflicts(box.workspace)).toMatchObject([{ column: 'w', position: 1 }]);
    await box.get('t@table[1].w');
    expect(box.notices.at(-1)).toContain('in conflict');
    await box.commit({ 't.csv': 'id,w\n0,z\n1,d\n' });
    expect(await tql.conflicts(box.workspace)).toEqual([]);
  });

  test('edits in different chunks give the file and the tree of a direct commit', async () => {
    const table = (...rows) =>
      bigTable(30_000, (row, line) => (rows.includes(row) ? line.replace('item', 'edited item') : line));
    const { box, file } = await merged(table(), table(5, 20_000), table(6, 29_999));
    const direct = await sandbox({ 't.csv': table(5, 6, 20_000, 29_999) });
    expect(file()).toBe(direct.read('t.csv'));
    expect(box.git('rev-parse', 'tql/t.csv/main:table')).toBe(direct.git('rev-parse', 'tql/t.csv/main:table'));
  });

  test('a character that the file’s code page lacks turns the file into UTF-8', async () => {
    const latin = (box) => box.commit({ 't.csv': Buffer.from('id,v\n1,é\n2,b\n', 'latin1') });
    const { file } = await merged('id,v\n1,a\n2,b\n', latin, 'id,v\n1,a\n2,Ł\n');
    expect(file()).toBe('\uFEFFid,v\n1,é\n2,Ł\n');
  });
});

describe('notes', () => {
  const TABLE = 'id,v\n1,5\n';

  test.each([
    [{ side: 'ours' }, 'Gross'],
    [{ side: 'theirs' }, 'Net'],
    [{ both: true }, 'Gross; Net'],
    [{ value: 'Neither' }, 'Neither'],
  ])('two definitions conflict, the newer is shown, and %j settles it', async (choice, expected) => {
    const { box, conflicts, resolve } = await merged(TABLE, definition('Gross'), definition('Net'));
    expect(conflicts).toMatchObject([
      { facet: 'meaning', row: 'v', column: 'definition', sides: [{ value: 'Gross' }, { value: 'Net' }] },
    ]);
    expect(await box.get('t@meaning[v].definition')).toBe('Net');
    await resolve(choice);
    expect([await box.get('t@meaning[v].definition'), await tql.conflicts(box.workspace)]).toEqual([expected, []]);
  });

  test('clearing a cell is an edit', async () => {
    const { conflicts } = await merged(TABLE, definition(''), definition('Net'), definition('Gross'));
    expect(conflicts).toMatchObject([{ base: 'Gross', sides: [{ value: '' }, { value: 'Net' }] }]);
  });

  test("a person's row beats an inferred one", async () => {
    const limit = (box) => tql.set(box.workspace, { reference: 't@structure[v].maxValue', value: '100' });
    const { box, conflicts } = await merged(TABLE, limit, 'id,v\n1,7\n');
    expect([conflicts, await box.get('t@structure[v].maxValue')]).toEqual([[], '100']);
  });

  test('two teams that each ask do not conflict, and the log is in time order', async () => {
    const asking = (question, timezone, formula) => (box) => tql.ask(box.workspace, { question, timezone, formula });
    const { box, conflicts } = await merged(
      'at,v\n2025-03-03T01:00:00Z,5\n',
      asking('sum yesterday', 'Asia/Tokyo', 'SUM(v)'),
      asking('rows yesterday', 'Europe/Oslo', 'COUNT(*)'),
    );
    expect([conflicts, await box.get('t@query.message')]).toEqual([[], ['sum yesterday', 'rows yesterday']]);
  });

  test('after a criss-cross, two different resolutions are a new conflict, and one alone stands', async () => {
    const { box, resolve, conflicts } = await merged(TABLE, definition('Gross'), definition('Net'));
    await resolve({ take: 1 });
    expect((await tql.merge(box.workspace, { revision: 'side', dryRun: true })).conflicts).toEqual([]);
    await on(box, 'side');
    await resolve({ take: 2 });
    const again = (await tql.merge(box.workspace, { revision: 'main' })).conflicts;
    expect(again.map(({ sides }) => sides.map(({ value }) => value).sort())).toEqual([['Gross', 'Net']]);
    expect(again[0].id).not.toBe(conflicts[0].id);
  });

  test('a dry run changes nothing, not even by committing an edit', async () => {
    const { box } = await merged(TABLE, definition('Gross'), 'id,v\n1,6\n');
    const refs = box.git('for-each-ref');
    box.replace('t.csv', '6', '8');
    expect(await tql.merge(box.workspace, { revision: 'side', dryRun: true })).toMatchObject({ outcome: 'merged' });
    expect(box.git('for-each-ref')).toBe(refs);
  });

  test("another trace's notes come in by column", async () => {
    const box = await sandbox({ 't.csv': 'id,Net Units,v\n1,2,3\n', 'other.csv': 'net_units,v,w\n1,2,3\n' });
    for (const column of ['net_units', 'v', 'w']) await box.define('other', column, `Their ${column}`);
    await box.define('t', 'v', 'Ours');
    const { conflicts } = await tql.mergeFrom(box.workspace, { trace: 't.csv', from: 'other' });
    expect(await box.get('t.csv@meaning.definition')).toEqual(['', 'Their net_units', 'Ours']);
    expect(conflicts).toMatchObject([{ row: 'v' }]);
  });
});

test('a branch name that a ref could not hold whole is refused, and the longest that it can is usable', async () => {
  const box = await sandbox({ 't.csv': 'id\n1\n' });
  await expect(tql.createBranch(box.workspace, { branch: '監'.repeat(21) })).rejects.toThrow(
    "cannot be a branch's name",
  );
  await tql.createBranch(box.workspace, { branch: '監'.repeat(20) });
  await on(box, '監'.repeat(20));
  expect(await tql.branches(box.workspace)).toContainEqual(
    expect.objectContaining({ branch: '監'.repeat(20), current: true }),
  );
});

describe('branches', () => {
  const TABLE = 'id,v\n1,a\n';
  const head = (box, branch = 'main') => box.git('rev-parse', `tql/t.csv/${branch}`);

  test('a branch that is behind moves up with no commit, and one that is ahead stays', async () => {
    const box = await sandbox({ 't.csv': TABLE });
    await tql.createBranch(box.workspace, { branch: 'side' });
    await box.commit({ 't.csv': `${TABLE}2,b\n` });
    const behind = await tql.merge(box.workspace, { revision: 'side' });
    await on(box, 'side');
    expect([behind, await tql.merge(box.workspace, { revision: 'main' })]).toMatchObject([
      { outcome: 'up-to-date', documents: 0, changes: [] },
      { outcome: 'fast-forward', documents: 1, changes: ['1 row added'] },
    ]);
    expect(head(box, 'side')).toBe(head(box));
  });

  test("a merge's first parent is the branch that it was made on", async () => {
    const { box } = await merged(TABLE, definition('Gross'), 'id,v\n1,b\n');
    expect(box.git('log', '--format=%s', '-1', `${head(box)}^1`)).toBe('define v');
  });

  test('each side of a conflict is the commit that wrote it, not a later one', async () => {
    const thenMore = (value, id) => async (box) => {
      await box.commit({ 't.csv': `id,v\n1,${value}\n` }, { message: `cell ${value}` });
      await tql.define(box.workspace, { column: 'v', definition: value, message: `note ${value}` });
      await box.commit({ 't.csv': `id,v\n${id},x\n1,${value}\n` });
    };
    const { box, conflicts } = await merged(TABLE, thenMore('b', 2), thenMore('c', 3));
    const messages = conflicts.flatMap(({ sides }) =>
      sides.map(({ commit }) => box.git('log', '--format=%s', '-1', commit)),
    );
    expect(messages).toEqual(['cell b', 'cell c', 'note b', 'note c']);
  });

  test('of three sides, ours is the one that was shown here before the last merge', async () => {
    const box = await sandbox({ 't.csv': TABLE });
    const branches = ['main', 'second', 'third'];
    for (const branch of branches.slice(1)) await tql.createBranch(box.workspace, { branch });
    for (const branch of branches) {
      box.time += 1000;
      await on(box, branch);
      await box.define('t', 'v', branch);
    }
    await on(box, 'main');
    for (const revision of branches.slice(1)) await tql.merge(box.workspace, { revision });
    await expect(tql.resolve(box.workspace, { all: { side: 'theirs' } })).rejects.toThrow('several other sides');
    await tql.resolve(box.workspace, { all: { side: 'ours' } });
    expect(await box.get('t@meaning[v].definition')).toBe('second');
  });

  test('after a criss-cross, both merge bases count', async () => {
    const { box } = await merged('id,a,b\n1,x,y\n', 'id,a,b\n1,X,y\n', 'id,a,b\n1,x,Y\n');
    await box.commit({ 't.csv': 'id,a,b\n1,x,y\n' }, { asIs: true });
    await on(box, 'side');
    await box.commit({ 't.csv': 'id,a,b\n1,X,Y\n2,p,q\n' });
    const { conflicts } = await tql.merge(box.workspace, { revision: 'main' });
    expect([box.read('t.csv'), conflicts]).toEqual(['id,a,b\n1,x,y\n2,p,q\n', []]);
  });

  const UNKEYED = 'k,a,b\nx,1,p\nx,2,q\n';
  const declareKey = (box) => box.commit({ 't.csv': `${box.read('t.csv')}y,3,r\n` }, { key: ['b'] });

  test.each([0, 1])('a key that side %i declared is kept', async (side) => {
    const edited = UNKEYED.replace('1', '5');
    const { box } = await merged(UNKEYED, ...[edited, edited].with(side, declareKey));
    expect(await box.get('t@structure.key')).toEqual(['', '', 'true']);
  });

  test('a declared key follows its column through a rename on the other side', async () => {
    const saving = (from, to) => (box) => box.commit({ 't.csv': box.read('t.csv').replaceAll(from, to) });
    const { box } = await merged(UNKEYED, saving('b', 'B'), saving(',', ';'), declareKey);
    expect(await box.get('t@structure[B].key')).toBe('true');
  });

  test('the notes are inferred again from the merged table', async () => {
    const { box } = await merged('id,v\n1,5\n', 'id,v\n1,5\n2,9\n', 'id,v\n0,1\n1,5\n');
    expect(await box.get('t@structure[v]')).toMatchObject({ minValue: '1', maxValue: '9' });
  });
});

test('a conflict between whole rows names the author of a side that only filled a new column', async () => {
  const { finance, ops } = await twoTeams({ 't.csv': 'no,item,q\n1,A,5\n2,B,7\n' });
  await finance.commit({ 't.csv': 'no,item,q\n1,A,5\n2,C,9\n' });
  await finance.push();
  await ops.commit({ 't.csv': 'no,item,q,memo\n1,A,5,\n2,B,7,late\n' });
  const [{ conflicts }] = await ops.pull();
  expect(conflicts[0].sides.map(({ author, value }) => `${author.split(' ')[0]} ${value}`).sort()).toEqual([
    'finance ',
    'ops late',
  ]);
});
