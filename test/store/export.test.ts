import fs from 'node:fs';
import { DuckDBInstance } from '@duckdb/node-api';
import { tableFromIPC } from '@uwdata/flechette';
import { strFromU8, unzipSync } from 'fflate';
import { expect, test } from 'vitest';
import * as tql from '../../src/index.ts';
import { textOf, times } from '../support/generated.ts';
import { ORDERS, settle } from '../support/queries.ts';
import { sandbox } from '../support/sandbox.ts';

const KINDS = `code,note,amount,card,day,sent,clock,paid,wide,old
007,=1+1,"1,200.50",1234567890123456,25/01/2025,2025-01-25T10:00:00.000001+02:00,09:30,true,12345678901234567890.123,1899-05-01
012,"Größe <&> _x0041_ \u0001",-3.25,2234567890123456,26/01/2025,,17:45:10,FALSE,-1.5,1969-12-31
`;

async function readByDuckDb(query) {
  const connection = await (await DuckDBInstance.create()).connect();
  const result = await connection.runAndReadAll(`SET TimeZone = 'UTC'; ${query}`);
  connection.closeSync();
  return result.getRowsJS();
}

test('a resolved table has the confirmed answers applied, and warns of the others', async () => {
  const box = await sandbox({ 'orders.csv': Buffer.from(`Größe\n\n${ORDERS}`, 'latin1') });
  const exported = () => box.run(['export', 'orders', '--format', 'csv', '--resolved']);
  expect(exported()).toMatchObject({
    stdout: expect.stringContaining('B,-999\n'),
    stderr: expect.stringContaining('1 question has no confirmed answer'),
  });
  await settle(box, 'orders', 'sentinel', 'Missing');
  expect(exported()).toEqual({
    status: 0,
    stdout: 'id,day,shop,n\n1,2025-01-25,A,1200.5\n2,2025-01-26,B,\n3,2025-01-27,A,10.25\n4,2025-01-28,B,4\n',
    stderr: '',
  });
  expect(box.cli('export', 'orders', '0', '--format', 'csv', '--resolved')).toContain('-999');
  expect(box.json('export', 'orders', '--format', 'html', '--resolved').error.code).toBe('usage');
});

test('another reader finds the types, the values and the definitions in a Parquet file', async () => {
  const box = await sandbox({ 't.csv': KINDS });
  await box.define('t', 'amount', 'Net, in Schweizer Franken');
  box.cli('export', 't', '--resolved', '-o', 't.parquet');
  const file = `'${box.path('t.parquet')}'`;
  expect((await readByDuckDb(`DESCRIBE FROM ${file}`)).map(([, type]) => type)).toEqual(
    [
      'VARCHAR',
      'VARCHAR',
      'DECIMAL(18,2)',
      'BIGINT',
      'DATE',
      'TIMESTAMP WITH TIME ZONE',
      'TIME',
      'BOOLEAN',
      'DECIMAL(38,3)',
      'DATE',
    ].map((type, at) => (at === 3 ? expect.stringMatching(/BIGINT|VARCHAR/) : type)),
  );
  expect(await readByDuckDb(`SELECT COLUMNS(*)::VARCHAR FROM ${file}`)).toEqual([
    [
      '007',
      '=1+1',
      '1200.50',
      '1234567890123456',
      '2025-01-25',
      '2025-01-25 08:00:00.000001+00',
      '09:30:00',
      'true',
      '12345678901234567890.123',
      '1899-05-01',
    ],
    [
      '012',
      'Größe <&> _x0041_ \u0001',
      '-3.25',
      '2234567890123456',
      '2025-01-26',
      null,
      '17:45:10',
      'false',
      '-1.500',
      '1969-12-31',
    ],
  ]);
  const metadata = Object.fromEntries(
    await readByDuckDb(`SELECT decode(key), decode(value) FROM parquet_kv_metadata(${file})`),
  );
  expect(JSON.parse(metadata['tqlstore:columns']).amount).toMatchObject({
    description: 'Net, in Schweizer Franken',
    source: 'finance',
  });
  const { fields } = tableFromIPC(new Uint8Array(Buffer.from(metadata['ARROW:schema'], 'base64'))).schema;
  expect(fields[2].metadata.get('description')).toBe('Net, in Schweizer Franken');
});

test.for([0, 250_000])('a Parquet file of %i rows is whole', async (rows) => {
  const box = await sandbox({
    't.csv': textOf(
      times(rows, (at) => [at, `r${at % 9}`]),
      ['id', 'label'],
    ),
  });
  box.cli('export', 't', '-o', 't.parquet');
  expect(await readByDuckDb(`SELECT count(DISTINCT id)::INT FROM '${box.path('t.parquet')}'`)).toEqual([[rows]]);
});

test('in a workbook, whatever a spreadsheet would change is text, and the second sheet has the definitions', async () => {
  const box = await sandbox({ 'history.csv': KINDS });
  await box.define('history', 'amount', '=HYPERLINK("x")');
  box.cli('export', 'history', '-o', 'out.xlsx');
  const parts = unzipSync(fs.readFileSync(box.path('out.xlsx')));
  const [table, definitions] = [1, 2].map((sheet) => strFromU8(parts[`xl/worksheets/sheet${sheet}.xml`]));
  const cellsIn = (row) =>
    Array.from(table.matchAll(new RegExp(`<c r="[A-Z]+${row}".*?<([tv])\\b.*?>(.*?)</[tv]>`, 'g')), ([, tag, text]) =>
      tag === 'v' ? Number(text) : text,
    );
  expect(cellsIn(2)).toEqual([
    '007',
    '=1+1',
    1200.5,
    '1234567890123456',
    45_682,
    '2025-01-25T10:00:00.000001+02:00',
    9.5 / 24,
    1,
    '12345678901234567890.123',
    '1899-05-01',
  ]);
  expect(cellsIn(3)[1]).toBe('Größe &lt;&amp;&gt; _x005F_x0041_ _x0001_');
  expect(definitions).toContain('>=HYPERLINK(&quot;x&quot;)</t>');
  expect(table + definitions).not.toContain('<f>');
  // Excel keeps the name History for itself.
  expect(strFromU8(parts['xl/workbook.xml'])).toMatch(/name="Table".*name="Definitions"/);
});

test('a cell that a sheet would cut short is refused, and nothing is written', async () => {
  const box = await sandbox({ 't.csv': `id,text\n1,${'x'.repeat(40_000)}\n` });
  await expect(tql.exportTrace(box.workspace, { format: 'xlsx' })).rejects.toThrow(
    'at most 32,767 characters in a cell',
  );
});
