import { groupBy, take } from '../../../tql/collections.ts';
import type { ReadingOptions } from '../../../tql/csv/dialect.ts';
import { isBlankRow } from '../../../tql/csv/records.ts';
import { isFilled, SAMPLE_RECORDS, share } from '../../../tql/csv/sample.ts';
import { conditionWithout, tellingValues } from '../../../tql/detect/row-selection.ts';
import { oneLine } from '../../../tql/message.ts';
import type { ColumnFacts } from '../../../tql/model/provenance.ts';
import { placeOf } from '../../../tql/table/sheet-places.ts';
import { count, few, shorten } from '../../../tql/wording.ts';
import type { Snapshot } from '../../history/snapshot.ts';
import type { TableTarget } from '../../table/builder.ts';
import { type Extract, refuseFlags, type SourceTable } from '../source.ts';
import { buildFromCells } from '../write-table.ts';
import { bodyDoubts, labelColumns, withLabelsFilledDown, withUncalculatedMarked } from './body.ts';
import { type Grid, type GridRow, kindAt } from './grid.ts';
import { cellsWithin, findHead, type SheetHead } from './header.ts';
import { Tally } from './tally.ts';

const LONGEST_COMMENT = 500;
const LONGEST_FOOTER = 20;
const FEWEST_WORDS_IN_PROSE = 6;

/**
 * The remarks below a sheet's one marked table. Some programs add rows without extending the range, so there are none
 * if any row there holds a value, or is mostly filled.
 */
function footerOf(grid: Grid): GridRow[] {
  const [table, second] = grid.tables;
  if (!table || second) return [];
  const width = table.last.column - table.first.column + 1;
  const isRemark = (row: GridRow): boolean =>
    row.cells.filter(isFilled).length * 2 <= width &&
    row.cells.every((text, at) => text === '' || kindAt(grid, row, at) === 'text');
  const footer: GridRow[] = [];
  for (const row of grid.rows)
    if (row.row > table.last.row && (!isRemark(row) || footer.push(row) > LONGEST_FOOTER)) return [];
  return footer;
}

/** The comments on the header's cells, by column of the sheet. */
function headerComments({ comments }: Grid, { skipLines, headerLines }: SheetHead): Map<number, string> {
  const onHeader = Array.from(comments, ([reference, text]) => ({ ...placeOf(reference), text })).filter(
    ({ row }) => row >= skipLines && row < skipLines + headerLines,
  );
  return new Map(
    Array.from(
      groupBy(onHeader, ({ column }) => column),
      ([column, group]) => [column, shorten(oneLine(group.map(({ text }) => text.trim()).join(' ')), LONGEST_COMMENT)],
    ),
  );
}

async function buildSheet(
  grid: Grid,
  target: TableTarget,
  given: ReadingOptions,
  earlier: Snapshot | undefined,
): Promise<SourceTable> {
  refuseFlags(given, ['key', 'skipLines', 'header', 'headerLines'], 'a workbook');
  const head = findHead(grid, given, earlier);
  const { skipLines, headerLines } = head;
  const footer = skipLines <= (grid.tables[0]?.last.row ?? 0) ? footerOf(grid) : [];
  const end = footer[0]?.row ?? Infinity;
  const tally = new Tally(grid);
  const hidden = new Set<number>();
  const totals = new Set<number>();
  const labels = labelColumns(grid, head);
  function* rows(): Generator<string[]> {
    let [position, next] = [0, skipLines + headerLines];
    for (const row of withLabelsFilledDown(grid, next, labels)) {
      if (row.row >= end) return;
      tally.add(row);
      if (isBlankRow(row.cells)) continue;
      // A gap is a sign of a second table, or of a footer.
      if (row.row > next) yield [];
      if (row.isHidden) hidden.add(position);
      if (row.isTotal || grid.totalRows.includes(row.row)) totals.add(position);
      position++;
      next = row.row + 1;
      yield cellsWithin(grid, withUncalculatedMarked(grid, row));
    }
  }
  const built = await buildFromCells(target, { ...head, rows: rows() }, given.key);

  const { table } = built.stored;
  const comments = headerComments(grid, head);
  const [[labelled, totalLabels] = []] = totals.size > 0 ? tellingValues(table, (row) => totals.has(row)) : [];
  const factsOf = (at: number): ColumnFacts => ({
    ...tally.factsOf(grid.left + at),
    units: head.units[at],
    comment: comments.get(grid.left + at),
    totals: totalLabels && table.columns[at] === labelled ? JSON.stringify([...totalLabels]) : undefined,
  });
  const unseen = table.columns.filter((_, at) =>
    grid.hiddenColumns.some(([first, last]) => first <= grid.left + at && grid.left + at <= last),
  );
  return {
    ...built,
    facts: {
      ...(skipLines > 0 && { skipLines: String(skipLines) }),
      ...(headerLines !== 1 && { headerLines: String(headerLines) }),
      ...(hidden.size > 0 && { hiddenRows: String(hidden.size), shownWhere: conditionWithout(table, hidden) }),
      footer: oneLine(footer.flatMap(({ cells }) => cells.filter(isFilled)).join(' ')),
      columns: new Map(table.columns.map((name, at) => [name, factsOf(at)])),
    },
    doubts: [
      ...head.doubts,
      ...tally.doubts(),
      ...bodyDoubts(grid, skipLines + headerLines, labels),
      ...(totals.size > 0 && !totalLabels
        ? [
            `the sheet works ${count(totals.size, 'row')} out from others, and no label tells which; a sum takes them in`,
          ]
        : []),
      ...(footer.length > 0
        ? [
            `row ${end + 1}: the text below the range that is marked as a table is no part of it, and is kept in @context`,
          ]
        : []),
      ...(unseen.length > 0 ? [`the table includes what the sheet hides in ${few(unseen)}`] : []),
    ],
  };
}

function objectionTo(top: readonly GridRow[]): string | undefined {
  if (top.length < 2) return 'it has only one row';
  const filled = top.map(({ cells }) => cells.filter(isFilled));
  const isSentence = ([text = '']: string[]): boolean => text.trim().split(/\s+/).length >= FEWEST_WORDS_IN_PROSE;
  return filled.every(({ length }) => length < 2) && share(filled, isSentence) >= 0.5
    ? 'it holds only prose'
    : undefined;
}

export function sheetExtract(grid: Grid): Extract {
  const top = take(grid.rows, SAMPLE_RECORDS);
  if (top.every(({ cells }) => isBlankRow(cells)))
    return { objection: top.length > 0 ? 'it holds only formulas that have no stored result' : 'it is empty' };
  return { objection: objectionTo(top), build: (target, given, earlier) => buildSheet(grid, target, given, earlier) };
}
