import type { CommitResult } from '../edit/trace-edit.ts';
import { openTrace } from '../working/trace.ts';
import type { Workspace } from '../workspace.ts';
import { type ChangeOptions, changeTrace } from './change.ts';

/**
 * Adds a document equal to an old one, and brings back a working file that is missing.
 *
 * @example
 * await restore(workspace, { trace: 'sales', revision: 3 });
 */
export async function restore(
  workspace: Workspace,
  options: ChangeOptions & { revision: string | number },
): Promise<CommitResult> {
  // The revision means what it meant when the user typed it, before their edits were committed on top.
  const trace = openTrace(workspace, options.trace);
  const target = trace.resolve(options.revision);
  const number = trace.documents.indexOf(target);
  const message = options.message ?? `restore ${number < 0 ? options.revision : `document ${number}`}`;
  const { commit } = await changeTrace(workspace, { ...options, restoresMissing: true }, (edit) =>
    edit.record(edit.snapshotAt(target), message),
  );
  return commit;
}
