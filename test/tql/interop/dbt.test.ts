import { describe, expect, test } from 'vitest';
import { parse } from 'yaml';
import { writeDbt } from '../../../src/tql/interop/dbt.ts';
import { projectSettings } from '../../../src/tql/interop/dbt-tests.ts';
import { imported } from '../../support/importing.ts';
import { csv, documentOf } from '../../support/tables.ts';

const TABLE = documentOf(csv('a,b,c x,1, x,2,k y,1,k'));
const model = (properties, options) => imported(TABLE, parse(`models: [{name: t, ${properties}}]`), options);
const tested = (written, options) => model(`columns: [{name: c, data_tests: [${written}]}]`, options);

test.each([
  'not_null',
  '{not_null: }',
  '{test_name: not_null, name: filled}',
  '{not_null: {config: {severity: ERROR, enabled: true, where: null}}}',
  '{not_null: {error_if: "> 0", warn_if: ">10"}}',
])('%s holds of every row', (written) => {
  const { broken, passedOver } = tested(written);
  expect([broken(), passedOver]).toEqual([['nullAllowed'], []]);
});

test.each([
  ['{not_null: {where: "b = 2"}}', 'only where b = 2'],
  ['{not_null: {config: {where: "b = 2"}}}', 'only where b = 2'],
  ['{test_name: not_null, config: {enabled: false}}', 'is disabled'],
  ['{not_null: , config: {enabled: no}}', 'is disabled'],
  [`{not_null: {enabled: "{{ var('strict') }}"}}`, 'enabled only by'],
  ['{not_null: {config: {severity: warn}}}', 'severity is warn'],
  ['{not_null: {config: {error_if: ">10"}}}', '>10'],
  ['{not_null: {config: {fail_calc: "0"}}}', 'counts failures as 0'],
  ['{accepted_values: {values: [z], severity: warn}}', 'severity is warn'],
  [`{accepted_values: {values: "{{ var('kinds') }}"}}`, 'no plain list'],
  [`{accepted_values: {values: ["{{ var('kind') }}"]}}`, 'no plain list'],
  ['{relationships: {to: other, field: id}}', 'no such rule'],
])('%s is passed over', (written, reason) => {
  const { broken, passedOver } = tested(written);
  expect([broken(), passedOver]).toEqual([[], [expect.stringContaining(reason)]]);
});

test('a lenient test does not hide a strict one, and two lists both hold', () => {
  expect(tested('not_null, {not_null: {severity: warn}}').broken()).toEqual(['nullAllowed']);
  expect(tested('{accepted_values: {values: [j, k]}}, {accepted_values: {values: [k, l]}}').rows.c.format).toBe('k');
});

test("a project's settings hold for the tests below them, unless a test has its own", () => {
  const project = parse('{name: shop, data_tests: {+severity: warn, shop: {marts: {+severity: error}}}}');
  const broken = (written, folder) =>
    tested(written, { settings: projectSettings(project, ['models', folder]) }).broken().length;
  expect([
    broken('not_null', 'staging'),
    broken('not_null', 'marts'),
    broken('{not_null: {severity: error}}', 'staging'),
  ]).toEqual([0, 1, 1]);
});

test('a test that is no longer strict takes its constraint back', () => {
  const relaxed = parse('models: [{name: t, columns: [{name: c, tests: [{not_null: {severity: warn}}]}]}]');
  expect(imported(tested('not_null').document, relaxed).rows.c).toMatchObject({
    source: 'inferred',
    user_confirmed: '',
  });
});

test.each([
  ['', []],
  ['data_type: int, ', ['dataType']],
])('a type is checked only if it is stated: "%s"', (type, rules) => {
  expect(model(`columns: [{name: b, ${type}tests: [not_null]}]`).broken(documentOf(csv('a,b,c x,1.5,k')))).toEqual(
    rules,
  );
});

test.each([
  ['integer', ['INT64', 'bigint unsigned', 'int4', 'serial']],
  ['decimal', ['numeric(10, 2)', 'double precision', 'FLOAT64', 'number']],
  ['datetime', ['timestamp(3) with time zone', 'TIMESTAMP_NTZ', 'datetime2']],
  ['time', ['time', 'timetz']],
  [
    'string',
    [
      'character varying(9)',
      'interval',
      'interval day to second',
      'point',
      'int4range',
      'daterange',
      'integer[]',
      'ARRAY<INT64>',
      'numeric(9) array',
    ],
  ],
])('the types that are %s', (ours, theirs) => {
  const typeOf = (type) => model(`columns: [{name: b, data_type: "${type}", tests: [not_null]}]`).rows.b.dataType;
  expect(theirs.map(typeOf)).toEqual(theirs.map(() => ours));
});

test.each([
  ['constraints: [{type: primary_key, columns: [a, b]}]', ['a', 'b']],
  ['constraints: [{type: unique, columns: [a, b]}, {type: not_null, columns: [a, b]}]', ['a', 'b']],
  ['constraints: [{type: unique, columns: [a, b]}]', []],
  ['tests: [{dbt_utils.unique_combination_of_columns: {combination_of_columns: [a, b]}}]', ['a', 'b']],
  [
    'data_tests: [{dbt_utils.unique_combination_of_columns: {arguments: {combination_of_columns: [A, c]}}}]',
    ['a', 'c'],
  ],
  ['data_tests: [{dbt_utils.unique_combination_of_columns: {combination_of_columns: [a, b], where: "b > 1"}}]', []],
  ['data_tests: [{unique: {column_name: b}}, {not_null: {arguments: {column_name: b}}}]', ['b']],
  [`data_tests: [{unique: {column_name: "a || '-' || b"}}]`, []],
])('%s gives the key %j', (properties, key) => {
  const result = model(`columns: [{name: a}], ${properties}`);
  expect([result.key, result.passedOver.length]).toEqual([key, key.length > 0 ? 0 : 1]);
});

test('a key of several columns survives an export', () => {
  const { document } = model('constraints: [{type: primary_key, columns: [a, b]}]');
  expect(imported(TABLE, writeDbt('t.csv', TABLE.table.columns, document)).key).toEqual(['a', 'b']);
});

describe('what is disabled', () => {
  const COLUMNS = 'columns: [{name: c, description: Kept, tests: [not_null]}]';

  test.each([
    `models: [{name: t, config: {enabled: false}, ${COLUMNS}}]`,
    `sources: [{name: s, config: {enabled: false}, tables: [{name: t, ${COLUMNS}}]}]`,
    `sources: [{name: s, tables: [{name: t, config: {enabled: false}, ${COLUMNS}}]}]`,
  ])('gives only its descriptions: %s', (file) => {
    const { document, broken, passedOver } = imported(TABLE, parse(file));
    expect([document.meaning.rows[2].definition, broken(), passedOver]).toEqual([
      'Kept',
      [],
      [expect.stringContaining('t is disabled')],
    ]);
  });

  test('yields to a table that fits as well', () => {
    const file = parse(`models: [{name: old, config: {enabled: false}, ${COLUMNS}}, {name: new, ${COLUMNS}}]`);
    expect(imported(TABLE, file).resource).toBe('new');
  });
});

describe('versions', () => {
  const VERSIONED = `
    columns: [{name: a, description: A}, {name: b, description: B}],
    constraints: [{type: primary_key, columns: [a, b]}],
    data_tests: [{not_null: {column_name: c}}],
    versions: [
      {v: 1, defined_in: first, columns: [{include: [b]}]},
      {v: 10, data_tests: [], columns: [{include: all, exclude: [a]}, {name: b, description: New}, {name: c, description: C}]},
      {v: 2, constraints: [{type: primary_key, columns: [b]}]}]`.replaceAll('\n', '');

  test.each([
    ['the greatest is the latest', '', {}, 't_v10', ['', 'New', 'C']],
    ['latest_version names another', 'latest_version: 2,', {}, 't_v2', ['A', 'B', '']],
    ["a table has a version's name", '', { trace: 't_v1.csv' }, 't_v1', ['', 'B', '']],
    ['a table has the name of its file', '', { trace: 'first.csv' }, 't_v1', ['', 'B', '']],
    ["the model's name is asked for", '', { trace: 'x.csv', resource: 't' }, 't_v10', ['', 'New', 'C']],
  ])('%s', (_, latest, options, name, definitions) => {
    const { resource, document } = model(latest + VERSIONED, options);
    expect([resource, document.meaning.rows.map(({ definition }) => definition)]).toEqual([name, definitions]);
  });

  test("a version's own tests and constraints replace the model's", () => {
    const outcome = (resource) => {
      const { key, rows } = model(VERSIONED, { resource });
      return [key, rows.c.nullAllowed];
    };
    expect([outcome('t_v10'), outcome('t_v2')]).toEqual([
      [['a', 'b'], 'true'],
      [['b'], 'false'],
    ]);
  });
});

test("a name that two sources' tables have is refused, with the names that tell them apart", () => {
  const source = (name) => ({ name, tables: [{ name: 't', columns: [{ name: 'v', description: name }] }] });
  const file = { sources: [source('a'), source('b')] };
  const from = (resource) => imported(documentOf(csv('v 1')), file, { resource });
  expect(() => from('t')).toThrow(expect.objectContaining({ hint: expect.stringContaining('a.t, b.t') }));
  expect(from('b.t').document.meaning.rows[0].definition).toBe('b');
});
