import { changedMeanwhile } from '../working/file.ts';
import type { Checkout } from '../working/journal.ts';
import { checkOwnsFiles } from '../working/owner.ts';
import { checkTraceName, isConversation } from '../working/paths.ts';
import type { TraceState } from '../working/state.ts';
import type { Workspace } from '../workspace.ts';
import { ConversationFile } from './conversation-file.ts';
import { TableFiles } from './table-files.ts';
import { TraceEdit } from './trace-edit.ts';
import { type TransactionOptions, transact } from './transaction.ts';
import type { CaptureOptions, WorkingFiles } from './working-files.ts';

export interface EditOptions extends CaptureOptions, Pick<TransactionOptions, 'dryRun' | 'rename'> {
  /** Works on this branch, which is not checked out, so that no working file takes part. */
  otherBranch?: string;
  /** Writes a working file even though the user has deleted it. */
  restoresMissing?: boolean;
  /** Tracks the trace again, if it was untracked. */
  resumesTracking?: boolean;
}

/** What it takes for the working files to show the edit's newest document; nothing if they do, and the state knows it. */
function checkoutOf(edit: TraceEdit, files: WorkingFiles, restoresMissing: boolean): Checkout | undefined {
  const { head, branch, state } = edit;
  if (!head) return undefined;
  const updates = files.updates(edit.snapshot, restoresMissing);
  const isInStep = updates.every(
    ({ role, content, stamp }) => !content && state.files[role]?.base === head && state.files[role].stamp === stamp,
  );
  return isInStep && !edit.isChanged && branch === state.branch ? undefined : { branch, commit: head, files: updates };
}

/** A transaction that makes documents. It commits what the user has changed in the working files, then runs `work`. */
export async function editTrace<T>(
  workspace: Workspace,
  known: TraceState,
  options: EditOptions,
  work: (edit: TraceEdit) => Promise<T>,
): Promise<T> {
  const { otherBranch, restoresMissing = false } = options;
  checkTraceName(known.name);
  if (Object.keys(known.files).length === 0) checkOwnsFiles(workspace, known.name);
  return transact(workspace, known, options, async (found, draft) => {
    if (otherBranch === found.branch) throw changedMeanwhile(found.name);
    const state = options.resumesTracking ? { ...found, untracked: undefined } : found;
    const edit = new TraceEdit(workspace, state, draft, otherBranch ?? state.branch, options.dryRun);
    const files = otherBranch === undefined ? await capture(edit, options) : undefined;
    return {
      value: await work(edit),
      change: () => ({
        state: edit.state,
        moves: edit.moves,
        checkout: files && checkoutOf(edit, files, restoresMissing),
      }),
    };
  });
}

/** Edits in the working files are their owner's, also when a program that acts for the owner is what finds them. */
function capture(edit: TraceEdit, options: CaptureOptions): Promise<WorkingFiles> {
  return edit.onBehalfOf(edit.workspace.options.owner ?? edit.workspace, async () => {
    const files = isConversation(edit.state.name) ? new ConversationFile(edit) : new TableFiles(edit);
    await files.capture(options);
    return files;
  });
}
