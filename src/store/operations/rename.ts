import { sameItems } from '../../tql/collections.ts';
import { TqlError } from '../../tql/errors.ts';
import { restateRename } from '../../tql/merge/restate.ts';
import { stateRename } from '../../tql/model/renames.ts';
import { checkColumnNames } from '../../tql/model/shape.ts';
import { tableColumnName } from '../../tql/table/find.ts';
import { splicePlan } from '../../tql/table/rewrite.ts';
import type { CommitResult, TraceEdit } from '../edit/trace-edit.ts';
import type { Snapshot } from '../history/snapshot.ts';
import type { Workspace } from '../workspace.ts';
import { type ChangeOptions, changeTrace, revisedSnapshot } from './change.ts';

export interface RenameOptions extends ChangeOptions {
  from: string;
  to: string;
  /** Says that `to` is not `from` under a new name, and takes back the notes that it was given. */
  deny?: boolean;
}

/**
 * The document before the one in which `from` may have become `to`. While both names are in use, only the latest change
 * of the columns is considered: any older one would as likely have added `to` beside `from`.
 */
function documentBefore(edit: TraceEdit, from: string, to: string): Snapshot | undefined {
  let later = edit.snapshot;
  for (let [commit] = edit.history.parents(edit.trace.head); commit; [commit] = edit.history.parents(commit)) {
    const earlier = edit.snapshotAt(commit);
    if (!sameItems(earlier.columns, later.columns) && earlier.columns.includes(from))
      return earlier.columns.indexOf(to) === later.columns.indexOf(to) ? undefined : earlier;
    later = earlier;
  }
  return undefined;
}

async function renameNow(edit: TraceEdit, from: string, to: string): Promise<Snapshot> {
  const { table, notes } = edit.snapshot;
  const plan = splicePlan(table, 0, 0);
  const columns = plan.columns.map((column) => (column.name === from ? { ...column, name: to } : column));
  checkColumnNames(
    'table',
    columns.map(({ name }) => name),
  );
  return revisedSnapshot(edit, stateRename(notes, { from, to }), { ...plan, columns });
}

/**
 * Renames a column, with its notes. If the file already has the new name, it states or denies that this was a rename,
 * which diffs and merges then take for certain.
 *
 * @example
 * await rename(workspace, { trace: 'sales', from: 'amount', to: 'amount_gross' });
 */
export async function rename(workspace: Workspace, options: RenameOptions): Promise<CommitResult> {
  const { from, to, deny, message } = options;
  if (to.trim() === '' || from === to)
    throw new TqlError('usage', 'the new name is blank, or the same as the old', 'give the old name, then the new');
  const { commit } = await changeTrace(workspace, options, async (edit) => {
    const now = edit.snapshot;
    if (!deny && !now.columns.includes(to)) {
      const column = tableColumnName(now, from);
      return edit.record(await renameNow(edit, column, to), message ?? `rename ${column} to ${to}`);
    }
    const earlier = documentBefore(edit, from, tableColumnName(now, to));
    if (!earlier) {
      const problem = `${edit.state.name} has a column ${to}, and it did not take the place of ${from}`;
      throw new TqlError('exists', problem, 'choose another name; `tqlstore log` shows when the columns changed');
    }
    const notes = restateRename(earlier, now, { from, to: deny ? undefined : to });
    // Building the table again has inference describe a column that lost its notes.
    const next = await revisedSnapshot(edit, notes, splicePlan(now.table, 0, 0));
    return edit.record(next, message ?? `state that ${to} is ${deny ? 'not ' : ''}${from}, renamed`);
  });
  return commit;
}
