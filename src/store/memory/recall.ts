import { hasRecallableNotes, type Knowledge, knowledgeOf, LOCAL, type MemoryEntry } from '../../tql/memory/entry.ts';
import { isSameDataset } from '../../tql/memory/likeness.ts';
import { recall } from '../../tql/memory/recall.ts';
import { isRecalled, MEMORY_PREFIX } from '../../tql/model/authorship.ts';
import { cell, NOTE_FACETS, type Notes } from '../../tql/model/facets.ts';
import { count, few } from '../../tql/wording.ts';
import type { Snapshot } from '../history/snapshot.ts';
import type { TraceState } from '../working/state.ts';
import type { Workspace } from '../workspace.ts';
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
  private recallable: MemoryEntry[] | undefined;

  constructor(private readonly workspace: Workspace) {}

  enrich(state: TraceState, snapshot: Snapshot): Notes {
    const trace = state.name;
    if (this.workspace.settings.recall === false) return snapshot.notes;
    this.recallable ??= loadMemory(this.workspace).current.filter(hasRecallableNotes);
    const own = ownKnowledge(trace, snapshot);
    const related = othersThan(trace, this.recallable).filter((entry) => isSameDataset(own, entry));
    const sources = recallableBy(this.workspace, state, related);
    if (sources.length === 0) return snapshot.notes;
    const notes = recall(snapshot.notes, own, sources);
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

  /** Call when a trace has gained notes that the next table should be able to recall. */
  forget(): void {
    this.recallable = undefined;
  }
}
