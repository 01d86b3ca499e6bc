import { upTo } from '../collections.ts';
import {
  type FacetName,
  identityColumns,
  mapNotes,
  type NoteFacetName,
  type Notes,
  type TqlDocument,
} from '../model/facets.ts';
import { chosenKey, isIdentifierName, keyColumns } from '../model/key.ts';
import { type Table, tableOf } from '../table/table.ts';
import { type Version, versionOf } from '../table/version.ts';
import { type ColumnMatch, matchColumns, matchNames } from './columns.ts';
import { matchRows, type RowMatch } from './rows.ts';

/** How the rows and columns of two versions of a facet correspond. */
export interface FacetDiff {
  before: Table;
  after: Table;
  /** The columns by which rows were paired, under their later names. */
  key: string[];
  columns: ColumnMatch;
  rows: RowMatch;
}

export type DocumentDiff = Record<FacetName, FacetDiff>;

export function diffTables(before: Version, after: Version): FacetDiff {
  const oldKey = keyColumns(before.notes);
  const newKey = keyColumns(after.notes);
  const columns = matchColumns(before.table, after.table, [...newKey, ...oldKey]);
  const carried = oldKey.map((name) => columns.renamed.find(({ from }) => from === name)?.to ?? name);
  const isShared = (name: string): boolean => (columns.origin[after.table.columns.indexOf(name)] ?? -1) >= 0;
  const key = [newKey, carried].find((names) => names.length > 0 && names.every(isShared)) ?? [];
  const isKeyGuessed =
    !after.isKeyDeclared && chosenKey(after.notes).length === 0 && key.some((name) => !isIdentifierName(name));
  const rows = matchRows(before.table, after.table, columns.origin, key, isKeyGuessed);
  return { before: before.table, after: after.table, key, columns, rows };
}

export function diffNotes(name: NoteFacetName, earlier: Notes, later: Notes): FacetDiff {
  const before = tableOf(earlier[name]);
  const after = tableOf(later[name]);
  const columns = matchNames(before.columns, after.columns);
  const key = identityColumns(name, later[name]).filter((column) => after.columns.includes(column));
  const rows = matchRows(before, after, columns.origin, key);
  // A column that the facet gains may come with a value, and that is an edit of the row.
  const gained = columns.added.map((column) => after.columns.indexOf(column));
  const filled =
    gained.length === 0
      ? []
      : [...upTo(after.rowCount)].filter(
          (row) => rows.origin.of(row) >= 0 && gained.some((column) => after.cells(row)[column] !== ''),
        );
  const edited = [...new Set([...rows.edited, ...filled])].sort((a, b) => a - b);
  return { before, after, key, columns, rows: { ...rows, edited } };
}

export function diffFacets(name: FacetName, before: TqlDocument, after: TqlDocument): FacetDiff {
  return name === 'table' ? diffTables(versionOf(before), versionOf(after)) : diffNotes(name, before, after);
}

export function diffVersions(before: Version, after: Version): DocumentDiff {
  return { table: diffTables(before, after), ...mapNotes((name) => diffNotes(name, before.notes, after.notes)) };
}
