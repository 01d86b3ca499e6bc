import { mapNotes } from '../../tql/model/facets.ts';
import { splicePlan } from '../../tql/table/rewrite.ts';
import type { Snapshot } from '../history/snapshot.ts';
import { buildFromPlan } from '../table/from-plan.ts';
import type { MergedSave } from '../working/past.ts';
import { fileName, isConversation, rolesOf } from '../working/paths.ts';
import { snapshotAfterEdit, tableTarget, withCarriedConflicts } from './next-snapshot.ts';
import type { TraceEdit } from './trace-edit.ts';

/** The merged document, with the facets that the file held as they were saved. */
async function asSaved(edit: TraceEdit, { into, saved, conflicts, facets }: MergedSave): Promise<Snapshot> {
  const merged = edit
    .snapshotAt(into)
    .withoutConflicts(({ id, facet }) => conflicts.includes(id) && facets.includes(facet));
  const from = (facet: string): Snapshot => (facets.includes(facet) ? edit.snapshotAt(saved) : merged);
  const notes = mapNotes((facet) => from(facet).notes[facet]);
  const { stored, table } = from('table');
  if (isConversation(edit.state.name)) return withCarriedConflicts(merged, stored, notes);
  // Building the table again gives its statistics, from which the inferred notes follow.
  const built = await buildFromPlan(tableTarget(edit, stored, notes), stored.manifest, splicePlan(table, 0, 0));
  return snapshotAfterEdit(edit, merged, notes, { ...built, stored });
}

/** Records as they stood the stale saves that were merged, and not edited since. Whatever came in later stays. */
export async function takeSavesAsTheyStood(edit: TraceEdit, message: string | undefined): Promise<void> {
  for (const role of rolesOf(edit.state.name)) {
    const merged = edit.pasts[role]?.merged;
    if (!merged || !edit.trace.documents.includes(merged.into)) continue;
    await edit.recordEdit(edit.snapshotAt(merged.into), await asSaved(edit, merged), message);
    edit.pasts[role] = undefined;
    edit.tellAfterwards(
      'info',
      fileName(edit.state.name, role),
      () => `the stale save that was merged into document ${edit.numberOf(merged.into)} now stands as it was saved`,
    );
  }
}
