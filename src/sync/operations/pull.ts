import { editTrace } from '../../store/edit/edit-trace.ts';
import { integrate, type MergeResult } from '../../store/edit/integrate.ts';
import { changeId, markTrace } from '../../store/edit/upkeep.ts';
import type { Oid } from '../../store/git/object.ts';
import { encodeName, freeId, MAIN, traceRefs } from '../../store/git/ref-names.ts';
import { History } from '../../store/history/graph.ts';
import { nameAt } from '../../store/history/stand-ins.ts';
import { reportOfDisagreements } from '../../store/memory/memory.ts';
import { type Batch, eachTrace } from '../../store/operations/failure.ts';
import { fillFromDigests, followMoves, followOrigins, type Move } from '../../store/operations/follow-origins.ts';
import { changedMeanwhile } from '../../store/working/file.ts';
import { effectiveState } from '../../store/working/journal.ts';
import { checkOwnsFiles } from '../../store/working/owner.ts';
import { checkFitsSystem } from '../../store/working/paths.ts';
import { isBorn, listStates, readState, type TraceState } from '../../store/working/state.ts';
import { headOf } from '../../store/working/trace.ts';
import type { Workspace } from '../../store/workspace.ts';
import { groupBy } from '../../tql/collections.ts';
import { TqlError } from '../../tql/errors.ts';
import type { Disagreement } from '../../tql/memory/disagreements.ts';
import { shellPath } from '../../tql/shell-word.ts';
import { adoptedByMove, checkMergeable, filesInTheWay, warnOfMergedFiles } from '../remote/arrival.ts';
import { checkConsent } from '../remote/consent.ts';
import { deletedAt } from '../remote/deletions.ts';
import { fetchedNames, fetchRefs } from '../remote/fetch-refs.ts';
import type { RemoteRef } from '../remote/remote-refs.ts';
import { Restraints, Skip, warnOfSkip } from '../remote/restraints.ts';
import { visit } from '../remote/visit.ts';
import { findRemote, type RemoteOptions } from './remotes.ts';

export interface PullOptions extends RemoteOptions {
  /** Fetches and computes the merges, and changes no trace. */
  dryRun?: boolean;
  /** @internal Nobody is watching, so a table that ends inside a record is left alone. */
  unattended?: boolean;
}

export interface Pulled extends Batch<MergeResult> {
  /** Traces that were left as they are, such as those that `.tqlignore` lists. A warning gives each one's reason. */
  skipped: string[];
  /** What related traces define, type or answer differently, if anything. */
  disagreements?: Disagreement[];
}

interface Pulling {
  workspace: Workspace;
  remote: string;
  restraints: Restraints;
  message: string;
  dryRun: boolean | undefined;
  unattended: boolean | undefined;
  /** The traces that the user asked for by name. */
  named: readonly string[];
  /** Grows by each trace that arrives under another name. */
  moves: Move[];
}

/** Whether two traces with one id are different traces: each began alone, and one has since been moved. */
function isStranger({ workspace }: Pulling, state: TraceState, theirs: RemoteRef): boolean {
  const head = headOf(workspace, state);
  if (!head || head === theirs.oid || nameAt(workspace.objects, theirs.oid, theirs.id) === state.name) return false;
  return new History(workspace.objects, workspace.gitdir, state.id).mergeBases([head], theirs.oid).length === 0;
}

/** Gives a local trace a free id, so that the remote's can have the one that they share. */
function stepAside(workspace: Workspace, state: TraceState, offered: ReadonlySet<string>): Promise<void> {
  const isTaken = (id: string): boolean => offered.has(id) || workspace.refs.names(traceRefs(id)).length > 0;
  return changeId(workspace, state, freeId(state.name, isTaken));
}

async function pullNew(pulling: Pulling, theirs: RemoteRef): Promise<MergeResult> {
  const { workspace, restraints, message, dryRun, unattended, named } = pulling;
  const name = nameAt(workspace.objects, theirs.oid, theirs.id);
  checkFitsSystem(name);
  refuse(restraints.ignored(name));
  const namesake = readState(workspace, name);
  if (namesake && isBorn(workspace, namesake)) {
    refuse(restraints.purged(namesake));
    throw new TqlError(
      'exists',
      'another trace here has this name',
      `move yours aside with \`tqlstore mv ${shellPath(name)} <path>\`, then pull again`,
    );
  }
  checkOwnsFiles(workspace, { name, id: theirs.id });
  checkConsent(workspace, name, named);
  const files = filesInTheWay(workspace, name);
  checkMergeable(workspace, name, files);
  // Otherwise a remote could obtain any table here by offering a trace under its name.
  const state = { name, id: theirs.id, branch: theirs.branch ?? MAIN, files: {}, held: files.length > 0 || undefined };
  let addsNothing = false;
  const result = await editTrace(workspace, state, { dryRun, whole: unattended }, (edit) => {
    if (edit.isChanged && files.length === 0) throw changedMeanwhile(name);
    addsNothing =
      edit.isChanged && files.length === 1 && edit.snapshot.stored.tree === edit.snapshotAt(theirs.oid).stored.tree;
    return integrate(edit, theirs.oid, message, true);
  });
  if (dryRun || files.length === 0) return result;
  if (addsNothing) await markTrace(workspace, state, { held: undefined });
  else warnOfMergedFiles(workspace, name, files);
  return result;
}

function refuse(skip: Skip | undefined): void {
  if (skip) throw skip;
}

/** The checked-out branch is reported first and merged last, since it may give the trace another name. */
async function pullKnown(pulling: Pulling, state: TraceState, offered: RemoteRef[]): Promise<MergeResult[]> {
  const { workspace, message, dryRun } = pulling;
  // The copy of a deleted branch has nothing to do with one that has since taken its name.
  const branches = offered.filter(
    ({ ref, branch }) => branch === MAIN || !deletedAt(workspace, 'deleted', pulling.remote, ref),
  );
  const history = new History(workspace.objects, workspace.gitdir, state.id);
  const checkedOut = effectiveState(workspace, state).branch;
  const others: MergeResult[] = [];
  for (const { oid, branch = MAIN } of branches.filter(({ branch }) => branch !== checkedOut)) {
    const ours = headOf(workspace, { ...state, branch });
    if (!ours || history.missingFrom(ours, oid).length === 0) continue;
    const result = await editTrace(workspace, state, { dryRun, otherBranch: branch }, (edit) =>
      integrate(edit, oid, message, true),
    );
    others.push({ ...result, branch });
  }

  const theirs = branches.find(({ branch }) => branch === checkedOut)?.oid;
  const ours = theirs && headOf(workspace, { ...state, branch: checkedOut });
  // An earlier pull may have been cut off after it moved the ref, and before it rewrote the files.
  if (!theirs || !ours || (history.missingFrom(ours, theirs).length === 0 && !state.journal)) return others;
  const own = await pullCheckedOut(pulling, state, theirs, history.mergeBases([ours], theirs)[0]);
  return [own, ...others.map((result) => ({ ...result, trace: own.trace }))];
}

/** A name is merged like a cell. If both sides moved the trace, the remote's name stands. */
async function pullCheckedOut(
  { workspace, restraints, message, dryRun, unattended, named, moves }: Pulling,
  state: TraceState,
  theirs: Oid,
  base: Oid | undefined,
): Promise<MergeResult> {
  const theirName = nameAt(workspace.objects, theirs, state.id);
  const rename = base && nameAt(workspace.objects, base, state.id) !== theirName ? theirName : state.name;
  if (rename !== state.name) checkOwnsFiles(workspace, { ...state, name: rename });
  refuse(restraints.ignored(state.name) ?? restraints.ignored(state.name, rename));
  if (rename !== state.name) checkConsent(workspace, rename, named);
  // A file at the new name takes the place of one that is missing at the old, and counts as an edit of it.
  const adopted = rename === state.name ? [] : adoptedByMove(workspace, state.name, rename);
  checkMergeable(workspace, rename, adopted);
  if (adopted.length > 0 && !dryRun) await markTrace(workspace, state, { held: true });
  let isEdited = false;
  const result = await editTrace(workspace, state, { dryRun, whole: unattended, rename }, (edit) => {
    isEdited = edit.isChanged;
    return integrate(edit, theirs, message, true);
  });
  if (adopted.length > 0 && !dryRun) {
    if (isEdited) warnOfMergedFiles(workspace, rename, adopted);
    else await markTrace(workspace, { ...state, name: rename }, { held: state.held });
  }
  moves.push({ from: state.name, to: rename });
  return rename === state.name ? result : { ...result, changes: [`moved from ${state.name}`, ...result.changes] };
}

/**
 * Fetches, and merges what is new into each trace. Edits in the working files are committed first, never overwritten.
 *
 * @example
 * for (const { trace, conflicts } of (await pull(workspace)).results) report(trace, conflicts.length);
 */
export async function pull(workspace: Workspace, options: PullOptions = {}): Promise<Pulled> {
  const remote = findRemote(workspace, options.remote);
  const fetched = await visit(workspace, remote, options, (link) => fetchRefs(link, options.traces));
  const restraints = new Restraints(workspace);
  const pulling: Pulling = {
    workspace,
    remote: remote.name,
    restraints,
    message: `merge from ${remote.name}`,
    dryRun: options.dryRun,
    unattended: options.unattended,
    named: options.traces ?? [],
    moves: [],
  };
  const offered = groupBy(
    fetched.refs.filter(({ branch }) => branch !== undefined),
    ({ id }) => id,
  );
  const states = new Map(listStates(workspace, true).map((state) => [state.id, state]));
  const traces = Array.from(offered, ([id, branches]) => {
    const state = states.get(id);
    const theirs = branches.find(({ branch }) => branch === MAIN) ?? branches[0];
    return { name: state?.name ?? nameAt(workspace.objects, theirs.oid, id), state, theirs, branches };
  });
  // Known traces go first, since a move can free a name. Among new ones, a name goes to the trace that began with it.
  const rank = ({ name, state, theirs }: (typeof traces)[number]): number =>
    state ? 0 : 1 + Number(encodeName(name) !== theirs.id);
  const skips = new Map<string, Skip>();
  const isNamed = pulling.named.length > 0;
  for (const state of isNamed ? [] : states.values()) {
    const purged = state.untracked ? undefined : restraints.purged(state);
    if (purged) skips.set(state.name, purged);
  }
  const merged = await eachTrace(
    traces.sort((a, b) => rank(a) - rank(b)),
    async ({ name, state, theirs, branches }) => {
      try {
        if (state?.untracked && isNamed)
          workspace.notify(
            'warning',
            name,
            `it is untracked here; \`tqlstore commit ${shellPath(name)}\` follows it again`,
          );
        if (state?.untracked) return [];
        refuse(state && restraints.purged(state));
        if (state && !isStranger(pulling, state, theirs)) return await pullKnown(pulling, state, branches);
        if (state && options.dryRun) return [];
        if (state) await stepAside(workspace, state, new Set(offered.keys()));
        return [await pullNew(pulling, theirs)];
      } catch (error) {
        if (!(error instanceof Skip) || isNamed) throw error;
        skips.set(name, error);
        return [];
      }
    },
  );
  for (const skip of skips.values()) warnOfSkip(workspace, skip);
  if (!options.dryRun) {
    await followMoves(workspace, pulling.moves);
    await followOrigins(workspace, [
      ...fetchedNames(workspace, fetched.results),
      ...merged.results.map(({ trace }) => trace),
    ]);
    if (!isNamed) await fillFromDigests(workspace);
  }
  return {
    results: merged.results,
    failures: [...fetched.failures, ...merged.failures],
    skipped: [...skips.keys()],
    ...reportOfDisagreements(workspace),
  };
}
