import { createHash } from 'node:crypto';
import { MB } from '../../tql/limits.ts';
import { readAt, withFile } from '../disk/files.ts';

/** What tells whether a file still begins as it did. A writer that only appends leaves it as it is. */
export function digestOfStart(path: string, length: number): string {
  return withFile(path, 'r', (fd) => {
    const hash = createHash('sha1');
    const block = Buffer.allocUnsafe(Math.min(MB, length));
    for (let at = 0; at < length; at += MB) hash.update(readAt(fd, at, Math.min(MB, length - at), block));
    return hash.digest('hex');
  });
}
