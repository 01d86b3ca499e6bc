import { refreshNotes } from '../../tql/compose/refresh.ts';
import { describeDamage } from '../../tql/csv/damage.ts';
import { detectInNotes } from '../../tql/detect/detectors.ts';
import { findDrift, impressionsOf, raiseDrift } from '../../tql/detect/drift.ts';
import { matchColumns, type Rename } from '../../tql/diff/columns.ts';
import { movedNotes } from '../../tql/diff/moved-notes.ts';
import { carryConflicts, carryThroughNotes } from '../../tql/merge/carry.ts';
import { type Notes, sameFacet } from '../../tql/model/facets.ts';
import { chosenKey, keyColumns } from '../../tql/model/key.ts';
import { type Provenance, withProvenance } from '../../tql/model/provenance.ts';
import type { Finding } from '../../tql/questions/raise.ts';
import { shellWord } from '../../tql/shell-word.ts';
import { readCache, writeCache } from '../disk/cache.ts';
import type { Draft } from '../git/draft.ts';
import { Snapshot } from '../history/snapshot.ts';
import type { BuiltTable, TableTarget } from '../table/builder.ts';
import type { StoredTable } from '../table/stored.ts';
import { startingNotes } from '../working/fresh-start.ts';
import { isConversation } from '../working/paths.ts';
import type { TraceState } from '../working/state.ts';
import type { Workspace } from '../workspace.ts';

/** What is needed to make new documents for a trace. */
export interface Drafting {
  workspace: Workspace;
  state: TraceState;
  draft: Draft;
}

/** A key marked in `@structure` outranks one remembered from `--key`. */
function declaredKey(notes: Notes, remembered: readonly string[] = []): readonly string[] {
  return chosenKey(notes).length > 0 ? keyColumns(notes) : remembered;
}

export function tableTarget(
  { draft, state }: Drafting,
  previous: StoredTable | undefined,
  notes: Notes,
  key?: string[],
): TableTarget {
  return { draft, traceId: state.id, previous, key: key ?? declaredKey(notes, previous?.manifest.options.key) };
}

/** The cache names the last table of a trace whose notes this release has inferred. */
export function markInferred({ workspace, state }: Drafting, { tree }: StoredTable): void {
  writeCache(workspace.gitdir, `inferred/${state.id}`, Buffer.from(tree));
}

export function wasInferred({ workspace, state }: Drafting, { tree }: StoredTable): boolean {
  return readCache(workspace.gitdir, `inferred/${state.id}`)?.toString() === tree;
}

/** Notes with inference brought up to date with a table that was just built. A conversation's are kept as they are. */
export function refreshedNotes(drafting: Drafting, notes: Notes, built: BuiltTable): Notes {
  const { workspace, state } = drafting;
  if (isConversation(state.name)) return notes;
  const { options } = built.stored.manifest;
  const profile = built.profile();
  const refreshed = refreshNotes(
    startingNotes(workspace, state, notes),
    built.stored.table,
    profile,
    declaredKey(notes, options.key),
  );
  for (const warning of [...describeDamage(built.survey()), ...refreshed.warnings])
    workspace.notify('warning', state.name, warning);
  markInferred(drafting, built.stored);
  return refreshed.notes;
}

function warnOfGuesses({ workspace, state }: Drafting, guessed: readonly Rename[]): void {
  for (const { from, to } of guessed) {
    const command = `tqlstore rename ${[state.name, from, to].map(shellWord).join(' ')}`;
    const guess = `${to} is likely ${from} under a new name, so it has its notes, but unconfirmed`;
    workspace.notify('warning', state.name, `${guess}; \`${command}\` confirms that, and with --deny takes them back`);
  }
}

/** A whole column cannot have changed while a chunk has stayed as it was, so a small edit reads no rows for this. */
function driftFrom(before: StoredTable, after: StoredTable): Finding[] {
  const earlier = new Set(before.blobs.slice(1));
  if (after.blobs.some((blob) => earlier.has(blob))) return [];
  const impressions = impressionsOf(before.table);
  return findDrift(impressionsOf(after.table), { name: 'the version before', impressions, isSeries: true });
}

/** The document that follows from an edit of the notes, the table or both. A `provenance` is that of the new table. */
export function snapshotAfterEdit(
  drafting: Drafting,
  before: Snapshot,
  edited: Notes,
  built?: BuiltTable,
  provenance?: Provenance,
): Snapshot {
  let notes = edited;
  if (built) {
    const columns = matchColumns(before, { table: built.stored.table, notes });
    const { options } = built.stored.manifest;
    options.key &&= options.key.map((name) => columns.renamed.find(({ from }) => from === name)?.to ?? name);
    notes = movedNotes(before.notes, notes, columns);
    notes = refreshedNotes(drafting, provenance ? withProvenance(notes, provenance) : notes, built);
    if (!isConversation(drafting.state.name)) notes = raiseDrift(notes, driftFrom(before.stored, built.stored));
    warnOfGuesses(drafting, columns.guessed);
  } else if (!sameFacet(before.notes.meaning, notes.meaning) || !sameFacet(before.notes.structure, notes.structure)) {
    notes = detectInNotes(notes);
  }
  return withCarriedConflicts(before, built?.stored ?? before.stored, notes);
}

/** A document with exactly this table and these notes, and the conflicts that the change leaves open. */
export function withCarriedConflicts(before: Snapshot | undefined, stored: StoredTable, notes: Notes): Snapshot {
  const after = new Snapshot(stored, notes, []);
  if (!before) return after;
  const open =
    stored === before.stored
      ? carryThroughNotes(before.conflicts, before.notes, notes)
      : carryConflicts(before.conflicts, before, after);
  return new Snapshot(stored, notes, open);
}
