import { shortId } from '../../tql/hash.ts';
import type { ProfilePlan } from '../../tql/infer/profile.ts';
import { cachePath, readCache, writeCache } from '../disk/cache.ts';
import { listFolder, removeFile } from '../disk/files.ts';
import type { Oid } from '../git/object.ts';
import { type KnownChunk, readKnownChunks, writeKnownChunks } from './known-chunk.ts';

/** A smaller table is parsed faster than its cache is written. */
const FEWEST_CHUNKS = 8;
const CHUNKS_A_FILE = 512;
/** How far the cache may outgrow its table before it is written afresh. Until then, other branches' chunks stay known. */
const [MOST_GROWTH, MOST_EXTRA_FILES] = [1.25, 32];

/** One trace's chunk statistics. Each commit adds a file with those of its new chunks, and touches no other. */
export class ProfileCache {
  readonly chunks = new Map<Oid, KnownChunk>();
  private readonly folder: string;
  private readonly prefix: string;
  private readonly intact = new Set<string>();
  private readonly saved: Set<Oid>;

  constructor(
    private readonly gitdir: string,
    traceId: string,
    encoding: string,
    { dialect, width, keys }: ProfilePlan,
  ) {
    this.folder = `profiles/${traceId}`;
    // V8's serial format can change with Node's version.
    this.prefix = shortId(process.versions.v8, encoding, dialect.delimiter, dialect.blankRows, width, keys);
    for (const name of this.files().filter((file) => file.startsWith(this.prefix))) {
      const bytes = readCache(gitdir, `${this.folder}/${name}`);
      if (!bytes) continue;
      this.intact.add(name);
      for (const [oid, chunk] of readKnownChunks(bytes)) this.chunks.set(oid, chunk);
    }
    this.saved = new Set(this.chunks.keys());
  }

  /** Keeps at least the chunks of the table that was just built. */
  save(table: readonly Oid[]): void {
    if (table.length < FEWEST_CHUNKS) return;
    const isOvergrown =
      this.chunks.size > MOST_GROWTH * table.length ||
      this.intact.size > table.length / CHUNKS_A_FILE + MOST_EXTRA_FILES;
    const kept = new Set(isOvergrown ? [] : this.intact);
    const unsaved = [...new Set(table)].filter((oid) => isOvergrown || !this.saved.has(oid));
    while (unsaved.length > 0) {
      const oids = unsaved.splice(0, CHUNKS_A_FILE);
      const name = `${this.prefix}-${shortId(oids)}${shortId(...oids)}`;
      const entries = oids.map((oid) => [oid, this.chunks.get(oid) as KnownChunk] as const);
      writeCache(this.gitdir, `${this.folder}/${name}`, ...writeKnownChunks(entries));
      kept.add(name);
    }
    for (const name of this.files()) if (!kept.has(name)) removeFile(cachePath(this.gitdir, `${this.folder}/${name}`));
  }

  private files(): string[] {
    return listFolder(cachePath(this.gitdir, this.folder));
  }
}
