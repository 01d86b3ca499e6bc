import { cell } from '../../tql/model/facets.ts';
import { byColumn } from '../../tql/model/rows.ts';
import { FactIndex } from '../disk/cache.ts';
import { branchRef, remotePrefix } from '../git/ref-names.ts';
import { outdatedSigners } from '../history/signatures.ts';
import { listStates, type TraceState } from '../working/state.ts';
import { type Trace, traceOf } from '../working/trace.ts';
import type { Workspace } from '../workspace.ts';
import { type Batch, eachTrace } from './failure.ts';

interface Counts {
  documents: number;
  rows: number;
  columns: number;
  /** Columns that have a definition. */
  defined: number;
  conflicts: number;
  questions: number;
  /** The authors whose signatures the newest document has outdated, if there are any. */
  outdatedSignatures?: string[];
}

export interface TraceSummary extends Counts {
  trace: string;
  branch: string;
  commit: string;
}

/** Documents that the remote lacks, and that it had at the last fetch and this workspace lacks. */
export interface Divergence {
  ahead: number;
  behind: number;
}

function countsOf(trace: Trace): Counts {
  const snapshot = trace.snapshot();
  const { stored, notes, conflicts, columns } = snapshot;
  const outdated = outdatedSigners(snapshot);
  const meaning = byColumn(notes.meaning);
  return {
    documents: trace.documents.length,
    rows: stored.manifest.rows,
    columns: columns.length,
    defined: columns.filter((name) => cell(meaning.get(name), 'definition') !== '').length,
    conflicts: conflicts.length,
    questions: notes.intent.rows.filter((row) => cell(row, 'user_response').trim() === '').length,
    ...(outdated.length > 0 && { outdatedSignatures: outdated }),
  };
}

/** Visits each trace with its counts, which are cached by commit. */
export async function summarise<T>(
  workspace: Workspace,
  states: TraceState[],
  visit: (summary: TraceSummary, trace: Trace) => T | Promise<T>,
): Promise<Batch<T>> {
  const index = new FactIndex<Counts>(workspace.gitdir, 'summaries');
  const heads = new Set<string>();
  const batch = await eachTrace(states, async (state) => {
    const trace = traceOf(workspace, state);
    heads.add(trace.head);
    return [
      await visit(
        {
          trace: trace.name,
          branch: trace.state.branch,
          commit: trace.head,
          ...index.get(trace.head, () => countsOf(trace)),
        },
        trace,
      ),
    ];
  });
  // Even one entry is worth saving, since counting a trace's documents walks its whole history.
  index.save(heads, 1);
  return batch;
}

/** Compares traces with the first remote that takes tables. */
export function divergenceFrom(workspace: Workspace): (summary: TraceSummary, trace: Trace) => Divergence {
  const remote = workspace.settings.remotes.find(({ memoryOnly }) => !memoryOnly);
  return ({ documents }, trace) => {
    const theirs =
      remote && workspace.refs.read(branchRef(trace.state.id, trace.state.branch, remotePrefix(remote.name)));
    if (!theirs || theirs === trace.head) return { ahead: remote && !theirs ? documents : 0, behind: 0 };
    return {
      ahead: trace.history.missingFrom(theirs, trace.head).length,
      behind: trace.history.missingFrom(trace.head, theirs).length,
    };
  };
}

export function traceNames(workspace: Workspace): string[] {
  return listStates(workspace).map(({ name }) => name);
}

/** The traces, with their counts and how far each is from the remote. It reads no working file. */
export function listWithDivergence(workspace: Workspace): Promise<Batch<TraceSummary & Divergence>> {
  const divergence = divergenceFrom(workspace);
  return summarise(workspace, listStates(workspace), (summary, trace) => ({
    ...summary,
    ...divergence(summary, trace),
  }));
}

/**
 * The traces, with their counts.
 *
 * @example
 * for (const { trace, rows } of (await list(workspace)).results) report(trace, rows);
 */
export function list(workspace: Workspace): Promise<Batch<TraceSummary>> {
  return summarise(workspace, listStates(workspace), (summary) => summary);
}
