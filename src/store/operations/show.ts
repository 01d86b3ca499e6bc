import { type Conflict, describePlace } from '../../tql/merge/conflict.ts';
import type { TqlDocument } from '../../tql/model/facets.ts';
import { few } from '../../tql/wording.ts';
import type { Snapshot } from '../history/snapshot.ts';
import { openTrace, type Trace } from '../history/trace.ts';
import type { Workspace } from '../workspace.ts';

/** A trace, and one of its documents. */
export interface RevisionOptions {
  trace?: string;
  /** A document number, a commit id or its prefix, `HEAD`, `HEAD~2`, a branch or `origin/main`. */
  revision?: string | number;
}

export function warnOfConflicts({ workspace, name }: Trace, conflicts: readonly Conflict[]): void {
  if (conflicts.length === 0) return;
  const places = few(conflicts.map(describePlace), 3);
  workspace.notify(
    'warning',
    name,
    `${places} ${conflicts.length > 1 ? 'are' : 'is'} in conflict, and only one side is shown; see \`tqlstore conflicts\``,
  );
}

export function openRevision(
  workspace: Workspace,
  options: RevisionOptions,
): { trace: Trace; commit: string; snapshot: Snapshot } {
  const trace = openTrace(workspace, options.trace);
  const commit = trace.resolve(options.revision);
  return { trace, commit, snapshot: trace.snapshot(commit) };
}

/**
 * One document, whole and in memory.
 *
 * @example
 * const { table, meaning } = await show(workspace, { trace: 'sales', revision: 0 });
 */
export async function show(workspace: Workspace, options: RevisionOptions = {}): Promise<TqlDocument> {
  const { trace, snapshot } = openRevision(workspace, options);
  warnOfConflicts(trace, snapshot.conflicts);
  return snapshot.toDocument();
}
