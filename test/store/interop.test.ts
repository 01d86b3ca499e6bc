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
