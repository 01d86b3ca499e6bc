import { uniqueBy } from '../collections.ts';
import { type Conflict, type ConflictSide, heldSide, makeConflict, type Place, type Sides } from './conflict.ts';

/** What one version says about a cell, or about whether a row or a column exists. */
export interface Claim {
  value: string | null;
  /** A conflict that is open there in this version, which makes the claim a set of values. */
  conflict?: Conflict;
  /** For a row or column: whether something inside it changed. */
  edited?: boolean;
}

function agree(a: Claim, b: Claim): boolean {
  return a.conflict?.id === b.conflict?.id && (a.conflict !== undefined || a.value === b.value);
}

function valuesOf({ value, conflict }: Claim): (string | null)[] {
  return conflict ? conflict.sides.map((side) => side.value) : [value];
}

/**
 * The three-way rule, extended to open conflicts. An open conflict counts as a state of its own, so resolving it is a
 * change even when the cell keeps its value, and two different resolutions conflict again.
 */
export function mergeClaims(
  place: Place,
  base: Claim,
  sides: Sides<Claim>,
  witness: (side: 0 | 1) => Omit<ConflictSide, 'value'>,
): Claim {
  const [older, newer] = sides;
  if (agree(older, newer)) return newer;
  const changed = sides.filter((claim) => !agree(claim, base));
  const isContested = changed[0]?.value === null && sides.some(({ edited }) => edited);
  if (changed.length === 1 && changed[0] && !isContested) return changed[0];

  const claims = ([1, 0] as const).flatMap((side): ConflictSide[] => {
    const { value, conflict } = sides[side];
    if (!conflict) return [{ ...witness(side), value }];
    // A value that the other side knew of and has since replaced is no longer anyone's claim.
    const [known, standing] = [valuesOf(base), valuesOf(side === 0 ? newer : older)];
    return conflict.sides.filter((claim) => !known.includes(claim.value) || standing.includes(claim.value));
  });
  const distinct = uniqueBy(claims, ({ value }) => value);
  if (distinct.length < 2) return { value: distinct[0] ? distinct[0].value : newer.value };
  const conflict = makeConflict(
    place,
    (older.conflict ?? newer.conflict ?? base.conflict)?.base ?? base.value,
    distinct,
  );
  return { value: heldSide(conflict)?.value ?? null, conflict };
}
