import { deserialize, serialize } from 'node:v8';
import type { ChunkProfile } from '../../tql/infer/profile.ts';
import type { Oid } from '../git/object.ts';

/** A chunk's size and profile. The statistics stay packed until they are merged, since as objects they take far more memory. */
export interface KnownChunk {
  bytes: number;
  rows: number;
  width: number;
  keys: ChunkProfile['keys'];
  stats: Uint8Array;
}

export function packProfile(bytes: number, { keys, ...stats }: ChunkProfile): KnownChunk {
  // A copy, because V8's own buffer has room to spare.
  return { bytes, rows: stats.rows, width: stats.columns.length, keys, stats: new Uint8Array(serialize(stats)) };
}

export function* unpackProfiles(chunks: Iterable<KnownChunk>): Generator<ChunkProfile> {
  for (const { keys, stats } of chunks) yield { ...deserialize(stats), keys };
}

type IndexEntry = [oid: Oid, bytes: number, rows: number, width: number, hasKeys: boolean[], statsBytes: number];

/** Hashes are read in place, so every piece of a file begins at a multiple of their size. */
const ALIGNMENT = Float64Array.BYTES_PER_ELEMENT;
const aligned = (length: number): number => Math.ceil(length / ALIGNMENT) * ALIGNMENT;

/** The pieces of a file: a line of JSON that lists the chunks, then each one's hashes and statistics. */
export function writeKnownChunks(chunks: readonly (readonly [Oid, KnownChunk])[]): Uint8Array[] {
  const index = chunks.map(
    ([oid, { bytes, rows, width, keys, stats }]): IndexEntry => [
      oid,
      bytes,
      rows,
      width,
      keys.map(Boolean),
      stats.length,
    ],
  );
  const pieces = chunks.flatMap(([, { keys, stats }]) => [...keys.filter((hashes) => hashes !== undefined), stats]);
  return [Buffer.from(`${JSON.stringify(index)}\n`), ...pieces].flatMap(({ buffer, byteOffset, byteLength }) => [
    new Uint8Array(buffer, byteOffset, byteLength),
    new Uint8Array(aligned(byteLength) - byteLength),
  ]);
}

export function readKnownChunks(file: Buffer): [Oid, KnownChunk][] {
  let end = 0;
  const take = (length: number): Buffer => {
    const start = aligned(end);
    end = start + length;
    return file.subarray(start, end);
  };
  const index: IndexEntry[] = JSON.parse(take(file.indexOf('\n') + 1).toString());
  return index.map(([oid, bytes, rows, width, hasKeys, statsBytes]) => {
    const keys = hasKeys.map((has) =>
      has ? new Float64Array(file.buffer, take(rows * ALIGNMENT).byteOffset, rows) : undefined,
    );
    return [oid, { bytes, rows, width, keys, stats: take(statsBytes) }];
  });
}
