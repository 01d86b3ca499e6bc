import fs from 'node:fs';
import { join } from 'node:path';
import { inspect } from '../disk/files.ts';
import type { Oid } from '../git/object.ts';
import { branchRef } from '../git/ref-names.ts';
import type { Workspace } from '../workspace.ts';
import type { FileUpdate } from './file.ts';
import type { Pasts } from './past.ts';
import { fileName, filePath, rolesOf } from './paths.ts';
import { finishRename } from './rename.ts';
import { prepareReplacement, putInPlace, removeReplacements } from './replacement.ts';
import { signature } from './stamp.ts';
import { type Journal, removeState, type TraceState, writeState } from './state.ts';

// A ref and two working files cannot change in one step, so a journal in the trace's state says how far a change got.
// Its steps, and what a crash during each one leaves:
//
// 1. The files' new contents are written aside.  No journal names them: they are removed.
// 2. The journal is written.                     The ref does not name its commit: nothing happened.
// 3. The ref moves.                              A file whose replacement is still there is behind, and was not edited.
// 4. Each replacement is renamed over its file.  A file whose replacement is gone is in step with the commit.
// 5. The state is written without the journal.   Any replacement that is left is removed.

/** A commit that the working files are to show, and the branch that it is on. */
export interface Checkout {
  branch: string;
  commit: Oid;
  files: FileUpdate[];
  /** They name the new commits, so they count only once the ref has moved. */
  pasts: Pasts;
}

/** A state with an interrupted change taken into account. It touches nothing, so readers can use it too. */
export function effectiveState(workspace: Workspace, { journal, ...state }: TraceState): TraceState {
  if (!journal || workspace.refs.read(branchRef(state.id, journal.branch)) !== journal.commit) return state;
  const files = { ...state.files };
  for (const role of rolesOf(state.name)) {
    const entry = journal.files[role];
    const isLeftBehind = entry?.replacement !== undefined && fs.existsSync(join(workspace.root, entry.replacement));
    if (entry && !isLeftBehind) files[role] = { base: journal.commit, stamp: entry.stamp };
  }
  return { ...state, branch: journal.branch, files, pasts: journal.pasts ?? state.pasts };
}

/**
 * Finishes whatever a crash interrupted, for a caller that holds the trace's lock. A trace whose first commit never
 * landed leaves no state behind.
 */
export function recover(workspace: Workspace, written: TraceState): TraceState | undefined {
  let state = written;
  if (written.journal) {
    state = effectiveState(workspace, written);
    if (Object.keys(state.files).length === 0 && !workspace.refs.read(branchRef(state.id, state.branch))) {
      removeState(workspace, state.name);
      removeReplacements(workspace, state);
      return undefined;
    }
    writeState(workspace, state);
  }
  removeReplacements(workspace, state);
  return state.movedFrom === undefined ? state : finishRename(workspace, state, state.movedFrom);
}

/** Steps 1 and 2. The journal is not written if only stamps change, since a crash then leaves nothing half done. */
export function openJournal(workspace: Workspace, state: TraceState, checkout: Checkout, movesRef: boolean): Journal {
  const journal: Journal = { commit: checkout.commit, branch: checkout.branch, files: {}, pasts: checkout.pasts };
  for (const update of checkout.files) {
    journal.files[update.role] = update.content
      ? { replacement: prepareReplacement(workspace, state, update) }
      : { stamp: update.stamp };
  }
  if (movesRef || checkout.files.some(({ content }) => content)) writeState(workspace, { ...state, journal });
  return journal;
}

/** Steps 4 and 5. A file that changed since it was read is left as it is. */
export function closeJournal(workspace: Workspace, state: TraceState, checkout: Checkout, journal: Journal): void {
  const { commit: base, branch, pasts } = checkout;
  const files = { ...state.files };
  for (const { role, seen, stamp } of checkout.files) {
    const path = filePath(workspace, state.name, role);
    const replacement = journal.files[role]?.replacement;
    if (replacement === undefined) files[role] = { base, stamp };
    else if (signature(inspect(path)) === seen) files[role] = { base, stamp: putInPlace(workspace, replacement, path) };
    else {
      const message = `${fileName(state.name, role)} changed meanwhile and was not overwritten; the next commit merges it`;
      workspace.notify('warning', state.name, message);
    }
  }
  writeState(workspace, { ...state, branch, files, pasts });
  removeReplacements(workspace, state);
}
