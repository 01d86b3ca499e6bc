import * as v from 'valibot';
import { parseJson } from '../../tql/collections.ts';
import type { Conflict } from '../../tql/merge/conflict.ts';
import { FACETS } from '../../tql/model/facets.ts';
import { damaged } from '../git/object.ts';
import { Cells } from '../schemas.ts';

const TextOrNull = v.nullable(v.string());

const ConflictsFile = v.array(
  v.object({
    id: v.string(),
    facet: v.picklist(FACETS),
    kind: v.picklist(['cell', 'row', 'column']),
    row: TextOrNull,
    column: TextOrNull,
    position: v.optional(v.pipe(v.number(), v.integer())),
    base: TextOrNull,
    sides: v.pipe(
      v.array(
        v.object({
          author: v.string(),
          commit: v.string(),
          time: v.string(),
          value: TextOrNull,
          cells: v.optional(Cells),
        }),
      ),
      v.minLength(2),
    ),
    doubt: v.optional(v.string()),
    combined: v.optional(Cells),
  }),
);

export function parseConflicts(text: string): Conflict[] {
  const value = parseJson(text);
  if (!v.is(ConflictsFile, value)) throw damaged('conflicts.json is malformed');
  return value;
}

/** With a fixed order of keys, so that equal conflicts are equal bytes however they were built. */
export function formatConflicts(conflicts: Conflict[]): string {
  const ordered = conflicts.map(({ id, facet, kind, row, column, position, base, sides, doubt, combined }) => ({
    ...{ id, facet, kind, row, column, position, base },
    sides: sides.map(({ author, commit, time, value, cells }) => ({ author, commit, time, value, cells })),
    ...{ doubt, combined },
  }));
  return `${JSON.stringify(ordered, null, 2)}\n`;
}
