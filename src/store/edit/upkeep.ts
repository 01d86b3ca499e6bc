import { branchRef, traceRefs, underId } from '../git/ref-names.ts';
import { ANY_TARGET, type RefMove } from '../git/ref-writer.ts';
import type { TraceState } from '../working/state.ts';
import type { Workspace } from '../workspace.ts';
import type { Drafting } from './next-snapshot.ts';
import { changeState, transact } from './transaction.ts';

/** Sets or clears what only this workspace says of a trace. */
export function markTrace(
  workspace: Workspace,
  known: TraceState,
  marks: Pick<TraceState, 'held' | 'untracked'>,
): Promise<void> {
  return changeState(workspace, known, (state) => ({ state: { ...state, ...marks } }));
}

/** Gives a trace another id, and moves every one of its branches there. */
export function changeId(workspace: Workspace, known: TraceState, id: string): Promise<void> {
  return changeState(workspace, known, (state) => {
    const branches = workspace.refs.list(traceRefs(state.id));
    return {
      state: { ...state, id },
      moves: Array.from(branches, ([ref, to]) => ({ ref: underId(ref, id), from: undefined, to })),
      removedRefs: [...branches.keys()],
    };
  });
}

/**
 * Stores the objects that `rewrite` makes, in place of damaged copies. If the ref of the checked-out branch is lost,
 * it is set to the commit that the working files were last in step with.
 */
export function mendTrace(
  workspace: Workspace,
  known: TraceState,
  isLost: (ref: string) => boolean,
  rewrite: (drafting: Drafting) => Promise<void>,
): Promise<void> {
  return transact(workspace, known, { isDamaged: true }, async (state, draft) => {
    await rewrite({ workspace, state, draft });
    const ref = branchRef(state.id, state.branch);
    const to = state.files.main?.base;
    const moves: RefMove[] = to && isLost(ref) ? [{ ref, from: ANY_TARGET, to }] : [];
    return { value: undefined, change: () => ({ state, moves, mendsObjects: true }) };
  });
}
