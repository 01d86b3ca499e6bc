import { TqlError } from '../../tql/errors.ts';
import { inspect, moveDurably } from '../disk/files.ts';
import type { Workspace } from '../workspace.ts';
import { checkOwnsFiles } from './owner.ts';
import { checkNoLink, checkTraceName, fileName, filePath, isConversation, rolesOf } from './paths.ts';
import { readState, removeState, type TraceState, writeState } from './state.ts';

/** Gives a trace another name, and moves its working files there unless the user already has. */
export function renameTrace(workspace: Workspace, state: TraceState, name: string): TraceState {
  checkTraceName(name);
  if (isConversation(name) !== isConversation(state.name)) {
    throw new TqlError(
      'usage',
      `${name} is another kind of file`,
      'a table stays a table, and a .tql file a .tql file',
    );
  }
  if (readState(workspace, name))
    throw new TqlError('exists', `${name} is already a trace`, 'move that one first, or choose another name');
  checkOwnsFiles(workspace, { ...state, name });
  for (const role of rolesOf(name)) {
    checkNoLink(workspace, fileName(state.name, role));
    checkNoLink(workspace, fileName(name, role));
    const [from, to] = [state.name, name].map((trace) => inspect(filePath(workspace, trace, role)));
    if (from && to && from.ino !== to.ino)
      throw new TqlError('exists', `${fileName(name, role)} already exists`, 'move it aside, then try again');
  }
  const moving = { ...state, name, movedFrom: state.name };
  writeState(workspace, moving);
  return finishRename(workspace, moving, state.name);
}

/** Can be run again after a crash at any point. */
export function finishRename(workspace: Workspace, { movedFrom: _, ...state }: TraceState, from: string): TraceState {
  if (readState(workspace, from)?.id === state.id) removeState(workspace, from);
  for (const role of rolesOf(state.name)) {
    const source = filePath(workspace, from, role);
    const target = filePath(workspace, state.name, role);
    const old = inspect(source);
    const present = inspect(target);
    if (old && (!present || present.ino === old.ino)) moveDurably(source, target);
  }
  writeState(workspace, state);
  return state;
}
