import { redact } from '../../tql/memory/digest.ts';
import { LOCAL, type MemoryEntry } from '../../tql/memory/entry.ts';
import { ignoredFileOf, ignoreRules } from '../working/ignore.ts';
import { PurgedHistories } from '../working/purged.ts';
import { readState, type TraceState } from '../working/state.ts';
import type { Workspace } from '../workspace.ts';

/**
 * What a trace may recall of some others, unasked. Ranges, lists of values and answers quote cells, and would leave with
 * a trace that is shared more widely than their own. So it gets nothing from one that is ignored or purged, and from one
 * that is held back only what a digest would carry.
 */
export function recallableBy(workspace: Workspace, target: TraceState, sources: readonly MemoryEntry[]): MemoryEntry[] {
  if (sources.length === 0) return [];
  const ignores = ignoreRules(workspace);
  if (ignoredFileOf(ignores, target.name)) return [...sources];
  const purged = new PurgedHistories(workspace);
  return sources.flatMap((entry) => {
    const state = entry.origin === LOCAL ? readState(workspace, entry.trace) : undefined;
    if (!state) return entry;
    if (ignoredFileOf(ignores, state.name) || purged.placeOfTrace(state.id)) return [];
    return state.held && !target.held ? { ...entry, ...redact(entry).knowledge } : entry;
  });
}
