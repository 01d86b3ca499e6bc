import * as arrow from '@uwdata/flechette';
import { ByteWriter, ParquetWriter } from 'hyparquet-writer';
import { MB } from '../limits.ts';
import { NARROW_DIGITS, type TypeName, WIDE_DIGITS } from '../typed/column.ts';
import type { TypedCell, TypedField, TypedTable } from '../typed/table.ts';
import { DAY } from '../values/calendar.ts';
import { textOf } from './csv.ts';
import { microseconds } from './times.ts';

type SchemaElement = ParquetWriter['schema'][number];

/** A column's type in Parquet and in Arrow, and its cells as the writer takes them. */
interface Encoding {
  element: Omit<SchemaElement, 'name'>;
  arrowType: arrow.DataType;
  encode(text: string): unknown;
}

const GROUP_ROWS = 100_000;
const GROUP_CHARACTERS = 3 * MB;

function decimal({ type: { precision: digits, scale } }: TypedField): Encoding {
  const precision = digits > NARROW_DIGITS ? WIDE_DIGITS : NARROW_DIGITS;
  const storage =
    digits > NARROW_DIGITS
      ? ({ type: 'FIXED_LEN_BYTE_ARRAY', type_length: 16 } as const)
      : ({ type: 'INT64' } as const);
  return {
    element: {
      ...storage,
      converted_type: 'DECIMAL',
      precision,
      scale,
      logical_type: { type: 'DECIMAL', precision, scale },
    },
    arrowType: arrow.decimal(precision, scale),
    encode(text) {
      const [whole, fraction = ''] = text.split('.');
      return BigInt(whole + fraction.padEnd(scale, '0'));
    },
  };
}

function timestamp(isAdjustedToUTC: boolean): Encoding {
  return {
    element: { type: 'INT64', logical_type: { type: 'TIMESTAMP', isAdjustedToUTC, unit: 'MICROS' } },
    arrowType: arrow.timestamp(arrow.TimeUnit.MICROSECOND, isAdjustedToUTC ? 'UTC' : null),
    encode: microseconds,
  };
}

const TEXT: Encoding = {
  element: { type: 'BYTE_ARRAY', converted_type: 'UTF8' },
  arrowType: arrow.utf8(),
  encode: String,
};

const ENCODINGS: Record<Exclude<TypeName, 'decimal'>, Encoding> = {
  text: TEXT,
  mixed: TEXT,
  flag: { element: { type: 'BOOLEAN' }, arrowType: arrow.bool(), encode: (text) => text === 'true' },
  integer: { element: { type: 'INT64' }, arrowType: arrow.int64(), encode: BigInt },
  float: { element: { type: 'DOUBLE' }, arrowType: arrow.float64(), encode: Number },
  date: {
    element: { type: 'INT32', converted_type: 'DATE' },
    arrowType: arrow.dateDay(),
    encode: (text) => Date.parse(text) / DAY,
  },
  timestamp: timestamp(false),
  instant: timestamp(true),
  time: {
    element: { type: 'INT64', logical_type: { type: 'TIME', isAdjustedToUTC: false, unit: 'MICROS' } },
    arrowType: arrow.timeMicrosecond(),
    encode: microseconds,
  },
};

/** A column has one type, so one with a stray is text. */
function encodingOf(field: TypedField): Encoding {
  if (field.hasStrays) return TEXT;
  return field.type.name === 'decimal' ? decimal(field) : ENCODINGS[field.type.name];
}

function metadataOf({ definition, source, unit, applied, openQuestions }: TypedField): [string, string][] {
  const fields = {
    description: definition,
    source,
    unit,
    applied: applied.join('; '),
    open_questions: openQuestions.join('\n'),
  };
  return Object.entries(fields).filter(([, value]) => value !== '');
}

/** Readers that are built on Arrow, as pandas and Polars are, take a column's metadata only from this. */
function arrowSchema(fields: readonly TypedField[]): string {
  const schema = {
    fields: fields.map((field) =>
      arrow.field(field.name, encodingOf(field).arrowType, true, new Map(metadataOf(field))),
    ),
  };
  const bytes = arrow.tableToIPC(new arrow.Table(schema, []), { format: 'stream' }) ?? [];
  return btoa(Array.from(bytes, (byte) => String.fromCharCode(byte)).join(''));
}

function* rowGroups(rows: Iterable<TypedCell[]>): Generator<TypedCell[][]> {
  let group: TypedCell[][] = [];
  let characters = 0;
  for (const row of rows) {
    for (const cell of row) characters += 1 + textOf(cell).length;
    if (group.push(row) < GROUP_ROWS && characters < GROUP_CHARACTERS) continue;
    yield group;
    group = [];
    characters = 0;
  }
  if (group.length > 0) yield group;
}

/** One row group is in memory at a time. */
export function* writeParquet(table: TypedTable): Generator<Uint8Array> {
  const { fields } = table;
  const columns = fields.map((field) => ({ name: field.name, metadata: metadataOf(field), ...encodingOf(field) }));
  const described = Object.fromEntries(columns.map(({ name, metadata }) => [name, Object.fromEntries(metadata)]));
  const bytes = new ByteWriter();
  const writer = new ParquetWriter({
    writer: bytes,
    schema: [
      { name: 'schema', num_children: columns.length },
      ...columns.map(({ name, element }) => ({ name, repetition_type: 'OPTIONAL' as const, ...element })),
    ],
    kvMetadata: [
      { key: 'ARROW:schema', value: arrowSchema(fields) },
      { key: 'tqlstore:columns', value: JSON.stringify(described) },
    ],
  });
  const written = (): Uint8Array => {
    const piece = bytes.getBytes().slice();
    bytes.index = 0;
    return piece;
  };
  for (const group of rowGroups(table.rows())) {
    const columnData = columns.map(({ name, encode }, at) => ({
      name,
      data: group.map((row) => (row[at] === null ? null : encode(textOf(row[at])))),
    }));
    void writer.write({ columnData, rowGroupSize: group.length });
    yield written();
  }
  for (const [at, { meta_data: chunk }] of writer.row_groups[0]?.columns.entries() ?? [])
    if (chunk) chunk.key_value_metadata = columns[at]?.metadata.map(([key, value]) => ({ key, value }));
  void writer.finish();
  yield written();
}
