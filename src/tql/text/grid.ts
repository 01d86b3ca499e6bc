import { itemAt } from '../collections.ts';
import { cellsOf, type Facet } from '../model/facets.ts';
import { escapeCell } from './escape.ts';

/** One long cell should not widen every row of its column. */
const WIDEST_PADDING = 100;

export function grid(
  header: string[],
  records: string[][],
  written = escapeCell,
  widest = WIDEST_PADDING,
  narrowest = 1,
): string {
  const lines = [header, ...records].map((cells) => cells.map(written));
  const widths = header.map((_, column) =>
    lines.reduce((width, cells) => {
      const length = itemAt(cells, column).length;
      return length <= widest ? Math.max(width, length) : width;
    }, narrowest),
  );
  const rows = lines.map(
    (cells) => `| ${cells.map((text, column) => text.padEnd(itemAt(widths, column))).join(' | ')} |`,
  );
  return rows.toSpliced(1, 0, `|${widths.map((width) => '-'.repeat(width + 2)).join('|')}|`).join('\n');
}

/** A table of changes, whose records each begin with `+` or `-`. The `tql` tool makes no column narrower than three. */
export function signedGrid(columns: readonly string[], signed: string[][]): string {
  return grid(['Δ', ...columns], signed, escapeCell, WIDEST_PADDING, 3);
}

export function records(facet: Facet): string[][] {
  return facet.rows.map((row) => cellsOf(row, facet.columns));
}
