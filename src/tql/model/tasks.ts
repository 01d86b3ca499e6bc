import { cell, type Row } from './facets.ts';
import { isTermRow } from './terms.ts';

/** What may stand before a query's first word. A comment that never closes takes the rest, so no text is scanned twice. */
const PRELUDE = /[\s(]+|--[^\n]*|\/\*.*?(?:\*\/|$)/gsy;

/** Whether a task is SQL. No formula begins as a query does, since its columns stand inside aggregates. */
export function isSqlTask(task: Row): boolean {
  return !isTermRow(task) && /^(select|with|from)\b/i.test(cell(task, 'formula').replace(PRELUDE, ''));
}

/** What a task says of itself. People's own questions bear on it if this has their trigger. */
export function taskWords(task: Row): string {
  return `${cell(task, 'name')} ${cell(task, 'description')}`;
}
