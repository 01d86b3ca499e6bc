import { describe, expect, test } from 'vitest';
import { hasConstraints, violations } from '../../src/tql/table/constraints.ts';
import { tableOf } from '../../src/tql/table/table.ts';
import { notesWith } from '../support/notes.ts';
import { documentOf } from '../support/tables.ts';

const confirmed = (fields) => ({ column: 'v', user_confirmed: 'true', ...fields });
const check = (table, structure) => [...violations(tableOf(table), notesWith({ structure }))];

const SOUND = undefined;
const COUNT = { dataType: 'integer', minValue: '-5', maxValue: '1,000' };
const MARCH = { dataType: 'datetime', minValue: '2024-03-01', maxValue: '2024-03-31' };
const date = (format) => ({ dataType: 'date', format });

describe('a cell under a confirmed row', () => {
  test.each([
    // The case, the row of @structure, the cell, and the field that it breaks.
    ['a blank where nulls are not allowed', { nullAllowed: 'false' }, ' ', 'nullAllowed'],
    ['a marker there', { nullAllowed: 'no', format: 'missing NA' }, 'NA', 'nullAllowed'],
    ['a blank where they are allowed', { ...COUNT, nullAllowed: 'yes' }, '', SOUND],
    ['a marker where the row does not say', { ...COUNT, nullAllowed: '-', format: 'missing NA' }, 'NA', SOUND],
    ['a word for a number', COUNT, 'NA', 'dataType'],
    ['a fraction for a whole number', COUNT, '1.5', 'dataType'],
    ['a whole number with a point', COUNT, '2.0', SOUND],
    ['a fraction for a decimal', { dataType: 'decimal' }, '-1.5', SOUND],
    ['the other decimal mark', { dataType: 'decimal', format: 'decimal comma' }, '1.5', 'dataType'],
    [
      'a bound has a point, whatever the mark',
      { dataType: 'decimal', format: 'decimal comma', maxValue: '1.500' },
      '1,6',
      'maxValue',
    ],
    ['the least value', COUNT, '-5', SOUND],
    ['one below', COUNT, '-6', 'minValue'],
    ['the greatest value', COUNT, '1000', SOUND],
    ['one above', COUNT, '1001', 'maxValue'],
    ['a word for a date', MARCH, 'soon', 'dataType'],
    ['the start of the first day', MARCH, '2024-03-01', SOUND],
    ['a second before', MARCH, '2024-02-29T23:59:59', 'minValue'],
    ['the end of the last day', MARCH, '2024-03-31T23:59:59', SOUND],
    ['a second after', MARCH, '2024-04-01', 'maxValue'],
    ['a bound with a time has no slack', { ...MARCH, maxValue: '2024-03-31 12:00' }, '2024-03-31 12:01', 'maxValue'],
    ['a date of open order against bounds', MARCH, '05/06/2024', SOUND],
    ['a date under its order against bounds', { ...MARCH, format: 'DD/MM/YYYY' }, '03/05/2024', 'maxValue'],
    ['the declared order', date('DD/MM/YYYY'), '25/12/2021', SOUND],
    ['the other order', date('DD/MM/YYYY'), '12/25/2021', 'format'],
    ['ISO where an order is declared', date('DD/MM/YYYY'), '2021-12-25', 'format'],
    ['ISO as one of several patterns', date('DD/MM/YYYY, YYYY-MM-DD'), '2021-12-25', SOUND],
    ['another pattern where ISO is declared', date('YYYY-MM-DD'), '25/12/2021', 'format'],
    ['or is declared by its name', date('ISO 8601'), '25/12/2021', 'format'],
    ['or with a zone', date('ISO8601+TZ'), '25/12/2021 10:00Z', 'format'],
    ['another pattern as one of several', date('YYYY-MM-DD, DD MMM YYYY'), '25 Dec 2021', SOUND],
    ['a zone where one is needed', date('ISO8601+TZ'), '2021-12-25T10:00:00Z', SOUND],
    ['none there', date('ISO8601+TZ'), '2021-12-25T10:00:00', 'format'],
    ['a listed category', { dataType: 'enum', format: 'a | b' }, 'b', SOUND],
    ['another, if only by case', { dataType: 'enum', format: 'a|b' }, 'B', 'format'],
    ...['TRUE', 'no', '0', 'y'].map((text) => [`${text} as a boolean`, { dataType: 'boolean' }, text, SOUND]),
    ...['maybe', 'not', '10'].map((text) => [`${text} as a boolean`, { dataType: 'bool' }, text, 'dataType']),
    ['any text', { dataType: 'string', format: 'a|b' }, 'c', SOUND],
  ])('%s', (_, fields, value, rule) => {
    expect(check({ columns: ['v'], rows: [{ v: value }] }, [confirmed(fields)])).toEqual(
      rule ? [{ row: 0, column: 'v', value, rule, expected: fields[rule] }] : [],
    );
  });
});

test.each([
  ['an unconfirmed row is not tested', [{ column: 'v', dataType: 'date', key: 'true' }], []],
  [
    'a column that is gone',
    [confirmed({ column: 'gone', nullAllowed: 'false' }), confirmed({})],
    [{ row: null, column: 'gone', rule: 'column' }],
  ],
  ['the first column is tested too', [confirmed({ column: 'id', maxValue: '1', dataType: 'int' })], [{ row: 2 }]],
  [
    'a key that repeats',
    [confirmed({ key: 'true' }), confirmed({ column: 'id' })],
    [{ row: 2, column: 'v', value: 'a', rule: 'key' }],
  ],
  ['a key of two columns is tested as one', [confirmed({ key: 'true' }), { column: 'id', key: 'true' }], []],
  ['a key that nobody confirmed', [confirmed({}), { column: 'id', key: 'true' }], []],
])('%s', (_, structure, expected) => {
  expect(check(documentOf('id,v\n1,a\n1,b\n2,a\n').table, structure)).toMatchObject(expected);
});

test('notes have constraints once any row is confirmed', () => {
  const has = (...structure) => hasConstraints(notesWith({ structure }));
  expect([has({ column: 'id' }), has({ column: 'id' }, confirmed({}))]).toEqual([false, true]);
});
