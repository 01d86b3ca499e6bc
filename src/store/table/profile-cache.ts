import { deserialize, serialize } from 'node:v8';
import { shortId } from '../../tql/hash.ts';
import type { ChunkProfile, ProfilePlan } from '../../tql/infer/profile.ts';
import { cachePath, readCache, writeCache } from '../disk/cache.ts';
import { listFolder, removeFile } from '../disk/files.ts';
import type { Oid } from '../git/object.ts';
import { groupByContent } from './stored.ts';

export interface KnownChunk {
  bytes: number;
  profile: ChunkProfile;
}

/** A smaller table is parsed faster than its cache is written. */
const FEWEST_CHUNKS = 8;

/** One trace's chunk statistics. They are filed like the chunks themselves, so an edit rewrites one small file. */
export class ProfileCache {
  readonly chunks = new Map<Oid, KnownChunk>();
  private readonly folder: string;
  private readonly prefix: string;
  private readonly intact = new Set<string>();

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
      for (const [oid, chunk] of deserialize(bytes) as [Oid, KnownChunk][]) this.chunks.set(oid, chunk);
    }
  }

  save(oids: readonly Oid[]): void {
    if (oids.length < FEWEST_CHUNKS) return;
    const wanted = new Map(
      groupByContent(oids).map((group) => [`${this.prefix}-${shortId(group)}${shortId(...group)}`, group]),
    );
    for (const [name, group] of wanted) {
      if (!this.intact.has(name))
        writeCache(this.gitdir, `${this.folder}/${name}`, serialize(group.map((oid) => [oid, this.chunks.get(oid)])));
    }
    for (const name of this.files())
      if (!wanted.has(name)) removeFile(cachePath(this.gitdir, `${this.folder}/${name}`));
  }

  private files(): string[] {
    return listFolder(cachePath(this.gitdir, this.folder));
  }
}
