import { TqlError } from '../../tql/errors.ts';
import { type Conflict, describePlace } from '../../tql/merge/conflict.ts';
import { type Decision, type Resolution, resolveConflicts } from '../../tql/merge/resolve.ts';
import { count, few } from '../../tql/wording.ts';
import type { CommitResult } from '../edit/trace-edit.ts';
import { selectStates } from '../working/lookup.ts';
import type { TraceState } from '../working/state.ts';
import { traceOf } from '../working/trace.ts';
import type { Workspace } from '../workspace.ts';
import { type ChangeOptions, changeTrace, revisedSnapshot } from './change.ts';

export type TraceConflict = Conflict & { trace: string };

/** `ours` is what this workspace had before the merge. */
export type Choice = Resolution | { side: 'ours' | 'theirs' };

export interface ResolveOptions extends ChangeOptions {
  /** A choice for each conflict, by its id or a prefix of that. */
  choices?: Record<string, Choice>;
  /** The choice for every conflict that `choices` does not name. */
  all?: Choice;
}

/**
 * The unresolved conflicts of one trace, or of all.
 *
 * @example
 * for (const { id, sides } of await conflicts(workspace)) report(id, sides.map((side) => side.value));
 */
export async function conflicts(workspace: Workspace, options: { trace?: string } = {}): Promise<TraceConflict[]> {
  return selectStates(workspace, options.trace).flatMap((state) =>
    traceOf(workspace, state)
      .snapshot()
      .conflicts.map((conflict) => ({ trace: state.name, ...conflict })),
  );
}

/** The one item whose id starts with `prefix`. */
export function findById<T extends { id: string }>(
  kind: 'conflict' | 'question',
  items: readonly T[],
  prefix: string,
): T {
  const [match, rival] = prefix === '' ? [] : items.filter(({ id }) => id.startsWith(prefix));
  if (rival) throw new TqlError('ambiguous', `several ${kind}s start with ${prefix}`, 'give more of the id');
  if (!match)
    throw new TqlError(
      'not_found',
      `no ${kind} ${prefix}`,
      `it may be settled already; \`tqlstore ${kind}s\` lists the open ones`,
    );
  return match;
}

function resolutionOf(choice: Choice, conflict: Conflict, { ownSides }: TraceState): Resolution {
  if (!('side' in choice)) return choice;
  const own = conflict.sides.findIndex(({ commit }) => commit === ownSides?.[conflict.id]);
  if (own < 0 || (choice.side === 'theirs' && conflict.sides.length > 2)) {
    const reason = own < 0 ? 'this workspace held none of its sides' : 'it has several other sides';
    throw new TqlError(
      'usage',
      `--${choice.side} names no side of conflict ${conflict.id}: ${reason}`,
      'choose one by number with --take',
    );
  }
  return { take: choice.side === 'ours' ? own + 1 : 2 - own };
}

/**
 * Settles conflicts in one commit, for everyone who pulls it.
 *
 * @example
 * await resolve(workspace, { trace: 'sales', choices: { '7f3a': { take: 1 } } });
 */
export async function resolve(workspace: Workspace, options: ResolveOptions): Promise<CommitResult> {
  const { commit } = await changeTrace(workspace, options, async (edit) => {
    const { snapshot } = edit;
    const open = snapshot.conflicts;
    const named = new Map(
      Object.entries(options.choices ?? {}).map(([id, choice]) => [findById('conflict', open, id), choice]),
    );
    const decisions = open.flatMap((conflict): Decision[] => {
      const choice = named.get(conflict) ?? options.all;
      return choice ? [{ conflict, resolution: resolutionOf(choice, conflict, edit.state) }] : [];
    });
    if (decisions.length === 0) return;
    const { notes, plan, settled } = resolveConflicts(snapshot, open, decisions, workspace.authorName);
    const next = await revisedSnapshot(edit, notes, plan);
    const message = `resolve ${count(settled.length, 'conflict')}: ${few(
      decisions.map(({ conflict }) => describePlace(conflict)),
      3,
    )}`;
    const done = new Set(settled);
    await edit.record(
      next.withoutConflicts(({ id }) => done.has(id)),
      options.message ?? message,
    );
  });
  return commit;
}
