import { messageOf, TqlError } from '../../tql/errors.ts';

const CAUSES: Record<string, [problem: string, hint: string]> = {
  ENOSPC: ['the disk is full', 'free some space and try again; everything committed so far is safe'],
  EDQUOT: ['the disk quota is used up', 'free some space and try again; everything committed so far is safe'],
  EFBIG: ['the file would be larger than the system allows', 'raise the file size limit and try again'],
  EROFS: ['the file system is read-only', 'work in a copy on a disk that can be written'],
  EACCES: ['permission denied', 'check who owns the file and its folder, and whether they are read-only'],
  EPERM: ['permission denied', 'check who owns the file and its folder, and whether another program has it open'],
  EBUSY: ['the file is in use', 'close it in the other program, then try again'],
  ENOENT: ['no such file or folder', 'check the path'],
  ENOTDIR: ['a part of the path is not a folder', 'check the path'],
  EISDIR: ['this is a folder, not a file', 'name a file'],
  ENAMETOOLONG: ['the name is too long', 'give the file a shorter name'],
  EMFILE: ['too many files are open', 'raise the limit with ulimit -n'],
};

export function systemCode(error: unknown): string | undefined {
  return error instanceof Error && 'code' in error && typeof error.code === 'string' ? error.code : undefined;
}

export function isMissing(error: unknown): boolean {
  return systemCode(error) === 'ENOENT' || systemCode(error) === 'ENOTDIR';
}

/** Any thrown value as an error with a remedy. */
export function toTqlError(error: unknown): TqlError {
  if (error instanceof TqlError) return error;
  if (!(error instanceof Error && 'syscall' in error)) {
    return new TqlError(
      'internal',
      `unexpected failure: ${messageOf(error)}`,
      'this is a bug in tqlstore; `tqlstore verify` checks the store',
    );
  }
  const [problem, hint] = CAUSES[systemCode(error) ?? ''] ?? [error.message, 'check the disk, then try again'];
  const path = 'dest' in error ? error.dest : 'path' in error && error.path;
  return new TqlError('file_system', path ? `${path}: ${problem}` : problem, hint);
}
