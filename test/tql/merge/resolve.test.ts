import { describe, expect, test } from 'vitest';
import { carryConflicts } from '../../../src/tql/merge/carry.ts';
import { resolveConflicts } from '../../../src/tql/merge/resolve.ts';
import { upsert, withFacet } from '../../../src/tql/model/rows.ts';
import { fileVersion, merged, textOf } from '../../support/merges.ts';
import { filledRows } from '../../support/notes.ts';
import { csv } from '../../support/tables.ts';

const BASE = 'id,v,w 1,a,p 2,b,q 3,c,r';
const from = (older, newer) => merged(...[BASE, older, newer].map(csv));

const IN_TABLE = {
  cell: from('id,v,w 1,a,p 2,x,q 3,c,r', 'id,v,w 1,a,p 2,y,q 3,c,r'),
  cells: from('id,v,w 1,a,p 2,x,X 3,c,r', 'id,v,w 1,a,p 2,y,Y 3,c,r'),
  row: from('id,v,w 1,a,p 2,x,q 3,c,r', 'id,v,w 1,a,p 3,c,r'),
  column: from('id,v,w 1,a,p 2,x,q 3,c,r', 'id,w 1,p 2,q 3,r'),
  name: from('id,x,w 1,a,p 2,b,q 3,c,r', 'id,y,w 1,a,p 2,b,q 3,c,r'),
  key: from(`${BASE} 4,x,X`, `${BASE} 4,y,`),
};

function withMeaning(...rows) {
  const version = fileVersion(csv(BASE));
  return { ...version, notes: withFacet(version.notes, 'meaning', rows) };
}
const defines = (source, definition) => withMeaning({ column: 'v', definition, source });
const IN_NOTES = {
  cell: merged(defines('audit', 'Old'), defines('finance', 'Gross'), defines('ops', 'Net')),
  blank: merged(defines('audit', 'Old'), defines('finance', ''), defines('ops', 'Net')),
  cleared: merged(defines('audit', 'Old'), defines('finance', 'Gross'), defines('ops', '')),
  row: merged(defines('audit', 'Old'), defines('finance', 'Gross'), withMeaning()),
};

/** Settles each conflict of a version that has a resolution at its position. */
function resolve(version, ...resolutions) {
  const decisions = resolutions.map((resolution, index) => ({ conflict: version.conflicts[index], resolution }));
  return resolveConflicts(
    version,
    version.conflicts,
    decisions.filter(({ resolution }) => resolution),
    'audit',
  );
}

describe('resolving', () => {
  test.each([
    // The case, what is in conflict, the resolution, the table that results, and how many conflicts it settles.
    ['the first side of a cell', 'cell', { take: 1 }, 'id,v,w 1,a,p 2,x,q 3,c,r', 1],
    ['the second', 'cell', { take: 2 }, 'id,v,w 1,a,p 2,y,q 3,c,r', 1],
    ['a new text', 'cell', { value: 'z' }, 'id,v,w 1,a,p 2,z,q 3,c,r', 1],
    ['a blank text', 'cell', { value: '' }, 'id,v,w 1,a,p 2,,q 3,c,r', 1],
    ['both, as two rows', 'cell', { both: true }, 'id,v,w 1,a,p 2,x,q 2,y,q 3,c,r', 1],
    ['one cell of two', 'cells', { take: 1 }, 'id,v,w 1,a,p 2,x,Y 3,c,r', 1],
    ['both, which settles the whole row', 'cells', { both: true }, 'id,v,w 1,a,p 2,x,X 2,y,Y 3,c,r', 2],
    ['both new rows, each as its side wrote it', 'key', { both: true }, `${BASE} 4,x,X 4,y,`, 1],
    ['the edit of a row', 'row', { take: 1 }, 'id,v,w 1,a,p 2,x,q 3,c,r', 1],
    ['its deletion', 'row', { take: 2 }, 'id,v,w 1,a,p 3,c,r', 1],
    ['both, which keeps it', 'row', { both: true }, 'id,v,w 1,a,p 2,x,q 3,c,r', 1],
    ['the edit of a column', 'column', { take: 1 }, 'id,v,w 1,a,p 2,x,q 3,c,r', 1],
    ['its drop', 'column', { take: 2 }, 'id,w 1,p 2,q 3,r', 1],
    ['the first of two names', 'name', { take: 1 }, 'id,x,w 1,a,p 2,b,q 3,c,r', 1],
    ['both, which keeps the one that is shown', 'name', { both: true }, 'id,y,w 1,a,p 2,b,q 3,c,r', 1],
    ['a third name', 'name', { value: 'z' }, 'id,z,w 1,a,p 2,b,q 3,c,r', 1],
  ])('in the table: %s', (_, kind, resolution, expected, count) => {
    const { plan, notes, settled } = resolve(IN_TABLE[kind], resolution);
    expect([textOf(plan), settled.length]).toEqual([csv(expected), count]);
    expect(notes.meaning.rows.map(({ column }) => column).sort()).toEqual(plan.columns.map(({ name }) => name).sort());
  });

  test('several rows at once, in any order, each in its own way', () => {
    const version = from('id,v,w 1,x,p 2,x,q 3,x,r', 'id,v,w 1,y,p 3,y,r');
    const backwards = { ...version, conflicts: version.conflicts.toReversed() };
    const { plan, settled } = resolve(backwards, { both: true }, { take: 2 });
    expect([textOf(plan), settled.length]).toEqual([csv('id,v,w 1,y,p 3,x,r 3,y,r'), 2]);
  });

  test('both, in two rows at once', () => {
    const version = from('id,v,w 1,x,p 2,b,X 3,c,r', 'id,v,w 1,y,p 2,b,Y 3,c,r');
    expect(textOf(resolve(version, { both: true }, { both: true }).plan)).toBe(
      csv('id,v,w 1,x,p 1,y,p 2,b,X 2,b,Y 3,c,r'),
    );
  });

  test('both, where one cell has three sides and another two', () => {
    const version = merged(csv(BASE), IN_TABLE.cells, csv('id,v,w 1,a,p 2,z,q 3,c,r'));
    const rows = textOf(resolve(version, { both: true }).plan).match(/^2,\w/gm);
    expect(rows.sort()).toEqual(['2,x', '2,y', '2,z']);
  });

  test.each([
    ['deleting it overrules a choice in its cell', [{ take: 2 }, { take: 1 }], 'id,v,w 1,a,p 3,c,r', 2],
    [
      'keeping both of its values leaves the row in conflict',
      [undefined, { both: true }],
      'id,v,w 1,a,p 2,x,q 2,y,q 3,c,r',
      1,
    ],
    ['keeping it leaves its cell in conflict', [{ both: true }], 'id,v,w 1,a,p 2,y,q 3,c,r', 1],
  ])('a row that is disputed, with a cell that is too: %s', (_, resolutions, expected, count) => {
    const { plan, settled } = resolve(merged(csv(BASE), IN_TABLE.cell, csv('id,v,w 1,a,p 3,c,r')), ...resolutions);
    expect([textOf(plan), settled.length]).toEqual([csv(expected), count]);
  });

  test.each([
    ["a side is its author's", 'cell', { take: 1 }, [{ definition: 'Gross', source: 'finance' }]],
    ['the side that is shown changes nothing', 'cell', { take: 2 }, [{ definition: 'Net', source: 'ops' }]],
    ["a new text is the resolver's", 'cell', { value: 'Other' }, [{ definition: 'Other', source: 'audit' }]],
    ['but not one that was there', 'cell', { value: 'Net' }, [{ definition: 'Net', source: 'ops' }]],
    ['both are joined', 'cell', { both: true }, [{ definition: 'Gross; Net', source: 'audit' }]],
    ['without a blank', 'blank', { both: true }, [{ definition: 'Net', source: 'ops' }]],
    ['an edited row is kept', 'row', { take: 1 }, [{ definition: 'Gross', source: 'finance' }]],
    ['or deleted', 'row', { take: 2 }, []],
  ])('in notes: %s', (_, kind, resolution, rows) => {
    const { plan, notes } = resolve(IN_NOTES[kind], resolution);
    expect([plan, filledRows(notes.meaning)]).toEqual([undefined, rows.map((row) => ({ column: 'v', ...row }))]);
  });

  test.each([
    ['a side that is not there', 'cell', { take: 3 }, 'has no side 3'],
    ['a side counted from 0', 'cell', { take: 0 }, 'has no side 0'],
    ['a text for a row', 'row', { value: 'x' }, 'a text cannot settle it'],
    ['a name that is taken', 'name', { value: 'w' }, 'repeated or reserved column name'],
  ])('refuses %s', (_, kind, resolution, message) => {
    expect(() => resolve(IN_TABLE[kind], resolution)).toThrow(message);
  });
});

describe('a later commit', () => {
  test.each([
    // The case, what is in conflict, the table that is committed, and where the conflict then is.
    ['leaves a conflict beside its edit', 'cell', 'id,v,w 1,A,p 2,y,Q 3,c,r', [{ column: 'v', position: 1 }]],
    ['moves it with its row', 'cell', 'id,v,w 2,y,q 3,c,r', [{ position: 0 }]],
    ['renames it with its column', 'cell', 'id,z,w 1,a,p 2,y,q 3,c,r', [{ column: 'z' }]],
    ['but not with another', 'cell', 'id,v,z 1,a,p 2,y,q 3,c,r', [{ column: 'v' }]],
    ['resolves it by editing the cell', 'cell', 'id,v,w 1,a,p 2,z,Q 3,c,r', []],
    ['or by deleting its row', 'cell', 'id,v,w 1,a,p 3,c,r', []],
    ['or by dropping its column', 'cell', 'id,w 1,p 2,q 3,r', []],
    ['leaves a disputed row that it does not touch', 'row', 'id,v,w 2,x,q 3,C,r', [{ kind: 'row', position: 0 }]],
    ['resolves that by editing any of its cells', 'row', 'id,v,w 1,a,p 2,x,Q 3,c,r', []],
    ['leaves a disputed column in which it edits', 'column', 'id,v,w 1,A,p 2,x,q 3,c,r', [{ kind: 'column' }]],
    ['resolves that by dropping it', 'column', 'id,w 1,p 2,q 3,r', []],
    ['or by renaming it', 'name', 'id,z,w 1,a,p 2,b,q 3,c,r', []],
  ])('%s', (_, kind, table, expected) => {
    const before = IN_TABLE[kind];
    expect(carryConflicts(before.conflicts, before, fileVersion(csv(table)))).toMatchObject(expected);
  });

  test.each([
    ['leaves a conflict in notes when it edits another cell', 'cell', { user_confirmed: 'true' }, 1],
    ['resolves it by editing the cell', 'cell', { definition: 'Other' }, 0],
    ['or by deleting its row', 'cell', undefined, 0],
    ['also where the cell shows a blank', 'cleared', undefined, 0],
    ['leaves a disputed row of notes as it is', 'row', {}, 1],
    ['resolves that by editing any of its cells', 'row', { user_confirmed: 'true' }, 0],
  ])('%s', (_, kind, fields, open) => {
    const before = IN_NOTES[kind];
    const notes = fields ? upsert(before.notes, 'meaning', { column: 'v', ...fields }) : withMeaning().notes;
    expect(carryConflicts(before.conflicts, before, { ...before, notes })).toHaveLength(open);
  });

  test('renames a conflict in notes with its column', () => {
    const after = fileVersion(csv(BASE.replace('v', 'z')));
    const notes = upsert(after.notes, 'meaning', { column: 'z', definition: 'Net' });
    expect(carryConflicts(IN_NOTES.cell.conflicts, IN_NOTES.cell, { ...after, notes })).toMatchObject([{ row: 'z' }]);
  });
});
