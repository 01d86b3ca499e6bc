import { expect, test } from 'vitest';
import * as tql from '../../src/index.ts';
import { faultsOf, openInBrowser } from '../support/browser.ts';
import { sandbox, twoTeams } from '../support/sandbox.ts';

const SALES = 'id,region,revenue_usd\n1,North,100\n2,South,120\n3,North,-999\n4,South,110\n';

async function withTask(box, fields = { name: 'revenue', formula: 'SUM(revenue_usd)' }) {
  await tql.insert(box.workspace, { trace: 'sales', facet: 'tasks', fields });
  return box;
}

async function answerFirst(box) {
  const [{ id }] = await tql.questions(box.workspace, { trace: 'sales' });
  await tql.answer(box.workspace, { trace: 'sales', id, option: 1 });
}

test('an audit fails while a task is at risk, records nothing, and names who assumed what', async () => {
  const { finance, ops } = await twoTeams({ 'sales.csv': SALES });
  await withTask(finance);
  const risky = finance.run(['audit']);
  expect([risky.status, risky.stdout]).toEqual([
    1,
    expect.stringMatching(/risk high.*-669.*330.*open +\w+ revenue_usd: Does -999/s),
  ]);
  expect(await tql.log(finance.workspace)).toHaveLength(2);
  await answerFirst(ops);
  await ops.push();
  await finance.pull();
  expect(finance.cli('audit')).toMatch(/risk none.*assumes +revenue_usd: Does -999 .*\(ops\)/s);
});

test('a question that only a task raises can be answered by the id that the audit shows', async () => {
  const box = await sandbox({ 'sales.csv': 'at,n\n2025-03-03T02:00:00Z,1\n2025-03-03T12:00:00Z,10\n' });
  box.env.TZ = 'America/Lima';
  await withTask(box, { name: 'monday', formula: "SUM(n) WHERE at = '2025-03-03'" });
  box.cli('answer', 'sales', box.json('audit').tasks[0].questions[0].id, 'UTC');
  expect(box.json('audit').tasks).toMatchObject([{ risk: 'none', answers: [{ value: '11' }] }]);
});

test('a signature lasts through questions, merges and other signatures, and not through a working edit', async () => {
  const { finance, ops } = await twoTeams({ 'sales.csv': SALES });
  const current = async (box) =>
    (await tql.audit(box.workspace)).signatures.map((it) => `${it.author} ${it.current}`).sort();
  await withTask(finance);
  await finance.push();
  await ops.pull();
  expect(finance.json('audit', 'sales', '--sign').signatures).toEqual([
    { trace: 'sales.csv', author: 'finance', time: '2025-03-04T18:00:00Z', document: 2, current: true },
  ]);
  await tql.audit(ops.workspace, { sign: true });
  await tql.ask(ops.workspace, { question: 'Total sales by region', timezone: 'Asia/Tokyo' });
  await finance.push();
  await ops.pull();
  expect([await current(ops), await tql.conflicts(ops.workspace)]).toEqual([['finance true', 'ops true'], []]);
  expect(ops.cli('status')).not.toContain('signature');

  ops.replace('sales.csv', '100', '101');
  expect(await current(ops)).toEqual(['finance false', 'ops false']);
  expect(ops.cli('status')).toContain('signature');
  await ops.commit();
  expect(ops.cli('status').replace(/\s+/g, ' ')).toMatch(/the signature of \w+ and \w+ is out of date/);
  ops.cli('audit', 'sales', '--sign');
  expect((await tql.status(ops.workspace)).traces[0].outdatedSignatures).toEqual(['finance']);
});

test('a model cannot sign, and nobody can sign a broken task or a conflict', async () => {
  const { finance, ops } = await twoTeams({ 'sales.csv': SALES });
  await expect(tql.audit(ops.workspace.with({ author: 'model:any' }), { sign: true })).rejects.toThrow('only a person');
  await withTask(finance, { name: 'broken', formula: 'SUM(gone)' });
  await expect(tql.audit(finance.workspace, { sign: true })).rejects.toThrow('broken has no range to sign');
  await finance.define('sales', 'region', 'Of the shop');
  await ops.define('sales', 'region', 'Of the buyer');
  await finance.push();
  await ops.pull();
  await expect(tql.audit(ops.workspace, { sign: true })).rejects.toThrow('1 open conflict');
});

test("the page shows ranges, terms and what changed since it was signed, and users' text stays text", async (context) => {
  const attack = '<img src=x onerror=alert(1)>\u001b[2J\u202e\u0007';
  const box = await withTask(await sandbox({ 'sales.csv': SALES, 'notes & <b>.csv': 'id,text\n1,a\n' }));
  await withTask(box, { name: 'by region', description: attack, formula: 'SUM(revenue_usd) BY region' });
  await tql.term(box.workspace, { trace: 'sales', phrase: 'big', meaning: 'revenue_usd > 110' });
  box.cli('audit', 'sales', '--sign');
  await box.commit({ 'sales.csv': SALES.replace('4,South', `4,${attack}`).replace('120', '125') });
  await box.define('sales', 'revenue_usd', `${'Long'.repeat(60)} ${attack}`);
  expect(box.run(['audit', '--html', 'audit.html']).status).toBe(1);
  box.cli('export', 'sales', '-o', 'dictionary.html');

  const page = await openInBrowser(context, box.path('audit.html'));
  const text = await page.innerText('main');
  for (const shown of [
    '-664 to 335',
    'Out of date',
    /Row 2, revenue_usd\s+120\s+125/,
    /big\s+revenue_usd > 110/,
    '<img src=x',
  ])
    expect(text).toMatch(shown);
  expect(await page.locator('svg.range circle').count()).toBe(4);
  for (const file of ['audit.html', 'dictionary.html']) {
    await page.goto(`file://${box.path(file)}`);
    expect(await page.locator('img, script, b, [src], [href^=http]').count()).toBe(0);
    expect(box.read(file).replaceAll('\n', '')).not.toMatch(/[\p{Cc}\u202e]/u);
    expect(await faultsOf(page)).toEqual([]);
  }
});
