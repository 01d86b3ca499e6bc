import { unique } from '../collections.ts';
import { shortId } from '../hash.ts';
import { normalise } from '../wording.ts';
import { contextValue, REPLACES_PREFIX } from './context.ts';
import type { Notes } from './facets.ts';
import { joinList, parseList } from './list.ts';
import { upsert } from './rows.ts';

/** Stands for a definition without quoting it, since it may come from a trace that is shared less widely. */
export function definitionId(definition: string): string {
  return shortId(normalise(definition));
}

/** Records that someone chose one definition of a column over others, so that later tables take it without asking. */
export function recordChoice(notes: Notes, column: string, chosen: string, offered: readonly string[]): Notes {
  const key = REPLACES_PREFIX + column;
  const before = parseList(contextValue(notes, key.replaceAll('-', '_')));
  const ids = unique([...before, ...offered.map(definitionId)]).filter((id) => id !== definitionId(chosen));
  return ids.length + before.length > 0 ? upsert(notes, 'context', { key, value: joinList(ids) }) : notes;
}
