/** The stable codes of {@link TqlError}, as they appear in `--json` output. */
export type ErrorCode =
  | 'usage'
  | 'not_found'
  | 'ambiguous'
  | 'exists'
  | 'no_workspace'
  | 'unreadable_table'
  | 'unencodable'
  | 'invalid_tql'
  | 'invalid_reference'
  | 'invalid_patch'
  | 'invalid_formula'
  | 'invalid_query'
  | 'invalid_import'
  | 'unsafe_path'
  | 'too_large'
  | 'file_changing'
  | 'locked'
  | 'damaged'
  | 'newer_format'
  | 'file_system'
  | 'remote_unreachable'
  | 'remote_auth'
  | 'push_rejected'
  | 'ignored'
  | 'purged'
  | 'unconfirmed'
  | 'daemon'
  | 'not_installed'
  | 'stopped'
  | 'internal';

/**
 * Every failure that a user can mend: what went wrong and where, and what to do next.
 *
 * @example
 * try { parseReference('@nothing'); } catch (error) { if (error instanceof TqlError) report(error.code, error.hint); }
 */
export class TqlError extends Error {
  override readonly name = 'TqlError';

  constructor(
    readonly code: ErrorCode,
    message: string,
    readonly hint: string,
  ) {
    super(message);
  }

  /** The same error, with the file or trace that it is about in front. */
  within(place: string): TqlError {
    if (this.message.startsWith(place)) return this;
    return new TqlError(this.code, `${place}${/^line \d/.test(this.message) ? ',' : ':'} ${this.message}`, this.hint);
  }

  toJSON(): { code: ErrorCode; message: string; hint: string } {
    return { code: this.code, message: this.message, hint: this.hint };
  }
}

/** Runs `work`, and names `place` in any {@link TqlError} that it throws. */
export function within<T>(place: string, work: () => T): T {
  try {
    return work();
  } catch (error) {
    throw error instanceof TqlError ? error.within(place) : error;
  }
}

/** What `work` gives, or undefined if it throws a {@link TqlError}. */
export function unlessRefused<T>(work: () => T): T | undefined {
  try {
    return work();
  } catch (error) {
    if (error instanceof TqlError) return undefined;
    throw error;
  }
}

export function messageOf(error: unknown): string {
  return error instanceof Error ? error.message : String(error);
}
