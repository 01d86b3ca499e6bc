import { diffTables } from '../../tql/diff/document.ts';
import { withoutLosses } from '../../tql/diff/losses.ts';
import { TqlError } from '../../tql/errors.ts';
import type { Conflict } from '../../tql/merge/conflict.ts';
import { mergeSnapshots } from '../edit/merge-snapshots.ts';
import type { CommitResult, TraceEdit } from '../edit/trace-edit.ts';
import { readCommit } from '../git/commit.ts';
import type { Oid } from '../git/object.ts';
import type { Snapshot } from '../history/snapshot.ts';
import { openTrace } from '../working/trace.ts';
import type { Workspace } from '../workspace.ts';
import { type ChangeOptions, changeTrace, revisedSnapshot } from './change.ts';

export interface RevertOptions extends ChangeOptions {
  revision: string | number;
  /** Undoes only what a spreadsheet took from the document's cells, such as leading zeros, and keeps its edits. */
  losses?: boolean;
}

export interface RevertResult extends CommitResult {
  /** Where a later document has changed the same thing. The later value stays until the conflict is resolved. */
  conflicts: Conflict[];
}

/** The newest document as it would be had a save lost nothing. */
async function mended(edit: TraceEdit, parent: Oid, target: Oid): Promise<Snapshot> {
  const saved = edit.snapshotAt(target);
  const damage = diffTables(edit.snapshotAt(parent), saved);
  const plan = withoutLosses(damage, diffTables(saved, edit.snapshot));
  if (plan) return revisedSnapshot(edit, edit.snapshot.notes, plan);
  if (withoutLosses(damage, diffTables(saved, saved))) return edit.snapshot;
  throw new TqlError(
    'not_found',
    `no cell of document ${edit.numberOf(target)} can be traced to one that had more`,
    'without --losses, the whole document is undone',
  );
}

/** The newest document as it would be without an earlier one. */
async function undone(edit: TraceEdit, parent: Oid, target: Oid): Promise<Snapshot> {
  const { head } = edit.trace;
  if (head === target) return edit.snapshotAt(parent);
  return mergeSnapshots(edit, edit.snapshotAt(target), [
    { snapshot: edit.snapshotAt(parent), commit: parent },
    { snapshot: edit.snapshot, commit: head },
  ]);
}

/**
 * Adds a document that undoes one earlier document, and keeps all that came after it. Reverting a merge undoes what it
 * brought to its first parent.
 *
 * @example
 * const { conflicts } = await revert(workspace, { trace: 'sales', revision: 3 });
 */
export async function revert(workspace: Workspace, options: RevertOptions): Promise<RevertResult> {
  // The revision means what it meant when the user typed it, before their edits were committed on top.
  const trace = openTrace(workspace, options.trace);
  const target = trace.resolve(options.revision);
  const number = trace.documents.indexOf(target);
  const [parent] = readCommit(workspace.objects, target).parents;
  if (number < 0)
    throw new TqlError(
      'usage',
      `${options.revision} is not in the history of ${trace.name}`,
      '`tqlstore log` lists the documents that can be reverted',
    );
  if (!parent)
    throw new TqlError(
      'usage',
      `document ${number} began ${trace.name}, so there is nothing to go back to`,
      '`tqlstore untrack` stops following a trace, and `tqlstore purge` removes its history',
    );

  const { commit, value: conflicts } = await changeTrace(workspace, options, async (edit) => {
    const known = new Set(edit.snapshot.conflicts.map(({ id }) => id));
    const reverted = await (options.losses ? mended : undone)(edit, parent, target);
    const [subject] = readCommit(edit.draft, target).message.split('\n');
    const message = options.losses ? `put back what document ${number} lost` : `revert document ${number}: ${subject}`;
    await edit.record(reverted, options.message ?? message);
    edit.forgetEarlierStates();
    edit.noteOwnSides(({ sides }) => sides.find((side) => edit.numberOf(side.commit) >= number)?.commit);
    return reverted.conflicts.filter(({ id }) => !known.has(id));
  });
  return { ...commit, conflicts };
}
