import { compareText, unique } from '../../tql/collections.ts';
import { raiseDrift } from '../../tql/detect/drift.ts';
import { hasRecallableNotes, type Knowledge, knowledgeOf, LOCAL, type MemoryEntry } from '../../tql/memory/entry.ts';
import { isSameDataset } from '../../tql/memory/likeness.ts';
import { recall } from '../../tql/memory/recall.ts';
import { isRecalled, MEMORY_PREFIX } from '../../tql/model/authorship.ts';
import { cell, NOTE_FACETS, type Notes } from '../../tql/model/facets.ts';
import type { Finding } from '../../tql/questions/raise.ts';
import { count, few } from '../../tql/wording.ts';
import type { Snapshot } from '../history/snapshot.ts';
import type { TraceState } from '../working/state.ts';
import type { Workspace } from '../workspace.ts';
import { driftFromEarlier, statesScale } from './drift.ts';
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
    const compared = isNew
      ? raiseDrift(snapshot.notes, this.drift(state, snapshot, own, others, related))
      : snapshot.notes;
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
   * Compares a new table with the latest of its dataset, and with the latest that states a scale, since that is what it
   * would recall. Evidence tells of their values, so it comes only from traces whose every note may be recalled.
   */
  private drift(
    state: TraceState,
    { table }: Snapshot,
    own: Knowledge,
    others: MemoryEntry[],
    related: MemoryEntry[],
  ): Finding[] {
    const byTime = (entries: MemoryEntry[]): MemoryEntry[] =>
      entries.filter(({ origin }) => origin === LOCAL).sort((a, b) => compareText(a.time, b.time));
    const isEarlier = (entry: MemoryEntry): boolean => entry.trace !== own.trace && isSameDataset(own, entry);
    const latest = this.met.findLast(isEarlier) ?? byTime(others).findLast(isEarlier);
    const earlier = [byTime(related).findLast(statesScale), latest].flatMap((entry) => entry ?? []);
    const open = recallableBy(this.workspace, state, earlier).filter((entry) => earlier.includes(entry));
    return driftFromEarlier(this.workspace, own.trace, table, unique(open.map(({ trace }) => trace)));
  }

  /** Call when a trace has gained notes that the next table should be able to recall. */
  forget(): void {
    this.known = undefined;
  }
}
