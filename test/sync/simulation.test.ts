import { expect, test } from 'vitest';
import * as tql from '../../src/index.ts';
import { seeded } from '../support/arbitraries.ts';
import { bareRemote, teamOn } from '../support/sandbox.ts';

const STEPS = 45;
const SEEDS = Array.from({ length: Number(process.env.FUZZ_SIMULATIONS ?? 4) }, (_, index) => index + 1);

/** Every edit in a document or its conflicts. Each is a token that no other edit writes. */
const tokensIn = (...values) => JSON.stringify(values).match(/edit\d+/g) ?? [];

test.each(SEEDS)('three teams edit and sync at random, converge, and lose nothing: seed %i', async (seed) => {
  const random = seeded(seed * 7919);
  const pick = (items) => items[random(items.length)];
  const remote = bareRemote();
  const teams = [await teamOn(remote, 'finance', { 't.csv': 'id,a,b\nr1,x,p\nr2,y,q\nr3,z,r\n' })];
  await teams[0].push();
  teams.push(await teamOn(remote, 'ops'), await teamOn(remote, 'audit'));
  const standing = new Set();
  const stateOf = async ({ workspace }) => {
    const { table, meaning } = await tql.show(workspace);
    const conflicts = await tql.conflicts(workspace);
    return {
      table,
      conflicts,
      tokens: tokensIn(
        table,
        meaning,
        conflicts.map(({ sides }) => sides.map(({ value }) => value)),
      ),
    };
  };

  for (let step = 0; step < STEPS; step++) {
    const team = pick(teams);
    const { workspace } = team;
    team.time += 1000 * random(60);
    if (random(3) === 0) {
      expect((await tql.sync(workspace)).failures).toEqual([]);
      continue;
    }
    const { table, conflicts, tokens } = await stateOf(team);
    const [value, row, column] = [`edit${step}`, random(table.rows.length), pick(table.columns.slice(1))];
    const [header, ...lines] = team.read('t.csv').trimEnd().split('\n');
    await pick([
      () => team.define('t', column, value),
      () => tql.set(workspace, { reference: `t@table[${row}].${column}`, value }),
      () => tql.set(workspace, { reference: `t@table[${row}].${column}`, value }),
      () => tql.insert(workspace, { facet: 'table', fields: { id: `r${10 + step}`, [column]: value } }),
      () => table.rows.length > 2 && tql.remove(workspace, { reference: `t@table[${row}]` }),
      () => team.commit({ 't.csv': `${[header, ...lines.reverse()].join('\n')}\n` }),
      () => conflicts[0] && tql.resolve(workspace, { choices: { [pick(conflicts).id]: { take: 1 + random(2) } } }),
    ])();
    // What this team could see and no longer can, it has replaced on purpose.
    const after = (await stateOf(team)).tokens;
    for (const token of tokens) if (!after.includes(token)) standing.delete(token);
    if (after.includes(value)) standing.add(value);
  }

  for (const team of [...teams, ...teams]) expect((await tql.sync(team.workspace)).failures).toEqual([]);
  expect(new Set(teams.map((team) => team.git('rev-parse', 'tql/t.csv/main^{tree}') + team.read('t.csv'))).size).toBe(
    1,
  );
  const { tokens } = await stateOf(teams[0]);
  expect(standing.size).toBeGreaterThan(0);
  expect([...standing].filter((token) => !tokens.includes(token))).toEqual([]);
});
