import { createHash } from 'node:crypto';
import { inspect, readAt, withFile } from '../disk/files.ts';
import type { Workspace } from '../workspace.ts';
import { filePath, rolesOf } from './paths.ts';

// A purge leaves the working files, and remembers their sizes and hashes, so that they are known under another name too.

const BLOCK = 1 << 20;

export function hashOf(path: string, size: number): string {
  const hash = createHash('sha256');
  withFile(path, 'r', (fd) => {
    for (let at = 0; at < size; at += BLOCK) hash.update(readAt(fd, at, BLOCK));
  });
  return hash.digest('hex').slice(0, 16);
}

/** One for each file of a trace that holds anything, and has a size that is of interest. */
export function fingerprints(workspace: Workspace, name: string, isOfInterest = (_size: number) => true): string[] {
  return rolesOf(name).flatMap((role) => {
    const path = filePath(workspace, name, role);
    const stats = inspect(path);
    const size = stats?.isFile() ? Number(stats.size) : 0;
    return size > 0 && isOfInterest(size) ? `${size} ${hashOf(path, size)}` : [];
  });
}

/** Whether files may be those that a purge left: they have its name, or one of them has the bytes of one of those. */
export function wasPurgedHere(workspace: Workspace, name: string): boolean {
  const { purges = [] } = workspace.settings;
  if (purges.some((purge) => purge.name === name)) return true;
  const left = purges.flatMap((purge) => purge.left ?? []);
  const isKnownSize = (size: number): boolean => left.some((print) => print.startsWith(`${size} `));
  return left.length > 0 && fingerprints(workspace, name, isKnownSize).some((print) => left.includes(print));
}
