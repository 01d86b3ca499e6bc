import { isRecord, parseJson } from '../../tql/collections.ts';
import { type ErrorCode, TqlError } from '../../tql/errors.ts';
import { readCache, writeCache } from '../disk/cache.ts';
import { inspect } from '../disk/files.ts';
import { encodeName } from '../git/ref-names.ts';
import type { Workspace } from '../workspace.ts';
import { filePath } from './paths.ts';
import { signature } from './stamp.ts';

// `status` does not read untracked files, so the watcher leaves word of why it could not trace one.

export function noteRefusal(workspace: Workspace, file: string, error: TqlError): void {
  const seen = signature(inspect(filePath(workspace, file, 'main')));
  writeCache(
    workspace.gitdir,
    `refusals/${encodeName(file)}`,
    Buffer.from(JSON.stringify({ ...error.toJSON(), seen })),
  );
}

/** Why a file was refused, if it has not changed since. */
export function refusalOf(workspace: Workspace, file: string): TqlError | undefined {
  const noted = parseJson(readCache(workspace.gitdir, `refusals/${encodeName(file)}`)?.toString() ?? 'null');
  if (!isRecord(noted) || noted.seen !== signature(inspect(filePath(workspace, file, 'main')))) return undefined;
  return new TqlError(noted.code as ErrorCode, String(noted.message), String(noted.hint));
}
