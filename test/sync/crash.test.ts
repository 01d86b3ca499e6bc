import { describe, test } from 'vitest';
import { expectToSurviveEachStep } from '../support/crashes.ts';
import { twoTeams } from '../support/sandbox.ts';

const BASE = 'id,a,b\n1,x,y\n';
const PULL = { args: ['pull'], retry: (box) => box.pull() };

describe('a fault at each step in turn loses nothing', () => {
  test('of a pull', async () => {
    const { finance, ops } = await twoTeams({ 't.csv': BASE });
    await finance.commit({ 't.csv': 'id,a,b\n1,X,y\n' });
    await finance.define('t', 'a', 'From finance');
    await finance.push();
    ops.write({ 't.csv': 'id,a,b\n1,x,Y\n' });
    await expectToSurviveEachStep(ops, PULL);
  });

  test('of a pull of a new trace', async () => {
    const { finance, ops } = await twoTeams({});
    await finance.commit({ 't.csv': BASE });
    await finance.push();
    await expectToSurviveEachStep(ops, PULL);
  });
});
