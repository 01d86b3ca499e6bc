import fs from 'node:fs';
import { basename, join } from 'node:path';
import { listFolder, removeFile } from '../disk/files.ts';
import { readCommit } from './commit.ts';
import { FOLDER_MODE, type ObjectReader, type Oid, readTree } from './object.ts';
import type { ObjectStore } from './objects.ts';
import { PackWriter } from './pack-writer.ts';

/** What stock git may have left that names objects, and that it does without. */
const GIT_RECORDS = [
  'logs',
  'FETCH_HEAD',
  'ORIG_HEAD',
  'info/refs',
  'objects/info/commit-graph',
  'objects/info/commit-graphs',
  'objects/info/packs',
  'objects/pack/multi-pack-index',
];

/** Every object that some commits or tags need. It throws on a damaged tree, since that hides what lies below. */
export function reachableFrom(objects: ObjectReader, tips: Iterable<Oid>): Set<Oid> {
  const blobs = new Set<Oid>();
  const reached = new Set(tips);
  for (const oid of reached) {
    const { type, body } = objects.read(oid);
    if (type === 'tag') reached.add(body.toString('latin1', 'object '.length, 'object '.length + 40));
    if (type === 'tree')
      for (const entry of readTree(objects, oid)) (entry.mode === FOLDER_MODE ? reached : blobs).add(entry.oid);
    if (type !== 'commit') continue;
    const { tree, parents } = readCommit(objects, oid);
    for (const next of [tree, ...parents]) reached.add(next);
  }
  return new Set([...reached, ...blobs]);
}

/**
 * Takes objects off the disk, for a caller that has the whole store to itself. A pack that holds one is written again
 * without deltas, since the bytes of a dropped object could live on as another's base.
 */
export async function dropObjects(objects: ObjectStore, isDropped: (oid: Oid) => boolean): Promise<void> {
  const { gitdir } = objects;
  const packs = objects.rescan();
  const rewritten = packs.filter((pack) => [...pack.oids()].some(isDropped));
  const stems = packs.filter((pack) => !rewritten.includes(pack)).map(({ stem }) => basename(stem));
  const kept = rewritten.flatMap((pack) => [...pack.oids()]).filter((oid) => !isDropped(oid));
  if (kept.length > 0) {
    const writer = new PackWriter(gitdir);
    try {
      for (const oid of kept) await writer.add(oid, objects.read(oid));
      stems.push(basename(await writer.install()));
    } finally {
      writer.discard();
    }
  }

  for (const record of GIT_RECORDS) fs.rmSync(join(gitdir, record), { recursive: true, force: true });
  // An index goes before its pack. What then belongs to no index is a leftover, as are git's temporary files.
  for (const { stem } of rewritten) removeFile(`${stem}.idx`);
  const folder = join(gitdir, 'objects');
  for (const name of listFolder(join(folder, 'pack')))
    if (!stems.includes(name.replace(/\.\w+$/, ''))) removeFile(join(folder, 'pack', name));
  for (const prefix of listFolder(folder).filter((name) => /^[0-9a-f]{2}$/.test(name))) {
    for (const rest of listFolder(join(folder, prefix)))
      if (isDropped(prefix + rest)) removeFile(join(folder, prefix, rest));
  }
  objects.rescan();
}
