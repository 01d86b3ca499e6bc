import fs from 'node:fs';
import fc from 'fast-check';
import iconv from 'iconv-lite';
import { expect, test } from 'vitest';
import * as tql from '../../src/index.ts';
import { awkwardText } from '../support/arbitraries.ts';
import { fixture, sandbox } from '../support/sandbox.ts';
import { bigTable } from '../support/tables.ts';

const exported = async (box, trace, revision = undefined) =>
  Buffer.concat([...(await tql.exportTrace(box.workspace, { trace, revision, format: 'csv' }))]);
const tableOf = async (box, trace = 't.csv') => (await tql.show(box.workspace, { trace })).table;

const PLAIN = 'id,city,note\n1,Zürich,"a, b"\n2,Besançon,"two\nlines"\n';
const SAVED_AS = {
  'UTF-8 with a BOM': `\uFEFF${PLAIN}`,
  'UTF-16LE': iconv.encode(`\uFEFF${PLAIN}`, 'utf-16le'),
  'UTF-16BE with no BOM': iconv.encode(PLAIN, 'utf-16be'),
  'windows-1252': iconv.encode(PLAIN, 'windows-1252'),
  'semicolons and CRLF': 'id;city;note\r\n1;Zürich;a, b\r\n2;Besançon;"two\nlines"\r\n',
  'tabs and CR': 'id\tcity\tnote\r1\tZürich\ta, b\r2\tBesançon\t"two\nlines"',
  'a sep= line': 'sep=|\nid|city|note\n1|Zürich|a, b\n2|Besançon|"two\nlines"\n',
  'titles and empty records': `Cities,,\nAs of today,,\n,,\n${PLAIN},,\n\n`,
  'every cell quoted': '"id","city","note"\n"1","Zürich","a, b"\n"2","Besançon","two\nlines"\n',
};

test.each(Object.keys(SAVED_AS))('saving again with %s changes no cell, and exports as saved', async (name) => {
  const box = await sandbox({ 't.csv': PLAIN });
  await box.commit({ 't.csv': SAVED_AS[name], 'fresh.csv': SAVED_AS[name] });
  expect(await tql.diffPatch(box.workspace, { trace: 't.csv', from: 0, to: 1 })).toEqual([]);
  expect(await tableOf(box, 'fresh.csv')).toEqual(await tableOf(box));
  expect(await exported(box, 't.csv')).toEqual(Buffer.from(SAVED_AS[name]));
});

test.each([
  ['windows-1251', 'Москва большой город на реке'],
  ['windows-1250', 'Łódź i Białystok są miastami'],
  ['shift_jis', 'これは東京の大きな町です。とてもにぎやかです'],
  ['windows-1252', '5 € “quoted”'],
])('%s is recognised, with a warning that names the flag', async (encoding, text) => {
  const box = await sandbox({ 't.csv': iconv.encode(`id,v\n1,${text}\n`, encoding) });
  expect(await box.get('t@table[0].v')).toBe(text);
  expect(box.notices.join()).toContain('--encoding');
});

test('a code page that shows only late in a large file is still recognised', async () => {
  const box = await sandbox({ 't.csv': iconv.encode(`${bigTable(9000)}9000,café,1,x\n`, 'windows-1252') });
  expect(await box.get('t@table[9000].label')).toBe('café');
});

test.each([
  [
    'id,note\n1,""\n2,\n3,NULL\n4, \n5,NA\n',
    ['id', 'note'],
    [
      ['1', ''],
      ['2', ''],
      ['3', 'NULL'],
      ['4', ' '],
      ['5', 'NA'],
    ],
  ],
  [',city,pop\n0,Oslo,7\n', ['column_1', 'city', 'pop'], [['0', 'Oslo', '7']]],
  ['a,a,a_2,__proto__\n1,2,3,4\n', ['a', 'a_3', 'a_2', '__proto___2'], [['1', '2', '3', '4']]],
  [
    'a,b\n1\n2,3,4\n',
    ['a', 'b', 'column_3'],
    [
      ['1', '', ''],
      ['2', '3', '4'],
    ],
  ],
  ['price\n1,5\n2,25\n', ['price'], [['1,5'], ['2,25']]],
  ['a,b\n5" pipe,"big" one\n', ['a', 'b'], [['5" pipe', '"big" one']]],
  ['# exported today, by hand\na,b\n1,2\n', ['a', 'b'], [['1', '2']]],
  [
    'a, "b"\n1, "x, y"\n"p" or "q", 5"\n',
    ['a', 'b'],
    [
      ['1', 'x, y'],
      ['"p" or "q"', ' 5"'],
    ],
  ],
  ['a,b', ['a', 'b'], []],
])('%j', async (csv, columns, rows) => {
  const box = await sandbox({ 't.csv': csv });
  const table = await tableOf(box);
  expect([table.columns, table.rows.map((row) => columns.map((name) => row[name]))]).toEqual([columns, rows]);
  await box.define('t', columns[0], 'The first');
  expect((await exported(box, 't.csv')).toString()).toBe(csv);
});

test.each(
  [
    ['', 't.csv: the file is empty'],
    [Buffer.from('504b030414000600', 'hex'), 'an Excel workbook'],
    [Buffer.from([1, 2, 3, 0, 0, 4, 5, 200, 0, 1]), 'a binary file'],
    ['<!DOCTYPE html><html>', 'a web page'],
    ['a,b\n1,2\n3,"open\n4,5\n', 't.csv, line 3: a quoted cell opens here and never closes'],
    ['a,b\n1,"open\n2,"next"\n', 't.csv, line 2: a quoted cell opens here'],
    [`${bigTable(5000)}1,"open\n`, 't.csv, line 5002:'],
    [Buffer.concat([Buffer.from('a\né\n'), Buffer.from([0xe9, 10])]), 't.csv, line 3: the text is not valid utf-8'],
    [`${'c,'.repeat(20_000)}c\n`, '20,001 columns, and the limit is 20,000'],
    [`a,b\n1,${'x'.repeat(17 << 20)}\n`, 't.csv, line 2: a cell is larger than the limit of 16 MB'],
  ].map(([content, message]) => ({ content, message })),
)('refused while the others commit: $message', async ({ content, message }) => {
  const box = await sandbox();
  box.write({ 't.csv': content, 'fine.csv': 'a\n1\n' });
  const { status, stderr } = box.run(['commit', '.']);
  expect([status, stderr]).toEqual([2, expect.stringContaining(message)]);
  expect(box.json('list').map(({ trace }) => trace)).toEqual(['fine.csv']);
  expect(box.exists('t.csv.tql')).toBe(false);
});

test('a doubtful guess names its flag, and flags are remembered', async () => {
  const box = await sandbox({ 't.csv': '1,2;3\n4,5;6\n' });
  expect(box.notices.join()).toContain('--no-header');
  box.cli('commit', 't.csv', '--no-header', '--delimiter', 'comma');
  await box.commit({ 't.csv': '7,8;9\n' });
  expect((await tableOf(box)).rows).toEqual([{ column_1: '7', column_2: '8;9' }]);
});

test.each([
  ['a,b;c\n1,2;3\n4,5;6\n', '--delimiter comma'],
  ['id,,\na,b,c\nd,e,f\n', '--skip-lines 0'],
])('%j could go either way, and the warning says %s', async (csv, flag) => {
  expect((await sandbox({ 't.csv': csv })).notices.join()).toContain(flag);
});

test('a declared key that repeats is reported, and no row collapses', async () => {
  const box = await sandbox();
  await box.commit({ 't.csv': 'id,v\n1,a\n1,b\n2,c\n' }, { key: ['id'] });
  await box.commit({ 't.csv': 'id,v\n1,z\n1,b\n2,c\n' });
  expect(box.notices.filter((notice) => notice.includes('the key id repeats'))).toHaveLength(2);
  expect((await tql.diff(box.workspace, { from: 0, to: 1 })).table).toMatchObject({
    cellsChanged: 1,
    rowsAdded: 0,
    rowsRemoved: 0,
  });
});

test('an edit keeps the dialect, the encoding and every other byte', async () => {
  const box = await sandbox({ 'b.csv': fixture('branches.csv') });
  await tql.set(box.workspace, { reference: 'b@table[1].Filiale', value: 'Fürth; Süd' });
  expect(fs.readFileSync(box.path('b.csv'), 'latin1')).toBe(
    fixture('branches.csv').toString('latin1').replace('München', '"Fürth; Süd"'),
  );
  await expect(tql.set(box.workspace, { reference: 'b@table[1].Filiale', value: 'Łódź' })).rejects.toThrow(
    'has no "Ł"',
  );
});

test('any file survives the store, or is refused with a reason', async () => {
  const box = await sandbox();
  const text = fc.array(awkwardText, { minLength: 3, maxLength: 30 }).map((parts) => parts.join(''));
  const encoded = fc
    .tuple(text, fc.constantFrom('utf-8', 'utf-16le', 'windows-1252'))
    .map(([content, encoding]) => iconv.encode(content, encoding, { addBOM: encoding === 'utf-16le' }));
  let kept = 0;
  await fc.assert(
    fc.asyncProperty(fc.oneof(encoded, fc.uint8Array({ maxLength: 40 }).map(Buffer.from)), async (bytes) => {
      box.write({ 't.csv': bytes });
      const { failures } = await tql.commit(box.workspace, { paths: ['t.csv'] });
      if (failures[0]) return void expect(failures[0].error.code, failures[0].error.message).toBe('unreadable_table');
      kept++;
      expect(await exported(box, 't.csv')).toEqual(bytes);
    }),
  );
  expect(kept).toBeGreaterThan(50);
  await box.expectSound();
});
