import { itemAt, sameItems, uniqueBy } from '../collections.ts';
import { cellsOf, rowOf } from '../model/facets.ts';
import { holdsRows, makeConflict, mapSides, otherSide, shownSide, type Witness } from './conflict.ts';
import { mergeRow, type RowMerge, type RowVersion } from './row.ts';

/** A whole row that somebody stands behind. */
interface Rival extends Witness {
  cells: string[];
}

const NOBODY: Witness = { author: '', commit: '', time: '' };

/** The row that a version shows, and those that its open conflicts hold beside it. */
function rivalsIn({ cells, conflicts }: RowVersion, columns: readonly string[], witness: () => Witness): Rival[] {
  const open = conflicts.filter(({ kind }) => kind === 'cell');
  const [fullest] = open.toSorted((a, b) => b.sides.length - a.sides.length);
  if (!fullest) return [{ ...witness(), cells }];
  return fullest.sides.map((side, index): Rival => {
    const { author, commit, time } = side;
    const own = side.cells && side !== shownSide(fullest) ? cellsOf(side.cells, columns) : cells;
    const claimed = (name: string): string | null | undefined => {
      const sides = open.find(({ column }) => column === name)?.sides;
      return (sides?.[index] ?? sides?.at(-1))?.value;
    };
    return { author, commit, time, cells: columns.map((name, at) => claimed(name) ?? itemAt(own, at)) };
  });
}

/** The column under which the conflict is listed: if possible one that every rival fills, and that was edited. */
function tellingColumn(rivals: readonly Rival[], preferred: readonly number[]): number {
  const values = (column: number): string[] => rivals.map(({ cells }) => itemAt(cells, column));
  const differing = [...itemAt(rivals, 0).cells.keys()].filter((column) => new Set(values(column)).size > 1);
  return (
    differing.find((column) => preferred.includes(column)) ??
    differing.find((column) => !values(column).includes('')) ??
    itemAt(differing, 0)
  );
}

export interface Doubt {
  text: string;
  /** The columns whose edits would cross the pairing. */
  crossing: readonly number[];
}

/**
 * Merges two versions of what may not be one row. No cell passes from one to the other: unless they are equal, the
 * result is a conflict that holds each of them whole, and the table shows the newest.
 */
export function mergeRivals(merge: RowMerge, doubt?: Doubt): RowVersion | undefined {
  const { facet, label, columns, base, sides, witness } = merge;
  const asOne = mergeRow(merge);
  const known = base ? rivalsIn(base, columns, () => NOBODY) : [];
  // Filling a new column is no change of the row as a whole, so its author is found only by that cell.
  const editedIn = ({ cells }: RowVersion): string | null =>
    (base && columns.find((_, at) => cells[at] !== base.cells[at])) ?? null;
  const claimed = mapSides(sides, (version, side) =>
    version ? rivalsIn(version, columns, () => witness(side, editedIn(version))) : [],
  );
  const holds = (rivals: readonly Rival[], { cells }: Rival): boolean =>
    rivals.some((rival) => sameItems(rival.cells, cells));
  // A row that the other side knew of and has since replaced is no longer anyone's claim.
  const standing = mapSides(claimed, (own, side) =>
    own.filter((rival) => own.length === 1 || !holds(known, rival) || holds(claimed[otherSide(side)], rival)),
  );
  const rivals = uniqueBy([...standing[1], ...standing[0]], ({ cells }) => JSON.stringify(cells));
  const existence = asOne?.conflicts.filter(({ kind }) => kind === 'row') ?? [];
  if (rivals.length < 2) return rivals[0] ? { cells: rivals[0].cells, conflicts: existence } : asOne;

  const at = tellingColumn(rivals, doubt?.crossing ?? []);
  const conflict = makeConflict(
    { facet, kind: 'cell', row: label, column: itemAt(columns, at) },
    base?.cells[at] ?? null,
    rivals.map(({ cells, ...by }) => ({ ...by, value: itemAt(cells, at), cells: rowOf(columns, cells) })),
  );
  const earlier = sides.flatMap((version) => version?.conflicts ?? []).find(holdsRows);
  const combined = doubt && asOne && !earlier && asOne.conflicts.length === 0 ? rowOf(columns, asOne.cells) : undefined;
  const text = doubt?.text ?? earlier?.doubt;
  return {
    cells: cellsOf(shownSide(conflict)?.cells, columns),
    conflicts: [...existence, { ...conflict, ...(text && { doubt: text }), ...(combined && { combined }) }],
  };
}
