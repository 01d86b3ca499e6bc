import { toTqlError } from '../../store/disk/system-errors.ts';
import { forgetRemoteRefs, trackRemoteRef } from '../../store/edit/tracking.ts';
import { decodeName, deletionRef, MAIN, trackingRef } from '../../store/git/ref-names.ts';
import { nameAt } from '../../store/history/stand-ins.ts';
import { readDigest } from '../../store/memory/digest-file.ts';
import type { Batch, Failure } from '../../store/operations/failure.ts';
import type { Remote } from '../../store/settings.ts';
import { chooseName } from '../../store/working/lookup.ts';
import { listStates } from '../../store/working/state.ts';
import type { Workspace } from '../../store/workspace.ts';
import { TqlError } from '../../tql/errors.ts';
import { shellPath } from '../../tql/shell-word.ts';
import { learnReplacement, warnOfRewrite } from './deletions.ts';
import { Intake, UnreadableHead } from './intake.ts';
import type { Link } from './link.ts';
import { type RemoteRef, remoteRefs } from './remote-refs.ts';

export interface FetchResult {
  /** Null for a digest. */
  trace: string | null;
  branch: string | null;
  commit: string;
}

export interface Fetched extends Batch<FetchResult> {
  /** The sound refs among those asked for, whether or not they moved. */
  refs: RemoteRef[];
}

/**
 * The ids of the traces to fetch, or undefined for all. A trace that is not here yet goes by its first name, and
 * once it is fetched also by the whole name that it has on the remote.
 */
export function selectIds(
  workspace: Workspace,
  remote: Remote,
  offered: RemoteRef[],
  names: string[] = [],
): Set<string> | undefined {
  const states = listStates(workspace);
  if (names.length === 0) return remote.partial ? new Set(states.map(({ id }) => id)) : undefined;
  const known = offered.filter(({ id, branch }) => branch !== undefined && !states.some((state) => state.id === id));
  const fetched = offered.flatMap(({ ref, id, branch }) => {
    const commit = branch === undefined ? undefined : workspace.refs.read(trackingRef(remote.name, ref));
    const name = commit && nameAt(workspace.objects, commit, id);
    return name && names.includes(name) ? [[name, id] as const] : [];
  });
  const ids = new Map([
    ...fetched,
    ...known.map(({ id }) => [decodeName(id), id] as const),
    ...states.map(({ name, id }) => [name, id] as const),
  ]);
  return new Set(names.map((name) => ids.get(chooseName(name, [...ids.keys()])) ?? ''));
}

export async function fetchRefs(link: Link, names?: string[]): Promise<Fetched> {
  const { workspace, remote } = link;
  const { refs, objects } = workspace;
  const offered = remoteRefs(link.offered);
  const ids = selectIds(workspace, remote, offered, names);
  const known = refs.list('refs');
  const wanted = offered.filter(
    ({ ref, id, branch }) =>
      branch === undefined || ((ids?.has(id) ?? true) && !known.has(deletionRef('deleting', remote.name, ref))),
  );
  const moved = wanted.filter(({ ref, oid }) => known.get(trackingRef(remote.name, ref)) !== oid);
  await link.download(moved);

  const batch: Batch<FetchResult> = { results: [], failures: [] };
  const intake = new Intake(workspace, offered, known);
  const refused = new Set<RemoteRef>();
  for (const [done, entry] of moved.entries()) {
    const { ref, oid, id, branch } = entry;
    workspace.progress('checking', done, moved.length);
    try {
      await intake.check(entry);
    } catch (error) {
      refused.add(entry);
      batch.failures.push(skipped(workspace, remote, entry, error));
      continue;
    }
    await learnReplacement(link, entry);
    warnOfRewrite(link, entry);
    await trackRemoteRef(workspace, remote.name, ref, oid);
    batch.results.push({
      trace: branch === undefined ? null : nameAt(objects, oid, id),
      branch: branch ?? null,
      commit: oid,
    });
  }
  const standing = new Set(offered.map(({ ref }) => trackingRef(remote.name, ref)));
  forgetRemoteRefs(workspace, remote.name, (tracking) => known.has(tracking) && !standing.has(tracking));
  return { ...batch, refs: wanted.filter((entry) => !refused.has(entry)) };
}

/** The traces of which a fetch brought news, those in digests included. */
export function fetchedNames({ objects }: Workspace, results: readonly FetchResult[]): string[] {
  return results.flatMap(({ trace, commit }) => trace ?? readDigest(objects, commit).map((entry) => entry.trace));
}

function remedyFor(thrown: unknown, trace: string, remote: Remote): string {
  const { code, hint } = toTqlError(thrown);
  if (thrown instanceof UnreadableHead) {
    return `mend it with another commit, or set it aside with \`tqlstore heal ${shellPath(trace)} ${remote.name}\``;
  }
  return (code !== 'damaged' && hint) || 'ask whoever pushed it to mend it';
}

function skipped(workspace: Workspace, remote: Remote, { id, branch }: RemoteRef, thrown: unknown): Failure {
  const { code, message } = toTqlError(thrown);
  const trace = listStates(workspace).find((state) => state.id === id)?.name ?? decodeName(id);
  const what = branch === undefined || branch === MAIN ? trace : `the branch ${branch} of ${trace}`;
  const hint = `${remedyFor(thrown, trace, remote)}; the other traces are not affected`;
  return { trace, error: new TqlError(code, `${what} on ${remote.name} was skipped: ${message}`, hint) };
}
