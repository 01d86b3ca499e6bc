import fs from 'node:fs';
import { join } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import { TqlError } from '../../tql/errors.ts';
import { inspect, listFolder, moveDurably, readText, removeFile, replaceFile, withFile } from '../disk/files.ts';
import { ageOf, createExclusively } from '../disk/lock.ts';
import { damaged, isOid, type Oid } from './object.ts';

/** Git holds a ref's lock for milliseconds, and our own writers exclude each other, so an older one is a leftover. */
const ABANDONED_MS = 1500;

/** Refs, loose or as `git gc` packs them. They move by compare-and-swap, under git's own `.lock` convention. */
export class Refs {
  private packedCache = { stamp: '', refs: new Map<string, Oid>() };

  constructor(private readonly gitdir: string) {}

  read(ref: string): Oid | undefined {
    const text = readText(`${this.gitdir}/${ref}`)?.trim();
    if (text === undefined) return this.packed().get(ref);
    if (!isOid(text)) throw damaged(`the ref ${ref} is damaged`);
    return text;
  }

  /** The names of the next level below a prefix such as `refs/heads/tql`. */
  children(prefix: string): string[] {
    const loose = listFolder(`${this.gitdir}/${prefix}`).filter(
      (name) => !name.endsWith('.lock') && !name.startsWith('.'),
    );
    const packed = [...this.packed().keys()].filter((ref) => ref.startsWith(`${prefix}/`));
    return [...new Set([...loose, ...packed.map((ref) => ref.slice(prefix.length + 1).split('/')[0] ?? '')])].sort();
  }

  /** The name of every ref below a prefix. */
  names(prefix: string): string[] {
    const entries = fs.existsSync(join(this.gitdir, prefix))
      ? fs.readdirSync(join(this.gitdir, prefix), { recursive: true, withFileTypes: true })
      : [];
    const loose = entries
      .filter((entry) => entry.isFile() && !entry.name.endsWith('.lock') && !entry.name.startsWith('.'))
      .map((entry) => `${entry.parentPath.slice(this.gitdir.length + 1).replaceAll('\\', '/')}/${entry.name}`);
    return [...new Set([...loose, ...[...this.packed().keys()].filter((ref) => ref.startsWith(`${prefix}/`))])].sort();
  }

  list(prefix: string): Map<string, Oid> {
    return new Map(
      this.names(prefix).flatMap((ref) => [this.read(ref) ?? []].flat().map((oid): [string, Oid] => [ref, oid])),
    );
  }

  async swap(ref: string, { from, to }: { from: Oid | undefined; to: Oid }): Promise<void> {
    await this.set(ref, to, () => {
      if (this.read(ref) !== from) throw new TqlError('locked', `another program moved ${ref} meanwhile`, 'try again');
    });
  }

  /** Moves a ref whatever it held, as suits those that only mirror a remote. */
  async set(ref: string, oid: Oid, check?: () => void): Promise<void> {
    const path = join(this.gitdir, ref);
    const lock = `${path}.lock`;
    while (!createExclusively(lock, `${oid}\n`)) {
      if (ageOf(lock) > ABANDONED_MS) removeFile(lock);
      else await sleep(20);
    }
    try {
      check?.();
      withFile(lock, 'r+', fs.fsyncSync);
    } catch (error) {
      removeFile(lock);
      throw error;
    }
    moveDurably(lock, path);
  }

  remove(refs: readonly string[]): void {
    if (refs.some((ref) => this.packed().has(ref))) {
      const kept = [...this.packed()].filter(([ref]) => !refs.includes(ref));
      replaceFile(this.gitdir, join(this.gitdir, 'packed-refs'), kept.map(([ref, oid]) => `${oid} ${ref}\n`).join(''));
    }
    for (const ref of refs) removeFile(join(this.gitdir, ref));
  }

  private packed(): Map<string, Oid> {
    const path = `${this.gitdir}/packed-refs`;
    const stats = inspect(path);
    const stamp = `${stats?.ino}:${stats?.mtimeNs}:${stats?.size}`;
    if (stamp !== this.packedCache.stamp) {
      const lines = (readText(path) ?? '').matchAll(/^([0-9a-f]{40}) (\S+)$/gm);
      this.packedCache = { stamp, refs: new Map(Array.from(lines, ([, oid = '', ref = '']) => [ref, oid])) };
    }
    return this.packedCache.refs;
  }
}
