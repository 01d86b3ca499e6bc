import { readCommit } from '../../store/git/commit.ts';
import { History } from '../../store/history/graph.ts';
import { documentOf, faultOf, hasDocument, nameAt } from '../../store/history/stand-ins.ts';
import type { Workspace } from '../../store/workspace.ts';
import { TqlError } from '../../tql/errors.ts';
import { fetchRefs, selectIds } from '../remote/fetch-refs.ts';
import type { Link } from '../remote/link.ts';
import { writeOutgoing } from '../remote/outgoing.ts';
import { rejection } from '../remote/rejection.ts';
import type { RemoteRef } from '../remote/remote-refs.ts';
import { visit } from '../remote/visit.ts';
import type { Connection } from '../transport/transport.ts';
import { type Pulled, pull } from './pull.ts';
import { findRemote } from './remotes.ts';

export interface HealOptions extends Connection {
  trace: string;
  /** Without it, `origin`, or the only remote. */
  remote?: string;
  /** Says what would be set aside, and changes nothing. */
  dryRun?: boolean;
}

/** A branch whose newest commit was set aside. That commit stays in its history. */
export interface Healed {
  trace: string;
  branch: string;
  commit: string;
  author: string;
  /** Why it could not be read. */
  reason: string;
}

async function healBranch(link: Link, { ref, oid, id, branch = '' }: RemoteRef, dryRun = false): Promise<Healed[]> {
  const { workspace, remote } = link;
  const { objects } = workspace;
  const fault = faultOf(objects, oid);
  if (!fault) return [];
  const trace = nameAt(objects, oid, id);
  if (!hasDocument(objects, new History(objects, workspace.gitdir, id), oid)) {
    const hint = `delete the branch ${ref.replace('refs/heads/', '')} there with git`;
    throw new TqlError('damaged', `no commit of ${trace} on ${remote.name} can be read`, hint);
  }
  const healed = [{ trace, branch, commit: oid, author: readCommit(objects, oid).author, reason: fault.message }];
  if (dryRun) return healed;
  if (remote.memoryOnly)
    throw new TqlError(
      'usage',
      `${remote.name} is memory only, so it is sent no document`,
      'heal it from a workspace that shares tables there',
    );
  const { tree } = documentOf(objects, oid);
  const message = `set aside ${oid.slice(0, 7)}, which cannot be read\n\n${fault.message}`;
  const to = await writeOutgoing(workspace, async () => ({ tree, parents: [oid], message, trace }));
  const reason = (await link.upload([{ ref, from: oid, to }], [oid])).get(ref);
  if (reason !== undefined) throw rejection(reason);
  return healed;
}

/**
 * Frees a trace on a remote from a commit that was made with git and cannot be read. It pushes the last document that
 * can on top of it, and pulls. Nothing of this workspace's own is sent.
 *
 * @example
 * const { healed } = await heal(workspace, { trace: 'sales' });
 */
export async function heal(workspace: Workspace, options: HealOptions): Promise<Pulled & { healed: Healed[] }> {
  const remote = findRemote(workspace, options.remote);
  const traces = [options.trace];
  const healed: Healed[] = [];
  const { failures } = await visit(workspace, remote, options, async (link) => {
    const fetched = await fetchRefs(link, traces);
    const ids = selectIds(workspace, link.remote, link.traces, traces);
    for (const branch of link.traces.filter(({ id }) => ids?.has(id)))
      healed.push(...(await healBranch(link, branch, options.dryRun)));
    return fetched;
  });
  if (healed.length > 0 && !options.dryRun) return { healed, ...(await pull(workspace, { ...options, traces })) };
  return { healed, results: [], skipped: [], failures: healed.length > 0 ? [] : failures };
}
