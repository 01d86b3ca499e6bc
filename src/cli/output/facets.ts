import { cell, cellsOf, NOTE_FACETS } from '../../tql/model/facets.ts';
import type { Version } from '../../tql/table/version.ts';
import { count } from '../../tql/wording.ts';
import { grid } from '../../tui/text/grid.ts';
import { clip, type Line, toned } from '../../tui/text/line.ts';

/** Columns are aligned within a block of this many rows, so that a table of any length can stream. */
const BLOCK = 2000;
const SHOWN_ROWS = 20;

export function* tableLines(columns: string[], rows: Iterable<string[]>, width: number): Generator<Line> {
  let block: string[][] = [];
  let header: string[] | undefined = columns;
  // Rather than squeeze many columns until none can be read, those that do not fit are cut off.
  const lines = (): Line[] =>
    grid(block, { width: Math.max(width, columns.length * 14), header }).map((line) => clip(line, width));
  for (const cells of rows) {
    if (block.push(cells) < BLOCK) continue;
    yield* lines();
    block = [];
    header = undefined;
  }
  yield* lines();
}

/** A document's notes, and the top of its table. */
export function* documentLines({ table, notes }: Version, trace: string, width: number): Generator<Line> {
  const shown = table.rowCount > 2.5 * SHOWN_ROWS ? SHOWN_ROWS : table.rowCount;
  yield [toned('bold', '@table'), `  ${count(table.rowCount, 'row')}, ${count(table.columns.length, 'column')}`];
  yield* tableLines(
    table.columns,
    Array.from({ length: shown }, (_, row) => table.cells(row)),
    width,
  );
  if (shown < table.rowCount)
    yield [toned('dim', `… ${count(table.rowCount - shown, 'more row')}: tqlstore get ${trace}@table`)];
  for (const name of NOTE_FACETS) {
    const { columns, rows } = notes[name];
    const filled = columns.filter((column, index) => index < 2 || rows.some((row) => cell(row, column) !== ''));
    yield [];
    yield [toned('bold', `@${name}`), toned('dim', rows.length > 0 ? '' : '  no rows')];
    if (rows.length > 0)
      yield* tableLines(
        filled,
        rows.map((row) => cellsOf(row, filled)),
        width,
      );
  }
}
