import fs from 'node:fs';
import { gzipSync } from 'node:zlib';
import { describe, expect, test } from 'vitest';
import * as tql from '../../../src/index.ts';
import { expectToSurviveEachStep } from '../../support/crashes.ts';
import { sandbox } from '../../support/sandbox.ts';
import { workbook } from '../../support/workbooks.mjs';

const counts = (a = 1, b = 2, c = 3) => [
  ['id', 'n'],
  ['a', a],
  ['b', b],
  ['c', c],
];
const csv = (...values) => `${counts(...values).join('\n')}\n`;
const TOWNS = [
  ['town', 'people'],
  ['Bern', 134],
  ['Oslo', 709],
];
const book = (...values) => ({ 'b.xlsx': workbook({ S: counts(...values) }) });
const tracesOf = (results) => results.map(({ trace }) => trace);
const sourceOf = async (box) => (await tql.status(box.workspace)).traces[0].source;

/** Saves files, and commits without naming them. */
async function save(box, files) {
  box.write(files);
  box.notices.length = 0;
  return (await box.commit()).filter(({ changed }) => changed);
}

describe('which tables are traced', () => {
  const SHEETS = {
    Towns: TOWNS,
    Empty: [],
    About: [['These figures come from the yearly count'], ['Ask the ops team before you change them']],
    Secret: { rows: counts(), isHidden: true },
    Counts: counts(),
  };

  test('each sheet with a table, in order, and the others are named with their reasons', async () => {
    const box = await sandbox();
    const bytes = workbook(SHEETS);
    expect(tracesOf(await box.commit({ 'b.xlsx': bytes }))).toEqual(['b_Towns.csv', 'b_Counts.csv']);
    expect(box.notices.join()).toContain(
      '"Empty" (it is empty), "About" (it holds only prose), "Secret" (it is hidden)',
    );
    expect(fs.readFileSync(box.path('b.xlsx'))).toEqual(bytes);
    expect(tracesOf(await box.commit({}, { paths: ['b.xlsx'], sheets: ['secret'] }))).toEqual(['b_Secret.csv']);
    await box.expectSound();
  });

  test('a new sheet is traced, unless sheets were chosen by name', async () => {
    const [all, chosen] = [await sandbox(book()), await sandbox()];
    await chosen.commit(book(), { sheets: ['S'] });
    const grown = { 'b.xlsx': workbook({ S: counts(), Towns: TOWNS }) };
    expect(tracesOf(await save(all, grown))).toEqual(['b_Towns.csv']);
    expect(await save(chosen, grown)).toEqual([]);
    expect(chosen.notices.join()).toContain('"Towns" (it was not named)');
    await save(chosen, { 'b.xlsx': workbook({ S: counts(7), Towns: TOWNS }) });
    expect([chosen.read('b_S.csv'), chosen.notices]).toEqual([csv(7), []]);
  });

  test('a folder takes no source unasked, and says so', async () => {
    const box = await sandbox(book());
    box.write({
      ...book(7),
      'other.xlsx': workbook({ Towns: TOWNS }),
      '~$b.xlsx': 'lock',
      't.csv.gz': gzipSync(csv()),
    });
    expect(await box.commit({}, { paths: ['.'] })).toMatchObject([{ trace: 'b_S.csv', changed: true }]);
    expect(box.notices).toEqual([expect.stringContaining('passed over 2 sources: other.xlsx, t.csv.gz')]);
  });

  test('the tables of an ignored workbook are held back', async () => {
    const box = await sandbox();
    box.write({ '.tqlignore': '*.xlsx\n' });
    await box.commit(book());
    expect((await tql.status(box.workspace)).traces).toMatchObject([{ trace: 'b_S.csv', held: true }]);
  });

  test('names are safe and distinct, and no other file is overwritten', async () => {
    const box = await sandbox();
    box.write({ 'B_q1.csv': 'mine\n', 'b_x.csv.tql': 'mine too\n' });
    const names = ['../Q1', 'Q1?', 'x', '<>', 'Größe 2'];
    const results = await box.commit({ 'b.xlsx': workbook(Object.fromEntries(names.map((name) => [name, TOWNS]))) });
    expect(tracesOf(results)).toEqual(['b_Q1_2.csv', 'b_Q1_3.csv', 'b_x_2.csv', 'b_sheet.csv', 'b_Größe_2.csv']);
    expect([box.read('B_q1.csv'), box.read('b_x.csv.tql')]).toEqual(['mine\n', 'mine too\n']);
  });

  test('the command line names sheets, completes them, and suggests the nearest', async () => {
    const box = await sandbox();
    box.write({ 'b.xlsx': workbook(SHEETS) });
    expect(box.cli('__complete', '--', 'commit', 'b.xlsx', '--sheet', 'T')).toBe('Towns\n');
    expect(box.run(['commit', 'b.xlsx', '--sheet', 'Town']).stderr).toContain('did you mean "Towns"?');
    expect(tracesOf(box.json('commit', 'b.xlsx', '--sheet', 'Counts', 'Towns'))).toEqual([
      'b_Towns.csv',
      'b_Counts.csv',
    ]);
    expect(box.run(['log', 'b.xlsx']).stderr).toContain('its tables are in b_Counts.csv, b_Towns.csv');
    await expect(tql.commit(box.workspace, { sheets: ['Towns'] })).rejects.toThrow('--sheet needs a workbook');
  });
});

describe('a save', () => {
  test('shows in status, and is one document', async () => {
    const box = await sandbox(book());
    box.write(book());
    expect((await tql.status(box.workspace)).changed).toEqual([]);
    box.write(book(7));
    expect((await tql.status(box.workspace)).changed).toEqual(['b.xlsx']);
    expect(await box.commit()).toMatchObject([{ document: 1, message: '1 cell changed\n\nRead from b.xlsx' }]);
    expect(await tql.status(box.workspace)).toMatchObject({
      changed: [],
      traces: [{ source: { file: 'b.xlsx', sheet: 'S' } }],
    });
  });

  test('keeps edits of the CSV file and of the notes, committed or not, until the source has them too', async () => {
    const box = await sandbox(book());
    await box.define('b_S', 'n', 'A count');
    await save(box, { 'b_S.csv': csv(1, 20), ...book(7) });
    await save(box, book(8));
    await save(box, book(8, 2, 9));
    expect([box.read('b_S.csv'), await box.get('b_S@meaning[n].definition')]).toEqual([csv(8, 20, 9), 'A count']);
    const { lacksEditsSince } = await sourceOf(box);
    expect(box.cli('status')).toContain(
      `b.xlsx lacks edits that \`tqlstore diff b_S.csv ${lacksEditsSince} HEAD\` shows`,
    );
    expect(await box.get(`b_S.csv#document[${lacksEditsSince}].@table[1].n`)).toBe('2');
    expect(await save(box, book(8, 20, 9))).toEqual([]);
    expect(await sourceOf(box)).toEqual({ file: 'b.xlsx', sheet: 'S' });
    await save(box, book(8, 2, 9));
    expect(box.read('b_S.csv')).toBe(csv(8, 2, 9));
  });

  test('of a cell that was edited meanwhile is a conflict, once', async () => {
    const box = await sandbox(book());
    box.cli('set', 'b_S@table[0].n', '5');
    await save(box, book(7));
    expect(box.notices.join()).toContain('1 conflict');
    const [{ id }] = await tql.conflicts(box.workspace);
    box.cli('resolve', 'b_S', id, '--theirs');
    await save(box, book(7, 8));
    expect([box.read('b_S.csv'), await tql.conflicts(box.workspace)]).toEqual([csv(5, 8), []]);
  });

  test('with asIs replaces the edits', async () => {
    const box = await sandbox(book());
    await box.commit({ 'b_S.csv': csv(5) });
    await box.commit({}, { paths: ['b.xlsx'], asIs: true });
    expect(box.read('b_S.csv')).toBe(csv());
  });

  test('that renames a column takes its notes along, through a merge too', async () => {
    const box = await sandbox(book());
    await box.define('b_S', 'n', 'A count');
    await box.commit({ 'b_S.csv': csv(5) });
    await save(box, { 'b.xlsx': workbook({ S: [['id', 'units'], ...counts().slice(1)] }) });
    expect(await box.get('b_S@table[0]')).toEqual({ id: 'a', units: '5' });
    expect(await box.get('b_S@meaning[units].definition')).toBe('A count');
    expect(box.read('b_S.csv.tql')).not.toContain('source:type:n ');
  });

  test('that is damaged changes nothing, and stays due', async () => {
    const box = await sandbox(book());
    box.write({ 'b.xlsx': book(7)['b.xlsx'].subarray(0, 500) });
    expect((await tql.commit(box.workspace)).failures).toMatchObject([{ trace: 'b.xlsx' }]);
    expect([box.read('b_S.csv'), (await tql.status(box.workspace)).changed]).toEqual([csv(), ['b.xlsx']]);
  });

  test('survives a fault at each step', async () => {
    const start = await sandbox({ 't.csv.gz': gzipSync(csv()) });
    await start.commit({ 't.csv': csv(1, 20) });
    start.write({ 't.csv.gz': gzipSync(csv(7)) });
    await expectToSurviveEachStep(start, { args: ['commit'], retry: (box) => box.commit() });
  });
});

describe('history is kept', () => {
  test('when a sheet is renamed, moved and edited at once', async () => {
    const box = await sandbox(book());
    const results = await save(box, { 'b.xlsx': workbook({ Towns: TOWNS, Counts: counts(7) }) });
    expect(results).toMatchObject([
      { trace: 'b_Towns.csv', document: 0 },
      { trace: 'b_S.csv', document: 1 },
    ]);
    expect(box.notices).toEqual(['now read from b.xlsx, sheet "Counts", which has the rows of "S"']);
  });

  test('when a sheet is removed, replaced by one of its kind, and brought back', async () => {
    const box = await sandbox(book());
    expect(tracesOf(await save(box, { 'b.xlsx': workbook({ T: counts(7, 8, 9) }) }))).toEqual(['b_T.csv']);
    expect([box.read('b_S.csv'), await sourceOf(box)]).toMatchObject([csv(), { sheetRemoved: true }]);
    expect(box.notices.join()).toContain('no longer has its sheet "S"');
    await save(box, { 'b.xlsx': workbook({ T: counts(7, 8, 9), S: counts(4) }) });
    expect(box.read('b_S.csv')).toBe(csv(4));
  });

  test('when a sheet is emptied', async () => {
    const box = await sandbox(book());
    expect(await save(box, { 'b.xlsx': workbook({ S: [] }) })).toEqual([]);
    expect([box.read('b_S.csv'), box.notices.join()]).toEqual([csv(), expect.stringContaining('has no table now')]);
  });

  test('when the workbook is renamed, along with the choice of its sheets', async () => {
    const box = await sandbox();
    await box.commit({ 'b.xlsx': workbook({ S: counts(), Towns: TOWNS }) }, { sheets: ['S'] });
    fs.rmSync(box.path('b.xlsx'));
    expect(await save(box, {})).toEqual([]);
    expect((await tql.status(box.workspace)).missing).toEqual(['b.xlsx']);
    const results = await box.commit({ 'new/c.xlsx': workbook({ S: counts(7), Towns: TOWNS }) });
    expect(results).toMatchObject([{ trace: 'b_S.csv', document: 1 }]);
    expect((await tql.status(box.workspace)).missing).toEqual([]);
  });

  test('when the trace is moved, and the store packed', async () => {
    const box = await sandbox(book());
    await tql.move(box.workspace, { trace: 'b_S', path: 'counts.csv' });
    await tql.gc(box.workspace);
    expect(tracesOf(await save(box, book(7)))).toEqual(['counts.csv']);
    expect([box.read('counts.csv'), box.exists('b_S.csv')]).toEqual([csv(7), false]);
  });

  test('on each branch, of which a save reaches only the one that is checked out', async () => {
    const box = await sandbox(book());
    await tql.createBranch(box.workspace, { branch: 'side' });
    await tql.switchBranch(box.workspace, { branch: 'side' });
    await box.commit({ 'b_S.csv': csv(1, 20) });
    await save(box, book(7));
    await tql.switchBranch(box.workspace, { branch: 'main' });
    expect([await save(box, {}), box.read('b_S.csv')]).toEqual([[], csv()]);
    await save(box, book(7, 2, 9));
    expect(box.read('b_S.csv')).toBe(csv(7, 2, 9));
  });
});

describe('a table is left alone', () => {
  const both = (n) => ({ 'b.xlsx': workbook({ S: counts(n), Towns: TOWNS }) });

  test('while its trace is untracked, and catches up afterwards', async () => {
    const box = await sandbox(both(1));
    await tql.untrack(box.workspace, { trace: 'b_S' });
    for (const n of [7, 8])
      expect(await save(box, { 'b.xlsx': workbook({ Renamed: counts(n), Towns: TOWNS }) })).toEqual([]);
    await box.commit({}, { paths: ['b_S.csv'] });
    expect(tracesOf(await save(box, {}))).toEqual(['b_S.csv']);
  });

  test('while its source is untracked', async () => {
    const box = await sandbox();
    await box.commit(both(1), { sheets: ['S'] });
    await tql.untrack(box.workspace, { trace: 'b.xlsx' });
    expect([await save(box, book(7)), await sourceOf(box)]).toEqual([[], undefined]);
    expect(await box.commit(both(8))).toMatchObject([{ trace: 'b_S.csv', document: 1 }]);
  });

  test('once it is purged, under a new name too', async () => {
    const box = await sandbox(both(1));
    box.cli('purge', 'b_S', '--yes');
    expect(await save(box, { 'b.xlsx': workbook({ Counts: counts(), Towns: TOWNS }) })).toEqual([]);
    expect(box.notices.join()).toContain('"Counts" (it may hold what was purged)');
  });

  test('once it is purged, until its sheet is named', async () => {
    const box = await sandbox(both(1));
    box.cli('purge', 'b_S', '--yes');
    expect(await save(box, both(7))).toEqual([]);
    expect(tracesOf(await box.commit(both(8)))).toEqual(['b_Towns.csv']);
    expect(await box.commit(both(8), { sheets: ['S'] })).toMatchObject([{ trace: 'b_S_2.csv', document: 0 }]);
  });
});
