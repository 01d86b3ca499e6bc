import { take } from '../../tql/collections.ts';
import { type FacetSummary, type RowChange, rowChanges, summarise } from '../../tql/diff/changes.ts';
import { type DocumentDiff, diffVersions } from '../../tql/diff/document.ts';
import { documentPatch, type PatchOperation } from '../../tql/diff/patch.ts';
import { FACETS, type FacetName } from '../../tql/model/facets.ts';
import { editTrace } from '../edit/edit-trace.ts';
import type { Snapshot } from '../history/snapshot.ts';
import { reportReading } from '../table/progress.ts';
import { unreadSaveDoubts } from '../working/followed.ts';
import { openTrace } from '../working/trace.ts';
import type { Workspace } from '../workspace.ts';

export interface DiffOptions {
  trace?: string;
  /** The newest document, unless given. */
  from?: string | number;
  /** The working files, unless given. */
  to?: string | number;
}

/** The counts are always complete. `changes` lists the first 10,000 rows, and `truncated` says if there are more. */
export type DiffResult = Record<FacetName, FacetSummary & { changes: RowChange[]; truncated: boolean }>;

const MOST_LISTED = 10_000;

/** Hands a diff to `use`. One against the working files is valid only until that returns. */
export async function withDiff<T>(
  workspace: Workspace,
  options: DiffOptions,
  use: (diff: DocumentDiff) => T | Promise<T>,
): Promise<T> {
  const trace = openTrace(workspace, options.trace);
  const before = trace.snapshot(trace.resolve(options.from));
  const compare = async (after: Snapshot): Promise<T> =>
    use(reportReading(workspace, `comparing ${trace.name}`, [before, after], () => diffVersions(before, after)));
  if (options.to !== undefined) return compare(trace.snapshot(trace.resolve(options.to)));
  for (const doubt of unreadSaveDoubts(workspace, trace.state)) workspace.notify('warning', trace.name, doubt);
  return editTrace(workspace, trace.state, { dryRun: true }, ({ snapshot }) => compare(snapshot));
}

/**
 * The cell-level changes between two documents, or between one and the working files.
 *
 * @example
 * const { table } = await diff(workspace, { trace: 'sales', from: 0, to: 'HEAD' });
 */
export function diff(workspace: Workspace, options: DiffOptions = {}): Promise<DiffResult> {
  return withDiff(workspace, options, (facets) => {
    const entries = FACETS.map((name) => {
      const changes = take(rowChanges(name, facets[name]), MOST_LISTED + 1);
      return [
        name,
        {
          ...summarise(name, facets[name]),
          changes: changes.slice(0, MOST_LISTED),
          truncated: changes.length > MOST_LISTED,
        },
      ];
    });
    return Object.fromEntries(entries);
  });
}

/**
 * The RFC 6902 patch that turns one result of `show` into another.
 *
 * @example
 * const operations = await diffPatch(workspace, { trace: 'sales', from: 'HEAD~1', to: 'HEAD' });
 */
export function diffPatch(workspace: Workspace, options: DiffOptions = {}): Promise<PatchOperation[]> {
  return withDiff(workspace, options, (facets) => [...documentPatch(facets)]);
}
