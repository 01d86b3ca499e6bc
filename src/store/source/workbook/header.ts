import { take, unique } from '../../../tql/collections.ts';
import { csvLine, type ReadingOptions } from '../../../tql/csv/dialect.ts';
import { guessDialect } from '../../../tql/csv/guess.ts';
import { joinNames } from '../../../tql/csv/names.ts';
import { definedOnly } from '../../../tql/csv/options.ts';
import { isFilled, SAMPLE_RECORDS } from '../../../tql/csv/sample.ts';
import { oneLine } from '../../../tql/message.ts';
import { provenanceOf } from '../../../tql/model/provenance.ts';
import type { Snapshot } from '../../history/snapshot.ts';
import type { Grid, GridRow } from './grid.ts';

/** Where a sheet's table begins, in rows of the sheet, and what stands above its rows. */
export interface SheetHead {
  skipLines: number;
  /** None if the table has no header. */
  headerLines: number;
  titles: string[][];
  names: string[] | undefined;
  units: string[];
  doubts: string[];
}

const STANDARD_CSV = { delimiter: ',', quote: '"', escape: '"', trim: false };

/** The cells of a row in the columns that the sheet uses. */
export function cellsWithin({ left, right }: Grid, row: GridRow | undefined): string[] {
  const cells = row?.cells.slice(left) ?? [];
  while (cells.length < right - left) cells.push('');
  return cells;
}

/** The first rows of a sheet by their numbers, from 0. Blank ones have no cells. */
function topOf(grid: Grid, from: number): string[][] {
  const top: string[][] = [];
  for (const row of take(grid.rows, from + SAMPLE_RECORDS)) top[row.row] = cellsWithin(grid, row);
  return Array.from(top, (cells) => cells ?? []);
}

/** A merged cell proves which columns it spans. A header that has none is joined by the rule for CSV files. */
function joinedNames({ merges, left, right }: Grid, rows: string[][], firstRow: number): string[] {
  const spans = merges.filter(
    ({ first, last }) => last.column > first.column && first.row >= firstRow && first.row < firstRow + rows.length - 1,
  );
  if (spans.length === 0) return joinNames(rows);
  return Array.from({ length: right - left }, (_, at) => {
    const labels = rows.map((cells, row) => {
      const span = spans.find(
        ({ first, last }) => first.row === firstRow + row && first.column <= left + at && left + at <= last.column,
      );
      return cells[span ? span.first.column - left : at]?.trim();
    });
    return labels.filter(isFilled).join(' ');
  });
}

function guessHead(grid: Grid, options: ReadingOptions): SheetHead {
  const top = topOf(grid, options.skipLines ?? 0);
  // One line for each row, so that the lines that doubts and flags speak of are the sheet's rows.
  const text = top.map((cells) => csvLine(cells.map(oneLine))).join('');
  const { dialect, doubts } = guessDialect(text, { ...STANDARD_CSV, ...definedOnly(options) });
  const { skipLines, header, headerLines = 1, unitLines = 0 } = dialect;
  const naming = top.slice(skipLines, skipLines + headerLines - unitLines);
  const unitRows = top.slice(skipLines + naming.length, skipLines + headerLines);
  return {
    skipLines,
    headerLines: header ? headerLines : 0,
    titles: top.slice(0, skipLines),
    names: header ? joinedNames(grid, naming, skipLines) : undefined,
    units: cellsWithin(grid, undefined).map((_, at) => unique(unitRows.flatMap((cells) => cells[at] || [])).join(' ')),
    doubts: doubts.map((doubt) => doubt.replace(/^line/, 'row')),
  };
}

/** So that no guess flips between saves, a header stays where it was while most of its names do. */
function keptHead(grid: Grid, { notes, columns }: Snapshot): SheetHead | undefined {
  const { sheet, skipLines = '0', headerLines = '1' } = provenanceOf(notes);
  const [last] = take(grid.rows, Number(skipLines) + 1).slice(-1);
  if (sheet === undefined || !/^\d+ \d+$/.test(`${skipLines} ${headerLines}`) || !last || last.row < Number(skipLines))
    return undefined;
  if (headerLines === '0') return guessHead(grid, { skipLines: Number(skipLines), header: false });
  const head = guessHead(grid, { skipLines: Number(skipLines), header: true, headerLines: Number(headerLines) });
  const names = head.names?.filter(isFilled) ?? [];
  return names.filter((name) => columns.includes(name)).length * 2 > names.length ? { ...head, doubts: [] } : undefined;
}

/** Flags come first, then the earlier reading, then the one range that is marked as a table, and last a guess. */
export function findHead(grid: Grid, given: ReadingOptions, earlier: Snapshot | undefined): SheetHead {
  const { skipLines, header, headerLines } = given;
  if ([skipLines, header, headerLines].some((flag) => flag !== undefined))
    return guessHead(grid, { skipLines, header, headerLines });
  const kept = earlier && keptHead(grid, earlier);
  if (kept) return kept;
  const [table, second] = grid.tables;
  return guessHead(grid, table && !second ? { skipLines: table.first.row, header: true, headerLines: 1 } : {});
}
