import type { Oid } from '../git/object.ts';
import { branchRef, deletionRef, TRASH, traceRefs, trackingRef, underId } from '../git/ref-names.ts';
import { ANY_TARGET, type RefMove } from '../git/ref-writer.ts';
import { changedMeanwhile } from '../working/file.ts';
import type { TraceState } from '../working/state.ts';
import type { Workspace } from '../workspace.ts';
import type { Drafting } from './next-snapshot.ts';
import { changeState, transact } from './transaction.ts';

/** Sets or clears what only this workspace says of a trace. */
export function markTrace(
  workspace: Workspace,
  known: TraceState,
  marks: Pick<TraceState, 'held' | 'untracked' | 'source'>,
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
 * Removes a branch, and what `remotes` were last seen to hold of it, which is noted for the next push. The commit
 * `kept` goes to the trash.
 */
export function removeBranch(
  workspace: Workspace,
  known: TraceState,
  { branch, remotes, kept }: { branch: string; remotes: string[]; kept: Oid },
): Promise<void> {
  const { refs, settings } = workspace;
  return changeState(workspace, known, (state) => {
    if (state.branch === branch) throw changedMeanwhile(state.name);
    const ref = branchRef(state.id, branch);
    const record = (name: string, to: Oid | undefined): RefMove[] => (to ? [{ ref: name, from: ANY_TARGET, to }] : []);
    return {
      state,
      moves: [
        ...record(branchRef(state.id, branch, TRASH), kept),
        ...remotes.flatMap((name) => record(deletionRef('deleting', name, ref), refs.read(trackingRef(name, ref)))),
      ],
      removedRefs: [
        ref,
        ...remotes.map((name) => trackingRef(name, ref)),
        ...settings.remotes.map(({ name }) => deletionRef('deleted', name, ref)),
      ],
    };
  });
}

/** Puts a deleted branch back at a commit, and calls off its deletion on the remotes. */
export function reviveBranch(workspace: Workspace, known: TraceState, branch: string, to: Oid): Promise<void> {
  return changeState(workspace, known, (state) => {
    const ref = branchRef(state.id, branch);
    const pending = workspace.settings.remotes.map(({ name }) => deletionRef('deleting', name, ref));
    return {
      state,
      moves: [{ ref, from: undefined, to }],
      removedRefs: [branchRef(state.id, branch, TRASH), ...pending],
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
