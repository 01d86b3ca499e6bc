import { describe, expect, test } from 'vitest';
import { columnMatcher, columnNames } from '../../src/tql/model/column-names.ts';
import { emptyNotes } from '../../src/tql/model/facets.ts';
import { toDocument } from '../../src/tql/model/shape.ts';

const SOUND = { table: { columns: ['a', 'b'], rows: [{ a: '1', b: '2' }] }, ...emptyNotes() };
const withTable = (table) => ({ ...SOUND, table });

describe('a document from outside', () => {
  test.each([
    ['a list', [], 'not a document'],
    ['a tenth facet', { ...SOUND, extra: { rows: [] } }, '"extra" is not a facet'],
    ['a facet that is missing', { ...SOUND, tasks: undefined }, '@tasks has no list of rows'],
    ['rows that are no list', withTable({ rows: {} }), '@table has no list of rows'],
    ['another field in a facet', withTable({ rows: [], title: '' }), 'cannot hold "title"'],
    ['a row that is a list', withTable({ rows: [['1']] }), '@table[0] is not a row'],
    ['a cell that is a number', withTable({ rows: [{ a: '1', b: 2 }] }), '@table[0].b is not text'],
    ['columns that are no list', withTable({ columns: 'a', rows: [] }), 'not a list of names'],
    ['a column that is a number', withTable({ columns: ['a', 1], rows: [] }), 'not a list of names'],
    ['a cell outside the columns', withTable({ columns: ['a'], rows: [{ b: '1' }] }), 'a cell for "b"'],
    ['a repeated column', withTable({ columns: ['a', 'a'], rows: [] }), 'blank, repeated or reserved'],
    ['a blank column', withTable({ columns: [' '], rows: [] }), 'blank, repeated or reserved'],
    ['a reserved column', withTable({ columns: ['__proto__'], rows: [] }), 'blank, repeated or reserved'],
    ['notes with no columns', { ...SOUND, tasks: { columns: [], rows: [] } }, '@tasks has no columns'],
  ])('is refused for %s', (_, value, message) => {
    expect(() => toDocument(value)).toThrow(
      expect.objectContaining({ code: 'invalid_patch', message: expect.stringContaining(message) }),
    );
  });

  test.each([
    ['a short row gets blanks', 'table', { columns: ['a', 'b'], rows: [{ b: '2' }] }, ['a', 'b'], [{ a: '', b: '2' }]],
    ['columns come from the rows', 'table', { rows: [{ b: '1' }] }, ['b'], [{ b: '1' }]],
    ['a table can be empty', 'table', { rows: [] }, [], []],
    ['empty notes get their standard columns', 'context', { rows: [] }, ['key', 'value'], []],
    ['notes with rows keep to their own', 'context', { rows: [{ key: 'k' }] }, ['key'], [{ key: 'k' }]],
    [
      'notes gain a column',
      'context',
      { columns: ['key'], rows: [{ by: 'x' }] },
      ['key', 'by'],
      [{ key: '', by: 'x' }],
    ],
  ])('is completed: %s', (_, name, facet, columns, rows) => {
    expect(toDocument({ ...SOUND, [name]: facet })[name]).toEqual({ columns, rows });
  });
});

test.each([
  ['a usable name is kept as it is', [' a ', 'A'], [' a ', 'A']],
  ['a blank is named by its place', ['a', ' '], ['a', 'column_2']],
  ['a repeat is numbered', ['a', 'a', 'a'], ['a', 'a_2', 'a_3']],
  ['a made name gives way to a written one', ['a', 'a', 'a_2'], ['a', 'a_3', 'a_2']],
  ['a name that breaks objects is changed', ['__proto__', 'hasOwnProperty'], ['__proto___2', 'hasOwnProperty_2']],
])('column names: %s', (_, header, names) => {
  expect(columnNames(header)).toEqual(names);
});

test('20,000 columns are the limit', () => {
  expect(columnNames([], 20_000)).toHaveLength(20_000);
  expect(() => columnNames([], 20_001)).toThrow('the limit is 20,000');
});

test.each([
  ['its exact name', 'unit cost', 'unit cost'],
  ['another spelling', 'NetAmount', 'net_amount'],
  ['nothing, where two are spelled alike', 'UNIT COST', undefined],
  ['nothing, where none is', 'gross', undefined],
])('a name from elsewhere finds a column by %s', (_, name, column) => {
  expect(columnMatcher(['net_amount', 'unit_cost', 'unit cost'])(name)).toBe(column);
});
