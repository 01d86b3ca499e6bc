import { join } from 'node:path';
import { clearCaches } from '../disk/cache.ts';
import { listFolder, removeFile, removeLeftovers } from '../disk/files.ts';
import { withWholeStore } from '../disk/lock.ts';
import type { Oid } from '../git/object.ts';
import { dropObjects, reachableFrom } from '../git/prune.ts';
import { removeRefs } from '../git/ref-writer.ts';
import { removeReplacements } from '../working/replacement.ts';
import { removeState, writtenStates } from '../working/state.ts';
import { DAEMON_LOG, type Workspace } from '../workspace.ts';

// A draft leaves out the objects that the store already has, so none may be dropped while any transaction is open.
// These functions therefore take the whole store, and not one trace's lock.

function neededObjects(workspace: Workspace): Set<Oid> {
  const { objects, refs } = workspace;
  // A ref that is lost can be mended from these.
  const bases = writtenStates(workspace).flatMap(({ files }) => Object.values(files).map(({ base }) => base));
  objects.rescan();
  return reachableFrom(objects, [...refs.list('refs').values(), ...bases.filter((base) => objects.has(base))]);
}

export interface Erasure {
  /** The id of the trace whose state goes, if one does. */
  id: string | undefined;
  refs: string[];
}

/**
 * Removes a trace's state and some refs, then every cache and log, and every object that nothing needs any more. Working files
 * stay. `plan` is asked once nothing else can write. After a crash at any point the store is sound.
 */
export function eraseTrace(workspace: Workspace, plan: () => Erasure): Promise<void> {
  const { gitdir, objects } = workspace;
  return withWholeStore(gitdir, async () => {
    const { id, refs } = plan();
    // First, so that no state names a branch that is gone.
    for (const state of writtenStates(workspace).filter((written) => written.id === id)) {
      removeState(workspace, state.name);
      removeReplacements(workspace, state);
    }
    removeRefs(workspace.refs, refs);
    clearCaches(gitdir);
    removeLeftovers(gitdir);
    // A commit's message, or an error, can quote cells.
    for (const log of listFolder(gitdir).filter((name) => name.startsWith(DAEMON_LOG))) removeFile(join(gitdir, log));
    const needed = neededObjects(workspace);
    await dropObjects(objects, (oid) => !needed.has(oid));
  });
}

/** Drops what was downloaded for some commits, apart from anything that a ref here needs. */
export function eraseDownload(workspace: Workspace, commits: readonly Oid[]): Promise<void> {
  const { gitdir, objects } = workspace;
  return withWholeStore(gitdir, async () => {
    const needed = neededObjects(workspace);
    const unwanted = reachableFrom(
      objects,
      commits.filter((commit) => !needed.has(commit) && objects.has(commit)),
    );
    if (unwanted.size === 0) return;
    clearCaches(gitdir);
    await dropObjects(objects, (oid) => unwanted.has(oid) && !needed.has(oid));
  });
}
