import type { Oid } from '../git/object.ts';
import { type Deletion, deletionPrefix, deletionRef, remotePrefix, trackingRef } from '../git/ref-names.ts';
import { ANY_TARGET, moveRef, removeRefs } from '../git/ref-writer.ts';
import type { Workspace } from '../workspace.ts';

// A tracking ref records where a remote's ref was last seen. It belongs to no trace of this workspace, so it needs no
// transaction, and the functions here can touch no other ref.

export function trackRemoteRef({ refs }: Workspace, remote: string, ref: string, commit: Oid): Promise<void> {
  return moveRef(refs, { ref: trackingRef(remote, ref), from: ANY_TARGET, to: commit });
}

/** Removes a remote's tracking refs: all of them, or those that `isForgotten` picks. */
export function forgetRemoteRefs(
  { refs }: Workspace,
  remote: string,
  isForgotten = (_tracking: string): boolean => true,
): void {
  removeRefs(refs, refs.names(remotePrefix(remote)).filter(isForgotten));
}

/** Records where a remote's branch was last seen before it was deleted, there or here. */
export function noteDeletion({ refs }: Workspace, kind: Deletion, remote: string, ref: string, to: Oid): Promise<void> {
  return moveRef(refs, { ref: deletionRef(kind, remote, ref), from: ANY_TARGET, to });
}

/** Forgets the deletion of one branch, or of all. */
export function forgetDeletions({ refs }: Workspace, kind: Deletion, remote: string, ref?: string): void {
  const names = refs.names(deletionPrefix(kind, remote));
  removeRefs(
    refs,
    names.filter((name) => ref === undefined || name === deletionRef(kind, remote, ref)),
  );
}
