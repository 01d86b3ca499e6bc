import { expect, test } from 'vitest';
import { ORDERS, SHOPS, settle } from '../support/queries.ts';
import { sandbox } from '../support/sandbox.ts';

const BY_TOWN = 'SELECT town, sum(n) AS total FROM orders JOIN shops USING (shop) GROUP BY town';

test('several results are shown by the cells that differ, and fail --strict', async () => {
  const box = await sandbox({ 'orders.csv': ORDERS, 'shops.csv': SHOPS });
  const { status, stdout, stderr } = box.run(['sql', BY_TOWN, '--strict']);
  expect(status).toBe(1);
  expect(stdout + stderr).toMatchInlineSnapshot(`
    "2 results, which differ in 1 cell

      A  Missing
      B  A real value

      town         A     B
      Oslo  total  4  -995

    Most worth answering, in orders.csv:
    af0a2f92  n  sentinel
      Does -999 mean that a value is missing?
      n is -999 in 1 row, and its nearest other value is 4
        1  Missing
        2  A real value
    warning: the query has several results, so this is not CSV
    hint: tqlstore answer orders.csv af0a2f92 1
    "
  `);
});

test('one result is CSV in a pipe, with its doubts on standard error, or else a table', async () => {
  const box = await sandbox({ 'orders.csv': ORDERS, 'shops.csv': SHOPS });
  await settle(box, 'orders', 'sentinel', 'Missing');
  expect(box.run(['sql', '-', '--certain'], { input: `-- by town\n${BY_TOWN};\n` })).toEqual({
    status: 0,
    stdout: 'town,total\nBern,1210.75\nOslo,4\n',
    stderr: 'note: orders.csv: given n: Missing\n',
  });
  expect(box.run(['sql', '-- a comment\nSELECT current_date AS d'], { env: { TZ: '' } }).stdout).toBe(
    'd\n2025-03-04\n',
  );
  expect(box.run(['sql', "SELECT count(*) AS n FROM shops WHERE town = 'bern'", '--certain'])).toEqual({
    status: 1,
    stdout: 'n\n0\n',
    stderr: "warning: no cell of town holds 'bern'; did you mean 'Bern'?\n",
  });
  expect(box.cli('sql', "SELECT n, day, chr(27) || '[2J' AS note FROM orders", '--table')).toMatchInlineSnapshot(`
    "      n  day         note
    1200.5   2025-01-25  ␛[2J
       NULL  2025-01-26  ␛[2J
      10.25  2025-01-27  ␛[2J
       4     2025-01-28  ␛[2J
    4 rows

    given: n: Missing
    "
  `);
});
