import { deserialize, serialize } from 'node:v8';
import { sum } from '../../tql/collections.ts';
import { rowsKey } from '../../tql/csv/dialect.ts';
import { shortId } from '../../tql/hash.ts';
import { allDistinct, sumHashes } from '../../tql/profile/key-hashes.ts';
import type { ProfilePlan } from '../../tql/profile/profile.ts';
import { cachePath, FactIndex, readCache, writeCache } from '../disk/cache.ts';
import { listFolder, removeFile } from '../disk/files.ts';
import type { Oid } from '../git/object.ts';
import type { KnownChunk, ParsedChunk } from './known-chunk.ts';

/** A smaller table is parsed faster than its cache is written. */
const FEWEST_CHUNKS = 8;
const CHUNKS_A_BATCH = 512;
// How far the cache may outgrow its table before it is written afresh. Until then, other branches' chunks stay known.
const MOST_GROWTH = 1.25;
const MOST_EXTRA_BATCHES = 32;

/**
 * What is known of one trace's chunks. Each commit adds a batch for its new chunks and touches no other: a file of
 * statistics, and beside it a file of hashes for each key.
 */
export class ProfileCache {
  private readonly chunks = new Map<Oid, KnownChunk>();
  private readonly batches = new Map<string, Oid[]>();
  private readonly unsaved = new Map<Oid, ParsedChunk>();
  private readonly folder: string;
  private readonly prefix: string;
  private readonly keys: number[][];

  constructor(
    private readonly gitdir: string,
    private readonly traceId: string,
    encoding: string,
    { dialect, width, keys }: ProfilePlan,
  ) {
    this.keys = keys;
    this.folder = `profiles/${traceId}`;
    // V8's serial format can change with Node's version.
    this.prefix = shortId(process.versions.v8, encoding, rowsKey(dialect), width, keys);
    for (const name of this.files().filter((file) => file.startsWith(this.prefix) && !file.includes('.'))) {
      const bytes = readCache(gitdir, `${this.folder}/${name}`);
      if (!bytes) continue;
      const batch: Map<Oid, KnownChunk> = deserialize(bytes);
      this.batches.set(name, [...batch.keys()]);
      for (const [oid, known] of batch) this.chunks.set(oid, known);
    }
  }

  get(oid: Oid): KnownChunk | undefined {
    return this.chunks.get(oid);
  }

  add(oid: Oid, parsed: ParsedChunk): void {
    this.chunks.set(oid, parsed.known);
    if (this.unsaved.set(oid, parsed).size === CHUNKS_A_BATCH) this.writeBatch();
  }

  /**
   * The keys that no two rows of a table share. The verdict is filed under the sum of all hashes, so an edit that
   * leaves the keys alone reads none. `parse` reads a chunk whose hashes were lost.
   */
  uniqueKeys(table: readonly Oid[], parse: (oid: Oid) => ParsedChunk): number[][] {
    const verdicts = new FactIndex<boolean>(this.gitdir, `keys/${this.traceId}`);
    const current = new Set<string>();
    const unique = this.keys.filter((_, key) => {
      const sums = table.map((oid) => this.get(oid)?.keySums[key]);
      if (!sums.every((part) => part !== undefined)) return false;
      const total = String(sumHashes(sums));
      current.add(total);
      return verdicts.get(total, () => {
        const saved = new Map([...this.batches].flatMap(([name, oids]) => [...this.readHashes(name, oids, key)]));
        return allDistinct(
          table.flatMap((oid) => saved.get(oid) ?? (this.unsaved.get(oid) ?? parse(oid)).keys[key] ?? []),
        );
      });
    });
    if (table.length >= FEWEST_CHUNKS) verdicts.save(current, 1);
    return unique;
  }

  /** Keeps at least the chunks of the table that was just built. */
  save(table: readonly Oid[]): void {
    if (table.length < FEWEST_CHUNKS) this.batches.clear();
    else this.writeAll(table);
    for (const name of this.files())
      if (!this.batches.has(name.replace(/\..*/, ''))) removeFile(cachePath(this.gitdir, `${this.folder}/${name}`));
  }

  private writeAll(table: readonly Oid[]): void {
    const entries = this.unsaved.size + sum(Array.from(this.batches.values(), (oids) => oids.length));
    if (entries > MOST_GROWTH * table.length || this.batches.size > table.length / CHUNKS_A_BATCH + MOST_EXTRA_BATCHES)
      this.keepOnly(new Set(table));
    this.writeBatch();
  }

  private keepOnly(wanted: Set<Oid>): void {
    const old = [...this.batches].filter(([, oids]) => oids.some((oid) => wanted.has(oid)));
    this.batches.clear();
    for (const [name, oids] of old) {
      const hashes = this.keys.map((_, key) => this.readHashes(name, oids, key));
      for (const oid of oids) {
        const known = this.get(oid);
        const keys = hashes.map((lists) => lists.get(oid));
        const isWhole = known?.keySums.every((part, key) => part === undefined || keys[key]);
        if (known && isWhole && wanted.delete(oid)) this.add(oid, { known, keys });
      }
    }
  }

  private writeBatch(): void {
    if (this.unsaved.size === 0) return;
    const oids = [...this.unsaved.keys()];
    const name = `${this.prefix}-${shortId(oids)}${shortId(...oids)}`;
    for (const key of this.keys.keys()) {
      const lists = [...this.unsaved.values()].flatMap(({ keys }) => keys[key] ?? []);
      const pieces = lists.map(({ buffer, byteOffset, byteLength }) => new Uint8Array(buffer, byteOffset, byteLength));
      writeCache(this.gitdir, `${this.folder}/${name}.${key}`, ...pieces);
    }
    writeCache(this.gitdir, `${this.folder}/${name}`, serialize(new Map(oids.map((oid) => [oid, this.get(oid)]))));
    this.batches.set(name, oids);
    this.unsaved.clear();
  }

  private readHashes(name: string, oids: readonly Oid[], key: number): Map<Oid, Float64Array> {
    const lists = new Map<Oid, Float64Array>();
    const bytes = readCache(this.gitdir, `${this.folder}/${name}.${key}`);
    if (!bytes) return lists;
    let offset = bytes.byteOffset;
    for (const oid of oids) {
      const known = this.get(oid);
      if (known?.keySums[key] === undefined) continue;
      lists.set(oid, new Float64Array(bytes.buffer, offset, known.rows));
      offset += known.rows * Float64Array.BYTES_PER_ELEMENT;
    }
    return lists;
  }

  private files(): string[] {
    return listFolder(cachePath(this.gitdir, this.folder));
  }
}
