import type { VersionAndConflicts } from '../../tql/merge/conflict.ts';
import type { TqlDocument } from '../../tql/model/facets.ts';
import { openRevision, warnOfConflicts } from '../working/trace.ts';
import type { Workspace } from '../workspace.ts';

/** A trace, and one of its documents. */
export interface RevisionOptions {
  trace?: string;
  /** A document number, a commit id or its prefix, `HEAD`, `HEAD~2`, a branch or `origin/main`. */
  revision?: string | number;
}

/** One document, whose table is read a page at a time as its rows are asked for. */
export interface DocumentView extends VersionAndConflicts {
  readonly columns: string[];
  /** All of it in memory, which a large table is too large for. */
  toDocument(): TqlDocument;
}

/** Opens a document for showing, and warns of its conflicts. */
export function openDocument(
  workspace: Workspace,
  options: RevisionOptions,
): { trace: string; document: DocumentView } {
  const { trace, snapshot } = openRevision(workspace, options);
  warnOfConflicts(trace, snapshot.conflicts);
  return { trace: trace.name, document: snapshot };
}

/**
 * One document, whole and in memory.
 *
 * @example
 * const { table, meaning } = await show(workspace, { trace: 'sales', revision: 0 });
 */
export async function show(workspace: Workspace, options: RevisionOptions = {}): Promise<TqlDocument> {
  return openDocument(workspace, options).document.toDocument();
}
