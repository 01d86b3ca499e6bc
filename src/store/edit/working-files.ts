import type { ReadingOptions } from '../../tql/csv/dialect.ts';
import type { Notes } from '../../tql/model/facets.ts';
import type { Snapshot } from '../history/snapshot.ts';
import type { FileUpdate } from '../working/file.ts';

export interface CaptureOptions {
  reading?: ReadingOptions;
  message?: string;
  /** Refuses a table whose last record is cut short. */
  whole?: boolean;
  /** Adds to the notes of a table that has new columns. */
  enrich?: (snapshot: Snapshot) => Notes;
}

/** The files in which a user edits a trace. */
export interface WorkingFiles {
  /** Records what the user has changed in them. */
  capture(options: CaptureOptions): Promise<void>;
  /** What it takes to make them show the final document. */
  updates(final: Snapshot, restoresMissing: boolean): FileUpdate[];
}
