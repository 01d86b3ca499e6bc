import { Schema } from 'tableschema';
import { describe, expect, test } from 'vitest';
import { writeTableSchema } from '../../../src/tql/interop/table-schema.ts';
import { versionOf } from '../../../src/tql/table/version.ts';
import { answered, asked, weighted } from '../../support/asking.ts';
import { edited, imported } from '../../support/importing.ts';

/** A document's schema, and its second column as Frictionless's own package reads each row by it. */
async function exported(document, isKeyDeclared = false) {
  const warnings = [];
  const version = { ...versionOf(document), isKeyDeclared };
  const schema = JSON.parse(JSON.stringify(writeTableSchema(version, (line) => warnings.push(line))));
  const theirs = await Schema.load(schema, { strict: true });
  const { name: _, ...field } = schema.fields[1];
  return {
    schema,
    field,
    warnings,
    values: () => Array.from(version.table.rows(), (cells) => theirs.castRow(cells)[1]),
  };
}

const confirmed = (document) => edited(document, { column: 'v', user_confirmed: 'true' });
const column = (...cells) => weighted({ v: cells });
const local = (...times) => times.map((time) => new Date(time));

describe('tableschema reads the values that we do, within a confirmed range', () => {
  test.each([
    ['integers', ['5', '-7'], { type: 'integer' }, [5, -7]],
    ['a decimal comma', ['1,5', '-2,25'], { type: 'number', decimalChar: ',' }, [1.5, -2.25]],
    ['groups', ['1,234.5', '12'], { type: 'number', groupChar: ',' }, [1234.5, 12]],
    ['grouped integers', ['1.234.567', '12'], { type: 'number', decimalChar: ',', groupChar: '.' }, [1234567, 12]],
    ['groups by spaces', ['1 234,5', '7'], { type: 'number', decimalChar: ',', groupChar: ' ' }, [1234.5, 7]],
    ['groups by apostrophes', ["1'234.5", '7'], { type: 'number', groupChar: "'" }, [1234.5, 7]],
    ['padding and signs', [' 5', '7 ', '+8'], { type: 'number' }, [5, 7, 8]],
    ['percentages', ['5%', '12.5%'], { type: 'number', bareNumber: false }, [5, 12.5]],
    ['currencies', ['$1,200.50', '$3'], { type: 'number', groupChar: ',', bareNumber: false }, [1200.5, 3]],
    ['flags', ['TRUE', 'false'], { type: 'boolean' }, [true, false]],
    [
      'flags in any case',
      ['tRue', 'false'],
      { type: 'boolean', trueValues: expect.any(Array), falseValues: expect.any(Array) },
      [true, false],
    ],
    [
      'days',
      ['23.04.2024', '01.05.2024'],
      { type: 'date', format: '%d.%m.%Y' },
      local('2024-04-23T00:00', '2024-05-01T00:00'),
    ],
    [
      'long months',
      ['May 13, 2024', 'June 14, 2024'],
      { type: 'date', format: '%B %d, %Y' },
      local('2024-05-13T00:00', '2024-06-14T00:00'),
    ],
    [
      'bare days, month first',
      ['4/23/2024', '5/1/2024'],
      { type: 'date', format: 'any' },
      local('2024-04-23T00:00', '2024-05-01T00:00'),
    ],
    [
      'months',
      ['2024-02', '2024-10'],
      { type: 'date', format: '%Y-%m' },
      local('2024-02-01T00:00', '2024-10-01T00:00'),
    ],
    [
      'times after days',
      ['23/04/2024 01:30 PM'],
      { type: 'datetime', format: '%d/%m/%Y %I:%M %p' },
      local('2024-04-23T13:30'),
    ],
    [
      'ISO with no zone',
      ['2024-04-23 13:30:05'],
      { type: 'datetime', format: '%Y-%m-%d %H:%M:%S' },
      local('2024-04-23T13:30:05'),
    ],
    [
      'ISO of several lengths',
      ['2024-04-23T13:30', '2024-04-24T13:30:05.5'],
      { type: 'datetime', format: 'any' },
      local('2024-04-23T13:30', '2024-04-24T13:30:05.500'),
    ],
  ])('%s', async (_, cells, field, values) => {
    const result = await exported(confirmed(column(...cells)));
    const { constraints, ...properties } = result.field;
    expect([properties, result.values(), result.warnings]).toEqual([field, values, []]);
    expect('minimum' in constraints).toBe(field.type !== 'boolean');
  });

  test('offsets, without a range', async () => {
    const cells = ['2024-04-23T00:30:00+02:00', '2024-04-23T23:30:00Z'];
    const { values, warnings } = await exported(confirmed(column(...cells)));
    expect([values(), warnings]).toEqual([local(...cells), [expect.stringContaining('range of v is left out')]]);
  });

  test('times of day', async () => {
    const { field, values } = await exported(column('09:30', '17:05'));
    expect([field.format, values().map((time) => time.getHours())]).toEqual(['%H:%M', [9, 17]]);
  });

  test('missing values, as each cell spells them', async () => {
    const document = answered(column('5.5', '-999', '7', '-999.0', ' NA', ' ', '6'), 'sentinel', 'Missing');
    expect((await exported(document)).values()).toEqual([5.5, null, 7, null, null, null, 6]);
  });
});

test.each([
  ['an open mark', ['1,234', '2,500'], 'until a question is answered'],
  ['an open order', ['03/04/2024'], 'until a question is answered'],
  ['an open century', ['13/04/55'], 'until a question is answered'],
  ['a stray', ['5', '6', 'later'], 'does not fit'],
  ['a symbol that is asked about', ['5', '6', '***'], 'until a question is answered'],
  ['brackets', ['5', '(6)'], 'cannot describe'],
  ['a minus before a currency', ['$5', '-$6'], 'cannot describe'],
  ['a scale', ['$5', '$1.2m'], 'cannot describe'],
  ['two group marks', ['1,234.5', "1'234.5"], 'cannot describe'],
  ['two patterns', ['23/04/2024', '2024-04-24'], 'cannot describe'],
  ['quarters', ['2024-Q1', '2024-Q2'], 'cannot describe'],
])('a column with %s is a string, and a warning says why', async (_, cells, why) => {
  const { values, warnings } = await exported(column(...cells));
  expect([values(), warnings]).toEqual([cells, [expect.stringContaining(why)]]);
});

test('a stray in a confirmed column is left for a validator to find', async () => {
  expect((await exported(confirmed(column('5', '6', 'later')))).values).toThrow();
});

test.each([
  [['1.234,5', '7,25'], { decimalChar: ',', groupChar: '.' }, [12345, 725]],
  [['-5%', '7%'], { bareNumber: false }, [5, 7]],
])('tableschema misreads %j, and a warning says so', async (cells, field, misread) => {
  const result = await exported(confirmed(column(...cells)));
  expect([result.field, result.values(), result.warnings[0]]).toMatchObject([
    field,
    misread,
    expect.stringContaining('JavaScript drops'),
  ]);
});

test('tableschema refuses bare days with the day first, and a warning says so', async () => {
  const { field, values, warnings } = await exported(column('23.4.2024', '1.5.2024'));
  expect([field.format, warnings]).toEqual(['%d.%m.%Y', [expect.stringContaining('leading zeros')]]);
  expect(values).toThrow();
});

test("one column's missing value stays a real one in another", async () => {
  const { schema, values } = await exported(
    edited(weighted({ v: ['99', '5'], w: ['99', '3'] }), { column: 'w', format: 'missing 99' }),
  );
  expect([values(), schema.missingValues, schema.fields[2].missingValues]).toEqual([[99, 5], undefined, ['', '99']]);
});

test('a missing word is shared, with an exception for the text that holds it, unless that is the key', async () => {
  const document = weighted({ v: ['1', 'NA', '3'], country: ['NA', 'ZA', 'BW'] });
  const { schema, values, warnings } = await exported(document);
  expect([values(), schema.fields[2].missingValues, warnings]).toEqual([
    [1, null, 3],
    [''],
    [expect.stringContaining('NA in country')],
  ]);
  const keyed = await exported(edited(document, { column: 'id', key: '' }, { column: 'country', key: 'true' }), true);
  expect(keyed.field).toEqual({ type: 'string', missingValues: ['', 'NA'] });
});

test('a key is exported once it is confirmed or was named, and has no blanks', async () => {
  const blank = edited(
    column('a', ''),
    { column: 'id', key: '' },
    { column: 'v', key: 'true', user_confirmed: 'true' },
  );
  const results = await Promise.all([
    exported(column('a', 'b')),
    exported(column('a', 'b'), true),
    exported(edited(column('a', 'b'), { column: 'id', user_confirmed: 'true' })),
    exported(blank),
  ]);
  expect(results.map(({ schema }) => schema.primaryKey)).toEqual([undefined, ['id'], ['id'], undefined]);
});

test('what was answered or imported survives a round trip', async () => {
  const fresh = weighted({
    v: ['1,234', '2,500', '3,100'],
    day: ['03/04/2024', '05/06/2024', '07/08/2024'],
    ok: ['O', 'N', 'O'],
    w: ['5', '-999', '6'],
  });
  const answers = [
    ['number_format', 'Decimal point'],
    ['date_order', 'Day first'],
    ['sentinel', 'Missing'],
  ];
  const flags = { fields: [{ name: 'ok', type: 'boolean', trueValues: ['O'], falseValues: ['N'] }] };
  const { document } = imported(
    answers.reduce((next, answer) => answered(next, ...answer), fresh),
    flags,
  );
  const { schema } = await exported(document);
  const back = imported(fresh, schema);
  expect([back.open, back.broken(), back.passedOver]).toEqual([[], [], []]);
  expect(asked(back.document, "SUM(v + w) WHERE day < '2024-07-01'").values).toEqual(['1239']);
  expect((await exported(back.document)).schema).toEqual(schema);
});
