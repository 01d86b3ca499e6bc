import { unique } from '../../tql/collections.ts';
import { matchColumns, type Rename } from '../../tql/diff/columns.ts';
import { followColumns } from '../../tql/diff/follow-columns.ts';
import { TqlError } from '../../tql/errors.ts';
import { carryTakenNotes } from '../../tql/merge/rewritten-notes.ts';
import { editedBy } from '../../tql/model/authorship.ts';
import type { Notes } from '../../tql/model/facets.ts';
import { describedColumns } from '../../tql/model/question.ts';
import { respell } from '../../tql/text/spelling.ts';
import { readCommit } from '../git/commit.ts';
import type { Oid } from '../git/object.ts';
import { parseConflicts } from '../history/conflicts-file.ts';
import { LooseDocument } from '../history/loose-document.ts';
import { Snapshot } from '../history/snapshot.ts';
import { readableParents } from '../history/stand-ins.ts';
import type { BuiltTable } from '../table/builder.ts';
import { buildFromChunks } from '../table/from-chunks.ts';
import { type Layout, parseManifest } from '../table/manifest.ts';
import { isConversation } from '../working/paths.ts';
import type { Merging } from './merge-snapshots.ts';
import { refreshedNotes, snapshotAfterEdit, tableTarget, withCarriedConflicts } from './next-snapshot.ts';

/** An earlier commit that a person's files came from, and the document that it amounts to. */
interface Origin {
  files: LooseDocument;
  snapshot: Snapshot;
}

function warn({ workspace, state }: Merging, message: string): void {
  workspace.notify('warning', state.name, message);
}

/** Only how to split is taken from a manifest. All that it counts is counted again. */
function layoutOf(merging: Merging, files: LooseDocument, earlier: Origin | undefined): Layout {
  if (earlier && earlier.files.manifest === files.manifest) return earlier.snapshot.stored.manifest;
  try {
    return parseManifest(files.manifest ? files.text(files.manifest) : '');
  } catch (error) {
    if (!earlier || !(error instanceof TqlError) || error.code === 'newer_format') throw error;
    warn(merging, 'manifest.json is missing or malformed, so the table is split as it was before');
    return earlier.snapshot.stored.manifest;
  }
}

function buildTable(merging: Merging, files: LooseDocument, origins: Origin[], notes: Notes): Promise<BuiltTable> {
  const earlier = origins.find((origin) => origin.files.manifest === files.manifest) ?? origins[0];
  const { encoding, dialect, options } = layoutOf(merging, files, earlier);
  return buildFromChunks(tableTarget(merging, earlier?.snapshot.stored, notes, options.key), {
    files: files.chunks,
    layout: { encoding, dialect, options: { ...options } },
    warn: (message) => warn(merging, message),
  });
}

/** The columns that were renamed in the header alone, so that the files of notes still have their old names. */
function renamesBehind(merging: Merging, { files, snapshot }: Origin): Rename[] {
  const { draft, history } = merging;
  const isGone = (column: string): boolean => !snapshot.columns.includes(column);
  if (!describedColumns(files.notes()).some(isGone)) return [];
  let written: Oid | undefined = files.commit;
  while (written && draft.standIn(written)) [written] = history.parents(written);
  return written ? matchColumns(merging.snapshotAt(written), snapshot).renamed.filter(({ from }) => isGone(from)) : [];
}

/**
 * A row that a person has rewritten is theirs, as in a notes file, though not in a merge. Where `mayBeInferred`, only
 * a definition is: the other rows may be tqlstore's own work, which git has reverted or squashed.
 */
function notesIn(merging: Merging, files: LooseDocument, origins: Origin[], mayBeInferred: boolean): Notes {
  const renames = origins[0] ? renamesBehind(merging, origins[0]) : [];
  const renamed = (notes: Notes): Notes => followColumns(notes, renames);
  const written = renamed(files.notes((message) => warn(merging, message)));
  const earlier = origins.map((origin) => ({
    written: renamed(origin.files.notes()),
    taken: renamed(origin.snapshot.notes),
  }));
  const taking = (taken: Notes): Notes => carryTakenNotes({ written, taken }, earlier);
  const [only, second] = earlier;
  if (!only || second || isConversation(merging.state.name)) return taking(written);
  const { authorName } = merging.workspace;
  if (mayBeInferred) return taking({ ...written, meaning: editedBy(only.written, written, authorName).meaning });
  const { notes, doubts } = respell(written, only.written, origins[0]?.snapshot.columns ?? []);
  for (const doubt of doubts) warn(merging, doubt);
  return taking(editedBy(only.written, notes, authorName));
}

/** The document that a commit made with stock git amounts to. It throws if that cannot be told. */
export async function readEdit(merging: Merging, commit: Oid): Promise<Snapshot> {
  const files = new LooseDocument(merging.draft, commit);
  const origins = readableParents(merging.draft, merging.history, commit).map((parent) => ({
    files: new LooseDocument(merging.draft, parent),
    snapshot: merging.snapshotAt(parent),
  }));
  const sameTable = origins.find((origin) => files.hasTableOf(origin.files));
  const mayBeInferred = !sameTable || readCommit(merging.draft, commit).trace !== undefined;
  // The notes that were inferred from the very same table go first.
  const notes = notesIn(merging, files, unique([sameTable ?? [], origins].flat()), mayBeInferred);
  const sameConflicts = origins.find((origin) => origin.files.conflicts === files.conflicts);
  const conflicts =
    sameConflicts?.snapshot.conflicts ?? (files.conflicts ? parseConflicts(files.text(files.conflicts)) : []);
  const withConflicts = ({ snapshot }: Origin): Snapshot => new Snapshot(snapshot.stored, snapshot.notes, conflicts);
  const isKeptAsWritten = isConversation(merging.state.name);

  if (sameTable) {
    const before = withConflicts(sameTable);
    return isKeptAsWritten
      ? withCarriedConflicts(before, before.stored, notes)
      : snapshotAfterEdit(merging, before, notes);
  }
  const built = await buildTable(merging, files, origins, notes);
  // Conflicts that came with the commit already name rows of its own table.
  if (!sameConflicts) return new Snapshot(built.stored, refreshedNotes(merging, notes, built), conflicts);
  const before = withConflicts(sameConflicts);
  return isKeptAsWritten
    ? withCarriedConflicts(before, built.stored, notes)
    : snapshotAfterEdit(merging, before, notes, built);
}
