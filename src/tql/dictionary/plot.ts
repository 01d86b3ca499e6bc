import { compareText } from '../collections.ts';
import { readingOf } from '../model/structure.ts';
import { type InferredColumn, inferColumns } from '../profile/column.ts';
import { profileTable } from '../profile/profile.ts';
import { filledCells } from '../profile/stats.ts';
import { structureRow } from '../profile/structure.ts';
import type { Table } from '../table/table.ts';
import { DAY } from '../values/calendar.ts';
import { momentIn, numberIn } from '../values/cell.ts';
import type { ColumnReading } from '../values/reading.ts';

/** How a column's values are spread: over equal steps of a range, or over its commonest texts. */
export type Plot = { filled: number } & (
  | { kind: 'histogram'; from: string; to: string; counts: number[] }
  | { kind: 'categories'; counts: [text: string, count: number][] }
  | { kind: 'none' }
);

const BINS = 24;
const MOST_CATEGORIES = 5;

function position(text: string, reading: ColumnReading): number {
  if (reading.kind === 'number') return Number(numberIn(text, reading));
  return Math.floor(Number(momentIn(text, reading)?.wall) / DAY);
}

function emptyPlot({ stats, minValue, maxValue }: InferredColumn): Plot {
  const filled = filledCells(stats);
  if (minValue !== '')
    return { filled, kind: 'histogram', from: minValue, to: maxValue, counts: new Array(BINS).fill(0) };
  const counts = [...(stats.texts?.values ?? [])]
    .sort((a, b) => b[1] - a[1] || compareText(a[0], b[0]))
    .slice(0, MOST_CATEGORIES);
  return (counts[0]?.[1] ?? 0) > 1 ? { filled, kind: 'categories', counts } : { filled, kind: 'none' };
}

/** A plot for each column, from two streamed passes: one for the ranges and one to count. */
export function plotColumns(table: Table): Plot[] {
  const columns = inferColumns(table.columns, profileTable(table));
  const plots = columns.map(emptyPlot);
  const counters = columns.flatMap((column, at) => {
    const plot = plots[at];
    if (plot?.kind !== 'histogram') return [];
    const format = readingOf(structureRow(column));
    const [least = 0, greatest = 0] = [plot.from, plot.to].map((text) => position(text, { ...format, mark: 'point' }));
    return (cells: string[]): void => {
      const bin = Math.min(
        BINS - 1,
        Math.floor(((position(cells[at] ?? '', format) - least) / (greatest - least || 1)) * BINS),
      );
      if (bin >= 0) plot.counts[bin] = (plot.counts[bin] ?? 0) + 1;
    };
  });
  for (const cells of table.rows()) for (const count of counters) count(cells);
  return plots;
}
