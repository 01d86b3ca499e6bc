import { checkMeaning, hiddenBy, withoutWordQuestion } from '../../tql/ask/teach.ts';
import { TqlError, unlessRefused } from '../../tql/errors.ts';
import { senseOf } from '../../tql/formula/sense.ts';
import { MODEL_PREFIX } from '../../tql/model/authorship.ts';
import { cell } from '../../tql/model/facets.ts';
import { findTerm, isOnTerm, type Term, termRow, termsIn, withoutTerm, withTerm } from '../../tql/model/terms.ts';
import { shorten, unknownName } from '../../tql/wording.ts';
import type { CommitResult } from '../edit/trace-edit.ts';
import { openTrace, warnOfConflicts } from '../working/trace.ts';
import type { Workspace } from '../workspace.ts';
import { type ChangeOptions, changeTrace, revisedSnapshot } from './change.ts';
import { systemZone } from './system-zone.ts';

export interface TermOptions extends ChangeOptions {
  phrase: string;
  /** A condition, a value of a row, or a formula. Without it, the term that is there is confirmed. */
  meaning?: string;
  /** Lets it into digests even if it quotes cells. That lasts until its meaning changes. */
  public?: boolean;
}

function unknownTerm(phrase: string, known: readonly Term[]): TqlError {
  return unknownName(
    'term',
    phrase,
    known.map((each) => each.phrase),
  );
}

/**
 * The terms of a trace, or the one that has a phrase.
 *
 * @example
 * const [{ meaning }] = await terms(workspace, { trace: 'sales', phrase: 'bulk orders' });
 */
export async function terms(workspace: Workspace, options: { trace?: string; phrase?: string } = {}): Promise<Term[]> {
  const trace = openTrace(workspace, options.trace);
  const { notes, columns, conflicts } = trace.snapshot();
  warnOfConflicts(trace, conflicts.filter(isOnTerm));
  for (const { phrase } of termsIn(notes).filter(({ meaning }) => !unlessRefused(() => senseOf(meaning, columns))))
    workspace.notify('warning', trace.name, `the term "${phrase}" no longer fits the table's columns`);
  if (options.phrase === undefined) return termsIn(notes);
  const found = findTerm(notes, options.phrase);
  if (!found) throw unknownTerm(options.phrase, termsIn(notes));
  return [found];
}

/**
 * Teaches what a phrase stands for in questions. A language model's term stays unconfirmed, and never replaces a person's.
 *
 * @example
 * await term(workspace, { trace: 'sales', phrase: 'bulk orders', meaning: 'units >= 4' });
 */
export async function term(workspace: Workspace, options: TermOptions): Promise<CommitResult> {
  const { phrase } = options;
  const source = workspace.authorName;
  const confirmed = !source.startsWith(MODEL_PREFIX);
  const { commit } = await changeTrace(workspace, options, async (edit) => {
    const { snapshot, state } = edit;
    const present = findTerm(snapshot.notes, phrase);
    const meaning = options.meaning?.trim() ?? present?.meaning;
    if (meaning === undefined) throw unknownTerm(phrase, termsIn(snapshot.notes));
    if (!confirmed && present?.confirmed)
      throw new TqlError('exists', `a person has already taught "${present.phrase}"`, 'ask them to change it');
    for (const doubt of checkMeaning(snapshot, meaning, systemZone())) workspace.notify('warning', state.name, doubt);
    for (const hidden of present ? [] : hiddenBy(phrase, snapshot))
      workspace.notify('warning', state.name, `in questions, "${phrase}" now means this term, and not ${hidden}`);
    const isPublic = confirmed && (options.public ?? (present?.meaning === meaning && present.public));
    const taught = withTerm(snapshot.notes, { phrase, meaning, source, confirmed, public: isPublic });
    const next = await revisedSnapshot(edit, confirmed ? withoutWordQuestion(taught, phrase) : taught);
    const name = cell(termRow(taught, phrase), 'name');
    await edit.record(
      next.withoutConflicts(({ facet, row }) => confirmed && facet === 'tasks' && row === name),
      options.message ?? `${confirmed ? 'teach' : 'propose'} the term "${shorten(phrase)}"`,
    );
  });
  return commit;
}

/**
 * Removes a term, so that its words are read as they were before.
 *
 * @example
 * await deleteTerm(workspace, { trace: 'sales', phrase: 'bulk orders' });
 */
export async function deleteTerm(
  workspace: Workspace,
  options: ChangeOptions & { phrase: string },
): Promise<CommitResult> {
  const { phrase } = options;
  const { commit } = await changeTrace(workspace, options, async (edit) => {
    const { notes } = edit.snapshot;
    if (!findTerm(notes, phrase)) throw unknownTerm(phrase, termsIn(notes));
    const next = await revisedSnapshot(edit, withoutWordQuestion(withoutTerm(notes, phrase), phrase));
    await edit.record(next, options.message ?? `remove the term "${shorten(phrase)}"`);
  });
  return commit;
}
