import { isPerspective } from '../../tql/ask/time-questions.ts';
import { itemAt, unique } from '../../tql/collections.ts';
import type { TqlError } from '../../tql/errors.ts';
import { resultOf, type SqlResult } from '../../tql/sql/answers.ts';
import { checkZone, clockSql, zoneOf } from '../../tql/sql/clock.ts';
import { queryDoubts, type ReadTable } from '../../tql/sql/doubts.ts';
import { extractFor } from '../../tql/sql/extract.ts';
import { interpretations, type View } from '../../tql/sql/interpret.ts';
import type { Outline } from '../../tql/sql/outline.ts';
import { openingsOf } from '../../tql/sql/questions.ts';
import type { QueryTable, Usage } from '../../tql/sql/table.ts';
import { watchReading } from '../table/progress.ts';
import type { StoredTable } from '../table/stored.ts';
import type { Workspace } from '../workspace.ts';
import { bind } from './columns.ts';
import type { Engine } from './engine.ts';
import { load } from './load.ts';
import { emptinessDoubts, zoneDoubts } from './probes.ts';
import { Runner } from './run.ts';
import { findSought } from './sought.ts';

export interface OpenedTable extends QueryTable {
  stored: StoredTable;
}

/** A statement, and what else is known of what it asks. */
export interface Query {
  statement: string;
  outline: Outline;
  /** Words in which people's own questions look for their triggers. */
  text: string;
  timezone: string | undefined;
  systemZone: string;
}

/** A result, and what the query made of each table. */
export interface Queried {
  result: SqlResult;
  usages: Usage[];
}

async function readTable(
  workspace: Workspace,
  engine: Engine,
  usage: Usage,
  table: OpenedTable,
  views: View[],
  name: string,
): Promise<ReadTable> {
  const extract = extractFor(views);
  const stopWatching = watchReading(workspace, `reading ${table.trace}`, table.stored);
  const loaded = await load(engine, name, table.stored, extract).finally(stopWatching);
  return { usage, loaded, sought: await findSought(engine, usage, itemAt(views, 0), extract, loaded) };
}

/**
 * Runs a query under every interpretation of the questions that it touches.
 *
 * 1. It is planned on empty tables, which says what columns it reads, and so which questions it touches.
 * 2. Each table is read once, for all that any interpretation needs of it.
 * 3. It is run on the views of each interpretation, and equal results are joined.
 */
export async function runQuery(
  workspace: Workspace,
  engine: Engine,
  query: Query,
  tables: readonly OpenedTable[],
): Promise<Queried> {
  const { statement, outline } = query;
  const zone = zoneOf(tables, query.timezone, query.systemZone);
  await engine.run(clockSql(workspace.now()));
  const binding = await bind(engine, statement, outline, tables);
  const { usages, columns } = binding;
  const openings = openingsOf(usages, query.text, zone);
  const all = interpretations(statement, usages, openings, zone[0]);
  const tried = all.some(({ isFollowed }) => isFollowed) ? all.filter(({ isFollowed }) => isFollowed) : all;
  for (const each of unique(tried.map((it) => it.zone))) checkZone(each, workspace.now());

  const read: ReadTable[] = [];
  for (const [at, usage] of usages.entries()) {
    const views = tried.map((each) => itemAt(each.views, at));
    read.push(await readTable(workspace, engine, usage, itemAt(tables, at), views, `extract_${at}`));
  }

  // On one thread, rows meet in the same order each time, so results differ only where their data does.
  if (tried.length > 1) await engine.run('SET threads = 1');
  const extracts = read.map(({ loaded }) => loaded);
  const runner = new Runner(engine, statement, outline, binding, extracts);
  const refusals: (TqlError | undefined)[] = [];
  for (const interpretation of tried) refusals.push(await runner.add(interpretation));
  const sensible = tried.filter((_, at) => !refusals[at]);
  const [first] = sensible;
  if (!first) throw refusals[0];

  const isZoneKnown = zone[1] !== 'system' || openings.bearing.some(({ question }) => isPerspective(question));
  const doubts = [
    ...queryDoubts(read, openings, { all, tried, sensible }, zone),
    ...(await emptinessDoubts(runner, first, read)),
    ...(isZoneKnown ? [] : await zoneDoubts(runner, first, read)),
  ];
  return { result: { ...resultOf(runner.results, columns, openings, doubts), timezone: zone[0] }, usages };
}
