import { describeLoss } from '../../tql/diff/losses.ts';
import { shellPath } from '../../tql/shell-word.ts';
import { few } from '../../tql/wording.ts';
import type { Oid } from '../git/object.ts';
import { tableChange } from '../history/table-change.ts';
import type { TraceEdit } from './trace-edit.ts';

/** Warns if the save that became `commit` lost what a spreadsheet loses. It is recorded all the same. */
export function warnOfLosses(edit: TraceEdit, parent: Oid, commit: Oid): void {
  if (edit.isDryRun || parent === commit) return;
  const losses = tableChange(edit.snapshotAt(parent), edit.snapshotAt(commit)).losses();
  if (losses.length === 0) return;
  const { name } = edit.state;
  edit.tellAfterwards('warning', name, () => {
    const command = `tqlstore revert ${shellPath(name)} ${edit.numberOf(commit)} --losses`;
    return `this save looks damaged by a spreadsheet: ${few(losses.map(describeLoss))}; \`${command}\` puts those cells back, and keeps your edits`;
  });
}
