import type { Signature, TraceReport } from '../../tql/audit/page.ts';
import {
  type AuthorOf,
  auditQuery,
  auditTask,
  failedTask,
  type QueriedTable,
  type TaskAudit,
} from '../../tql/audit/tasks.ts';
import { TqlError } from '../../tql/errors.ts';
import { parseFormula } from '../../tql/formula/parse.ts';
import { MODEL_PREFIX, splitAuthor } from '../../tql/model/authorship.ts';
import { cell, type Row, sameRow } from '../../tql/model/facets.ts';
import { labelledRows, rowLabel } from '../../tql/model/rows.ts';
import { withSignature } from '../../tql/model/signatures.ts';
import { isSqlTask } from '../../tql/model/tasks.ts';
import { tasksIn, termsIn } from '../../tql/model/terms.ts';
import { labelOf } from '../../tql/sql/table.ts';
import { isoSeconds } from '../../tql/values/calendar.ts';
import { count } from '../../tql/wording.ts';
import { caughtUpNotes } from '../edit/catch-up.ts';
import { editTrace } from '../edit/edit-trace.ts';
import type { TraceEdit } from '../edit/trace-edit.ts';
import { readCommit } from '../git/commit.ts';
import { Attribution } from '../history/attribution.ts';
import { checkSignatures, signedDigest } from '../history/signatures.ts';
import { unreadSaveDoubts } from '../working/followed.ts';
import { selectStates } from '../working/lookup.ts';
import { conflictDoubts, conflictsOnFigures, openRevision, Trace, traceOf } from '../working/trace.ts';
import type { Workspace } from '../workspace.ts';
import { type ChangeOptions, changeTrace, revisedSnapshot } from './change.ts';
import { type Batch, eachTrace, type Failure } from './failure.ts';
import { systemZone } from './system-zone.ts';

export interface AuditOptions extends ChangeOptions {
  /** First records that the author accepts the trace as it stands. Without it and `trace`, all traces are audited. */
  sign?: boolean;
}

export interface AuditResult {
  tasks: (TaskAudit & { trace: string })[];
  /** Each author's newest. */
  signatures: Signature[];
  /** The traces that could not be read. */
  failures: Failure[];
}

type Audited = Pick<TraceReport, 'tasks' | 'signatures'> & { trace: string };

/** A row that the newest document lacks is in the working files, and so the user's own. */
function authorsIn(trace: Trace, attribution: Attribution): AuthorOf {
  const { notes } = trace.snapshot();
  return (facet, row) => {
    const label = rowLabel(facet, notes[facet], row);
    if (!sameRow(labelledRows(facet, notes[facet]).get(label), row)) return trace.workspace.authorName;
    return splitAuthor(readCommit(trace.objects, attribution.ofNote(trace.head, facet, label, null)).author).name;
  };
}

async function auditSql({ workspace, name }: Trace, task: Row): Promise<TaskAudit> {
  const { runSqlTask } = await import('./sql-task.ts');
  const { result, usages, bearing } = await runSqlTask(workspace, task);
  const tables = usages.map(({ source, used }): QueriedTable => {
    const { trace, commit } = openRevision(workspace, source);
    const authorOf = authorsIn(new Trace(workspace, trace.state, commit), new Attribution(trace.objects));
    const label = labelOf(source);
    const own = bearing.filter((question) => labelOf(question) === label);
    return {
      ...source,
      trace: label === name ? undefined : label,
      used,
      bearing: own.map(({ trace: _trace, revision: _revision, ...question }) => question),
      authorOf,
    };
  });
  return auditQuery(task, result, tables);
}

/** Visits each trace as its working files have it, and records nothing. */
function review<T>(
  workspace: Workspace,
  name: string | undefined,
  visit: (audited: Audited, edit: TraceEdit, trace: Trace) => T,
): Promise<Batch<T>> {
  return eachTrace(selectStates(workspace, name), (state) =>
    editTrace(workspace, state, { dryRun: true }, async (edit) => {
      const { snapshot } = edit;
      const trace = traceOf(workspace, edit.state);
      const notes = tasksIn(snapshot.notes).length > 0 ? await caughtUpNotes(edit, snapshot) : snapshot.notes;
      const doubts = [
        ...conflictDoubts(conflictsOnFigures(snapshot.conflicts)),
        ...unreadSaveDoubts(workspace, edit.state),
      ];
      const attribution = new Attribution(trace.objects);
      const authorOf = authorsIn(trace, attribution);
      const version = { table: snapshot.table, notes };
      const tasks: TaskAudit[] = [];
      for (const task of tasksIn(notes))
        tasks.push(
          isSqlTask(task)
            ? await auditSql(trace, task).catch((error) => failedTask(task, error))
            : auditTask(version, task, { systemZone: systemZone(), doubts }, authorOf),
        );
      const signatures = checkSignatures(trace.snapshot(), snapshot).map(({ key, author, time, current }) => {
        const document = trace.documents.indexOf(attribution.ofNote(trace.head, 'context', key, null));
        return { trace: trace.name, author, time, document, current };
      });
      return [visit({ trace: trace.name, tasks, signatures }, edit, trace)];
    }),
  );
}

async function checkComputable({ workspace, snapshot }: TraceEdit, task: Row): Promise<void> {
  try {
    if (isSqlTask(task)) await (await import('./sql-task.ts')).runSqlTask(workspace, task);
    else parseFormula(cell(task, 'formula'), snapshot.columns);
  } catch (error) {
    throw error instanceof TqlError ? error.within(`the task ${cell(task, 'name')} has no range to sign`) : error;
  }
}

async function sign(workspace: Workspace, options: ChangeOptions): Promise<string> {
  const author = workspace.authorName;
  if (author.startsWith(MODEL_PREFIX)) throw new TqlError('usage', 'only a person can sign an audit', 'ask one to');
  const { commit } = await changeTrace(workspace, options, async (edit) => {
    const { conflicts } = edit.snapshot;
    if (conflicts.length > 0)
      throw new TqlError(
        'usage',
        `${edit.state.name} has ${count(conflicts.length, 'open conflict')}, so it is not clear what would be signed`,
        '`tqlstore conflicts` lists them',
      );
    for (const task of tasksIn(edit.snapshot.notes)) await checkComputable(edit, task);
    const seen = await revisedSnapshot(edit, await caughtUpNotes(edit, edit.snapshot));
    const signature = { author, time: isoSeconds(workspace.now()), digest: signedDigest(seen) };
    await edit.record(
      await revisedSnapshot(edit, withSignature(seen.notes, signature)),
      options.message ?? 'sign the audit',
    );
  });
  return commit.trace;
}

/**
 * Computes every task under every interpretation, with its risk and assumptions, and checks the signatures.
 *
 * @example
 * const risky = (await audit(workspace)).tasks.filter(({ risk }) => risk !== 'none');
 */
export async function audit(workspace: Workspace, options: AuditOptions = {}): Promise<AuditResult> {
  const name = options.sign ? await sign(workspace, options) : options.trace;
  return resultOf(await review(workspace, name, (audited) => audited));
}

function resultOf({ results, failures }: Batch<Audited>): AuditResult {
  return {
    tasks: results.flatMap(({ trace, tasks }) => tasks.map((task) => ({ trace, ...task }))),
    signatures: results.flatMap(({ signatures }) => signatures),
    failures,
  };
}

/**
 * An audit, and one self-contained page that shows it with each table's dictionary, terms and changes since it was signed.
 *
 * @example
 * await writeFile('audit.html', (await auditPage(workspace)).html);
 */
export async function auditPage(
  workspace: Workspace,
  options: AuditOptions = {},
): Promise<AuditResult & { html: string }> {
  const [{ writeAuditPage }, { changesSince }, { buildDictionary }] = await Promise.all([
    import('../../tql/audit/page.ts'),
    import('../../tql/audit/changes.ts'),
    import('../../tql/dictionary/dictionary.ts'),
  ]);
  const name = options.sign ? await sign(workspace, options) : options.trace;
  const { results, failures } = await review(workspace, name, (audited, { snapshot }, trace) => {
    const last = audited.signatures.at(-1);
    const signed = last && !last.current ? trace.snapshot(trace.documents[last.document]) : undefined;
    const newest = { document: trace.documents.length - 1, author: '', time: '', message: '' };
    return {
      ...audited,
      changes: signed && changesSince(signed, snapshot),
      terms: termsIn(snapshot.notes),
      dictionary: buildDictionary(trace.name, snapshot, snapshot.conflicts, [newest]),
    };
  });
  const reasons = failures.map(({ error }) => error.message);
  return { ...resultOf({ results, failures }), html: writeAuditPage(results, isoSeconds(workspace.now()), reasons) };
}
