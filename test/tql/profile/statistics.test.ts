import fc from 'fast-check';
import { expect, test } from 'vitest';
import { PLAIN_DIALECT } from '../../../src/tql/csv/dialect.ts';
import { hashText } from '../../../src/tql/hash.ts';
import { LIMITS } from '../../../src/tql/limits.ts';
import { allDistinct, sumHashes } from '../../../src/tql/profile/key-hashes.ts';
import { mergeProfiles, planProfile, profileChunk } from '../../../src/tql/profile/profile.ts';
import { lines } from '../../support/tables.ts';

const DIALECT = { ...PLAIN_DIALECT, delimiter: ';' };

/** The profile of a table with the columns a and b, which is cut into these chunks. */
function profileOf(chunks, key = []) {
  const plan = planProfile(DIALECT, ['a', 'b'], key);
  return mergeProfiles(
    chunks.map((text) => profileChunk(text, plan)),
    plan,
  );
}

const statsOf = (...cells) => profileOf([lines(cells.length, (n) => cells[n - 1])]).columns[0];

test('numbers are counted, summed and followed in their order', () => {
  expect(statsOf('3', '5', '5', '', '4', '8').numbers).toMatchObject({
    count: 5,
    total: 25,
    first: 3,
    last: 8,
    rises: 2,
    falls: 1,
  });
});

test('four values are kept at each end, with their counts and first spellings', () => {
  const { low, high } = statsOf('5', '+1', '9', '3', '1', '7', '9', '2', '9').numbers.plain;
  expect(low.map(String)).toEqual(['1,+1,2', '2,2,1', '3,3,1', '5,5,1']);
  expect(high.map(String)).toEqual(['9,9,3', '7,7,1', '5,5,1', '3,3,1']);
});

test.each([
  ['300 texts are kept', [lines(300, (n) => `t${n}`)], 300],
  ['301 are not', [lines(301, (n) => `t${n}`)], undefined],
  ['300 are kept across chunks', [lines(200, (n) => `t${n}`), lines(200, (n) => `t${n + 100}`)], 300],
  ['301 are not, across chunks', [lines(200, (n) => `t${n}`), lines(200, (n) => `t${n + 101}`)], undefined],
  ['a long text ends the list', ['t\n', `${'t'.repeat(201)}\n`, 'u\n'], undefined],
])('%s', (_, chunks, size) => {
  expect(profileOf(chunks).columns[0].texts.values?.size).toBe(size);
});

test('the labels of totals are picked out', () => {
  const totals = ['Total', 'Grand total', 'Sub-total', 'Totals: 2024', 'EU TOTAL', 'Summe', 'All regions'];
  const others = ['World', 'Totally', 'Summer', 'Teetotal', 'All in', 'Total'.padEnd(40, ' x')];
  expect(statsOf(...others, ...totals).texts.aggregates).toEqual(totals);
});

test.each([
  ['closing rows of lone text are footers', '1;2\nSource: us;\nNote well;\n', { footers: ['Source: us', 'Note well'] }],
  ['not before a row of data', 'Source: us;\n1;2\n', { footers: [] }],
  ['not with a value beside them', 'Source: us;2\n', { footers: [] }],
  ['nor with one further along', 'Source: us;;3\n', { footers: [] }],
  [
    'the last ten of them',
    lines(11, (n) => `Note ${n};`),
    {
      footers: lines(10, (n) => `Note ${n + 1}`)
        .trim()
        .split('\n'),
    },
  ],
  ['not a lone word', 'Oslo;\n', { footers: [] }],
  ['a row with more cells than the header adds a column', '1;2;3\n1;2\n', { columns: { length: 3 } }],
  ['not if they are blank', '1;2;;\n', { columns: { length: 2 } }],
])('%s', (_, text, expected) => {
  expect(profileOf([text])).toMatchObject(expected);
});

test.each([
  ['a key that is unique', ['1;x\n', '2;x\n'], [], [[0]]],
  ['one that repeats in a chunk', ['1;x\n3;x\n1;y\n', '2;x\n'], [], []],
  ['one that repeats across chunks', ['1;x\n', '1;y\n'], [], []],
  ['two columns that are unique together', ['1;11\n1;x\n11;1\n'], ['a', 'b'], [[0, 1]]],
  ['a declared key that is not in the table', ['1;x\n'], ['gone'], [[0]]],
])('uniqueness: %s', (_, chunks, key, uniqueKeys) => {
  expect(profileOf(chunks, key).uniqueKeys).toEqual(uniqueKeys);
});

test('a key that repeats across chunks is found in a table of several passes', () => {
  const chunk = lines(31_000, (n) => `${n};`);
  const keysWith = (key) => profileOf([chunk, `${key};\n`]).uniqueKeys;
  expect([0, 1, 2, 3, 4].map(keysWith)).toEqual([[[0]], [], [], [], []]);
});

test('with no header, a blank last cell is a column, and a single column has no footer', () => {
  expect(profileChunk('1;2;\n', planProfile({ ...DIALECT, header: false }, ['a']))).toMatchObject({
    columns: { length: 3 },
  });
  expect(profileChunk('New York\n', planProfile(DIALECT, ['a'])).footers).toEqual([]);
});

test('a cell can have 16 MB, counted in bytes, and a row 20,000 cells', () => {
  const largest = '漢'
    .repeat(LIMITS.cellBytes / 3)
    .padEnd(Math.floor(LIMITS.cellBytes / 3) + (LIMITS.cellBytes % 3), 'x');
  expect(profileOf([`1;${largest}\n`]).rows).toBe(1);
  expect(() => profileOf([`1;${largest}x\n`])).toThrow();
  expect(() => profileOf([`${'1;'.repeat(20_000)}1\n`])).toThrow('the limit is 20,000');
});

test('a repeated key is found among millions, in whichever pass it falls', () => {
  const hashes = Float64Array.from({ length: 2_500_000 }, (_, row) => hashText(`k${row}`)).sort();
  expect(allDistinct([hashes])).toBe(true);
  for (const row of [0, 29_999, 30_000, 1_234_567, 2_499_999])
    expect(allDistinct([hashes, hashes.subarray(row, row + 1)])).toBe(false);
});

test('hashes are summed exactly, however they are grouped', () => {
  fc.assert(
    fc.property(fc.array(fc.maxSafeNat()), fc.nat(10), (hashes, cut) => {
      const exact = Number(hashes.reduce((total, hash) => total + BigInt(hash), 0n) % 2n ** 53n);
      expect(sumHashes([hashes.slice(cut), hashes.slice(0, cut)].map(sumHashes))).toBe(exact);
    }),
  );
});

test('no statistic depends on where the table is cut', () => {
  const numbers = ['1', '4', '-999', '2.5', '1.250', '7,5', '$3', '5%'];
  const dates = ['03/04/2021', '25/12/2021', '12/25/2020', '2022-01-01T10:00:00Z', '2019-01-01 10:00'];
  const others = ['2 CR', '3 DR', '4 kg', '5 boxes', '20240115', '01042024', '85/03/25', '21/03/55', '2011-12', '9:30'];
  const cell = fc.constantFrom(...numbers, ...dates, ...others, 'NA', 'x', 'Total', '007', 'Source: us');
  const row = fc.tuple(cell, fc.oneof(cell, fc.constant('')), fc.constantFrom('', '', '', ';more'));
  fc.assert(
    fc.property(fc.array(row, { maxLength: 10, size: 'max' }), fc.nat(10), (rows, cut) => {
      const records = rows.map(([a, b, rest]) => `${a};${b}${rest}\n`);
      const parts = [records.slice(0, cut), records.slice(cut)].map((part) => part.join(''));
      // Signs of damage are judged against neighbouring rows, and have tests of their own.
      const statistics = (chunks) => ({ ...profileOf(chunks), irregularities: undefined });
      expect(statistics(parts)).toEqual(statistics([records.join('')]));
    }),
    { numRuns: 4 * fc.readConfigureGlobal().numRuns },
  );
});
