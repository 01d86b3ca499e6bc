import { itemAt } from '../collections.ts';
import type { Dialect } from '../csv/dialect.ts';
import { addIrregularities, type Irregularities, noIrregularities } from '../csv/irregular.ts';
import { RecordFault } from '../csv/records.ts';
import { surveyRows } from '../csv/survey.ts';
import { TqlError } from '../errors.ts';
import { hashText } from '../hash.ts';
import { LIMITS, MB } from '../limits.ts';
import { checkWidth } from '../model/column-names.ts';
import { keyCandidates } from '../model/key.ts';
import type { Table } from '../table/table.ts';
import { allDistinct } from './key-hashes.ts';
import { addCell, type ColumnStats, emptyStats, finishStats, mergeStats } from './stats.ts';

/** How a chunk is to be read. Cached statistics are valid only for an equal one. */
export interface ProfilePlan {
  dialect: Dialect;
  /** The number of cells in the header. */
  width: number;
  /** Sets of columns whose uniqueness is of interest. */
  keys: number[][];
  /** The header's first record. Statistics outlive a change of it: a repeat stays one when a column is renamed. */
  top?: string[];
}

export interface RowStats {
  rows: number;
  columns: ColumnStats[];
  /** The closing rows that have text in their first cell and nothing else. */
  footers: string[];
  irregularities: Irregularities;
}

export interface ChunkProfile extends RowStats {
  /** For each key of the plan, the rows' hashes in ascending order; nothing if the key repeats within the chunk. */
  keys: (Float64Array | undefined)[];
}

export interface TableProfile extends RowStats {
  uniqueKeys: number[][];
}

const MOST_FOOTERS = 10;

export function oversizedCell(offset: number): RecordFault {
  const message = `a cell is larger than the limit of ${LIMITS.cellBytes / MB} MB`;
  const hint = 'check for a quote that never closes, or keep such content in a file of its own';
  return new RecordFault(offset, new TqlError('too_large', message, hint));
}

function noRows(): RowStats {
  return { rows: 0, columns: [], footers: [], irregularities: noIrregularities() };
}

export function profileChunk(text: string, { dialect, width, keys, top = [] }: ProfilePlan): ChunkProfile {
  const profile = noRows();
  const { columns } = profile;
  const hashes = keys.map((): number[] => []);
  profile.irregularities = surveyRows(text, dialect, top, (row, scanner) => {
    profile.rows++;
    if (scanner.end - scanner.start > LIMITS.cellBytes / 3 && row.some(isOversized)) throw oversizedCell(scanner.start);
    // A trailing delimiter makes a row longer, but adds nothing that a column would have to keep.
    const cells = width > 0 && row.length > width ? row.slice(0, Math.max(width, row.findLastIndex(Boolean) + 1)) : row;
    if (cells.length > columns.length) checkWidth(cells.length);
    while (columns.length < cells.length) columns.push(emptyStats());
    for (let column = 0; column < cells.length; column++)
      addCell(columns[column] as ColumnStats, cells[column] as string);
    for (let index = 0; index < keys.length; index++) hashes[index]?.push(hashKey(cells, keys[index] as number[]));
    if (isFooter(cells, width))
      profile.footers = [...profile.footers, structuredClone(cells[0] ?? '')].slice(-MOST_FOOTERS);
    else if (profile.footers.length > 0) profile.footers = [];
  });
  for (const stats of columns) finishStats(stats);
  return {
    ...profile,
    keys: hashes
      .map((list) => new Float64Array(list).sort())
      .map((list) => (list.some((hash, at) => hash === list[at + 1]) ? undefined : list)),
  };
}

function isOversized(text: string): boolean {
  return text.length > LIMITS.cellBytes || new TextEncoder().encode(text).length > LIMITS.cellBytes;
}

function hashKey(cells: string[], key: number[]): number {
  return hashText(key.length === 1 ? (cells[key[0] as number] ?? '') : key.map((column) => cells[column]).join('\0'));
}

function isFooter(cells: string[], width: number): boolean {
  return (
    width > 1 &&
    !cells[1] &&
    /\p{L}.*[ :]/u.test(cells[0]?.slice(0, 100) ?? '') &&
    cells.every((text, at) => at === 0 || !text)
  );
}

export function mergeRowStats(chunks: Iterable<RowStats>): RowStats {
  const table = noRows();
  for (const chunk of chunks) {
    table.rows += chunk.rows;
    addIrregularities(table.irregularities, chunk.irregularities, chunk.rows);
    table.footers = [...(chunk.footers.length === chunk.rows ? table.footers : []), ...chunk.footers].slice(
      -MOST_FOOTERS,
    );
    while (table.columns.length < chunk.columns.length) table.columns.push({});
    for (const [column, stats] of chunk.columns.entries()) mergeStats(itemAt(table.columns, column), stats);
  }
  return table;
}

export function mergeProfiles(chunks: readonly ChunkProfile[], plan: ProfilePlan): TableProfile {
  const uniqueKeys = plan.keys.filter((_, index) => {
    const lists = chunks.map(({ keys }) => keys[index]);
    return lists.every((list) => list !== undefined) && allDistinct(lists);
  });
  return { ...mergeRowStats(chunks), uniqueKeys };
}

/** Tests the declared key if the table has its columns, and otherwise looks for one. */
export function planProfile(dialect: Dialect, columns: string[], declaredKey: readonly string[] = []): ProfilePlan {
  const declared = declaredKey.map((name) => columns.indexOf(name));
  const isUsable = declared.length > 0 && !declared.includes(-1);
  const keys = isUsable ? [declared] : keyCandidates(columns).map((column) => [column]);
  return { dialect, width: dialect.header ? columns.length : 0, keys };
}

/** The profile of a table that is small enough to need no cache. */
export function profileTable(table: Table): TableProfile {
  const plan = planProfile(table.dialect, table.columns);
  const chunks = table.chunks.map((chunk) => profileChunk(table.source.text(chunk), plan));
  return mergeProfiles(chunks, plan);
}
