import { byImpact } from '../../tql/ask/impact.ts';
import { TqlError } from '../../tql/errors.ts';
import { isConfirmed, MODEL_PREFIX } from '../../tql/model/authorship.ts';
import type { Notes } from '../../tql/model/facets.ts';
import { DISMISSED, isOpen, plainQuestion, type Question, readQuestions } from '../../tql/model/question.ts';
import { answerQuestion } from '../../tql/questions/answer.ts';
import { chooseResponse } from '../../tql/questions/options.ts';
import { shorten } from '../../tql/wording.ts';
import { caughtUpNotes } from '../edit/catch-up.ts';
import type { CommitResult, TraceEdit } from '../edit/trace-edit.ts';
import { selectStates } from '../working/lookup.ts';
import { traceOf } from '../working/trace.ts';
import type { Workspace } from '../workspace.ts';
import { type ChangeOptions, changeTrace, revisedSnapshot } from './change.ts';
import { findById } from './conflicts.ts';
import { systemZone } from './system-zone.ts';

export type TraceQuestion = Question & { trace: string };

/**
 * The open clarifying questions of one trace, or of all; in each, the one that can change a result most comes first.
 * `all` includes those that are closed.
 *
 * @example
 * const [first] = await questions(workspace, { trace: 'sales' });
 */
export async function questions(
  workspace: Workspace,
  options: { trace?: string; all?: boolean } = {},
): Promise<TraceQuestion[]> {
  return selectStates(workspace, options.trace).flatMap((state) => {
    const snapshot = traceOf(workspace, state).snapshot();
    const listed = readQuestions(snapshot.notes, snapshot.columns).filter(
      (question) => options.all || isOpen(question),
    );
    return byImpact(listed, snapshot).map((question) => ({ trace: state.name, ...plainQuestion(question) }));
  });
}

/** An audit or a query records nothing, so a question that it shows may have yet to be raised. */
async function notesHolding(edit: TraceEdit, id: string): Promise<Notes> {
  const { snapshot } = edit;
  const holds = (notes: Notes): boolean =>
    readQuestions(notes, snapshot.columns).some((question) => question.id.startsWith(id));
  if (holds(snapshot.notes)) return snapshot.notes;
  const [{ withTaskQuestions }, { withQueryQuestions }] = await Promise.all([
    import('../../tql/ask/ask.ts'),
    import('../../tql/sql/questions.ts'),
  ]);
  const notes = await caughtUpNotes(edit, snapshot);
  const ofTasks = withTaskQuestions({ table: snapshot.table, notes }, systemZone());
  return [ofTasks, ...withQueryQuestions(notes, systemZone())].find(holds) ?? ofTasks;
}

export interface AnswerOptions extends ChangeOptions {
  /** The question's id, or a prefix of it. */
  id: string;
  /** An option's number from 1, or its text. */
  option?: string | number;
  /** Closes the question as not relevant. */
  dismiss?: boolean;
}

/**
 * Answers a question in one commit, and updates `@structure` or `@meaning` where the answer says something of them.
 *
 * @example
 * await answer(workspace, { trace: 'sales', id: first.id, option: 1 });
 */
export async function answer(workspace: Workspace, options: AnswerOptions): Promise<CommitResult> {
  const { id, option, dismiss = false } = options;
  if (dismiss === (option !== undefined))
    throw new TqlError('usage', 'give either an option or --dismiss', '`tqlstore questions` lists the options');
  const { commit } = await changeTrace(workspace, options, async (edit) => {
    const { columns } = edit.snapshot;
    const notes = await notesHolding(edit, id);
    const question = findById('question', readQuestions(notes, columns), id);
    if (workspace.authorName.startsWith(MODEL_PREFIX) && isConfirmed(question.intent)) {
      throw new TqlError('exists', `a person has already answered question ${question.id}`, 'ask them to change it');
    }
    const response = dismiss ? DISMISSED : chooseResponse(question, String(option));
    const message = `${question.type} of ${shorten(question.trigger, 40)}: ${shorten(response)}`;
    await edit.record(
      await revisedSnapshot(edit, answerQuestion(notes, question, response, workspace.authorName)),
      options.message ?? message,
    );
  });
  return commit;
}
