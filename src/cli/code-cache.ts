import fs from 'node:fs';

/**
 * The file of the code cache that this very build of Node can use. V8 checks only its own version, so it would take the
 * cache of another build, and crash on it.
 */
export function codeCacheName(): string {
  const size = fs.statSync(process.execPath, { throwIfNoEntry: false })?.size;
  return `program-${process.version}-${process.platform}-${process.arch}-${size}.cache`;
}
