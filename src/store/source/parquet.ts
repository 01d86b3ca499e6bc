import fs from 'node:fs';
import { type AsyncBuffer, type FileMetaData, parquetMetadataAsync, parquetRead, parquetSchema } from 'hyparquet';
import { compressors } from 'hyparquet-compressors';
import { itemAt, sum } from '../../tql/collections.ts';
import { TqlError } from '../../tql/errors.ts';
import { LIMITS } from '../../tql/limits.ts';
import { checkWidth } from '../../tql/model/column-names.ts';
import type { ColumnFacts } from '../../tql/model/provenance.ts';
import { few, thousands } from '../../tql/wording.ts';
import { readAt, startOfFile, withFile } from '../disk/files.ts';
import { arrowFacts } from './arrow-schema.ts';
import { asStored, cellWriter, holdsNumbers, isNested, PARSERS } from './parquet-values.ts';
import { asDamage, type Extract, refuseFlags, type SourceReader, tooLargeUnpacked } from './source.ts';
import { Spool } from './spool.ts';
import { buildFromCells } from './write-table.ts';

/** A row group is decoded whole, and a few bytes can stand for any number of equal cells. */
const MOST_CELLS_IN_GROUP = 30_000_000;

function checkSize({ row_groups: groups }: FileMetaData): void {
  const chunks = groups.flatMap(({ columns }) => columns.flatMap(({ meta_data: chunk }) => chunk ?? []));
  const bytes = sum(chunks.map((chunk) => Number(chunk.total_uncompressed_size)));
  if (Math.max(bytes, sum(chunks.map((chunk) => Number(chunk.num_values)))) > LIMITS.unpackedBytes)
    throw tooLargeUnpacked();
  if (groups.every(({ num_rows: rows, columns }) => Number(rows) * columns.length <= MOST_CELLS_IN_GROUP)) return;
  throw new TqlError(
    'too_large',
    `a row group has more than the limit of ${thousands(MOST_CELLS_IN_GROUP)} cells`,
    'write the file again with smaller row groups',
  );
}

/** Reads at once. With hyparquet's own reader, reads outlive a damaged page, and fail where nobody can catch them. */
function slicesOf(path: string): AsyncBuffer {
  const { size } = fs.statSync(path);
  const slice = (start: number, end = size): ArrayBuffer => {
    const bytes = new ArrayBuffer(Math.max(0, Math.min(end, size) - start));
    withFile(path, 'r', (fd) => readAt(fd, start, bytes.byteLength, Buffer.from(bytes)));
    return bytes;
  };
  return { byteLength: size, slice };
}

async function extract(path: string, rows: Spool<string[]>): Promise<Extract> {
  const file = slicesOf(path);
  const described = await parquetMetadataAsync(file);
  const columns = parquetSchema(described).children;
  checkWidth(columns.length);
  checkSize(described);
  const metadata = { ...described, schema: described.schema.map(asStored) };
  const writers = columns.map(cellWriter);
  const startsWithDigit = new Set<number>();
  const write = (values: unknown[]): string[] =>
    writers.map((writer, at) => {
      const value = values[at];
      if (typeof value === 'string' && /^\d/.test(value)) startsWithDigit.add(at);
      return writer(value);
    });
  let rowStart = 0;
  for (const group of metadata.row_groups) {
    const rowEnd = rowStart + Number(group.num_rows);
    const onComplete = (records: unknown[][]): void => {
      for (const values of records) rows.add(write(values));
    };
    await parquetRead({ file, metadata, compressors, parsers: PARSERS, utf8: false, rowStart, rowEnd, onComplete });
    rowStart = rowEnd;
  }

  const arrow = arrowFacts(described);
  const factsOf = (at: number): ColumnFacts => {
    const column = itemAt(columns, at);
    if (!isNested(column) && holdsNumbers(column.element))
      return { type: 'number', units: arrow?.get(column.element.name)?.unit };
    return startsWithDigit.has(at) && column.element.type === 'BYTE_ARRAY' ? { type: 'text' } : {};
  };
  const nested = columns.filter(isNested).map(({ element }) => element.name);
  return {
    async build(target, given) {
      refuseFlags(given, ['key'], 'a Parquet file');
      const names = columns.map(({ element }) => element.name);
      const built = await buildFromCells(target, { titles: [], names, rows, blankRows: true }, given.key);
      return {
        ...built,
        facts: { columns: new Map(built.stored.manifest.columns.map((name, at) => [name, factsOf(at)])) },
        doubts: [
          ...(nested.length > 0 ? [`the nested values of ${few(nested)} are written as JSON, and read as text`] : []),
          ...(arrow
            ? []
            : ['its Arrow schema cannot be read, so the unit of a duration or the zone of a time may be lost']),
          ...[...(arrow ?? [])].flatMap(([name, { unit, zone }]) => [
            ...(unit ? [`${name} is a duration, and is kept as a number of ${unit}`] : []),
            ...(zone
              ? [`${name} is written in UTC; for days as the file has them, set user_timezone in @context to ${zone}`]
              : []),
          ]),
        ],
      };
    },
  };
}

export const openParquet: SourceReader = async (path, scratch) => {
  const magic = startOfFile(path, 4).toString('latin1');
  if (magic === 'PARE') throw new TqlError('unreadable_table', 'the file is encrypted', 'commit a decrypted copy');
  if (magic !== 'PAR1')
    throw new TqlError('unreadable_table', 'this is no Parquet file', 'give it the extension of what it holds');
  const read = (): Promise<Extract> =>
    extract(path, new Spool(scratch())).catch((error: unknown) => {
      throw asDamage(error, 'the Parquet file');
    });
  return { parts: [{ extract: read }] };
};
