import { compareText } from '../../tql/collections.ts';
import { raiseDrift } from '../../tql/detect/drift.ts';
import { hasRecallableNotes, type Knowledge, knowledgeOf, LOCAL, type MemoryEntry } from '../../tql/memory/entry.ts';
import { isSameDataset } from '../../tql/memory/likeness.ts';
import { recall } from '../../tql/memory/recall.ts';
import { isRecalled, MEMORY_PREFIX } from '../../tql/model/authorship.ts';
import { cell, NOTE_FACETS, type Notes } from '../../tql/model/facets.ts';
import { count, few } from '../../tql/wording.ts';
import type { Snapshot } from '../history/snapshot.ts';
import type { TraceState } from '../working/state.ts';
import type { Workspace } from '../workspace.ts';
import { driftSince, statesScale } from './drift.ts';
import { loadMemory } from './memory.ts';
import { recallableBy } from './sources.ts';

export function ownKnowledge(trace: string, { notes, columns }: Snapshot): Knowledge {
  return knowledgeOf(notes, columns, { trace, commit: '', time: '', author: '' });
}

export function othersThan(trace: string, entries: readonly MemoryEntry[]): MemoryEntry[] {
  return entries.filter((entry) => entry.trace !== trace || entry.origin !== LOCAL);
}

/** Recall for a run of commits. The memory is loaded when the first new table needs it. */
export class Recaller {
  private known: MemoryEntry[] | undefined;
  /** The new tables of this run, which `known` may be too old to hold. */
  private readonly met: MemoryEntry[] = [];

  constructor(private readonly workspace: Workspace) {}

  enrich(state: TraceState, snapshot: Snapshot, isNew: boolean): Notes {
    const trace = state.name;
    if (this.workspace.settings.recall === false) return snapshot.notes;
    this.known ??= loadMemory(this.workspace).current;
    const own = ownKnowledge(trace, snapshot);
    const others = othersThan(trace, this.known);
    const related = others.filter((entry) => hasRecallableNotes(entry) && isSameDataset(own, entry));
    const sources = recallableBy(this.workspace, state, related);
    const earlier = isNew ? this.predecessor(own, others, related) : undefined;
    const compared = raiseDrift(
      snapshot.notes,
      earlier ? driftSince(this.workspace, state, snapshot.table, earlier) : [],
    );
    if (isNew) this.met.push({ ...own, origin: LOCAL });
    if (sources.length === 0) return compared;
    const notes = recall(compared, own, sources);
    const recalled = (version: Notes): string[] =>
      NOTE_FACETS.flatMap((name) => version[name].rows.filter(isRecalled).map((row) => cell(row, 'source')));
    const gained = recalled(notes).length - recalled(snapshot.notes).length;
    const origins = new Set(recalled(notes));
    if (gained > 0) {
      const from = few([...origins].map((source) => source.slice(MEMORY_PREFIX.length)));
      this.workspace.notify(
        'info',
        trace,
        `recalled ${count(gained, 'note')} from ${from}; \`tqlstore memory adopt\` confirms them`,
      );
    }
    return notes;
  }

  /**
   * The table that a new one is compared with: the latest that it would take a scale from, or else a definition, or
   * else the latest of its dataset.
   */
  private predecessor(
    own: Knowledge,
    others: readonly MemoryEntry[],
    related: readonly MemoryEntry[],
  ): MemoryEntry | undefined {
    const byTime = (entries: readonly MemoryEntry[]): MemoryEntry[] =>
      entries.filter(({ origin }) => origin === LOCAL).sort((a, b) => compareText(a.time, b.time));
    // Every trace is a candidate here, so most are ruled out by their names as written, which takes no index.
    const names = new Set(own.columns.map(({ name }) => name));
    const isEarlier = (entry: MemoryEntry): boolean =>
      entry.trace !== own.trace &&
      2 * entry.columns.filter(({ name }) => names.has(name)).length > names.size &&
      isSameDataset(own, entry);
    return (
      byTime(related).findLast(statesScale) ??
      byTime(related).findLast(({ columns }) => columns.some(({ confirmed }) => confirmed)) ??
      this.met.findLast(isEarlier) ??
      byTime(others.filter(isEarlier)).at(-1)
    );
  }

  /** Call when a trace has gained notes that the next table should be able to recall. */
  forget(): void {
    this.known = undefined;
  }
}
