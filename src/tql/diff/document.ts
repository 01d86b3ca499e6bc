import { itemAt, upTo } from '../collections.ts';
import {
  type FacetName,
  identityColumns,
  mapNotes,
  type NoteFacetName,
  type Notes,
  type TqlDocument,
} from '../model/facets.ts';
import { movesNoColumn } from '../table/positions.ts';
import { type Table, tableOf } from '../table/table.ts';
import { type Version, versionOf } from '../table/version.ts';
import { type ColumnMatch, matchColumns, matchNames } from './columns.ts';
import type { ColumnComparison } from './comparison.ts';
import { sharedKey } from './keys.ts';
import { matchNoteRows, matchRows, type RowMatch } from './rows.ts';
import { Samples } from './samples.ts';

/** How the rows and columns of two versions of a facet correspond. */
export interface FacetDiff {
  before: Table;
  after: Table;
  /** The columns by which rows were paired, under their later names. */
  key: string[];
  columns: ColumnMatch;
  rows: RowMatch;
  /** For each later column of a table that is not new, how its cells compare as values. Notes compare as text. */
  comparisons: (ColumnComparison | undefined)[];
  /** The positions of the later columns that only count the rows, and counted them again. */
  renumbered: number[];
}

export type DocumentDiff = Record<FacetName, FacetDiff>;

/** `forMerge` also pairs a row that kept its content under a new key, which a reader would rather see as two. */
export function diffTables(before: Version, after: Version, forMerge = false): FacetDiff {
  const columns = matchColumns(before, after);
  const columnOrigin = columns.origin;
  const samples = new Samples(before, after, movesNoColumn(columnOrigin) ? undefined : new Set());
  const comparisons = columnOrigin.map((from, to) => (from < 0 ? undefined : samples.compare(from, to)));
  const key = sharedKey(before, after, columnOrigin);
  const clues = { columnOrigin, comparisons, samples, key, suspectsKeys: forMerge };
  return {
    before: before.table,
    after: after.table,
    key: key.columns.map((column) => itemAt(after.table.columns, column)),
    columns,
    comparisons,
    ...matchRows(before.table, after.table, clues),
  };
}

export function diffNotes(name: NoteFacetName, earlier: Notes, later: Notes): FacetDiff {
  const before = tableOf(earlier[name]);
  const after = tableOf(later[name]);
  const columns = matchNames(before.columns, after.columns);
  const key = identityColumns(name, later[name]).filter((column) => after.columns.includes(column));
  const rows = matchNoteRows(before, after, columns.origin, key);
  // A column that the facet gains may come with a value, and that is an edit of the row.
  const gained = columns.added.map((column) => after.columns.indexOf(column));
  const filled =
    gained.length === 0
      ? []
      : [...upTo(after.rowCount)].filter(
          (row) => rows.origin.of(row) >= 0 && gained.some((column) => after.cells(row)[column] !== ''),
        );
  const edited = [...new Set([...rows.edited, ...filled])].sort((a, b) => a - b);
  return { before, after, key, columns, comparisons: [], renumbered: [], rows: { ...rows, edited } };
}

export function diffFacets(name: FacetName, before: TqlDocument, after: TqlDocument): FacetDiff {
  return name === 'table' ? diffTables(versionOf(before), versionOf(after)) : diffNotes(name, before, after);
}

export function diffVersions(before: Version, after: Version): DocumentDiff {
  return { table: diffTables(before, after), ...mapNotes((name) => diffNotes(name, before.notes, after.notes)) };
}
