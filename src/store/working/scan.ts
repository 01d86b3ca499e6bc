import fs from 'node:fs';
import { join } from 'node:path';
import { toTqlError } from '../disk/system-errors.ts';
import { STORE_FOLDER, type Workspace } from '../workspace.ts';
import { IGNORE_FILE, ignoredFileOf, ignoreRules } from './ignore.ts';
import { wasPurgedHere } from './left-files.ts';
import { ownerOf } from './owner.ts';
import { isPlainText, isSource, isWorkingFile } from './paths.ts';
import { readState } from './state.ts';

export { IGNORE_FILE };

/** Whether a path, relative to the workspace, is left alone when folders are searched or watched. */
export type SkipTest = (path: string, isFolder: boolean) => boolean;

/** Hidden files and folders, `node_modules`, and the lock and temporary files of office programs and editors. */
const ALWAYS_SKIPPED = /(^|\/)([.~][^/]*|node_modules)(\/|$)|\.(tmp|temp|partial)\.\w+$/i;

function isTracked(workspace: Workspace, name: string): boolean {
  const state = readState(workspace, name);
  return state !== undefined && !state.untracked;
}

/** What nobody expects to be traced, so that not even `status` mentions it. */
export function silentSkipTest(workspace: Workspace, ignores = ignoreRules(workspace)): SkipTest {
  return (path, isFolder) => {
    if (path === '') return false;
    if (!isFolder && !isWorkingFile(path) && !isSource(path)) return true;
    const name = isFolder ? `${path}/` : ownerOf(workspace, path);
    if (isPlainText(name) && !isTracked(workspace, name)) return true;
    return ALWAYS_SKIPPED.test(name) || ignores(name);
  };
}

export function skipTest(workspace: Workspace): SkipTest {
  const ignores = ignoreRules(workspace);
  const skipsSilently = silentSkipTest(workspace, ignores);
  const told = new Set<string>();
  const reasonToSkip = (name: string): string | undefined => {
    if (ignoredFileOf(ignores, name)) return `${IGNORE_FILE} lists its notes file`;
    // Asked each time, since a watcher outlives a purge.
    return workspace.settings.purges && !isTracked(workspace, name) && wasPurgedHere(workspace, name)
      ? 'it was purged'
      : undefined;
  };
  return (path, isFolder) => {
    if (skipsSilently(path, isFolder)) return true;
    if (isFolder || isSource(path)) return false;
    const name = ownerOf(workspace, path);
    const reason = reasonToSkip(name);
    if (reason === undefined) return false;
    if (!told.has(name)) workspace.notify('info', name, `passed over, since ${reason}; it is committed only by name`);
    told.add(name);
    return true;
  };
}

/** The tables, notes files, conversation files and sources below a folder. Links are not followed. */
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
