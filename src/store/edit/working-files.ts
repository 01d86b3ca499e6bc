import type { ReadingOptions } from '../../tql/csv/dialect.ts';
import type { Notes } from '../../tql/model/facets.ts';
import type { Oid } from '../git/object.ts';
import type { Snapshot } from '../history/snapshot.ts';
import type { FileUpdate } from '../working/file.ts';
import type { Role } from '../working/paths.ts';

export interface CaptureOptions {
  reading?: ReadingOptions;
  message?: string;
  /** Refuses a table whose last record is cut short. */
  whole?: boolean;
  /** Reads a table that is still being written, up to its last whole record, and never replaces it. */
  growing?: { mayBeShorter: boolean };
  /** Takes a stale save for an edit of the newest document, and so too the loss of fields that the `tql` tool drops. */
  asIs?: boolean;
  /** Puts those fields back even so. */
  keepsFields?: boolean;
  /** Adds to the notes of a table that has new columns. */
  enrich?: (snapshot: Snapshot, isNew: boolean) => Notes;
}

/** The files in which a user edits a trace. */
export interface WorkingFiles {
  /** For each file, the commit whose content it was found to hold. */
  readonly found: Partial<Record<Role, Oid>>;
  /** Records what the user has changed in them. */
  capture(options: CaptureOptions): Promise<void>;
  /** In place of `capture`: reads nothing, and has each file that may hold edits written again. Returns their names. */
  discard(): string[];
  /** What it takes to make them show the final document. */
  updates(final: Snapshot, restoresMissing: boolean): FileUpdate[];
}
