import type { Conflict } from '../../tql/merge/conflict.ts';
import type { Oid } from '../git/object.ts';
import { commitMessage, describeChanges } from '../history/message.ts';
import { mergeCommits } from './merge-snapshots.ts';
import type { TraceEdit } from './trace-edit.ts';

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

/** Merges in the user's own save, which was recorded aside. Gives the ids of the conflicts that this opens. */
export async function mergeAside(edit: TraceEdit, saved: Oid, message: string | undefined): Promise<string[]> {
  const { head } = edit.trace;
  const wereOpen = new Set(edit.snapshot.conflicts.map(({ id }) => id));
  const merged = await mergeCommits(edit, [head, saved]);
  await edit.record(merged, commitMessage(edit.snapshot, merged, message), [head, saved]);
  const own = edit.history.missingFrom(head, saved);
  edit.noteOwnSides(({ sides }) => sides.find(({ commit }) => own.includes(commit))?.commit);
  return edit.snapshot.conflicts.map(({ id }) => id).filter((id) => !wereOpen.has(id));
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
    edit.fastForward(theirs);
    return result('new');
  }
  const isBehind = history.missingFrom(theirs, ours).length === 0;
  if (isBehind) edit.fastForward(theirs);
  else
    await edit.record(await mergeCommits(edit, [ours, theirs]), message, theirsFirst ? [theirs, ours] : [ours, theirs]);

  const ownCommits = history.documents(ours);
  edit.noteOwnSides(({ sides }) => {
    const [newest] = sides
      .filter(({ commit }) => ownCommits.includes(commit))
      .sort((a, b) => ownCommits.indexOf(b.commit) - ownCommits.indexOf(a.commit));
    return newest?.commit;
  });
  return result(isBehind ? 'fast-forward' : 'merged');
}
