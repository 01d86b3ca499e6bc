import { compareText } from '../../tql/collections.ts';
import { textChanges } from '../../tql/diff/changes.ts';
import { diffTables } from '../../tql/diff/document.ts';
import { cell, type Notes } from '../../tql/model/facets.ts';
import { readQuestions } from '../../tql/model/question.ts';
import { columnCalled } from '../../tql/model/reference.ts';
import { unknownName } from '../../tql/wording.ts';
import { readCommit } from '../git/commit.ts';
import type { Oid } from '../git/object.ts';
import { faultOf } from '../history/stand-ins.ts';
import { selectStates } from '../working/lookup.ts';
import { type Trace, traceOf } from '../working/trace.ts';
import type { Workspace } from '../workspace.ts';

export interface LogEntry {
  trace: string;
  document: number;
  commit: string;
  parents: string[];
  author: string;
  time: string;
  message: string;
  /** Why a commit that was made with git could not be read. Its document is then the one before it. */
  unreadable?: string;
}

export interface LogOptions {
  /** Without it, the documents of all traces. */
  trace?: string;
  limit?: number;
  /** Only documents that changed this column's cells or notes. Renames are followed. */
  column?: string;
}

export function logEntry(trace: Trace, document: number): LogEntry {
  const { oid, parents, author, time, message } = readCommit(trace.objects, trace.documents[document] ?? '');
  const fault = faultOf(trace.objects, oid);
  return {
    trace: trace.name,
    document,
    commit: oid,
    parents,
    author,
    time,
    message,
    ...(fault && { unreadable: fault.message }),
  };
}

function notesOn(notes: Notes, column: string): string {
  const rows = [...notes.meaning.rows, ...notes.structure.rows].filter((row) => cell(row, 'column') === column);
  const responses = readQuestions(notes).flatMap(
    ({ columns, response }) => (columns.includes(column) && response) || [],
  );
  return JSON.stringify([rows.map((row) => Object.entries(row).filter(([, text]) => text)), responses]);
}

/** Whether a commit changed a column against one parent, and what that parent calls it. */
function compare(trace: Trace, parent: Oid, commit: Oid, column: string): { isChanged: boolean; name: string } {
  const before = trace.snapshot(parent);
  const after = trace.snapshot(commit);
  const isRenoted = notesOn(before.notes, column) !== notesOn(after.notes, column);
  if (before.stored.tree === after.stored.tree) return { isChanged: isRenoted, name: column };
  const diff = diffTables(before, after);
  const name = diff.columns.renamed.find(({ to }) => to === column)?.from ?? column;
  const gainsOrLosesCells = after.columns.includes(column) && diff.rows.added.length + diff.rows.removed.length > 0;
  const isEdited = diff.rows.edited.some((row) =>
    textChanges('table', diff, row).some((change) => change.column === column),
  );
  return {
    name,
    isChanged:
      isRenoted || gainsOrLosesCells || isEdited || before.columns.includes(column) !== after.columns.includes(column),
  };
}

/** The numbers of a trace's documents, newest first; with a column, of those that changed it. */
export function* documentNumbers(trace: Trace, called?: string): Generator<number> {
  // A column that the table no longer has may still be in its history.
  const column = called && (columnCalled(trace.snapshot().columns, called) ?? called);
  const names = new Map<Oid, string>();
  for (let document = trace.documents.length - 1; document >= 0; document--) {
    const commit = trace.documents[document] ?? '';
    const name = names.get(commit) ?? column;
    if (name === undefined) {
      yield document;
      continue;
    }
    const steps = trace.history.parents(commit).map((parent) => ({ parent, ...compare(trace, parent, commit, name) }));
    for (const step of steps) names.set(step.parent, step.name);
    if (steps.length > 0 ? steps.every(({ isChanged }) => isChanged) : trace.snapshot(commit).columns.includes(name))
      yield document;
  }
}

/**
 * History, newest first.
 *
 * @example
 * const [newest] = await log(workspace, { trace: 'sales', limit: 1 });
 */
export async function log(
  workspace: Workspace,
  { trace: name, limit = Number.POSITIVE_INFINITY, column }: LogOptions = {},
): Promise<LogEntry[]> {
  const traces = selectStates(workspace, name).map((state) => traceOf(workspace, state));
  const entries: LogEntry[] = [];
  const places = new Map<LogEntry, string>();
  for (const trace of limit > 0 ? traces : []) {
    let taken = 0;
    let latest = '~';
    for (const document of documentNumbers(trace, column)) {
      const entry = logEntry(trace, document);
      // Clocks disagree, so a document never sorts as newer than one that follows it in its own trace.
      if (entry.time < latest) latest = entry.time;
      places.set(entry, latest);
      entries.push(entry);
      if (++taken >= limit) break;
    }
  }
  if (column !== undefined && entries.length === 0 && limit > 0)
    throw unknownName(
      'column',
      column,
      traces.flatMap((trace) => trace.snapshot().columns),
    );
  return entries.sort((a, b) => compareText(places.get(b) ?? '', places.get(a) ?? '')).slice(0, limit);
}
