import { itemAt, sameItems, uniqueBy } from '../collections.ts';
import { type RowStep, sameColumns, type TablePlan } from '../table/rewrite.ts';
import { isLoss, type Loss } from '../values/change.ts';
import { respelled, styleOf } from '../values/style.ts';
import { count, shorten } from '../wording.ts';
import type { Census } from './census.ts';
import type { FacetDiff } from './document.ts';
import { type Respelling, verbOf } from './respellings.ts';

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

/** Without pairing rows, a loss shows in a column that had fragile cells of some shape, and has none left. */
export function lossesByShape({ before, after, columns }: Census): ColumnLoss[] {
  // Removing rows takes their fragile cells away too.
  if (after.table.rowCount * 2 < before.table.rowCount) return [];
  return after.table.columns.flatMap((column, at) => {
    const had = before.columns[itemAt(columns.origin, at)]?.fragile ?? [];
    const lost = [...had].filter(([shape]) => !itemAt(after.columns, at).fragile.has(shape));
    return uniqueBy(
      lost.map(([{ kind }, found]) => ({ column, kind, ...found })),
      ({ kind }) => kind,
    );
  });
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
