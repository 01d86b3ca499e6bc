import { sum } from '../../tql/collections.ts';
import { thousands } from '../../tql/wording.ts';
import { fit, hanging, type Line, lineWidth, type Span, toned } from './line.ts';

export type Cell = Span | string | number;

export interface GridOptions {
  width: number;
  header?: readonly string[];
  indent?: string;
  /** Lets the last column run on over several lines. */
  wraps?: boolean;
}

const GAP = '  ';
const NARROWEST = 6;

function asLine(cell: Cell | undefined): Line {
  return [typeof cell === 'number' ? thousands(cell) : (cell ?? '')];
}

/** The widest columns give way first. */
function shrink(widths: readonly number[], total: number): number[] {
  let cap = Math.min(Math.max(0, ...widths), total);
  while (cap > NARROWEST && sum(widths.map((width) => Math.min(width, cap))) > total) cap--;
  return widths.map((width) => Math.min(width, Math.max(cap, NARROWEST)));
}

/** Rows as aligned columns. Columns of numbers are aligned right. */
export function grid(rows: readonly (readonly Cell[])[], { width, header, indent = '', wraps }: GridOptions): Line[] {
  const all = header ? [header.map((name) => toned('dim', name)), ...rows] : rows;
  const count = all.reduce((most, row) => Math.max(most, row.length), 0);
  const natural = Array.from({ length: count }, (_, column) =>
    all.reduce((widest, row) => Math.max(widest, lineWidth(asLine(row[column]))), 0),
  );
  const widths = shrink(natural, width - indent.length - GAP.length * (count - 1));
  const aligns = widths.map((_, column) => (rows.some((row) => typeof row[column] === 'number') ? 'right' : 'left'));
  return all.flatMap((row): Line[] => {
    const cells = widths.map((size, column) => fit(asLine(row[column]), size, aligns[column]));
    const lead = [indent, ...cells.slice(0, -1).flatMap((cell) => [...cell, GAP])];
    return wraps ? hanging(lead, asLine(row[count - 1]), width) : [[...lead, ...(cells.at(-1) ?? [])]];
  });
}

/** Blocks of lines side by side, each in its own width. */
export function beside(
  blocks: readonly { lines: readonly Line[]; width: number }[],
  height = Math.max(...blocks.map(({ lines }) => lines.length)),
): Line[] {
  return Array.from({ length: height }, (_, row) =>
    blocks.flatMap(({ lines, width }, index) => [
      ...(index > 0 ? [toned('dim', ' │ ')] : []),
      ...fit(lines[row] ?? [], width),
    ]),
  );
}
