import type { Conflict } from '../../tql/merge/conflict.ts';
import { withLock } from '../disk/lock.ts';
import { withDraft } from '../git/draft.ts';
import type { Oid } from '../git/object.ts';
import { branchRef } from '../git/ref-names.ts';
import { describeChanges } from '../history/message.ts';
import { TraceEdit, traceLock } from '../working/edit.ts';
import { readState, type TraceState } from '../working/state.ts';
import type { Workspace } from '../workspace.ts';
import { mergeCommits } from './snapshots.ts';

/** What a merge or a pull did to a trace, or with `dryRun` would do. */
export interface MergeResult {
  trace: string;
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
  state: TraceState,
  branch: string,
  theirs: Oid,
  message: string,
): Promise<void> {
  return withLock(workspace.gitdir, traceLock(state.name), () =>
    withDraft(workspace.objects, async (draft) => {
      if ((readState(workspace, state.name) ?? state).branch === branch) return;
      const edit = new TraceEdit(workspace, { ...state, branch }, draft);
      const from = edit.head;
      await integrate(edit, theirs, message, true);
      await draft.flush();
      await workspace.refs.swap(branchRef(state.id, branch), { from, to: edit.trace.head });
    }),
  );
}
