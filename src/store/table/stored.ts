import { itemAt } from '../../tql/collections.ts';
import { type Chunk, Table } from '../../tql/table/table.ts';
import type { Draft } from '../git/draft.ts';
import { damaged, FILE_MODE, FOLDER_MODE, type ObjectReader, type Oid, readBody, readTree } from '../git/object.ts';
import { codecFor } from './encoding.ts';
import { checkHeap } from './heap.ts';
import type { Manifest } from './manifest.ts';

const MOST_ENTRIES = 100;
const DEEPEST = 8;

/** A table of fewer chunks is read or written before anyone could notice. */
const LARGE_CHUNKS = 100;

/** A table in the store. Nothing is read until its chunks are asked for. */
export class StoredTable {
  private readonly watchers = new Set<(blob: Oid) => void>();
  private listed: Oid[] | undefined;
  private opened: Table | undefined;

  constructor(
    private readonly objects: ObjectReader,
    readonly manifest: Manifest,
    readonly tree: Oid,
  ) {}

  /** The blobs whose bytes, joined, are the user's file. The first holds what lies above the rows. */
  get blobs(): Oid[] {
    if (!this.listed) {
      const expected = this.manifest.chunkRows.length + 1;
      const blobs: Oid[] = [];
      const walk = (tree: Oid, depth: number): void => {
        const entries = readTree(this.objects, tree);
        if (depth > DEEPEST || blobs.length > expected || entries.length === 0) throw damaged('the table is malformed');
        for (const { mode, oid } of entries) {
          if (mode === FOLDER_MODE) walk(oid, depth + 1);
          else blobs.push(oid);
        }
      };
      walk(this.tree, 0);
      if (blobs.length !== expected) throw damaged("the table's chunks do not match its manifest");
      this.listed = blobs;
    }
    return this.listed;
  }

  get chunks(): Chunk[] {
    return this.manifest.chunkRows.map((rows, index) => ({ id: itemAt(this.blobs, index + 1), rows }));
  }

  get isLarge(): boolean {
    return this.manifest.chunkRows.length >= LARGE_CHUNKS;
  }

  get head(): Buffer {
    return this.read(itemAt(this.blobs, 0));
  }

  get table(): Table {
    const { columns, dialect, encoding, bytes } = this.manifest;
    const { decode } = codecFor(encoding);
    this.opened ??= new Table({
      columns,
      dialect,
      encoding,
      chunks: this.chunks,
      head: () => decode(this.head),
      text: ({ id }) => {
        checkHeap(bytes);
        for (const watcher of this.watchers) watcher(id);
        return decode(this.read(id));
      },
    });
    return this.opened;
  }

  /** Tells `watcher` of each chunk that is read for its rows, until the function that it returns is called. */
  watchReads(watcher: (blob: Oid) => void): () => void {
    this.watchers.add(watcher);
    return () => this.watchers.delete(watcher);
  }

  read(blob: Oid): Buffer {
    return readBody(this.objects, blob, 'blob');
  }

  *bytes(): Generator<Buffer> {
    for (const blob of this.blobs) yield this.read(blob);
  }
}

/** Folders end where an id says so, about every 32 entries, so a new chunk changes one folder and not all that follow. */
function groupByContent(oids: readonly Oid[]): Oid[][] {
  const groups: Oid[][] = [[]];
  for (const oid of oids) {
    const group = itemAt(groups, groups.length - 1);
    group.push(oid);
    if (group.length === MOST_ENTRIES || (group.length > 1 && Number.parseInt(oid.slice(0, 2), 16) < 8))
      groups.push([]);
  }
  return groups.filter((group) => group.length > 0);
}

export async function writeTableTree(draft: Draft, blobs: readonly Oid[]): Promise<Oid> {
  const writeFolder = (oids: readonly Oid[], mode: string): Promise<Oid> =>
    draft.writeTree(
      oids.map((oid, index) => ({
        oid,
        mode,
        name: `${String(index).padStart(2, '0')}${mode === FILE_MODE ? '.csv' : ''}`,
      })),
    );
  let level = blobs;
  for (let mode = FILE_MODE; mode === FILE_MODE || level.length > MOST_ENTRIES; mode = FOLDER_MODE) {
    level = await Promise.all(groupByContent(level).map((group) => writeFolder(group, mode)));
  }
  return writeFolder(level, FOLDER_MODE);
}
