import { itemAt, sameItems, sum, unique } from '../collections.ts';
import { diffNotes } from '../diff/document.ts';
import { editedBy } from '../model/authorship.ts';
import { UNKNOWN_EFFECT } from '../model/effects.ts';
import {
  cell,
  cellsOf,
  emptyNotes,
  type Facet,
  mapNotes,
  NOTE_FACETS,
  type NoteFacetName,
  type Row,
  sameFacet,
  type TqlDocument,
} from '../model/facets.ts';
import { formatList, parseList } from '../model/list.ts';
import { inColumns } from '../model/rows.ts';
import { MESSAGE, TOOL_MESSAGE } from '../text/query-field.ts';
import { headerAfterTool, isKeptByTool, notesAfterTool } from '../text/tool-form.ts';

// Gives a document that the `tql` tool wrote the fields of the whole one from which it was made.

/** How many rows one facet has and the other lacks. */
function rowsApart(a: Facet, b: Facet): number {
  const balance = new Map<string, number>();
  const tally = (rows: Row[], step: number): void => {
    for (const row of rows) {
      const text = JSON.stringify(cellsOf(row, a.columns));
      balance.set(text, (balance.get(text) ?? 0) + step);
    }
  };
  tally(a.rows, 1);
  tally(b.rows, -1);
  return sum([...balance.values()].map(Math.abs));
}

/** A whole facet as the tool saw it, when it wrote `written`. */
function seenByTool(name: NoteFacetName, whole: Facet, written: Facet): Facet {
  return notesAfterTool(name, whole).reduce((best, other) =>
    rowsApart(other, written) < rowsApart(best, written) ? other : best,
  );
}

/** The table in its own columns, if the tool has only moved them, merged `index` with the row numbers, or left none. */
function restoredTable(whole: Facet, written: Facet): Facet {
  const { columns } = whole;
  const header = headerAfterTool(columns);
  // A leading `index` that counts from 1 was read as the row number.
  const isCounted = header[0] === 'index' && sameItems(written.columns, header.slice(1));
  const isEmptied = written.columns.length === 0 && written.rows.length === 0;
  if (sameItems(written.columns, columns) || !(isCounted || isEmptied || sameItems(written.columns, header)))
    return written;
  const hasCounter = whole.rows.every((row, at) => cell(row, 'index') === String(at + 1));
  if (isCounted && !hasCounter && columns.includes('index')) return written;
  return inColumns(
    columns,
    written.rows.map((row, at) => ({ index: String(at + 1), ...row })),
  );
}

/** By how many rows a document differs from what the tool would leave of a whole one. */
export function distanceAfterTool(whole: TqlDocument, written: TqlDocument): number {
  const notes = NOTE_FACETS.map((name) => rowsApart(seenByTool(name, whole[name], written[name]), written[name]));
  return sum(notes) + rowsApart(whole.table, restoredTable(whole.table, written.table));
}

/** Whether a document is just what the tool leaves of a whole one. */
export function isToolCopy(whole: TqlDocument, written: TqlDocument): boolean {
  return (
    NOTE_FACETS.every((name) => notesAfterTool(name, whole[name]).some((left) => sameFacet(left, written[name]))) &&
    sameFacet(whole.table, restoredTable(whole.table, written.table))
  );
}

/** For each written row, the position of the one that it was, or -1. */
function originsOf(name: NoteFacetName, seen: Facet, written: Facet): number[] {
  const { rows } = diffNotes(name, { ...emptyNotes(), [name]: seen }, { ...emptyNotes(), [name]: written });
  const removed = new Set(rows.removed);
  // The tool's `update` leaves a row in its place, even if it changes what the row is known by.
  const isRenamed = (row: Row, at: number): boolean => {
    const earlier = seen.rows[at];
    const changed = seen.columns.filter((column) => cell(earlier, column) !== cell(row, column));
    const hasMore = seen.columns.some((column) => cell(row, column) !== '' && !changed.includes(column));
    return removed.has(at) && seen.rows.length === written.rows.length && changed.length === 1 && hasMore;
  };
  return written.rows.map((row, at) => (rows.origin.of(at) < 0 && isRenamed(row, at) ? at : rows.origin.of(at)));
}

/** Effects go by the position of their options, so each follows its own. Nobody knows that of a new option. */
function withEffectsInStep(earlier: Row, row: Row): Row {
  const effects = parseList(cell(earlier, 'effects'));
  if (effects.length === 0 || cell(row, 'options') === cell(earlier, 'options')) return row;
  const options = parseList(cell(earlier, 'options'));
  const moved = parseList(cell(row, 'options')).map((option) => effects[options.indexOf(option)] ?? UNKNOWN_EFFECT);
  return { ...row, effects: formatList(moved) };
}

function restoredFacet(name: NoteFacetName, whole: Facet, written: Facet): Facet {
  const seen = seenByTool(name, whole, written);
  const ownName = (column: string): string =>
    name === 'query' && column === TOOL_MESSAGE && !whole.columns.includes(column) ? MESSAGE : column;
  const origins = originsOf(name, seen, written);
  const rows = written.rows.map((row, at) => {
    const origin = itemAt(origins, at);
    const earlier = whole.rows[origin] ?? {};
    const isChanged = (column: string): boolean =>
      !isKeptByTool(name, column) || cell(row, column) !== cell(seen.rows[origin], column);
    const changes = written.columns.filter(isChanged).map((column) => [ownName(column), cell(row, column)]);
    // Of a question that is under both names, `message` is the one that is read.
    const reworded = name === 'query' && cell(earlier, MESSAGE) !== '' && isChanged(TOOL_MESSAGE);
    const changed: Row = { ...earlier, ...(reworded && { [MESSAGE]: '' }), ...Object.fromEntries(changes) };
    return name === 'intent' && !written.columns.includes('effects') ? withEffectsInStep(earlier, changed) : changed;
  });
  const isFilled = (column: string): boolean => rows.some((row) => cell(row, column) !== '');
  return inColumns(unique([...whole.columns, ...written.columns.map(ownName).filter(isFilled)]), rows);
}

/** The whole document with the changes that `written` shows. The tool cannot say whose they are, so they are `author`'s, if given. */
export function withToolChanges(whole: TqlDocument, written: TqlDocument, author?: string): TqlDocument {
  const notes = mapNotes((name) => restoredFacet(name, whole[name], written[name]));
  const credited = author === undefined ? notes : editedBy(whole, notes, author);
  return {
    table: restoredTable(whole.table, written.table),
    ...mapNotes((name) => inColumns(notes[name].columns, credited[name].rows)),
  };
}
