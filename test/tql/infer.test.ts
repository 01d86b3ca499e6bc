import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { PLAIN_DIALECT } from '../../src/tql/csv/dialect.ts';
import { hashText } from '../../src/tql/hash.ts';
import { readQuestions } from '../../src/tql/model/question.ts';
import { inferColumns } from '../../src/tql/profile/column.ts';
import { allDistinct, sumHashes } from '../../src/tql/profile/key-hashes.ts';
import { mergeProfiles, planProfile, profileChunk } from '../../src/tql/profile/profile.ts';
import { structureRow } from '../../src/tql/profile/structure.ts';
import { toNumber } from '../../src/tql/values/plain-digits.ts';
import { documentOf } from '../support/tables.ts';

const structureOf = (csv) => Object.fromEntries(documentOf(csv).structure.rows.map((row) => [row.column, row]));
const asked = (csv) => readQuestions(documentOf(csv)).map(({ type, columns }) => `${type}: ${columns.join(' ')}`);
const rows = (count, line) => Array.from({ length: count }, (_, row) => `${line(row + 1)}\n`).join('');

describe('structure', () => {
  test('every row is read', () => {
    const { id, score, code } = structureOf(`id,score,code\n${rows(5000, (n) => `${n},0,01`)}5001,0.5,02\n`);
    expect([id.key, score.dataType, score.maxValue, code.dataType]).toEqual(['true', 'decimal', '0.5', 'string']);
  });

  test('decimal commas are recognised beside tabs and semicolons', () => {
    expect(structureOf('x\ty\n1,5\t2,25\n3,5\t4,75\n').y).toMatchObject({
      dataType: 'decimal',
      format: 'decimal comma',
      maxValue: '4.75',
    });
    expect(structureOf('day;sum, EUR\n03/02/2020;1.200,50\n04/02/2020;7,25\n')['sum, EUR']).toMatchObject({
      minValue: '7.25',
      maxValue: '1200.50',
    });
  });

  test('the order of day and month is asked, settled, or flagged', () => {
    const open = 'd\n03/04/2021\n05/06/2021\n';
    expect(asked(open)).toEqual(['date_order: d']);
    expect([structureOf(`${open}12/25/2021\n`).d.format, asked(`${open}12/25/2021\n`)]).toEqual(['MM/DD/YYYY', []]);
    expect(readQuestions(documentOf(`${open}12/25/2021\n25/12/2021\n`))[0].evidence).toMatch(/^inconsistent/);
  });

  test.each([
    ['a\nb\na\nb\n', { dataType: 'enum', format: 'a|b', nullAllowed: 'false' }],
    ['5\nNA\n7\n', { dataType: 'integer', format: 'missing NA', nullAllowed: 'true' }],
    ['"$1,200.50"\n($3.00)\n', { dataType: 'decimal', format: 'currency $', minValue: '-3.00' }],
    ['2024-02-29T10:00:00+01:00\n', { dataType: 'datetime', format: 'ISO8601+TZ' }],
    ['5 Jan 2021\n', { dataType: 'date', minValue: '2021-01-05' }],
    ['2023-02-29\n', { dataType: 'string' }],
    ['1.2.10\n', { dataType: 'string' }],
    ['TRUE\nfalse\n', { dataType: 'boolean' }],
  ])('%j', (cells, expected) => {
    expect(structureOf(`v\n${cells}`).v).toMatchObject(expected);
  });

  test('a repeated key is found among millions, in whichever pass it falls', () => {
    const hashes = Float64Array.from({ length: 2_500_000 }, (_, row) => hashText(`k${row}`)).sort();
    expect(allDistinct([hashes])).toBe(true);
    for (const row of [0, 29_999, 30_000, 1_234_567, 2_499_999])
      expect(allDistinct([hashes, hashes.subarray(row, row + 1)])).toBe(false);
  });

  test('a reading has the value that Number gives it', () => {
    fc.assert(
      fc.property(fc.stringMatching(/^-?\d{1,10}(\.\d{1,9})?(e-?\d)?$/), (text) => {
        expect(toNumber(text)).toBe(Number(text));
      }),
      { examples: [['-0'], ['0.3'], ['999999999999999'], ['9007199254740993'], ['1E+3']] },
    );
  });

  test('hashes are summed exactly, however they are grouped', () => {
    fc.assert(
      fc.property(fc.array(fc.maxSafeNat()), fc.nat(10), (hashes, cut) => {
        const exact = Number(hashes.reduce((total, hash) => total + BigInt(hash), 0n) % 2n ** 53n);
        expect(sumHashes([hashes.slice(cut), hashes.slice(0, cut)].map(sumHashes))).toBe(exact);
      }),
    );
  });

  test('statistics do not depend on where the table is cut', () => {
    const cell = fc.constantFrom(
      '1',
      '-999',
      '2.5',
      '1.234',
      '7,5',
      '',
      'NA',
      'x',
      'Total',
      '03/04/2021',
      '25/12/2021',
      '007',
    );
    fc.assert(
      fc.property(fc.array(fc.tuple(cell, cell), { maxLength: 12 }), fc.nat(12), (table, cut) => {
        const plan = planProfile({ ...PLAIN_DIALECT, delimiter: ';' }, ['a', 'b']);
        const infer = (...parts) => {
          const profile = mergeProfiles(
            parts.map((part) => profileChunk(part.map((cells) => `${cells.join(';')}\n`).join(''), plan)),
            plan,
          );
          return [inferColumns(['a', 'b'], profile).map(structureRow), profile.uniqueKeys, profile.footers];
        };
        expect(infer(table.slice(0, cut), table.slice(cut))).toEqual(infer(table));
      }),
    );
  });
});

describe('detectors', () => {
  test.each([
    ['id,at\n1,2024-01-05 10:00\n', 'temporal_perspective: at'],
    ['id,mass\n1,1.234\n2,5.678\n', 'number_format: mass'],
    ['id,users_k\n1,4\n', 'unit_scale: users_k'],
    ['id,Debt ($bn)\n1,4\n', 'unit_scale: Debt ($bn)'],
    ['id,t,u\n1,4,-999\n2,-999,7\n3,6,8\n', 'sentinel: t u'],
    ['id,t\n1,4\n2,..\n', 'sentinel: t'],
    ['id,churn_rate\n1,0.4\n2,0.1\n', 'percent_or_fraction: churn_rate'],
    ['id,price\n1,4\n', 'currency: price'],
    ['id,total,currency\n1,4,USD\n2,5,EUR\n', 'currency: total'],
    ['id,paid\n1,$4\n2,€5\n', 'currency: paid'],
    ['id,zip\n1,94110\n2,10001\n', 'identifier_as_number: zip'],
    ['id,city\n1,New York\n2,new york\n3,New York\n4,Oslo\n', 'category_variants: city'],
    ['region,units\nnorth,4\nsouth,5\nTotal,9\n', 'total_row: region'],
    ['year,units\n2020,4\n2021,5\nSource: our survey,\n', 'total_row: year'],
    [`day,signups\n${rows(10, (n) => `2024-01-${10 + n},${n * n}`)}`, 'cumulative: signups'],
  ])('%j asks %s', (csv, question) => {
    expect(asked(csv)).toEqual([question]);
  });

  test.each([
    `order_id,ordered_on,quantity,price_usd,status\n${rows(40, (n) => `${n},2024-02-${10 + (n % 18)},${1 + (n % 5)},${(n * 37) % 100}.99,${n % 3 ? 'paid' : 'open'}`)}`,
    'id,height_m,rain_mm,temp_c\n1,1.8,4,-1\n2,1.6,0,-7\n3,1.7,9,-1\n',
    'id,grade,at_utc\n1,A+,2024-01-05 10:00\n2,A-,2024-01-05 11:00\n3,A,2024-01-06 10:00\n4,A,2024-01-07 10:00\n',
    'id,share_pct,cases_per_million\n1,45.5,12\n2,12,7\n',
    'id,weight_kg,length_cm\n1,1.234,2.5\n2,5.678,3.5\n',
    `year,population\n${rows(12, (n) => `${2000 + n},${5000 + 40 * n}`)}`,
  ])('a table that explains itself raises no question: %#', (csv) => {
    expect(asked(csv)).toEqual([]);
  });
});
