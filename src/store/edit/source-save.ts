import { basename } from 'node:path';
import { initialNotes } from '../../tql/compose/generate.ts';
import { readFromSource } from '../../tql/message.ts';
import { sameFacet } from '../../tql/model/facets.ts';
import { withProvenance } from '../../tql/model/provenance.ts';
import { count } from '../../tql/wording.ts';
import type { Oid } from '../git/object.ts';
import { commitMessage } from '../history/message.ts';
import { partsOf, type Snapshot } from '../history/snapshot.ts';
import { baseOnBranch, isSourceSave, newestSourceSave } from '../history/source-saves.ts';
import type { BuildTable, SourceTable } from '../source/source.ts';
import { formatManifest } from '../table/manifest.ts';
import { changedMeanwhile } from '../working/file.ts';
import type { SourceLink } from '../working/state.ts';
import { revertCommand, warnOfLosses } from './damaged-save.ts';
import { mergeAside } from './integrate.ts';
import { tableTarget } from './next-snapshot.ts';
import { markKey } from './notes-file.ts';
import { checkKey, tellOfLayout } from './table-files.ts';
import { snapshotAfterSave } from './table-save.ts';
import type { TraceEdit } from './trace-edit.ts';
import type { CaptureOptions } from './working-files.ts';

/** One table of a source, as a save of its trace. */
export interface SourceSave extends Omit<SourceLink, 'base'> {
  build: BuildTable;
  /** Whether the trace is made for this table, and so must have no document yet. */
  isNew: boolean;
}

/** The commit that this workspace last read the trace's source into, on the branch that is checked out. */
function ownBase({ workspace, state, draft, history, head }: TraceEdit): Oid | undefined {
  const base = state.source?.base;
  return head && base && workspace.objects.has(base) ? baseOnBranch(draft, history, head, base) : undefined;
}

function holdsAllOf({ stored, notes }: Snapshot, table: SourceTable): boolean {
  return (
    stored.tree === table.stored.tree &&
    formatManifest(stored.manifest) === formatManifest(table.stored.manifest) &&
    sameFacet(notes.context, withProvenance(notes, table.facts).context)
  );
}

/** A document since `own` that has this very table: the newest, or the same save as a teammate committed it. */
function arrivedAlready(
  { draft, history, trace: { head } }: TraceEdit,
  own: Oid | undefined,
  tree: Oid,
): Oid | undefined {
  return history
    .missingFrom(own, head)
    .findLast((commit) => (commit === head || isSourceSave(draft, commit)) && partsOf(draft, commit).table === tree);
}

async function buildTable(
  edit: TraceEdit,
  save: SourceSave,
  base: Oid | undefined,
  { reading = {} }: CaptureOptions,
): Promise<SourceTable> {
  const newest = edit.head ? edit.snapshot : undefined;
  const earlier = base ? edit.snapshotAt(base) : undefined;
  const previous = newest?.stored.tree === earlier?.stored.tree ? newest : earlier;
  const target = tableTarget(edit, previous?.stored, previous?.notes ?? initialNotes(), reading.key);
  const table = await save.build(target, reading, earlier);
  checkKey(reading.key, table.stored);
  if (table.isGuessed) tellOfLayout(edit, previous?.stored, table.stored);
  return { ...table, facts: { ...table.facts, file: basename(save.file), sheet: save.sheet } };
}

/** Records a table as the document that follows `parent`, and merges that in unless `parent` is the newest. */
async function recordTable(
  edit: TraceEdit,
  parent: Oid | undefined,
  table: SourceTable,
  options: CaptureOptions,
): Promise<Oid> {
  const { facts } = table;
  const before = parent ? edit.snapshotAt(parent) : undefined;
  const known = before?.notes ?? withProvenance(initialNotes(), facts);
  const notes = options.reading?.key ? markKey(known, options.reading.key) : known;
  const after = snapshotAfterSave(edit, { before, built: table, notes, provenance: facts }, options) as Snapshot;
  const message = readFromSource(commitMessage(before, after, options.message), facts.file ?? '');
  if (parent === undefined || parent === edit.head) {
    await edit.record(after, message);
    return edit.trace.head;
  }
  const aside = await edit.recordAside(parent, after, message);
  if (aside === parent) return parent;
  const { length } = await mergeAside(edit, aside, options.message);
  const disputed = length > 0 ? `, in ${count(length, 'conflict')}; see \`tqlstore conflicts\`` : '';
  const told = `this save was merged with edits that ${facts.file} lacks${disputed}`;
  edit.tellAfterwards(length > 0 ? 'warning' : 'info', edit.state.name, () => told);
  return aside;
}

function warnOfUnknownCopy(edit: TraceEdit, file: string, parent: Oid, saved: Oid): void {
  const remedy = `if it is an older copy, \`${revertCommand(edit, saved)}\` undoes that`;
  edit.tellAfterwards(
    'warning',
    edit.state.name,
    () =>
      `no document holds what ${file} does, so it was taken for an edit of document ${edit.numberOf(parent)}; ${remedy}`,
  );
}

/**
 * Takes a source's table into its trace, and gives the doubts about it.
 *
 * 1. A document holds it already: the source is in step with that one.
 * 2. The table is still as the source last gave it, or `asIs` is set: the save follows the newest document.
 * 3. It was edited since: the save follows what the source last gave, and is merged in.
 */
export async function recordSourceSave(edit: TraceEdit, save: SourceSave, options: CaptureOptions): Promise<string[]> {
  const { head, draft, history } = edit;
  if (save.isNew && head) throw changedMeanwhile(edit.state.name);
  const own = ownBase(edit);
  const last = own ?? (head && (newestSourceSave(draft, history, head) ?? history.documents(head)[0]));
  const table = await buildTable(edit, save, last, options);
  const tableAt = (commit: Oid): Oid => partsOf(draft, commit).table;
  const isAsLast = last !== undefined && tableAt(last) === table.stored.tree;
  const arrived = head && !isAsLast ? arrivedAlready(edit, own, table.stored.tree) : undefined;
  const from = arrived ?? last;
  const parent = head && from && (options.asIs || tableAt(from) === tableAt(head)) ? head : from;

  const isKnown = parent !== undefined && holdsAllOf(edit.snapshotAt(parent), table);
  const base = isKnown ? parent : await recordTable(edit, parent, table, options);
  if (parent) warnOfLosses(edit, parent, base);
  if (parent && !own && !isAsLast && !arrived && !options.asIs) warnOfUnknownCopy(edit, save.file, parent, base);
  edit.linkTo({ file: save.file, sheet: save.sheet, base });
  return table.doubts;
}
