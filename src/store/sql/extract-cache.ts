import { createHash } from 'node:crypto';
import fs from 'node:fs';
import { MB } from '../../tql/limits.ts';
import { type Extract, keyOf, type PartSummary } from '../../tql/sql/extract.ts';
import { cachePath, readCache, writeCache } from '../disk/cache.ts';
import { inspect, listFolder, temporaryPath } from '../disk/files.ts';
import type { StoredTable } from '../table/stored.ts';
import { CACHE_FOLDER } from './engine.ts';

/** Past this, the extracts that were used longest ago go. The newest always stays. */
const MOST_BYTES = 512 * MB;
const DATABASE = '.duckdb';
const INDEX = '.json';

function digest(value: unknown): string {
  return createHash('sha1').update(JSON.stringify(value)).digest('hex').slice(0, 20);
}

export function forgetExtracts(gitdir: string): void {
  fs.rmSync(cachePath(gitdir, CACHE_FOLDER), { recursive: true, force: true, maxRetries: 5 });
}

/** The extracts of one table. Each is a DuckDB file, and beside it a list of its parts. */
export class ExtractCache {
  private readonly prefix: string;
  private readonly keys: string[];

  constructor(
    private readonly gitdir: string,
    { tree, manifest: { dialect, encoding, columns } }: StoredTable,
    { parts, settled }: Extract,
  ) {
    this.prefix = digest([tree, dialect, encoding, columns, settled]);
    this.keys = parts.map(keyOf);
  }

  /** One that has every part. */
  find(): { path: string; summaries: PartSummary[] } | undefined {
    for (const stem of this.stems().filter((each) => each.startsWith(this.prefix))) {
      const summaries: PartSummary[] = JSON.parse(
        readCache(this.gitdir, `${CACHE_FOLDER}/${stem}${INDEX}`)?.toString() ?? '[]',
      );
      if (!this.keys.every((key) => summaries.some((summary) => summary.key === key))) continue;
      quietly(() => fs.utimesSync(this.path(stem + INDEX), new Date(), new Date()));
      return { path: this.path(stem + DATABASE), summaries };
    }
    return undefined;
  }

  /** The file stays where it is too, so that another process's sweep cannot take it from this query. */
  keep(path: string, summaries: readonly PartSummary[]): void {
    const stem = `${this.prefix}-${digest(this.keys)}`;
    quietly(() => {
      const copy = temporaryPath(this.gitdir);
      fs.copyFileSync(path, copy, fs.constants.COPYFILE_FICLONE);
      fs.mkdirSync(this.path(''), { recursive: true });
      fs.renameSync(copy, this.path(stem + DATABASE));
      writeCache(this.gitdir, `${CACHE_FOLDER}/${stem}${INDEX}`, Buffer.from(JSON.stringify(summaries)));
      this.sweep(stem);
    });
  }

  private sweep(newest: string): void {
    const usedAt = (stem: string): number => Number(inspect(this.path(stem + INDEX))?.mtimeMs ?? 0);
    let total = 0;
    for (const stem of this.stems().sort((a, b) => usedAt(b) - usedAt(a))) {
      total += Number(inspect(this.path(stem + DATABASE))?.size ?? 0);
      if (total <= MOST_BYTES || stem === newest) continue;
      for (const ending of [INDEX, DATABASE]) fs.rmSync(this.path(stem + ending), { force: true });
    }
  }

  private stems(): string[] {
    return listFolder(this.path('')).flatMap((file) =>
      file.endsWith(DATABASE) ? file.slice(0, -DATABASE.length) : [],
    );
  }

  private path(file: string): string {
    return cachePath(this.gitdir, `${CACHE_FOLDER}/${file}`);
  }
}

function quietly(write: () => void): void {
  try {
    write();
  } catch {
    // A store that cannot be written must still be readable, only more slowly.
  }
}
