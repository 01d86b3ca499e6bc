import fs from 'node:fs';
import { join } from 'node:path';
import iconv from 'iconv-lite';
import { describe, expect, test } from 'vitest';
import * as tql from '../../src/index.ts';
import { seeded } from '../support/arbitraries.ts';
import { randomDialect, randomTable, writeTable } from '../support/dialects.ts';
import { ROOT, Sandbox, sandbox, twoTeams } from '../support/sandbox.ts';
import { bigTable, lines } from '../support/tables.ts';

const exported = async (box, trace = 't.csv') =>
  Buffer.concat([...(await tql.exportTrace(box.workspace, { trace, format: 'csv' }))]).toString();
const manifest = (box, trace = 't.csv') => JSON.parse(box.git('show', `tql/${trace}/main:manifest.json`));
const set = (box, reference, value) => tql.set(box.workspace, { reference, value });
const warnings = (box) => box.notices.splice(0).filter((notice) => /^line \d/.test(notice));

async function tableOf(box, trace = 't.csv') {
  const { columns, rows } = (await tql.show(box.workspace, { trace })).table;
  return { headers: columns, rows: rows.map((row) => columns.map((name) => row[name])) };
}

const SINGLE = "'id','name'\n1,'Lee, Ann'\n2,'Kim'\n";
const ESCAPED = 'id,name\n1,"6\\", round"\n2,"Kim"\n';
const SPANNED = 'id,Travel,,name\n,Air,Rail,\n1,10,20,Ann\n2,30,45,Kim\n';
const UNITS = 'id,mass,name\n,kg,\n1,2.5,Ann\n2,3.5,Kim\n';
const ALIGNED = 'id   mass  name\n 1    2.5  Ann\n 2   13.5  Kim\n';
const HEADLESS = '1,2.5,Ann\n2,3.5,Kim\n3,4.25,Roy\n';

test.each([
  ['single quotes', SINGLE, 2, "O'Neill", "2,'O''Neill'"],
  ['backslashes', ESCAPED, 2, 'a\\"b', '2,"a\\\\\\"b"'],
  ['padded quotes', 'id , name , n\n1 , "a, b" , 5\n2 , Kim , 6\n', 2, 'x, y', '2 , "x, y" , 6'],
  ['aligned spaces', ALIGNED, 2, 'Bo Kim', ' 2   13.5  "Bo Kim"'],
  ['two header lines', SPANNED, 2, 'Bo', '2,30,45,Bo'],
  ['units', UNITS, 2, 'Bo', '2,3.5,Bo'],
  ['single spaces', 'id mass name\n1 2.5 Ann\n2 3.5 Kim\n', 1, '', '2 3.5 ""'],
  ['hashes', 'id#mass#name\n1#2.5#Ann\n2#3.5#Kim\n', 1, 'no. #4', '2#3.5#"no. #4"'],
])('a file with %s is exported as it is, and an edit keeps its dialect', async (_, text, version, value, record) => {
  const box = await sandbox({ 't.csv': text });
  expect([await exported(box), manifest(box).formatVersion]).toEqual([text, version]);
  await set(box, 't@table[1].name', value);
  expect(box.read('t.csv')).toBe(text.replace(/.*\n$/, () => `${record}\n`));
  expect(await box.get('t@table[1].name')).toBe(value);
  expect([box.json('status').changed, warnings(box)]).toEqual([[], []]);
  await box.expectSound();
});

test('any edit of a table in any dialect reads back from its file', async () => {
  const random = seeded(11);
  const values = ['', ' x ', "it's", 'a "b"', 'end\\', '\\"', 'a,;|#: b', 'a\tb', 'two\nlines', '<<<<<<< HEAD'];
  const box = await sandbox();
  for (let round = 0; round < 30; round++) {
    const table = randomTable(random);
    const { text, expected, options } = writeTable(table, randomDialect(random, table));
    const trace = `t${round}.csv`;
    await box.commit({ [trace]: text }, options);
    const [row, column] = [random(expected.rows.length), random(expected.headers.length)];
    const value = values[round % values.length];
    expected.rows[row][column] = value;
    const path = `/table/rows/${row}/${expected.headers[column]}`;
    await tql.apply(box.workspace, { trace, patch: [{ op: 'replace', path, value }] });
    expect(await tableOf(box, trace), text).toEqual(expected);
    expect(tql.readCsv(box.path(trace), options), text).toEqual(expected);
  }
});

test('a cell that a file without quotes cannot hold is refused', async () => {
  const box = await sandbox();
  await box.commit({ 't.csv': 'id,v\n1,"a\n' }, { quote: '' });
  await expect(set(box, 't@table[0].v', 'a,b')).rejects.toThrow('cannot hold the cell "a,b"');
  expect(await box.get('t@table[0].v')).toBe('"a');
});

test.each([
  ['a spanned one', SPANNED, 'Travel Air', 'id,Travel,name\n,Rail,\n1,20,Ann\n2,45,Kim\n'],
  ['one beside a span', SPANNED, 'name', 'id,Travel,\n,Air,Rail\n1,10,20\n2,30,45\n'],
  ['one beside units', UNITS, 'id', 'mass,name\nkg,\n2.5,Ann\n3.5,Kim\n'],
])('dropping a column keeps the lines of the header: %s', async (_, text, column, expected) => {
  const box = await sandbox({ 't.csv': text });
  const { headers } = await tableOf(box);
  box.cli('delete', `t@table.${column}`);
  expect([box.read('t.csv'), (await tableOf(box)).headers]).toEqual([
    expected,
    headers.filter((name) => name !== column),
  ]);
});

test.each([
  [
    'single quotes',
    SINGLE,
    SINGLE.replace('Kim', "O''Neill"),
    `${SINGLE}3,'Roy, Cy'\n`,
    "'id','name'\n1,'Lee, Ann'\n2,'O''Neill'\n3,'Roy, Cy'\n",
  ],
  [
    'a side saved as standard CSV',
    SINGLE,
    'id,name\n1,"Lee, Ann"\n2,Kim\n',
    `${SINGLE}3,'O''Neill, Cy'\n`,
    'id,name\n1,"Lee, Ann"\n2,Kim\n3,"O\'Neill, Cy"\n',
  ],
  [
    'a new column under units',
    UNITS,
    'id,mass,name,size\n,kg,,cm\n1,2.5,Ann,7\n2,3.5,Kim,9\n',
    UNITS.replace('3.5', '4.5'),
    'id,mass,name,size\n,kg,,cm\n1,2.5,Ann,7\n2,4.5,Kim,9\n',
  ],
  [
    'no header',
    HEADLESS,
    HEADLESS.replace('2.5', '2.75'),
    HEADLESS.replace('Roy', 'Cy'),
    '1,2.75,Ann\n2,3.5,Kim\n3,4.25,Cy\n',
  ],
])('a merge through a remote keeps the dialect: %s', async (_, base, ours, theirs, expected) => {
  const { finance, ops } = await twoTeams({ 't.csv': base });
  await finance.commit({ 't.csv': ours });
  await finance.push();
  await ops.commit({ 't.csv': theirs });
  await ops.pull();
  expect([ops.read('t.csv'), await tql.conflicts(ops.workspace)]).toEqual([expected, []]);
});

test.each([
  ['single quotes', (n) => `${n},'a "${n}\nb, c'`, 'a "9000\nb, c'],
  ['backslashes', (n) => `${n},"a \\"${n}\nb, c"`, 'a "9000\nb, c'],
])('a large table with %s is cut between its records', async (_, record, last) => {
  const text = `id,note\n${lines(9000, record)}`;
  const box = await sandbox({ 't.csv': text });
  expect(manifest(box).chunkRows.length).toBeGreaterThan(2);
  expect([manifest(box).rows, await box.get('t@table[8999].note'), warnings(box)]).toEqual([9000, last, []]);
  expect(await exported(box)).toBe(text);
  await box.expectSound();
});

test('the second byte of a Japanese character escapes nothing', async () => {
  const box = await sandbox();
  const text = `id,note\n${lines(9000, (n) => `${n},"一覧\n表"`)}`;
  await box.commit({ 't.csv': iconv.encode(text, 'shift_jis') }, { encoding: 'shift_jis', escape: '\\' });
  expect([manifest(box).rows, await box.get('t@table[8999].note')]).toEqual([9000, '一覧\n表']);
});

describe('damage in a large table', () => {
  const damaged = (record) => bigTable(9000, (row, line) => (row === 7000 || row === 8500 ? record : line));

  test.each([
    ['7,short\n', 'line 7002: a row has 2 cells where most have 4 (and on 1 more line)'],
    ['id,label,units,note\n', 'line 7002: the header comes again (and on 1 more line)'],
  ])('%j is reported once, whether or not its chunk is read again', async (record, warning) => {
    const box = await sandbox({ 't.csv': damaged(record) });
    expect(warnings(box)).toEqual([expect.stringContaining(warning)]);
    await box.commit({ 't.csv': damaged(record).replace('0,item 0,', '0,item 1,') });
    expect(warnings(box)).toEqual([expect.stringContaining(warning)]);
  });

  test('conflict markers are refused, and the trace stays as it was', async () => {
    const box = await sandbox({ 't.csv': bigTable(9000) });
    box.write({ 't.csv': damaged('<<<<<<< HEAD\n') });
    const { status, stderr } = box.run(['commit', 't.csv']);
    expect([status, stderr]).toEqual([
      2,
      expect.stringContaining("t.csv, line 7002: this is one of git's conflict markers"),
    ]);
    expect(await exported(box)).toBe(bigTable(9000));
  });
});

describe('a trace that exists', () => {
  test.each([
    [
      'keeps its header when a row takes its place',
      'id,n\n1,2\n3,4\n',
      '7,9.5\n1,2.5\n3,4.5\n',
      ['7', '9.5'],
      '--no-header',
    ],
    ['keeps having none', HEADLESS, `id,mass,name\n${HEADLESS}`, ['column_1', 'column_2', 'column_3'], '--header'],
    ['keeps its quotes', 'id,name\n1,Ann\n', SINGLE.replace('Lee, ', ''), ["'id'", "'name'"], '--quote single'],
    ['keeps one line of header', 'id,mass\n1,2.5\n', UNITS, ['id', 'mass', 'name'], '--header-lines 2'],
  ])('%s, and names the flag that follows the file', async (_, before, after, headers, flag) => {
    const box = await sandbox({ 't.csv': before });
    warnings(box);
    await box.commit({ 't.csv': after });
    expect([(await tableOf(box)).headers, warnings(box)]).toEqual([headers, [expect.stringContaining(`use ${flag}`)]]);
    box.cli('commit', 't.csv', ...flag.split(' '));
    expect(await tableOf(box)).toEqual(tql.parseCsvString(after));
  });

  test.each([
    ['a first row that changes', HEADLESS, HEADLESS.replace('2.5', '9.5')],
    ['a new title', UNITS, `Weights\n\n${UNITS}`],
    ['a renamed column', SPANNED, SPANNED.replace('Rail', 'Bus')],
    ['units that are removed', UNITS, UNITS.replace(',kg,\n', '')],
    ['a save as standard CSV', ALIGNED, 'id,mass,name\n1,2.5,Ann\n2,13.5,Kim\n'],
    ['a save with standard quotes', "id,name\n1,'Lee, Ann'\n2,'Kim, Bo'\n", 'id,name\n1,"Lee, Ann"\n2,"Kim, Bo"\n'],
    [
      'a save with standard escapes',
      'id,note\n1,"say \\"hi\\", ok"\n2,b\n',
      'id,note\n1,"say ""hi"", ok"\n2,\\\\srv\\dir\n',
    ],
  ])('follows %s with no warning', async (_, before, after) => {
    const box = await sandbox({ 't.csv': before });
    await box.commit({ 't.csv': after });
    expect([await tableOf(box), warnings(box)]).toEqual([tql.parseCsvString(after), []]);
  });

  test('guesses its header anew when a flag moves its start', async () => {
    const box = await sandbox({ 't.csv': `Masses\n${HEADLESS}` });
    expect(manifest(box).options).toEqual({ header: false, headerIsGuessed: true });
    box.cli('commit', 't.csv', '--skip-lines', '0');
    expect(manifest(box)).toMatchObject({ columns: ['Masses', 'column_2', 'column_3'], rows: 3 });
  });

  test('is not warned of a header that a flag has ruled out', async () => {
    const box = await sandbox();
    await box.commit({ 't.csv': HEADLESS }, { header: false });
    await box.commit({ 't.csv': `id,mass,name\n${HEADLESS}` });
    expect([manifest(box).rows, warnings(box)]).toEqual([4, []]);
  });

  test('remembers its flags, and returns to version 1 when it needs no other', async () => {
    const box = await sandbox();
    box.write({ 't.csv': "a b\nc d\n'e f' g\n" });
    box.cli(
      'commit',
      't.csv',
      '--delimiter',
      'space',
      '--quote',
      'single',
      '--escape',
      'backslash',
      '--header-lines',
      '2',
    );
    await box.commit({ 't.csv': "a x\nc d\n'it\\'s' g\n" });
    expect(await tableOf(box)).toEqual({ headers: ['a c', 'x d'], rows: [["it's", 'g']] });
    box.cli('commit', 't.csv', '--quote', 'double', '--escape', 'double', '--header-lines', '1');
    expect(manifest(box)).toMatchObject({ formatVersion: 1, columns: ['a', 'x'], rows: 2 });
  });
});

test('a Data Package says how the file is split', async () => {
  const box = await sandbox({ 'a.csv': SINGLE, 'b.csv': ESCAPED, 'c.csv': `Trips\n${SPANNED}`, 'd.csv': UNITS });
  const dialect = (trace) => JSON.parse(box.cli('export', trace, '--format', 'datapackage')).resources[0].dialect;
  expect(['a', 'b', 'c', 'd'].map(dialect)).toMatchObject([
    { quoteChar: "'" },
    { doubleQuote: false, escapeChar: '\\' },
    { headerRows: [2, 3] },
    { commentRows: [2] },
  ]);
});

test('a store with traces in format version 2 opens whole', async () => {
  const box = new Sandbox();
  fs.cpSync(join(ROOT, 'fixtures/store-v2'), box.dir, { recursive: true });
  fs.renameSync(box.path('store'), box.path('.tqlstore'));
  const traces = ['depths.csv', 'notes.tsv', 'parts.csv', 'plain.csv', 'trips.csv'];
  expect(traces.map((trace) => manifest(box, trace).formatVersion)).toEqual([2, 2, 2, 1, 2]);
  expect(box.json('status')).toMatchObject({ changed: [], missing: [], unreadable: [] });
  for (const trace of traces) expect(await exported(box, trace)).toBe(box.read(trace));
  expect(await box.get('parts@table.name')).toEqual(["Joiner's bench, oak", 'Vice', "Smith's tongs"]);
  expect(await box.get('depths@table.station')).toEqual(['North pier', 'Buoy']);
  expect(await box.get('notes@table.text')).toEqual(['"so it begins', 'a 6" nail']);
  expect((await tableOf(box, 'trips.csv')).headers).toEqual(['Town', 'Fare Air', 'Fare Rail']);
  await set(box, 'parts@table[1].name', "Fitter's vice");
  expect(box.read('parts.csv')).toContain("2 , 'Fitter\\'s vice' , 40");
  await box.expectSound();
});
