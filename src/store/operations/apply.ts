import { applyTqlPatch, toPatch } from '../../tql/diff/apply.ts';
import { diffTables } from '../../tql/diff/document.ts';
import { retrace } from '../../tql/diff/retrace.ts';
import { TqlError } from '../../tql/errors.ts';
import { attributeEdits } from '../../tql/model/authorship.ts';
import { notesOf, sameFacet } from '../../tql/model/facets.ts';
import { versionOf } from '../../tql/table/version.ts';
import { refreshedNotes, snapshotAfterEdit, tableTarget, withCarriedConflicts } from '../edit/next-snapshot.ts';
import type { CommitResult } from '../edit/trace-edit.ts';
import { buildFromPlan } from '../table/from-plan.ts';
import type { Workspace } from '../workspace.ts';
import { type ChangeOptions, changeTrace, revisedSnapshot } from './change.ts';

/**
 * Applies an RFC 6902 patch to a trace's newest document, wholly or not at all.
 *
 * @example
 * await apply(workspace, { trace: 'sales', patch: [{ op: 'replace', path: '/table/rows/0/amount', value: '25' }] });
 */
export async function apply(workspace: Workspace, options: ChangeOptions & { patch: unknown }): Promise<CommitResult> {
  const patch = toPatch(options.patch);
  const paths = patch.flatMap((operation) => [
    operation.path,
    ...('from' in operation ? [String(operation.from)] : []),
  ]);
  const touches = (facet: string): boolean => paths.some((path) => path === '' || `${path}/`.startsWith(`/${facet}/`));
  const { commit } = await changeTrace(workspace, options, async (edit) => {
    const { snapshot } = edit;
    const before = touches('table') ? snapshot.toDocument() : { table: { columns: [], rows: [] }, ...snapshot.notes };
    const after = applyTqlPatch(before, patch);
    const notes = attributeEdits(snapshot.notes, notesOf(after), workspace.authorName);
    if (sameFacet(before.table, after.table)) return edit.record(await revisedSnapshot(edit, notes), options.message);

    const plan = retrace(diffTables(snapshot, versionOf(after)));
    const built = await buildFromPlan(tableTarget(edit, snapshot.stored, notes), snapshot.stored.manifest, plan);
    if (!sameFacet(built.stored.table.toFacet(), after.table)) {
      throw new TqlError(
        'invalid_patch',
        'the patched table cannot be written in this file',
        'a CSV file has no blank rows, and one with no header no column names; nothing was changed',
      );
    }
    // A patch that carries its own notes, as one from `diff --patch` does, says what they are to be.
    const next = touches('structure')
      ? withCarriedConflicts(snapshot, built.stored, refreshedNotes(edit, notes, built))
      : snapshotAfterEdit(edit, snapshot, notes, built);
    return edit.record(next, options.message);
  });
  return commit;
}
