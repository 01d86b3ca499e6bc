import { itemAt } from '../collections.ts';
import { respelled, type Spelling, styleOf } from '../values/style.ts';
import type { FacetDiff } from './document.ts';

const MOST_ROWS = 200;

type CellPair = readonly [from: string, to: string];

const samples = new WeakMap<FacetDiff, (readonly [earlier: string[], later: string[]])[]>();

/** One column's cells in the first edited rows. */
function cellsIn(diff: FacetDiff, column: number): CellPair[] {
  const { before, after, columns, rows } = diff;
  const sample =
    samples.get(diff) ??
    rows.edited.slice(0, MOST_ROWS).map((row) => [before.cells(rows.origin.of(row)), after.cells(row)] as const);
  samples.set(diff, sample);
  return sample.map(([earlier, later]) => [itemAt(earlier, itemAt(columns.origin, column)), itemAt(later, column)]);
}

/** Whether some column of the later table has another decimal mark than it had. */
export function changesMark(diff: FacetDiff): boolean {
  const swapsMark = ([from, to]: CellPair): boolean => from.replace(/[^.,]/g, '') !== to.replace(/[^.,]/g, '');
  return diff.comparisons.some(
    (comparison, column) =>
      comparison &&
      cellsIn(diff, column).some(swapsMark) &&
      comparison.samples[0].reading.mark !== comparison.samples[1].reading.mark,
  );
}

/**
 * How the later table writes a column, if it has taken up another way. That is so if the column is read differently, or
 * if its new style accounts for more changed cells than it would have to change still. One cell typed oddly is no style.
 */
export function newSpelling(diff: FacetDiff, column: number): Spelling | undefined {
  const comparison = diff.comparisons[column];
  if (!comparison) return undefined;
  const kept = cellsIn(diff, column).filter(([from, to]) => comparison.change(from, to) !== 'edit');
  if (kept.every(([from, to]) => from === to)) return undefined;
  const [{ reading: was }, { cells, reading }] = comparison.samples;
  const spelling = { reading, style: styleOf(cells, reading) };
  const restyled = kept.map(([from, to]) => ({ from, to, styled: respelled(from, was, spelling) }));
  const explained = restyled.filter(({ from, to, styled }) => from !== to && styled === to).length;
  const left = cells.filter((text) => respelled(text, reading, spelling) !== text).length;
  return explained > left || was.mark !== reading.mark || was.order !== reading.order ? spelling : undefined;
}
