import { sameItems, unique } from '../collections.ts';
import { type Facet, NOTE_FACETS, type NoteFacetName, type Notes, rowOf } from '../model/facets.ts';
import { inColumns } from '../model/rows.ts';
import { queryForTool, TOOL_MESSAGE } from './query-field.ts';

// What is left of a document once the `tql` tool has read it and written it again, as it does with a whole file at
// every change. Cells and the order of rows stay as they were.

/** It writes these fields, blank where a row lacks them, and no others. */
const TOOL_COLUMNS: Record<NoteFacetName, readonly string[]> = {
  meaning: ['column', 'definition'],
  structure: ['column', 'nullAllowed', 'dataType', 'minValue', 'maxValue', 'format'],
  ambiguity: ['query_trigger', 'ambiguity_type', 'ambiguity_risk'],
  intent: ['query_trigger', 'clarifying_question', 'options', 'user_response', 'user_confirmed'],
  context: ['key', 'value'],
  query: [TOOL_MESSAGE, 'timestamp_utc'],
  tasks: ['name', 'description', 'formula'],
  score: ['measure', 'value'],
};

export function isInToolForm(notes: Notes): boolean {
  return NOTE_FACETS.every((name) => sameItems(notes[name].columns, TOOL_COLUMNS[name]));
}

export function isKeptByTool(name: NoteFacetName, column: string): boolean {
  return TOOL_COLUMNS[name].includes(column);
}

/** What the tool may leave of a facet. The first release wrote no `user_message`, so in its files the questions are lost too. */
export function notesAfterTool(name: NoteFacetName, facet: Facet): Facet[] {
  const written = name === 'query' ? [queryForTool(facet), facet] : [facet];
  return written.map(({ rows }) => inColumns([...TOOL_COLUMNS[name]], rows));
}

/** The tool takes a table's header from the keys of an object, which puts names such as `2024` ahead of `index`. */
export function headerAfterTool(columns: readonly string[]): string[] {
  return Object.keys(rowOf(unique(['index', ...columns]), []));
}
