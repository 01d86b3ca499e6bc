import { setTimeout as sleep } from 'node:timers/promises';
import type { MergeResult } from '../../store/edit/integrate.ts';
import { commitTargets } from '../../store/operations/commit.ts';
import type { Failure } from '../../store/operations/failure.ts';
import { erasePurged } from '../../store/operations/purge.ts';
import { IGNORE_FILE } from '../../store/working/ignore.ts';
import { matchNames } from '../../store/working/lookup.ts';
import { listStates, readState } from '../../store/working/state.ts';
import type { Workspace } from '../../store/workspace.ts';
import { unique, uniqueBy } from '../../tql/collections.ts';
import { Notices } from '../remote/notices.ts';
import { isOvertaken } from '../remote/rejection.ts';
import { Restraints } from '../remote/restraints.ts';
import { type Pulled, type PullOptions, pull } from './pull.ts';
import { type Pushed, type PushOptions, type PushResult, push } from './push.ts';

export interface SyncResult {
  pulled: MergeResult[];
  pushed: PushResult[];
  held: string[];
  published: boolean;
  deleted: Pushed['deleted'];
  skipped: string[];
  failures: Failure[];
  disagreements?: Pulled['disagreements'];
}

const MOST_ROUNDS = 10;

/** Pulls and pushes, again if another writer came between. */
export async function exchange(workspace: Workspace, options: PushOptions & PullOptions): Promise<SyncResult> {
  const pulled: MergeResult[] = [];
  const pushed: PushResult[] = [];
  const deleted: Pushed['deleted'] = [];
  for (let round = 1; ; round++) {
    const incoming = await pull(workspace, options);
    const { results, failures, held, published, ...outgoing } = await push(workspace, options);
    deleted.push(...outgoing.deleted);
    pulled.push(...incoming.results);
    pushed.push(...results);
    // A trace that could not be pulled will be behind in the next round too.
    const stuck = new Set([...incoming.skipped, ...incoming.failures.map(({ trace }) => trace)]);
    if (round === MOST_ROUNDS || !failures.some((failure) => isOvertaken(failure) && !stuck.has(failure.trace))) {
      return {
        pulled,
        pushed,
        held,
        published,
        deleted,
        skipped: incoming.skipped,
        ...(incoming.disagreements && { disagreements: incoming.disagreements }),
        failures: uniqueBy([...incoming.failures, ...failures], ({ trace }) => trace),
      };
    }
    await sleep(Math.random() * 100 * round);
  }
}

/**
 * Commits what has changed in the working files, pulls, and pushes.
 *
 * @example
 * const { pulled, pushed, failures } = await sync(workspace);
 */
export async function sync(workspace: Workspace, options: PushOptions = {}): Promise<SyncResult> {
  await erasePurged(workspace);
  const restraints = new Restraints(workspace);
  const all = listStates(workspace).map(({ name }) => name);
  const names = options.traces?.length ? options.traces.flatMap((text) => matchNames(text, all)) : all;
  for (const name of options.traces?.length ? names.filter((each) => restraints.ignored(each)) : [])
    workspace.notify('warning', name, `its files are not committed, since ${IGNORE_FILE} lists one of them`);
  const shared = names.filter((name) => !restraints.ignored(name));
  const sources = unique(shared.flatMap((name) => readState(workspace, name)?.source?.file ?? []));
  const committed = await commitTargets(
    workspace,
    [...shared, ...sources].map((name) => ({ name, isNamed: false })),
    // A trace is new here only if its state was lost, or it is a sheet that nobody has seen traced.
    { holdsNew: true },
  );
  // Nobody has seen what this very pull takes in, so nobody can have meant to share it.
  const held = new Set(listStates(workspace).flatMap((state) => (state.held ? state.name : [])));
  const result = await exchange(new Notices(workspace).next(), { ...options, mayRelease: (name) => held.has(name) });
  return { ...result, failures: uniqueBy([...committed.failures, ...result.failures], ({ trace }) => trace) };
}
