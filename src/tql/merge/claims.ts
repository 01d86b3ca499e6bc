import { uniqueBy } from '../collections.ts';
import { type Conflict, type ConflictSide, makeConflict, type Place, type Sides, shownSide } from './conflict.ts';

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

/** Who stands behind the plain value of one side. */
type ClaimWitness = (side: 0 | 1) => Omit<ConflictSide, 'value'>;

/**
 * The three-way rule, extended to open conflicts. An open conflict is a state of its own, so resolving one is a change
 * even when the cell keeps its value. The cases, in order:
 *
 * 1. The sides agree: that stands, whatever the base says.
 * 2. One side changed: its claim stands, unless it deleted a row or column in which the other side edited something.
 * 3. Otherwise every value that is still claimed is gathered. If only one is left, it stands.
 * 4. Several values are a conflict. So two different resolutions of one conflict conflict again.
 */
export function mergeClaims(place: Place, base: Claim, sides: Sides<Claim>, witness: ClaimWitness): Claim {
  const [older, newer] = sides;
  if (agree(older, newer)) return newer;

  const [changed, alsoChanged] = sides.filter((claim) => !agree(claim, base));
  const deletesAnEdit = changed?.value === null && sides.some(({ edited }) => edited);
  if (changed && !alsoChanged && !deletesAnEdit) return changed;

  const claimed = standingClaims(base, sides, witness);
  if (claimed.length < 2) return { value: (claimed[0] ?? newer).value };

  const original = (older.conflict ?? newer.conflict ?? base.conflict)?.base ?? base.value;
  const conflict = makeConflict(place, original, claimed);
  return { value: shownSide(conflict)?.value ?? null, conflict };
}

/** Each value that either side still claims, once. Where both claim it, the newer side is credited. */
function standingClaims(base: Claim, sides: Sides<Claim>, witness: ClaimWitness): ConflictSide[] {
  const claimsOf = (side: 0 | 1, other: Claim): ConflictSide[] => {
    const { value, conflict, edited } = sides[side];
    if (!conflict) return [{ ...witness(side), value }];
    // An edited column is claimed under its old name, but whoever dropped it has not seen the edit.
    if (edited && other.value === null) return conflict.sides;
    // A value that the other side knew of and has since replaced is no longer anyone's claim.
    const isReplaced = (claim: ConflictSide): boolean =>
      valuesOf(base).includes(claim.value) && !valuesOf(other).includes(claim.value);
    return conflict.sides.filter((claim) => !isReplaced(claim));
  };
  return uniqueBy([...claimsOf(1, sides[0]), ...claimsOf(0, sides[1])], ({ value }) => value);
}
