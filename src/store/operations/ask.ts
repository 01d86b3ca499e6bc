import { type AskResult, askQuestion, type Inquiry } from '../../tql/ask/ask.ts';
import { MODEL_PREFIX } from '../../tql/model/authorship.ts';
import { count, shorten } from '../../tql/wording.ts';
import { reportReading } from '../table/progress.ts';
import { warnOfConflicts } from '../working/trace.ts';
import type { Workspace } from '../workspace.ts';
import { type ChangeOptions, changeTrace, revisedSnapshot } from './change.ts';

export interface AskOptions extends ChangeOptions, Inquiry {
  /** Computes the answers, and records nothing. */
  dryRun?: boolean;
}

export function systemZone(): string {
  return new Intl.DateTimeFormat().resolvedOptions().timeZone ?? 'UTC';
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
    const { result, notes } = reportReading(workspace, `reading ${edit.state.name}`, [snapshot], () =>
      askQuestion(snapshot, options, { now: workspace.now(), systemZone: systemZone(), origin }),
    );
    await edit.record(await revisedSnapshot(edit, notes), options.message ?? `ask: ${shorten(options.question)}`);
    warnOfConflicts(
      edit.trace,
      snapshot.conflicts.filter(({ facet }) => facet !== 'meaning'),
    );
    return result;
  });
  for (const { column, cells, example } of value.unreadable) {
    workspace.notify(
      'warning',
      commit.trace,
      `${count(cells, 'cell')} of ${column} could not be read, such as "${shorten(example)}", and ${cells > 1 ? 'were' : 'was'} left out`,
    );
  }
  return { trace: commit.trace, ...value };
}
