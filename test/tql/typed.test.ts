import { expect, test } from 'vitest';
import { versionOf } from '../../src/tql/table/version.ts';
import { TypedTable } from '../../src/tql/typed/table.ts';
import { answered, weighted } from '../support/asking.ts';
import { documentOf } from '../support/tables.ts';

function resolved(document, column = 1) {
  const table = new TypedTable(versionOf(document), true, 'UTC');
  const { type, unit, applied } = table.fields[column];
  return {
    cells: Array.from(table.rows(), (row) => row[column]),
    type: type.name,
    unit,
    applied,
    warnings: table.warnings,
  };
}

test.each([
  ['a decimal comma', ['1.200,50', '(3,5)', '', 'NA'], 'decimal', ['1200.5', '-3.5', null, null]],
  ['whole numbers', ['1', '-20', '1,000,000'], 'integer', ['1', '-20', '1000000']],
  ['more digits than 64 bits hold', ['5', '12345678901234567890'], 'decimal', ['5', '12345678901234567890']],
  ['more digits than a decimal holds', ['1e30', '1e-30'], 'float', [`1${'0'.repeat(30)}`, `0.${'0'.repeat(29)}1`]],
  ['codes', ['007', '012', '100'], 'text', ['007', '012', '100']],
  ['days', ['25/01/2025', '01/02/2025'], 'date', ['2025-01-25', '2025-02-01']],
  [
    'the end of a day',
    ['2025-01-25 24:00:00', '2025-01-25 09:30:00'],
    'timestamp',
    ['2025-01-26T00:00:00', '2025-01-25T09:30:00'],
  ],
  [
    'offsets',
    ['2025-01-25T10:00+02:00', '2025-01-25T11:00:00Z'],
    'instant',
    ['2025-01-25T10:00:00+02:00', '2025-01-25T11:00:00Z'],
  ],
  ['the last instant of a day', ['2025-01-25T23:59:59.9999999Z'], 'instant', ['2025-01-25T23:59:59.999999Z']],
  ['a shift that ends at midnight', ['16:00', '24:00'], 'time', ['16:00:00', '24:00:00']],
  ['flags', ['TRUE', 'false'], 'flag', ['true', 'false']],
  ['a stray', ['1', '2', '4', '3', 'five'], 'integer', ['1', '2', '4', '3', { written: 'five' }]],
])('%s', (_, v, type, cells) => {
  expect(resolved(weighted({ v }))).toMatchObject({ type, cells });
});

test.each([
  ['an order of day and month', ['01/02/2025', '03/04/2025'], 'date_order', '1', 'date'],
  ['a decimal mark', ['1.200', '3.400'], 'number_format', '2', 'decimal'],
])('while %s is open, the cells stay as they are written', (_, v, question, option, type) => {
  const document = weighted({ v });
  expect(resolved(document)).toMatchObject({
    type: 'text',
    cells: v,
    warnings: [expect.stringContaining('left as it is written'), expect.anything()],
  });
  expect(resolved(answered(document, question, option, 'model:any')).cells).toEqual(v);
  expect(resolved(answered(document, question, option))).toMatchObject({ type, warnings: [] });
});

test('one unit goes into the description, and several stay in their cells', () => {
  expect(resolved(weighted({ v: ['€5', '€7.50'] }))).toMatchObject({ cells: ['5', '7.5'], unit: '€' });
  expect(resolved(weighted({ v: ['€5', '£7.50'] }))).toMatchObject({ cells: ['€5', '£7.50'], type: 'text' });
});

test('a symbol that may hide a value stays until someone says that it is missing', () => {
  const document = weighted({ v: ['1', '***', '4', '3', '9'] });
  expect(resolved(document).cells[1]).toEqual({ written: '***' });
  expect(resolved(answered(document, 'sentinel', '1')).cells[1]).toBeNull();
});

test('answers scale numbers, drop totals and place times, on either side of a change of clocks', () => {
  const shares = answered(weighted({ v: ['5%', '7.5%'] }), 'percent_or_fraction', '2');
  expect(resolved(shares)).toMatchObject({ cells: ['0.05', '0.075'], unit: '', applied: ['multiplied by 0.01'] });
  const totalled = documentOf('region,v\nNorth,13\nSouth,29\nEast,41\nTotal,83\n');
  expect([resolved(totalled).cells.length, resolved(answered(totalled, 'total_row', '1')).cells.length]).toEqual([
    4, 3,
  ]);
  const times = weighted({ v: ['2025-03-30 01:30:00', '2025-03-30 03:30:00'] });
  expect(resolved(answered(times, 'temporal_perspective', 'Europe/Oslo')).cells).toEqual([
    '2025-03-30T01:30:00+01:00',
    '2025-03-30T03:30:00+02:00',
  ]);
});
