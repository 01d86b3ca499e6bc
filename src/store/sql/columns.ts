import { chooseColumns } from '../../tql/ask/columns.ts';
import { readingsIn } from '../../tql/ask/readings.ts';
import { itemAt, uniqueBy } from '../../tql/collections.ts';
import { readQuestions } from '../../tql/model/question.ts';
import { byColumn } from '../../tql/model/rows.ts';
import { possibleEffects } from '../../tql/questions/options.ts';
import { explain, Refusal } from '../../tql/sql/errors.ts';
import type { Outline } from '../../tql/sql/outline.ts';
import { type QueryTable, Usage } from '../../tql/sql/table.ts';
import { quoteName } from '../../tql/sql/text.ts';
import { createView, seenType } from '../../tql/sql/views.ts';
import { declaredType, type TypeName } from '../../tql/typed/column.ts';
import type { Engine } from './engine.ts';

// DuckDB plans the query over empty tables first. That finds its faults before a row is read, and the plan says which
// columns it reads, through any `*`, alias or subquery.

/** What a query makes of its tables, and the types of their columns under which it makes sense. */
export interface Binding {
  usages: Usage[];
  types: TypeName[][];
  columns: string[];
}

/** Each would drop a scan, or a column of one, because the tables are empty. */
const MISLEADING =
  'statistics_propagation,empty_result_pullup,filter_pushdown,compressed_materialization,late_materialization';
const MOST_TYPINGS = 16;

/** For each column, its type by the notes, and by any option that changes it. */
function possibleTypes({ table: { columns }, notes }: QueryTable): TypeName[][] {
  const known = { plain: readingsIn(notes, columns), zone: 'UTC' };
  const structure = byColumn(notes.structure);
  const choices = readQuestions(notes, columns).flatMap((question) => {
    const effects = possibleEffects(question, columns);
    return effects.flatMap((effect) =>
      effect?.kind === 'dates' || effect?.kind === 'decimal' ? { question, effects, effect } : [],
    );
  });
  return columns.map((name) => {
    const own = choices.filter(({ question }) => question.columns.includes(name));
    const readings = [known.plain(name), ...own.map((choice) => chooseColumns([choice], known).column(name))];
    return readings.map((reading) => declaredType(reading, structure.get(name)));
  });
}

/** The plain types, all the other ones at once, and each other one by itself. */
function typingsOf(tables: readonly QueryTable[]): TypeName[][][] {
  const possible = tables.map(possibleTypes);
  const typing = (pick: (types: TypeName[]) => number): TypeName[][] =>
    possible.map((columns) => columns.map((types) => itemAt(types, pick(types))));
  const singly = possible
    .flat()
    .filter(({ length }) => length > 1)
    .slice(0, MOST_TYPINGS)
    .map((own) => typing((types) => (types === own ? types.length - 1 : 0)));
  return uniqueBy([typing(() => 0), typing(({ length }) => length - 1), ...singly], String);
}

function emptyTables(tables: readonly QueryTable[], types: readonly TypeName[][]): string {
  const statements = tables.map((source, at) => {
    const cells = source.names.map((_, column) => `cells_${at}_${column}`);
    const relation = `no_rows.table_${at}`;
    const definitions = cells.map((name, column) => `${name} ${seenType(itemAt(itemAt(types, at), column))}`);
    const named = source.names.map((name, column) => `${cells[column]} AS ${quoteName(name)}`);
    return `CREATE OR REPLACE TABLE ${relation} (${definitions}); ${createView(source, `SELECT ${named} FROM ${relation}`)}`;
  });
  return statements.join('\n');
}

export async function bind(
  engine: Engine,
  query: string,
  outline: Outline,
  tables: readonly QueryTable[],
): Promise<Binding> {
  await engine.run(`ATTACH ':memory:' AS no_rows; SET disabled_optimizers = '${MISLEADING}'`);
  const refusals: Refusal[] = [];
  for (const types of typingsOf(tables)) {
    if (tables.length > 0) await engine.run(emptyTables(tables, types));
    const described = await engine.describe(query).catch((error) => {
      if (!(error instanceof Refusal)) throw error;
      refusals.push(error);
    });
    if (!described) continue;
    const plan = (await engine.rows(`EXPLAIN (FORMAT json) ${query}`)).join();
    await engine.run("SET disabled_optimizers = ''");
    const scanned = new Set(plan.match(/cells_\d+_\d+/g));
    const usages = tables.map((source, at) => {
      const used = source.table.columns.filter(
        (_, column) => outline.describes || scanned.has(`cells_${at}_${column}`),
      );
      return new Usage(outline, source, used);
    });
    return { usages, types, columns: described.columns };
  }
  throw explain(
    itemAt(refusals, 0),
    query,
    tables.flatMap(({ names }) => names),
    0,
  );
}
