import fs from 'node:fs';
import { join } from 'node:path';
import { initWorkspace } from '../../store/operations/workspace.ts';
import { changeRemote } from '../../store/settings.ts';
import { STORE_FOLDER, type Workspace, type WorkspaceOptions } from '../../store/workspace.ts';
import { TqlError } from '../../tql/errors.ts';
import type { Connection } from '../transport/transport.ts';
import { checkUrl } from '../transport/url.ts';
import { type Pulled, pull } from './pull.ts';
import { addRemote } from './remotes.ts';

export interface CloneOptions extends WorkspaceOptions, Connection {
  url: string;
  /** Only these traces, now and in later pulls that name none. */
  traces?: string[];
  memoryOnly?: boolean;
}

/**
 * Makes a workspace in `dir` from a remote, with its working files. Files that are already there are merged, and
 * held back from pushes.
 *
 * @example
 * const { workspace } = await clone({ url: 'git@git.example.com:data/meanings.git', dir: 'meanings' });
 */
export async function clone(options: CloneOptions): Promise<Pulled & { workspace: Workspace }> {
  const { dir, traces = [], memoryOnly } = options;
  const url = checkUrl(options.url, '.');
  if (fs.existsSync(join(dir, STORE_FOLDER))) {
    throw new TqlError(
      'exists',
      `${dir} is already a workspace`,
      'use `tqlstore remote add` and `tqlstore pull` there, or name another folder',
    );
  }
  const isNewFolder = !fs.existsSync(dir);
  const workspace = await initWorkspace(options);
  try {
    await addRemote(workspace, { name: 'origin', url, memoryOnly });
    if (traces.length > 0) await changeRemote(workspace.gitdir, 'origin', { partial: true });
    return { workspace, ...(await pull(workspace, options)) };
  } catch (error) {
    // Nothing has arrived, and a half-made workspace would stand in the way of trying again.
    if (workspace.refs.names('refs/heads').length === 0)
      fs.rmSync(isNewFolder ? dir : workspace.gitdir, { recursive: true });
    throw error;
  }
}
