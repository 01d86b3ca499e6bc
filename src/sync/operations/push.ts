import { trackRemoteRef } from '../../store/edit/tracking.ts';
import { markTrace } from '../../store/edit/upkeep.ts';
import { branchOf, traceRefs, trackingRef } from '../../store/git/ref-names.ts';
import { History } from '../../store/history/graph.ts';
import { type Batch, type Failure, failureOf } from '../../store/operations/failure.ts';
import type { Remote } from '../../store/settings.ts';
import { selectStates } from '../../store/working/lookup.ts';
import type { TraceState } from '../../store/working/state.ts';
import type { Workspace } from '../../store/workspace.ts';
import { few } from '../../tql/wording.ts';
import { connect } from '../remote/connect.ts';
import { publishDigest } from '../remote/digest.ts';
import { rejection } from '../remote/rejection.ts';
import type { RefUpdate } from '../transport/transport.ts';
import { redactUrl } from '../transport/url.ts';
import { changeRemote, findRemote, type RemoteOptions } from './remotes.ts';

export interface PushOptions extends RemoteOptions {
  /** Also sends the traces that the watcher made. */
  shareNew?: boolean;
}

export interface PushResult {
  trace: string;
  branch: string;
  documents: number;
}

export interface Pushed extends Batch<PushResult> {
  /** Traces that the watcher made, which stay here until they are pushed by name. */
  held: string[];
  /** For a remote that is memory only: whether a new digest was sent. */
  published: boolean;
}

export function describeHeld(held: readonly string[]): string {
  return `held back, since the watcher traced them unasked: ${few(held, 20)}; \`tqlstore push --trace <name>\` shares one`;
}

type Planned = RefUpdate & { state: TraceState; result: PushResult };

function planBranches(
  workspace: Workspace,
  remote: Remote,
  state: TraceState,
  offered: ReadonlyMap<string, string>,
  failures: Failure[],
): Planned[] {
  const history = new History(workspace.objects, workspace.gitdir, state.id);
  return [...workspace.refs.list(traceRefs(state.id))].flatMap(([ref, to]) => {
    const from = offered.get(ref);
    if (from === to) return [];
    if (from && !history.documents(to).includes(from)) {
      // A branch that is only behind has nothing to push, which is no failure.
      const fetched = workspace.refs.read(trackingRef(remote.name, ref));
      if (!fetched || !history.documents(fetched).includes(to))
        failures.push(failureOf(state.name, rejection('fetch first')));
      return [];
    }
    const result = {
      trace: state.name,
      branch: branchOf(ref),
      documents: history.missingFrom(from, to).length,
    };
    return { ref, from, to, state, result };
  });
}

async function warnOnce(workspace: Workspace, remote: Remote): Promise<void> {
  if (remote.warned) return;
  const message = `pushing sends every row of the tables to ${redactUrl(remote.url)}, not only the notes; \`tqlstore memory publish\` shares meanings alone`;
  workspace.notify('warning', undefined, message);
  await changeRemote(workspace, remote.name, { warned: true });
}

/**
 * Sends committed documents, table rows included. It never forces: a trace that is behind is a failure.
 *
 * @example
 * const { results, held } = await push(workspace, { traces: ['sales'] });
 */
export async function push(workspace: Workspace, options: PushOptions = {}): Promise<Pushed> {
  const remote = findRemote(workspace, options.remote);
  const transport = await connect(workspace, remote, options);
  const releasesHeld = options.shareNew || (options.traces?.length ?? 0) > 0;
  const selected = selectStates(workspace, options.traces);
  if (remote.memoryOnly) {
    const { changed } = await publishDigest(workspace, remote, transport, {
      released: releasesHeld ? selected.map(({ name }) => name) : [],
    });
    return { results: [], failures: [], held: [], published: changed };
  }

  const states = selected.filter(({ held }) => releasesHeld || !held);
  const offered = await transport.list();
  const failures: Failure[] = [];
  const planned = states.flatMap((state) => planBranches(workspace, remote, state, offered, failures));
  for (const state of states.filter(({ held }) => held)) await markTrace(workspace, state, { held: undefined });
  const results: PushResult[] = [];
  if (planned.length > 0) {
    await warnOnce(workspace, remote);
    const ids = new Set(planned.map(({ state }) => state.id));
    const known = new Set(workspace.refs.list('refs').values());
    const shared = [...offered].flatMap(([ref, oid]) =>
      ids.has(ref.split('/')[3] ?? '') && known.has(oid) ? oid : [],
    );
    const refused = await transport.upload(planned, [...shared, ...planned.flatMap(({ from }) => from ?? [])]);
    for (const { ref, to, state, result } of planned) {
      const reason = refused.get(ref);
      if (reason === undefined) {
        await trackRemoteRef(workspace, remote.name, ref, to);
        results.push(result);
      } else failures.push(failureOf(state.name, rejection(reason)));
    }
  }
  return {
    results,
    failures,
    held: selected.filter((state) => !states.includes(state)).map(({ name }) => name),
    published: false,
  };
}
