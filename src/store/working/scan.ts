import fs from 'node:fs';
import { createRequire } from 'node:module';
import { join } from 'node:path';
import type Ignore from 'ignore';
import { within } from '../../tql/errors.ts';
import { toTqlError } from '../disk/system-errors.ts';
import { STORE_FOLDER, type Workspace } from '../workspace.ts';
import { ownerOf } from './owner.ts';
import { isPlainText, isWorkingFile } from './paths.ts';
import { readState } from './state.ts';
import { readTextFile, warningsOf } from './text-file.ts';

export const IGNORE_FILE = '.tqlignore';

/** Whether a path, relative to the workspace, is left alone when folders are searched or watched. */
export type SkipTest = (path: string, isFolder: boolean) => boolean;

/** Hidden files and folders, `node_modules`, and the lock and temporary files of office programs and editors. */
const ALWAYS_SKIPPED = /(^|\/)([.~][^/]*|node_modules)(\/|$)|\.(tmp|temp|partial)\.\w+$/i;

function ignoredPatterns(workspace: Workspace): string | undefined {
  const path = join(workspace.root, IGNORE_FILE);
  if (!fs.existsSync(path)) return undefined;
  return within(IGNORE_FILE, () => readTextFile(path, 'usage', warningsOf(workspace, IGNORE_FILE)));
}

function isTracked(workspace: Workspace, name: string): boolean {
  const state = readState(workspace, name);
  return state !== undefined && !state.untracked;
}

export function skipTest(workspace: Workspace): SkipTest {
  const patterns = ignoredPatterns(workspace);
  const rules = patterns ? (createRequire(import.meta.url)('ignore') as typeof Ignore)().add(patterns) : undefined;
  return (path, isFolder) => {
    if (path === '') return false;
    if (!isFolder && !isWorkingFile(path)) return true;
    const name = isFolder ? `${path}/` : ownerOf(workspace, path);
    if (isPlainText(name) && !isTracked(workspace, name)) return true;
    return ALWAYS_SKIPPED.test(name) || (rules?.ignores(name) ?? false);
  };
}

/** The tables, notes files and conversation files below a folder. Links are not followed. */
export function scanFolder(workspace: Workspace, folder: string, skips = skipTest(workspace)): string[] {
  let entries: fs.Dirent[];
  try {
    entries = fs.readdirSync(join(workspace.root, folder), { withFileTypes: true });
  } catch (error) {
    workspace.notify('warning', undefined, toTqlError(error).message);
    return [];
  }
  // A folder with a store of its own is another workspace.
  if (folder !== '' && entries.some(({ name }) => name === STORE_FOLDER)) return [];
  return entries.flatMap((entry) => {
    const path = folder === '' ? entry.name : `${folder}/${entry.name}`;
    if (skips(path, entry.isDirectory())) return [];
    if (entry.isDirectory()) return scanFolder(workspace, path, skips);
    return entry.isFile() ? [path] : [];
  });
}
