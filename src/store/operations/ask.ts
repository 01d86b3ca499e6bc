import { type AskResult, askQuestion, type Inquiry } from '../../tql/ask/ask.ts';
import { leftOutCells } from '../../tql/ask/doubts.ts';
import { sqlTaskFor } from '../../tql/ask/task.ts';
import { findPeriods } from '../../tql/english/periods.ts';
import { LIMITS } from '../../tql/limits.ts';
import { MODEL_PREFIX } from '../../tql/model/authorship.ts';
import type { Row } from '../../tql/model/facets.ts';
import { taskWords } from '../../tql/model/tasks.ts';
import { isOnTerm, termOf } from '../../tql/model/terms.ts';
import { shorten, words } from '../../tql/wording.ts';
import { caughtUpNotes } from '../edit/catch-up.ts';
import { reportReading } from '../table/progress.ts';
import { unreadSaveDoubts } from '../working/followed.ts';
import { conflictDoubts, conflictsOnFigures, warnOfConflicts } from '../working/trace.ts';
import type { Workspace } from '../workspace.ts';
import { type ChangeOptions, changeTrace, revisedSnapshot } from './change.ts';
import { systemZone } from './system-zone.ts';

export interface AskOptions extends ChangeOptions, Inquiry {
  /** Computes the answers, and records nothing. */
  dryRun?: boolean;
}

/** As with `sql`, nothing is recorded. */
async function askSqlTask(workspace: Workspace, task: Row, { question, timezone }: Inquiry): Promise<AskResult> {
  const { result } = await (await import('./sql-task.ts')).runSqlTask(workspace, task, timezone);
  const own = words(taskWords(task));
  const unread = findPeriods(question.slice(0, LIMITS.questionCharacters))
    .filter(({ text }) => !own.includes(words(text)))
    .map(({ text }) => `the question says "${text}", and a task in SQL is run as it stands`);
  return { ...result, certain: result.certain && unread.length === 0, doubts: [...unread, ...result.doubts] };
}

/**
 * Computes every answer that the open questions allow, scores the doubt, and records both.
 *
 * @example
 * const { answers, nextQuestion } = await ask(workspace, { question: 'How much was sold yesterday?', formula: 'SUM(amount)' });
 */
export async function ask(workspace: Workspace, options: AskOptions): Promise<AskResult & { trace: string }> {
  const origin = workspace.authorName.startsWith(MODEL_PREFIX) ? 'assistant' : 'user';
  const { commit, value } = await changeTrace(workspace, options, async (edit) => {
    const { snapshot } = edit;
    const sqlTask = sqlTaskFor(snapshot.notes, options);
    if (sqlTask) return askSqlTask(workspace, sqlTask, options);
    const conflicts = conflictsOnFigures(snapshot.conflicts);
    const disputedTerms = snapshot.conflicts.filter(isOnTerm).map(({ row }) => termOf({ name: row ?? '' }).phrase);
    const circumstances = {
      now: workspace.now(),
      systemZone: systemZone(),
      origin,
      trace: edit.state.name,
      doubts: [...conflictDoubts(conflicts), ...unreadSaveDoubts(workspace, edit.state)],
      disputedTerms,
    };
    const version = { table: snapshot.table, notes: await caughtUpNotes(edit, snapshot) };
    const { result, notes } = reportReading(workspace, `reading ${edit.state.name}`, [snapshot], () =>
      askQuestion(version, options, circumstances),
    );
    await edit.record(await revisedSnapshot(edit, notes), options.message ?? `ask: ${shorten(options.question)}`);
    warnOfConflicts(edit.trace, conflicts);
    return result;
  });
  // Any other cell that was left out would have raised a doubt.
  const areMarkers = value.doubts.length === 0;
  for (const cells of value.unreadable)
    workspace.notify(areMarkers ? 'info' : 'warning', commit.trace, leftOutCells(cells, areMarkers));
  return { trace: commit.trace, ...value };
}
