import { isConfirmed, isInferred } from '../model/authorship.ts';
import type { Notes } from '../model/facets.ts';
import { byColumn, withFacet } from '../model/rows.ts';
import { stated } from '../model/structure.ts';
import type { Version } from '../table/version.ts';
import { inferColumns } from './column.ts';
import { profileTable } from './profile.ts';
import { structureRow } from './structure.ts';

/**
 * Notes with a type for every column. Imported documents often have none, so theirs is inferred for the occasion, as
 * are the inferred types of the `suspect` columns.
 */
export function typedNotes({ table, notes }: Version, suspect: readonly string[] = []): Notes {
  const described = byColumn(notes.structure);
  const isTyped = (name: string): boolean =>
    isInferred(described.get(name))
      ? isConfirmed(described.get(name)) || !suspect.includes(name)
      : stated(described.get(name), 'dataType') !== '';
  if (table.columns.every(isTyped)) return notes;
  const columns = inferColumns(table.columns, profileTable(table));
  return withFacet(
    notes,
    'structure',
    columns.map((column) => (isTyped(column.name) && described.get(column.name)) || structureRow(column)),
  );
}
