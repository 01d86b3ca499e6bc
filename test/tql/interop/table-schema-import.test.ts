import { describe, expect, test } from 'vitest';
import { shapeOfPattern } from '../../../src/tql/interop/strptime.ts';
import { versionOf } from '../../../src/tql/table/version.ts';
import { TypedTable } from '../../../src/tql/typed/table.ts';
import { answered, asked, weighted } from '../../support/asking.ts';
import { edited, imported } from '../../support/importing.ts';
import { csv, documentOf } from '../../support/tables.ts';

const schema = (field, rest = {}) => ({ fields: [{ name: 'v', ...field }], ...rest });
const taken = (cells, field, rest) => imported(weighted({ v: cells }), schema(field, rest));
const sum = ({ document }) => asked(document, 'SUM(v)');

const COMMAS = ['1,234', '2,500'];
const POINTS = ['1.234', '2.500'];
const DAYS = ['03/04/2024', '05/06/2024'];
const CODED = ['5', '7', '-999', '6'];
const DAY_FIRST = { type: 'date', format: '%d/%m/%Y' };
const REQUIRED = { constraints: { required: true } };

describe('a schema settles a question', () => {
  test.each([
    ['a decimal comma', COMMAS, { type: 'number', decimalChar: ',' }, '3.734'],
    ['a comma that groups', COMMAS, { type: 'number', groupChar: ',' }, '3734'],
    ['a point that groups integers', POINTS, { type: 'integer', groupChar: '.' }, '3734'],
    ['the default point', POINTS, { type: 'number' }, '3.734'],
    [
      'a mark beside a unit',
      ['1,234 kg', '2,500 kg'],
      { type: 'number', decimalChar: ',', bareNumber: false },
      '3.734',
    ],
    ['a missing number', CODED, { missingValues: ['', '-999'] }, '18'],
    ['a labelled one', CODED, { missingValues: [{ value: '-999', label: 'Refused' }] }, '18'],
    ['a symbol', ['5', '-', '7'], { type: 'integer', missingValues: ['-'] }, '12'],
    ['a word', ['5', 'later', '7'], { type: 'integer', missingValues: ['later'] }, '12'],
  ])('%s', (_, cells, field, total) => {
    expect(imported(weighted({ v: cells }), schema({})).open).toHaveLength(1);
    const result = taken(cells, field);
    expect([result.open, result.broken()]).toEqual([[], []]);
    expect(sum(result)).toMatchObject({ values: [total], certain: true });
    expect(imported(result.document, schema(field)).document).toEqual(result.document);
  });

  test.each([
    ['%d/%m/%Y', DAYS, '2024-04-03'],
    ['fmt:%m/%d/%Y', DAYS, '2024-03-04'],
    ['%y/%m/%d', ['03/04/05', '06/07/08'], '2003-04-05'],
    ['%d%m%Y', ['03042024', '05062024'], '2024-04-03'],
    ['%Y%m%d', ['20240403', '20240405'], '2024-04-03'],
  ])('the format %s', (format, cells, first) => {
    const result = taken(cells, { type: 'date', format });
    expect([result.open, result.broken(), asked(result.document, 'MIN(v)').values]).toEqual([[], [], [first]]);
  });
});

test.each([
  ['%-d.%-m.%Y %H:%M', 'datetime', 'DD.MM.YYYY HH:mm'],
  ['%D %I:%M %p', 'datetime', 'MM/DD/YY HH:mm'],
  ['%FT%T%z', 'datetime', 'ISO8601+TZ'],
  ['%Y-%m-%d %H:%M:%S.%f', 'datetime', 'ISO8601'],
  ['%A, %d %B %Y', 'date', 'DD MMM YYYY'],
  ['%b %Y', 'date', 'MMM YYYY'],
  ['dd/mm/yyyy', 'date', 'DD/MM/YYYY'],
  ['%s', 'datetime', 'epoch seconds'],
  ['%Y', 'integer', undefined],
])('the pattern %s is a %s in %s', (pattern, dataType, format) => {
  expect(shapeOfPattern(pattern, 'date')).toEqual({ dataType, format });
});

describe('a schema settles nothing', () => {
  test.each([
    ['by the format any', DAYS, { type: 'date', format: 'any', ...REQUIRED }, 'date_order.open', 0],
    ['by a default format that the cells are not in', DAYS, { type: 'date', ...REQUIRED }, 'date_order.open', 1],
    ['by a default point among commas', COMMAS, { type: 'number' }, 'number_format.open', 1],
    [
      'by a mark that is not read',
      COMMAS,
      { type: 'number', decimalChar: ',', groupChar: '_' },
      'number_format.open',
      1,
    ],
    ['by not listing a value', CODED, { missingValues: ['', 'NA'] }, 'sentinel.outlier: -999', 0],
    ['of a symbol that only inference lists', ['5', '-', '7'], REQUIRED, 'sentinel.symbol: -', 1],
    ['of the century', ['13/04/55', '15/06/56'], { type: 'date', format: '%d/%m/%y' }, 'century.short_year', 0],
    ['against cells in another order', ['04/23/2024'], DAY_FIRST, 'date_order.contradicted', 0],
    [
      'against cells with another mark',
      ['1.5', '2.25'],
      { type: 'number', decimalChar: ',' },
      'number_format.contradicted',
      0,
    ],
  ])('%s', (_, cells, field, cause, said) => {
    const { open, passedOver } = taken(cells, field);
    expect([open, passedOver.length]).toEqual([[cause], said]);
  });
});

test.each([
  ['date', '%Y-%d-%m', ['2024-03-04', '2024-05-06']],
  ['date', '%Y-%W', ['2024-03', '2024-05']],
  ['time', '%M:%S', ['12:30', '09:15']],
])('a %s in %s would be misread, so it is text', (type, format, cells) => {
  const { rows, passedOver } = taken(cells, { type, format });
  expect([rows.v.dataType, passedOver]).toEqual(['string', [expect.stringContaining('counts as text')]]);
});

test("a field's missing values replace the schema's", () => {
  const file = { missingValues: ['', '-999'], fields: [{ name: 'a' }, { name: 'b', missingValues: ['', '7'] }] };
  const { rows, open } = imported(weighted({ a: CODED, b: CODED }), file);
  expect([rows.a.format, rows.b.format, open]).toEqual(['missing -999', 'missing 7', ['sentinel.outlier: -999']]);
});

test.each([
  ['sentinel.zero: 0', '0', (row) => 70 + row],
  ['sentinel.date: 9999-12-31', '9999-12-31', (row) => `2024-01-${10 + row}`],
])('a missing value settles %s', (cause, marker, value) => {
  const cells = Array.from({ length: 18 }, (_, row) => (row % 6 ? value(row) : marker));
  expect([taken(cells, {}).open, taken(cells, { missingValues: [marker] }).open]).toEqual([[cause], []]);
});

test('a symbol is asked about again once the schema no longer lists it', () => {
  const { document } = taken(['5', '-', '7'], { missingValues: ['-'] });
  expect(imported(document, schema({})).open).toEqual(['sentinel.symbol: -']);
});

test('an enum has missing values too', () => {
  const result = taken(
    ['a; b', 'none given', 'c'],
    { constraints: { enum: ['a; b'] } },
    { missingValues: ['none given'] },
  );
  expect([result.broken(), asked(result.document, 'COUNT(v)').values]).toEqual([['format'], ['2']]);
});

test.each([
  ['both lists', ['O', 'N', 'yes'], { trueValues: ['O'], falseValues: ['N'] }, ['true', 'false', null]],
  ['one list', ['0', 'false', '1'], { trueValues: ['0'] }, ['true', 'false', null]],
  ['the default lists', ['1', '0'], {}, ['true', 'false']],
])('flags are read by %s', (_, cells, lists, values) => {
  const result = taken(cells, { type: 'boolean', ...lists });
  const table = new TypedTable(versionOf(result.document), true, 'UTC');
  expect(Array.from(table.rows(), ([, flag]) => flag.written ?? flag)).toEqual(
    values.map((value, row) => value ?? cells[row]),
  );
  expect(result.broken()).toHaveLength(values.filter((value) => value === null).length);
});

test('a question in words knows which text is true', () => {
  const { document } = imported(weighted({ paid: ['O', 'N', 'O'] }), {
    fields: [{ name: 'paid', type: 'boolean', trueValues: ['O'], falseValues: ['N'] }],
  });
  expect(asked(document, undefined, { question: 'How many rows are paid?' }).values).toEqual(['2']);
});

test.each([
  [COMMAS, { type: 'number', decimalChar: ',', constraints: { minimum: '1,500', maximum: 2.25 } }, '1.500', '2.25'],
  [DAYS, { ...DAY_FIRST, constraints: { minimum: '01/05/2024', maximum: '2024-05-31' } }, '2024-05-01', '2024-05-31'],
])('bounds are read as the cells are: %j', (cells, field, minValue, maxValue) => {
  const { rows, broken } = taken(cells, field);
  expect([rows.v, broken()]).toMatchObject([{ minValue, maxValue }, ['minValue', 'maxValue']]);
});

test('whatever is not taken is listed', () => {
  const fields = [
    { name: 'a', type: 'string', format: 'email', constraints: { pattern: '.+', enum: ['x|y'] } },
    { name: 'b', type: 'number', decimalChar: ',', constraints: { enum: [1.5], exclusiveMinimum: 0 } },
    { name: 'c', type: 'string' },
    { name: 'absent', constraints: { minLength: 1 } },
  ];
  const { passedOver } = imported(weighted({ a: ['x'], b: ['1,5'], c: ['7'] }), {
    fields,
    foreignKeys: [{ fields: 'a' }],
  });
  expect(passedOver.map((line) => line.split(': ', 2).join(' '))).toEqual([
    ...['a pattern', 'a format email', 'b exclusiveMinimum', 'table the foreign key a'],
    ...['a the list of allowed values', 'b the list of allowed values', 'c type string'],
  ]);
});

test('a list that is none is refused', () => {
  expect(() => taken(CODED, { missingValues: '-999' })).toThrow('missingValues of v is no list');
});

describe('beside an answer', () => {
  const monthFirst = (author) => answered(weighted({ v: DAYS }), 'date_order', 'Month first', author);
  const first = ({ document }) => asked(document, 'MIN(v)').values;

  test("a person's stays, with a conflict", () => {
    const result = imported(monthFirst('finance'), schema(DAY_FIRST));
    expect([result.conflicts, first(result)]).toEqual([['structure format', 'intent user_response'], ['2024-03-04']]);
  });

  test('one on several columns is disputed if the schema speaks of any', () => {
    const both = answered(weighted({ v: DAYS, w: DAYS }), 'date_order', 'Month first');
    expect(imported(both, schema(DAY_FIRST)).conflicts).toContain('intent user_response');
  });

  test("a model's gives way", () => {
    const result = imported(monthFirst('model:assistant'), schema(DAY_FIRST));
    expect([result.conflicts, result.open, first(result)]).toEqual([[], [], ['2024-04-03']]);
  });

  test('one that agrees gains the constraints, and outlasts a later import', () => {
    const file = schema({ type: 'date', format: '%m/%d/%Y', ...REQUIRED });
    const { document, conflicts } = imported(monthFirst('finance'), file);
    expect(conflicts).toEqual([]);
    expect(imported(document, schema({})).rows.v).toMatchObject({
      format: 'MM/DD/YYYY',
      nullAllowed: 'false',
      user_confirmed: 'true',
      source: 'finance',
    });
  });

  test('a value that a person called real stays real', () => {
    const result = imported(
      answered(weighted({ v: CODED }), 'sentinel', 'A real value'),
      schema({ missingValues: ['-999'] }),
    );
    expect([result.conflicts, sum(result).values]).toEqual([['intent user_response'], ['-981']]);
  });

  test('a format that memory recalled is not confirmed', () => {
    const recalled = edited(weighted({ v: DAYS }), { column: 'v', format: 'DD/MM/YYYY', source: 'memory:other.csv' });
    expect(imported(recalled, schema(REQUIRED)).open).toEqual(['date_order.open']);
  });

  test("a person's bound stays, and a blank one is filled in", () => {
    const bounded = edited(weighted({ v: ['5', '7'] }), { column: 'v', maxValue: '10' });
    const { rows, conflicts } = imported(bounded, schema({ constraints: { minimum: 0, maximum: 20 } }));
    expect([rows.v, conflicts]).toMatchObject([
      { minValue: '0', maxValue: '10', nullAllowed: '' },
      ['structure maxValue'],
    ]);
  });
});

describe('the key', () => {
  const TABLE = documentOf(csv('id,a,b 1,x,p 2,y,p'));
  const fields = (constraints = {}) => ['id', 'a', 'b'].map((name) => ({ name, constraints: constraints[name] }));
  const both = { required: true, unique: true };

  test.each([
    ['is not confirmed where it was guessed', { fields: fields({ id: { required: true } }) }, [], 0],
    ['stays a guess beside missing values that it lacks', { fields: fields(), missingValues: ['NA'] }, ['id'], 1],
    ['replaces the guess', { fields: fields(), primaryKey: 'a' }, ['a'], 0],
    ['may have several columns', { fields: fields(), primaryKey: ['a', 'b'] }, ['a', 'b'], 0],
    ['is not taken in part', { fields: fields(), primaryKey: ['b', 'absent'] }, ['id'], 1],
    ['may be unique and required', { fields: fields({ a: both }) }, ['a'], 0],
    ['may not be unique alone', { fields: fields({ a: { unique: true } }) }, ['id'], 1],
    ['is the primary one of several', { fields: fields({ id: both }), primaryKey: 'a' }, ['a'], 1],
  ])('%s', (_, file, key, said) => {
    const result = imported(TABLE, file);
    expect([result.key, result.passedOver.length]).toEqual([key, said]);
  });

  test('makes its columns required', () => {
    expect(imported(TABLE, { fields: fields(), primaryKey: 'a' }).broken(documentOf(csv('id,a,b 1,,p')))).toEqual([
      'nullAllowed',
    ]);
  });

  test('stays where a person chose it', () => {
    const chosen = edited(TABLE, { column: 'id', key: '' }, { column: 'b', key: 'true' });
    expect(imported(chosen, { fields: fields(), primaryKey: 'a' })).toMatchObject({
      key: ['b'],
      passedOver: [expect.stringContaining('already chosen')],
    });
    expect(imported(TABLE, { fields: fields({ id: { required: true } }) }, { givenKey: ['id'] }).key).toEqual(['id']);
  });

  test('is no choice where an answer only carried the guess along', () => {
    const dated = answered(documentOf(csv('day,n 03/04/2024,1 05/06/2024,2')), 'date_order', 'Day first');
    expect(imported(dated, { fields: [{ name: 'day', ...REQUIRED }] }).key).toEqual([]);
  });
});

describe('a formula reads a column as the schema does', () => {
  const CODES = { type: 'boolean', trueValues: ['2'], falseValues: ['1'], missingValues: ['9'] };
  const LETTERS = { type: 'boolean', trueValues: ['O'], falseValues: ['N'] };

  test.each([
    [['1', '2', '2', '9'], CODES, 'SUM(v)', '2'],
    [['1', '2', '2', '9'], CODES, 'COUNT(*) WHERE v = true', '2'],
    [['1', '2', '2', '9'], CODES, 'COUNT(*) WHERE v != true', '1'],
    [['1', '2', '2', '9'], CODES, 'COUNT(*) WHERE v = 1', '1'],
    [['O', 'N', 'N'], LETTERS, "COUNT(*) WHERE v = 'N'", '2'],
    [['O', 'N', 'N'], LETTERS, 'COUNT(*) WHERE v > 0', '1'],
    [['-999', '-999.0', '5', '7'], { type: 'number', missingValues: ['-999'] }, 'COUNT(v)', '2'],
    [['5', '0', '00', '7'], { type: 'integer', missingValues: ['00'] }, 'AVG(v)', '4'],
  ])('%j, %#', (cells, field, formula, value) => {
    expect(asked(taken(cells, field).document, formula)).toMatchObject({ values: [value], certain: true });
  });

  test('and doubts a cell that is neither true nor false, and refuses to order codes', () => {
    expect(asked(taken(['O', 'true', 'N'], LETTERS).document, 'COUNT(*) WHERE v = true').certain).toBe(false);
    expect(() => asked(taken(['1', '2'], CODES).document, 'COUNT(*) WHERE v > 1')).toThrow('holds true and false');
  });
});

test.each([
  [['5', 'NA', '7'], { type: 'integer', ...REQUIRED }, "'NA' still counts as missing"],
  [['5', '6'], { type: 'boolean', trueValues: ['5'], falseValues: ['5', '6'] }, "both list '5'"],
])('an import says what it has kept of %j', (cells, field, said) => {
  expect(taken(cells, field).passedOver.join()).toContain(said);
});
