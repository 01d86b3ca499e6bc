import { describe, expect, test } from 'vitest';
import * as tql from '../../src/index.ts';
import { sandbox, twoTeams } from '../support/sandbox.ts';
import { csv } from '../support/tables.ts';

/** A trace with one document for each of these tables. */
async function history(first, ...later) {
  const box = await sandbox({ 't.csv': first });
  for (const table of later) await box.commit({ 't.csv': table });
  return box;
}

const revert = (box, revision, options = {}) => tql.revert(box.workspace, { trace: 't', revision, ...options });

describe('revert', () => {
  test.each([
    ['an edit', 'id,n A,1 B,2', 'id,n A,5 B,2', 'id,n A,5 B,7', 'id,n A,1 B,7'],
    ['a deletion', 'id,n A,1 B,2 C,3', 'id,n A,1 C,3', 'id,n A,1 C,3 D,4', 'id,n A,1 B,2 C,3 D,4'],
    ['a dropped column', 'id,n,m A,1,x B,2,y', 'id,n A,1 B,2', 'id,n A,9 B,2', 'id,n,m A,9,x B,2,y'],
    [
      'a re-spelling',
      'id,n A,1.50 B,2.00 C,3.10',
      'id,n A,1.5 B,2 C,3.1',
      'id,n A,1.5 B,2 C,4',
      'id,n A,1.50 B,2.00 C,4.00',
    ],
  ])('undoes %s, and keeps what came later', async (_, first, second, third, expected) => {
    const box = await history(...[first, second, third].map(csv));
    expect([(await revert(box, 1)).conflicts, box.read('t.csv')]).toEqual([[], csv(expected)]);
  });

  test('of the newest document gives back the very bytes and notes before it', async () => {
    const box = await history('id,n\n"A",1.50\n\nB,2');
    const files = () => [box.read('t.csv'), box.read('t.csv.tql')];
    const before = files();
    await box.commit({ 't.csv': 'n;id\r\n2;B\r\n9,5;A\r\n' });
    await revert(box, 'HEAD');
    expect(files()).toEqual(before);
  });

  test.each([
    ['ours', 'id,n A,6'],
    ['theirs', 'id,n A,1'],
  ])('conflicts with a later edit of the same cell, and %s is %s', async (side, expected) => {
    const box = await history(...['id,n A,1', 'id,n A,5', 'id,n A,6'].map(csv));
    expect([box.run(['revert', 't', '1']).status, box.read('t.csv')]).toEqual([1, csv('id,n A,6')]);
    await tql.resolve(box.workspace, { all: { side } });
    expect(box.read('t.csv')).toBe(csv(expected));
  });

  test('undoes a note, and refuses the first document', async () => {
    const box = await history(csv('id,n A,1'));
    await box.define('t', 'n', 'Wrong');
    await box.define('t', 'id', 'Right');
    await revert(box, 1);
    expect([await box.get('t@meaning[n].definition'), await box.get('t@meaning[id].definition')]).toEqual([
      '',
      'Right',
    ]);
    await expect(revert(box, 0)).rejects.toThrow('nothing to go back to');
  });

  test('leaves no earlier state, so that making the edit again is no stale save', async () => {
    const { finance, ops } = await twoTeams({ 't.csv': csv('id,n A,1 B,2') });
    await finance.commit({ 't.csv': csv('id,n A,5 B,2') });
    await finance.push();
    await ops.pull();
    await revert(ops, 1);
    await ops.commit({ 't.csv': csv('id,n A,5 B,2') });
    expect([ops.read('t.csv'), ops.notices.join()]).toEqual([
      csv('id,n A,5 B,2'),
      expect.not.stringContaining('stale'),
    ]);
  });
});

describe("a spreadsheet's damage", () => {
  test.each([
    ['lost zeros', '02134', '2134'],
    ['lost digits', '1234567890123456', '1.23457E+15'],
    ['lost digits', '1234567890123456', '1234567890123450'],
    ['lost digits', '+4915112345', '4915112345'],
    ['lost digits', '2310009E13', '2.31E+19'],
    ['turned into dates', 'SEPT2', '2-Sep'],
    ['lost seconds', '2024-01-15T10:30:45', '2024-01-15T10:30'],
  ])('is warned of as "%s" when %s becomes %s, and undone apart from the edits', async (verb, whole, damaged) => {
    const box = await history(csv(`id,v,n A,${whole},1 B,,2`), csv(`id,v,n A,${damaged},1 B,,3`));
    expect(box.notices.join()).toMatch(
      new RegExp(`v ${verb} in 1 cell.*\`tqlstore revert t.csv [0-9a-f]{8} --losses\``),
    );
    await box.commit({ 't.csv': csv(`id,v,n A,${damaged},7 B,,3`) });
    const { conflicts } = await revert(box, 1, { losses: true });
    expect([conflicts, box.read('t.csv')]).toEqual([[], csv(`id,v,n A,${whole},7 B,,3`)]);
  });

  test('is undone in a key, though its rows were edited and deleted since', async () => {
    const tables = ['SEPT2,1.5 MARCH1,2 TP53,0.3', '2-Sep,1.5 1-Mar,2 TP53,0.3', '2-Sep,1.7 TP53,0.3'];
    const box = await history(...tables.map((rows) => csv(`gene,fc ${rows}`)));
    const { conflicts } = await revert(box, 1, { losses: true });
    expect([conflicts, box.read('t.csv')]).toEqual([[], csv('gene,fc SEPT2,1.7 TP53,0.3')]);
    expect(await revert(box, 1, { losses: true })).toMatchObject({ changed: false });
  });

  test('is not seen in a re-spelling, an edit, or a value that is set on purpose', async () => {
    const box = await history(csv('id,zip,p A,02134,1.50 B,00501,2.00'), csv('id,zip,p A,2135,1.5 B,00501,2'));
    await tql.set(box.workspace, { reference: 't@table[B].zip', value: '501' });
    expect(box.notices.join()).not.toContain('spreadsheet');
    await expect(revert(box, 1, { losses: true })).rejects.toMatchObject({ code: 'not_found' });
  });

  test('is warned of in a stale save too', async () => {
    const { finance, ops } = await twoTeams({ 't.csv': csv('id,zip,n A,02134,1 B,00501,2') });
    await finance.commit({ 't.csv': csv('id,zip,n A,02134,5 B,00501,2') });
    await finance.push();
    await ops.pull();
    await ops.commit({ 't.csv': csv('id,zip,n A,2134,1 B,501,9') });
    const [, commit] = /revert t.csv (\w+) --losses/.exec(ops.notices.join());
    await revert(ops, commit, { losses: true });
    expect(ops.read('t.csv')).toBe(csv('id,zip,n A,02134,5 B,00501,9'));
  });
});
