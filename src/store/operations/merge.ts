import fs from 'node:fs';
import { basename, resolve } from 'node:path';
import { detectInNotes } from '../../tql/detect/detectors.ts';
import { applicableNotes, mergeForeignNotes } from '../../tql/merge/foreign.ts';
import { IMPORT_PREFIX } from '../../tql/model/authorship.ts';
import { cell, emptyNotes, type Notes, sameNotes } from '../../tql/model/facets.ts';
import { withFacet } from '../../tql/model/rows.ts';
import { completeDocument } from '../../tql/text/read.ts';
import { respell } from '../../tql/text/spelling.ts';
import { integrate, type MergeResult } from '../edit/integrate.ts';
import { witnessOf } from '../edit/merge-snapshots.ts';
import type { TraceEdit } from '../edit/trace-edit.ts';
import { Attribution } from '../history/attribution.ts';
import { describeChanges } from '../history/message.ts';
import { Snapshot } from '../history/snapshot.ts';
import { isConversation } from '../working/paths.ts';
import { readTqlFile, warningsOf } from '../working/text-file.ts';
import { openTrace } from '../working/trace.ts';
import type { Workspace } from '../workspace.ts';
import { type ChangeOptions, changeTrace } from './change.ts';

export type { MergeResult } from '../edit/integrate.ts';

export interface MergeOptions extends ChangeOptions {
  /** Computes the result, and changes nothing. */
  dryRun?: boolean;
}

/**
 * Merges a branch or another revision into a trace, cell by cell. Conflicts are recorded, and never stop it.
 *
 * @example
 * const { conflicts } = await merge(workspace, { trace: 'sales', revision: 'audit' });
 */
export async function merge(
  workspace: Workspace,
  options: MergeOptions & { revision: string | number },
): Promise<MergeResult> {
  const { revision, message = `merge ${revision}` } = options;
  return (await changeTrace(workspace, options, (edit) => integrate(edit, edit.trace.resolve(revision), message)))
    .value;
}

/** What is done to the trace's own notes in the same document. */
export interface Preparation {
  /** The notes to merge into. */
  own: Notes;
  /** Brings the questions up to date with the merged notes. */
  settle(merged: Notes): Notes;
}

/** Records the merge of notes that share no history with the trace. `source` is credited with rows that name nobody. */
export async function recordForeignNotes(
  edit: TraceEdit,
  foreign: Notes,
  source: string,
  message: string,
  prepared?: Preparation,
): Promise<MergeResult> {
  const { snapshot: own, draft, trace } = edit;
  const attribution = new Attribution(draft);
  const credited = (['meaning', 'structure'] as const).reduce(
    (notes, facet) =>
      withFacet(
        notes,
        facet,
        notes[facet].rows.map((row) => ({ ...row, source: cell(row, 'source') || source })),
      ),
    foreign,
  );
  const target = { notes: prepared?.own ?? own.notes, conflicts: own.conflicts };
  const { notes, conflicts } = mergeForeignNotes(target, credited, source, (place) =>
    witnessOf(draft, attribution.ofPlace(trace.head, place)),
  );
  const settled = prepared?.settle(notes) ?? (sameNotes(notes, own.notes) ? notes : detectInNotes(notes));
  await edit.record(new Snapshot(own.stored, settled, conflicts), message);
  edit.noteOwnSides(({ sides }) => sides.findLast(({ commit }) => commit !== '')?.commit);
  const isMerged = edit.head !== trace.head;
  return {
    trace: trace.name,
    outcome: isMerged ? 'merged' : 'up-to-date',
    documents: Number(isMerged),
    conflicts,
    changes: describeChanges(own, edit.snapshot),
  };
}

function notesInFile(workspace: Workspace, path: string, name: string): Notes {
  const decoding = warningsOf(workspace, name);
  const { notes, doubts } = respell(completeDocument(readTqlFile(path, name, decoding).at(-1) ?? {}), emptyNotes(), []);
  for (const doubt of doubts) decoding.warn(doubt);
  return notes;
}

/**
 * Merges the notes of another trace, or of a `.tql` file, by column.
 *
 * @example
 * await mergeFrom(workspace, { trace: 'february', from: 'january' });
 */
export async function mergeFrom(workspace: Workspace, options: MergeOptions & { from: string }): Promise<MergeResult> {
  const { from, message = `merge notes from ${basename(from)}` } = options;
  const path = resolve(workspace.options.dir, from);
  const isFile = isConversation(from) && fs.existsSync(path);
  const foreign = isFile ? notesInFile(workspace, path, from) : openTrace(workspace, from).snapshot().notes;
  const merged = await changeTrace(workspace, options, (edit) =>
    recordForeignNotes(edit, applicableNotes(foreign, edit.snapshot.columns), IMPORT_PREFIX + basename(from), message),
  );
  return merged.value;
}
