import { type Facet, type FacetName, NOTE_FACETS, type NoteFacetName, type Notes } from '../model/facets.ts';
import { escapeNote } from './escape.ts';
import { grid, records } from './grid.ts';

/** A facet as it is stored: with no padding, so that one edit changes one line on a git host. */
export function writeStoredFacet(name: FacetName, facet: Facet): string {
  return `@${name}:\n${grid(facet.columns, records(facet), escapeNote, 0)}\n`;
}

/** The notes file that people edit: no row counts and no `index` column to keep in step. */
export function writeNotes(notes: Notes, facets: readonly NoteFacetName[] = NOTE_FACETS): string {
  return facets.map((name) => `@${name}:\n${grid(notes[name].columns, records(notes[name]), escapeNote)}\n`).join('\n');
}
