import { hasRecallableNotes, type Knowledge, knowledgeOf, type MemoryEntry } from '../../tql/memory/entry.ts';
import { isSameDataset } from '../../tql/memory/likeness.ts';
import { recall } from '../../tql/memory/recall.ts';
import { isRecalled, MEMORY_PREFIX } from '../../tql/model/authorship.ts';
import { cell, NOTE_FACETS, type Notes, sameNotes } from '../../tql/model/facets.ts';
import { count, few } from '../../tql/wording.ts';
import { eachTrace } from '../disk/failure.ts';
import { evolve } from '../history/evolve.ts';
import type { Snapshot } from '../history/snapshot.ts';
import { traceOf } from '../history/trace.ts';
import { editTrace } from '../working/edit.ts';
import { readState } from '../working/state.ts';
import type { Workspace } from '../workspace.ts';
import { LOCAL, loadMemory } from './memory.ts';

export function ownKnowledge(trace: string, { notes, columns }: Snapshot): Knowledge {
  return knowledgeOf(notes, columns, { trace, commit: '', time: '', author: '' });
}

export function othersThan(trace: string, entries: readonly MemoryEntry[]): MemoryEntry[] {
  return entries.filter((entry) => entry.trace !== trace || entry.origin !== LOCAL);
}

/** Recall for a run of commits. The memory is loaded when the first new table needs it. */
export class Recaller {
  private teachers: MemoryEntry[] | undefined;

  constructor(private readonly workspace: Workspace) {}

  enrich(trace: string, snapshot: Snapshot): Notes {
    if (this.workspace.settings.recall === false) return snapshot.notes;
    this.teachers ??= loadMemory(this.workspace).current.filter(hasRecallableNotes);
    const own = ownKnowledge(trace, snapshot);
    const sources = othersThan(trace, this.teachers).filter((entry) => isSameDataset(own, entry));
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
    this.teachers = undefined;
  }
}

/**
 * Carries corrections to the rows that were recalled from some traces. Only origins that have just changed are
 * followed, or two teams with different copies of one would undo each other's updates for ever.
 */
export async function followOrigins(workspace: Workspace, origins: readonly string[]): Promise<void> {
  if (workspace.settings.recall === false || origins.length === 0) return;
  const { current } = loadMemory(workspace);
  const followers = current.filter(
    ({ origin, recalledFrom }) => origin === LOCAL && recalledFrom.some((name) => origins.includes(name)),
  );
  const { failures } = await eachTrace(
    followers.map(({ trace, recalledFrom }) => ({ name: trace, recalledFrom })),
    async ({ name, recalledFrom }) => {
      const sources = othersThan(name, current).filter(
        ({ trace }) => recalledFrom.includes(trace) && origins.includes(trace),
      );
      const followed = (snapshot: Snapshot): Notes => recall(snapshot.notes, ownKnowledge(name, snapshot), sources);
      const state = readState(workspace, name);
      const before = state && traceOf(workspace, state).snapshot();
      if (!state || !before || sameNotes(before.notes, followed(before))) return [];
      const message = `follow corrections in ${few(recalledFrom)}`;
      await editTrace(workspace, state, {}, (edit) =>
        edit.record(evolve(edit, edit.snapshot, followed(edit.snapshot)), message),
      );
      workspace.notify('info', name, `recalled notes updated from ${few(recalledFrom)}`);
      return [];
    },
  );
  for (const { trace, error } of failures)
    workspace.notify('warning', trace, `recalled notes were not updated: ${error.message}`);
}
