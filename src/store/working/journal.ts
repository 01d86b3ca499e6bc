import fs from 'node:fs';
import { dirname, join } from 'node:path';
import { TqlError } from '../../tql/errors.ts';
import { inspect, makeFolder, moveDurably, removeFile, syncFolder, writeDurably } from '../disk/files.ts';
import type { Oid } from '../git/object.ts';
import { branchRef } from '../git/ref-names.ts';
import type { Workspace } from '../workspace.ts';
import { checkNoLink, checkTraceName, fileName, filePath, isConversation, type Role, rolesOf } from './paths.ts';
import { FINE_TICK_MS, signature, trustedStamp } from './stamp.ts';
import { type Journal, readState, removeState, type TraceState, writeState } from './state.ts';

/** What is to become of a working file when its trace moves. */
export interface FileUpdate {
  role: Role;
  /** Its signature when it was read; undefined if it did not exist. */
  seen: string | undefined;
  stamp: string | undefined;
  /** Its new content, unless it already matches the new commit. */
  content?: Iterable<Uint8Array | string>;
}

/** A state with an interrupted update taken into account. It touches nothing, so readers can use it too. */
export function settled(workspace: Workspace, { journal, ...state }: TraceState): TraceState {
  if (!journal || workspace.refs.read(branchRef(state.id, journal.branch)) !== journal.commit) return state;
  const files = { ...state.files };
  for (const role of rolesOf(state.name)) {
    const entry = journal.files[role];
    const isLeftBehind = entry?.replacement !== undefined && fs.existsSync(join(workspace.root, entry.replacement));
    if (entry && !isLeftBehind) files[role] = { base: journal.commit, stamp: entry.stamp };
  }
  return { ...state, branch: journal.branch, files };
}

/** Where a working file's new content waits: in the store, or beside the file if that is on another disk. */
function replacementPaths({ name, id }: TraceState, role: Role): [inStore: string, beside: string] {
  return [`.tqlstore/work/${id}.${role}.new`, `${dirname(name)}/.${id}.${role}.new`];
}

/** Call only once no journal names them, since they are its evidence. */
function removeReplacements({ root }: Workspace, state: TraceState): void {
  const paths = rolesOf(state.name).flatMap((role) => replacementPaths(state, role).map((path) => join(root, path)));
  for (const path of paths) if (fs.existsSync(path)) removeFile(path);
}

/** Writes the state that ends an update. */
function closeJournal(workspace: Workspace, state: TraceState): TraceState {
  const isUnborn = Object.keys(state.files).length === 0 && !workspace.refs.read(branchRef(state.id, state.branch));
  if (isUnborn) removeState(workspace, state.name);
  else writeState(workspace, state);
  removeReplacements(workspace, state);
  return state;
}

/** Finishes whatever a crash interrupted. The caller holds the trace's lock. */
export function recover(workspace: Workspace, state: TraceState): TraceState {
  const closed = state.journal ? closeJournal(workspace, settled(workspace, state)) : state;
  // One that was cut off while it was being written has no journal yet, and can be as large as the table.
  if (!state.journal) removeReplacements(workspace, state);
  return closed.movedFrom === undefined ? closed : finishMove(workspace, closed, closed.movedFrom);
}

function prepareReplacement(workspace: Workspace, state: TraceState, { role, content = [] }: FileUpdate): string {
  const { name } = state;
  const path = filePath(workspace, name, role);
  checkNoLink(workspace, fileName(name, role));
  makeFolder(dirname(path));
  fs.accessSync(dirname(path), fs.constants.W_OK);
  // Inside the store nobody tidies it away, but a rename cannot cross from one disk to another.
  const isSameDisk = inspect(dirname(path))?.dev === inspect(workspace.gitdir)?.dev;
  const replacement = replacementPaths(state, role)[isSameDisk ? 0 : 1];
  const temporary = join(workspace.root, replacement);
  makeFolder(dirname(temporary));
  removeFile(temporary);
  writeDurably(temporary, content);
  const old = inspect(path);
  if (old) fs.chmodSync(temporary, Number(old.mode) & 0o777);
  // Dated a moment back, any later write shows in its time, and it need not be read again to be trusted.
  const dated = new Date(Date.now() - 2 * FINE_TICK_MS);
  fs.utimesSync(temporary, dated, dated);
  if (!isSameDisk) syncFolder(dirname(temporary));
  return replacement;
}

/** Moves a trace's ref, and brings its working files along. A file that changed since it was read is left as it is. */
export async function publish(
  workspace: Workspace,
  state: TraceState,
  move: { branch: string; from: Oid | undefined; to: Oid },
  updates: FileUpdate[],
): Promise<TraceState> {
  const journal: Journal = { commit: move.to, branch: move.branch, files: {} };
  for (const update of updates) {
    journal.files[update.role] = update.content
      ? { replacement: prepareReplacement(workspace, state, update) }
      : { stamp: update.stamp };
  }
  if (move.from !== move.to || updates.some(({ content }) => content)) writeState(workspace, { ...state, journal });
  if (move.from !== move.to) await workspace.refs.swap(branchRef(state.id, move.branch), move);

  const files = { ...state.files };
  for (const { role, seen, stamp } of updates) {
    const path = filePath(workspace, state.name, role);
    const replacement = journal.files[role]?.replacement;
    if (replacement === undefined) files[role] = { base: move.to, stamp };
    else if (signature(inspect(path)) === seen) {
      const prepared = inspect(join(workspace.root, replacement));
      moveDurably(join(workspace.root, replacement), path);
      const stats = inspect(path);
      files[role] = {
        base: move.to,
        stamp: stats && stats.mtimeNs === prepared?.mtimeNs ? trustedStamp(stats, stats.mtimeMs) : undefined,
      };
    } else {
      const message = `${fileName(state.name, role)} changed meanwhile and was not overwritten; the next commit merges it`;
      workspace.notify('warning', state.name, message);
    }
  }
  return closeJournal(workspace, { ...state, branch: move.branch, files });
}

/** Gives a trace another name, and moves its working files there unless the user already has. */
export function relocate(workspace: Workspace, state: TraceState, name: string): TraceState {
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
  for (const role of rolesOf(name)) {
    checkNoLink(workspace, fileName(state.name, role));
    checkNoLink(workspace, fileName(name, role));
    const [from, to] = [state.name, name].map((trace) => inspect(filePath(workspace, trace, role)));
    if (from && to && from.ino !== to.ino)
      throw new TqlError('exists', `${fileName(name, role)} already exists`, 'move it aside, then try again');
  }
  const moving = { ...state, name, movedFrom: state.name };
  writeState(workspace, moving);
  return finishMove(workspace, moving, state.name);
}

function finishMove(workspace: Workspace, { movedFrom: _, ...state }: TraceState, from: string): TraceState {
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
