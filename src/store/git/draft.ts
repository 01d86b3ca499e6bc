import fs from 'node:fs';
import { inflateSync } from 'node:zlib';
import type { PromiseFsClient } from 'isomorphic-git';
import { splitAuthor } from '../../tql/model/authorship.ts';
import { commitText } from './commit.ts';
import {
  FOLDER_MODE,
  type GitObject,
  hashObject,
  type ObjectReader,
  type Oid,
  type TreeEntry,
  unwrapObject,
} from './object.ts';
import type { ObjectStore } from './objects.ts';
import { PackWriter } from './pack-writer.ts';

/** More new objects than this go into one pack, with one flush to disk in place of one each. */
const MOST_LOOSE = 24;

export interface NewCommit {
  tree: Oid;
  parents: Oid[];
  author: string;
  time: Date;
  message: string;
  trace?: string;
}

function oidIn(path: string): Oid | undefined {
  return /objects\/([0-9a-f]{2})\/([0-9a-f]{38})$/.exec(path)?.slice(1).join('');
}

/** New objects that can be read at once, and reach the store only on `flush`. A dry run is a draft that is discarded. */
export class Draft implements ObjectReader {
  private readonly unwritten = new Map<Oid, GitObject>();
  private pack: PackWriter | undefined;

  /** isomorphic-git writes with no rename and no flush, so its writes are taken into the draft instead. */
  private readonly fs: PromiseFsClient = {
    promises: {
      ...fs.promises,
      stat: async (path: string) => {
        const oid = oidIn(path);
        if (!oid) return fs.statSync(path);
        if (this.has(oid)) return {};
        throw Object.assign(new Error(`${path} does not exist`), { code: 'ENOENT' });
      },
      writeFile: async (path: string, deflated: Uint8Array) => {
        const oid = oidIn(path);
        const object = unwrapObject(inflateSync(deflated));
        if (oid && object) this.unwritten.set(oid, object);
      },
    },
  };

  constructor(readonly store: ObjectStore) {}

  read(oid: Oid): GitObject {
    return this.unwritten.get(oid) ?? this.pack?.read(oid) ?? this.store.read(oid);
  }

  standIn(commit: Oid): Oid | undefined {
    return this.store.standIn(commit);
  }

  /** Blobs are the bulk path, where isomorphic-git takes five times as long as `node:zlib` and `node:crypto`. */
  async writeBlob(body: Buffer, oid = hashObject({ type: 'blob', body })): Promise<Oid> {
    if (this.has(oid)) return oid;
    this.unwritten.set(oid, { type: 'blob', body });
    if (this.pack || this.unwritten.size > MOST_LOOSE) await this.spill();
    return oid;
  }

  async writeTree(entries: TreeEntry[]): Promise<Oid> {
    const { writeTree } = await import('./isomorphic.ts');
    const tree = entries.map(({ name, oid, mode }) => ({
      path: name,
      oid,
      mode,
      type: mode === FOLDER_MODE ? ('tree' as const) : ('blob' as const),
    }));
    return writeTree({ fs: this.fs, gitdir: this.store.gitdir, tree });
  }

  async writeCommit({ tree, parents, author, time, message, trace }: NewCommit): Promise<Oid> {
    const { writeCommit } = await import('./isomorphic.ts');
    const person = { ...splitAuthor(author), timestamp: Math.floor(time.getTime() / 1000), timezoneOffset: 0 };
    const commit = { tree, parent: parents, author: person, committer: person, message: commitText(message, trace) };
    return writeCommit({ fs: this.fs, gitdir: this.store.gitdir, commit });
  }

  async flush(): Promise<void> {
    if (this.pack || this.unwritten.size > MOST_LOOSE) {
      await (await this.spill()).install();
      this.pack = undefined;
      this.store.rescan();
    }
    for (const [oid, object] of this.unwritten) this.store.writeLoose(oid, object);
    this.unwritten.clear();
  }

  discard(): void {
    this.pack?.discard();
    this.pack = undefined;
    this.unwritten.clear();
  }

  /** A damaged copy does not count, so writing the same content again mends it. */
  private has(oid: Oid): boolean {
    return this.unwritten.has(oid) || this.pack?.has(oid) || this.store.isIntact(oid);
  }

  private async spill(): Promise<PackWriter> {
    this.pack ??= new PackWriter(this.store.gitdir);
    for (const [oid, object] of this.unwritten) await this.pack.add(oid, object);
    this.unwritten.clear();
    return this.pack;
  }
}

export async function withDraft<T>(store: ObjectStore, work: (draft: Draft) => Promise<T>): Promise<T> {
  const draft = new Draft(store);
  try {
    return await work(draft);
  } finally {
    draft.discard();
  }
}
