import { headline } from '../../tql/message.ts';
import type { Oid } from '../git/object.ts';
import { changedMeanwhile, type FileUpdate } from '../working/file.ts';
import type { Checkout } from '../working/journal.ts';
import { checkOwnsFiles, checkSharesNoFile } from '../working/owner.ts';
import { afterRewrite, type Pasts } from '../working/past.ts';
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
  /** Committing the working files is what was asked for, so it goes without saying. */
  isCommit?: boolean;
  /** Throws away what the user has changed in the working files, unread. */
  discard?: boolean;
}

/** The files' earlier states, with those that these updates are about to replace. */
function pastsAfter(edit: TraceEdit, files: WorkingFiles, updates: readonly FileUpdate[], head: Oid): Pasts {
  if (!edit.hasPast) return {};
  const pasts = { ...edit.pasts };
  for (const { role, content } of updates) {
    const from = files.found[role];
    if (content && from && from !== head) pasts[role] = afterRewrite(pasts[role], from, head);
  }
  return pasts;
}

/** What it takes for the working files to show the edit's newest document; nothing if they do, and the state knows it. */
function checkoutOf(edit: TraceEdit, files: WorkingFiles, restoresMissing: boolean): Checkout | undefined {
  const { head, branch, state } = edit;
  if (!head) return undefined;
  const updates = files.updates(edit.snapshot, restoresMissing);
  const pasts = pastsAfter(edit, files, updates, head);
  const isInStep =
    updates.every(
      ({ role, content, stamp }) => !content && state.files[role]?.base === head && state.files[role].stamp === stamp,
    ) && JSON.stringify(pasts) === JSON.stringify(state.pasts ?? {});
  return isInStep && !edit.isChanged && branch === state.branch
    ? undefined
    : { branch, commit: head, files: updates, pasts };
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
  if (Object.keys(known.files).length === 0) checkOwnsFiles(workspace, known);
  else checkSharesNoFile(workspace, known);
  const { value, notices } = await transact(workspace, known, options, async (found, draft) => {
    if (otherBranch === found.branch) throw changedMeanwhile(found.name);
    const state = options.resumesTracking ? { ...found, untracked: undefined } : found;
    const edit = new TraceEdit(workspace, state, draft, otherBranch ?? state.branch, options.dryRun);
    const files = otherBranch === undefined ? await openFiles(edit, options) : undefined;
    return {
      value: { value: await work(edit), notices: edit.notices },
      change: () => ({
        state: edit.state,
        moves: edit.moves,
        checkout: files && checkoutOf(edit, files, restoresMissing),
      }),
    };
  });
  for (const { level, trace, message } of notices) workspace.notify(level, trace, message);
  return value;
}

async function openFiles(edit: TraceEdit, options: EditOptions): Promise<WorkingFiles> {
  const { name } = edit.state;
  const files = isConversation(name) ? new ConversationFile(edit) : new TableFiles(edit);
  if (options.discard) {
    for (const file of files.discard()) edit.tellAfterwards('info', file, () => 'any working edits were discarded');
    return files;
  }
  // Edits in the working files are their owner's, also when a program that acts for the owner is what finds them.
  await edit.onBehalfOf(edit.workspace.options.owner ?? edit.workspace, () => files.capture(options));
  if (edit.isChanged && !options.isCommit && !options.dryRun) {
    const { commit, message } = edit.result();
    const told = (): string =>
      `your edits were committed first, as document ${edit.numberOf(commit)}: ${headline(message)}`;
    edit.tellAfterwards('info', name, told);
  }
  return files;
}
