import Big from 'big.js';
import fc from 'fast-check';
import { expect, test } from 'vitest';
import * as tql from '../../src/index.ts';
import { localTables } from '../support/locales.ts';
import { sandbox } from '../support/sandbox.ts';

const { numRuns } = fc.readConfigureGlobal();

/** The same figure in both languages. A formula's sum of no rows is 0, and its LIKE is SQL's ILIKE. */
const PAIRS = [
  ['SUM(v)', 'coalesce(sum(v), 0)'],
  ['MEDIAN(v)', 'median(v)'],
  ["MIN(v WHERE k LIKE 'R%')", "min(v) FILTER (k ILIKE 'R%')"],
  ['SUM(v * n WHERE v > 0)', 'coalesce(sum(v * n) FILTER (v > 0), 0)'],
  ["SUM(n WHERE d < '1990-07-01')", "coalesce(sum(n) FILTER (d < '1990-07-01'), 0)"],
  ['SUM(MONTH(d) * n)', 'coalesce(sum(month(d) * n), 0)'],
  ['MAX(d)', 'max(d)'],
];

const distinct = (values) =>
  [...new Set(values.map((value) => (/^-?[\d.]+$/.test(value) ? new Big(value).toFixed() : value)))].sort();

test('formulas and SQL give the same answers on seeded random tables in random locales', async () => {
  const tables = fc.sample(localTables, Math.ceil(numRuns / 4));
  const texts = tables.map((rows) =>
    [['k', 'v', 'd', 'n'], ...rows.map(({ cells }, at) => [`r${at}`, ...cells, 3 + 7 * at * at])]
      .map((cells) => `${cells.map((text) => `"${text}"`).join('\t')}\n`)
      .join(''),
  );
  const box = await sandbox(Object.fromEntries(texts.map((text, at) => [`t${at}.tsv`, text])));
  let compared = 0;
  let ambiguous = 0;
  for (const [at, text] of texts.entries()) {
    const types = (await box.get(`t${at}.tsv@structure`)).map(({ dataType }) => dataType);
    // SQL does not pick values out of a column of text, as a formula can.
    const pairs = PAIRS.filter(([formula]) => types[/\bd\b/.test(formula) ? 2 : 1] !== 'string');
    if (pairs.length === 0) continue;
    const { answers } = await tql.sql(box.workspace, {
      query: `SELECT ${pairs.map(([, sql]) => sql)} FROM t${at}`,
      timezone: 'UTC',
    });
    for (const [column, [formula]] of pairs.entries()) {
      const asked = await tql.ask(box.workspace, {
        trace: `t${at}.tsv`,
        question: 'q',
        formula,
        timezone: 'UTC',
        dryRun: true,
      });
      const expected = distinct(asked.answers.map(({ value }) => value));
      expect(distinct(answers.map(({ rows }) => rows[0][column])), `${formula} of\n${text}`).toEqual(expected);
      compared++;
      ambiguous += Number(expected.length > 1);
    }
  }
  expect(compared).toBeGreaterThan(0.8 * tables.length * PAIRS.length);
  expect(ambiguous).toBeGreaterThan(0);
});
