import { TqlError } from '../../tql/errors.ts';
import { unknownName } from '../../tql/wording.ts';
import type { CommitResult } from '../edit/trace-edit.ts';
import { decodeName, encodeName } from '../git/ref-names.ts';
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
