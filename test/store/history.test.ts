import fs from 'node:fs';
import { describe, expect, test } from 'vitest';
import * as tql from '../../src/index.ts';
import { git, sandbox } from '../support/sandbox.ts';
import { bigTable } from '../support/tables.ts';

const SALES = { 'sales.csv': 'id,units,city\n1,5,Oslo\n2,7,Bern\n3,9,Rome\n' };

describe('notes', () => {
  test("a person's notes stay through edits and a rename, and a dropped column's remain in history", async () => {
    const box = await sandbox(SALES);
    await box.define('sales', 'units', 'Boxes sold');
    await box.define('sales', 'city', 'Where');
    await tql.insert(box.workspace, { facet: 'tasks', fields: { name: 'sold', formula: 'SUM(units)' } });
    const [{ message }] = await box.commit({ 'sales.csv': 'id,box count\n1,5\n2,7\n3,9\n4,1\n' });
    expect(message).toContain('1 row added, units renamed to box count, column city removed');
    expect(await box.get('sales@meaning.definition')).toEqual(['', 'Boxes sold']);
    expect(await box.get('sales@tasks[sold].formula')).toBe('SUM("box count")');
    expect(await box.get('sales#document[2].@meaning[city].definition')).toBe('Where');
    expect(
      (await tql.log(box.workspace, { trace: 'sales', column: 'box count' })).map(({ document }) => document),
    ).toEqual([4, 1, 0]);
    expect((await tql.blame(box.workspace, { column: 'box count' }))[0]).toMatchObject({
      facet: 'meaning',
      document: 1,
    });
  });

  test('a row that is edited by hand becomes its author’s, and is committed before any command', async () => {
    const box = await sandbox(SALES);
    box.replace('sales.csv.tql', /\| units +\| +\|/, '| units | Boxes |');
    box.replace('sales.csv', 'Rome', 'Roma');
    expect((await tql.status(box.workspace)).changed).toEqual(['sales.csv', 'sales.csv.tql']);
    expect((await box.define('sales', 'city', 'Where')).document).toBe(2);
    expect(await box.get('sales@meaning[units]')).toEqual({
      column: 'units',
      definition: 'Boxes',
      user_confirmed: 'true',
      source: 'finance',
    });
    expect(box.read('sales.csv')).toContain('Roma');
  });

  test('stray text in a notes file is an error, and is never dropped', async () => {
    const box = await sandbox(SALES);
    box.write({ 'sales.csv.tql': `ask ops about this\n${box.read('sales.csv.tql')}` });
    await expect(box.define('sales', 'city', 'Where')).rejects.toThrow('sales.csv.tql, line 1');
    expect(box.read('sales.csv.tql')).toMatch(/^ask ops/);
  });

  test('inference changes only what the data contradicts', async () => {
    const box = await sandbox(SALES);
    await box.commit({ 'sales.csv': 'id,units,city\n1,6,Oslo\n2,70,Bern\n' });
    expect(await box.get('sales@structure[units]')).toMatchObject({ minValue: '5', maxValue: '70' });
  });

  test('an answered question stays closed, until the data contradicts it', async () => {
    const box = await sandbox({ 't.csv': 'id,d\n1,03/04/2021\n' });
    const [{ id }] = await tql.questions(box.workspace);
    await tql.answer(box.workspace, { id, option: 'day first' });
    expect(await box.get('t@structure[d]')).toMatchObject({ format: 'DD/MM/YYYY', source: 'finance' });
    await box.commit({ 't.csv': 'id,d\n1,03/04/2021\n2,05/06/2021\n' });
    expect(await tql.questions(box.workspace)).toEqual([]);
    await box.commit({ 't.csv': 'id,d\n1,03/04/2021\n2,05/06/2021\n3,12/25/2021\n' });
    expect(await tql.questions(box.workspace)).toMatchObject([
      { type: 'date_order', evidence: expect.stringContaining('12/25/2021') },
    ]);
  });

  test('a definition can settle a question, and a dismissed one does not return', async () => {
    const box = await sandbox({ 't.csv': 'id,price,fee\n1,4,1\n' });
    await box.define('t', 'price', 'In euros');
    const [{ id, columns }] = await tql.questions(box.workspace);
    expect(columns).toEqual(['fee']);
    await tql.answer(box.workspace, { id, dismiss: true });
    await box.commit({ 't.csv': 'id,price,fee\n1,4,2\n' });
    expect(await tql.questions(box.workspace)).toEqual([]);
  });

  test('check tests confirmed rows only, and commit warns but records', async () => {
    const box = await sandbox(SALES);
    for (const column of ['id', 'units'])
      await tql.set(box.workspace, { reference: `sales@structure[${column}].user_confirmed`, value: 'true' });
    await box.commit({ 'sales.csv': 'id,units,city\n1,50,\n1,x,Bern\n3,,Rome\n' });
    expect(box.notices.join()).toContain('violations of confirmed @structure');
    const { status, stdout } = box.run(['check', '--json']);
    expect([status, JSON.parse(stdout).map(({ row, column, rule }) => `${row} ${column} ${rule}`)]).toEqual([
      1,
      ['0 units maxValue', '1 units dataType', '1 id key', '2 units nullAllowed'],
    ]);
  });
});

describe('documents', () => {
  test('restore gives an equal tree, and brings back a missing file', async () => {
    const box = await sandbox(SALES);
    await box.commit({ 'sales.csv': 'id\n9\n' });
    fs.rmSync(box.path('sales.csv'));
    await tql.restore(box.workspace, { revision: 0 });
    const [newest, , first] = box.git('log', '--format=%T', 'tql/sales.csv/main').split('\n');
    expect([newest, box.read('sales.csv')]).toEqual([first, SALES['sales.csv']]);
  });

  test('a patch applies wholly or not at all', async () => {
    const box = await sandbox(SALES);
    const edit = { op: 'replace', path: '/table/rows/1/city', value: 'Bonn' };
    await expect(
      tql.apply(box.workspace, { patch: [edit, { op: 'test', path: '/table/rows/0/id', value: '9' }] }),
    ).rejects.toThrow('operation 2');
    expect(box.read('sales.csv')).toBe(SALES['sales.csv']);
    await tql.apply(box.workspace, { patch: [edit] });
    expect(box.read('sales.csv')).toBe(SALES['sales.csv'].replace('Bern', 'Bonn'));
  });

  test('rows and columns of the table are inserted and deleted in the file', async () => {
    const box = await sandbox({ 't.csv': 'id;a;b\r\n"x";1;2' });
    await tql.insert(box.workspace, { facet: 'table', fields: { id: 'y', b: '4' } });
    await tql.remove(box.workspace, { reference: 't@table.a' });
    expect(box.read('t.csv')).toBe('id;b\r\n"x";2\r\ny;4');
    await tql.remove(box.workspace, { reference: 't@table[x]' });
    expect(await box.get('t$diff(2,3).@table[0]')).toEqual([{ op: 'remove', path: '/table/rows/0' }]);
  });

  test('a conversation file gains a commit for each new document, and is rewritten whole', async () => {
    const document = (value) => `#document:\n@table:\n| v |\n|---|\n| ${value} |\n`;
    const box = await sandbox({ 'audit.tql': document(1) + document(2) });
    await box.commit({ 'audit.tql': document(1) + document(2) + document(3) });
    await box.define('audit', 'v', 'A value');
    expect(box.read('audit.tql')).toMatch(/^#conversation\[4\]:.*\$diff\[\+2→\+3\]:\n@meaning\[1\]:/s);
    box.replace('audit.tql', /A value(?!.*A value)/s, 'Edited');
    expect(await box.commit()).toMatchObject([{ document: 4 }]);
    expect(await box.commit()).toMatchObject([{ changed: false }]);
  });

  test('mv and untrack keep history, and the old name is free again', async () => {
    const box = await sandbox(SALES);
    await tql.move(box.workspace, { path: 'old/2024.csv' });
    await box.commit({ 'sales.csv': 'other\n1\n' });
    await tql.untrack(box.workspace, { trace: '2024' });
    await box.commit({}, { paths: ['.'] });
    expect(box.json('list')).toMatchObject([{ trace: 'sales.csv', documents: 1 }]);
    expect(await box.commit({}, { paths: ['old/2024.csv'] })).toMatchObject([{ document: 1 }]);
    expect(box.exists('old/2024.csv.tql')).toBe(true);
  });
});

describe('the store', () => {
  test('awkward names work, also after stock git has packed everything', async () => {
    const names = [
      'a b.csv',
      'Sales.csv',
      'sales.csv',
      'données/été.csv',
      'x..y~^:?*[@{.lock.csv',
      '-rf.csv',
      `${'é'.repeat(100)}.csv`,
    ];
    const box = await sandbox(Object.fromEntries(names.map((name, index) => [name, `v${index}\n${index}\n`])));
    box.git('gc', '--aggressive', '--prune=now');
    for (const [index, name] of names.entries()) await box.define(name, `v${index}`, name);
    expect(box.json('list').map(({ trace }) => trace)).toEqual(names.toSorted());
    expect(new Set(box.git('for-each-ref', '--format=%(refname)').toLowerCase().split('\n')).size).toBe(names.length);
    await box.expectSound();
  });

  test('an edit stores one chunk, whether it comes from the file or a command, and deltas are read', async () => {
    const edited = bigTable(30_000, (row, line) => (row === 15_000 ? line.replace('item', 'thing') : line));
    const [byFile, byCommand, fresh] = [
      await sandbox({ 't.csv': bigTable(30_000) }),
      await sandbox({ 't.csv': bigTable(30_000) }),
      await sandbox({ 't.csv': edited }),
    ];
    await byFile.commit({ 't.csv': edited });
    await tql.set(byCommand.workspace, {
      reference: 't@table[15000].label',
      value: await byFile.get('t@table[15000].label'),
    });
    const tree = (box) => box.git('rev-parse', 'tql/t.csv/main:table');
    expect([tree(byFile), tree(byCommand)]).toEqual([tree(fresh), tree(fresh)]);
    expect(byFile.git('rev-list', '--objects', 'tql/t.csv/main~..tql/t.csv/main').match(/\.csv$/gm)).toHaveLength(1);
    byFile.git('gc', '--aggressive');
    expect(byFile.cli('export', 't', '0', '--format', 'csv')).toBe(bigTable(30_000));
    expect(byFile.cli('export', 't', '--format', 'csv')).toBe(edited);
  });

  test('a table large enough for a second thread is inferred, rewritten and refused like any other', async () => {
    const csv = bigTable(300_000, (row, line) => (row === 290_000 ? '290000,late,0.5,x\n' : line));
    const box = await sandbox({ 't.csv': csv });
    expect(await box.get('t@structure.dataType')).toEqual(['integer', 'string', 'decimal', 'enum']);
    await tql.set(box.workspace, { reference: 't@table[290000].label', value: 'later' });
    expect(box.read('t.csv') === csv.replace(',late,', ',later,')).toBe(true);
    box.write({ 'u.csv': csv.replace(',late,', `,${'x'.repeat(17 << 20)},`) });
    expect(box.json('commit', 'u.csv').error.message).toMatch(/^u.csv, line 290002: a cell is larger/);
  });

  test('a change of notes does not read the table', async () => {
    const box = await sandbox({ 't.csv': bigTable(5000) });
    box.cli('status');
    const chunk = box.git('rev-parse', 'tql/t.csv/main:table/00/01.csv');
    fs.rmSync(box.path(`.tqlstore/objects/${chunk.slice(0, 2)}/${chunk.slice(2)}`));
    box.cli('define', 't', 'units', 'Boxes');
    expect(box.run(['export', 't', '--format', 'csv']).stderr).toContain('is missing');
  });

  test('an edit that keeps size and time is still seen', async () => {
    const box = await sandbox(SALES);
    const past = new Date('2020-01-01');
    fs.utimesSync(box.path('sales.csv'), past, past);
    await box.commit();
    box.replace('sales.csv', 'Oslo', 'Kiel');
    fs.utimesSync(box.path('sales.csv'), past, past);
    expect(await box.commit()).toMatchObject([{ changed: true }]);
  });

  test('it stays out of a code repository around it', async () => {
    const box = await sandbox(SALES);
    git(box.dir, 'init');
    expect(git(box.dir, 'status', '--porcelain')).toBe('?? sales.csv\n?? sales.csv.tql');
  });

  test('eight processes that define different columns at once all succeed', async () => {
    const columns = [...'abcdefgh'];
    const box = await sandbox({ 't.csv': `${columns}\n${columns}\n` });
    const runs = await Promise.all(columns.map((column) => box.start(['define', 't', column, `About ${column}`]).done));
    expect(runs.map(({ status }) => status)).toEqual(columns.map(() => 0));
    expect(await box.get('t@meaning.definition')).toEqual(columns.map((column) => `About ${column}`));
  });

  test('a newer format is refused with advice to upgrade', async () => {
    const box = await sandbox(SALES);
    box.replace('.tqlstore/settings.json', '"formatVersion": 1', '"formatVersion": 2');
    expect(box.json('list').error).toMatchObject({ code: 'newer_format', hint: expect.stringContaining('upgrade') });
  });
});
