import { isInferred } from '../model/authorship.ts';
import type { Notes } from '../model/facets.ts';
import { byColumn, withFacet } from '../model/rows.ts';
import { stated } from '../model/structure.ts';
import type { Version } from '../table/version.ts';
import { inferColumns } from './column.ts';
import { profileTable } from './profile.ts';
import { structureRow } from './structure.ts';

/** Notes with a type for every column. Imported documents often have none, so theirs is inferred for the occasion. */
export function typedNotes({ table, notes }: Version): Notes {
  const described = byColumn(notes.structure);
  const isTyped = (name: string): boolean =>
    stated(described.get(name), 'dataType') !== '' || isInferred(described.get(name));
  if (table.columns.every(isTyped)) return notes;
  const columns = inferColumns(table.columns, profileTable(table));
  return withFacet(
    notes,
    'structure',
    columns.map((column) => (isTyped(column.name) && described.get(column.name)) || structureRow(column)),
  );
}
