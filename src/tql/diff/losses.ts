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

/**
 * The newest table, with every cell that a save damaged made whole again, unless it has been edited since. Nothing if
 * there is none. `damage` leads to that save, and `since` from it.
 */
export function withoutLosses(damage: FacetDiff, since: FacetDiff): TablePlan | undefined {
  const { after } = since;
  const menders = since.comparisons.map((later, column) => {
    const saved = itemAt(since.columns.origin, column);
    const earlier = damage.comparisons[saved];
    if (!earlier || !later) return undefined;
    const [, { cells, reading }] = later.samples;
    const target = { reading, style: styleOf(cells, reading) };
    return (whole: readonly string[], damaged: readonly string[], now: string): string => {
      const from = itemAt(whole, itemAt(damage.columns.origin, saved));
      const to = itemAt(damaged, saved);
      const isLost = isLoss(earlier.change(from, to)) && later.change(to, now) !== 'edit';
      return isLost ? respelled(from, earlier.samples[0].reading, target) : now;
    };
  });
  const edited = new Set(damage.rows.edited);
  const steps: RowStep[] = [];
  let next = 0;
  for (const [row, saved] of since.rows.origin.toArray().entries()) {
    if (!edited.has(saved)) continue;
    const whole = damage.before.cells(damage.rows.origin.of(saved));
    const damaged = damage.after.cells(saved);
    const current = after.cells(row);
    const cells = current.map((now, at) => menders[at]?.(whole, damaged, now) ?? now);
    if (sameItems(cells, current)) continue;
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
