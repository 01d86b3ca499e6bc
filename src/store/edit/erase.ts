import { join } from 'node:path';
import { clearCaches } from '../disk/cache.ts';
import { listFolder, removeFile, removeLeftovers } from '../disk/files.ts';
import { withWholeStore } from '../disk/lock.ts';
import type { Oid } from '../git/object.ts';
import { dropObjects, reachableFrom } from '../git/prune.ts';
import { STAND_INS } from '../git/ref-names.ts';
import { removeRefs } from '../git/ref-writer.ts';
import { removeReplacements } from '../working/replacement.ts';
import { removeState, writtenStates } from '../working/state.ts';
import { DAEMON_LOG, type Workspace } from '../workspace.ts';

// A draft leaves out the objects that the store already has, so none may be dropped while any transaction is open.
// These functions therefore take the whole store, and not one trace's lock.

/** Every object that something needs, and the stand-ins whose commits nothing does. Their refs are removed. */
function sweep(workspace: Workspace): { needed: Set<Oid>; orphans: Oid[] } {
  const { objects, refs } = workspace;
  // A ref that is lost can be mended from these.
  const bases = writtenStates(workspace).flatMap(({ files }) => Object.values(files).map(({ base }) => base));
  objects.rescan();
  const standIns = refs.list(STAND_INS);
  const tips = [...refs.list('refs')].flatMap(([ref, oid]) => (standIns.has(ref) ? [] : oid));
  const needed = reachableFrom(objects, [...tips, ...bases.filter((base) => objects.has(base))]);
  const orphans = new Map([...standIns].filter(([ref]) => !needed.has(ref.slice(STAND_INS.length + 1))));
  removeRefs(refs, [...orphans.keys()]);
  for (const oid of reachableFrom(objects, refs.list(STAND_INS).values())) needed.add(oid);
  return { needed, orphans: [...orphans.values()] };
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
    const { needed } = sweep(workspace);
    await dropObjects(objects, (oid) => !needed.has(oid));
  });
}

/** Drops what was downloaded for some commits, apart from anything that a ref here needs. */
export function eraseDownload(workspace: Workspace, commits: readonly Oid[]): Promise<void> {
  const { gitdir, objects } = workspace;
  return withWholeStore(gitdir, async () => {
    const { needed, orphans } = sweep(workspace);
    const unwanted = reachableFrom(
      objects,
      [...commits, ...orphans].filter((commit) => !needed.has(commit) && objects.has(commit)),
    );
    if (unwanted.size === 0) return;
    clearCaches(gitdir);
    await dropObjects(objects, (oid) => unwanted.has(oid) && !needed.has(oid));
  });
}
