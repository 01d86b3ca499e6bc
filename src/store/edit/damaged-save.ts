import { describeLoss } from '../../tql/diff/losses.ts';
import { shellPath } from '../../tql/shell-word.ts';
import { few } from '../../tql/wording.ts';
import type { Oid } from '../git/object.ts';
import { losesHeader, tableChange } from '../history/table-change.ts';
import type { TraceEdit } from './trace-edit.ts';

/** It names the commit, since the next pull may give the document another number. */
export function revertCommand({ state }: TraceEdit, commit: Oid): string {
  return `tqlstore revert ${shellPath(state.name)} ${commit.slice(0, 8)}`;
}

/** Warns if the save that became `commit` lost its header, or what a spreadsheet loses. It is recorded all the same. */
export function warnOfLosses(edit: TraceEdit, parent: Oid, commit: Oid): void {
  if (edit.isDryRun || parent === commit) return;
  const [before, after] = [edit.snapshotAt(parent), edit.snapshotAt(commit)];
  const { name } = edit.state;
  const revert = revertCommand(edit, commit);
  if (losesHeader(before, after))
    edit.tellAfterwards(
      'warning',
      name,
      () =>
        `the header of this save was a row of the table before; if the real one was deleted or sorted away, \`${revert}\` undoes the save`,
    );
  const losses = tableChange(before, after).losses();
  if (losses.length > 0)
    edit.tellAfterwards(
      'warning',
      name,
      () =>
        `this save looks damaged by a spreadsheet: ${few(losses.map(describeLoss))}; \`${revert} --losses\` puts those cells back, and keeps your edits`,
    );
}
