import { Table } from 'tableschema';
import { expect, test } from 'vitest';
import * as tql from '../../src/index.ts';
import { sandbox } from '../support/sandbox.ts';

const ORDERS = 'id,state,no\n1,open,4\n2,paid,5\n3,open,6\n4,paid,7\n';

test.each(['datapackage', 'dbt'])('definitions and constraints survive a round trip through %s', async (format) => {
  const [from, to] = [await sandbox({ 'orders.csv': ORDERS }), await sandbox({ 'orders.csv': ORDERS })];
  const definitions = ['Uses {{ env_var("X") }} and {% endraw %}', 'Two\nlines: | yes', 'no'];
  for (const [index, column] of ['id', 'state', 'no'].entries())
    await from.define('orders', column, definitions[index]);
  await tql.set(from.workspace, { reference: 'orders@structure[state].user_confirmed', value: 'true' });
  to.write({ 'schema.txt': from.cli('export', 'orders', '--format', format) });
  to.cli('import', 'orders', 'schema.txt');
  expect(await to.get('orders@meaning.definition')).toEqual(definitions);
  expect(await to.get('orders@structure[state]')).toMatchObject({
    format: 'open|paid',
    nullAllowed: 'false',
    source: 'import:schema.txt',
  });
  expect(to.read('schema.txt').includes('{% raw %}Uses {{')).toBe(format === 'dbt');
});

test("a dbt source is found by its columns, with doc blocks, and a person's note is disputed rather than replaced", async () => {
  const box = await sandbox({ 'export.csv': ORDERS });
  await box.define('export', 'id', 'Ours');
  box.write({
    'models/docs.md': '{% docs state %}\nWhere it stands\n{% enddocs %}',
    'models/shop/schema.yml': `
seeds: [{name: other, columns: [{name: x}]}]
sources:
  - name: shop
    tables:
      - name: orders
        columns:
          - {name: ID, description: Theirs}
          - {name: state, description: '{{ doc("state") }}', data_tests: [{accepted_values: {arguments: {values: [open]}}}]}
          - {name: gone}`,
  });
  const result = await tql.importNotes(box.workspace, { file: 'models/shop/schema.yml' });
  expect(result).toMatchObject({
    resource: 'orders',
    unmatchedFields: ['gone'],
    unmatchedColumns: ['no'],
    conflicts: [{ row: 'id' }],
  });
  expect([await box.get('export@meaning.definition'), box.json('check').length]).toEqual([
    ['Ours', 'Where it stands', ''],
    2,
  ]);

  box.replace('models/docs.md', 'Where it stands', 'Revised');
  expect((await tql.importNotes(box.workspace, { file: 'models/shop/schema.yml' })).conflicts).toHaveLength(1);
  await tql.resolve(box.workspace, { all: { side: 'theirs' } });
  expect(await box.get('export@meaning.definition')).toEqual(['Theirs', 'Revised', '']);
});

test('a broken file is refused with its line', async () => {
  const box = await sandbox({ 'orders.csv': ORDERS });
  box.write({ 'schema.yml': 'fields:\n  - name: a\n  name: [' });
  expect(box.json('import', 'orders', 'schema.yml').error.message).toMatch(/^schema.yml, line 3/);
});

test("users' text stays text in Markdown", async () => {
  const box = await sandbox({ 'orders.csv': ORDERS });
  await box.define('orders', 'state', '<b>a|b</b> [x](y)\n*z*');
  expect(box.cli('export', 'orders', '--format', 'markdown')).toContain(
    '| state | &lt;b&gt;a\\|b&lt;/b&gt; \\[x\\](y)<br>\\*z\\* | finance |',
  );
});

const PRICES = 'id,price,day,ok\n1,"1,234",03/04/2024,O\n2,"2,500",05/06/2024,N\n';
const PRICES_SCHEMA = `fields:
  - {name: id, constraints: {required: true, minLength: 1}}
  - {name: price, type: number, decimalChar: ",", constraints: {maximum: 2}}
  - {name: day, type: date, format: "%d/%m/%Y"}
  - {name: ok, type: boolean, trueValues: [O], falseValues: [N]}`;

test('an import says what it passes over and what follows from it, and a second one changes nothing', async () => {
  const box = await sandbox({ 't.csv': PRICES });
  box.write({ 's.yml': PRICES_SCHEMA });
  const { stdout, stderr } = box.run(['import', 't', 's.yml']);
  expect(stdout + stderr).toMatchInlineSnapshot(`
    "t.csv  schema matches 4 columns
      passed over: minLength of id: a trace has no such rule
    warning: t.csv: s.yml does not make id the key, so it is no longer marked as one; set key in @structure if it is
    warning: t.csv: the data breaks @structure in 1 cell of price; see \`tqlstore check\`
    "
  `);
  expect(box.json('import', 't', 's.yml')).toMatchObject({
    outcome: 'up-to-date',
    passedOver: [{ column: 'id', what: 'minLength' }],
  });
  expect(box.cli('sql', 'SELECT price, day FROM t WHERE ok')).toBe('price,day\n1.234,2024-04-03\n');
});

test("tableschema reads the user's file by the exported schema", async () => {
  const box = await sandbox({ 't.csv': PRICES });
  box.write({ 's.yml': PRICES_SCHEMA.replace('maximum: 2', 'maximum: 3') });
  box.cli('import', 't', 's.yml');
  const [{ schema, path }] = JSON.parse(box.cli('export', 't', '--format', 'datapackage')).resources;
  expect(await (await Table.load(box.path(path), { schema })).read()).toEqual([
    [1, 1.234, new Date(2024, 3, 3), true],
    [2, 2.5, new Date(2024, 5, 5), false],
  ]);
});

test("a schema's answer holds once its conflict with a person's is resolved for it", async () => {
  const box = await sandbox({ 't.csv': PRICES });
  const { id } = (await tql.questions(box.workspace)).find(({ type }) => type === 'date_order');
  await tql.answer(box.workspace, { id, option: 'Month first' });
  box.write({ 's.yml': PRICES_SCHEMA });
  const first = async () => (await tql.ask(box.workspace, { question: 'q', formula: 'MIN(day)' })).answers[0].value;
  expect([box.run(['import', 't', 's.yml']).status, await first()]).toEqual([1, '2024-03-04']);
  await tql.resolve(box.workspace, { all: { side: 'theirs' } });
  expect([box.run(['import', 't', 's.yml']).status, await first()]).toEqual([0, '2024-04-03']);
});

test("a dbt project's severity holds for its tests", async () => {
  const box = await sandbox({ 'orders.csv': ORDERS });
  box.write({
    'dbt_project.yml': 'name: shop\ntests: {shop: {marts: {+severity: warn}}}',
    'models/marts/schema.yml': 'models: [{name: orders, columns: [{name: state, tests: [not_null]}]}]',
  });
  expect(box.json('import', 'orders', 'models/marts/schema.yml').passedOver).toEqual([
    { column: 'state', what: 'not_null', reason: 'its severity is warn' },
  ]);
});

test("a schema answers a conversation's questions, which are never withdrawn", async () => {
  const box = await sandbox({ 't.csv': PRICES });
  await box.commit({ 'talk.tql': box.cli('export', 't', '--format', 'tql') });
  box.write({ 's.yml': PRICES_SCHEMA });
  await tql.importNotes(box.workspace, { trace: 'talk', file: 's.yml' });
  expect(await box.get('talk@intent.user_response')).toEqual(expect.arrayContaining(['Day first', 'Decimal comma']));
});

test('a large bound keeps every digit, and a file of the same name says what it replaces', async () => {
  const box = await sandbox({ 't.csv': ORDERS });
  const importing = (file, field) => {
    box.write({ [file]: `fields: [{name: "no", ${field}}]` });
    return box.run(['import', 't', file]).stderr;
  };
  expect(importing('a/s.yml', 'type: integer, constraints: {maximum: 9007199254740993}')).toBe('');
  expect(await box.get('t@structure[no].maxValue')).toBe('9007199254740993');
  expect(importing('a/s.yml', 'type: integer, constraints: {maximum: 9007199254740993}')).toBe('');
  expect(importing('b/s.yml', 'description: Net')).toContain('replaces what an earlier s.yml said of no');
});

test.each(['datapackage', 'dbt'])("an export in %s warns of a model's description", async (format) => {
  const box = await sandbox({ 't.csv': ORDERS });
  await box.define('t', 'id', 'Order');
  await tql.define(box.workspace.with({ author: 'model:client' }), {
    column: 'no',
    definition: 'Guess',
    confirmed: false,
  });
  expect(box.run(['export', 't', '--format', format]).stderr).toContain('nobody has confirmed the description of no,');
});
