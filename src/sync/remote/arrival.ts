import { inspect } from '../../store/disk/files.ts';
import { wasPurgedHere } from '../../store/working/left-files.ts';
import { fileName, filePath, type Role, rolesOf } from '../../store/working/paths.ts';
import { readState } from '../../store/working/state.ts';
import type { Workspace } from '../../store/workspace.ts';
import { shellPath } from '../../tql/shell-word.ts';
import { Skip } from './restraints.ts';

/** The untraced files at a path where a remote's trace is about to arrive. */
export function filesInTheWay(workspace: Workspace, name: string): string[] {
  return rolesOf(name).flatMap((role) => (inspect(filePath(workspace, name, role)) ? fileName(name, role) : []));
}

/** The untraced files that a move would make a trace's own. It is refused if any is there under both names. */
export function adoptedByMove(workspace: Workspace, from: string, to: string): string[] {
  const isThere = (name: string, role: Role): boolean => inspect(filePath(workspace, name, role)) !== undefined;
  const isRefused = readState(workspace, to) || rolesOf(to).some((role) => isThere(from, role) && isThere(to, role));
  return isRefused ? [] : filesInTheWay(workspace, to);
}

/** Refuses to take in files that must not be merged into an arriving trace. */
export function checkMergeable(workspace: Workspace, name: string, files: readonly string[]): void {
  if (files.length === 0) return;
  const hint = `move ${files.join(' and ')} out of the workspace, then pull again`;
  if (wasPurgedHere(workspace, name))
    throw new Skip('purged', `${name} was skipped, since the files that a purge left are in its place`, hint);
  // With no table to commit them with, they would be overwritten.
  if (!files.includes(name))
    throw new Skip('exists', `${name} was skipped, since untraced notes are in its place`, hint);
}

export function warnOfMergedFiles(workspace: Workspace, name: string, files: readonly string[]): void {
  const message = `${name} now holds what was in your untraced ${files.join(' and ')}, and is held back from pushes; \`tqlstore push --trace ${shellPath(name)}\` shares it`;
  workspace.notify('warning', undefined, message);
}
