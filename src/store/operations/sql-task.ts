import type { AskResult } from '../../tql/ask/ask.ts';
import { cell, type Row } from '../../tql/model/facets.ts';
import { taskWords } from '../../tql/model/tasks.ts';
import type { SqlQuestion } from '../../tql/sql/answers.ts';
import { figuresOf } from '../../tql/sql/figures.ts';
import type { Usage } from '../../tql/sql/table.ts';
import type { Workspace } from '../workspace.ts';
import { sqlAbout } from './sql.ts';

/** A task can arrive from a remote, and runs without anyone having read it. */
const MOST_SECONDS = 60;

/** A task's result in the shape of a formula's, with what the query read, and the questions that bear on it. */
interface TaskRun {
  result: AskResult;
  usages: Usage[];
  bearing: SqlQuestion[];
}

export async function runSqlTask(workspace: Workspace, task: Row, timezone?: string): Promise<TaskRun> {
  const query = cell(task, 'formula');
  const options = { query, timezone, timeoutSeconds: MOST_SECONDS };
  const { result, usages } = await sqlAbout(workspace, options, taskWords(task));
  const { certain, doubts, nextQuestion, questions, settled, notScored } = result;
  const asked = { formula: query, task: cell(task, 'name'), timezone: result.timezone, unreadable: [], terms: [] };
  const bearing = [...questions.map(({ value: _value, ...question }) => question), ...notScored, ...settled];
  return {
    usages,
    bearing,
    result: { ...asked, certain, ...figuresOf(result, query), doubts, nextQuestion, questions, settled, notScored },
  };
}
