import fc from 'fast-check';
import jsonPatch from 'fast-json-patch';
import { expect, test } from 'vitest';
import { summarise } from '../../src/tql/diff/changes.ts';
import { diffFacets } from '../../src/tql/diff/document.ts';
import { applyTqlPatch, diffTqlDocuments } from '../../src/tql/index.ts';
import { documents } from '../support/arbitraries.ts';
import { bigTable, csv, documentOf } from '../support/tables.ts';

const NOTHING = {
  rowsAdded: 0,
  rowsRemoved: 0,
  rowsMoved: 0,
  cellsChanged: 0,
  columnsAdded: [],
  columnsRemoved: [],
  columnsRenamed: [],
  columnsReordered: false,
  columnsRespelled: [],
};

test.each([
  ['name,a,b\nOlso,1,2\nBern,3,4\n', 'name,a,b\nOslo,1,2\nBern,3,4\n', { cellsChanged: 1 }],
  ['sku,a,b\nA,1,2\nB,3,4\n', 'sku,a,b\nC,1,2\nB,3,4\n', { rowsAdded: 1, rowsRemoved: 1 }],
  ['id,qty,qty\n1,5,6\n', 'id,qty,qty\n1,5,7\n', { cellsChanged: 1 }],
  ['id,v\n1,a\n1,b\n2,c\n', 'id,v\n1,z\n1,b\n2,c\n', { cellsChanged: 1 }],
  ['item,cost\ntea,2\n', 'item,cost\ntea,2\ntea,2\n', { rowsAdded: 1 }],
  ['w,h,kind\n1,2,x\n3,4,x\n3,4,x\n5,6,x\n', 'w,h,kind\n1,2,y\n3,4,y\n3,4,y\n5,6,y\n', { cellsChanged: 4 }],
  ['a,b\nA,1\nx,0\nx,0\nB,2\n', 'a,b\nx,0\nx,0\nB,2\nC,3\n', { rowsAdded: 1, rowsRemoved: 1 }],
  ['ref,s\n,open\n,open\n9,done\n', 'ref,s\n9,done\n,open\n,open\n', { rowsMoved: 1 }],
  [
    'id,a,b\n1,x,p\n2,y,q\n',
    'id,b,z\n1,p,x\n2,q,y\n',
    { columnsRenamed: [{ from: 'a', to: 'z' }], columnsReordered: true },
  ],
  ['id,on\n1,y\n2,n\n3,y\n', 'id,off\n1,n\n2,y\n3,n\n', { columnsAdded: ['off'], columnsRemoved: ['on'] }],
  ['k,a,b,c\nx,1,2,3\nx,4,5,6\nx,7,8,9\n', 'k,a,b,c\nx,7,8,0\nx,1,2,3\nx,4,5,6\n', { cellsChanged: 1, rowsMoved: 1 }],
])('%j to %j', (before, after, expected) => {
  expect(summarise('table', diffFacets('table', documentOf(before), documentOf(after)))).toEqual({
    ...NOTHING,
    ...expected,
  });
});

test.each([
  // The rule, two tables, and for each later row the earlier one that it is, or -1.
  ['a key pairs rows, whatever else changed', 'id,a,b 1,x,y 2,p,q', 'id,a,b 2,x,y 1,m,n', [1, 0]],
  ['a key that repeats pairs in order', 'id,a,b 1,x,y 2,p,q', 'id,a,b 1,m,n 1,s,t', [0, -1]],
  ['a guessed key is corrected where most cells stay', 'k,a,b u,1,2 v,3,4', 'k,a,b w,1,2 v,3,4', [0, 1]],
  ['not where half do', 'k,a u,1 v,3', 'k,a w,1 v,3', [-1, 1]],
  ['nor where the row has moved', 'k,a,b u,1,2 v,3,4', 'k,a,b v,3,4 w,1,2', [1, -1]],
  ['with no key, half of the cells are enough in place', 'k,a x,1 x,2', 'k,a x,1 x,3', [0, 1]],
  ['fewer are not', 'k,a,b x,1,2 x,3,4', 'k,a,b x,1,2 x,5,6', [0, -1]],
  ['blanks in both rows are no likeness', 'k,a,b,c x,1,, x,2,,', 'k,a,b,c x,1,, y,3,,', [0, -1]],
  ['the likest of the next rows is taken', 'k,a,b x,1,p x,1,q x,2,r x,2,s', 'k,a,b x,2,t x,2,u', [2, 3]],
  ['a row that moved needs more than half', 'k,a x,1 x,2 x,3', 'k,a x,2 x,3 y,1', [1, 2, -1]],
  ['a single column is edited in place', 'k x x y', 'k x x z', [0, 1, 2]],
])('%s', (_, before, after, origins) => {
  const versions = [before, after].map(csv).map(documentOf);
  expect([...diffFacets('table', ...versions).rows.origin.toArray()]).toEqual(origins);
});

test.each([
  ['another spelling of its name', 'id,net_sum 1,a', 'id,NetSum 1,b', true],
  ['three of five cells', 'id,a 1,p 2,q 3,r 4,s 5,t', 'id,z 1,p 2,q 3,r 4,x 5,y', true],
  ['not two of five', 'id,a 1,p 2,q 3,r 4,s 5,t', 'id,z 1,p 2,q 3,w 4,x 5,y', false],
  ['its place, in a table with no rows', 'id,a', 'id,z', true],
])('a renamed column is known by %s', (_, before, after, isRenamed) => {
  const versions = [before, after].map(csv).map(documentOf);
  expect(diffFacets('table', ...versions).columns.renamed).toHaveLength(Number(isRenamed));
});

test('a repeated header is told from its twin', () => {
  const patch = diffTqlDocuments(documentOf('id,qty,qty\n1,5,6\n'), documentOf('id,qty,qty\n1,5,7\n'));
  expect(patch[0]).toEqual({ op: 'replace', path: '/table/rows/0/qty_2', value: '7' });
});

test('one row inserted at the top of 10,000 is one operation', () => {
  const before = documentOf(bigTable(10_000));
  const row = { id: 'new', label: 'l', units: '1', note: 'n' };
  const after = { ...before, table: { ...before.table, rows: [row, ...before.table.rows] } };
  expect(diffTqlDocuments(before, after)).toEqual([{ op: 'add', path: '/table/rows/0', value: row }]);
});

test.each([
  ['awkward', documents()],
  ['repetitive', documents(fc.constantFrom('a', 'b', '', 'true'))],
])('applying a diff gives its target, between %s documents', (_, arbitrary) => {
  fc.assert(
    fc.property(arbitrary, arbitrary, (before, after) => {
      expect(jsonPatch.applyPatch(structuredClone(before), diffTqlDocuments(before, after), true).newDocument).toEqual(
        after,
      );
    }),
  );
});

test('a shuffle is only moves, and applies', () => {
  const before = documentOf(bigTable(30));
  fc.assert(
    fc.property(fc.shuffledSubarray(before.table.rows, { minLength: 30 }), (rows) => {
      const after = { ...before, table: { ...before.table, rows } };
      const patch = diffTqlDocuments(before, after);
      expect(patch.filter(({ op }) => op !== 'move')).toEqual([]);
      expect(applyTqlPatch(before, patch)).toEqual(after);
    }),
  );
});

test.each([
  [[{ op: 'replace', path: '/table/rows/0/absent', value: 'x' }], 'operation 1'],
  [[{ op: 'replace', path: '/table/rows/0/id', value: 7 }], 'is not text'],
  [[{ op: 'add', path: '/__proto__/polluted', value: 'x' }], 'operation 1'],
  [[{ op: 'remove', path: '/meaning' }], '@meaning has no list of rows'],
  [{ op: 'add' }, 'a JSON array'],
])('the patch %j is refused', (patch, message) => {
  expect(() => applyTqlPatch(documentOf('id\n1\n'), patch)).toThrow(message);
});
