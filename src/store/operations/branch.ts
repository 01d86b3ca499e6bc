import { TqlError } from '../../tql/errors.ts';
import { shellWord } from '../../tql/shell-word.ts';
import { unknownName } from '../../tql/wording.ts';
import type { CommitResult } from '../edit/trace-edit.ts';
import { removeBranch, reviveBranch } from '../edit/upkeep.ts';
import { branchOf, branchRef, decodeName, deletionRef, encodeName, MAIN, TRASH, traceRefs } from '../git/ref-names.ts';
import { changedMeanwhile } from '../working/file.ts';
import { openTrace } from '../working/trace.ts';
import type { Workspace } from '../workspace.ts';
import { changeTrace } from './change.ts';

export interface Branch {
  /** Such as `main`, or `origin/main` for a fetched one. */
  branch: string;
  commit: string;
  current: boolean;
}

function looksFetched({ settings }: Workspace, branch: string): boolean {
  return settings.remotes.some(({ name }) => branch.startsWith(`${name}/`));
}

/**
 * A trace's branches, local and fetched.
 *
 * @example
 * const current = (await branches(workspace, { trace: 'sales' })).find((branch) => branch.current);
 */
export async function branches(workspace: Workspace, options: { trace?: string } = {}): Promise<Branch[]> {
  const trace = openTrace(workspace, options.trace);
  return Array.from(trace.branches(), ([branch, commit]) => ({
    branch,
    commit,
    current: branch === trace.state.branch,
  }));
}

/**
 * Makes a branch at the newest document, without switching to it.
 *
 * @example
 * await createBranch(workspace, { trace: 'sales', branch: 'audit' });
 */
export async function createBranch(
  workspace: Workspace,
  { trace, branch }: { trace?: string; branch: string },
): Promise<Branch> {
  // A ref holds only so much, and a character outside ASCII takes up to twelve of its own.
  const isTooLong = branch.length > 50 || decodeName(encodeName(branch)) !== branch;
  if (/^(\d*|HEAD|-.*)$|[~^\p{Cc}]/u.test(branch) || isTooLong || looksFetched(workspace, branch)) {
    throw new TqlError(
      'usage',
      `"${branch}" cannot be a branch's name`,
      'use a short name that does not look like a revision, such as audit',
    );
  }
  const { commit, value: isNew } = await changeTrace(workspace, { trace }, async (edit) => edit.addBranch(branch));
  if (!isNew)
    throw new TqlError(
      'exists',
      `${commit.trace} already has a branch ${branch}`,
      'switch to it, or choose another name',
    );
  return { branch, commit: commit.commit, current: false };
}

export interface DeletedBranch {
  trace: string;
  branch: string;
  /** Where it was. */
  commit: string;
  /** How many of its documents are on no other branch. */
  orphaned: number;
  /** The remotes on which the next push deletes it. */
  remotes: string[];
}

/**
 * Deletes a branch here, and on each remote at the next push, unless it has gained documents there meanwhile.
 *
 * @example
 * const { commit, orphaned } = await deleteBranch(workspace, { trace: 'sales', branch: 'audit' });
 */
export async function deleteBranch(
  workspace: Workspace,
  options: { trace?: string; branch: string },
): Promise<DeletedBranch> {
  const { branch } = options;
  const trace = openTrace(workspace, options.trace);
  const refuse = (problem: string, hint: string): TqlError => new TqlError('usage', problem, hint).within(trace.name);
  if (branch === MAIN)
    throw refuse(
      'main cannot be deleted',
      '`tqlstore untrack` stops following a trace, and `tqlstore purge` removes it',
    );
  if (branch === trace.state.branch)
    throw refuse(
      `the branch ${branch} is checked out`,
      `leave it first: tqlstore switch ${shellWord(trace.name)} main`,
    );
  if (looksFetched(workspace, branch))
    throw refuse(
      `${branch} only shows where a remote's branch is`,
      "leave out the remote's name to delete the branch there too",
    );

  const heads = trace.branches();
  const ref = branchRef(trace.state.id, branch);
  // A copy of a branch that a remote has deleted is not the one that may since have taken its name there.
  const holders = workspace.settings.remotes.filter(
    ({ name }) => heads.has(`${name}/${branch}`) && !workspace.refs.read(deletionRef('deleted', name, ref)),
  );
  const copies = [branch, ...holders.map(({ name }) => `${name}/${branch}`)];
  const commit = copies.map((name) => heads.get(name)).find(Boolean);
  if (!commit) throw unknownName('branch', branch, [...heads.keys()]);
  const ahead = copies.find((name) => trace.history.missingFrom(commit, heads.get(name) ?? commit).length > 0);
  if (ahead) {
    const hint = `see them first: tqlstore switch ${shellWord(trace.name)} ${shellWord(branch)}, then tqlstore pull`;
    throw refuse(`${ahead} has documents that the branch here lacks`, hint);
  }

  const others = [...heads].flatMap(([name, head]) => (copies.includes(name) ? [] : trace.history.documents(head)));
  const elsewhere = new Set(others);
  const orphaned = trace.history.documents(commit).filter((document) => !elsewhere.has(document)).length;
  const remotes = holders.filter(({ memoryOnly }) => !memoryOnly).map(({ name }) => name);
  await removeBranch(workspace, trace.state, { branch, remotes, kept: commit });
  return { trace: trace.name, branch, commit, orphaned, remotes };
}

/**
 * Brings back the branch of a name that was last deleted here.
 *
 * @example
 * await undeleteBranch(workspace, { trace: 'sales', branch: 'audit' });
 */
export async function undeleteBranch(
  workspace: Workspace,
  options: { trace?: string; branch: string },
): Promise<Branch> {
  const { branch } = options;
  const trace = openTrace(workspace, options.trace);
  const commit = workspace.refs.read(branchRef(trace.state.id, branch, TRASH));
  if (!commit)
    throw unknownName('deleted branch', branch, workspace.refs.names(traceRefs(trace.state.id, TRASH)).map(branchOf));
  if (trace.branches().has(branch))
    throw new TqlError('exists', `${trace.name} has a branch ${branch} again`, 'merge or switch to that one');
  await reviveBranch(workspace, trace.state, branch, commit);
  return { branch, commit, current: false };
}

/**
 * Changes to a branch, and rewrites the working files. Edits in them are first committed to the branch that is left.
 *
 * @example
 * await switchBranch(workspace, { trace: 'sales', branch: 'audit' });
 */
export async function switchBranch(
  workspace: Workspace,
  { trace, branch }: { trace?: string; branch: string },
): Promise<CommitResult> {
  // A journal follows one branch, so edits go to the branch that is left in a transaction of their own.
  await changeTrace(workspace, { trace }, async () => {});
  const { commit } = await changeTrace(workspace, { trace, restoresMissing: true }, async (edit) => {
    if (edit.isChanged) throw changedMeanwhile(edit.state.name);
    const heads = edit.trace.branches();
    const names = [branch, ...workspace.settings.remotes.map(({ name }) => `${name}/${branch}`)];
    const head = names.map((name) => heads.get(name)).find(Boolean);
    if (!head || looksFetched(workspace, branch))
      throw unknownName('branch', branch, [...new Set([...heads.keys()].map((name) => name.replace(/^.*\//, '')))]);
    edit.switchTo(branch, head);
  });
  return commit;
}
