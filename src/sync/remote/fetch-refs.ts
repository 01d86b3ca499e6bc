import { withLock } from '../../store/disk/lock.ts';
import { toTqlError } from '../../store/disk/system-errors.ts';
import { forgetRemoteRefs, trackRemoteRef } from '../../store/edit/tracking.ts';
import type { Oid } from '../../store/git/object.ts';
import { DIGESTS, decodeName, HEADS, isSafeComponent, TRACES, trackingRef } from '../../store/git/ref-names.ts';
import { readDigest } from '../../store/memory/digest-file.ts';
import type { Batch, Failure } from '../../store/operations/failure.ts';
import type { Remote } from '../../store/settings.ts';
import { chooseName } from '../../store/working/lookup.ts';
import { listStates } from '../../store/working/state.ts';
import type { Workspace } from '../../store/workspace.ts';
import { TqlError } from '../../tql/errors.ts';
import type { Transport } from '../transport/transport.ts';
import { nameAt, Validator } from './validate.ts';

/** A branch of a trace on a remote, or with no `branch`, a digest. */
export interface RemoteRef {
  ref: string;
  oid: Oid;
  id: string;
  branch: string | undefined;
}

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

export async function listRemoteRefs(transport: Transport): Promise<RemoteRef[]> {
  return [...(await transport.list())].flatMap(([ref, oid]) => {
    const [kind, id = '', branch, extra] = ref.startsWith(`${HEADS}/`) ? ref.slice(HEADS.length + 1).split('/') : [];
    const isOurs = branch === undefined ? kind === DIGESTS : kind === TRACES && extra === undefined;
    return isOurs ? { ref, oid, id, branch: branch && decodeName(branch) } : [];
  });
}

/**
 * The ids of the traces to fetch, or undefined for all. A trace that is not here yet goes by its first name, and
 * once it is fetched also by the whole name that it has on the remote.
 */
function selectIds(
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

export function fetchRefs(
  workspace: Workspace,
  remote: Remote,
  transport: Transport,
  names?: string[],
): Promise<Fetched> {
  const { refs, objects } = workspace;
  return withLock(workspace.gitdir, `fetch-${remote.name}`, async () => {
    const offered = await listRemoteRefs(transport);
    const ids = selectIds(workspace, remote, offered, names);
    const wanted = offered.filter(({ id, branch }) => branch === undefined || (ids?.has(id) ?? true));
    const known = refs.list('refs');
    const moved = wanted.filter(({ ref, oid }) => known.get(trackingRef(remote.name, ref)) !== oid);
    const present = new Set(known.values());
    const absent = moved.filter(({ oid }) => !present.has(oid));
    if (absent.length > 0) await transport.download(new Map(absent.map(({ ref, oid }) => [ref, oid])), [...present]);

    const batch: Batch<FetchResult> = { results: [], failures: [] };
    const validator = new Validator(objects, present);
    const refused = new Set<RemoteRef>();
    for (const [done, entry] of moved.entries()) {
      const { ref, oid, id, branch } = entry;
      workspace.progress('checking', done, moved.length);
      try {
        if (!ref.split('/').every(isSafeComponent))
          throw new TqlError('unsafe_path', 'its ref has a name that tqlstore never writes', '');
        if (branch === undefined) validator.digest(oid);
        else validator.trace(oid, id);
      } catch (error) {
        refused.add(entry);
        batch.failures.push(skipped(decodeName(id), remote, error));
        continue;
      }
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
  });
}

/** The traces of which a fetch brought news, those in digests included. */
export function fetchedNames({ objects }: Workspace, results: readonly FetchResult[]): string[] {
  return results.flatMap(({ trace, commit }) => trace ?? readDigest(objects, commit).map((entry) => entry.trace));
}

function skipped(trace: string, remote: Remote, thrown: unknown): Failure {
  const { code, message, hint } = toTqlError(thrown);
  const remedy = code === 'newer_format' ? hint : 'ask whoever pushed it to mend it; the other traces are not affected';
  return { trace, error: new TqlError(code, `${trace} on ${remote.name} was skipped: ${message}`, remedy) };
}
