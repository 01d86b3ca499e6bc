import { LOCAL } from '../../tql/memory/entry.ts';
import { recall } from '../../tql/memory/recall.ts';
import { type Notes, sameNotes } from '../../tql/model/facets.ts';
import { few } from '../../tql/wording.ts';
import { editTrace } from '../edit/edit-trace.ts';
import { snapshotAfterEdit } from '../edit/next-snapshot.ts';
import type { Snapshot } from '../history/snapshot.ts';
import { loadMemory } from '../memory/memory.ts';
import { othersThan, ownKnowledge } from '../memory/recall.ts';
import { recallableBy } from '../memory/sources.ts';
import { ignoredFileOf, ignoreRules } from '../working/ignore.ts';
import { readState } from '../working/state.ts';
import { traceOf } from '../working/trace.ts';
import type { Workspace } from '../workspace.ts';
import { eachTrace } from './failure.ts';

/**
 * Carries corrections to the rows that were recalled from some traces. Only origins that have just changed are
 * followed, or two teams with different copies of one would undo each other's updates for ever.
 */
export async function followOrigins(workspace: Workspace, origins: readonly string[]): Promise<void> {
  if (workspace.settings.recall === false || origins.length === 0) return;
  const { current } = loadMemory(workspace);
  const followers = current.filter(
    ({ origin, recalledFrom }) => origin === LOCAL && recalledFrom.some((name) => origins.includes(name)),
  );
  const { failures } = await eachTrace(
    followers.map(({ trace, recalledFrom }) => ({ name: trace, recalledFrom })),
    async ({ name, recalledFrom }) => {
      const state = readState(workspace, name);
      if (!state || ignoredFileOf(ignoreRules(workspace), name)) return [];
      const corrected = othersThan(name, current).filter(
        ({ trace }) => recalledFrom.includes(trace) && origins.includes(trace),
      );
      const sources = recallableBy(workspace, state, corrected);
      const followed = (snapshot: Snapshot): Notes => recall(snapshot.notes, ownKnowledge(name, snapshot), sources);
      const before = traceOf(workspace, state).snapshot();
      if (sameNotes(before.notes, followed(before))) return [];
      const message = `follow corrections in ${few(recalledFrom)}`;
      await editTrace(workspace, state, {}, (edit) =>
        edit.record(snapshotAfterEdit(edit, edit.snapshot, followed(edit.snapshot)), message),
      );
      workspace.notify('info', name, `recalled notes updated from ${few(recalledFrom)}`);
      return [];
    },
  );
  for (const { trace, error } of failures)
    workspace.notify('warning', trace, `recalled notes were not updated: ${error.message}`);
}
