import fs from 'node:fs';
import { gzipSync } from 'node:zlib';
import { duration, field, Table, TimeUnit, tableToIPC, timestamp } from '@uwdata/flechette';
import { parquetWriteBuffer } from 'hyparquet-writer';
import { describe, expect, test } from 'vitest';
import * as tql from '../../../src/index.ts';
import { MB } from '../../../src/tql/limits.ts';
import { sandbox } from '../../support/sandbox.ts';

/** A Parquet file with one column, `v`, of which `element` and any `children` are the schema. */
function parquet(data, element, children = []) {
  const schema = [
    { name: 'root', num_children: 1 },
    { name: 'v', repetition_type: 'OPTIONAL', ...element },
    ...children,
  ];
  return Buffer.from(
    parquetWriteBuffer({ columnData: [{ name: 'v', data }], schema, rowGroupSize: 2, statistics: false }),
  );
}

const cellsOf = async (box) => (await box.get('t@table')).map(({ v }) => v);

async function failureOf(files) {
  const box = await sandbox();
  box.write(files);
  const { failures } = await tql.commit(box.workspace, { paths: Object.keys(files) });
  expect(box.exists('t.csv')).toBe(false);
  return failures.map(({ error }) => error.message).join();
}

describe('Parquet', () => {
  const decimal = (precision, scale) => ({ converted_type: 'DECIMAL', precision, scale });
  const clock = (type, unit, isAdjustedToUTC) => ({ type: 'INT64', logical_type: { type, unit, isAdjustedToUTC } });

  test.each([
    ['64-bit integers', { type: 'INT64' }, [9007199254740993n, null, -1n], ['9007199254740993', '', '-1']],
    ['doubles', { type: 'DOUBLE' }, [0.1, 1e-7, 1 / 3], ['0.1', '1e-7', '0.3333333333333333']],
    ['floats', { type: 'FLOAT' }, [0.1, 1234.5], ['0.1', '1234.5']],
    [
      'decimals',
      { type: 'INT64', ...decimal(18, 2) },
      [123456789012345678n, -5n, 100n],
      ['1234567890123456.78', '-0.05', '1.00'],
    ],
    [
      'long decimals',
      { type: 'FIXED_LEN_BYTE_ARRAY', type_length: 16, ...decimal(38, 4) },
      [-(10n ** 30n) - 1n],
      ['-100000000000000000000000000.0001'],
    ],
    ['dates', { type: 'INT32', converted_type: 'DATE' }, [20103, -1], ['2025-01-15', '1969-12-31']],
    [
      'instants',
      clock('TIMESTAMP', 'NANOS', true),
      [1736942400123456789n, -1n],
      ['2025-01-15T12:00:00.123456789Z', '1969-12-31T23:59:59.999999999Z'],
    ],
    ['local times', clock('TIMESTAMP', 'MICROS', false), [1736942400000000n], ['2025-01-15T12:00:00']],
    ['times of day', clock('TIME', 'MICROS', false), [45296500000n, 0n], ['12:34:56.5', '00:00:00']],
    ['truth values', { type: 'BOOLEAN' }, [true, false], ['true', 'false']],
    [
      'texts',
      { type: 'BYTE_ARRAY', converted_type: 'UTF8' },
      ['007', 'a;b', 'Größe, "x"'],
      ['007', 'a;b', 'Größe, "x"'],
    ],
    ['bytes', { type: 'BYTE_ARRAY' }, [Uint8Array.of(0xff, 0)], ['\\xff00']],
  ])('%s are kept exactly', async (_, element, data, cells) => {
    const box = await sandbox({ 't.parquet': parquet(data, element) });
    expect([await cellsOf(box), box.notices]).toEqual([cells, []]);
  });

  test.each([
    [{ type: 'DOUBLE' }, [3.125, 1.234], 'decimal'],
    [{ type: 'BYTE_ARRAY', converted_type: 'UTF8' }, ['4711', '1200'], 'string'],
  ])('the type %j raises no question', async (element, data, dataType) => {
    const box = await sandbox({ 't.parquet': parquet(data, element) });
    expect(await box.get('t@structure[v]')).toMatchObject({ dataType, format: '' });
    expect(await tql.questions(box.workspace)).toEqual([]);
  });

  test('nested values become JSON, with a warning', async () => {
    const list = [
      { name: 'list', repetition_type: 'REPEATED', num_children: 1 },
      { name: 'element', repetition_type: 'OPTIONAL', type: 'INT64', ...decimal(18, 2) },
    ];
    const box = await sandbox({
      't.parquet': parquet([[150n, null], []], { converted_type: 'LIST', num_children: 1 }, list),
    });
    expect(await cellsOf(box)).toEqual(['[1.50,null]', '[]']);
    expect(box.notices).toEqual(['the nested values of v are written as JSON, and read as text']);
  });

  test.each([
    ['t.parquet: the Parquet file is damaged or incomplete', parquet([1, 2], { type: 'INT32' }).subarray(0, 40)],
    ['t.parquet: this is no Parquet file', 'id,n\n1,2\n'],
    ['t.parquet: the file is encrypted', 'PARE....PARE'],
  ])('%s', async (message, content) => {
    expect(await failureOf({ 't.parquet': content })).toContain(message);
  });
});

describe('gzip', () => {
  const TABLE = Buffer.from('Größe;n\r\n1,5;2\r\n2,5;3\r\n', 'latin1');

  test('its table is kept byte for byte, read as any other, and followed', async () => {
    const box = await sandbox({ 't.csv.gz': gzipSync(TABLE) });
    expect(box.notices).toContain('read as windows-1252, semicolon, CRLF');
    expect(fs.readFileSync(box.path('t.csv'))).toEqual(TABLE);
    box.write({ 't.csv.gz': Buffer.concat([gzipSync(TABLE), gzipSync('3,5;4\r\n')]) });
    expect(await box.commit()).toMatchObject([{ trace: 't.csv', document: 1, changed: true }]);
    expect(await box.get('t@table[2]')).toEqual({ Größe: '3,5', n: '4' });
  });

  test.each([
    ['t.csv.gz: the archive is damaged or incomplete', gzipSync(TABLE).subarray(0, 20)],
    ['t.csv.gz: this is no gzip archive', TABLE],
    ['t.csv.gz: the file is empty', gzipSync('')],
  ])('%s', async (message, content) => {
    expect(await failureOf({ 't.csv.gz': content })).toContain(message);
  });

  test('one that is too large is refused, though it states a small size', async () => {
    const member = gzipSync(Buffer.alloc(8 * MB, 'a'));
    expect(await failureOf({ 't.csv.gz': Buffer.concat(Array(200).fill(member)) })).toContain('limit of 1024 MB');
  });
});

test("the unit of a duration and the zone of a time, which only Arrow's schema has, are told", async () => {
  const fields = [
    field('wait', duration(TimeUnit.NANOSECOND)),
    field('at', timestamp(TimeUnit.MICROSECOND, 'Asia/Tokyo')),
  ];
  const value = Buffer.from(tableToIPC(new Table({ fields }, []), { format: 'stream' })).toString('base64');
  const columnData = [
    { name: 'wait', data: [5n], type: 'INT64' },
    { name: 'at', data: [new Date(0)], type: 'TIMESTAMP' },
  ];
  const box = await sandbox({
    't.parquet': Buffer.from(parquetWriteBuffer({ columnData, kvMetadata: [{ key: 'ARROW:schema', value }] })),
  });
  expect(box.notices.join()).toMatch(
    /wait is a duration, and is kept as a number of nanoseconds.*user_timezone in @context to Asia\/Tokyo/,
  );
  const kvMetadata = [{ key: 'ARROW:schema', value: value.slice(0, 40) }];
  await box.commit({ 'cut.parquet': Buffer.from(parquetWriteBuffer({ columnData, kvMetadata })) });
  expect(box.notices.filter((notice) => notice.includes('Arrow schema cannot be read'))).toHaveLength(1);
});
