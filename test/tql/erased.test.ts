import { expect, test } from 'vitest';
import { takeCensus } from '../../src/tql/diff/census.ts';
import { diffTables } from '../../src/tql/diff/document.ts';
import { erasedCells, erasedCellsAtLeast } from '../../src/tql/diff/erased-cells.ts';
import { erasedNotes } from '../../src/tql/diff/erased-notes.ts';
import { fileVersion } from '../support/merges.ts';
import { notesWith } from '../support/notes.ts';
import { csv, lines } from '../support/tables.ts';

const ORDERS = 'id,n,state A1,10,open A2,20,paid A3,30,void';
const diffOf = (before, after) => diffTables(fileVersion(before), fileVersion(after));

test.each([
  ['a row', 'id,n,state A1,10,open A3,30,void', ['row A2']],
  ['two rows', 'id,n,state A2,20,paid', ['rows A1, A3']],
  ['a column', 'id,n A1,10 A2,20 A3,30', ['column state']],
  ['cells', 'id,n,state A1,,open A2,20, A3,,void', ['n in rows A1, A3', 'state in row A2']],
  ['no cell that gets another value', ORDERS.replace('10', '11'), []],
  ['no column that gets another name', ORDERS.replace('state', 'status'), []],
])('what is erased from a table: %s', (_, after, expected) => {
  expect(erasedCells(diffOf(csv(ORDERS), csv(after)))).toEqual(expected);
});

test('a row with no key goes by its position and its cells', () => {
  expect(erasedCells(diffOf(csv('a,b x,1 x,2 y,1 y,2'), csv('a,b x,1 x,2 y,2')))).toEqual(['row [2] y 1']);
});

test.each([
  [200, /^rows A2, .*, A201$/],
  [201, /^201 rows: A2, .*, A201 and 1 more$/],
])('%i removed rows', (removed, expected) => {
  const table = (rows) => `id,n\n${lines(rows, (row) => `A${row},${row * 3}`)}`;
  expect(erasedCells(diffOf(table(removed + 1), table(1)))[0]).toMatch(expected);
});

test('without pairing rows, keys and blanks give lower bounds', () => {
  const { before, after, columns } = diffOf(csv(ORDERS), csv('id,n,state A1,,open A3,,void A4,40,new'));
  expect(erasedCellsAtLeast(takeCensus(before, after, columns, ['id']))).toEqual([
    'at least 1 row',
    'n in at least 1 row',
  ]);
});

const DEFINED = { meaning: [{ column: 'n', definition: 'Units', source: 'ops' }] };
const LIMITED = { column: 'n', min: '0', max: '9', source: 'ops' };

test.each([
  ['a blanked definition', DEFINED, { meaning: [{ column: 'n', source: 'ops' }] }, ['the definition of n']],
  ['a removed definition', DEFINED, {}, ['the definition of n']],
  ['no reworded one', DEFINED, { meaning: [{ column: 'n', definition: 'Boxes' }] }, []],
  ['no row that was blank', { meaning: [{ column: 'n' }] }, {}, []],
  ['a task', { tasks: [{ name: 'total', formula: 'SUM(n)' }] }, {}, ['the task total']],
  ['a limit', { structure: [LIMITED] }, { structure: [{ ...LIMITED, max: '' }] }, ['the max in the constraints of n']],
  ['nothing that was inferred', { structure: [{ ...LIMITED, source: 'inferred' }] }, {}, []],
])('what is erased from notes: %s', (_, before, after, expected) => {
  expect(erasedNotes(notesWith(before), notesWith(after)).map(({ what }) => what)).toEqual(expected);
});

test('a note that follows its column is not erased', () => {
  const after = notesWith({ meaning: [{ ...DEFINED.meaning[0], column: 'units' }] });
  expect(erasedNotes(notesWith(DEFINED), after, [{ from: 'n', to: 'units' }])).toEqual([]);
});
