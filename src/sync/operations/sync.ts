import { setTimeout as sleep } from 'node:timers/promises';
import type { MergeResult } from '../../store/edit/integrate.ts';
import { commitTargets } from '../../store/operations/commit.ts';
import type { Failure } from '../../store/operations/failure.ts';
import { matchNames } from '../../store/working/lookup.ts';
import { listStates } from '../../store/working/state.ts';
import type { Workspace } from '../../store/workspace.ts';
import { uniqueBy } from '../../tql/collections.ts';
import { isOvertaken } from '../remote/rejection.ts';
import { type PullOptions, pull } from './pull.ts';
import { type PushOptions, type PushResult, push } from './push.ts';

export interface SyncResult {
  pulled: MergeResult[];
  pushed: PushResult[];
  held: string[];
  published: boolean;
  failures: Failure[];
}

const MOST_ROUNDS = 10;

/** Pulls and pushes, again if another writer came between. */
export async function exchange(workspace: Workspace, options: PushOptions & PullOptions): Promise<SyncResult> {
  const pulled: MergeResult[] = [];
  const pushed: PushResult[] = [];
  for (let round = 1; ; round++) {
    const incoming = await pull(workspace, options);
    const { results, failures, held, published } = await push(workspace, options);
    pulled.push(...incoming.results);
    pushed.push(...results);
    // A trace that could not be pulled will be behind in the next round too.
    const stuck = new Set(incoming.failures.map(({ trace }) => trace));
    if (round === MOST_ROUNDS || !failures.some((failure) => isOvertaken(failure) && !stuck.has(failure.trace))) {
      return {
        pulled,
        pushed,
        held,
        published,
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
  const all = listStates(workspace).map(({ name }) => name);
  const names = options.traces?.length ? options.traces.flatMap((text) => matchNames(text, all)) : all;
  const committed = await commitTargets(
    workspace,
    names.map((name) => ({ name, isNamed: false })),
    {},
  );
  const result = await exchange(workspace, options);
  return { ...result, failures: uniqueBy([...committed.failures, ...result.failures], ({ trace }) => trace) };
}
