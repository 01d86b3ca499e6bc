import fs from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { ROOT, sandbox } from '../support/sandbox.ts';

const WORKBOOKS = join(ROOT, '../shared/data/workbooks');

test.skipIf(!fs.existsSync(WORKBOOKS)).each([
  ['datasets.xlsx', [32, 71, 1000], '-20.42'],
  ['embedded-chartsheet.xlsx', [150, 32, 71, 1000], 'setosa'],
  ['deaths.xlsx', [10, 10], '1947-01-08'],
  ['type-me.xlsx', [10, 7, 7, 6], '2016-04-28T11:30:00'],
  ['inlineStr.xlsx', [1], 'RQ11610'],
  ['nonstandard-xml-ns-prefix.xlsx', [2], '4'],
  ['currency-formats-xlsx.xlsx', [2], '10000'],
])("readxl's %s gives tables of %j rows", async (name, lengths, cell) => {
  const box = await sandbox();
  const results = await box.commit({ [name]: fs.readFileSync(join(WORKBOOKS, name)) });
  const tables = await Promise.all(results.map(({ trace }) => box.get(`${trace}@table`)));
  expect(tables.map(({ length }) => length)).toEqual(lengths);
  expect(tables.flat().flatMap(Object.values)).toContain(cell);
});
