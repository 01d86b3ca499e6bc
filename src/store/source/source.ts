import type { ReadingOptions } from '../../tql/csv/dialect.ts';
import { messageOf, TqlError } from '../../tql/errors.ts';
import { LIMITS, MB } from '../../tql/limits.ts';
import type { Provenance } from '../../tql/model/provenance.ts';
import type { Snapshot } from '../history/snapshot.ts';
import type { TableTarget } from '../table/builder.ts';
import type { FileTable } from '../table/from-file.ts';

/** A table as its source holds it now. */
export interface SourceTable extends FileTable {
  facts: Provenance;
  /** Whether its encoding and its dialect were worked out, as those of any text file are. */
  isGuessed?: boolean;
}

/** `earlier` is the document that the same part gave when it was last read. */
export type BuildTable = (
  target: TableTarget,
  given: ReadingOptions,
  earlier: Snapshot | undefined,
) => Promise<SourceTable>;

/** One table of a source, unpacked into a temporary file. */
export interface Extract {
  /** Why it seems to be no table. */
  objection?: string;
  /** Unset if there are no cells to make a table of. */
  build?: BuildTable;
}

/** A sheet of a workbook, or all that another source holds. */
export interface Part {
  sheet?: string;
  isHidden?: boolean;
  extract(): Promise<Extract>;
}

export interface Source {
  parts: Part[];
  close?(): void;
}

/** Opens a source. `scratch` gives a new path for a temporary file, which the caller removes. */
export type SourceReader = (path: string, scratch: () => string) => Promise<Source>;

export function tooLargeUnpacked(what = 'it', limit: number = LIMITS.unpackedBytes): TqlError {
  return new TqlError(
    'too_large',
    `unpacked, ${what} is larger than the limit of ${limit / MB} MB`,
    'save or unpack the table as CSV, which has no such limit, and commit that file',
  );
}

/** What a library threw at a file that it could not make sense of. Our own errors, and the system's, stay as they are. */
export function asDamage(error: unknown, what: string): unknown {
  if (error instanceof TqlError || (error instanceof Error && 'syscall' in error)) return error;
  return new TqlError(
    'unreadable_table',
    `${what} is damaged or incomplete (${messageOf(error).replace(/\.$/, '')})`,
    'if it is still being written, try again; otherwise save or download it anew',
  );
}

/** Refuses the flags that say how text is split, for a source that has its cells apart already. */
export function refuseFlags(given: ReadingOptions, allowed: readonly (keyof ReadingOptions)[], what: string): void {
  const stray = Object.keys(given).find((name) => !allowed.includes(name as keyof ReadingOptions));
  if (stray === undefined) return;
  const flag = stray.replace(/[A-Z]/g, (capital) => `-${capital.toLowerCase()}`);
  throw new TqlError('usage', `--${flag} does not apply to ${what}`, 'leave the flag out');
}
