import fs from 'node:fs';
import { createRequire } from 'node:module';
import { join } from 'node:path';
import type Ignore from 'ignore';
import { within } from '../../tql/errors.ts';
import type { Workspace } from '../workspace.ts';
import { fileName, rolesOf } from './paths.ts';
import { readTextFile, warningsOf } from './text-file.ts';

export const IGNORE_FILE = '.tqlignore';

/** Whether the ignore file lists a path, relative to the workspace. A folder's ends in `/`. */
export type IgnoreRules = (path: string) => boolean;

export function ignoreRules(workspace: Workspace): IgnoreRules {
  const path = join(workspace.root, IGNORE_FILE);
  if (!fs.existsSync(path)) return () => false;
  const patterns = within(IGNORE_FILE, () => readTextFile(path, 'usage', warningsOf(workspace, IGNORE_FILE)));
  // On macOS both spellings of an accented letter lead to one file.
  const rules = (createRequire(import.meta.url)('ignore') as typeof Ignore)().add(patterns.normalize());
  return (name) => rules.ignores(name.normalize());
}

/** The first of a trace's working files that is ignored, whether or not it exists. */
export function ignoredFileOf(ignores: IgnoreRules, trace: string): string | undefined {
  return rolesOf(trace)
    .map((role) => fileName(trace, role))
    .find(ignores);
}
