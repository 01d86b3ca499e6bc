import { cell, type Row } from './facets.ts';
import { isTermRow } from './terms.ts';

const QUERY = /^(\s|\(|--[^\n]*\n|\/\*([^*]|\*(?!\/))*\*\/)*(select|with|from)\b/i;

/** Whether a task is SQL. No formula begins as a query does, since its columns stand inside aggregates. */
export function isSqlTask(task: Row): boolean {
  return !isTermRow(task) && QUERY.test(cell(task, 'formula').slice(0, 2000));
}
