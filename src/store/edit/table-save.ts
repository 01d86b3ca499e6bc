import { unique } from '../../tql/collections.ts';
import { notesFates, tableFates } from '../../tql/merge/stale.ts';
import { NOTE_FACETS, type NoteFacetName, type Notes, sameNotes } from '../../tql/model/facets.ts';
import type { Provenance } from '../../tql/model/provenance.ts';
import { respell } from '../../tql/text/spelling.ts';
import type { Oid } from '../git/object.ts';
import { Snapshot } from '../history/snapshot.ts';
import type { BuiltTable } from '../table/builder.ts';
import type { WorkingFile } from '../working/file.ts';
import { afterOrdinarySave } from '../working/past.ts';
import type { Role } from '../working/paths.ts';
import { warnOfLosses } from './damaged-save.ts';
import { refreshedNotes, snapshotAfterEdit } from './next-snapshot.ts';
import { editedNotes, type NotesEdit } from './notes-file.ts';
import { type Evidence, findStaleOrigin, mergeStaleSave, type StaleSave, warnOfUndoing } from './stale-save.ts';
import type { TraceEdit } from './trace-edit.ts';
import type { CaptureOptions } from './working-files.ts';

/** What a table's working files were found to hold. */
export interface TableSave {
  files: Record<Role, WorkingFile>;
  /** What they were last in step with; nothing for a new trace. */
  before: Snapshot | undefined;
  /** Nothing if the table is as it was. */
  built: BuiltTable | undefined;
  notesEdit: NotesEdit;
  /** What follows from that edit. */
  notes: Notes;
}

type Commits = Partial<Record<Role, Oid>>;

export function snapshotAfterSave(
  edit: TraceEdit,
  { before, built, notes, provenance }: Pick<TableSave, 'before' | 'built' | 'notes'> & { provenance?: Provenance },
  { enrich }: CaptureOptions,
): Snapshot | undefined {
  const after = before
    ? snapshotAfterEdit(edit, before, notes, built, provenance)
    : built && new Snapshot(built.stored, refreshedNotes(edit, notes, built), []);
  const hasNewColumns = after && built && before?.columns.join() !== after.columns.join();
  return hasNewColumns && enrich ? new Snapshot(after.stored, enrich(after, !before), after.conflicts) : after;
}

/** The files whose content differs. A table is also built to read the same bytes in another way. */
function savedRoles({ before, built, notesEdit: { known, written } }: TableSave): Role[] {
  const roles: Role[] = built && built.stored.tree !== before?.stored.tree ? ['main'] : [];
  return sameNotes(known, { ...known, ...written }) ? roles : [...roles, 'notes'];
}

function writtenFacets({ written }: NotesEdit): NoteFacetName[] {
  return NOTE_FACETS.filter((name) => written[name]);
}

/** What one file was saved with, and how to weigh that against what came in. */
function exhibitOf({ notesEdit }: TableSave, after: Snapshot, role: Role): [saved: Snapshot, evidence: Evidence] {
  if (role === 'main') return [after, tableFates];
  const { known, written } = notesEdit;
  const { notes } = respell({ ...known, ...written }, known, after.columns);
  const evidence: Evidence = ({ earlier, current, saved }) => {
    const held = Object.fromEntries(writtenFacets(notesEdit).map((name) => [name, saved.notes[name]]));
    return notesFates(earlier.notes, current.notes, held);
  };
  return [new Snapshot(after.stored, notes, []), evidence];
}

/** The part of a save that is in these files, as an edit of `before`. */
function partOf(edit: TraceEdit, save: TableSave, roles: Role[], before: Snapshot, isStale: boolean): TableSave {
  const built = roles.includes('main') ? save.built : undefined;
  const written = roles.includes('notes') ? save.notesEdit.written : {};
  const notesEdit = { ...save.notesEdit, known: before.notes, written, isStale };
  const { notes } = editedNotes(edit.workspace, notesEdit, (built?.stored ?? before.stored).manifest.columns);
  return { ...save, before, built, notesEdit, notes };
}

/** The user has been told of whatever is odd in the table as a whole, and need not hear it of each part. */
function quietly(edit: TraceEdit, part: TableSave, options: CaptureOptions): Promise<Snapshot | undefined> {
  const silent = edit.workspace.with({ onNotice: undefined });
  return edit.onBehalfOf(silent, async () => snapshotAfterSave(edit, part, options));
}

/**
 * Records a save of either file or both, and returns the commit whose content each saved file holds. A stale file is a
 * branch from its own origin, and the other one is an edit of the newest document all the same.
 */
export async function recordTableSave(edit: TraceEdit, save: TableSave, options: CaptureOptions): Promise<Commits> {
  const { files, before, built } = save;
  const after = snapshotAfterSave(edit, save, options);
  if (!after) return {};
  const saved = savedRoles(save);
  const originOf = (role: Role): Oid | undefined => findStaleOrigin(edit, files[role], ...exhibitOf(save, after, role));
  const origins = new Map(saved.map((role) => [role, options.asIs ? undefined : originOf(role)]));
  const ordinary = saved.filter((role) => !origins.get(role));
  const found: Commits = {};

  const isStale = before && ordinary.length < saved.length;
  const own = isStale ? await quietly(edit, partOf(edit, save, ordinary, before, false), options) : after;
  const parent = edit.head;
  if (own && (!isStale || ordinary.length > 0))
    await edit.recordEdit(files.main.base || !built ? before : undefined, own, options.message);
  if (parent && edit.head && ordinary.includes('main')) warnOfLosses(edit, parent, edit.head);
  for (const role of ordinary) {
    found[role] = edit.head;
    if (edit.head && !options.asIs) warnOfUndoing(edit, files[role], edit.head, ...exhibitOf(save, after, role));
    edit.pasts[role] = options.asIs ? undefined : afterOrdinarySave(edit.pasts[role]);
  }

  for (const origin of unique([...origins.values()].filter((commit) => commit !== undefined))) {
    const roles = saved.filter((role) => origins.get(role) === origin);
    const branched = await quietly(edit, partOf(edit, save, roles, edit.snapshotAt(origin), true), options);
    const commit = branched ? await edit.recordAside(origin, branched) : origin;
    warnOfLosses(edit, origin, commit);
    const held: StaleSave['files'] = roles.map((role) => [
      role,
      role === 'main' ? ['table'] : writtenFacets(save.notesEdit),
    ]);
    await mergeStaleSave(edit, { origin, saved: commit, files: held }, options.message);
    for (const role of roles) found[role] = commit;
  }
  return found;
}
