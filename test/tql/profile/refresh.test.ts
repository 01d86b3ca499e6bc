import { describe, expect, test } from 'vitest';
import { refreshNotes } from '../../../src/tql/compose/refresh.ts';
import { keyColumns } from '../../../src/tql/model/key.ts';
import { upsert } from '../../../src/tql/model/rows.ts';
import { profileTable } from '../../../src/tql/profile/profile.ts';
import { typedNotes } from '../../../src/tql/profile/typed.ts';
import { tableOf } from '../../../src/tql/table/table.ts';
import { filledRows, notesWith } from '../../support/notes.ts';
import { documentOf } from '../../support/tables.ts';

function refreshed(notes, csv, key = []) {
  const table = tableOf(documentOf(csv).table);
  return refreshNotes(notes, table, profileTable(table), key);
}

const column = (cells) => `id;v\n${cells.map((text, row) => `${row};${text}\n`).join('')}`;

describe('after an edit of the table, an inferred row', () => {
  test.each([
    ['keeps a range that still holds', ['2', '10'], ['3', '9'], { minValue: '2', maxValue: '10' }],
    ['widens one that does not', ['2', '9'], ['-1', '10'], { minValue: '-1', maxValue: '10' }],
    ['keeps the spelling of an equal bound', ['2.50'], ['2.5'], { minValue: '2.50', maxValue: '2.50' }],
    [
      'treats dates alike',
      ['2021-01-01', '2021-06-01'],
      ['2021-02-01', '2021-07-01'],
      { minValue: '2021-01-01', maxValue: '2021-07-01' },
    ],
    [
      'and their first day',
      ['2021-02-01', '2021-07-01'],
      ['2021-01-01'],
      { minValue: '2021-01-01', maxValue: '2021-07-01' },
    ],
    [
      'loses a range that an open order no longer gives',
      ['04/04/2021'],
      ['03/04/2021'],
      { minValue: '', maxValue: '' },
    ],
    ['and gains one', ['03/04/2021'], ['04/04/2021'], { minValue: '2021-04-04', maxValue: '2021-04-04' }],
    ['stays decimal over whole numbers', ['1.5', '9'], ['2'], { dataType: 'decimal', maxValue: '9' }],
    ['becomes decimal over a fraction', ['1', '9'], ['2.5'], { dataType: 'decimal', maxValue: '2.5' }],
    ['becomes text over a word', ['1.5'], ['word'], { dataType: 'string', maxValue: '' }],
    ['starts again under another format', ['1.5', '9'], ['2,5'], { format: 'decimal comma', maxValue: '2.5' }],
    ['keeps a category that is not in use', ['a', 'b', 'a', 'b'], ['a', 'a', 'a', 'a'], { format: 'a|b' }],
    ['gains a new category', ['a', 'b', 'a', 'b'], ['a', 'c', 'a', 'c'], { format: 'a|c' }],
    ['still allows nulls', ['1', ''], ['1', '2'], { nullAllowed: 'true' }],
    ['comes to allow them', ['1', '2'], ['1', ''], { nullAllowed: 'true' }],
    ['does not allow them unasked', ['1', '2'], ['1', '3'], { nullAllowed: 'false' }],
  ])('%s', (_, before, after, expected) => {
    expect(refreshed(documentOf(column(before)), column(after)).notes.structure.rows[1]).toMatchObject(expected);
  });
});

test("a person's rows stay as they are, also for a column that is gone, and a repeat of one", () => {
  const structure = [
    { column: 'v', dataType: 'date', source: 'finance' },
    { column: 'gone', dataType: 'string', source: 'finance' },
    { column: 'v', dataType: 'string', source: 'ops' },
  ];
  const meaning = [{ column: 'v', definition: 'Boxes', source: 'finance' }];
  const { notes } = refreshed(notesWith({ structure, meaning }), column(['5']));
  expect(filledRows(notes.structure).slice(1)).toEqual(structure);
  expect(filledRows(notes.meaning)).toEqual([{ column: 'id', source: 'inferred' }, ...meaning]);
});

test.each([
  ['a declared key beats an inferred one', 'id,v\n1,a\n2,b\n', ['v'], ['v'], []],
  ['one that repeats is kept, with a warning', 'id,v\n1,a\n1,a\n', ['v'], ['v'], ['the key v repeats']],
  ['one that is gone gives way, with a warning', 'id,v\n1,a\n', ['v', 'w'], ['id'], ['no longer in the table']],
  ['an inferred key that repeats is dropped', 'id,v\n1,a\n1,b\n', [], [], []],
])('%s', (_, csv, declared, key, warned) => {
  const { notes, warnings } = refreshed(documentOf('id,v\n1,a\n'), csv, declared);
  expect([keyColumns(notes), warnings]).toEqual([key, warned.map((text) => expect.stringContaining(text))]);
});

test('an imported document is typed where its notes are silent, and only there', () => {
  const document = documentOf('a,b,c\n1,2,3\n');
  const structure = [
    { column: 'a', dataType: 'string' },
    { column: 'b', dataType: '-' },
  ];
  const typed = (notes) => typedNotes({ table: tableOf(document.table), notes }).structure.rows;
  expect(typed(notesWith({ structure })).map(({ dataType }) => dataType)).toEqual(['string', 'integer', 'integer']);
  expect(typed(upsert(document, 'structure', { column: 'a', dataType: '' }))[0].dataType).toBe('');
});
