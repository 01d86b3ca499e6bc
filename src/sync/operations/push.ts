import { forgetDeletions, trackRemoteRef } from '../../store/edit/tracking.ts';
import { markTrace } from '../../store/edit/upkeep.ts';
import { traceIdOf } from '../../store/git/ref-names.ts';
import { nameAt } from '../../store/history/stand-ins.ts';
import { type Batch, failureOf } from '../../store/operations/failure.ts';
import { selectStates } from '../../store/working/lookup.ts';
import { faultOnWindows, folded } from '../../store/working/paths.ts';
import { unfinishedPurges } from '../../store/working/purged.ts';
import { listStates, type TraceState } from '../../store/working/state.ts';
import type { Workspace } from '../../store/workspace.ts';
import { groupBy, unique } from '../../tql/collections.ts';
import { few } from '../../tql/wording.ts';
import { type DeletedResult, sendDeletions } from '../remote/deletions.ts';
import { publishDigest } from '../remote/digest.ts';
import type { Link } from '../remote/link.ts';
import { sendPurges } from '../remote/purges.ts';
import { type PlannedPush, type PushResult, planPush } from '../remote/push-plan.ts';
import { rejection } from '../remote/rejection.ts';
import { visit } from '../remote/visit.ts';
import { redactUrl } from '../transport/url.ts';
import { findRemote, type RemoteOptions } from './remotes.ts';

export type { PushResult } from '../remote/push-plan.ts';

export interface PushOptions extends RemoteOptions {
  /** Also sends the traces that are held back. */
  shareNew?: boolean;
  /** @internal Limits which traces are released by `shareNew`, or by being named. */
  mayRelease?(trace: string): boolean;
  /** @internal Nobody is watching, so documents that remove most of a table wait for a person. */
  unattended?: boolean;
}

export interface Pushed extends Batch<PushResult> {
  /** Traces with rows from a file that nobody committed, which stay here until they are pushed by name. */
  held: string[];
  /** For a remote that is memory only: whether a new digest was sent. */
  published: boolean;
  /** The branches that were deleted on the remote. */
  deleted: DeletedResult[];
}

export function describeHeld(held: readonly string[]): string {
  return `held back, with rows from a file that nobody committed: ${few(held, 20)}; \`tqlstore push --trace <name>\` shares one`;
}

async function warnOnce(link: Link): Promise<void> {
  if (link.remote.warned) return;
  const message = `pushing sends every row of the tables to ${redactUrl(link.remote.url)}, not only the notes; \`tqlstore memory publish\` shares meanings alone`;
  link.workspace.notify('warning', undefined, message);
  await link.remember({ warned: true });
}

/** Says so when a trace first goes out under a name that some teammates' systems cannot take. */
function warnOfNames({ workspace, remote }: Link, planned: readonly PlannedPush[]): void {
  const names = planned.flatMap(({ ref, from, result: { trace } }) =>
    !from || nameAt(workspace.objects, from, traceIdOf(ref) ?? '') !== trace ? trace : [],
  );
  const spellings = groupBy(names.length > 0 ? listStates(workspace) : [], ({ name }) => folded(name));
  for (const name of unique(names)) {
    const twin = spellings.get(folded(name))?.find((state) => state.name !== name);
    const fault = faultOnWindows(name) ?? (twin && `Windows and macOS take its name for that of ${twin.name}`);
    const message = `not everyone on ${remote.name} can pull it, since ${fault}; \`tqlstore mv\` renames it`;
    if (fault) workspace.notify('warning', name, message);
  }
}

async function send(link: Link, planned: PlannedPush[]): Promise<Batch<PushResult>> {
  const { workspace, remote } = link;
  const batch: Batch<PushResult> = { results: [], failures: [] };
  if (planned.length === 0) return batch;
  await warnOnce(link);
  warnOfNames(link, planned);
  const ids = new Set<string | undefined>(planned.map(({ ref }) => traceIdOf(ref)));
  const known = new Set(workspace.refs.list('refs').values());
  const shared = link.traces.flatMap(({ id, oid }) => (ids.has(id) && known.has(oid) ? oid : []));
  const refused = await link.upload(planned, [...shared, ...planned.flatMap(({ from }) => from ?? [])]);
  for (const { ref, to, result, revives } of planned) {
    const reason = refused.get(ref);
    if (reason === undefined) {
      await trackRemoteRef(workspace, remote.name, ref, to);
      if (revives) forgetDeletions(workspace, 'deleted', remote.name, ref);
      batch.results.push(result);
    } else batch.failures.push(failureOf(result.trace, rejection(reason)));
  }
  return batch;
}

async function pushOver(link: Link, selected: TraceState[], options: PushOptions): Promise<Pushed> {
  const { shareNew = false, mayRelease, unattended = false } = options;
  const isNamed = (options.traces?.length ?? 0) > 0;
  const isReleased = ({ name }: TraceState): boolean => (isNamed || shareNew) && (mayRelease?.(name) ?? true);
  const purging = unfinishedPurges(link.workspace).filter(({ unfinished }) =>
    unfinished.remotes.includes(link.remote.name),
  );
  const unpurged = await sendPurges(link);
  for (const { name } of purging.filter((purge) => !unpurged.some(({ trace }) => trace === purge.name)))
    link.workspace.notify('info', name, `its purge has now reached ${link.remote.name}`);
  if (link.remote.memoryOnly) {
    const { changed } = await publishDigest(link, { released: selected.filter(isReleased).map(({ name }) => name) });
    return { results: [], failures: unpurged, held: [], published: changed, deleted: [] };
  }

  const deletions = await sendDeletions(link, (id) => !isNamed || selected.some((state) => state.id === id));
  const plan = planPush(link, selected, { isNamed, isReleased, unattended });
  for (const state of plan.released) await markTrace(link.workspace, state, { held: undefined });
  const { results, failures } = await send(link, plan.updates);
  return {
    results,
    failures: [...unpurged, ...deletions.failures, ...plan.failures, ...failures],
    held: plan.held,
    published: false,
    deleted: deletions.deleted,
  };
}

/**
 * Sends committed documents, table rows included. It never forces: a trace that is behind is a failure.
 *
 * @example
 * const { results, held } = await push(workspace, { traces: ['sales'] });
 */
export async function push(workspace: Workspace, options: PushOptions = {}): Promise<Pushed> {
  const remote = findRemote(workspace, options.remote);
  // Read under the visit's lock, so that no purge takes a trace away in between.
  return visit(workspace, remote, options, (link) => pushOver(link, selectStates(workspace, options.traces), options));
}
