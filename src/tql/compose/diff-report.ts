import { sum, unique, upTo } from '../collections.ts';
import { diffVersions } from '../diff/document.ts';
import { documentPatch, type PatchOperation } from '../diff/patch.ts';
import { TqlError } from '../errors.ts';
import { cell, cellsOf, FACETS, type Facet, type Row, type TqlDocument } from '../model/facets.ts';
import { versionOf } from '../table/version.ts';
import { signedGrid } from '../text/grid.ts';
import { queryForTool } from '../text/query-field.ts';
import { NO_CHANGES } from '../text/read.ts';
import { adoptDocument, type DocumentInput } from './adopt.ts';

export type ChangeType = 'added' | 'modified' | 'removed' | 'unchanged';

/** What became of the row at one position. `before` and `after` begin with its `index`. */
export interface RowChange {
  after?: Row;
  before?: Row;
  /** Counts from 1. */
  index: number;
  modifiedFields?: string[];
  type: ChangeType;
}

export interface FacetDiff {
  changes: RowChange[];
  facetName: string;
  rowsAfter: number;
  rowsBefore: number;
  /** `added` for a facet that had no rows, and `removed` for one that has none left. */
  status: ChangeType;
}

/** The difference of two documents as `@trustquery/trace` reports it: all nine facets, row by row. */
export interface TqlDiff {
  facets: FacetDiff[];
  /** Always `success` here, since tables that differ are compared too. */
  status: 'success' | 'table_changed';
  summary: { totalFacetsChanged: number; totalFacetsUnchanged: number; totalRowChanges: number };
}

function rowChange(
  earlier: Row | undefined,
  later: Row | undefined,
  index: number,
  columns: string[],
): RowChange | undefined {
  const numbered = (row: Row | undefined): Row => ({ index: String(index), ...row });
  if (!earlier) return { after: numbered(later), index, type: 'added' };
  if (!later) return { before: numbered(earlier), index, type: 'removed' };
  const modifiedFields = columns.filter((at) => cell(earlier, at) !== cell(later, at));
  if (modifiedFields.length === 0) return undefined;
  return { after: numbered(later), before: numbered(earlier), index, modifiedFields, type: 'modified' };
}

function facetDiff(facetName: string, before: Facet, after: Facet): FacetDiff {
  const rowsBefore = before.rows.length;
  const rowsAfter = after.rows.length;
  const columns = unique([...after.columns, ...before.columns]);
  const changes = [...upTo(Math.max(rowsBefore, rowsAfter))].flatMap(
    (at) => rowChange(before.rows[at], after.rows[at], at + 1, columns) ?? [],
  );
  const change = rowsBefore === 0 ? 'added' : rowsAfter === 0 ? 'removed' : 'modified';
  return { changes, facetName, rowsAfter, rowsBefore, status: changes.length === 0 ? 'unchanged' : change };
}

export function reportOf(before: TqlDocument, after: TqlDocument): TqlDiff {
  const facets = FACETS.map((name) =>
    name === 'query'
      ? facetDiff(name, queryForTool(before.query), queryForTool(after.query))
      : facetDiff(name, before[name], after[name]),
  );
  const totalFacetsChanged = facets.filter(({ status }) => status !== 'unchanged').length;
  const totalFacetsUnchanged = facets.length - totalFacetsChanged;
  const totalRowChanges = sum(facets.map(({ changes }) => changes.length));
  return { facets, status: 'success', summary: { totalFacetsChanged, totalFacetsUnchanged, totalRowChanges } };
}

/**
 * The minimal RFC 6902 patch from one document to another. It also has the fields of a {@link TqlDiff}, which are not
 * enumerable, so its JSON is the patch alone.
 *
 * @example
 * diffTqlDocuments(before, after); // [{ op: 'add', path: '/context/rows/0', value: { key: 'team', value: 'ops' } }]
 */
export function diffTqlDocuments(before: DocumentInput, after: DocumentInput): PatchOperation[] & TqlDiff {
  const earlier = adoptDocument(before);
  const later = adoptDocument(after);
  const patch = [...documentPatch(diffVersions(versionOf(earlier), versionOf(later)))];
  const report = reportOf(earlier, later);
  const both = Object.assign(patch, report);
  for (const field of Object.keys(report)) Object.defineProperty(both, field, { enumerable: false });
  return both;
}

function checkedReport({ facets, status, summary }: TqlDiff): TqlDiff {
  if (Array.isArray(facets)) return { facets, status, summary };
  throw new TqlError(
    'usage',
    'this diff has no facets; a JSON patch alone does not say what the rows were',
    'give what diffTqlDocuments or diffConversationStep returns',
  );
}

const RED = 31;
const GREEN = 32;

function formatFacet({ facetName, changes }: FacetDiff, useColors: boolean): string {
  const heading = `@${facetName}[${changes.length}]:`;
  const sides = changes.flatMap(({ before, after }) => [
    ...(before ? [{ sign: '-', row: before }] : []),
    ...(after ? [{ sign: '+', row: after }] : []),
  ]);
  if (sides.length === 0) return heading;
  const columns = unique(sides.flatMap(({ row }) => Object.keys(row)));
  const signed = sides.map(({ sign, row }) => [sign, ...cellsOf(row, columns).map(String)]);
  const table = signedGrid(columns, signed);
  const paint = (line: string, sign: string): string => `\x1b[${sign === '-' ? RED : GREEN}m${line}\x1b[0m`;
  return `${heading}\n\n${useColors ? table.replace(/^\| ([-+]) .*$/gm, paint) : table}`;
}

/**
 * A table for each facet that changed, with `-` before a row as it was and `+` before a row as it is. They are red and
 * green in a terminal, unless `useColors` is false.
 *
 * @example
 * formatDiffAsMarkdown(diffConversationStep(conversation, 0, 1), false);
 */
export function formatDiffAsMarkdown(diff: TqlDiff, useColors = true): string {
  const changed = checkedReport(diff).facets.filter(({ status }) => status !== 'unchanged');
  return changed.map((facet) => formatFacet(facet, useColors)).join('\n\n') || NO_CHANGES;
}

/**
 * A diff's `facets`, `status` and `summary`, as indented JSON.
 *
 * @example
 * formatDiffAsJson(diffTqlDocuments(before, after));
 */
export function formatDiffAsJson(diff: TqlDiff): string {
  return JSON.stringify(checkedReport(diff), null, 2);
}
