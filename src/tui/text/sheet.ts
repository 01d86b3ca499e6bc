import type { Table } from '../../tql/table/table.ts';
import { readNumber } from '../../tql/values/numbers.ts';
import { fit, highlight, type Line, lineWidth, toned } from './line.ts';

export interface Viewport {
  row: number;
  column: number;
  top: number;
  /** The first column shown last time. It moves only as far as it must. */
  left: number;
  width: number;
  height: number;
  widestColumn: number;
  /** Keeps the first column in view, as it names the row. */
  pinsFirst: boolean;
}

/** A table's header and the rows in view, as a spreadsheet shows them. Only those rows' chunks are read. */
export function sheet(table: Table, view: Viewport): { lines: Line[]; left: number } {
  const rows = Array.from({ length: Math.max(0, Math.min(view.height - 1, table.rowCount - view.top)) }, (_, row) =>
    table.cells(view.top + row),
  );
  const gutter = String(view.top + rows.length).length + 2;
  const widthOf = (column: number): number =>
    Math.min(
      view.pinsFirst && column === 0 ? view.widestColumn >> 1 : view.widestColumn,
      Math.max(
        3,
        ...[table.columns, ...rows].map((cells) => lineWidth([cells[column]?.slice(0, view.widestColumn + 1) ?? ''])),
      ),
    );
  const pinned = view.pinsFirst ? [0] : [];
  const room = view.width - gutter - (view.pinsFirst ? widthOf(0) + 2 : 0);
  let left = Math.max(view.column, pinned.length);
  for (
    let used = widthOf(left) + 2;
    left > Math.max(view.left, pinned.length) && used + widthOf(left - 1) + 2 <= room;
    left--
  )
    used += widthOf(left - 1) + 2;

  const shown: { column: number; width: number; align: 'left' | 'right' }[] = [];
  let free = view.width - gutter;
  for (const column of [...pinned, ...[...table.columns.keys()].slice(left, left + view.width)]) {
    if (free <= 5) break;
    const width = Math.min(widthOf(column), free - 2);
    const values = rows.map((cells) => cells[column] ?? '').filter(Boolean);
    shown.push({ column, width, align: values.length > 0 && values.every(readNumber) ? 'right' : 'left' });
    free -= width + 2;
  }
  const line = (lead: string, cells: readonly string[], isHeader: boolean, isCurrent: boolean): Line => [
    ...fit([toned(isCurrent ? 'bold' : 'dim', lead)], gutter, 'right'),
    ...shown.flatMap(({ column, width, align }) => {
      const tone = column === view.column ? 'name' : 'bold';
      const text = fit([toned(isHeader ? tone : undefined, cells[column] ?? '')], width, align);
      return isCurrent && column === view.column ? highlight(['[', ...text, ']']) : [' ', ...text, ' '];
    }),
  ];
  const body = rows.map((cells, index) => line(`${view.top + index} `, cells, false, view.top + index === view.row));
  return { lines: [line(left > pinned.length ? '‹ ' : '', table.columns, true, false), ...body], left };
}
