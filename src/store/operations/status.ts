import type { TqlError } from '../../tql/errors.ts';
import { editTrace } from '../edit/edit-trace.ts';
import { refreshStamps } from '../edit/transaction.ts';
import { WorkingFile } from '../working/file.ts';
import { ownerOf } from '../working/owner.ts';
import { rolesOf } from '../working/paths.ts';
import { refusalOf } from '../working/refusals.ts';
import { scanFolder } from '../working/scan.ts';
import { listStates } from '../working/state.ts';
import type { Trace } from '../working/trace.ts';
import type { Workspace } from '../workspace.ts';
import { failureOf } from './failure.ts';
import { type Divergence, divergenceFrom, summarise, type TraceSummary } from './list.ts';

export interface TraceStatus extends TraceSummary, Divergence {
  /** Made by the watcher, and not pushed until it is named. */
  held: boolean;
}

export interface Status {
  traces: TraceStatus[];
  /** Working files, by their paths in the workspace. */
  changed: string[];
  missing: string[];
  untracked: string[];
  unreadable: { trace: string; error: TqlError }[];
}

/** A trace's working files that differ from its newest document, or are gone. */
async function inspectFiles({ workspace, state, head }: Trace): Promise<Pick<Status, 'changed' | 'missing'>> {
  const files = rolesOf(state.name).map((role) => new WorkingFile(workspace, state, role));
  const suspects = files.filter(({ mayBeEdited }) => mayBeEdited);
  const missing = files.filter(({ exists }) => !exists).map(({ name }) => name);
  if (suspects.length === 0) return { changed: [], missing };
  const changed = await editTrace(
    workspace.with({ onNotice: undefined }),
    state,
    { dryRun: true, asIs: true },
    async ({ isChanged, snapshot, original }) => {
      const keepsTable = suspects.length > 1 && snapshot.stored.tree === original?.stored.tree;
      return isChanged ? suspects.slice(Number(keepsTable)).map(({ name }) => name) : [];
    },
  );
  if (changed.length === 0 && files.every(({ base }) => base === head))
    refreshStamps(
      workspace,
      state,
      files.map((file) => file.update()),
    );
  return { changed, missing };
}

/**
 * What differs between the working files, the store and the remote. It commits nothing.
 *
 * @example
 * const { changed, untracked } = await status(workspace);
 */
export async function status(workspace: Workspace): Promise<Status> {
  const result: Status = { traces: [], changed: [], missing: [], untracked: [], unreadable: [] };
  const states = listStates(workspace);
  const divergence = divergenceFrom(workspace);
  const { failures } = await summarise(workspace, states, async (summary, trace) => {
    result.traces.push({ ...summary, ...divergence(summary, trace), held: trace.state.held ?? false });
    const { changed, missing } = await inspectFiles(trace);
    result.changed.push(...changed);
    result.missing.push(...missing);
  });
  const traced = new Set(states.map(({ name }) => name));
  const untracked = scanFolder(workspace, '')
    .filter((file) => !traced.has(ownerOf(workspace, file)))
    .sort();
  const refused = untracked.flatMap((file) => {
    const error = refusalOf(workspace, file);
    return error ? failureOf(file, error) : [];
  });
  return { ...result, untracked, unreadable: [...failures, ...refused] };
}
