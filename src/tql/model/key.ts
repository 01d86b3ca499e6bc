import { words } from '../wording.ts';
import { isInferred } from './authorship.ts';
import { cell, isTrue, type Notes } from './facets.ts';

export function keyColumns(notes: Notes): string[] {
  return notes.structure.rows.filter((row) => isTrue(cell(row, 'key'))).map((row) => cell(row, 'column'));
}

/** The key that a person has marked in `@structure`, which inference leaves alone. */
export function chosenKey(notes: Notes): string[] {
  const marked = notes.structure.rows.filter((row) => isTrue(cell(row, 'key')) && !isInferred(row));
  return marked.map((row) => cell(row, 'column'));
}

/** Whether a column's name says that it labels things, rather than measuring them. */
export function isIdentifierName(name: string): boolean {
  return /(^| )(id|ids|uuid|guid|key|sku|isbn|ean|ticker|symbol|ref|reference|code|nr|no)$|^id( |$)/.test(words(name));
}

const MOST_CANDIDATES = 3;

/**
 * The columns worth testing for uniqueness, best first: those named as identifiers, then the first column. Any other
 * column that is unique is so by chance, and taking it for the key would turn an edit into a removed and an added row.
 */
export function keyCandidates(columns: readonly string[]): number[] {
  const named = [...columns.keys()].filter((index) => isIdentifierName(columns[index] ?? ''));
  return [...new Set([...named.slice(0, MOST_CANDIDATES - 1), 0])];
}
