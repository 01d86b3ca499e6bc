import { setTimeout as sleep } from 'node:timers/promises';
import { stripVTControlCharacters } from 'node:util';
import { render } from 'ink-testing-library';
import { expect, onTestFinished, test } from 'vitest';
import * as tql from '../../src/index.ts';
import { ui } from '../../src/tui/run.tsx';
import { ORDERS } from '../support/queries.ts';
import { fixture, sandbox, twoTeams } from '../support/sandbox.ts';
import { bigTable } from '../support/tables.ts';

async function open(box, first = 'Traces') {
  const { stdin, lastFrame, unmount } = render(ui({ workspace: box.options, connection: {}, palette: 'colour' }));
  onTestFinished(unmount);
  const screen = () => stripVTControlCharacters(lastFrame());
  /** Presses keys, and waits for the screen to show something. */
  const press = async (keys, shown) => {
    await sleep(20);
    if (keys) stdin.write(keys);
    await expect.poll(screen).toMatch(shown);
  };
  await press('', first);
  return { screen, press, stdin };
}

test('an empty workspace says how to begin, and refreshes when a trace arrives', async () => {
  const box = await sandbox();
  const { press } = await open(box, 'tqlstore commit .');
  await box.commit({ 'sales.csv': 'id\n1\n', 'stock.csv': 'id\n1\n' });
  await press('', '2 traces');
  await press('/sto\r', '/sto · 1 trace');
  await press('p', 'error: this workspace has no remote');
  await press('?', 'filter by name');
});

test('the table jumps to a row under its header, and a column is defined in place', async () => {
  const box = await sandbox({ 't.csv': bigTable(9000) });
  const { press } = await open(box, 't.csv');
  await press('d:8000\r', /id +label.*8000 \[8000\]/s);
  await press('leWhat it is\r', /meaning +What it is.*changed by +finance/s);
  await press('\t', '[meaning]');
  await press('je', 'enter accepts');
  await box.define('t', 'label', 'Changed meanwhile');
  await press('!\r', 'changed meanwhile');
  expect(await box.get('t@meaning[label].definition')).toBe('Changed meanwhile');
});

test('keys that arrive together on a busy machine each act on what the one before has left', async () => {
  const { press, stdin } = await open(await sandbox({ 't.csv': 'id,units,city\n1,5,Bern\n' }), 't.csv');
  await press('d', 'column 1 of 3');
  await sleep(20);
  // Stalling here lets timers come due before React's own turn.
  setImmediate(() => {
    stdin.write('lle');
    Atomics.wait(new Int32Array(new SharedArrayBuffer(4)), 0, 0, 20);
  });
  await press('', 'Meaning of ');
  await press('', 'Meaning of city');
});

test('history shows a diff or its patch, compares two documents, filters and restores', async () => {
  const box = await sandbox({ 't.csv': 'id,v\n1,red\n' });
  await box.commit({ 't.csv': 'id,v\n1,green\n' });
  await box.commit({ 't.csv': 'id,v\n1,blue\n' });
  await box.define('t', 'id', 'The key');
  const { press } = await open(box, 't.csv');
  await press('Hj', 'green → blue');
  await press(' G', /\$diff\(0,2\).*red → blue/s);
  await press('t', '"op":"replace"');
  await press('ry', 'Restored as document 4');
  expect(box.read('t.csv')).toContain('red');
  await press('/v\r', 'v: 4 documents');
});

test('history restores with working edits thrown away, or says that it committed them', async () => {
  const box = await sandbox({ 't.csv': 'id,v\n1,red\n' });
  const { press } = await open(box, 't.csv');
  await press('H', 'History');
  box.write({ 't.csv': 'id,v\n1,"green' });
  await press('Ry', 'Restored as document 0; any working edits were discarded');
  box.write({ 't.csv': 'id,v\n1,blue\n' });
  await press('ry', 'Restored as document 2; your edits were committed first');
});

test("history undoes a spreadsheet's damage alone, and then the rest of that document", async () => {
  const box = await sandbox({ 't.csv': 'id,zip,v\nA,02134,red\nB,00501,blue\n' });
  await box.commit({ 't.csv': 'id,zip,v\nA,2134,green\nB,501,blue\n' });
  const { press } = await open(box, 't.csv');
  await press('H', 'History');
  await press('Uy', 'Reverted in document 2');
  expect(box.read('t.csv')).toBe('id,zip,v\nA,02134,green\nB,00501,blue\n');
  await press('juy', 'Reverted in document 3');
  expect(box.read('t.csv')).toBe('id,zip,v\nA,02134,red\nB,00501,blue\n');
});

test('the merge screen shows rival rows whole, and combines two that were in doubt', async () => {
  const table = (...rows) => ({ 't.csv': `sku,item,price\n${rows.join('\n')}\n` });
  const { finance, ops } = await twoTeams(table('P-1,brass hinge,4', 'P-2,oak shelf,30'));
  await finance.commit(table('P-1,brass hinge,4', 'P-20,oak shelf,30', 'P-3,glue,2'));
  await ops.commit(table('P-1,brass hinge,4', 'P-2,oak shelf,35', 'P-3,lamp,19'));
  await finance.push();
  const { press } = await open(ops, 't.csv');
  await press('p', '2 conflicts to settle');
  await press('m', /1 of 2.*Why +one side changed this row.*c combined.*price( +3[05]){2} +35/s);
  await press('c', /2 of 2.*Which row belongs at @table\[P-3\].*item +(glue +lamp|lamp +glue)/s);
  await press('b\r', 'Settled 2 conflicts');
  expect(ops.read('t.csv').split('\n')).toEqual(
    expect.arrayContaining(['P-20,oak shelf,35', 'P-3,glue,2', 'P-3,lamp,19']),
  );
});

test('the merge screen takes a side, a new text, a skip and an undo, and commits once', async () => {
  const { finance, ops } = await twoTeams({ 't.csv': 'id,a,b,c\n1,p,q,r\n' });
  ops.time += 1000;
  for (const column of 'abc')
    for (const [box, word] of [
      [finance, 'Gross'],
      [ops, 'Net'],
    ])
      await box.define('t', column, `${word} ${column}`);
  await finance.push();
  const { press } = await open(ops, 't.csv');
  await press('p', '3 conflicts to settle');
  await press('m', /1 of 3.*Values +p.*finance.*ops \(yours\).*Gross a.*Net a/s);
  await press('2u1', '2 of 3');
  await press('q', 'Leave, and lose 1 decision');
  await press('ne\x15Agreed\rs', /2 decisions.*finance: Gross a.*new text: Agreed.*skipped/s);
  await press('\r', 'Settled 2 conflicts in document 8');
  expect(await ops.get('t@meaning.definition')).toEqual(['', 'Gross a', 'Agreed', 'Net c']);
});

test('the same screen settles a disagreement between traces', async () => {
  const box = await sandbox({ 'jan.csv': 'order_id,units\n1,2\n', 'feb.csv': 'order_id,units\n3,4\n' });
  await box.define('jan', 'units', 'Boxes');
  await box.define('feb', 'units', 'Pallets');
  const { press } = await open(box, 'jan.csv');
  await press('M', 'What does units mean?');
  await press('2\r', 'Settled 1 disagreement');
  expect(await box.get('feb@meaning[units].definition')).toBe('Boxes');
});

test('the most valuable question comes first, and the range shrinks as each is answered', async () => {
  const box = await sandbox({ 't.csv': fixture('transfers.csv') });
  await tql.ask(box.workspace, {
    question: 'Sent yesterday?',
    formula: 'SUM(amount_usd)',
    timezone: 'America/New_York',
  });
  await box.define('t', 'amount_usd', 'In thousands');
  const { press } = await open(box, 't.csv');
  await press('a', /4 answers: 4,280 to 7,340,000.*› +unit_scale/s);
  await press('1', /●·+\n 2 answers: 4,280 to 7,340\n/);
  await press('2', /1 answer: 4,280.*No open questions/s);
});

test("the questions screen shows a result's doubts, until they are answered", async () => {
  const box = await sandbox({ 't.csv': 'id,v\n1,5\n2,6\n3,TBD\n' });
  await tql.ask(box.workspace, { trace: 't', question: 'How many?', formula: 'SUM(v)' });
  const { press } = await open(box, 't.csv');
  await press('a', /uncertainty not known.*doubt: 1 cell of v could not be read/s);
  await press('1', /uncertainty 0\b(?!.*doubt:)/s);
});

test('a figure for each unit is shown beside the range', async () => {
  const box = await sandbox({ 't.csv': 'id,v,unit\n1,5,kg\n2,60,lb\n3,700,kg\n' });
  await tql.ask(box.workspace, { trace: 't', question: 'How much?', formula: 'SUM(v)' });
  const { press } = await open(box, 't.csv');
  await press('a', /4 answers: 60 to 765.*705 +█+ +kg.*60 +█\S* +lb.*doubt: the rows differ in unit/s);
  await press('1', /uncertainty 0.*705 +█+ +kg(?!.*doubt:)/s);
});

test('a question in words is refused, taught a term, and then answered', async () => {
  const box = await sandbox({ 'sales.csv': 'id,revenue_usd,units\n1,100,1\n2,200,4\n' });
  const { press } = await open(box, 'sales.csv');
  await press('a', 'No open questions');
  await press('nTotal sales of bulk orders\r', /"bulk" is no column.*t teaches a term/s);
  await press('tbulk orders\r', 'It stands for');
  await press('units >= 4\r', 'Recorded in document 1');
  await press('nTotal sales of bulk orders\r', /3 answers: 1 to 200.*What does "sales" mean/s);
  await press('1', /SUM\(revenue_usd\) WHERE units >= 4.*1 answer: 200/s);
});

test('an audit is signed only for the figures that are on the screen', async () => {
  const box = await sandbox({ 't.csv': 'id,n\n1,100\n2,200\n' });
  box.cli('insert', 't', 'tasks', 'name=all', 'formula=SUM(n)');
  const { press } = await open(box, 't.csv');
  await press('A', /all +risk none.*300/s);
  box.replace('t.csv', '200', '250');
  await press('s', 'Record that you accept');
  await press('y', /350.*Not signed/s);
  await press('s', 'Record that you accept');
  await press('y', /signed by finance.*current/);
});

test('a push that removes most of a table asks first', async () => {
  const { finance, ops } = await twoTeams({ 't.csv': bigTable(10) });
  await finance.commit({ 't.csv': bigTable(2) });
  const { press } = await open(finance, 't.csv');
  await press('P', 'leaves 2 of 10 rows');
  await press('n', 'Nothing was pushed');
  expect(await ops.pull()).toEqual([]);
  await press('P', 'leaves 2 of 10 rows');
  await press('y', /Pushed 1 document|undoes it/);
  await expect.poll(async () => (await tql.status(finance.workspace)).traces[0].ahead).toBe(0);
});

test('a query shows where its results differ, and one result once its question is answered', async () => {
  const { press } = await open(await sandbox({ 'orders.csv': ORDERS }), 'orders.csv');
  await press('Ssum(m)\r', /no column "m".*\n +\^/s);
  await press('e\x7f\x7fn)\r', /2 results.*1214\.75 +215\.75.*Does -999 mean/s);
  await press('1', /sum\(n\)\s+1214\.75\s+given: n: Missing/);
});
