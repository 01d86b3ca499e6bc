import type { TqlError } from '../../tql/errors.ts';
import type { Disagreement } from '../../tql/memory/disagreements.ts';
import { refreshStamps } from '../edit/transaction.ts';
import { branchRef, deletionRef } from '../git/ref-names.ts';
import { outdatedSigners } from '../history/signatures.ts';
import { reportOfDisagreements } from '../memory/memory.ts';
import { WorkingFile } from '../working/file.ts';
import { type IgnoreRules, ignoredFileOf, ignoreRules } from '../working/ignore.ts';
import { ownerOf } from '../working/owner.ts';
import { isSource, rolesOf } from '../working/paths.ts';
import { PurgedHistories, unfinishedPurges } from '../working/purged.ts';
import { refusalOf } from '../working/refusals.ts';
import { type Removal, unpushedRemoval } from '../working/removal.ts';
import { scanFolder, silentSkipTest } from '../working/scan.ts';
import { listStates } from '../working/state.ts';
import type { Trace } from '../working/trace.ts';
import type { Workspace } from '../workspace.ts';
import { failureOf } from './failure.ts';
import { type Divergence, divergenceFrom, summarise, type TraceSummary } from './list.ts';
import { type SourceStatus, SourceSurvey } from './source-status.ts';

export { describeRemoval, type Removal } from '../working/removal.ts';

export interface TraceStatus extends TraceSummary, Divergence {
  /** It has rows from a file that nobody committed, and is not pushed until it is named. */
  held: boolean;
  /** Set if `.tqlignore` lists one of its files. */
  ignored?: true;
  /** `here` or `on origin`, if its history was purged. */
  purged?: string;
  /** The remote on which the branch that is checked out was deleted. */
  deletedOn?: string;
  /** Set if its unpushed documents remove most of the table, so that a watcher does not push them. */
  removal?: Removal;
  /** Set if its table is read from a source that this workspace follows. */
  source?: SourceStatus;
}

export interface Status {
  traces: TraceStatus[];
  /** Purges that have yet to reach this store or some remotes, if there are any. */
  purging?: { trace: string; here: boolean; remotes: string[] }[];
  /** What related traces define, type or answer differently, if anything. */
  disagreements?: Disagreement[];
  /** Working files and followed sources, by their paths in the workspace. */
  changed: string[];
  missing: string[];
  untracked: string[];
  unreadable: { trace: string; error: TqlError }[];
}

type Restraints = Omit<TraceStatus, keyof TraceSummary | keyof Divergence>;

/** Finds what keeps a trace from being shared as usual. */
function restraintsIn(workspace: Workspace, ignores: IgnoreRules): (trace: Trace, distance: Divergence) => Restraints {
  const histories = new PurgedHistories(workspace);
  const { remotes } = workspace.settings;
  return ({ state: { name, id, branch, held = false }, head }, { ahead }) => {
    const purged = histories.placeOf(id, head);
    const deletedOn = remotes.find((remote) =>
      workspace.refs.read(deletionRef('deleted', remote.name, branchRef(id, branch))),
    )?.name;
    const removal = ahead > 0 ? unpushedRemoval(workspace, id, head) : undefined;
    return {
      held,
      ...(ignoredFileOf(ignores, name) !== undefined && { ignored: true }),
      ...(purged && { purged }),
      ...(deletedOn && { deletedOn }),
      ...(removal && { removal }),
    };
  };
}

/** A trace's working files that differ from its newest document, or are gone, and whose signatures their edits outdate. */
async function inspectFiles({
  workspace,
  state,
  head,
}: Trace): Promise<Pick<Status, 'changed' | 'missing'> & { outdated?: string[] }> {
  const files = rolesOf(state.name).map((role) => new WorkingFile(workspace, state, role));
  const suspects = files.filter(({ mayBeEdited }) => mayBeEdited);
  const missing = files.filter(({ exists }) => !exists).map(({ name }) => name);
  if (suspects.length === 0) return { changed: [], missing };
  // Loading the code that reads files takes longer than the rest of a status in which none has changed.
  const { editTrace } = await import('../edit/edit-trace.ts');
  const { changed, outdated } = await editTrace(
    workspace.with({ onNotice: undefined }),
    state,
    { dryRun: true, asIs: true, keepsFields: true },
    async ({ isChanged, snapshot, original }) => {
      const keepsTable = suspects.length > 1 && snapshot.stored.tree === original?.stored.tree;
      const changed = isChanged ? suspects.slice(Number(keepsTable)).map(({ name }) => name) : [];
      return { changed, outdated: original ? outdatedSigners(original, snapshot) : [] };
    },
  );
  if (changed.length === 0 && files.every(({ base }) => base === head))
    refreshStamps(
      workspace,
      state,
      files.map((file) => file.update()),
    );
  return { changed, missing, outdated };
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
  const ignores = ignoreRules(workspace);
  const restraints = restraintsIn(workspace, ignores);
  const sources = new SourceSurvey(workspace, states);
  const { failures } = await summarise(workspace, states, async (summary, trace) => {
    const distance = divergence(summary, trace);
    const source = sources.statusOf(trace);
    const listed: TraceStatus = { ...summary, ...distance, ...restraints(trace, distance), ...(source && { source }) };
    result.traces.push(listed);
    const { changed, missing, outdated = [] } = await inspectFiles(trace);
    if (outdated.length > 0) listed.outdatedSignatures = outdated;
    result.changed.push(...changed);
    result.missing.push(...missing);
  });
  const { changed, missing } = sources.files();
  result.changed.push(...changed);
  result.missing.push(...missing);
  const traced = new Set(states.map(({ name }) => name));
  const untracked = scanFolder(workspace, '', silentSkipTest(workspace, ignores))
    .filter((file) => !isSource(file) && !traced.has(ownerOf(workspace, file)))
    .sort();
  const refused = [...untracked, ...changed].flatMap((file) => {
    const error = refusalOf(workspace, file);
    return error ? failureOf(file, error) : [];
  });
  const purging = unfinishedPurges(workspace).map(({ name: trace, unfinished: { here, remotes } }) => ({
    trace,
    here,
    remotes,
  }));
  return {
    ...result,
    untracked,
    unreadable: [...failures, ...refused],
    ...(purging.length > 0 && { purging }),
    ...reportOfDisagreements(workspace),
  };
}
