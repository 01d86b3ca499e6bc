import { formatRecord } from '../csv/dialect.ts';
import { type Claim, mergeClaims } from './claims.ts';
import { type Conflict, mapSides, type Place, type Sides, type Witness } from './conflict.ts';

/** A row in one version, laid out in the merged columns. */
export interface RowVersion {
  cells: string[];
  conflicts: Conflict[];
  edited?: boolean;
}

export interface RowMerge {
  facet: Place['facet'];
  label: string;
  columns: readonly string[];
  base: RowVersion | undefined;
  sides: Sides<RowVersion | undefined>;
  /** Who last changed a column of this row on one side; for no column, the row as a whole. */
  witness(side: 0 | 1, column: string | null): Witness;
}

function conflictAt(version: RowVersion | undefined, column: string | null): Conflict | undefined {
  return version?.conflicts.find((conflict) => conflict.column === column);
}

/** Merges a row cell by cell. Undefined means that it is deleted. */
export function mergeRow(merge: RowMerge): RowVersion | undefined {
  const { facet, label, columns, base, sides, witness } = merge;
  const existence = mergeExistence(merge);
  if (existence.value === null) return undefined;

  const conflicts = existence.conflict?.sides.some(({ value }) => value === null) ? [existence.conflict] : [];
  const cells = columns.map((column, index) => {
    const claimOf = (version: RowVersion | undefined): Claim => ({
      value: version?.cells[index] ?? '',
      conflict: conflictAt(version, column),
    });
    const claims = mapSides(sides, (version) => claimOf(version ?? base));
    const merged = mergeClaims({ facet, kind: 'cell', row: label, column }, claimOf(base), claims, (side) =>
      witness(side, column),
    );
    if (merged.conflict)
      conflicts.push(base ? merged.conflict : { ...merged.conflict, base: merged.conflict.base || null });
    return merged.value ?? '';
  });
  return { cells, conflicts };
}

function mergeExistence({ facet, label, base, sides, witness }: RowMerge): Claim {
  if (sides.every((version) => version && !conflictAt(version, null))) return { value: '' };
  const known = new Set(base?.conflicts.map(({ id }) => id));
  const claimOf = (version: RowVersion | undefined): Claim => {
    if (!version) return { value: null };
    // A new conflict in a row holds someone's edit, even where the cell still shows the old value.
    const edited = version.edited || version.conflicts.some(({ id }) => !known.has(id));
    return {
      value: formatRecord((edited ? version : (base ?? version)).cells, ','),
      conflict: conflictAt(version, null),
      edited,
    };
  };
  const place: Place = { facet, kind: 'row', row: label, column: null };
  return mergeClaims(place, claimOf(base), mapSides(sides, claimOf), (side) => witness(side, null));
}
