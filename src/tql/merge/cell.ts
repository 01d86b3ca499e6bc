import { itemAt } from '../collections.ts';
import type { FacetDiff } from '../diff/document.ts';
import { changeIn } from '../diff/respellings.ts';
import { changeOf, isLoss } from '../values/change.ts';
import type { MergedColumn } from './columns.ts';
import { mapSides, otherSide, type Sides } from './conflict.ts';
import type { Spellings } from './spelling.ts';

/** A cell in the three versions. It is unset in one that lacks its row or its column. */
export interface CellVersions {
  base: string | undefined;
  sides: Sides<string | undefined>;
}

/** The same with one text for each value, so that whatever differs as text has been edited. */
export interface ComparableCell {
  base: string;
  sides: Sides<string>;
  edited: Sides<boolean>;
}

type Change = ReturnType<typeof changeIn>;

/** Of two ways to write the base's value, a new one beats the old, and a whole one beats one that lost something. */
function preference(change: Change): number {
  if (change === 'none') return 0;
  return change === 'spelling' || change === 'renumbered' ? 2 : 1;
}

/** Where both sides wrote the same value, the side that wrote it best. */
function sameValue(texts: Sides<string>, column: MergedColumn, spellings: Spellings): 0 | 1 | undefined {
  const { leader, readings } = spellings.of(column);
  const [own, theirs] = [readings[leader], readings[otherSide(leader)]];
  if (!own || !theirs) return undefined;
  if (isLoss(changeOf(texts[otherSide(leader)], theirs, texts[leader], own))) return otherSide(leader);
  return changeOf(texts[leader], own, texts[otherSide(leader)], theirs) === 'edit' ? undefined : leader;
}

/** Takes the re-spellings out of a cell's three versions: they yield to an edit, and two of them do not conflict. */
export function comparableCell(
  { base, sides }: CellVersions,
  column: MergedColumn,
  diffs: Sides<FacetDiff>,
  spellings: Spellings,
): ComparableCell {
  const isSameText = base !== undefined && sides[0] === base && sides[1] === base;
  if (isSameText && !diffs.some(({ comparisons }, side) => comparisons[itemAt(column.sides, side)]?.isReread))
    return { base, sides: [base, base], edited: [false, false] };
  const changes = mapSides(sides, (text, side): Change => {
    if (text === undefined || base === undefined) return text ? 'edit' : 'none';
    return changeIn(diffs[side], column.sides[side], base, text);
  });
  const edited = mapSides(changes, (change) => change === 'edit');
  if (isSameText && !edited.includes(true)) return { base, sides: [base, base], edited };

  const write = (side: 0 | 1): string => spellings.write(column, side, sides[side] ?? '');
  const { leader } = spellings.of(column);
  const [keeper] = [leader, otherSide(leader)]
    .filter((side) => sides[side] !== undefined && !edited[side])
    .sort((a, b) => preference(changes[b]) - preference(changes[a]));
  const kept = keeper === undefined ? spellings.write(column, 'base', base ?? '') : write(keeper);
  const both = edited[0] && edited[1] ? sameValue([sides[0] ?? '', sides[1] ?? ''], column, spellings) : undefined;
  return { base: kept, sides: mapSides(edited, (isEdited, side) => (isEdited ? write(both ?? side) : kept)), edited };
}
