import { describe, expect, test } from 'vitest';
import * as tql from '../../src/index.ts';
import { day, dice, textOf, times } from '../support/generated.ts';
import { bareRemote, sandbox, twoTeams } from '../support/sandbox.ts';

/** A month's rows, with each value put through `write`. */
function month(seed, write = (value) => value, date = (iso) => iso) {
  const d = dice(seed);
  const rows = times(28, (at) => [`r${seed}-${at}`, date(day(31 * seed + at)), write(d.between(20, 90), at)]);
  return textOf(rows, ['order_id', 'qa', 'qb']);
}

const causes = async (box, trace) => (await tql.questions(box.workspace, { trace })).map(({ cause }) => cause);
const sum = (box, trace) => tql.ask(box.workspace, { trace, question: 'q', formula: 'SUM(qb)' });
const definition = (box, trace) => box.get(`${trace}@meaning[qb].definition`);

async function answerFirst(box, trace, option) {
  await tql.answer(box.workspace, { trace, id: (await tql.questions(box.workspace, { trace }))[0].id, option });
}

const dayFirst = (iso) => iso.split('-').reverse().join('/');
const monthFirst = (iso) => iso.replace(/(\d+)-(\d+)-(\d+)/, '$2/$3/$1');
const gapsAs = (marker) => (value, at) => (at % 5 === 0 ? marker : value - 20);

describe.each([
  ['a new version', 'jan.csv'],
  ["next month's file", 'feb.csv'],
])('%s', (_, name) => {
  test.each([
    ['a hundred times larger', month(1), month(2, (value) => value * 100), ['unit_scale.drift']],
    ['a thousand times smaller', month(1, (value) => value * 1001), month(2), ['unit_scale.drift']],
    ['five times larger', month(1), month(2, (value) => value * 5), []],
    ['with the month first', month(1, undefined, dayFirst), month(2, undefined, monthFirst), ['date_order.drift']],
    ['with the day first as before', month(1, undefined, dayFirst), month(2, undefined, dayFirst), []],
    ['with zeros for its gaps', month(1, gapsAs('NA')), month(2, gapsAs(0)), ['sentinel.drift: 0']],
    ['with its gaps filled', month(1, gapsAs('NA')), month(2), []],
  ])('%s', async (_, before, after, expected) => {
    const box = await sandbox({ 'jan.csv': before });
    await box.commit({ [name]: after });
    expect(await causes(box, name)).toEqual(expected);
  });
});

test('files that arrive together are compared too', async () => {
  const box = await sandbox({ 'm1.csv': month(1), 'm2.csv': month(2, (value) => value * 100) });
  expect([await causes(box, 'm1'), await causes(box, 'm2')]).toEqual([[], ['unit_scale.drift']]);
});

test('a jump is undone on top of the stated scale, and its answer goes when the column jumps back', async () => {
  const box = await sandbox({ 't.csv': month(1) });
  await box.define('t', 'qb', 'In thousands');
  await answerFirst(box, 't', 2);
  const { answers } = await sum(box, 't');
  await box.commit({ 't.csv': month(1, (value) => value * 1000) });
  expect((await sum(box, 't')).answers.map(({ value }) => value)).toEqual([answers[0].value, `${answers[0].value}000`]);
  await answerFirst(box, 't', 2);
  expect(await sum(box, 't')).toMatchObject({ answers, certain: true });
  await box.commit({ 't.csv': month(1) });
  expect(await sum(box, 't')).toMatchObject({ answers, certain: true });
});

test('a scale is not recalled across a jump, in that month or the next', async () => {
  const box = await sandbox({ 'jan.csv': month(1) });
  await box.define('jan', 'qb', 'In thousands');
  await answerFirst(box, 'jan', 2);
  await box.commit({ 'feb.csv': month(2, (value) => value * 1000) });
  await box.commit({ 'mar.csv': month(3, (value) => value * 1000), 'apr.csv': month(4) });
  expect([await definition(box, 'mar'), await causes(box, 'mar')]).toEqual(['', ['unit_scale.drift']]);
  expect([await definition(box, 'apr'), await causes(box, 'apr')]).toEqual(['In thousands', []]);
  expect((await sum(box, 'apr')).doubts).toEqual([expect.stringContaining('from memory:jan.csv')]);
});

test("an ignored table's values are no evidence for one that is shared", async () => {
  const box = await sandbox({ 'jan.csv': month(1) });
  box.write({ '.tqlignore': 'jan.csv\n' });
  await box.commit({ 'feb.csv': month(2, (value) => value * 100) });
  expect(await causes(box, 'feb')).toEqual([]);
});

test.each([
  ['Sales by order (£m)\n\n', '', 'unit_scale.implied: millions'],
  ['Table 4. Figures in thousands\n\n', '', 'unit_scale.implied: thousands'],
  ['Share of orders (%)\n\n', '', 'percent_or_fraction.share'],
  ['', ",,('000)\n", 'unit_scale.implied: thousands'],
  ['Sales by order\n\n', '', undefined],
  ['', ',,(m)\n', undefined],
])('the title %j and the units %j raise %s', async (title, units, cause) => {
  const box = await sandbox({ 't.csv': title + month(1).replace('\n', `\n${units}`) });
  expect(await causes(box, 't')).toEqual(cause ? [cause] : []);
});

describe('what was recalled', () => {
  test('falls when a definition here contradicts it', async () => {
    const box = await sandbox({ 'jan.csv': month(1) });
    await box.define('jan', 'qb', 'In thousands of USD');
    await answerFirst(box, 'jan', 2);
    await box.commit({ 'feb.csv': month(2) });
    const [{ value }] = (await sum(box, 'feb')).answers;
    await box.define('feb', 'qb', 'Net, in USD');
    expect(await sum(box, 'feb')).toMatchObject({ answers: [{ value: String(value / 1000) }], certain: true });
  });

  test('falls, or never comes, where the cells carry another currency', async () => {
    const pounds = (value) => `£${value}`;
    const box = await sandbox({ 'jan.csv': month(1) });
    await box.define('jan', 'qb', 'In USD');
    await box.commit({ 'feb.csv': month(2), 'mar.csv': month(3, pounds) });
    expect([await definition(box, 'feb'), await definition(box, 'mar')]).toEqual(['In USD', '']);
    await box.commit({ 'feb.csv': month(2, pounds) });
    expect(await definition(box, 'feb')).toBe('');
  });

  test.each([
    ['rain.csv', 'id,date,amount,station\n1,2025-01-01,30,x\n', ''],
    ['rain.csv', 'id,date,amount,status\n1,2025-01-01,2,x\n', ''],
    ['shop.csv', 'id,date,amount,status\n1,2025-01-01,45,x\n', 'Revenue'],
    ['sales-2025-02.csv', 'id,date,amount,note\n1,2025-01-01,2,x\n', 'Revenue'],
  ])('by commonplace names needs like values or a like file name: %s, %j', async (name, text, expected) => {
    const box = await sandbox({ 'sales.csv': 'id,date,amount,status\n1,2025-01-01,30,paid\n' });
    await box.define('sales', 'amount', 'Revenue');
    await box.commit({ [name]: text });
    expect(await box.get(`${name}@meaning[amount].definition`)).toBe(expected);
  });

  test("follows its origin through a teammate's move", async () => {
    const { finance, ops } = await twoTeams({ 'jan.csv': month(1) });
    await finance.define('jan', 'qb', 'Wrong');
    await finance.push();
    await ops.pull();
    await ops.commit({ 'feb.csv': month(2) });
    await tql.move(finance.workspace, { trace: 'jan.csv', path: 'old/jan.csv' });
    await finance.define('jan', 'qb', 'Right');
    await finance.push();
    await ops.pull();
    expect(await ops.get('feb@meaning[qb]')).toMatchObject({ definition: 'Right', source: 'memory:old/jan.csv' });
  });

  test.each([
    ['an answer', (box) => answerFirst(box, 'mar', 'New')],
    ['memory adopt', (box) => tql.memoryAdopt(box.workspace, { trace: 'mar', columns: ['qb'], from: 'feb' })],
  ])('is the definition that %s chose, from then on', async (_, choose) => {
    const box = await sandbox({ 'jan.csv': month(1), 'feb.csv': month(2) });
    await box.define('jan', 'qb', 'Old');
    await box.define('feb', 'qb', 'New');
    await box.commit({ 'mar.csv': month(3) });
    await choose(box);
    await box.commit({ 'apr.csv': month(4) });
    expect([await definition(box, 'apr'), await causes(box, 'apr')]).toEqual(['New', []]);
  });
});

test('teams that share no rows fill their blanks, and hear where they disagree', async () => {
  const url = bareRemote();
  const [finance, ops] = [await sandbox({ 't.csv': month(1) }), await sandbox({ 't.csv': month(2) }, 'ops')];
  for (const team of [finance, ops]) team.cli('remote', 'add', 'meanings', url, '--memory-only');
  await finance.define('t', 'qb', 'Gross');
  await finance.define('t', 'qa', 'Day of the order');
  await ops.define('t', 'qb', 'Net');
  await tql.sync(finance.workspace);
  await ops.pull();
  expect(ops.json('status').disagreements).toMatchObject([{ column: 'qb', about: 'definition' }]);
  expect(await ops.get('t@meaning.definition')).toEqual(['', 'Day of the order', 'Net']);
  const { length } = ops.json('log', 't');
  for (const command of ['pull', 'sync', 'status'])
    expect(ops.cli(command)).toMatch(/1 disagreement.*\n +qb +t.csv, t.csv \(meanings/);
  expect(ops.json('log', 't')).toHaveLength(length);
});
