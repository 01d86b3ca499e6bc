import { itemAt, sameItems, uniqueBy } from '../collections.ts';
import { type RowStep, sameColumns, type TablePlan } from '../table/rewrite.ts';
import { Table } from '../table/table.ts';
import { isLoss, type Loss } from '../values/change.ts';
import { englishMonth } from '../values/names.ts';
import { respelled, styleOf } from '../values/style.ts';
import { count, shorten } from '../wording.ts';
import type { FacetDiff } from './document.ts';
import { type Respelling, verbOf } from './respellings.ts';
import { commonChunks } from './samples.ts';

/** The cells of one column that lost something in the way that a spreadsheet loses it. `from` is the first of them. */
export interface ColumnLoss {
  column: string;
  kind: Loss;
  cells: number;
  from: string;
  /** Unset where rows were not paired. */
  to?: string;
}

export function lossesAmong(respellings: readonly Respelling[]): ColumnLoss[] {
  return respellings.flatMap(({ kind, ...rest }) => (kind !== 'renumbered' && isLoss(kind) ? { ...rest, kind } : []));
}

/** Such as `zip lost zeros in 2 cells (02134 became 2134)`. */
export function describeLoss({ column, kind, cells, from, to }: ColumnLoss): string {
  const example = to === undefined ? `such as ${shorten(from)}` : `${shorten(from)} became ${shorten(to)}`;
  return `${column} ${verbOf(kind)} in ${count(cells, 'cell')} (${example})`;
}

/** Cells that no spreadsheet's save leaves as they are. */
const FRAGILE: readonly { kind: Loss; fits(text: string): boolean }[] = [
  { kind: 'zeros', fits: (text) => /^0\d+$/.test(text) },
  { kind: 'digits', fits: (text) => /^[1-9]\d{11,}$/.test(text) },
  { kind: 'digits', fits: (text) => /^[1-9]\d{14}\d*[1-9]0*$/.test(text) },
  { kind: 'date', fits: (text) => englishMonth(/^([a-z]{3,9})\d\d?$/i.exec(text)?.[1] ?? '') > 0 },
  { kind: 'seconds', fits: (text) => /\d:\d\d:(?!00)\d\d$/.test(text) },
];
const MAY_BE_FRAGILE = /^(?:0\d|\d{12}|[adfjmnos][a-z]{2,8}\d\d?$)|:\d\d:/i;

function rowsOutside(table: Table, shared: ReadonlySet<string>): Generator<string[]> {
  return new Table({ ...table.source, chunks: table.chunks.filter(({ id }) => !shared.has(id)) }).rows();
}

/**
 * The losses between tables that differ too much to pair their rows: a column had fragile cells of some shape, and has
 * none left. It streams the chunks that differ.
 */
export function lossesByShape(before: Table, after: Table, columnOrigin: readonly number[]): ColumnLoss[] {
  // Removing rows takes their fragile cells away too.
  if (after.rowCount * 2 < before.rowCount) return [];
  const shared = commonChunks(before, after);
  const found = after.columns.map(() => new Map<(typeof FRAGILE)[number], ColumnLoss>());
  for (const cells of rowsOutside(before, shared)) {
    for (const [at, shapes] of found.entries()) {
      const from = cells[itemAt(columnOrigin, at)] ?? '';
      for (const shape of MAY_BE_FRAGILE.test(from) ? FRAGILE.filter(({ fits }) => fits(from)) : []) {
        const loss = shapes.get(shape) ?? { column: itemAt(after.columns, at), kind: shape.kind, cells: 0, from };
        loss.cells++;
        shapes.set(shape, loss);
      }
    }
  }
  for (const cells of rowsOutside(after, shared)) {
    if (found.every(({ size }) => size === 0)) break;
    for (const [at, shapes] of found.entries())
      for (const shape of shapes.keys()) if (shape.fits(itemAt(cells, at))) shapes.delete(shape);
  }
  return found.flatMap((shapes) => uniqueBy([...shapes.values()], ({ kind }) => kind));
}

/** The later table, with every cell that lost something made whole again. Nothing if none did. */
export function withoutLosses({ before, after, columns, rows, comparisons }: FacetDiff): TablePlan | undefined {
  const menders = comparisons.map((comparison) => {
    if (!comparison) return undefined;
    const [earlier, later] = comparison.samples;
    const target = { reading: later.reading, style: styleOf(later.cells, later.reading) };
    return (from: string, to: string): string =>
      isLoss(comparison.change(from, to)) ? respelled(from, earlier.reading, target) : to;
  });
  const steps: RowStep[] = [];
  let next = 0;
  for (const row of rows.edited.toSorted((a, b) => a - b)) {
    const earlier = before.cells(rows.origin.of(row));
    const later = after.cells(row);
    const cells = later.map((to, at) => menders[at]?.(earlier[itemAt(columns.origin, at)] ?? '', to) ?? to);
    if (sameItems(cells, later)) continue;
    steps.push({ keep: next, count: row - next }, { cells, like: row });
    next = row + 1;
  }
  if (steps.length === 0) return undefined;
  return {
    template: after,
    columns: sameColumns(after),
    steps: [...steps, { keep: next, count: after.rowCount - next }],
  };
}
