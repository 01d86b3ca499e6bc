import { groupBy } from '../../tql/collections.ts';
import { TqlError } from '../../tql/errors.ts';
import { LIMITS } from '../../tql/limits.ts';
import { typedNotes } from '../../tql/profile/typed.ts';
import type { SqlResult } from '../../tql/sql/answers.ts';
import { explain, Refusal, treeOf } from '../../tql/sql/errors.ts';
import { columnsInSql, type TraceName, traceNamedBy } from '../../tql/sql/names.ts';
import { outlineOf } from '../../tql/sql/outline.ts';
import { foldName, statementOf } from '../../tql/sql/text.ts';
import { count, quoteText, thousands } from '../../tql/wording.ts';
import { caughtUpNotes } from '../edit/catch-up.ts';
import { editTrace } from '../edit/edit-trace.ts';
import type { Drafting } from '../edit/next-snapshot.ts';
import { withDraft } from '../git/draft.ts';
import type { Snapshot } from '../history/snapshot.ts';
import { Engine } from '../sql/engine.ts';
import { forgetExtracts } from '../sql/extract-cache.ts';
import { type OpenedTable, type Queried, runQuery } from '../sql/query.ts';
import { unreadSaveDoubts } from '../working/followed.ts';
import { listStates, type TraceState } from '../working/state.ts';
import { conflictDoubts, conflictsOnFigures, traceOf } from '../working/trace.ts';
import type { Workspace } from '../workspace.ts';
import { systemZone } from './system-zone.ts';

export interface SqlOptions {
  /** One SELECT, in DuckDB's SQL. It names traces by their short forms, and a revision as in `"sales@3"`. */
  query: string;
  /** Whose days count. Without it, that is a question, unless the user's zone is UTC. */
  timezone?: string;
  /** Either stops the query, which then fails with the code `stopped`. */
  timeoutSeconds?: number;
  signal?: AbortSignal;
}

type Named = TraceName & Pick<OpenedTable, 'uses'> & { state: TraceState };

async function openTable(
  drafting: Drafting,
  snapshot: Snapshot,
  { trace, revision, uses }: Named,
): Promise<OpenedTable> {
  const { table, stored, columns, conflicts } = snapshot;
  if (columns.length === 0) throw new TqlError('invalid_query', `${trace} has no table`, 'name a trace that has one');
  const notes = typedNotes({ table, notes: await caughtUpNotes(drafting, snapshot) });
  const unread = revision === undefined ? unreadSaveDoubts(drafting.workspace, drafting.state) : [];
  const doubts = [...conflictDoubts(conflictsOnFigures(conflicts)), ...unread];
  return { trace, revision, uses, table, stored, notes, names: columnsInSql(columns), doubts };
}

/** Opens each table inside the draft of the one before, since working edits can be read only as long as that lasts. */
function withTables<T>(
  workspace: Workspace,
  [next, ...rest]: Named[],
  work: (tables: OpenedTable[]) => Promise<T>,
): Promise<T> {
  if (!next) return work([]);
  const { state, revision } = next;
  const goOn = async (drafting: Drafting, snapshot: Snapshot): Promise<T> => {
    const opened = await openTable(drafting, snapshot, next);
    return withTables(workspace, rest, (others) => work([opened, ...others]));
  };
  if (revision === undefined) return editTrace(workspace, state, { dryRun: true }, (edit) => goOn(edit, edit.snapshot));
  const trace = traceOf(workspace, state);
  return withDraft(workspace.objects, (draft) =>
    goOn({ workspace, state, draft }, trace.snapshot(trace.resolve(revision))),
  );
}

async function runIn(
  engine: Engine,
  workspace: Workspace,
  { query, timezone }: SqlOptions,
  topic: string,
): Promise<Queried> {
  // What needs no query is done while DuckDB starts.
  const states = listStates(workspace);
  const zones = { timezone, systemZone: systemZone() };
  await engine.confine();
  const [[serialised] = []] = await engine.rows(
    `SELECT json_serialize_sql(${quoteText(query)}, skip_null := true)::VARCHAR`,
  );
  const outline = outlineOf(query, treeOf(query, serialised ?? ''));
  const traces = states.map(({ name }) => name);
  const named = Array.from(
    groupBy(outline.tables, ({ parts }) => foldName(parts.join('\0'))).values(),
    (uses): Named => {
      const name = traceNamedBy(query, uses, traces);
      return { ...name, uses, state: states[traces.indexOf(name.trace)] as TraceState };
    },
  );
  const asked = {
    statement: statementOf(query),
    outline,
    text: `${topic} ${query}`,
    ...zones,
  };
  return withTables(workspace, named, (tables) => runQuery(workspace, engine, asked, tables));
}

/** As `sql`. People's own questions also bear on the query if `topic` has their trigger. */
export async function sqlAbout(
  workspace: Workspace,
  options: SqlOptions,
  topic: string,
  isRetry = false,
): Promise<Queried> {
  const { query, signal, timeoutSeconds } = options;
  if (query.length > LIMITS.queryCharacters) {
    const problem = `the query has ${thousands(query.length)} characters, and the limit is ${thousands(LIMITS.queryCharacters)}`;
    throw new TqlError('too_large', problem, 'commit a long list as a table, and join it');
  }
  const engine = new Engine(workspace.gitdir);
  const stopAs = (why: string) => (): void =>
    engine.stop(
      new TqlError(
        'stopped',
        `the query ${why}`,
        'filter or aggregate sooner, and check that each join has a condition',
      ),
    );
  const stop = stopAs('was stopped');
  const timer =
    timeoutSeconds === undefined
      ? undefined
      : setTimeout(stopAs(`ran past its limit of ${count(timeoutSeconds, 'second')}`), timeoutSeconds * 1000);
  signal?.addEventListener('abort', stop);
  try {
    if (signal?.aborted) stop();
    return await runIn(engine, workspace, options, topic);
  } catch (error) {
    if (!(error instanceof Refusal)) throw error;
    if (!error.isDamage || isRetry) throw explain(error, query, []);
  } finally {
    clearTimeout(timer);
    signal?.removeEventListener('abort', stop);
    await engine.close();
  }
  forgetExtracts(workspace.gitdir);
  return sqlAbout(workspace, options, topic, true);
}

/**
 * Runs one SELECT over traces, under every interpretation of the open questions that it touches. It records nothing.
 *
 * @example
 * const { answers, certain } = await sql(workspace, { query: 'SELECT region, sum(amount) FROM sales GROUP BY region' });
 */
export async function sql(workspace: Workspace, options: SqlOptions): Promise<SqlResult> {
  return (await sqlAbout(workspace, options, '')).result;
}
