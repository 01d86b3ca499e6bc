import { cell, type Row } from './facets.ts';
import { isTermRow } from './terms.ts';

const QUERY = /^(\s|\(|--[^\n]*\n|\/\*([^*]|\*(?!\/))*\*\/)*(select|with|from)\b/i;

/** Whether a task is SQL. No formula begins as a query does, since its columns stand inside aggregates. */
export function isSqlTask(task: Row): boolean {
  return !isTermRow(task) && QUERY.test(cell(task, 'formula').slice(0, 2000));
}

/** What a task says of itself. People's own questions bear on it if this has their trigger. */
export function taskWords(task: Row): string {
  return `${cell(task, 'name')} ${cell(task, 'description')}`;
}
