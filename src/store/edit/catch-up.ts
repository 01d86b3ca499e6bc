import { refreshNotes } from '../../tql/compose/refresh.ts';
import { type Notes, sameNotes } from '../../tql/model/facets.ts';
import { splicePlan } from '../../tql/table/rewrite.ts';
import type { Snapshot } from '../history/snapshot.ts';
import { buildFromPlan } from '../table/from-plan.ts';
import { isConversation } from '../working/paths.ts';
import { type Drafting, markInferred, tableTarget, wasInferred } from './next-snapshot.ts';

/**
 * A document's notes as this release infers them. A table that an earlier one committed, here or in another
 * workspace, lacks the questions of newer detectors, and a result must not be called certain without them.
 */
export async function caughtUpNotes(drafting: Drafting, { stored, table, notes }: Snapshot): Promise<Notes> {
  if (isConversation(drafting.state.name) || wasInferred(drafting, stored)) return notes;
  const target = tableTarget(drafting, stored, notes);
  const built = await buildFromPlan(target, stored.manifest, splicePlan(table, 0, 0));
  const fresh = refreshNotes(notes, table, built.profile(), target.key).notes;
  // Notes that differ may never be recorded, as in a dry run. If they are, the next call finds them equal.
  if (sameNotes(notes, fresh)) markInferred(drafting, stored);
  return fresh;
}
