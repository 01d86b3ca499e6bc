import { describe, expect, test } from 'vitest';
import { mergeTables } from '../../../src/tql/merge/table.ts';
import { upsert } from '../../../src/tql/model/rows.ts';
import { described, fileVersion, merged, NO_BASE, witness } from '../../support/merges.ts';
import { csv } from '../../support/tables.ts';

const merge = (...tables) => merged(...tables.map((table) => (typeof table === 'string' ? csv(table) : table)));

test.each([
  // The case, the base, the two sides in either order, and the result.
  ['one side changed nothing', 'id,v 1,a', 'id,v 1,a', 'id,v "1",b', 'id,v "1",b'],
  ['both made the same edit', 'id,v 1,a 2,b', 'id,v 1,x 2,b', 'id,v 1,x 2,y', 'id,v 1,x 2,y'],
  ['different cells of a row', 'id,a,b 1,x,y', 'id,a,b 1,X,y', 'id,a,b 1,x,Y', 'id,a,b 1,X,Y'],
  ['a cleared cell', 'id,a,b 1,x,y', 'id,a,b 1,,y', 'id,a,b 1,x,Y', 'id,a,b 1,,Y'],
  ['a deleted row', 'id,v 1,a 2,b', 'id,v 2,b', 'id,v 1,a 2,B', 'id,v 2,B'],
  ['a row that both deleted', 'id,v 1,a 2,b 3,c', 'id,v 2,b 3,c', 'id,v 2,b', 'id,v 2,b'],
  ['rows in different places', 'id,v 2,b', 'id,v 1,a 2,b', 'id,v 2,b 3,c', 'id,v 1,a 2,b 3,c'],
  ['a new row keeps its quotes', 'id,v 1,a', 'id,v 1,a "2","b"', 'id,v 1,A', 'id,v 1,A "2","b"'],
  ['an edited row keeps its quotes', 'id,a,b 1,"x",y', 'id,a,b 1,"X",y', 'id,a,b 1,"x",Y', 'id,a,b 1,"X",Y'],
  ['the same new row on both sides', 'id,v 1,a', 'id,v 1,A 2,b', 'id,v 1,a 2,b', 'id,v 1,A 2,b'],
  [
    'a new row that each side half filled',
    'id,a,b 1,x,y',
    'id,a,b 1,x,y 2,p,',
    'id,a,b 1,x,y 2,,q',
    'id,a,b 1,x,y 2,p,q',
  ],
  [
    'with no key, equal new rows pair one to one',
    'k,v x,1 x,2',
    'k,v x,1 x,2 y,3 y,3',
    'k,v x,1 x,2 y,3',
    'k,v x,1 x,2 y,3 y,3',
  ],
  [
    'with no key, other new rows stay apart',
    'k,v x,1 x,2',
    'k,v y,3 x,1 x,2',
    'k,v x,1 x,2 z,4',
    'k,v y,3 x,1 x,2 z,4',
  ],
  [
    'and a new column does not part equal ones',
    'k,v x,1 x,2',
    'k,v,n x,1,a x,2,b y,3,c',
    'k,v x,1 x,2 y,3',
    'k,v,n x,1,a x,2,b y,3,c',
  ],
  [
    'runs of untouched rows',
    'id,v 1,a 2,b 3,c 4,d 5,e',
    'id,v 1,a 2,b 4,d 5,e',
    'id,v 1,a 2,b 3,c 4,d 5,E',
    'id,v 1,a 2,b 4,d 5,E',
  ],
  ['a re-sort', 'id,v 1,a 2,b 3,c', 'id,v 3,c 2,b 1,a', 'id,v 1,A 2,b 3,c 4,d', 'id,v 3,c 2,b 1,A 4,d'],
  ['a new column', 'id,v 1,a', 'id,v,n 1,a,new', 'id,v 1,b 2,c', 'id,v,n 1,b,new 2,c,'],
  ['a new column against untouched rows', 'id,v 1,a 2,b', 'id,n,v 1,x,a 2,y,b', 'id,v 1,A 2,b', 'id,n,v 1,x,A 2,y,b'],
  ['a column that both added', 'id,v 1,a 2,b', 'id,v,n 1,a,x 2,b,', 'id,v,n 1,a, 2,b,y', 'id,v,n 1,a,x 2,b,y'],
  ['two columns that both added', 'id 1', 'id,m,n 1,x,y', 'id,m,n 1,x,', 'id,m,n 1,x,y'],
  ['a dropped column', 'id,a,b 1,x,y', 'id,b 1,y', 'id,a,b 1,x,Y 2,,q', 'id,b 1,Y 2,q'],
  ['a renamed column', 'id,a,b 1,x,y', 'id,z,b 1,x,y', 'id,a,b 1,X,y', 'id,z,b 1,X,y'],
  ['a renamed key', 'id,v 1,a 2,b', 'ref,v 1,a 2,b 3,c', 'id,v 1,a 2,B 3,c', 'ref,v 1,a 2,B 3,c'],
  ['reordered columns', 'id,a,b 1,x,y', 'id,b,a 1,y,x', 'id,a,b 1,X,y 2,p,q', 'id,b,a 1,y,X 2,q,p'],
  ['a rename to the name of a new column', 'id,a 1,x', 'id,n 1,x', 'id,a,n 1,x,y', 'id,n,n_2 1,x,y'],
  ['another delimiter', 'id,v 1,a', 'id;v 1;a', 'id,v 1,b 2,c', 'id;v 1;b 2;c'],
  ['other line ends', 'id,v 1,a', 'id,v\r 1,a\r', 'id,v 1,b', 'id,v\r 1,b\r'],
  ['a header in quotes', 'id,v 1,a', '"id","v" 1,a', 'id,v 1,b', '"id","v" 1,b'],
  ['no base, and rows that each side lacks', NO_BASE, 'id,v 1,a 2,b', 'id,v 2,b 3,c', 'id,v 1,a 2,b 3,c'],
  ['no base, and no key', NO_BASE, 'k,v x,1 x,2 y,3', 'k,v x,1 x,2 y,', 'k,v x,1 x,2 y,3'],
  ['no base, and a column that one side lacks', NO_BASE, 'id,v 1,a', 'id,v,w 1,,x', 'id,v,w 1,a,x'],
])('%s', (_, base, one, other, expected) => {
  for (const result of [merge(base, one, other), merge(base, other, one)])
    expect([result.csv, result.conflicts]).toEqual([csv(expected), []]);
});

test.each([
  // The case, the base, the older side, the newer side, the result, and its conflict.
  ['one cell', 'id,v 7,a', 'id,v 7,b', 'id,v 7,c', 'id,v 7,c', '@table[7].v: b | c'],
  ['one cell, with no key', 'k,v x,1 x,2', 'k,v x,1 x,3', 'k,v x,1 x,4', 'k,v x,1 x,4', '@table[1].v: 3 | 4'],
  ['one cell, with a later key', 'v,id a,7', 'v,id b,7', 'v,id c,7', 'v,id c,7', '@table[7].v: b | c'],
  [
    'one cell, where a side dropped the key',
    'id,v,w 7,a,p',
    'v,w b,p',
    'id,v,w 7,c,p',
    'v,w c,p',
    '@table[0].v: b | c',
  ],
  ['a deletion, with no key', 'k,v x,1 x,2', 'k,v x,1 x,3', 'k,v x,1', 'k,v x,1 x,3', '@table[1]: x,3 | deleted'],
  ['one cell of a renamed column', 'id,v 7,a', 'id,V 7,b', 'id,v 7,c', 'id,V 7,c', '@table[7].V: b | c'],
  [
    'an edit against a later deletion',
    'id,v 7,a 8,b',
    'id,v 7,A 8,b',
    'id,v 8,b',
    'id,v 7,A 8,b',
    '@table[7]: 7,A | deleted',
  ],
  [
    'an edit against an earlier one',
    'id,v 7,a 8,b',
    'id,v 8,b',
    'id,v 7,A 8,b',
    'id,v 7,A 8,b',
    '@table[7]: deleted | 7,A',
  ],
  ['two rows under one new key', 'id,v 7,a', 'id,v 7,a 8,b', 'id,v 7,a 8,c', 'id,v 7,a 8,c', '@table[8].v: b | c'],
  [
    'an edit against a later drop',
    'id,a,b 1,x,y',
    'id,a,b 1,X,y',
    'id,b 1,y',
    'id,a,b 1,X,y',
    '@table column a: a | deleted',
  ],
  [
    'an edit against an earlier one',
    'id,a,b 1,x,y',
    'id,b 1,y',
    'id,a,b 1,X,y',
    'id,a,b 1,X,y',
    '@table column a: deleted | a',
  ],
  ['two renames', 'id,a 1,x', 'id,b 1,x', 'id,c 1,x', 'id,c 1,x', '@table column c: b | c'],
  [
    'a rename against a drop',
    'id,a,b 1,x,y',
    'id,z,b 1,x,y',
    'id,b 1,y',
    'id,z,b 1,x,y',
    '@table column z: z | deleted',
  ],
  ['a column that both added', 'id,v 7,a', 'id,v,n 7,a,x', 'id,v,n 7,a,y', 'id,v,n 7,a,y', '@table[7].n: x | y'],
  ['no base', NO_BASE, 'id,v 7,a 8,b', 'id,v 7,a 8,c', 'id,v 7,a 8,c', '@table[8].v: b | c'],
])('a conflict: %s', (_, base, older, newer, expected, conflict) => {
  const result = merge(base, older, newer);
  expect([result.csv, described(result.conflicts)]).toEqual([csv(expected), [conflict]]);
});

test('where both sides changed how the file is written, the newer way is kept', () => {
  expect(merge('id,v 1,a', 'id;v 1;b', 'id\tv 1\ta').csv).toBe('id\tv\n1\tb\n');
});

test('rows are known by a key of two columns', () => {
  const keyed = (table) => {
    const version = fileVersion(csv(table));
    const key = ['k', 'n'].map((column) => ({ column, key: 'true' }));
    return { ...version, notes: upsert(version.notes, 'structure', ...key) };
  };
  const result = merge(...['k,n,v x,1,a', 'k,n,v x,1,a x,2,b x,3,b', 'k,n,v x,1,a x,2,c'].map(keyed));
  expect([result.csv, described(result.conflicts)]).toEqual([
    csv('k,n,v x,1,a x,2,c x,3,b'),
    ['@table[x, 2].v: b | c'],
  ]);
});

test('conflicts come in the order of the result, and know their rows there', () => {
  const { conflicts } = merge('id,v 1,a 2,b 3,c 4,d', 'id,v 1,A 2,B 4,d', 'id,v 0,z 4,d 3,c 2,y 1,x');
  expect(conflicts).toMatchObject([
    { row: '2', position: 2, base: 'b' },
    { row: '1', position: 3, base: 'a' },
  ]);
});

test('only two rows under one new key are recorded whole', () => {
  const { conflicts } = merge('id,v 1,a', 'id,v 1,b 2,x', 'id,v 1,c 2,y');
  expect(conflicts.map(({ base, sides }) => [base, ...sides.map(({ cells }) => cells)])).toEqual([
    ['a', undefined, undefined],
    [null, { id: '2', v: 'x' }, { id: '2', v: 'y' }],
  ]);
});

test("a witness is asked about a cell under that side's own row and name", () => {
  const [base, ...sides] = ['id,v 1,a 2,b', 'id,V 1,a 2,x', 'id,v 2,y'].map((table) => fileVersion(csv(table)));
  const { conflicts } = mergeTables(base, sides, (side, place) => ({ ...witness(side), author: place }));
  expect(conflicts[0].sides.map(({ author }) => author)).toEqual([
    { row: 1, column: 'V' },
    { row: 0, column: 'v' },
  ]);
});

describe('an open conflict', () => {
  const BASE = 'id,v,w 1,a,p 2,b,q';
  const inCell = merge(BASE, 'id,v,w 1,a,p 2,x,q', 'id,v,w 1,a,p 2,y,q');
  const inRow = merge(BASE, 'id,v,w 1,a,p 2,x,q', 'id,v,w 1,a,p');
  const inColumn = merge(BASE, 'id,v,w 1,a,p 2,x,q', 'id,w 1,p 2,q');

  test.each([
    // The case, the base, the two sides in either order, and the conflicts with their positions.
    ['follows its row', BASE, inCell, 'id,v,w 2,b,q 1,a,p', ['@table[2].v: x | y at 0']],
    ['follows its column', BASE, inCell, 'id,V,w 1,a,p 2,b,q', ['@table[2].V: x | y at 1']],
    ['survives an edit beside it', BASE, inCell, 'id,v,w 1,a,p 2,b,Q', ['@table[2].v: x | y at 1']],
    ['is resolved by a side whose table is the same', inCell, inCell, 'id,v,w 1,a,p 2,y,q', []],
    [
      'is resolved while the other side edits',
      inCell,
      { ...fileVersion(csv('id,v,w 1,A,p 2,y,q')), conflicts: inCell.conflicts },
      'id,v,w 1,a,p 2,y,q',
      [],
    ],
    ['over a row survives', BASE, inRow, 'id,v,w 1,A,p 2,b,q', ['@table[2]: 2,x,q | deleted at 1']],
    ['over a column survives', BASE, inColumn, 'id,v,w 1,a,P 2,b,q', ['@table column v: v | deleted at undefined']],
    [
      'over a column survives a second drop of it',
      BASE,
      inColumn,
      'id,w 1,P 2,q',
      [expect.stringMatching(/^@table column v/)],
    ],
  ])('%s', (_, base, one, other, expected) => {
    for (const { conflicts } of [merge(base, one, other), merge(base, other, one)])
      expect(described(conflicts).map((text, at) => `${text} at ${conflicts[at].position}`)).toEqual(expected);
  });

  test('over a row or a column is resolved for everyone by a side that deletes it', () => {
    const still = (version) => ({
      ...fileVersion(version.csv.replace('1,a,p', '1,a,P')),
      conflicts: version.conflicts,
    });
    const results = [merge(inRow, still(inRow), 'id,v,w 1,a,p'), merge(inColumn, still(inColumn), 'id,w 1,p 2,q')];
    expect(results).toMatchObject(
      ['id,v,w 1,a,P', 'id,w 1,P 2,q'].map((table) => ({ csv: csv(table), conflicts: [] })),
    );
  });

  test('over a row stays while both sides edit elsewhere', () => {
    const still = (edit) => ({ ...fileVersion(inRow.csv.replace('1,a,p', edit)), conflicts: inRow.conflicts });
    expect(merge(inRow, still('1,A,p'), still('1,a,P')).conflicts).toEqual(inRow.conflicts);
  });

  test('is not resolved by a side whose drop of its column is itself disputed', () => {
    const edited = { ...fileVersion(csv('id,v,w 1,A,p 2,y,q')), conflicts: inCell.conflicts };
    expect(described(merge(inCell, edited, 'id,w 1,p 2,q').conflicts)).toEqual([
      '@table column v: v | deleted',
      '@table[2].v: x | y',
    ]);
  });

  test.each([
    ['row', 'id,v,w 1,a,p', ['@table[2]: 2,y,q | deleted', '@table[2].v: x | y']],
    ['column', 'id,w 1,p 2,q', ['@table column v: v | deleted', '@table[2].v: x | y']],
  ])('keeps its %s from a deletion that never saw it, but not from one that did', (_, without, expected) => {
    expect(described(merge(inCell.csv.trim(), inCell, without).conflicts)).toEqual(expected);
    const edited = { ...fileVersion(csv('id,v,w 1,a,P 2,y,q')), conflicts: inCell.conflicts };
    expect(merge(inCell, edited, without).conflicts).toEqual([]);
  });
});

describe('notes', () => {
  function defined(table, column, definition) {
    const version = fileVersion(csv(table));
    return { ...version, notes: upsert(version.notes, 'meaning', { column, definition, source: 'audit' }) };
  }
  const definitions = ({ notes }) => notes.meaning.rows.map(({ column, definition }) => `${column}=${definition}`);

  test.each([
    ['where only one side changed the table', 'id,a 1,x'],
    ['where both did', 'id,a 1,x 2,y'],
  ])('follow a renamed column, %s', (_, table) => {
    const sides = [defined(table, 'a', 'Boxes'), 'id,z 1,x'];
    for (const result of [merge('id,a 1,x', ...sides), merge('id,a 1,x', ...sides.toReversed())])
      expect([definitions(result), result.conflicts]).toEqual([['id=', 'z=Boxes'], []]);
  });

  test('take their conflicts along', () => {
    const disputed = merge('id,a 1,x', defined('id,a 1,x', 'a', 'A'), defined('id,a 1,x', 'a', 'B'));
    expect(described(merge('id,a 1,x', disputed, 'id,z 1,x').conflicts)).toEqual(['@meaning[z].definition: A | B']);
  });

  test.each([
    ['only one side changed it', 'id,a 1,y'],
    ['both did', 'id,a 1,y 2,z'],
  ])("keep their conflicts apart from the table's, where %s", (_, table) => {
    const disputed = merge('id,a 1,x', defined('id,a 1,p', 'a', 'A'), defined('id,a 1,y', 'a', 'B'));
    expect(described(merge('id,a 1,y', disputed, table).conflicts)).toEqual([
      '@table[1].a: p | y',
      '@meaning[a].definition: A | B',
    ]);
  });

  test('are merged as usual for a column whose name is disputed', () => {
    const result = merge('id,a 1,x', defined('id,b 1,x', 'b', 'Boxes'), 'id,c 1,x');
    expect(definitions(result)).toEqual(['id=', 'c=Boxes']);
  });

  test('stay with a column whose drop is disputed', () => {
    const result = merge(defined('id,a,b 1,x,y', 'a', 'Boxes'), defined('id,a,b 1,X,y', 'a', 'Boxes'), 'id,b 1,y');
    expect(definitions(result)).toContain('a=Boxes');
    expect(result.notes.structure.rows.map(({ column }) => column)).toContain('a');
  });
});
