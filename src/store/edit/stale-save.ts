import { join, relative } from 'node:path';
import { TqlError } from '../../tql/errors.ts';
import { type Fate, mostlyUndone, type Save } from '../../tql/merge/stale.ts';
import { staleOrigin } from '../../tql/merge/stale-origin.ts';
import type { FacetName } from '../../tql/model/facets.ts';
import { shellPath } from '../../tql/shell-word.ts';
import type { Version } from '../../tql/table/version.ts';
import { count } from '../../tql/wording.ts';
import type { Oid } from '../git/object.ts';
import { Snapshot } from '../history/snapshot.ts';
import { isLargeChange } from '../history/table-change.ts';
import type { WorkingFile } from '../working/file.ts';
import { afterStaleSave } from '../working/past.ts';
import { fileName, type Role } from '../working/paths.ts';
import type { Workspace } from '../workspace.ts';
import { revertCommand } from './damaged-save.ts';
import { mergeAside } from './integrate.ts';
import type { TraceEdit } from './trace-edit.ts';

/** Stands for the save among commits, since it has none yet. */
const THE_SAVE = '';

/** What a save says of the changes since an earlier state, whose commit is given too. */
export type Evidence = (save: Save<Version>, earlier: Oid) => Iterable<Fate>;

/** The commit from which a file's new content was made, if it is a stale save. */
export function findStaleOrigin(
  edit: TraceEdit,
  { role, base, name }: WorkingFile,
  saved: Version,
  evidence: Evidence,
): Oid | undefined {
  const remembered = edit.pasts[role]?.rewrites ?? [];
  if (!base || !edit.head || remembered.length === 0) return undefined;
  // A program that knows nothing of earlier states may have changed the branch since.
  const known = new Set(edit.history.documents(edit.head));
  // Or each new export of a large table would be compared row by row with states that the user has left behind.
  const isWorthComparing = (from: Oid): boolean =>
    role !== 'main' ||
    !(saved instanceof Snapshot) ||
    ![base, from].some((commit) => isLargeChange(edit.snapshotAt(commit), saved));
  const rewrites = remembered.filter(
    ({ from, to, isSeen }) => known.has(from) && known.has(to) && (!isSeen || isWorthComparing(from)),
  );
  const open = (commit: Oid): Version => (commit === THE_SAVE ? saved : edit.snapshotAt(commit));
  try {
    return staleOrigin(rewrites, { current: base, saved: THE_SAVE }, (save) =>
      evidence({ earlier: open(save.earlier), current: open(save.current), saved: open(save.saved) }, save.earlier),
    );
  } catch (error) {
    if (!(error instanceof TqlError) || error.code !== 'too_large') throw error;
    const message = 'too much has changed to tell whether this save undoes what came in before it; see `tqlstore log`';
    edit.workspace.notify('warning', name, message);
    return undefined;
  }
}

/**
 * A save that keeps some of what came in is an edit. But two people can make one correction, so the first save since then
 * gets a warning if it undoes more than it keeps. `commit` is the document that it became.
 */
export function warnOfUndoing(
  edit: TraceEdit,
  { role, base, name }: WorkingFile,
  commit: Oid,
  saved: Version,
  evidence: Evidence,
): void {
  const from = edit.pasts[role]?.rewrites.find(({ isSeen }) => !isSeen)?.from;
  if (!base || !from || edit.isDryRun || edit.numberOf(from) < 0) return;
  const [earlier, current] = [edit.snapshotAt(from), edit.snapshotAt(base)];
  if (role === 'main' && [earlier, edit.snapshotAt(commit)].some((other) => isLargeChange(current, other))) return;
  const undone = mostlyUndone(evidence({ earlier, current, saved }, from));
  if (undone === undefined) return;
  const remedy = `if it was made from an old copy, \`${revertCommand(edit, commit)}\` undoes the save`;
  edit.tellAfterwards(
    'warning',
    name,
    () =>
      `this save undoes ${undone} changes that came in after document ${edit.numberOf(from)}, and keeps fewer; ${remedy}`,
  );
}

export function asIsCommand({ root, options }: Workspace, file: string): string {
  return `\`tqlstore commit --as-is ${shellPath(relative(options.dir, join(root, file)))}\``;
}

/** A stale save, recorded as a branch. */
export interface StaleSave {
  origin: Oid;
  /** The last of its documents, which is the origin if it has no edit of its own. */
  saved: Oid;
  /** The files that held it, and the facets in each. */
  files: [Role, readonly FacetName[]][];
}

function describeOutcome(hasOwnEdits: boolean, conflicts: number, isDryRun: boolean): string {
  if (!hasOwnEdits) return `it ${isDryRun ? 'would be' : 'was'} replaced by the newest`;
  const disputed = conflicts > 0 ? `, with ${count(conflicts, 'conflict')}` : '';
  return `its own edits ${isDryRun ? 'would be' : 'were'} merged in${disputed}`;
}

export async function mergeStaleSave(
  edit: TraceEdit,
  { origin, saved, files }: StaleSave,
  message: string | undefined,
): Promise<void> {
  const names = files.map(([role]) => fileName(edit.state.name, role));
  const subject = message?.trim() || `merge a stale save of ${names.join(' and ')}`;
  const conflicts = saved === origin ? [] : await mergeAside(edit, saved, subject);
  const outcome = describeOutcome(saved !== origin, conflicts.length, edit.isDryRun);
  for (const [role, facets] of files) {
    const name = fileName(edit.state.name, role);
    edit.pasts[role] = afterStaleSave({ saved, into: edit.trace.head, conflicts, facets: [...facets] });
    const remedy = `load the file again, or if you meant to undo that, run ${asIsCommand(edit.workspace, name)}`;
    const warning = (): string =>
      `a stale save, which lacks all that came in after document ${edit.numberOf(origin)}, so ${outcome}; ${remedy}`;
    edit.tellAfterwards('warning', name, warning);
  }
}
