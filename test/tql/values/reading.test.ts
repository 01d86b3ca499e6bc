import { describe, expect, test } from 'vitest';
import { CellReader, plainColumns } from '../../../src/tql/formula/cells.ts';
import { enumValues, readingOf } from '../../../src/tql/model/structure.ts';
import { orderedPattern, valueKind } from '../../../src/tql/values/reading.ts';
import { notesWith } from '../../support/notes.ts';

test.each([
  ['number', ['int', 'integer', 'Decimal', 'number', 'numeric', 'float', 'double']],
  ['date', ['date', 'DateTime', 'timestamp']],
  ['time', ['time', 'Time']],
  ['text', ['string', 'enum', 'boolean', '', 'point', 'interval', 'update', 'dated']],
])('the types of the kind %s', (kind, types) => {
  expect(types.filter((type) => valueKind(type) !== kind)).toEqual([]);
});

describe('a row of @structure says how to read its column', () => {
  test.each([
    ['a point, unless it says otherwise', '', { mark: 'point', order: undefined, missing: [] }],
    ['a dash says nothing', ' - ', { mark: 'point', order: undefined, missing: [] }],
    ['a decimal comma', 'decimal comma; percent', { mark: 'comma' }],
    ['a point while the mark is open', 'decimal point or comma', { mark: 'point' }],
    ['the day first', 'DD/MM/YYYY', { order: 'dmy' }],
    ['the month first', 'MM/DD/YYYY HH:mm', { order: 'mdy' }],
    ["the day first, in C's notation", '%d.%m.%Y', { order: 'dmy' }],
    ["the month first, in C's notation", '%m/%d/%Y', { order: 'mdy' }],
    ['no order while both are named', 'DD/MM/YYYY or MM/DD/YYYY', { order: undefined }],
    ['no order where the year is first', 'YYYY-MM-DD HH:mm', { order: undefined }],
    ['a short year first', 'YY/MM/DD', { order: 'ymd' }],
    ['eight digits', 'DDMMYYYY', { order: 'dmy', risesAsNumber: false }],
    ['eight digits that sort as numbers', 'YYYYMMDD', { order: undefined, risesAsNumber: true }],
    ['a century', 'DD/MM/YY; years from 1930', { firstYear: 1930 }],
    ['a count of time', 'epoch seconds', { count: 'epoch seconds', risesAsNumber: true }],
    ['the column with the time', 'YYYY-MM-DD; time in Start time', { timeIn: 'Start time' }],
    ['a negative side', 'negative DR', { negative: 'DR' }],
    ['no side while both are named', 'negative CR or DR', { negative: undefined }],
    ['units', 'currency €; unit boxes', { units: ['€', 'boxes'] }],
    ['both marks', 'both decimal marks', { takesBothMarks: true }],
    ['markers, wherever they stand', 'missing NA; DD/MM/YY; missing n a', { order: 'dmy', missing: ['NA', 'n a'] }],
  ])('%s', (_, format, expected) => {
    expect(readingOf({ dataType: 'date', format })).toMatchObject(expected);
  });

  test("an enum's format lists values, and only an enum's does", () => {
    const format = 'missing link| found |';
    expect(readingOf({ dataType: 'enum', format }).missing).toEqual([]);
    expect(enumValues({ dataType: 'enum', format })).toEqual(['missing link', 'found']);
    expect(enumValues({ dataType: 'string', format })).toEqual([]);
  });

  test('an open pattern takes either order', () => {
    expect(['dmy', 'mdy'].map((order) => orderedPattern('??.??.YY', order))).toEqual(['DD.MM.YY', 'MM.DD.YY']);
  });
});

describe('a formula reads cells', () => {
  function read(kind, cells, format, interpretation = {}) {
    const notes = notesWith({ structure: [{ column: 'v', format }] });
    const reader = new CellReader();
    const getter = reader[kind]({ ...plainColumns(['id', 'v'], notes)('v'), ...interpretation });
    const values = cells.map((text) => {
      const row = ['1', text];
      const value = getter(row);
      reader.observed.keepGaps(row);
      return value;
    });
    return { values, unreadable: reader.observed.leftOut.list() };
  }

  test.each([
    // The rule, the cells, the format, what an interpretation adds, the values, and how many cells are reported.
    ['as written', ['1.5', '-1,200'], '', {}, ['1.5', '-1200'], 0],
    ['under the decimal mark', ['1.200', '2,5'], 'decimal comma', {}, ['1200', '2.5'], 0],
    ['a blank is no value, and no surprise', ['', '  '], '', {}, [null, null], 0],
    ['a cell that is no number is reported', ['TBD', '2,5', '1'], '', {}, [null, null, '1'], 2],
    ['a marker in words is reported', ['NA'], 'missing NA', {}, [null], 1],
    ['a marker in digits is not', ['-999'], 'missing -999', {}, [null], 0],
    ['a marker however it is written', ['-999.0', '999'], 'missing -999; missing -9', {}, [null, '999'], 0],
    ['a factor, exactly', ['0.1'], '', { factor: '3' }, ['0.3'], 0],
    ['a marker before any factor', ['9.0', '0.9'], 'missing 9', { factor: '10' }, [null, '9'], 0],
    ['a text as another, though it is a marker', ['-'], 'missing -', { same: [['-', '0']] }, ['0'], 0],
  ])('as numbers: %s', (_, cells, format, interpretation, expected, reported) => {
    const { values, unreadable } = read('number', cells, format, interpretation);
    expect(values.map((value) => value?.toString() ?? null)).toEqual(expected);
    expect(unreadable).toEqual(reported ? [{ column: 'v', cells: reported, example: cells[0] }] : []);
  });

  test.each([
    ['under the order', '03/04/2021', 'DD/MM/YYYY', Date.UTC(2021, 3, 3)],
    ['the start of 1970 is a value', '1970-01-01', '', 0],
    ['not where the order is open', '03/04/2021', '', undefined],
    ['not against the order', '12/25/2021', 'DD/MM/YYYY', undefined],
    ['not from words', 'soon', '', undefined],
  ])('as dates: %s', (_, cell, format, wall) => {
    const { values, unreadable } = read('moment', [cell], format);
    expect([values[0]?.wall, unreadable.length]).toEqual([wall, Number(wall === undefined)]);
  });

  test('two interpretations keep their own values, and report a cell once', () => {
    const reader = new CellReader();
    const column = plainColumns(['v'], notesWith())('v');
    const getters = ['1', '1000'].map((factor) => reader.number({ ...column, factor }));
    const rows = [['2'], ['x']];
    const values = rows.map((cells) => getters.map((get) => get(cells)?.toNumber()));
    reader.observed.keepGaps(rows[1]);
    expect(values[0]).toEqual([2, 2000]);
    expect(reader.observed.leftOut.list()).toEqual([{ column: 'v', cells: 1, example: 'x' }]);
  });
});
