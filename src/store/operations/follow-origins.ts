import { unique } from '../../tql/collections.ts';
import { isDigest, LOCAL, type MemoryEntry } from '../../tql/memory/entry.ts';
import { isSameDataset } from '../../tql/memory/likeness.ts';
import { followMove } from '../../tql/memory/moves.ts';
import { fillBlanks, recall } from '../../tql/memory/recall.ts';
import { type Notes, sameNotes } from '../../tql/model/facets.ts';
import { few } from '../../tql/wording.ts';
import { editTrace } from '../edit/edit-trace.ts';
import { snapshotAfterEdit } from '../edit/next-snapshot.ts';
import type { Snapshot } from '../history/snapshot.ts';
import { loadMemory, memoryWithDigests } from '../memory/memory.ts';
import { othersThan, ownKnowledge } from '../memory/recall.ts';
import { recallableBy } from '../memory/sources.ts';
import { ignoredFileOf, ignoreRules } from '../working/ignore.ts';
import { isConversation } from '../working/paths.ts';
import { readState, type TraceState } from '../working/state.ts';
import { traceOf } from '../working/trace.ts';
import type { Workspace } from '../workspace.ts';
import { eachTrace } from './failure.ts';

export interface Move {
  from: string;
  to: string;
}

/** A change that the memory makes to one trace's notes. */
interface Update {
  name: string;
  notes(snapshot: Snapshot, state: TraceState): Notes;
  message: string;
  /** What the user is told, if anything. */
  notice?: string;
}

async function applyUpdates(workspace: Workspace, updates: readonly Update[]): Promise<void> {
  const { failures } = await eachTrace(updates, async ({ name, notes, message, notice }) => {
    const state = readState(workspace, name);
    if (!state || ignoredFileOf(ignoreRules(workspace), name)) return [];
    const before = traceOf(workspace, state).snapshot();
    if (sameNotes(before.notes, notes(before, state))) return [];
    await editTrace(workspace, state, {}, (edit) =>
      edit.record(snapshotAfterEdit(edit, edit.snapshot, notes(edit.snapshot, state)), message),
    );
    if (notice) workspace.notify('info', name, notice);
    return [];
  });
  for (const { trace, error } of failures)
    workspace.notify('warning', trace, `recalled notes were not updated: ${error.message}`);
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
  await applyUpdates(
    workspace,
    followers.map(({ trace: name, recalledFrom }) => {
      const corrected = othersThan(name, current).filter(
        ({ trace }) => recalledFrom.includes(trace) && origins.includes(trace),
      );
      return {
        name,
        notes: (snapshot, state) =>
          recall(snapshot.notes, ownKnowledge(name, snapshot), recallableBy(workspace, state, corrected)),
        message: `follow corrections in ${few(recalledFrom)}`,
        notice: `recalled notes updated from ${few(recalledFrom)}`,
      };
    }),
  );
}

/** Makes the notes that name a trace as their origin, or as a different thing, name it by its new name. */
export async function followMoves(workspace: Workspace, moves: readonly Move[]): Promise<void> {
  for (const { from, to } of moves.filter((move) => move.from !== move.to)) {
    if (ignoredFileOf(ignoreRules(workspace), to) !== undefined) continue;
    const namesIt = ({ recalledFrom, columns }: MemoryEntry): boolean =>
      recalledFrom.includes(from) || columns.some(({ distinctFrom }) => distinctFrom?.includes(from));
    // What the moved trace itself has from its old name came from another team's table of that name.
    const followers = loadMemory(workspace).current.filter(
      (entry) => entry.origin === LOCAL && entry.trace !== to && namesIt(entry),
    );
    const notes = (snapshot: Snapshot): Notes => followMove(snapshot.notes, from, to);
    const message = `follow ${from} to ${to}`;
    await applyUpdates(
      workspace,
      followers.map(({ trace: name }) => ({ name, notes, message })),
    );
  }
}

/** Fills the blank definitions and open questions of traces that were here before other teams' digests were. */
export async function fillFromDigests(workspace: Workspace): Promise<void> {
  if (workspace.settings.recall === false) return;
  const current = memoryWithDigests(workspace)?.current ?? [];
  const digests = current.filter(isDigest);
  const tables = current.filter(({ origin, trace }) => origin === LOCAL && !isConversation(trace));
  await applyUpdates(
    workspace,
    tables.flatMap((own): Update[] => {
      const sources = digests.filter((entry) => isSameDataset(own, entry));
      const from = few(unique(sources.map(({ trace, origin }) => `${trace} in the ${origin}`)));
      const update = {
        name: own.trace,
        notes: (snapshot: Snapshot) => fillBlanks(snapshot.notes, ownKnowledge(own.trace, snapshot), sources),
        message: `recall notes from ${from}`,
        notice: `recalled notes from ${from}; \`tqlstore memory adopt\` confirms them`,
      };
      return sources.length > 0 ? [update] : [];
    }),
  );
}
