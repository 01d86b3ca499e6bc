import { unique } from '../../tql/collections.ts';
import { tryLock, withLock } from '../disk/lock.ts';
import { type Draft, withDraft } from '../git/draft.ts';
import { encodeName } from '../git/ref-names.ts';
import { moveRef, type RefMove, removeRefs } from '../git/ref-writer.ts';
import type { FileUpdate } from '../working/file.ts';
import { type Checkout, closeJournal, effectiveState, openJournal, recover } from '../working/journal.ts';
import { renameTrace } from '../working/rename.ts';
import { currentState, readState, type TraceState, writeState } from '../working/state.ts';
import type { Workspace } from '../workspace.ts';

/** All that one transaction does to a trace. Nothing of it has happened until it is applied. */
export interface TraceChange {
  /** The state to leave. With a checkout, its branch and its files then follow that. */
  state: TraceState;
  moves?: RefMove[];
  checkout?: Checkout;
  removedRefs?: string[];
  /** Stores the draft though no ref moves, since its objects replace damaged ones. */
  mendsObjects?: boolean;
}

export interface TransactionOptions {
  /** Plans the change, with no lock, and applies nothing. */
  dryRun?: boolean;
  /** Gives the trace this name first. */
  rename?: string;
  /** Leaves any interrupted change as it is, since finishing it needs a ref that can be read. */
  isDamaged?: boolean;
}

/** What an operation returns, and how to work out its change, which a dry run never asks for. */
export interface Planned<T> {
  value: T;
  change(): TraceChange;
}

function traceLock(name: string): string {
  return `trace-${encodeName(name)}`;
}

/** Several locks are always taken in the same order, so that two renames cannot wait for each other. */
function withTraceLocks<T>({ gitdir }: Workspace, names: string[], work: () => Promise<T>): Promise<T> {
  const locks = unique(names).sort().map(traceLock);
  return locks.reduceRight((inner, lock) => () => withLock(gitdir, lock, inner), work)();
}

async function apply(workspace: Workspace, before: TraceState, draft: Draft, change: TraceChange): Promise<void> {
  const { state, checkout, moves = [], removedRefs = [] } = change;
  // A ref must never name an object that a power cut could lose, so objects are flushed first.
  if (moves.length > 0 || change.mendsObjects) await draft.flush();
  const journal = checkout && openJournal(workspace, state, checkout, moves.length > 0);
  for (const move of moves) await moveRef(workspace.refs, move);
  if (checkout && journal) closeJournal(workspace, state, checkout, journal);
  else if (JSON.stringify(state) !== JSON.stringify(before)) writeState(workspace, state);
  // Last, so that the state never names a branch that is gone.
  removeRefs(workspace.refs, removedRefs);
}

/**
 * The one way in which a trace changes. It takes the trace's lock, finishes whatever a crash interrupted, lets `plan`
 * write objects into a draft and say what is to change, and applies that.
 */
export function transact<T>(
  workspace: Workspace,
  known: TraceState,
  { dryRun, rename = known.name, isDamaged }: TransactionOptions,
  plan: (state: TraceState, draft: Draft) => Promise<Planned<T>>,
): Promise<T> {
  const run = (state: TraceState): Promise<T> =>
    withDraft(workspace.objects, async (draft) => {
      const { value, change } = await plan(state, draft);
      if (!dryRun) await apply(workspace, state, draft, change());
      return value;
    });
  if (dryRun) return run(effectiveState(workspace, currentState(workspace, known)));
  return withTraceLocks(workspace, [known.name, rename], () => {
    const written = currentState(workspace, known);
    const state = isDamaged ? written : (recover(workspace, written) ?? { ...known, journal: undefined });
    return run(rename === state.name ? state : renameTrace(workspace, state, rename));
  });
}

/** A transaction that reads no working file and makes no document. */
export function changeState(
  workspace: Workspace,
  known: TraceState,
  plan: (state: TraceState) => TraceChange,
): Promise<void> {
  return transact(workspace, known, {}, async (state) => ({ value: undefined, change: () => plan(state) }));
}

/** Saves the next command from reading files that were touched but not changed. It never waits, and never fails. */
export function refreshStamps(workspace: Workspace, state: TraceState, files: readonly FileUpdate[]): void {
  let release: (() => void) | undefined;
  try {
    release = tryLock(workspace.gitdir, traceLock(state.name));
    if (!release || JSON.stringify(readState(workspace, state.name)) !== JSON.stringify(state)) return;
    const stamped = files.map(({ role, stamp }) => [role, { ...state.files[role], stamp }]);
    writeState(workspace, { ...state, files: Object.fromEntries(stamped) });
  } catch {
    // A read-only store still has a status.
  } finally {
    release?.();
  }
}
