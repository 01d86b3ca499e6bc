import { describe, expect, test } from 'vitest';
import { carryConflicts } from '../../../src/tql/merge/carry.ts';
import { mergeDocuments } from '../../../src/tql/merge/document.ts';
import { resolveConflicts } from '../../../src/tql/merge/resolve.ts';
import { stateRename } from '../../../src/tql/model/renames.ts';
import { upsert } from '../../../src/tql/model/rows.ts';
import { described, fileVersion, merged, NO_BASE, textOf, witness } from '../../support/merges.ts';
import { csv, lines } from '../../support/tables.ts';

const version = (table) => (typeof table === 'string' ? fileVersion(csv(table)) : table);
const merge = (...tables) => merged(...tables.map(version));
const rowsOf = ({ sides }) => sides.map(({ cells }) => Object.values(cells).join());

function resolved(disputed, resolution) {
  const decisions = disputed.conflicts.map((conflict) => ({ conflict, resolution }));
  return textOf(resolveConflicts(disputed, disputed.conflicts, decisions, 'audit').plan);
}

function cleanly(_, base, one, other, expected) {
  for (const result of [merge(base, one, other), merge(base, other, one)])
    expect([result.csv, described(result.conflicts)]).toEqual([csv(expected), []]);
}

describe('a re-spelling', () => {
  test.each([
    // The case, the base, the two sides in either order, and the result.
    ['yields to an edit', 'id,p A,1.50 B,4.10', 'id,p A,1.75 B,4.10', 'id,p A,1.5 B,4.1', 'id,p A,1.75 B,4.1'],
    [
      'yields to a deletion',
      'day,n 2024-01-15,10 2024-01-16,20',
      'day,n 2024-01-15,10',
      'day,n 1/15/2024,10 1/16/2024,20',
      'day,n 1/15/2024,10',
    ],
    [
      'of dates that could be read either way needs one witness',
      'day,n 2024-01-01,5 2024-01-02,7',
      'day,n 1/1/2024,5 1/2/2024,7 1/3/2024,9',
      'day,n 2024-01-01,5 2024-01-02,7 2024-01-03,9 2024-01-04,2',
      'day,n 1/1/2024,5 1/2/2024,7 1/3/2024,9 1/4/2024,2',
    ],
    [
      'reaches new rows, however many they are',
      'day,n 2024-01-15,10 2024-01-16,20',
      'day,n 2024-01-15,10 2024-01-16,20 2024-01-17,1 2024-01-18,2 2024-01-19,3',
      'day,n 1/15/2024,10 1/16/2024,20',
      'day,n 1/15/2024,10 1/16/2024,20 1/17/2024,1 1/18/2024,2 1/19/2024,3',
    ],
    [
      'yields to a dropped column',
      'id,p,n A,1.50,x B,4.10,y',
      'id,n A,x B,y',
      'id,p,n A,1.5,x B,4.1,y',
      'id,n A,x B,y',
    ],
    ['of one cell stands', 'id,p A,1.5 B,4', 'id,p A,1.50 B,4', 'id,p A,1.5 B,5', 'id,p A,1.50 B,5'],
    [
      'of one cell restyles no other',
      'id,p A,1.5 B,4.25 C,1',
      'id,p A,1.50 B,4.25 C,1',
      'id,p A,1.5 B,4.25 C,2.10',
      'id,p A,1.50 B,4.25 C,2.10',
    ],
    [
      'that loses zeros pairs rows',
      'code,n 007,bolt 012,nut',
      'code,n 007,bolt',
      'code,n 7,bolt 12,nut',
      'code,n 7,bolt',
    ],
    [
      'takes no zeros from a new row',
      'code,n 007,bolt 012,nut',
      'code,n 007,bolt 012,nut 015,pin',
      'code,n 7,bolt 12,nut',
      'code,n 7,bolt 12,nut 015,pin',
    ],
    [
      'that loses digits pairs rows',
      'ref,n 1234567890123456,a 9876543210987654,b',
      'ref,n 1234567890123456,x',
      'ref,n 1.23457E+15,a 9.87654E+15,b',
      'ref,n 1.23457E+15,x',
    ],
    [
      'gives a new row its mark',
      'id,n A,1.5 B,2.25',
      'id;n A;1,5 B;2,25',
      'id,n A,1.5 B,2.25 C,3.125',
      'id;n A;1,5 B;2,25 C;3,125',
    ],
    [
      'gives its mark to a column of whole numbers',
      'id,m,n A,1.5,1',
      'id;m;n A;1,5;1',
      'id,m,n A,1.5,2.125',
      'id;m;n A;1,5;2,125',
    ],
    ['gives its mark to a new column', 'id,m A,1.5', 'id;m A;1,5', 'id,m,n A,1.5,2.25', 'id;m;n A;1,5;2,25'],
    [
      'outranks a renamed header as the way to write',
      'id,m A,1.5 B,2.5',
      'id;m A;1,5 B;2,5',
      'id,M A,1.5 B,2.75',
      'id;M A;1,5 B;2,75',
    ],
    [
      'gives a new day its order',
      'id,d A,2024-01-15 B,2024-01-16',
      'id,d A,15/01/2024 B,16/01/2024',
      'id,d A,2024-01-15 B,2024-02-03',
      'id,d A,15/01/2024 B,03/02/2024',
    ],
    [
      'shows how open days were meant',
      'id,d A,1/2/2024 B,3/4/2024',
      'id,d A,2024-02-01 B,2024-04-03',
      'id,d A,1/2/2024 B,3/4/2024 C,5/6/2024',
      'id,d A,2024-02-01 B,2024-04-03 C,2024-06-05',
    ],
    [
      'gives a flag its language',
      'id,f A,false B,false',
      'id,f A,FALSCH B,FALSCH',
      'id,f A,true B,false',
      'id,f A,WAHR B,FALSCH',
    ],
    [
      'of another column on each side',
      'id,d,p A,2024-01-15,1.50',
      'id,d,p A,1/15/2024,1.50',
      'id,d,p A,2024-01-15,1.5',
      'id,d,p A,1/15/2024,1.5',
    ],
    ['makes one edit of two', 'id,n A,1.5 B,2.5', 'id;n A;7,25 B;2,5', 'id,n A,7.250 B,2.5', 'id;n A;7,25 B;2,5'],
    ['makes one new row of two', 'id,n A,1.5', 'id;n A;1,5 B;2,5', 'id,n A,1.5 B,2.50', 'id;n A;1,5 B;2,5'],
    ['hides no rename', 'id,p A,1.50 B,2.00', 'id,p A,1.50 B,2.00 C,9.95', 'id,q A,1.5 B,2', 'id,q A,1.5 B,2 C,9.95'],
  ])('%s', cleanly);

  test('doubles no row where there is no base', () => {
    expect(merge(NO_BASE, 'k,n x,1.5 x,2.25 y,3.125', 'k;n x;1,5 x;2,25')).toMatchObject({
      csv: csv('k;n x;1,5 x;2,25 y;3,125'),
      conflicts: [],
    });
  });

  test('reaches the values of a conflict, in the merge and in a later commit', () => {
    expect(described(merge('id,n A,1.5 B,2.5', 'id,n A,3.125 B,2.5', 'id;n A;4,5 B;2,5').conflicts)).toEqual([
      '@table[A].n: 3,125 | 4,5',
    ]);
    const disputed = merge('id,n A,1.5 B,2.5', 'id,n A,3.125 B,2.5', 'id,n A,4.5 B,2.5');
    const carried = carryConflicts(disputed.conflicts, disputed, version('id;n A;4,5 B;2,5'));
    expect(described(carried)).toEqual(['@table[A].n: 3,125 | 4,5']);
  });

  test('that loses something is warned of', () => {
    const [base, ...sides] = ['code,n 007,bolt 012,nut', 'code,n 007,bolt', 'code,n 7,bolt 12,nut'].map(version);
    const { warnings } = mergeDocuments(base, sides, { notes: witness, table: witness });
    expect(warnings).toEqual([expect.stringContaining('code lost zeros (007 became 7)')]);
  });
});

describe('a counter', () => {
  const BASE = 'No.,item,note 1,pen, 2,ink, 3,pad,';
  test.each([
    [
      'follows a deletion',
      BASE,
      'No.,item,note 1,pen, 2,ink,recalled 3,pad,',
      'No.,item,note 1,ink, 2,pad,',
      'No.,item,note 1,ink,recalled 2,pad,',
    ],
    [
      'follows a deletion among rows that agree in most cells',
      'No.,item,unit,site,note 1,pencil,box,Oslo,ok 2,eraser,box,Oslo,ok 3,stapler,box,Oslo,ok',
      'No.,item,unit,site,note 1,pencil,box,Oslo,ok 2,eraser,box,Oslo,recalled 3,stapler,box,Oslo,ok',
      'No.,item,unit,site,note 1,eraser,box,Oslo,ok 2,stapler,box,Oslo,ok',
      'No.,item,unit,site,note 1,eraser,box,Oslo,recalled 2,stapler,box,Oslo,ok',
    ],
    [
      'follows a sort',
      ',city 0,Oslo 1,Rome 2,Lima',
      ',city 0,Lima 1,Oslo 2,Rome',
      ',city,cc 0,Oslo,NO 1,Rome,IT 2,Lima,PE',
      ',city,cc 0,Lima,PE 1,Oslo,NO 2,Rome,IT',
    ],
    [
      'gives a new row the next free number',
      BASE,
      `${BASE} 4,mug,`,
      'No.,item,note 1,cup, 2,pen, 3,ink, 4,pad,',
      'No.,item,note 1,cup, 2,pen, 3,ink, 4,pad, 5,mug,',
    ],
    [
      'is counted again if both renumbered',
      `${BASE} 4,mug,`,
      'No.,item,note 1,ink, 2,pad, 3,mug,',
      'No.,item,note 1,pen, 2,ink, 3,mug,',
      'No.,item,note 1,ink, 2,mug,',
    ],
    [
      'need not be a key',
      'item,line pen,1 ink,2 pad,3 mug,4',
      'item,line ink,1 pad,2 mug,3',
      'item,line pen,1 ink,2 pad,3',
      'item,line ink,1 pad,2',
    ],
    [
      'is not renumbered by another word before a number',
      'invoice,who INV-1,ann INV-2,bob INV-3,cy INV-4,di',
      'invoice,who INV-1,ann VOID-2,bob INV-3,cy INV-4,di',
      'invoice,who INV-1,ann INV-2,bob INV-3,cy VOID-4,di',
      'invoice,who INV-1,ann VOID-2,bob INV-3,cy VOID-4,di',
    ],
    [
      'nor is one that is no key',
      'item,room pen,R1 ink,R2 pad,R3 mug,R4',
      'item,room pen,R1 ink,X2 pad,R3 mug,R4',
      'item,room pen,R1 ink,R2 pad,R3 mug,X4',
      'item,room pen,R1 ink,X2 pad,R3 mug,X4',
    ],
    [
      'is a key for as long as nothing refutes it',
      BASE,
      'No.,item,note 1,pens, 2,ink, 3,pad,',
      'No.,item,note 1,pen,new 2,ink, 3,pad,',
      'No.,item,note 1,pens,new 2,ink, 3,pad,',
    ],
  ])('%s', cleanly);

  test('that both sides gave another word in one row is a conflict', () => {
    const [base, ...sides] = ['INV', 'VOID', 'PAID'].map(
      (word) => `no,who,town INV-1,ann,Oslo ${word}-2,bob,Rome INV-3,cy,Lima`,
    );
    expect(merge(base, ...sides).conflicts).toHaveLength(1);
  });

  test('that was declared the key is believed', () => {
    const declared = (table) => ({ ...version(table), isKeyDeclared: true });
    const tables = [BASE, 'No.,item,note 1,pen,new 2,ink, 3,pad,', 'No.,item,note 1,ink, 2,pad,'];
    expect(merge(...tables.map(declared)).csv).toBe(csv('No.,item,note 1,ink,new 2,pad,'));
  });

  test('names a conflict by the number that its row ends up with', () => {
    const result = merge(BASE, 'No.,item,note 1,pen,recalled 2,ink, 3,pad,', 'No.,item,note 1,ink, 2,pad,');
    expect([result.csv, result.conflicts]).toMatchObject([
      csv('No.,item,note 3,pen,recalled 1,ink, 2,pad,'),
      [{ row: '3', position: 0 }],
    ]);
  });
});

describe('a value with nowhere to go', () => {
  test.each([
    [
      'in a new column of a deleted row',
      'id,a 1,x 2,y',
      'id,a 1,x',
      'id,a,b 1,x,four 2,y,sixty',
      ['@table[2]: deleted | 2,y,sixty'],
    ],
    ['but not a blank there', 'id,a 1,x 2,y', 'id,a 1,x', 'id,a,b 1,x,four 2,y,', []],
    [
      'in a new row of a dropped column',
      'id,a,b 1,x,y',
      'id,b 1,y',
      'id,a,b 1,x,y 2,p,q',
      ['@table column a: deleted | a'],
    ],
  ])('is a conflict: %s', (_, base, older, newer, expected) => {
    expect(described(merge(base, older, newer).conflicts)).toEqual(expected);
  });

  test('tables with no column in common share no row', () => {
    expect(merge(NO_BASE, 'a,b x,1', 'c,d y,2').csv.trim().split('\n')).toHaveLength(3);
  });
});

describe('two rows that may not be one', () => {
  const STOCK = 'item,kind,site,state pen,office,Oslo,sold mug,kitchen,Bern,sold';
  const replaced = STOCK.replace('pen', 'ink');
  const banned = STOCK.replace('Oslo,sold', 'Oslo,banned');
  const unsure = merge(STOCK, replaced, banned);
  const BASE = 'id,item,colour,size 1,pen,red,S';
  const underOneKey = merge(BASE, `${BASE} 2,ink,blue,`, `${BASE} 2,pad,,L`);

  test('are one conflict that holds both whole, and the table shows the newer', () => {
    expect([underOneKey.csv, underOneKey.conflicts.map(rowsOf)]).toEqual([
      csv(`${BASE} 2,pad,,L`),
      [['2,ink,blue,', '2,pad,,L']],
    ]);
    expect([unsure.csv, unsure.conflicts.map(rowsOf)]).toEqual([
      csv(banned),
      [['ink,office,Oslo,sold', 'pen,office,Oslo,banned']],
    ]);
  });

  test.each([
    [{ take: 1 }, `${BASE} 2,ink,blue,`],
    [{ take: 2 }, `${BASE} 2,pad,,L`],
    [{ both: true }, `${BASE} 2,ink,blue, 2,pad,,L`],
  ])('are taken whole by %j', (resolution, expected) => {
    expect(resolved(underOneKey, resolution)).toBe(csv(expected));
  });

  test('can be combined where they come from one row', () => {
    expect(resolved(unsure, { combine: true })).toBe(csv(banned.replace('pen', 'ink')));
    expect(() => resolved(underOneKey, { combine: true })).toThrow('cannot be combined');
  });

  test('need no conflict while only one side touches them', () => {
    cleanly('', STOCK, replaced, STOCK.replace('Bern', 'Lima'), replaced.replace('Bern', 'Lima'));
  });

  test('that each side renamed in its own way are not both kept', () => {
    expect(merge('name,n pen,10 ink,20', 'name,n pens,10 ink,20', 'name,n Pen,10 ink,20').conflicts).toHaveLength(1);
  });

  test('are found where a counter gave a number twice', () => {
    const base = 'id,item,site,note 1,pen,Oslo, 2,ink,Bern,';
    const { conflicts } = merge(base, 'id,item,site,note 1,pen,Oslo, 2,mug,Lima,', `${base}recalled`);
    expect(conflicts.map(rowsOf)).toEqual([['2,mug,Lima,', '2,ink,Bern,recalled']]);
  });

  test('a changed key that the other side gave to a new row was no correction', () => {
    const { csv: text, conflicts } = merge(STOCK, replaced, `${STOCK} ink,art,Lima,new`);
    expect([text.match(/^ink/gm).length, conflicts.length]).toEqual([1, 1]);
  });

  test('gain a third', () => {
    const { conflicts } = merge(BASE, underOneKey, `${BASE} 2,mug,white,M`);
    expect(conflicts.map(rowsOf).map((rows) => rows.sort())).toEqual([['2,ink,blue,', '2,mug,white,M', '2,pad,,L']]);
  });

  test('do not pass on an edit that was made to one of them meanwhile', () => {
    const { conflicts } = merge(`${BASE} 2,ink,blue,`, underOneKey, `${BASE} 2,ink,blue,XL`);
    expect(conflicts.map(rowsOf).map((rows) => rows.sort())).toEqual([['2,ink,blue,XL', '2,pad,,L']]);
  });

  test('conflict again if each side took another', () => {
    const { conflicts } = merge(underOneKey, `${BASE} 2,ink,blue,`, `${BASE} 2,pad,,L`);
    expect(conflicts.map(rowsOf)).toEqual([['2,ink,blue,', '2,pad,,L']]);
  });

  test.each([
    ['an edit of the shown row', `${BASE} 2,pad,green,L`, '2,ink,blue,', '2,pad,green,L'],
    ['a new column', 'id,item,colour,size,n 1,pen,red,S,5 2,pad,,L,7', '2,ink,blue,,', '2,pad,,L,7'],
    ['the loss of the column that lists them', 'id,colour,size 1,red,S 2,,L', '2,blue,', '2,,L'],
  ])('outlast %s', (_, table, ...rows) => {
    const later = { ...version(table), conflicts: carryConflicts(underOneKey.conflicts, underOneKey, version(table)) };
    expect([1, 2].map((take) => resolved(later, { take }).trim().split('\n').at(-1))).toEqual(rows);
  });

  test('are taken whole from a conflict of the first release, which blended them and listed each cell', () => {
    const rows = [
      { id: '2', item: 'ink', colour: 'blue', size: '', n: '1' },
      { id: '2', item: 'pad', colour: '', size: 'L', n: '2' },
    ];
    const conflicts = ['item', 'n'].map((column) => ({
      ...{ id: column, facet: 'table', kind: 'cell', row: '2', column, position: 0, base: null },
      sides: rows.map((cells, side) => ({ ...witness(side), value: cells[column], cells })),
    }));
    const blended = { ...version('id,item,colour,size,n 2,pad,blue,L,2'), conflicts };
    expect([1, 2].map((take) => resolved(blended, { take }).split('\n')[1])).toEqual(['2,ink,blue,,1', '2,pad,,L,2']);
  });
});

describe('a rename', () => {
  const BASE = 'id,amount A,100 B,200';
  const REUSED = 'id,gross,amount A,100,80 B,200,160';
  function defined(table, column) {
    const plain = version(table);
    const row = { column, definition: 'Gross', user_confirmed: 'true', source: 'audit' };
    return { ...plain, notes: upsert(plain.notes, 'meaning', row) };
  }
  const stating = (table, statement) => ({ ...version(table), notes: stateRename(version(table).notes, statement) });
  const definedIn = ({ notes }) =>
    notes.meaning.rows.flatMap((row) => (row.definition ? `${row.column} ${row.user_confirmed}` : []));

  test('that is a guess takes no value across', () => {
    const { conflicts } = merge(BASE, REUSED, `${BASE} C,400`);
    expect([described(conflicts), conflicts[0].doubt]).toEqual([
      ['@table[C].gross:  | 400'],
      expect.stringContaining('amount'),
    ]);
  });

  test('that is a guess takes a note across unconfirmed', () => {
    expect(definedIn(merge(BASE, REUSED, defined(BASE, 'amount')))).toEqual(['gross false']);
    expect(definedIn(merge(BASE, 'id,gross A,100 B,200', defined(BASE, 'amount')))).toEqual(['gross true']);
  });

  test.each([
    [
      'that was stated is sure',
      BASE,
      stating(REUSED, { from: 'amount', to: 'gross' }),
      `${BASE} C,400`,
      `${REUSED} C,400,`,
    ],
    [
      'that was stated needs no likeness',
      BASE,
      stating('id,k A,0.1 B,0.2', { from: 'amount', to: 'k' }),
      `${BASE} C,4`,
      'id,k A,0.1 B,0.2 C,4',
    ],
    [
      'that was denied leaves the name its column',
      BASE,
      stating(REUSED, { from: 'amount' }),
      `${BASE} C,400`,
      `${REUSED} C,,400`,
    ],
  ])('%s', cleanly);

  test('is only likely for a column of ticks that also moved', () => {
    const sheet = (first) => `name,mon,tue A,${first},x B,x, C,x,x`;
    const { conflicts } = merge(sheet('x'), 'name,tue,wed A,x,x B,,x C,x,x', sheet('late'));
    expect(conflicts.map(({ doubt }) => doubt)).toEqual([expect.stringContaining('only likely')]);
  });

  test('to the name of a new column on the other side is warned of', () => {
    const [base, ...sides] = ['k,amt a,10 b,20', 'k,net a,10 b,20', 'k,amt,net a,10,8 b,20,16'].map(version);
    const { warnings } = mergeDocuments(base, sides, { notes: witness, table: witness });
    expect(warnings).toEqual(['each side has a different column called net, so one is now called net_2']);
  });

  test('needs more than chance', () => {
    const table = (name, step) => fileVersion(`id,${name}\n${lines(300, (row) => `K${row},${row % step === 0}`)}`);
    const base = table('is_test', 10);
    const explained = {
      ...base,
      notes: upsert(base.notes, 'meaning', { column: 'is_test', definition: 'A trial', source: 'audit' }),
    };
    expect(definedIn(merge(base, table('is_refunded', 11), explained))).toEqual(['is_test ']);
  });
});

describe('without a key, new rows that are equal only in the columns that both sides have', () => {
  const BASE = 'site,paid Oslo,no Oslo,yes Bern,no Bern,yes';
  const sides = (row) => [
    `site,paid,day Oslo,no,mon Oslo,yes,tue Bern,no,wed Bern,yes,thu ${row},fri`,
    `site,paid,cost Oslo,no,7 Oslo,yes,9 Bern,no,4 Bern,yes,2 ${row},5`,
  ];

  test('are two rows if another row has those values too', () => {
    expect(merge(BASE, ...sides('Oslo,no')).csv).toMatch(/\nOslo,no,fri,\nOslo,no,,5\n$/);
  });

  test('are otherwise one row, with a warning', () => {
    const [base, ...both] = [BASE, ...sides('Lima,no')].map(version);
    expect(merge(base, ...both).csv).toMatch(/thu,2\nLima,no,fri,5\n$/);
    const { warnings } = mergeDocuments(base, both, { notes: witness, table: witness });
    expect(warnings).toEqual([expect.stringContaining('both sides added 1 row')]);
  });
});

test('beside a rank, a column of names tells rows apart whose other cells all changed', () => {
  const result = merge(
    'rank,team,pts 1,north,30 2,south,28 3,east,27 4,west,20',
    'rank,team,pts 1,south,31 2,north,30 3,west,29 4,east,28',
    'rank,team,pts,code 1,north,30,n 2,south,28,s 3,east,27,e 4,west,20,w',
  );
  expect([result.csv, result.conflicts]).toEqual([
    csv('rank,team,pts,code 1,south,31,s 2,north,30,n 3,west,29,w 4,east,28,e'),
    [],
  ]);
});
