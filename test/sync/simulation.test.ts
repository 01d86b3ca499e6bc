import { expect, test } from 'vitest';
import * as tql from '../../src/index.ts';
import { seeded } from '../support/arbitraries.ts';
import { bareRemote, teamOn, useMemoryDisk } from '../support/sandbox.ts';

const ROUNDS = 3;
const SEEDS = Array.from({ length: Number(process.env.FUZZ_SIMULATIONS ?? 4) }, (_, index) => index + 1);

// Each edit writes a token that no other writes, and that names its place: `edit7:b:r2` is a cell of the column b, in
// the row r2, and `edit8:b:meaning` is that column's definition. A renamed column keeps its first name before a `_`.
const firstName = (column) => column.split('_')[0];
const token = (step, column, row) => `edit${step}:${column}:${row}`;
const placeOf = (written) => written.split(':').slice(1);
const tokensIn = (...values) => JSON.stringify(values).match(/edit\d+:\w+:\w+/g) ?? [];

/** Saves the table as a user's editor would, and commits it. */
function save(team, columns, rows, header = columns) {
  const records = [header, ...rows.map((row) => columns.map((column) => row[column] ?? ''))];
  return team.commit({ 't.csv': records.map((cells) => `${cells}\n`).join('') });
}

const setCell = ({ team, step, table, row, column }) =>
  tql.set(team.workspace, { reference: `t@table[${row}].${column}`, value: token(step, column, table.rows[row].id) });

const EDITS = {
  define: ({ team, step, column }) => team.define('t', column, token(step, column, 'meaning')),
  'set a cell': setCell,
  'set another': setCell,
  'add a row': ({ team, step, column }) =>
    tql.insert(team.workspace, {
      facet: 'table',
      fields: { id: `n${step}`, [column]: token(step, column, `n${step}`) },
    }),
  'delete a row': ({ team, table, row }) =>
    table.rows.length > 4 && tql.remove(team.workspace, { reference: `t@table[${row}]` }),
  're-sort': ({ team, table, random }) => {
    const ranked = table.rows.map((row) => [random(100), row]).sort(([a], [b]) => a - b);
    return save(
      team,
      table.columns,
      ranked.map(([, row]) => row),
    );
  },
  'add a column': ({ team, step, table, random }) => {
    const name = `c${step}`;
    const rows = table.rows.map((row) => ({ ...row, [name]: token(step, name, row.id) }));
    return save(team, table.columns.toSpliced(1 + random(table.columns.length), 0, name), rows);
  },
  'drop a column': ({ team, table, column }) =>
    table.columns.length > 3 &&
    save(
      team,
      table.columns.filter((name) => name !== column),
      table.rows,
    ),
  'rename a column': ({ team, step, table, column }) =>
    save(
      team,
      table.columns,
      table.rows,
      table.columns.map((name) => (name === column ? `${firstName(name)}_${step}` : name)),
    ),
  resolve: ({ team, conflicts, random }) =>
    conflicts[0] &&
    tql.resolve(team.workspace, { choices: { [conflicts[random(conflicts.length)].id]: { take: 1 + random(2) } } }),
};

async function stateOf({ workspace }) {
  const { table, meaning } = await tql.show(workspace);
  const conflicts = await tql.conflicts(workspace);
  const claims = conflicts.map(({ sides }) => sides.map(({ value, cells }) => cells ?? value));
  return { table, meaning, conflicts, tokens: tokensIn(table, meaning, claims) };
}

/** The tokens that stand in another place than the one that they name. */
function misplaced({ table, meaning }) {
  const places = [
    ...table.rows.flatMap((row) => table.columns.map((column) => [row[column], column, row.id])),
    ...meaning.rows.map(({ definition, column }) => [definition, column, 'meaning']),
  ];
  return places.filter(([text, column, row]) => {
    const [meantColumn = column, meantRow = row] = placeOf(text);
    return firstName(meantColumn) !== firstName(column) || meantRow !== row;
  });
}

test.each(SEEDS)('three teams edit and sync at random, converge, and lose nothing: seed %i', async (seed) => {
  useMemoryDisk();
  const random = seeded(seed * 7919);
  const pick = (items) => items[random(items.length)];
  const remote = bareRemote();
  const rows = [1, 2, 3, 4, 5, 6].map((row) => `r${row},x${row},y${row},z${row}\n`);
  const teams = [await teamOn(remote, 'finance', { 't.csv': `id,a,b,c\n${rows.join('')}` })];
  await teams[0].push();
  teams.push(await teamOn(remote, 'ops'), await teamOn(remote, 'audit'));
  const sync = async ({ workspace }) => expect((await tql.sync(workspace)).failures).toEqual([]);

  // Every kind of edit comes up in every run, with a sync for each two of them.
  const kinds = Object.keys(EDITS).flatMap((kind, index) => (index % 2 ? [kind, 'sync'] : kind));
  const deck = Array.from({ length: ROUNDS }, () => kinds).flat();
  const standing = new Set();
  for (let step = 0; deck.length > 0; step++) {
    const [kind] = deck.splice(random(deck.length), 1);
    const team = pick(teams);
    team.time += 1000 * random(60);
    if (kind === 'sync') {
      await sync(team);
      continue;
    }
    const { table, conflicts, tokens } = await stateOf(team);
    const place = { row: random(table.rows.length), column: pick(table.columns.filter((name) => name !== 'id')) };
    await EDITS[kind]({ team, step, table, conflicts, random, ...place });
    // What this team could see and no longer can, it has replaced on purpose.
    const { tokens: after } = await stateOf(team);
    const replaced = tokens.filter((seen) => !after.includes(seen));
    if (/^(add|re-sort|rename)/.test(kind)) expect(replaced, `step ${step}: ${kind}`).toEqual([]);
    for (const seen of replaced) standing.delete(seen);
    for (const written of after) if (written.startsWith(`edit${step}:`)) standing.add(written);
  }

  for (const team of [...teams, ...teams]) await sync(team);
  const versions = teams.map((team) => team.git('rev-parse', 'tql/t.csv/main^{tree}') + team.read('t.csv'));
  expect(new Set(versions).size).toBe(1);
  const end = await stateOf(teams[0]);
  expect(standing.size).toBeGreaterThan(0);
  expect([...standing].filter((written) => !end.tokens.includes(written))).toEqual([]);
  expect(misplaced(end)).toEqual([]);
});
