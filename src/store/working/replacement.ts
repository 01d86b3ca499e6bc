import fs from 'node:fs';
import { dirname, join } from 'node:path';
import { inspect, makeFolder, moveDurably, removeFile, syncFolder, writeDurably } from '../disk/files.ts';
import type { Workspace } from '../workspace.ts';
import type { FileUpdate } from './file.ts';
import { checkNoLink, fileName, filePath, type Role, rolesOf } from './paths.ts';
import { FINE_TICK_MS, trustedStamp } from './stamp.ts';
import type { TraceState } from './state.ts';

/** Where a working file's new content waits: in the store, or beside the file if that is on another disk. */
function replacementPaths({ name, id }: TraceState, role: Role): [inStore: string, beside: string] {
  return [`.tqlstore/work/${id}.${role}.new`, `${dirname(name)}/.${id}.${role}.new`];
}

/** Call only once no journal names them, since they are its evidence. */
export function removeReplacements({ root }: Workspace, state: TraceState): void {
  const paths = rolesOf(state.name).flatMap((role) => replacementPaths(state, role).map((path) => join(root, path)));
  for (const path of paths) if (fs.existsSync(path)) removeFile(path);
}

/** Writes a file's new content aside, and returns where, from the workspace's root. */
export function prepareReplacement(
  workspace: Workspace,
  state: TraceState,
  { role, content = [] }: FileUpdate,
): string {
  const { name } = state;
  const path = filePath(workspace, name, role);
  checkNoLink(workspace, fileName(name, role));
  makeFolder(dirname(path));
  fs.accessSync(dirname(path), fs.constants.W_OK);
  // Inside the store nobody tidies it away, but a rename cannot cross from one disk to another.
  const isSameDisk = inspect(dirname(path))?.dev === inspect(workspace.gitdir)?.dev;
  const replacement = replacementPaths(state, role)[isSameDisk ? 0 : 1];
  const temporary = join(workspace.root, replacement);
  makeFolder(dirname(temporary));
  removeFile(temporary);
  writeDurably(temporary, content);
  const old = inspect(path);
  // A file may be replaced because not even its owner can read it.
  if (old) fs.chmodSync(temporary, (Number(old.mode) & 0o777) | 0o400);
  // Dated a moment back, any later write shows in its time, and it need not be read again to be trusted.
  const dated = new Date(Date.now() - 2 * FINE_TICK_MS);
  fs.utimesSync(temporary, dated, dated);
  if (!isSameDisk) syncFolder(dirname(temporary));
  return replacement;
}

/** Renames a replacement over its file, and returns the file's stamp, unless someone has written to it already. */
export function putInPlace({ root }: Workspace, replacement: string, path: string): string | undefined {
  const prepared = inspect(join(root, replacement));
  moveDurably(join(root, replacement), path);
  const stats = inspect(path);
  return stats && stats.mtimeNs === prepared?.mtimeNs ? trustedStamp(stats, stats.mtimeMs) : undefined;
}
