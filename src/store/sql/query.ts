import { inZone } from '../../tql/ask/period.ts';
import { isScored, matters } from '../../tql/ask/relevance.ts';
import { isPerspective } from '../../tql/ask/time-questions.ts';
import { itemAt, unique, uniqueBy } from '../../tql/collections.ts';
import { TqlError } from '../../tql/errors.ts';
import { type UserZone, userZone } from '../../tql/model/context.ts';
import { isOpen } from '../../tql/model/question.ts';
import { answersOf, type SqlResult, sqlQuestion } from '../../tql/sql/answers.ts';
import { assumedAnswers, type ReadTable, tableDoubts } from '../../tql/sql/doubts.ts';
import { extractFor } from '../../tql/sql/extract.ts';
import { type Interpretation, interpretations } from '../../tql/sql/interpret.ts';
import type { Outline } from '../../tql/sql/outline.ts';
import { openingsOf } from '../../tql/sql/questions.ts';
import { labelOf, type QueryTable, type Usage } from '../../tql/sql/table.ts';
import { summaryOf } from '../../tql/sql/views.ts';
import { quoteText } from '../../tql/wording.ts';
import { watchReading } from '../table/progress.ts';
import type { StoredTable } from '../table/stored.ts';
import type { Workspace } from '../workspace.ts';
import { bind } from './columns.ts';
import type { Engine } from './engine.ts';
import { load } from './load.ts';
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

function zoneOf({ timezone, systemZone }: Query, tables: readonly QueryTable[]): UserZone {
  const zones = tables.map(({ notes }) => userZone(notes, timezone, systemZone));
  return zones.find(([, origin]) => origin !== 'system') ?? (timezone ? [timezone, 'option'] : [systemZone, 'system']);
}

/** DuckDB would drop the minutes of a fixed offset without a word. */
function checkZone(zone: string, now: Date): void {
  if (inZone(now, zone).zone.isUniversal && zone.includes(':') && !zone.endsWith(':00'))
    throw new TqlError('usage', `a query cannot count days in ${zone}`, 'name the zone, as in Asia/Kolkata');
}

/** The present stands still, and is the workspace's. */
function clockSql(now: Date): string {
  const instant = `TIMESTAMPTZ ${quoteText(now.toISOString())}`;
  const macros = {
    [instant]: ['now', 'get_current_timestamp', 'transaction_timestamp'],
    [`(${instant})::DATE`]: ['today', 'current_date'],
    [`(${instant})::TIMESTAMP`]: ['current_localtimestamp'],
  };
  return Object.entries(macros)
    .flatMap(([value, names]) => names.map((name) => `CREATE MACRO "${name}"() AS ${value};`))
    .join(' ');
}

/** Where nobody has said whose days count, and the cells name other zones, the query is tried in one of those too. */
async function zoneDoubts(runner: Runner, first: Interpretation, tables: readonly ReadTable[]): Promise<string[]> {
  const [far] = tables.flatMap(({ views: [view], loaded }) =>
    [...(view?.columns ?? [])].flatMap(([name, { cells }]) => {
      const { offset } = summaryOf(loaded, cells).type;
      return offset === 0 ? [] : { name, hours: Math.sign(offset) * Math.min(12, Math.ceil(Math.abs(offset) / 60)) };
    }),
  );
  if (!far || !(await runner.differs({ ...first, zone: `Etc/GMT${far.hours > 0 ? '-' : '+'}${Math.abs(far.hours)}` })))
    return [];
  return [
    `times of ${far.name.trim()} were moved into ${first.zone}, this machine's zone, which changed the result; give --timezone, or set user_timezone in @context`,
  ];
}

/** Runs a query under every interpretation of the questions that it touches. */
export async function runQuery(
  workspace: Workspace,
  engine: Engine,
  query: Query,
  tables: readonly OpenedTable[],
): Promise<Queried> {
  const { statement, outline } = query;
  const zone = zoneOf(query, tables);
  await engine.run(clockSql(workspace.now()));
  const binding = await bind(engine, statement, outline, tables);
  const { bearing, scored, ...openings } = openingsOf(binding.usages, query.text, zone);
  const all = interpretations(statement, binding.usages, { bearing, scored, ...openings }, zone[0]);
  const followed = all.filter(({ isFollowed }) => isFollowed);
  const tried = followed.length > 0 ? followed : all;
  for (const each of unique(tried.map((it) => it.zone))) checkZone(each, workspace.now());

  const read: ReadTable[] = [];
  for (const [at, usage] of binding.usages.entries()) {
    const table = itemAt(tables, at);
    const views = tried.map((each) => itemAt(each.views, at));
    const extract = extractFor(views);
    const stopWatching = watchReading(workspace, `reading ${table.trace}`, table.stored);
    const loaded = await load(engine, `extract_${at}`, table.stored, extract).finally(stopWatching);
    read.push({ usage, views, loaded, sought: await findSought(engine, usage, itemAt(views, 0), extract, loaded) });
  }

  // On one thread, rows meet in the same order each time, so results differ only where their data does.
  if (tried.length > 1) await engine.run('SET threads = 1');
  const runner = new Runner(
    engine,
    statement,
    outline,
    binding,
    read.map(({ loaded }) => loaded),
  );
  const refusals: (TqlError | undefined)[] = [];
  for (const interpretation of tried) refusals.push(await runner.add(interpretation));
  const sensible = tried.filter((_, at) => !refusals[at]);
  const [first] = sensible;
  if (!first) throw refusals[0];

  const isZoneKnown = zone[1] !== 'system' || bearing.some(({ question }) => isPerspective(question));
  const isHeldElsewhere = (column: string, text: string): boolean =>
    read.some(({ sought }) =>
      sought.some((one) => one.isHeld && one.text === text && one.column.toLowerCase() === column.toLowerCase()),
    );
  const doubts = unique([
    ...read.flatMap((table, at) => {
      const sought = table.sought.filter(({ isHeld, column, text }) => isHeld || !isHeldElsewhere(column, text));
      const views = sensible.map((each) => itemAt(each.views, at));
      const prefix = tables.length > 1 ? `${labelOf(table.usage.source)}: ` : '';
      return tableDoubts(
        { ...table, views, sought },
        bearing,
        zone,
        sensible.some((it) => it.meetsInstants),
      ).map((doubt) => prefix + doubt);
    }),
    ...all.flatMap((each) => each.doubts),
    ...assumedAnswers(
      scored,
      sensible.map(({ picks }) => picks),
      tried.map(({ picks }) => picks),
    ),
    ...(isZoneKnown ? [] : await zoneDoubts(runner, first, read)),
    ...openings.doubts,
  ]);
  const { results } = runner;
  const unscored = bearing.filter((entry) => matters(entry) && !isScored(entry));
  const result = {
    timezone: zone[0],
    columns: binding.columns,
    types: itemAt(results, 0).types,
    certain: results.length === 1 && doubts.length === 0,
    doubts,
    ...answersOf(results, binding.columns, scored),
    settled: scored.filter(({ question }) => !isOpen(question)).map(sqlQuestion),
    notScored: uniqueBy(unscored, ({ key }) => key).map(sqlQuestion),
  };
  return { result, usages: binding.usages };
}
