import fs from 'node:fs';
import { dirname, join, resolve } from 'node:path';
import { TqlError } from '../../tql/errors.ts';
import { inspect, makeFolder, replaceFile, syncFolder } from '../disk/files.ts';
import { system } from '../disk/system.ts';
import { newPublisher } from '../memory/publisher.ts';
import { FORMAT_VERSION, settingsPath, writeSettings } from '../settings.ts';
import { stateFolder } from '../working/state.ts';
import { STORE_FOLDER, Workspace, type WorkspaceOptions } from '../workspace.ts';

export type { Notice, Progress, Workspace, WorkspaceOptions } from '../workspace.ts';

/**
 * Opens the workspace that holds a folder.
 *
 * @example
 * const workspace = openWorkspace({ dir: 'data/2024' });
 */
export function openWorkspace(options: WorkspaceOptions): Workspace {
  const dir = system.realPath(options.dir);
  for (let root = dir; ; root = dirname(root)) {
    if (fs.existsSync(join(root, STORE_FOLDER))) return new Workspace(root, { ...options, dir });
    if (root === dirname(root))
      throw new TqlError(
        'no_workspace',
        `${dir} is not in a workspace`,
        'run `tqlstore init` in the folder that holds your tables',
      );
  }
}

/**
 * Makes a folder a workspace, or opens it if it is one.
 *
 * @example
 * const workspace = await initWorkspace({ dir: 'reports' });
 */
export async function initWorkspace(options: WorkspaceOptions): Promise<Workspace> {
  const gitdir = resolve(options.dir, STORE_FOLDER);
  if (!fs.existsSync(settingsPath(gitdir))) {
    makeFolder(gitdir);
    const { init } = await import('../git/isomorphic.ts');
    await init({ fs, gitdir, bare: true, defaultBranch: 'main' });
    // Keeps the store out of any code repository around it, without touching that repository.
    replaceFile(gitdir, join(gitdir, '.gitignore'), '*\n');
    for (const folder of ['objects', 'refs']) syncFolder(join(gitdir, folder));
    writeSettings(gitdir, { formatVersion: FORMAT_VERSION, ...newPublisher(gitdir), remotes: [] });
  }
  return openWorkspace(options);
}

/** A value that changes whenever any process commits here. Every commit rewrites a state, and so touches their folder. */
export function lastActivity(workspace: Workspace): bigint | undefined {
  return inspect(stateFolder(workspace))?.mtimeNs;
}
