import { join } from 'node:path';
import * as v from 'valibot';
import { compareText, parseJson } from '../../tql/collections.ts';
import { TqlError } from '../../tql/errors.ts';
import { listFolder, readText, removeFile, replaceFile } from '../disk/files.ts';
import type { Oid } from '../git/object.ts';
import { branchOf, encodeName, freeId, HEADS, MAIN, TRACES, traceRefs } from '../git/ref-names.ts';
import { nameAt } from '../history/stand-ins.ts';
import type { Workspace } from '../workspace.ts';
import { type Pasts, StoredPasts } from './past.ts';
import type { Role } from './paths.ts';
import { PurgedHistories } from './purged.ts';

export interface FileState {
  /** The commit that the file was last in step with. Whatever differs from it is the user's edit. */
  base: Oid;
  /** While the file's signature equals this, it has not been edited. */
  stamp?: string;
}

/** Written before a ref moves, so that after a crash it is known which working files were replaced. */
export interface Journal {
  commit: Oid;
  branch: string;
  /** A file that has a `replacement` is in step with the commit once that is gone, having been renamed over it. */
  files: Partial<Record<Role, { stamp?: string; replacement?: string }>>;
  pasts?: Pasts;
}

/** Ties a trace to the source that its table is read from. */
export interface SourceLink {
  /** Its path in the workspace. */
  file: string;
  sheet?: string;
  /** The commit that holds the table as the source last did. Whatever differs from it is an edit of the source. */
  base: Oid;
}

/** What one workspace knows about a trace besides its history. It lives in `.tqlstore/work`, and is never shared. */
export interface TraceState {
  name: string;
  id: string;
  branch: string;
  files: Partial<Record<Role, FileState>>;
  /** The files' earlier states, by which a stale save is known. */
  pasts?: Pasts;
  journal?: Journal;
  /** Set while the working files are being moved from this earlier name. */
  movedFrom?: string;
  /** Made by the watcher, and not yet pushed by name. */
  held?: boolean;
  untracked?: boolean;
  /** For each open conflict, the commit of the side that this workspace had before the merge. */
  ownSides?: Record<string, string>;
  source?: SourceLink;
}

const File = v.object({ base: v.string(), stamp: v.optional(v.string()) });
const JournalEntry = v.object({ stamp: v.optional(v.string()), replacement: v.optional(v.string()) });

const StateFile = v.object({
  name: v.string(),
  id: v.string(),
  branch: v.string(),
  files: v.object({ main: v.optional(File), notes: v.optional(File) }),
  pasts: v.optional(StoredPasts),
  journal: v.optional(
    v.object({
      commit: v.string(),
      branch: v.string(),
      files: v.object({ main: v.optional(JournalEntry), notes: v.optional(JournalEntry) }),
      pasts: v.optional(StoredPasts),
    }),
  ),
  movedFrom: v.optional(v.string()),
  held: v.optional(v.boolean()),
  untracked: v.optional(v.boolean()),
  ownSides: v.optional(v.record(v.string(), v.string())),
  source: v.optional(v.object({ file: v.string(), sheet: v.optional(v.string()), base: v.string() })),
});

/** A state that cannot be read counts as lost, and is worked out again from the refs. */
export function stateIn(workspace: Workspace, file: string): TraceState | undefined {
  const value = parseJson(readText(`${stateFolder(workspace)}/${file}`));
  return v.is(StateFile, value) ? value : undefined;
}

export function stateFolder({ gitdir }: Workspace): string {
  return `${gitdir}/work`;
}

export function readState(workspace: Workspace, name: string): TraceState | undefined {
  return stateIn(workspace, `${encodeName(name)}.json`);
}

/** A state as it is on disk now, for whoever has just taken its lock. */
export function currentState(workspace: Workspace, known: TraceState): TraceState {
  const state = readState(workspace, known.name);
  if (!state && Object.keys(known.files).length > 0)
    throw new TqlError('not_found', `${known.name} was moved meanwhile`, 'try again');
  return state ?? known;
}

export function writeState(workspace: Workspace, state: TraceState): void {
  replaceFile(workspace.gitdir, join(stateFolder(workspace), `${encodeName(state.name)}.json`), JSON.stringify(state));
}

export function removeState(workspace: Workspace, name: string): void {
  removeFile(join(stateFolder(workspace), `${encodeName(name)}.json`));
}

export function newState(workspace: Workspace, name: string): TraceState {
  const purged = new PurgedHistories(workspace);
  // A trace that was moved keeps its id, so a new file under its old name needs another.
  const isTaken = (id: string): boolean => {
    const [head] = workspace.refs.list(traceRefs(id)).values();
    // An older release would merge a purged history into a new one that had its id.
    if (head === undefined) return purged.hasId(id);
    return (
      nameAt(workspace.objects, head, id) !== name ||
      listStates(workspace, true).some((state) => state.id === id && state.name !== name)
    );
  };
  return { name, id: freeId(name, isTaken), branch: MAIN, files: {} };
}

/** The state of a trace whose own was lost, as far as its refs tell. It may have been held back, so it is again. */
function stateFromRefs(workspace: Workspace, id: string): TraceState[] {
  const heads = [...workspace.refs.list(traceRefs(id))];
  const [ref, head] = heads.find(([name]) => name.endsWith(`/${MAIN}`)) ?? heads[0] ?? [];
  if (!ref || !head) return [];
  const name = nameAt(workspace.objects, head, id);
  return [{ name, id, branch: branchOf(ref), files: {}, held: true }];
}

/** Whether a state's first commit ever landed. */
export function isBorn(workspace: Workspace, state: TraceState): boolean {
  return !state.journal || Object.keys(state.files).length > 0 || workspace.refs.names(traceRefs(state.id)).length > 0;
}

export function writtenStates(workspace: Workspace): TraceState[] {
  return listFolder(stateFolder(workspace)).flatMap(
    (file) => (file.endsWith('.json') && stateIn(workspace, file)) || [],
  );
}

export function listStates(workspace: Workspace, withUntracked = false): TraceState[] {
  const written = writtenStates(workspace);
  const superseded = new Set(written.flatMap(({ id, movedFrom }) => (movedFrom ? `${id} ${movedFrom}` : [])));
  const states = written.filter((state) => !superseded.has(`${state.id} ${state.name}`) && isBorn(workspace, state));
  const known = new Set(states.map(({ id }) => id));
  const lost = workspace.refs.children(`${HEADS}/${TRACES}`).filter((id) => !known.has(id));
  return [...states, ...lost.flatMap((id) => stateFromRefs(workspace, id))]
    .filter((state) => withUntracked || !state.untracked)
    .sort((a, b) => compareText(a.name, b.name));
}
