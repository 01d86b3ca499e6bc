import { TqlError } from '../../tql/errors.ts';
import { hasRecallableNotes } from '../../tql/memory/entry.ts';
import { type Notes, sameNotes } from '../../tql/model/facets.ts';
import type { TablePlan } from '../../tql/table/rewrite.ts';
import { type EditOptions, editTrace } from '../edit/edit-trace.ts';
import { snapshotAfterEdit, tableTarget } from '../edit/next-snapshot.ts';
import type { CommitResult, TraceEdit } from '../edit/trace-edit.ts';
import type { Snapshot } from '../history/snapshot.ts';
import { ownKnowledge } from '../memory/recall.ts';
import { buildFromPlan } from '../table/from-plan.ts';
import { findState } from '../working/lookup.ts';
import type { Workspace } from '../workspace.ts';
import { followMoves, followOrigins } from './follow-origins.ts';

export type { CommitResult } from '../edit/trace-edit.ts';

/** What every operation that changes a document takes. */
export interface ChangeOptions {
  /** A trace's name, a path to one of its files, or a short form. It can be left out if there is only one trace. */
  trace?: string;
  message?: string;
}

/** Whether an edit changed notes that other traces may have recalled. */
export function changesRecallableNotes(edit: TraceEdit): boolean {
  const before = edit.original;
  return (
    edit.isChanged &&
    !(before && sameNotes(before.notes, edit.snapshot.notes)) &&
    hasRecallableNotes(ownKnowledge('', edit.snapshot))
  );
}

/** Runs a change on one trace, and passes any correction on to the traces that recalled its notes. */
export async function changeTrace<T = void>(
  workspace: Workspace,
  {
    trace,
    dryRun,
    rename,
    restoresMissing,
    discard,
  }: ChangeOptions & Pick<EditOptions, 'dryRun' | 'rename' | 'restoresMissing' | 'discard'>,
  change: (edit: TraceEdit) => Promise<T>,
): Promise<{ commit: CommitResult; value: T }> {
  const state = findState(workspace, trace);
  if (state.untracked)
    throw new TqlError('usage', `${state.name} is not tracked`, `\`tqlstore commit ${state.name}\` tracks it again`);
  const { isOrigin, ...outcome } = await editTrace(
    workspace,
    state,
    { dryRun, rename, restoresMissing, discard },
    async (edit) => {
      const value = await change(edit);
      return { commit: edit.result(), value, isOrigin: !dryRun && changesRecallableNotes(edit) };
    },
  );
  if (!dryRun) await followMoves(workspace, [{ from: state.name, to: outcome.commit.trace }]);
  if (isOrigin) await followOrigins(workspace, [outcome.commit.trace]);
  return outcome;
}

/** The newest document with other notes and, given a plan, another table. */
export async function revisedSnapshot(edit: TraceEdit, notes: Notes, plan?: TablePlan): Promise<Snapshot> {
  const before = edit.snapshot;
  const built = plan && (await buildFromPlan(tableTarget(edit, before.stored, notes), before.stored.manifest, plan));
  return snapshotAfterEdit(edit, before, notes, built);
}
