import { describe, expect, test } from 'vitest';
import * as tql from '../../src/index.ts';
import { markTrace } from '../../src/store/edit/upkeep.ts';
import { readState } from '../../src/store/working/state.ts';
import { bareRemote, git, sandbox, teamOn, twoTeams } from '../support/sandbox.ts';

const JANUARY =
  'order_id,net_amount,channel,booked\nZQ-71,48151,kiosk,03/01/2025\nZQ-72,62342,kiosk,04/01/2025\nZQ-73,51234,portal,05/01/2025\nZQ-74,70707,portal,06/01/2025\n';
const FEBRUARY = 'Order ID,NET AMOUNT,Channel,Booked\nA-1,5,web,03/02/2025\n';

async function explained(box, trace = 'january') {
  await box.define(trace, 'net_amount', 'After refunds, in euros');
  for (const column of ['channel', 'net_amount'])
    await tql.set(box.workspace, { reference: `${trace}@structure[${column}].user_confirmed`, value: 'true' });
  await tql.insert(box.workspace, { trace, facet: 'tasks', fields: { name: 'revenue', formula: 'SUM(net_amount)' } });
  await tql.insert(box.workspace, {
    trace,
    facet: 'tasks',
    fields: { name: 'shops', formula: "COUNT(* WHERE channel = 'kiosk')" },
  });
  await tql.answer(box.workspace, { trace, id: (await tql.questions(box.workspace, { trace }))[0].id, option: 1 });
  await tql.ask(box.workspace, { trace, question: 'What did ZQ-71 bring?', formula: 'MAX(net_amount)' });
  return box;
}

test('a second team finds published notes with their origin, and no cell reaches the remote', async () => {
  const remote = bareRemote();
  const finance = await explained(await sandbox({ 'january.csv': JANUARY }));
  finance.cli('remote', 'add', 'origin', remote, '--memory-only');
  const preview = finance.cli('memory', 'publish', '--dry-run');
  expect(git(remote, 'for-each-ref')).toBe('');
  finance.cli('memory', 'publish');
  finance.cli('sync');
  finance.cli('push', '--trace', 'january');
  const everything = git(remote, 'cat-file', '--batch-all-objects', '--batch');
  expect(everything).toContain(preview);
  for (const cell of JANUARY.split('\n')
    .slice(1, -1)
    .flatMap((line) => line.split(',')))
    expect(everything).not.toContain(cell);

  const ops = await teamOn(remote, 'ops');
  await ops.commit({ 'feb export.csv': FEBRUARY });
  expect(ops.notices.join()).toMatch(/recalled .* from january.csv/);
  expect(await ops.get('feb@meaning[1]')).toEqual({
    column: 'NET AMOUNT',
    definition: 'After refunds, in euros',
    user_confirmed: '',
    source: 'memory:january.csv',
  });
  expect([await ops.get('feb@tasks.formula'), await tql.questions(ops.workspace)]).toEqual([['SUM("NET AMOUNT")'], []]);

  await finance.define('january', 'net_amount', 'After refunds and fees, in euros');
  await tql.memoryPublish(finance.workspace);
  await tql.memoryPublish(ops.workspace);
  await tql.fetch(ops.workspace);
  expect(await ops.get('feb@meaning[1].definition')).toBe('After refunds and fees, in euros');
});

test('a recalled row follows its origin until it is adopted', async () => {
  const box = await explained(await sandbox({ 'january.csv': JANUARY }));
  await box.commit({ 'february.csv': FEBRUARY });
  await box.define('january', 'net_amount', 'Corrected, in euros');
  expect(await tql.memorySuggest(box.workspace, { trace: 'february' })).toMatchObject([
    { definition: 'Corrected, in euros', reasons: expect.arrayContaining(['confirmed by finance']) },
  ]);
  await tql.memoryAdopt(box.workspace, { trace: 'february' });
  await box.define('january', 'net_amount', 'Changed again');
  expect(await box.get('february@meaning[1]')).toMatchObject({
    definition: 'Corrected, in euros',
    user_confirmed: 'true',
  });
});

test('two teams disagree: it is reported, a third file gets a question, and it can be settled either way', async () => {
  const remote = bareRemote();
  const csv = (n) => `order_id,amount,channel\n${n},x${n},web\n`;
  const [finance, ops] = [
    await teamOn(remote, 'finance', { 'jan.csv': csv(1) }),
    await teamOn(remote, 'ops', { 'feb.csv': csv(2) }),
  ];
  await finance.define('jan', 'amount', 'Gross');
  await finance.define('jan', 'channel', 'Where it was sold.');
  await ops.define('feb', 'amount', 'Net');
  await ops.define('feb', 'channel', 'where it  was sold');
  for (const box of [finance, ops, finance]) await tql.sync(box.workspace);
  const { status, stdout } = ops.run(['memory', 'conflicts', '--json']);
  expect([status, JSON.parse(stdout)]).toMatchObject([
    1,
    [
      {
        column: 'amount',
        definitions: [
          { author: 'ops', definition: 'Net' },
          { author: 'finance', definition: 'Gross' },
        ],
      },
    ],
  ]);

  await ops.commit({ 'mar.csv': csv(3) });
  const [{ id, options }] = await tql.questions(ops.workspace, { trace: 'mar' });
  expect([await ops.get('mar@meaning[amount].definition'), options]).toEqual([
    '',
    ['Net — ops, in feb.csv', 'Gross — finance, in jan.csv'],
  ]);
  await tql.answer(ops.workspace, { trace: 'mar', id, option: 1 });
  expect(await ops.get('mar@meaning[amount].definition')).toBe('Net');

  await tql.memoryDistinct(ops.workspace, { trace: 'jan', column: 'amount' });
  for (const box of [ops, finance]) await tql.sync(box.workspace);
  expect(await tql.memoryConflicts(finance.workspace)).toEqual([]);
});

test('an unrelated table gets only suggestions, none for a generic name, and recall can be off', async () => {
  const box = await sandbox({ 'a.csv': 'id,margin_note,p1,p2,p3\n1,x,x,x,x\n' });
  for (const column of ['id', 'margin_note']) await box.define('a.csv', column, `About ${column}`);
  await box.commit({ 'b.csv': 'id,margin_note,q1,q2,q3\n1,x,x,x,x\n' });
  expect((await tql.memorySuggest(box.workspace, { trace: 'b.csv' })).map(({ column }) => column)).toEqual([
    'margin_note',
  ]);
  box.cli('config', 'recall', 'off');
  await box.commit({ 'c.csv': box.read('a.csv') });
  expect(
    [...(await box.get('b.csv@meaning.definition')), ...(await box.get('c.csv@meaning.definition'))].join(''),
  ).toBe('');
});

test('a search finds a definition, with its author and origin', async () => {
  const box = await sandbox({ 'january.csv': JANUARY });
  await box.define('january', 'net_amount', 'After refunds, in euros');
  await box.define('january', 'channel', 'Where it was sold');
  expect(await tql.memorySearch(box.workspace, { text: 'net-amuont' })).toMatchObject([
    { trace: 'january.csv', column: 'net_amount', author: 'finance', origin: 'local' },
  ]);
});

describe('what the memory holds', () => {
  const found = async (box) =>
    (await tql.memorySearch(box.workspace, { text: 'units' })).map(
      ({ definition, origin }) => `${definition}, ${origin}`,
    );

  test('a fetched version is searched, but a new table recalls the local one', async () => {
    const { finance, ops } = await twoTeams({ 't.csv': 'shop,units\na,1\n' });
    await ops.define('t', 'units', 'Pallets');
    await finance.define('t', 'units', 'Boxes');
    await finance.push();
    await tql.fetch(ops.workspace);
    await ops.commit({ 'u.csv': 'shop,units\nb,2\n' });
    expect(await found(ops)).toEqual(['Pallets, local', 'Boxes, origin', 'Pallets, local']);
  });

  test("a digest counts for a trace of the same name too, until its version is here, and one's own never does", async () => {
    const remote = bareRemote();
    const finance = await teamOn(remote, 'finance', { 't.csv': 'shop,units\na,1\n' });
    await finance.define('t', 'units', 'Boxes');
    await tql.memoryPublish(finance.workspace);
    const ops = await teamOn(remote, 'ops', { 't.csv': 'shop,units\nb,2\n' });
    expect(await ops.get('t@meaning[units]')).toMatchObject({ definition: 'Boxes', user_confirmed: '' });
    expect(await tql.memorySuggest(ops.workspace)).toMatchObject([{ definition: 'Boxes', origin: 'origin digest' }]);
    await finance.define('t', 'units', 'Crates');
    await finance.push();
    await tql.fetch(ops.workspace);
    // What ops recalled stands until the pull merges the two traces.
    expect([await found(ops), await found(finance)]).toEqual([['Crates, origin', 'Boxes, local'], ['Crates, local']]);
    await ops.pull();
    expect(await ops.get('t@meaning[units].definition')).toBe('Crates');
  });

  test('a trace that is damaged keeps no other from recalling', async () => {
    const box = await sandbox({ 'broken.csv': 'x\n1\n', 't.csv': 'shop,units\na,1\n' });
    await box.define('t.csv', 'units', 'Boxes');
    box.write({ '.tqlstore/refs/heads/tql/broken.csv/main': 'damaged' });
    expect(await found(box)).toEqual(['Boxes, local']);
  });

  test('a new table recalls from one that is committed along with it', async () => {
    const box = await sandbox();
    const notes = '@meaning:\n| column | definition |\n|---|---|\n| units | Boxes |\n';
    await box.commit({ 'a.csv': 'shop,units\na,1\n', 'a.csv.tql': notes, 'b.csv': 'shop,units\nb,2\n' });
    expect(await box.get('b.csv@meaning[units]')).toMatchObject({ definition: 'Boxes', source: 'memory:a.csv' });
  });
});

describe('a digest', () => {
  const published = (remote) =>
    JSON.parse(git(remote, 'show', `${git(remote, 'branch', '--list', 'tql-memory/*')}:digest.json`)).traces.map(
      ({ trace }) => trace,
    );

  test('holds only local traces with something confirmed, and goes out again only when that changes', async () => {
    const { remote, finance, ops } = await twoTeams({ 'plain.csv': 'x\n1\n', 't.csv': 'id,units\n1,1\n' });
    await ops.commit({ 'theirs.csv': 'y\n1\n' });
    await ops.define('theirs', 'y', 'Not ours to publish');
    await ops.push();
    await tql.fetch(finance.workspace);
    const publish = async () => (await tql.memoryPublish(finance.workspace)).changed;
    expect(await publish()).toBe(false);
    await finance.define('t.csv', 'units', 'Boxes');
    expect([await publish(), published(remote)]).toEqual([true, ['t.csv']]);
    finance.time += 1000;
    await finance.commit({ 't.csv': 'id,units\n1,2\n' });
    expect(await publish()).toBe(false);
    await finance.define('t.csv', 'units', '');
    expect([await publish(), published(remote)]).toEqual([true, []]);
  });

  test('leaves out a trace that is held back until it is named, and keeps it from then on', async () => {
    const remote = bareRemote();
    const box = await sandbox({ 'held.csv': 'x\n1\n', 'open.csv': 'y\n1\n', 'other.csv': 'z\n1\n' });
    await box.define('other', 'z', 'Private too');
    await box.define('held', 'x', 'Private');
    await box.define('open', 'y', 'Public');
    for (const name of ['held.csv', 'other.csv'])
      await markTrace(box.workspace, readState(box.workspace, name), { held: true });
    await tql.addRemote(box.workspace, { name: 'origin', url: remote, memoryOnly: true });
    const pushed = async (options) => (await box.push(options)) && published(remote);
    expect([await pushed(), await pushed({ traces: ['held'] }), await pushed()]).toEqual([
      ['open.csv'],
      ['held.csv', 'open.csv'],
      ['held.csv', 'open.csv'],
    ]);
  });

  test('that the remote refuses is an error', async () => {
    const remote = bareRemote();
    const box = await teamOn(remote, 'finance', { 't.csv': 'x\n1\n' });
    await box.define('t', 'x', 'Boxes');
    git(remote, 'config', 'receive.hideRefs', 'refs/heads/tql-memory');
    await expect(tql.memoryPublish(box.workspace)).rejects.toThrow('push rejected');
  });
});
