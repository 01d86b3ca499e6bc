import { compareText, itemAt } from '../../tql/collections.ts';
import { detectInNotes } from '../../tql/detect/detectors.ts';
import { TqlError } from '../../tql/errors.ts';
import { mapSides, otherSide, type Sides, type VersionAndConflicts, type Witness } from '../../tql/merge/conflict.ts';
import { mergeDocuments, type Witnesses } from '../../tql/merge/document.ts';
import type { TablePlan } from '../../tql/table/rewrite.ts';
import { Table } from '../../tql/table/table.ts';
import { readCommit } from '../git/commit.ts';
import type { ObjectReader, Oid } from '../git/object.ts';
import { Attribution } from '../history/attribution.ts';
import type { History } from '../history/graph.ts';
import { emptyVersion, Snapshot } from '../history/snapshot.ts';
import type { BuiltTable, TableTarget } from '../table/builder.ts';
import { UTF8 } from '../table/encoding.ts';
import { buildFromPlan } from '../table/from-plan.ts';
import type { Layout } from '../table/manifest.ts';
import { reportReading } from '../table/progress.ts';
import { isConversation } from '../working/paths.ts';
import { type Drafting, refreshedNotes, tableTarget } from './next-snapshot.ts';

/** One side of a merge: a commit, or edits that have none yet and are all `by` one witness. */
export type Side = { snapshot: Snapshot } & ({ commit: Oid } | { by: Witness });

/** What is needed to merge commits. A snapshot that is asked for twice is the same one, so its chunks are read once. */
export interface Merging extends Drafting {
  history: History;
  snapshotAt(commit: Oid): Snapshot;
}

export function witnessOf(objects: ObjectReader, commit: Oid): Witness {
  const { author, time } = readCommit(objects, commit);
  return { author, commit, time };
}

function witnesses(merging: Merging, sides: Sides<Side>): Witnesses {
  const attribution = new Attribution(merging.draft, (commit) => merging.snapshotAt(commit));
  const on = (side: Side, find: (head: Oid) => Oid): Witness =>
    'by' in side ? side.by : witnessOf(merging.draft, find(side.commit));
  return {
    table: (side, place) => on(sides[side], (head) => attribution.ofTable(head, place)),
    notes: (side, place) => on(sides[side], (head) => attribution.ofPlace(head, place)),
  };
}

async function build(drafting: Drafting, target: TableTarget, layout: Layout, plan: TablePlan): Promise<BuiltTable> {
  try {
    return await buildFromPlan(target, layout, plan);
  } catch (error) {
    if (!(error instanceof TqlError) || error.code !== 'unencodable') throw error;
    drafting.workspace.notify('warning', drafting.state.name, `${error.message}, so the merged file is in UTF-8`);
    return buildFromPlan(
      target,
      { ...layout, encoding: UTF8, options: { ...layout.options, encoding: undefined } },
      plan,
    );
  }
}

export async function mergeSnapshots(
  merging: Merging,
  base: VersionAndConflicts,
  sides: Sides<Side>,
): Promise<Snapshot> {
  const snapshots = mapSides(sides, ({ snapshot }) => snapshot);
  const { template, plan, notes, conflicts, warnings, renames } = reportReading(
    merging.workspace,
    `merging ${merging.state.name}`,
    snapshots,
    () => mergeDocuments(base, snapshots, witnesses(merging, sides)),
  );
  for (const warning of warnings) merging.workspace.notify('warning', merging.state.name, warning);
  const own = snapshots[template];
  if (!plan)
    return new Snapshot(own.stored, isConversation(merging.state.name) ? notes : detectInNotes(notes), conflicts);
  const { options } = own.stored.manifest;
  const declaring = options.key ? template : otherSide(template);
  const key = snapshots[declaring].stored.manifest.options.key?.map(
    (name) => renames[declaring].find(({ from }) => from === name)?.to ?? name,
  );
  const target = { ...tableTarget(merging, own.stored, notes, key), merged: snapshots[otherSide(template)].stored };
  const built = await build(merging, target, { ...own.stored.manifest, options: { ...options, key } }, plan);
  // Most of the result's chunks have just been read, and a summary of the merge will ask for them.
  Table.sharePages(own.table, built.stored.table);
  return new Snapshot(built.stored, refreshedNotes(merging, notes, built), conflicts);
}

/** The merge of two commits, which is the same whichever is named first. */
export async function mergeCommits(merging: Merging, commits: Sides<Oid>): Promise<Snapshot> {
  const [older = '', newer = ''] = byAge(merging.draft, commits);
  const base = await commonBase(merging, [older], newer);
  return mergeSnapshots(merging, base, [sideOf(merging, older), sideOf(merging, newer)]);
}

function byAge(objects: ObjectReader, commits: readonly Oid[]): Oid[] {
  return commits.toSorted(
    (a, b) => compareText(readCommit(objects, a).time, readCommit(objects, b).time) || compareText(a, b),
  );
}

function sideOf(merging: Merging, commit: Oid): Side {
  return { commit, snapshot: merging.snapshotAt(commit) };
}

/** Several merge bases are first merged with each other. */
async function commonBase(merging: Merging, ours: Oid[], theirs: Oid): Promise<VersionAndConflicts> {
  const bases = byAge(merging.draft, merging.history.mergeBases(ours, theirs));
  if (bases.length === 0) return emptyVersion();
  let merged = sideOf(merging, itemAt(bases, 0));
  for (const [index, next] of bases.slice(1).entries()) {
    const base = await commonBase(merging, bases.slice(0, index + 1), next);
    merged = { ...merged, snapshot: await mergeSnapshots(merging, base, [merged, sideOf(merging, next)]) };
  }
  return merged.snapshot;
}
