import { compareText, itemAt } from '../../tql/collections.ts';
import type { ReadingOptions } from '../../tql/csv/dialect.ts';
import { detectInNotes } from '../../tql/detect/detectors.ts';
import { TqlError } from '../../tql/errors.ts';
import { mapSides, type Sides, type Witness } from '../../tql/merge/conflict.ts';
import { mergeDocuments, type Witnesses } from '../../tql/merge/document.ts';
import type { TableState } from '../../tql/merge/table.ts';
import type { TablePlan } from '../../tql/table/rewrite.ts';
import { readCommit } from '../git/commit.ts';
import type { ObjectReader, Oid } from '../git/object.ts';
import { Attribution } from '../history/attribution.ts';
import { inferFor, tableTarget, type Writing } from '../history/evolve.ts';
import type { History } from '../history/graph.ts';
import { emptyState, readSnapshot, Snapshot } from '../history/snapshot.ts';
import type { BuiltTable } from '../table/builder.ts';
import { UTF8 } from '../table/encoding.ts';
import { buildFromPlan } from '../table/from-plan.ts';
import { isConversation } from '../working/paths.ts';

/** One side of a merge: a commit, or edits that have none yet and are all `by` one witness. */
export type Side = { snapshot: Snapshot } & ({ commit: Oid } | { by: Witness });

export function witnessOf(objects: ObjectReader, commit: Oid): Witness {
  const { author, time } = readCommit(objects, commit);
  return { author, commit, time };
}

function witnesses(objects: ObjectReader, sides: Sides<Side>): Witnesses {
  const attribution = new Attribution(objects);
  const on = (side: Side, find: (head: Oid) => Oid): Witness =>
    'by' in side ? side.by : witnessOf(objects, find(side.commit));
  return {
    table: (side, place) => on(sides[side], (head) => attribution.ofTable(head, place)),
    notes: (side, { facet, row, column }) =>
      on(sides[side], (head) => (facet === 'table' ? head : attribution.ofNote(head, facet, row ?? '', column))),
  };
}

async function build(
  writing: Writing,
  { stored, notes }: Snapshot,
  options: ReadingOptions,
  plan: TablePlan,
): Promise<BuiltTable> {
  const target = tableTarget(writing, stored, notes, options.key);
  const layout = { ...stored.manifest, options };
  try {
    return await buildFromPlan(target, layout, plan);
  } catch (error) {
    if (!(error instanceof TqlError) || error.code !== 'unencodable') throw error;
    writing.workspace.notify('warning', writing.state.name, `${error.message}, so the merged file is in UTF-8`);
    return buildFromPlan(target, { ...layout, encoding: UTF8, options: { ...options, encoding: undefined } }, plan);
  }
}

export async function mergeSnapshots(writing: Writing, base: TableState, sides: Sides<Side>): Promise<Snapshot> {
  const snapshots = mapSides(sides, ({ snapshot }) => snapshot);
  const { template, plan, notes, conflicts } = mergeDocuments(base, snapshots, witnesses(writing.draft, sides));
  const own = snapshots[template];
  if (!plan)
    return new Snapshot(own.stored, isConversation(writing.state.name) ? notes : detectInNotes(notes), conflicts);
  const { options } = own.stored.manifest;
  const key = (options.key ?? snapshots[template === 0 ? 1 : 0].stored.manifest.options.key)?.map(
    (name) => plan.columns.find(({ from }) => own.columns[from] === name)?.name ?? name,
  );
  const built = await build(writing, new Snapshot(own.stored, notes, []), { ...options, key }, plan);
  return new Snapshot(built.stored, inferFor(writing, notes, built), conflicts);
}

/** The merge of two commits, which is the same whichever is named first. */
export async function mergeCommits(writing: Writing, history: History, commits: Sides<Oid>): Promise<Snapshot> {
  const [older = '', newer = ''] = byAge(writing.draft, commits);
  const base = await commonBase(writing, history, [older], newer);
  return mergeSnapshots(writing, base, [sideOf(writing, older), sideOf(writing, newer)]);
}

function byAge(objects: ObjectReader, commits: readonly Oid[]): Oid[] {
  return commits.toSorted(
    (a, b) => compareText(readCommit(objects, a).time, readCommit(objects, b).time) || compareText(a, b),
  );
}

function sideOf({ draft }: Writing, commit: Oid): Side {
  return { commit, snapshot: readSnapshot(draft, commit) };
}

/** Several merge bases are first merged with each other. */
async function commonBase(writing: Writing, history: History, ours: Oid[], theirs: Oid): Promise<TableState> {
  const bases = byAge(writing.draft, history.mergeBases(ours, theirs));
  if (bases.length === 0) return emptyState();
  let merged = sideOf(writing, itemAt(bases, 0));
  for (const [index, next] of bases.slice(1).entries()) {
    const base = await commonBase(writing, history, bases.slice(0, index + 1), next);
    merged = { ...merged, snapshot: await mergeSnapshots(writing, base, [merged, sideOf(writing, next)]) };
  }
  return merged.snapshot;
}
