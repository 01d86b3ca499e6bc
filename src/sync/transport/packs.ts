import { createHash } from 'node:crypto';
import fs from 'node:fs';
import { basename, dirname, join } from 'node:path';
import { indexPack } from 'isomorphic-git';
import { moveDurably, removeFile, temporaryPath, withFile } from '../../store/disk/files.ts';
import { readCommit } from '../../store/git/commit.ts';
import { FOLDER_MODE, type Oid, readContents } from '../../store/git/object.ts';
import type { ObjectStore } from '../../store/git/objects.ts';
import type { Workspace } from '../../store/workspace.ts';
import { CUT_SHORT } from './transport.ts';

/** The objects that `tips` need and a remote that holds `present` lacks. */
export function missingObjects(objects: ObjectStore, tips: readonly Oid[], present: readonly Oid[]): Oid[] {
  const ancestry = (heads: readonly Oid[], stop: ReadonlySet<Oid>): Set<Oid> => {
    const reached = new Set(heads.filter((oid) => !stop.has(oid)));
    for (const oid of reached)
      for (const parent of readCommit(objects, oid).parents) if (!stop.has(parent)) reached.add(parent);
    return reached;
  };
  const theirs = ancestry(present, new Set());
  const commits = [...ancestry(tips, theirs)].map((oid) => readCommit(objects, oid));
  const seen = new Set<Oid>();
  const walk = (oid: Oid, isTree: boolean): Oid[] => {
    if (seen.has(oid)) return [];
    seen.add(oid);
    return [
      oid,
      ...(isTree ? readContents(objects, oid).flatMap((entry) => walk(entry.oid, entry.mode === FOLDER_MODE)) : []),
    ];
  };
  for (const parent of commits.flatMap(({ parents }) => parents))
    if (theirs.has(parent)) walk(readCommit(objects, parent).tree, true);
  return commits.flatMap(({ oid, tree }) => [oid, ...walk(tree, true)]);
}

/** Stores a pack as it arrives. It becomes visible only once it is whole, indexed and on disk. */
export async function receivePack(workspace: Workspace, data: AsyncIterable<Buffer>): Promise<void> {
  const { objects } = workspace;
  const stem = temporaryPath(objects.gitdir);
  const fd = fs.openSync(`${stem}.pack`, 'w');
  try {
    const hash = createHash('sha1');
    let tail: Buffer = Buffer.alloc(0);
    let received = 0;
    for await (const piece of data) {
      fs.writeFileSync(fd, piece);
      const bytes = Buffer.concat([tail, piece]);
      hash.update(bytes.subarray(0, -20));
      tail = bytes.subarray(-20);
      received += piece.length;
      workspace.progress('receiving, KB', received >> 10);
    }
    if (!hash.digest().equals(tail)) throw new Error(CUT_SHORT);
    fs.fsyncSync(fd);
    const onProgress = ({ loaded, total }: { loaded: number; total: number }): void =>
      workspace.progress('indexing', loaded, total);
    await indexPack({ fs, dir: dirname(stem), gitdir: objects.gitdir, filepath: `${basename(stem)}.pack`, onProgress });
    withFile(`${stem}.idx`, 'r+', fs.fsyncSync);
    for (const suffix of ['pack', 'idx'])
      moveDurably(
        `${stem}.${suffix}`,
        join(objects.gitdir, 'objects', 'pack', `pack-${tail.toString('hex')}.${suffix}`),
      );
    objects.rescan();
  } finally {
    fs.closeSync(fd);
    for (const suffix of ['pack', 'idx']) removeFile(`${stem}.${suffix}`);
  }
}
