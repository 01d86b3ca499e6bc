import fs from 'node:fs';
import { dirname, join } from 'node:path';
import { crc32 } from 'node:zlib';
import { temporaryPath } from './files.ts';

/** Raised whenever a cached value changes its shape or its meaning, which makes every older entry a miss. */
const CACHE_VERSION = 6;

export function cachePath(gitdir: string, name: string): string {
  return join(gitdir, 'cache', name);
}

/** An entry that is absent, damaged or out of date is simply a miss. */
export function readCache(gitdir: string, name: string): Buffer | undefined {
  try {
    const bytes = fs.readFileSync(cachePath(gitdir, name));
    const body = bytes.subarray(8);
    return bytes.readUInt32BE(0) === CACHE_VERSION && bytes.readUInt32BE(4) === crc32(body) ? body : undefined;
  } catch {
    return undefined;
  }
}

export function writeCache(gitdir: string, name: string, ...pieces: Uint8Array[]): void {
  const bytes = Buffer.concat([Buffer.alloc(8), ...pieces]);
  bytes.writeUInt32BE(CACHE_VERSION, 0);
  bytes.writeUInt32BE(crc32(bytes.subarray(8)), 4);
  try {
    const temporary = temporaryPath(gitdir);
    const path = cachePath(gitdir, name);
    fs.mkdirSync(dirname(path), { recursive: true });
    fs.writeFileSync(temporary, bytes);
    fs.renameSync(temporary, path);
  } catch {
    // A store that cannot be written must still be readable, only more slowly.
  }
}

/** Facts that never go out of date, because each is filed under a hash of what it follows from, such as a commit's id. */
export class FactIndex<T> {
  private readonly entries: Map<string, T>;
  private added = 0;

  constructor(
    private readonly gitdir: string,
    private readonly name: string,
  ) {
    this.entries = new Map(JSON.parse(readCache(gitdir, name)?.toString() ?? '[]'));
  }

  get(key: string, compute: () => T): T {
    let value = this.entries.get(key);
    if (value === undefined) {
      value = compute();
      this.entries.set(key, value);
      this.added++;
    }
    return value;
  }

  /**
   * Saves once `fewest` entries are new: by default, when recomputing them costs more than writing all.
   * Keys not in `keep` are dropped.
   */
  save(keep?: ReadonlySet<string>, fewest = 4 + this.entries.size / 200): void {
    if (this.added < fewest) return;
    this.added = 0;
    const kept = [...this.entries].filter(([key]) => keep?.has(key) ?? true);
    writeCache(this.gitdir, this.name, Buffer.from(JSON.stringify(kept)));
  }
}

export function clearCaches(gitdir: string): void {
  fs.rmSync(cachePath(gitdir, ''), { recursive: true, force: true, maxRetries: 5 });
}
