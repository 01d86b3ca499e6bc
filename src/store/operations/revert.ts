import { TqlError } from '../../tql/errors.ts';
import type { Conflict } from '../../tql/merge/conflict.ts';
import { mergeSnapshots } from '../edit/merge-snapshots.ts';
import type { CommitResult } from '../edit/trace-edit.ts';
import { readCommit } from '../git/commit.ts';
import { openTrace } from '../working/trace.ts';
import type { Workspace } from '../workspace.ts';
import { type ChangeOptions, changeTrace } from './change.ts';

export interface RevertResult extends CommitResult {
  /** Where a later document has changed the same thing. The later value stays until the conflict is resolved. */
  conflicts: Conflict[];
}

/**
 * Adds a document that undoes one earlier document, and keeps all that came after it. Reverting a merge undoes what it
 * brought to its first parent.
 *
 * @example
 * const { conflicts } = await revert(workspace, { trace: 'sales', revision: 3 });
 */
export async function revert(
  workspace: Workspace,
  options: ChangeOptions & { revision: string | number },
): Promise<RevertResult> {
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
    const { head } = edit.trace;
    const known = new Set(edit.snapshot.conflicts.map(({ id }) => id));
    const reverted = await mergeSnapshots(edit, edit.snapshotAt(target), [
      { commit: parent, snapshot: edit.snapshotAt(parent) },
      { commit: head, snapshot: edit.snapshot },
    ]);
    const [subject] = readCommit(edit.draft, target).message.split('\n');
    await edit.record(reverted, options.message ?? `revert document ${number}: ${subject}`);
    edit.noteOwnSides(
      ({ sides }) =>
        sides.find((side) => trace.documents.indexOf(side.commit) >= number || side.commit === head)?.commit,
    );
    return reverted.conflicts.filter(({ id }) => !known.has(id));
  });
  return { ...commit, conflicts };
}
