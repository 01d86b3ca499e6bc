import fs from 'node:fs';
import { editTrace } from '../../store/edit/edit-trace.ts';
import { integrate, type MergeResult } from '../../store/edit/integrate.ts';
import { changeId } from '../../store/edit/upkeep.ts';
import type { Oid } from '../../store/git/object.ts';
import { encodeName, freeId, MAIN, traceRefs } from '../../store/git/ref-names.ts';
import { History } from '../../store/history/graph.ts';
import { type Batch, eachTrace } from '../../store/operations/failure.ts';
import { followOrigins } from '../../store/operations/follow-origins.ts';
import { effectiveState } from '../../store/working/journal.ts';
import { filePath } from '../../store/working/paths.ts';
import { isBorn, listStates, readState, type TraceState } from '../../store/working/state.ts';
import { headOf } from '../../store/working/trace.ts';
import type { Workspace } from '../../store/workspace.ts';
import { groupBy } from '../../tql/collections.ts';
import { TqlError } from '../../tql/errors.ts';
import { connect } from '../remote/connect.ts';
import { checkConsent } from '../remote/consent.ts';
import { fetchedNames, fetchRefs, type RemoteRef } from '../remote/fetch-refs.ts';
import { nameAt } from '../remote/validate.ts';
import { findRemote, type RemoteOptions } from './remotes.ts';

export interface PullOptions extends RemoteOptions {
  /** Fetches and computes the merges, and changes no trace. */
  dryRun?: boolean;
  /** @internal Nobody is watching: a table that ends inside a record is left alone, and no local file becomes shared. */
  unattended?: boolean;
}

interface Pulling {
  workspace: Workspace;
  message: string;
  dryRun: boolean | undefined;
  unattended: boolean | undefined;
  /** The traces that the user asked for by name. */
  named: readonly string[];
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

function pullNew({ workspace, message, dryRun, unattended, named }: Pulling, theirs: RemoteRef): Promise<MergeResult> {
  const name = nameAt(workspace.objects, theirs.oid, theirs.id);
  const namesake = readState(workspace, name);
  if (namesake && isBorn(workspace, namesake)) {
    throw new TqlError(
      'exists',
      'another trace here has this name',
      `move yours aside with \`tqlstore mv ${name} <path>\`, then pull again`,
    );
  }
  checkConsent(workspace, name, named);
  // Otherwise a remote could obtain any table here by offering a trace under its name.
  const held = (unattended && fs.existsSync(filePath(workspace, name, 'main'))) || undefined;
  const state = { name, id: theirs.id, branch: theirs.branch ?? MAIN, files: {}, held };
  return editTrace(workspace, state, { dryRun, whole: unattended }, (edit) =>
    integrate(edit, theirs.oid, message, true),
  );
}

/** The checked-out branch is reported first and merged last, since it may give the trace another name. */
async function pullKnown(pulling: Pulling, state: TraceState, branches: RemoteRef[]): Promise<MergeResult[]> {
  const { workspace, message, dryRun } = pulling;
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
  { workspace, message, dryRun, unattended, named }: Pulling,
  state: TraceState,
  theirs: Oid,
  base: Oid | undefined,
): Promise<MergeResult> {
  const theirName = nameAt(workspace.objects, theirs, state.id);
  const rename = base && nameAt(workspace.objects, base, state.id) !== theirName ? theirName : state.name;
  if (rename !== state.name) checkConsent(workspace, rename, named);
  const result = await editTrace(workspace, state, { dryRun, whole: unattended, rename }, (edit) =>
    integrate(edit, theirs, message, true),
  );
  return rename === state.name ? result : { ...result, changes: [`moved from ${state.name}`, ...result.changes] };
}

/**
 * Fetches, and merges what is new into each trace. Edits in the working files are committed first, never overwritten.
 *
 * @example
 * for (const { trace, conflicts } of (await pull(workspace)).results) report(trace, conflicts.length);
 */
export async function pull(workspace: Workspace, options: PullOptions = {}): Promise<Batch<MergeResult>> {
  const remote = findRemote(workspace, options.remote);
  const fetched = await fetchRefs(workspace, remote, await connect(workspace, remote, options), options.traces);
  const pulling = {
    workspace,
    message: `merge from ${remote.name}`,
    dryRun: options.dryRun,
    unattended: options.unattended,
    named: options.traces ?? [],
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
  const merged = await eachTrace(
    traces.sort((a, b) => rank(a) - rank(b)),
    async ({ state, theirs, branches }) => {
      if (state?.untracked) return [];
      if (state && !isStranger(pulling, state, theirs)) return pullKnown(pulling, state, branches);
      if (state && options.dryRun) return [];
      if (state) await stepAside(workspace, state, new Set(offered.keys()));
      return [await pullNew(pulling, theirs)];
    },
  );
  if (!options.dryRun)
    await followOrigins(workspace, [
      ...fetchedNames(workspace, fetched.results),
      ...merged.results.map(({ trace }) => trace),
    ]);
  return { results: merged.results, failures: [...fetched.failures, ...merged.failures] };
}
