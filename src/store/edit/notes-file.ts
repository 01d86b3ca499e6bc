import { TqlError } from '../../tql/errors.ts';
import { withOwnCredits } from '../../tql/merge/stale-credits.ts';
import { editedBy } from '../../tql/model/authorship.ts';
import { cell, type Notes, sameNotes } from '../../tql/model/facets.ts';
import { withFacet } from '../../tql/model/rows.ts';
import { completeDocument } from '../../tql/text/read.ts';
import { type Respelled, respell } from '../../tql/text/spelling.ts';
import { isInToolForm } from '../../tql/text/tool-form.ts';
import type { Decoding } from '../table/decode.ts';
import { readTqlFile } from '../working/text-file.ts';
import type { Workspace } from '../workspace.ts';

/** What a notes file holds. It may leave facets out. */
export function readNotesFile(path: string, name: string, decoding: Decoding): Partial<Notes> {
  const [{ table, ...written }, second] = readTqlFile(path, name, decoding);
  if (table?.columns.length === 0 && isInToolForm(completeDocument(written))) {
    throw new TqlError(
      'invalid_tql',
      'the tql tool, which cannot read a notes file, has written a conversation over this one',
      'delete it to have it written again; `tqlstore export --format tql` gives a file for that tool',
    );
  }
  if (table || second) {
    throw new TqlError(
      'invalid_tql',
      'a notes file holds no @table and only one document',
      'to trace it as a conversation, give it a name such as audit.tql',
    );
  }
  return written;
}

/** `--key` overrides any mark that `@structure` has. */
export function markKey(notes: Notes, key: readonly string[]): Notes {
  return withFacet(
    notes,
    'structure',
    notes.structure.rows.map((row) => ({ ...row, key: key.includes(cell(row, 'column')) ? 'true' : '' })),
  );
}

/** A person's edit of a notes file. */
export interface NotesEdit {
  known: Notes;
  /** A facet that is left out stays as it was known. */
  written: Partial<Notes>;
  key: readonly string[] | undefined;
  isStale?: boolean;
}

/** The notes to record for a table with these columns. They are `known` itself if nothing changed. */
export function editedNotes(
  workspace: Workspace,
  { known, written, key, isStale = false }: NotesEdit,
  columns: readonly string[],
): Respelled<Notes> {
  const { notes: spelled, doubts } = respell({ ...known, ...written }, known, columns);
  const matched = withOwnCredits(known, spelled, workspace.authorName, isStale);
  const notes = sameNotes(known, matched) ? known : editedBy(known, matched, workspace.authorName);
  return { notes: key ? markKey(notes, key) : notes, doubts };
}
