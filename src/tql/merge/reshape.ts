import { cell, type Row } from '../model/facets.ts';
import type { Conflict } from './conflict.ts';

/** A column of a later table: what it was called, unless it is new, and how it now writes a text of that time. */
export interface LaterColumn {
  name: string;
  from: string | undefined;
  write(text: string): string;
}

/**
 * A conflict in a row of the table, as it reads under later columns. One about a cell goes with its column, but one
 * between whole rows lasts for as long as the rows differ.
 */
export function reshapeConflict(conflict: Conflict, columns: readonly LaterColumn[]): Conflict | undefined {
  if (conflict.column === null) return conflict;
  const reshaped = (cells: Row): Row =>
    Object.fromEntries(
      columns.map(({ name, from, write }) => [name, from === undefined ? '' : write(cell(cells, from))]),
    );
  const rows = conflict.sides.map(({ cells }) => cells && reshaped(cells));
  const own = columns.find(({ from }) => from === conflict.column);
  const column = own ?? columns.find(({ name }) => new Set(rows.map((cells) => cell(cells, name))).size > 1);
  if (!column) return undefined;
  return {
    ...conflict,
    column: column.name,
    base: own ? conflict.base && own.write(conflict.base) : null,
    sides: conflict.sides.map((side, at) => ({
      ...side,
      value: own ? side.value && own.write(side.value) : cell(rows[at], column.name),
      ...(rows[at] && { cells: rows[at] }),
    })),
    ...(conflict.combined && { combined: reshaped(conflict.combined) }),
  };
}
