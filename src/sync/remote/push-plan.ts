import type { Oid } from '../../store/git/object.ts';
import { branchOf, traceRefs, trackingRef } from '../../store/git/ref-names.ts';
import { History } from '../../store/history/graph.ts';
import { type Failure, failureOf } from '../../store/operations/failure.ts';
import { IGNORE_FILE } from '../../store/working/ignore.ts';
import { describeRemoval, unpushedRemoval } from '../../store/working/removal.ts';
import type { TraceState } from '../../store/working/state.ts';
import { shellPath } from '../../tql/shell-word.ts';
import { count } from '../../tql/wording.ts';
import type { RefUpdate } from '../transport/transport.ts';
import { deletedAt } from './deletions.ts';
import type { Link } from './link.ts';
import { rejection } from './rejection.ts';
import { Restraints, warnOfSkip } from './restraints.ts';

export interface PushResult {
  trace: string;
  branch: string;
  documents: number;
}

export interface PlannedPush extends RefUpdate {
  to: Oid;
  result: PushResult;
  /** Whether it brings back a branch that a teammate deleted. */
  revives: boolean;
}

interface PushPlan {
  updates: PlannedPush[];
  failures: Failure[];
  held: string[];
  /** Traces that were held back, and no longer are. */
  released: TraceState[];
}

/** What the person behind a push has agreed to. */
interface Consent {
  isNamed: boolean;
  isReleased(state: TraceState): boolean;
  unattended: boolean;
}

/** Whether a copy of a branch that a teammate deleted is pushed: only with new work on it, and only by name. */
function mayRevive(link: Link, state: TraceState, ref: string, unseen: number, { isNamed }: Consent): boolean {
  const isFree = !link.offered.has(ref);
  if (unseen === 0) return false;
  if (isNamed && isFree) return true;
  const remedy = isFree
    ? `\`tqlstore push --trace ${shellPath(state.name)}\` brings the branch back`
    : 'another has its name there, so merge yours into a branch that is shared';
  const message = `the branch ${branchOf(ref)} of ${state.name} was deleted on ${link.remote.name}, and has ${count(unseen, 'new document')} here; ${remedy}`;
  link.workspace.notify('warning', undefined, message);
  return false;
}

function planBranches(link: Link, state: TraceState, consent: Consent): Pick<PushPlan, 'updates' | 'failures'> {
  const { workspace, remote } = link;
  const history = new History(workspace.objects, workspace.gitdir, state.id);
  const failures: Failure[] = [];
  const updates = [...workspace.refs.list(traceRefs(state.id))].flatMap(([ref, to]) => {
    const from = link.offered.get(ref);
    if (from === to) return [];
    const deleted = deletedAt(workspace, 'deleted', remote.name, ref);
    if (deleted && !mayRevive(link, state, ref, history.missingFrom(deleted, to).length, consent)) return [];
    if (from && !history.documents(to).includes(from)) {
      // A branch that is only behind has nothing to push, which is no failure.
      const fetched = workspace.refs.read(trackingRef(remote.name, ref));
      if (!fetched || !history.documents(fetched).includes(to))
        failures.push(failureOf(state.name, rejection('fetch first')));
      return [];
    }
    const result = { trace: state.name, branch: branchOf(ref), documents: history.missingFrom(from, to).length };
    return { ref, from, to, result, revives: deleted !== undefined };
  });
  return { updates, failures };
}

/** Whether documents may go out although they may remove most of a table. A person's push is the confirmation. */
function isConfirmed({ workspace }: Link, { name, id }: TraceState, head: Oid, { unattended }: Consent): boolean {
  const removal = unpushedRemoval(workspace, id, head);
  if (!removal) return true;
  const undo = `\`tqlstore restore ${shellPath(name)} ${removal.restore}\` undoes it`;
  const outcome = unattended ? ', and is not pushed; `tqlstore push` confirms it, and' : ';';
  workspace.notify('warning', undefined, `an edit of ${name} ${describeRemoval(removal)}${outcome} ${undo}`);
  return !unattended;
}

/** Decides which branches of some traces go to a remote that takes tables, and says why any stays. */
export function planPush(link: Link, states: readonly TraceState[], consent: Consent): PushPlan {
  const { workspace } = link;
  const restraints = new Restraints(workspace);
  const plan: PushPlan = { updates: [], failures: [], held: [], released: [] };
  for (const state of states) {
    const purged = restraints.purged(state);
    if (purged) {
      if (consent.isNamed) plan.failures.push(failureOf(state.name, purged));
      else warnOfSkip(workspace, purged);
      continue;
    }
    const isIgnored = !consent.isNamed && restraints.ignored(state.name) !== undefined;
    if (state.held && (isIgnored || !consent.isReleased(state))) {
      plan.held.push(state.name);
      continue;
    }
    const { updates, failures } = planBranches(link, state, consent);
    if (isIgnored) {
      const message = `${state.name} is not pushed, since ${IGNORE_FILE} lists a file of it; \`tqlstore push --trace ${shellPath(state.name)}\` sends what was committed`;
      if (updates.length + failures.length > 0) workspace.notify('warning', undefined, message);
      continue;
    }
    if (state.held) plan.released.push(state);
    plan.failures.push(...failures);
    plan.updates.push(...updates.filter(({ to }) => isConfirmed(link, state, to, consent)));
  }
  return plan;
}
