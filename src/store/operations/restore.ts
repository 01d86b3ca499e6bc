import { type ErrorCode, TqlError } from '../../tql/errors.ts';
import { inspect } from '../disk/files.ts';
import type { CommitResult } from '../edit/trace-edit.ts';
import { fileName, filePath, rolesOf } from '../working/paths.ts';
import { openTrace } from '../working/trace.ts';
import type { Workspace } from '../workspace.ts';
import { type ChangeOptions, changeTrace } from './change.ts';

const UNREADABLE: ErrorCode[] = ['unreadable_table', 'invalid_tql'];

/**
 * Adds a document equal to an old one, and brings back a working file that is missing. Edits in the working files are
 * committed first, or with `discard` thrown away unread.
 *
 * @example
 * await restore(workspace, { trace: 'sales', revision: 3 });
 */
export async function restore(
  workspace: Workspace,
  options: ChangeOptions & { revision: string | number; discard?: boolean },
): Promise<CommitResult> {
  // The revision means what it meant when the user typed it, before their edits were committed on top.
  const trace = openTrace(workspace, options.trace);
  const target = trace.resolve(options.revision);
  const number = trace.documents.indexOf(target);
  const message = options.message ?? `restore ${number < 0 ? options.revision : `document ${number}`}`;
  const missing = rolesOf(trace.name).filter((role) => !inspect(filePath(workspace, trace.name, role)));
  try {
    const { commit } = await changeTrace(workspace, { ...options, restoresMissing: true }, (edit) => {
      edit.forgetEarlierStates();
      return edit.record(edit.snapshotAt(target), message);
    });
    for (const role of missing) workspace.notify('info', fileName(trace.name, role), 'brought back');
    return commit;
  } catch (error) {
    if (!(error instanceof TqlError) || !UNREADABLE.includes(error.code)) throw error;
    throw new TqlError(
      error.code,
      error.message,
      `--discard throws the working edits away; to keep them, ${error.hint}`,
    );
  }
}
