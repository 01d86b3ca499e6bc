import fs from 'node:fs';
import { readAt } from '../disk/files.ts';
import { hashObject, type Oid } from '../git/object.ts';
import type { ObjectStore } from '../git/objects.ts';
import type { StoredTable } from './stored.ts';

/** Where each chunk lies in a file that holds a table. It is only a hint, so whatever goes wrong gives none. */
function placesIn(objects: ObjectStore, table: StoredTable): Map<Oid, { at: number; size: number }> {
  try {
    const sizes = new Map(objects.packs().flatMap((pack) => pack.sizesOf(table.blobs)));
    let end = 0;
    return new Map(
      table.blobs.map((oid) => {
        const size = sizes.get(oid) ?? objects.looseSize(oid) ?? table.read(oid).length;
        end += size;
        return [oid, { at: end - size, size }];
      }),
    );
  } catch {
    return new Map();
  }
}

/**
 * A table's bytes, with the chunks that a file of an older version also has copied from that file, which is several
 * times faster than inflating them. Each piece is valid only until the next is asked for.
 */
export function* bytesVia(
  objects: ObjectStore,
  table: StoredTable,
  older: StoredTable,
  path: string,
): Generator<Buffer> {
  const places = older.isLarge ? placesIn(objects, older) : undefined;
  const fd = fs.openSync(path, 'r');
  const block = Buffer.allocUnsafe(256 * 1024);
  try {
    for (const oid of table.blobs) {
      const place = places?.get(oid);
      const body = place && place.size <= block.length ? readAt(fd, place.at, place.size, block) : undefined;
      yield body && hashObject({ type: 'blob', body }) === oid ? body : table.read(oid);
    }
  } finally {
    fs.closeSync(fd);
  }
}
