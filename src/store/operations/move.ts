import { basename, posix } from 'node:path';
import { inspect } from '../disk/files.ts';
import type { CommitResult } from '../edit/trace-edit.ts';
import { markTrace } from '../edit/upkeep.ts';
import { follow, knownSource } from '../working/followed.ts';
import { findState } from '../working/lookup.ts';
import { folded, isSource, requireInside } from '../working/paths.ts';
import type { Workspace } from '../workspace.ts';
import { type ChangeOptions, changeTrace } from './change.ts';

/**
 * Renames a trace and its working files. Its history stays, and teammates get the rename when they pull.
 *
 * @example
 * await move(workspace, { trace: 'sales.csv', path: 'archive/sales-2024.csv' });
 */
export async function move(workspace: Workspace, options: ChangeOptions & { path: string }): Promise<CommitResult> {
  const inside = requireInside(workspace, options.path);
  const isFolder = options.path.endsWith('/') || inspect(`${workspace.root}/${inside}`)?.isDirectory();
  // Where case is ignored, a path resolves to the spelling on the disk, which a move may be meant to change.
  const typed = basename(options.path);
  const spelled = folded(typed) === folded(basename(inside)) ? posix.join(posix.dirname(inside), typed) : inside;
  const rename = isFolder ? posix.join(inside, basename(findState(workspace, options.trace).name)) : spelled;
  return (await changeTrace(workspace, { ...options, rename }, (edit) => edit.recordMove(options.message))).commit;
}

/**
 * Stops tracing a file. Its history, its files and teammates' copies all stay, and committing it by name resumes.
 * Given a source, it stops following that, and leaves its traces tracked.
 *
 * @example
 * await untrack(workspace, { trace: 'scratch.csv' });
 */
export async function untrack(workspace: Workspace, options: { trace: string }): Promise<{ trace: string }> {
  const source = isSource(options.trace) && knownSource(workspace, requireInside(workspace, options.trace));
  if (source) {
    follow(workspace, { ...source, untracked: true });
    return { trace: source.file };
  }
  const state = findState(workspace, options.trace);
  await markTrace(workspace, state, { untracked: true });
  return { trace: state.name };
}
