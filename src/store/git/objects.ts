import fs from 'node:fs';
import { join } from 'node:path';
import { constants, deflateSync, inflateSync } from 'node:zlib';
import { listFolder, readAt, replaceFile, withFile } from '../disk/files.ts';
import { isMissing } from '../disk/system-errors.ts';
import {
  DamagedObject,
  type GitObject,
  hashObject,
  isOid,
  LARGEST_OBJECT,
  type ObjectReader,
  type Oid,
  objectHeader,
  unwrapObject,
} from './object.ts';
import { PackReader } from './pack-reader.ts';
import { standInRef } from './ref-names.ts';
import { Refs } from './refs.ts';

/** The compressed bytes within which a loose object's header ends: deflate's code tables come before it. */
const HEADER_WITHIN = 512;

/** The objects on disk, loose and packed. Every read is checked against its id, so damage is never misread. */
export class ObjectStore implements ObjectReader {
  private known: PackReader[] | undefined;
  private readonly refs: Refs;

  constructor(readonly gitdir: string) {
    this.refs = new Refs(gitdir);
  }

  read(oid: Oid): GitObject {
    // A miss may only mean that another process has just packed the object.
    const object = this.find(oid, this.packs()) ?? this.find(oid, this.rescan());
    if (object) return object;
    throw new DamagedObject(oid, this.has(oid) ? 'damaged' : 'missing');
  }

  standIn(commit: Oid): Oid | undefined {
    const ref = standInRef(commit);
    // Nearly no commit has one, and a read that fails costs far more than a look.
    return fs.existsSync(`${this.gitdir}/${ref}`) ? this.refs.read(ref) : this.refs.packed().get(ref);
  }

  /** Whether a copy exists, intact or not. */
  has(oid: Oid): boolean {
    return isOid(oid) && (this.packs().some((pack) => pack.has(oid)) || fs.existsSync(this.loosePath(oid)));
  }

  isIntact(oid: Oid): boolean {
    return this.has(oid) && this.find(oid, this.packs()) !== undefined;
  }

  writeLoose(oid: Oid, object: GitObject): void {
    const bytes = Buffer.concat([Buffer.from(objectHeader(object)), object.body]);
    replaceFile(this.gitdir, this.loosePath(oid), deflateSync(bytes, { level: 1 }));
  }

  /** The size that a loose object's header gives. Only its start is inflated, so nothing is checked. */
  looseSize(oid: Oid): number | undefined {
    const path = this.loosePath(oid);
    if (!fs.existsSync(path)) return undefined;
    const start = withFile(path, 'r', (fd) => readAt(fd, 0, HEADER_WITHIN));
    const size = /^\w+ (\d+)\0/.exec(
      inflateSync(start, { finishFlush: constants.Z_SYNC_FLUSH }).toString('latin1', 0, 32),
    )?.[1];
    return size === undefined ? undefined : Number(size);
  }

  loosePath(oid: Oid): string {
    return `${this.gitdir}/objects/${oid.slice(0, 2)}/${oid.slice(2)}`;
  }

  looseOids(prefixes = listFolder(join(this.gitdir, 'objects'))): Oid[] {
    return prefixes
      .flatMap((prefix) => listFolder(join(this.gitdir, 'objects', prefix)).map((rest) => prefix + rest))
      .filter(isOid);
  }

  packs(): PackReader[] {
    return this.known ?? this.rescan();
  }

  rescan(): PackReader[] {
    const folder = join(this.gitdir, 'objects', 'pack');
    const stems = listFolder(folder).flatMap((name) => (name.endsWith('.idx') ? join(folder, name.slice(0, -4)) : []));
    this.known = stems.flatMap((stem) => {
      try {
        return this.known?.find((pack) => pack.stem === stem) ?? new PackReader(stem);
      } catch (error) {
        if (isMissing(error)) return [];
        throw error;
      }
    });
    return this.known;
  }

  private find(oid: Oid, packs: PackReader[]): GitObject | undefined {
    const loose = (): GitObject | undefined => {
      const bytes = fs.readFileSync(this.loosePath(oid));
      return unwrapObject(
        inflateSync(bytes, { chunkSize: Math.max(1024, bytes.length * 4), maxOutputLength: LARGEST_OBJECT }),
      );
    };
    for (const read of [...packs.map((pack) => () => pack.read(oid)), loose]) {
      try {
        const object = read();
        if (object && hashObject(object) === oid) return object;
      } catch (error) {
        // Bytes that do not decode are a damaged copy, and another may be whole. A refusal by the system is not.
        if (error instanceof Error && 'syscall' in error && !isMissing(error)) throw error;
      }
    }
    return undefined;
  }
}
