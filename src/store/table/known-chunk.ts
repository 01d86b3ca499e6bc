import { deserialize, serialize } from 'node:v8';
import { sumHashes } from '../../tql/profile/key-hashes.ts';
import type { ChunkProfile, RowStats } from '../../tql/profile/profile.ts';

/** What is kept in memory of every chunk of a table. As objects, the statistics would take many times the memory. */
export interface KnownChunk {
  bytes: number;
  rows: number;
  width: number;
  /** For each key, the sum of the rows' hashes; nothing if the key repeats within the chunk. */
  keySums: (number | undefined)[];
  stats: Uint8Array;
}

/** A chunk that has just been read. Its hashes take eight bytes a row, so they go to disk instead. */
export interface ParsedChunk {
  known: KnownChunk;
  keys: ChunkProfile['keys'];
}

export function packProfile(bytes: number, { keys, ...stats }: ChunkProfile): ParsedChunk {
  const keySums = keys.map((hashes) => hashes && sumHashes(hashes));
  // A copy, because V8's own buffer has room to spare.
  const packed = new Uint8Array(serialize(stats));
  return { known: { bytes, rows: stats.rows, width: stats.columns.length, keySums, stats: packed }, keys };
}

export function* unpackStats(chunks: Iterable<KnownChunk>): Generator<RowStats> {
  for (const { stats } of chunks) yield deserialize(stats);
}
