import fs from 'node:fs';
import { join } from 'node:path';
import { inspect, listFolder, readText } from '../disk/files.ts';
import { damaged, isOid, type Oid } from './object.ts';

/** Reads refs, loose or as `git gc` packs them. */
export class Refs {
  private packedCache = { stamp: '', refs: new Map<string, Oid>() };

  constructor(readonly gitdir: string) {}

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

  /** The refs in `packed-refs`. A loose ref of the same name outranks one. */
  packed(): Map<string, Oid> {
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
