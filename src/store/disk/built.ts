import { createRequire } from 'node:module';
import { dirname, join } from 'node:path';

/** A compiled module of this package, for a thread or a process to run. The caller may itself be in a bundle. */
export function builtFile(path: string): string {
  return join(dirname(createRequire(import.meta.url).resolve('tqlstore/package.json')), 'dist', path);
}
