import { groupBy } from '../../../tql/collections.ts';
import { isIdentifierName } from '../../../tql/model/key.ts';
import { isCalendarName } from '../../../tql/profile/column.ts';
import { type Place, placeOf, referenceTo } from '../../../tql/table/sheet-places.ts';
import { thousands } from '../../../tql/wording.ts';
import { type Grid, type GridRow, kindAt } from './grid.ts';
import type { SheetHead } from './header.ts';

// The rows below a sheet's header, where the sheet holds more than its cells' values.

/** A blank would pass for no value, and the sums that leave it out for certain. */
export const UNCALCULATED = '#UNCALCULATED!';

/** The columns of the sheet whose numbers are labels: the first, and those that are named as years or codes are. */
export function labelColumns({ left }: Grid, { names = [''] }: SheetHead): number[] {
  return names.flatMap((name, at) => (at === 0 || isCalendarName(name) || isIdentifierName(name) ? left + at : []));
}

/** A label that is merged down over several rows belongs to each. An amount does not, or it would be added up twice. */
export function* withLabelsFilledDown(grid: Grid, firstRow: number, labelling: readonly number[]): Generator<GridRow> {
  const starting = groupBy(
    grid.merges.filter(({ first, last }) => last.row > first.row),
    ({ first }) => first.row,
  );
  let labels: { column: number; until: number; text: string }[] = [];
  for (const row of grid.rows) {
    if (row.row < firstRow) continue;
    labels = labels.filter(({ until }) => until >= row.row);
    for (const { column, text } of labels) {
      while (row.cells.length <= column) row.cells.push('');
      row.cells[column] ||= text;
    }
    for (const { first, last } of starting.get(row.row) ?? []) {
      const kind = kindAt(grid, row, first.column);
      if (kind === 'text' || kind === 'other' || labelling.includes(first.column))
        labels.push({ column: first.column, until: last.row, text: row.cells[first.column] ?? '' });
    }
    yield row;
  }
}

export function withUncalculatedMarked(grid: Grid, row: GridRow): GridRow {
  const isUncalculated = (at: number): boolean => kindAt(grid, row, at) === 'uncalculated';
  return { ...row, cells: row.cells.map((text, at) => text || (isUncalculated(at) ? UNCALCULATED : '')) };
}

/** A caveat on some cells, of which the first is named. */
export function aboutCells(places: readonly Place[], caveat: string, cells = places.length): string[] {
  const [first] = places;
  return first ? [`cell ${referenceTo(first)}${cells > 1 ? ` and ${thousands(cells - 1)} more` : ''}: ${caveat}`] : [];
}

function mergedAmounts(grid: Grid, firstRow: number, labelling: readonly number[]): Place[] {
  const tall = grid.merges.filter(
    ({ first, last }) => first.row >= firstRow && last.row > first.row && !labelling.includes(first.column),
  );
  const starting = groupBy(tall, ({ first }) => first.row);
  const places: Place[] = [];
  for (const row of tall.length > 0 ? grid.rows : [])
    for (const { first } of starting.get(row.row) ?? [])
      if (kindAt(grid, row, first.column) === 'number') places.push(first);
  return places;
}

export function bodyDoubts(grid: Grid, firstRow: number, labelling: readonly number[]): string[] {
  const commented = Array.from(grid.comments.keys(), placeOf).filter(({ row }) => row >= firstRow);
  return [
    ...aboutCells(mergedAmounts(grid, firstRow, labelling), 'a number that is merged down is in its first row only'),
    ...aboutCells(commented, 'a comment below the header is not carried into the table'),
  ];
}
