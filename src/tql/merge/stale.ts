import { itemAt, upTo } from '../collections.ts';
import { type CellChange, cellChanges } from '../diff/changes.ts';
import { diffNotes, diffTables, type FacetDiff } from '../diff/document.ts';
import { type FacetName, NOTE_FACETS, type Notes, sameDocument, sameFacet, type TqlDocument } from '../model/facets.ts';
import type { Table } from '../table/table.ts';
import type { Version } from '../table/version.ts';
import { sameCell } from './stale-cells.ts';

// A save is stale if it undoes all that came in since an earlier state of its file. Each change that came in is one
// piece of evidence. One that the save keeps shows that its author has seen the file since. One that it overwrites with
// a third value shows nothing, since an author who had seen it could have done the same.

/** The three versions that tell whether a save is stale. */
export interface Save<T> {
  earlier: T;
  /** What the file held last, before it was saved. */
  current: T;
  saved: T;
}

export type Fate = 'kept' | 'undone' | 'overwritten';

interface Diffs {
  name: FacetName;
  /** From the earlier state to the current one. */
  arrived: FacetDiff;
  /** From the current state to the save. */
  own: FacetDiff;
  /** From the earlier state to the save. */
  branched(): FacetDiff;
}

/** Two edits can happen to move a chunk's boundary alike, but not this many. */
const ENOUGH_CHUNKS = 8;
const SAMPLED_ROWS = 100;

function fateOf(isKept: boolean, isUndone: boolean): Fate {
  if (isKept === isUndone) return 'overwritten';
  return isKept ? 'kept' : 'undone';
}

function* columnFates({ arrived, own, branched }: Diffs): Generator<Fate> {
  const { added, removed, renamed, reordered } = arrived.columns;
  const isSaved = (column: string): boolean => own.after.columns.includes(column);
  for (const column of added) yield fateOf(isSaved(column), !isSaved(column) && own.columns.removed.includes(column));
  for (const column of removed) yield isSaved(column) ? 'undone' : 'kept';
  for (const { from, to } of renamed) yield fateOf(isSaved(to), isSaved(from));
  if (reordered) yield fateOf(!own.columns.reordered, !branched().columns.reordered);
}

function cellFate({ from, to }: CellChange, saved: string | undefined): Fate {
  if (saved === undefined || sameCell(from, to)) return 'overwritten';
  return fateOf(sameCell(saved, to), sameCell(saved, from));
}

/** A current row's cells as they were saved, under the current columns. Nothing if the row is gone. */
function savedCells({ before, after, columns, rows }: FacetDiff, row: number): (string | undefined)[] | undefined {
  const target = rows.origin.targetOf(row);
  const cells = target < 0 ? undefined : after.cells(target);
  return cells && before.columns.map((_, column) => cells[columns.origin.indexOf(column)]);
}

function* editedRowFates({ name, arrived, own }: Diffs): Generator<Fate> {
  for (const row of arrived.rows.edited) {
    const saved = savedCells(own, row);
    const changes = cellChanges(name, arrived, row);
    const fate = (change: CellChange): Fate => cellFate(change, saved?.[own.before.columns.indexOf(change.column)]);
    // Two people who write the same note both confirm it, so that says less than whose it is.
    const lacksAuthor =
      name !== 'table' && changes.some((change) => change.column === 'source' && fate(change) === 'undone');
    yield* changes.filter(({ column }) => !lacksAuthor || column !== 'user_confirmed').map(fate);
  }
}

/** For each column, the values that any new row might have. */
function commonValues({ before, columns }: FacetDiff): Set<string>[] {
  const sample = Array.from(upTo(Math.min(SAMPLED_ROWS, before.rowCount)), (row) => before.cells(row));
  return columns.origin.map((source) => new Set(['', ...sample.map((cells) => cells[source] ?? '')]));
}

/**
 * Two people may add a row under one key, so a row is kept only if most of what is peculiar to it is. It is undone if
 * nothing of it is left but that key.
 */
function* addedRowFates({ arrived, own }: Diffs): Generator<Fate> {
  const common = arrived.rows.added.length > 0 ? commonValues(arrived) : [];
  for (const row of arrived.rows.added) {
    const saved = savedCells(own, row);
    const cells = (saved ? arrived.after.cells(row) : []).flatMap((text, at) => {
      const isKey = own.key.includes(itemAt(arrived.after.columns, at));
      const other = saved?.[at];
      return other === undefined
        ? []
        : { isKey, isBlank: text === '', isSame: sameCell(text, other), isRare: !common[at]?.has(text) };
    });
    const telling = cells.filter(({ isKey, isRare }) => isRare && !isKey);
    const isAlike =
      cells.every(({ isSame }) => isSame) || 2 * telling.filter(({ isSame }) => isSame).length > telling.length;
    const content = cells.filter(({ isKey, isBlank }) => !isKey && !isBlank);
    if (!saved || (content.length > 1 && !content.some(({ isSame }) => isSame))) yield 'undone';
    else yield fateOf(isAlike, !isAlike && cells.some(({ isKey, isSame }) => isKey && !isSame));
  }
}

function* fates(diffs: Diffs): Generator<Fate> {
  const { arrived, own, branched } = diffs;
  yield* columnFates(diffs);
  yield* editedRowFates(diffs);
  yield* addedRowFates(diffs);
  for (const row of arrived.rows.removed) yield branched().rows.origin.targetOf(row) < 0 ? 'kept' : 'undone';
  if (arrived.rows.moved.length > 0) yield fateOf(own.rows.moved.length === 0, branched().rows.moved.length === 0);
}

function fatesIn<T>(name: FacetName, save: Save<T>, diff: (before: T, after: T) => FacetDiff): Generator<Fate> {
  let branched: FacetDiff | undefined;
  return fates({
    name,
    arrived: diff(save.earlier, save.current),
    own: diff(save.current, save.saved),
    branched: () => (branched ??= diff(save.earlier, save.saved)),
  });
}

/** Settles most ordinary saves of a large table without reading a row. */
function keepsNewChunks({ earlier, current, saved }: Save<Version>): boolean {
  const idsOf = ({ chunks }: Table): Set<string> => new Set(chunks.map(({ id }) => id));
  const known = idsOf(earlier.table);
  const present = idsOf(saved.table);
  const fresh = current.table.chunks.filter(({ id }) => !known.has(id));
  const kept = fresh.filter(({ id }) => present.has(id));
  return kept.length > 0 && kept.length >= Math.min(fresh.length, ENOUGH_CHUNKS);
}

export function* tableFates(save: Save<Version>): Generator<Fate> {
  const isAnotherTable = !save.saved.table.columns.some((column) => save.earlier.table.columns.includes(column));
  if (isAnotherTable || keepsNewChunks(save)) yield 'kept';
  else yield* fatesIn('table', save, diffTables);
}

/** A facet that the save leaves out is no evidence. */
export function* notesFates(earlier: Notes, current: Notes, written: Partial<Notes>): Generator<Fate> {
  const save = { earlier, current, saved: { ...current, ...written } };
  for (const name of NOTE_FACETS)
    if (written[name] && !sameFacet(earlier[name], current[name]))
      yield* fatesIn(name, save, (before, after) => diffNotes(name, before, after));
}

/** What a conversation file's documents say, given those that an earlier state had and those that came in since. */
export function* documentFates(older: TqlDocument[], newer: TqlDocument[], written: TqlDocument[]): Generator<Fate> {
  const isAmong = (documents: TqlDocument[], document: TqlDocument): boolean =>
    documents.some((other) => sameDocument(other, document));
  for (const document of newer.filter((candidate) => !isAmong(older, candidate))) {
    if (isAmong(written, document)) yield 'kept';
    // In a longer file, the document may be there and have been edited in place.
    else yield written.length <= older.length ? 'undone' : 'overwritten';
  }
}

/** How many changes a save undoes; nothing if it keeps any. */
export function staleness(fates: Iterable<Fate>): number | undefined {
  let undone = 0;
  for (const fate of fates) {
    if (fate === 'kept') return undefined;
    if (fate === 'undone') undone++;
  }
  return undone;
}

/** How many changes a save undoes, if that is several, and more than it keeps. */
export function mostlyUndone(fates: Iterable<Fate>): number | undefined {
  const tally = { kept: 0, undone: 0, overwritten: 0 };
  for (const fate of fates) tally[fate]++;
  return tally.undone > Math.max(1, tally.kept) ? tally.undone : undefined;
}
