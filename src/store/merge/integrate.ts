import type { Conflict } from '../../tql/merge/conflict.ts';
import { withLock } from '../disk/lock.ts';
import { withDraft } from '../git/draft.ts';
import type { Oid } from '../git/object.ts';
import { branchRef } from '../git/ref-names.ts';
import { describeChanges } from '../history/message.ts';
import { TraceEdit, traceLock } from '../working/edit.ts';
import { changedMeanwhile } from '../working/file.ts';
import { recover } from '../working/journal.ts';
import { currentState, type TraceState, writeState } from '../working/state.ts';
import type { Workspace } from '../workspace.ts';
import { mergeCommits } from './snapshots.ts';

/** What a merge or a pull did to a trace, or with `dryRun` would do. */
export interface MergeResult {
  trace: string;
  /** Set where a pull moved a branch that is not checked out. The working files are then as they were. */
  branch?: string;
  outcome: 'up-to-date' | 'fast-forward' | 'merged' | 'new';
  /** How many documents came in. */
  documents: number;
  /** What changed here, as phrases such as `3 rows added`. */
  changes: string[];
  /** All that are unresolved afterwards. */
  conflicts: Conflict[];
}

/** Brings another commit into a trace. With `theirsFirst`, the numbers of their documents stay as they are. */
export async function integrate(
  edit: TraceEdit,
  theirs: Oid,
  message: string,
  theirsFirst = false,
): Promise<MergeResult> {
  const { head: ours, history } = edit;
  const incoming = history.missingFrom(ours, theirs);
  const result = (outcome: MergeResult['outcome']): MergeResult => ({
    trace: edit.state.name,
    outcome,
    documents: incoming.length,
    changes: incoming.length > 0 ? describeChanges(ours ? edit.snapshotAt(ours) : undefined, edit.snapshot) : [],
    conflicts: edit.snapshot.conflicts,
  });
  if (incoming.length === 0) return result('up-to-date');
  if (!ours) {
    edit.moveTo(theirs);
    return result('new');
  }
  const isBehind = history.missingFrom(theirs, ours).length === 0;
  if (isBehind) edit.moveTo(theirs);
  else
    await edit.record(await mergeCommits(edit, [ours, theirs]), message, theirsFirst ? [theirs, ours] : [ours, theirs]);

  const held = history.documents(ours);
  edit.noteOwnSides(({ sides }) => {
    const [newest] = sides
      .filter(({ commit }) => held.includes(commit))
      .sort((a, b) => held.indexOf(b.commit) - held.indexOf(a.commit));
    return newest?.commit;
  });
  return result(isBehind ? 'fast-forward' : 'merged');
}

/** Brings a commit into a branch that is not checked out, so no working file takes part. */
export function integrateBranch(
  workspace: Workspace,
  known: TraceState,
  { branch, dryRun }: { branch: string; dryRun?: boolean },
  work: (edit: TraceEdit) => Promise<MergeResult>,
): Promise<MergeResult> {
  const run = (state: TraceState): Promise<MergeResult> =>
    withDraft(workspace.objects, async (draft) => {
      const edit = new TraceEdit(workspace, { ...state, branch }, draft);
      const from = edit.head;
      const result = { ...(await work(edit)), branch };
      if (dryRun) return result;
      await draft.flush();
      await workspace.refs.swap(branchRef(state.id, branch), { from, to: edit.trace.head });
      if (result.conflicts.length > 0) writeState(workspace, { ...state, ownSides: edit.state.ownSides });
      return result;
    });
  if (dryRun) return run(known);
  return withLock(workspace.gitdir, traceLock(known.name), () => {
    const state = recover(workspace, currentState(workspace, known));
    if (state.branch === branch) throw changedMeanwhile(state.name);
    return run(state);
  });
}
