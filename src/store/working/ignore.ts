import fs from 'node:fs';
import { createRequire } from 'node:module';
import { join } from 'node:path';
import type Ignore from 'ignore';
import { within } from '../../tql/errors.ts';
import { toTqlError } from '../disk/system-errors.ts';
import type { Workspace } from '../workspace.ts';
import { fileName, rolesOf } from './paths.ts';
import { readTextFile, warningsOf } from './text-file.ts';

export const IGNORE_FILE = '.tqlignore';

/** Whether an ignore file lists a path, relative to the workspace. A folder's ends in `/`. */
export type IgnoreRules = (path: string) => boolean;

function parseRules(patterns: string): Ignore.Ignore {
  // On macOS both spellings of an accented letter lead to one file.
  return (createRequire(import.meta.url)('ignore') as typeof Ignore)().add(patterns.normalize());
}

function readRules(workspace: Workspace, folder: string): Ignore.Ignore | undefined {
  const name = folder + IGNORE_FILE;
  const path = join(workspace.root, name);
  if (!fs.existsSync(path)) return undefined;
  try {
    return parseRules(within(name, () => readTextFile(path, 'usage', warningsOf(workspace, name))));
  } catch (error) {
    if (folder === '') throw error;
    workspace.notify('warning', undefined, `${toTqlError(error).message}; all of ${folder} is ignored meanwhile`);
    return parseRules('*');
  }
}

/** The root's file, and those of the folders on the way to a path. Each is read once, and any of them can list it. */
export function ignoreRules(workspace: Workspace): IgnoreRules {
  const known = new Map([['', readRules(workspace, '')]]);
  const rulesIn = (folder: string): Ignore.Ignore | undefined => {
    if (!known.has(folder)) known.set(folder, readRules(workspace, folder));
    return known.get(folder);
  };
  return (path) =>
    Array.from(path.matchAll(/[^/]+/g), ({ index }) => index).some((start) =>
      rulesIn(path.slice(0, start))?.ignores(path.slice(start).normalize()),
    );
}

/** The first of a trace's working files that is ignored, whether or not it exists. */
export function ignoredFileOf(ignores: IgnoreRules, trace: string): string | undefined {
  return rolesOf(trace)
    .map((role) => fileName(trace, role))
    .find(ignores);
}
