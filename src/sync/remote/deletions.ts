import { forgetDeletions, forgetRemoteRefs, noteDeletion } from '../../store/edit/tracking.ts';
import type { Oid } from '../../store/git/object.ts';
import {
  branchOf,
  branchRef,
  type Deletion,
  deletionPrefix,
  deletionRef,
  HEADS,
  MAIN,
  remotePrefix,
  TRACES,
  traceIdOf,
  trackingRef,
} from '../../store/git/ref-names.ts';
import { History } from '../../store/history/graph.ts';
import { nameAt } from '../../store/history/stand-ins.ts';
import { type Failure, failureOf } from '../../store/operations/failure.ts';
import type { Workspace } from '../../store/workspace.ts';
import { TqlError } from '../../tql/errors.ts';
import { shellPath } from '../../tql/shell-word.ts';
import type { Link } from './link.ts';
import type { RemoteRef } from './remote-refs.ts';

// A remote keeps no record of a deleted branch. It is known from the branch having been seen there, and being gone.

/** The branches that are recorded below a prefix, under the names that they have on the remote. */
function recorded({ refs }: Workspace, prefix: string, isWanted: (ref: string) => boolean = () => true): RemoteRef[] {
  return refs.names(`${prefix}/${TRACES}`).flatMap((record) => {
    const ref = HEADS + record.slice(prefix.length);
    const oid = isWanted(ref) ? refs.read(record) : undefined;
    return oid ? { ref, oid, id: traceIdOf(ref) ?? '', branch: branchOf(ref) } : [];
  });
}

function contains({ objects, gitdir }: Workspace, id: string, head: Oid, commit: Oid): boolean {
  return new History(objects, gitdir, id).documents(head).includes(commit);
}

/** Where a remote's branch was last seen, if it has been deleted. */
export function deletedAt({ refs }: Workspace, kind: Deletion, remote: string, ref: string): Oid | undefined {
  return refs.read(deletionRef(kind, remote, ref));
}

/** Notes the branches that teammates have deleted, and calls off a deletion here that would take their new work. */
export async function learnDeletions({ workspace, remote, offered }: Link): Promise<void> {
  for (const { ref, oid, id, branch } of recorded(workspace, deletionPrefix('deleting', remote.name))) {
    const theirs = offered.get(ref);
    if (theirs && contains(workspace, id, oid, theirs)) continue;
    forgetDeletions(workspace, 'deleting', remote.name, ref);
    const message = `the branch ${branch} of ${nameAt(workspace.objects, oid, id)} stays on ${remote.name}, since it has gained documents there; look at them, then delete it again`;
    if (theirs) workspace.notify('warning', undefined, message);
  }

  for (const { ref, oid, id, branch } of recorded(
    workspace,
    remotePrefix(remote.name),
    (ref) => branchOf(ref) !== MAIN,
  )) {
    const theirs = offered.get(ref);
    // A remote that has lost the whole trace was emptied or replaced, and is to be given all of it again.
    const isDeleted = theirs
      ? theirs !== oid && contains(workspace, id, oid, theirs)
      : offered.has(branchRef(id, MAIN));
    if (!isDeleted) continue;
    if (workspace.refs.read(ref) && !deletedAt(workspace, 'deleted', remote.name, ref)) {
      await noteDeletion(workspace, 'deleted', remote.name, ref, oid);
      const message = `the branch ${branch} of ${nameAt(workspace.objects, oid, id)} was deleted on ${remote.name}; your copy stays here, and \`tqlstore branch --delete\` removes it`;
      workspace.notify('warning', undefined, message);
    }
    forgetRemoteRefs(workspace, remote.name, (tracking) => tracking === trackingRef(remote.name, ref));
  }
}

/** Tells a fetched branch that continues the one last seen from another that has taken its name. */
export async function learnReplacement(
  { workspace, remote }: Link,
  { ref, oid, id, branch }: RemoteRef,
): Promise<void> {
  if (branch === undefined || branch === MAIN || !workspace.refs.read(ref)) return;
  const deleted = deletedAt(workspace, 'deleted', remote.name, ref);
  const seen = deleted ?? workspace.refs.read(trackingRef(remote.name, ref));
  if (!seen) return;
  if (contains(workspace, id, oid, seen)) forgetDeletions(workspace, 'deleted', remote.name, ref);
  else if (!deleted) {
    await noteDeletion(workspace, 'deleted', remote.name, ref, seen);
    const message = `the branch ${branch} of ${nameAt(workspace.objects, oid, id)} was deleted on ${remote.name}, and another has its name; \`tqlstore branch --delete\` removes your copy of the old one`;
    workspace.notify('warning', undefined, message);
  }
}

/** Someone may have forced a push to be rid of some rows, which whoever still has them would send again. */
export function warnOfRewrite({ workspace, remote }: Link, { ref, oid, id, branch }: RemoteRef): void {
  const seen = branch === MAIN && workspace.refs.read(ref) && workspace.refs.read(trackingRef(remote.name, ref));
  if (!seen || contains(workspace, id, oid, seen)) return;
  const name = nameAt(workspace.objects, seen, id);
  const remedy = `\`tqlstore purge ${shellPath(name)} --local --yes\` drops your copy, and \`tqlstore purge\` without --local everyone's`;
  const message = `its history on ${remote.name} was rewritten, and your next push sends back the documents that it lost; ${remedy}`;
  workspace.notify('warning', name, message);
}

export interface DeletedResult {
  trace: string;
  branch: string;
}

/** Deletes on the remote the branches that were deleted here, of the traces that `includes` picks by id. */
export async function sendDeletions(
  link: Link,
  includes: (id: string) => boolean,
): Promise<{ deleted: DeletedResult[]; failures: Failure[] }> {
  const { workspace, remote, offered } = link;
  const pending = recorded(workspace, deletionPrefix('deleting', remote.name)).filter(({ id }) => includes(id));
  const refused = await link.upload(pending.map(({ ref }) => ({ ref, from: offered.get(ref), to: undefined })));
  const deleted: DeletedResult[] = [];
  const failures: Failure[] = [];
  for (const { ref, oid, id, branch = '' } of pending) {
    const trace = nameAt(workspace.objects, oid, id);
    const reason = refused.get(ref);
    // Also after a refusal, which would otherwise fail every later push.
    forgetDeletions(workspace, 'deleting', remote.name, ref);
    if (reason === undefined) deleted.push({ trace, branch });
    else {
      const hint = 'pull and delete it again, or ask the owner of the remote to delete it';
      failures.push(
        failureOf(trace, new TqlError('push_rejected', `${remote.name} kept the branch ${branch}: ${reason}`, hint)),
      );
    }
  }
  return { deleted, failures };
}
