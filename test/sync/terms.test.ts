import { expect, test } from 'vitest';
import * as tql from '../../src/index.ts';
import { settleDisagreement } from '../../src/store/operations/settle.ts';
import { bareRemote, git, sandbox, teamOn, twoTeams } from '../support/sandbox.ts';

const JANUARY = 'account_ref,plan_name,logins,mrr_usd\nZQ-1,kiosk,1,10\nZQ-2,portal,5,200\nZQ-3,portal,9,3000\n';
const FEBRUARY = 'Account Ref,Plan Name,LOGINS,MRR USD\nZQ-4,portal,6,7\nZQ-5,kiosk,2,80\n';
const PHRASE = 'active customers';

const teach = (box, trace, meaning, more = {}) => tql.term(box.workspace, { trace, phrase: PHRASE, meaning, ...more });
const total = (box, trace) =>
  tql.ask(box.workspace, { trace, question: 'Total MRR of active customers', dryRun: true });

test('term lists, shows, sets, completes and deletes, and refuses what cannot be computed', async () => {
  const box = await sandbox({ 'january.csv': JANUARY });
  box.cli('term', 'january', 'Active Customers', 'logins >= 5');
  expect(box.json('term', 'january', 'active customer')).toEqual([
    { phrase: PHRASE, meaning: 'logins >= 5', source: 'finance', confirmed: true, public: false },
  ]);
  expect(box.cli('__complete', '--', 'term', 'january', 'act')).toBe(`${PHRASE}\n`);
  expect(box.cli('memory', 'search', 'activ')).toMatch(
    /active customers +logins >= 5\n +a term · january.csv · finance/,
  );
  for (const meaning of ['logons > 1', "logins > '2024-01-01'", 'SUM(', '5'])
    expect(box.json('term', 'january', 'x', meaning).error.code, meaning).toBe('invalid_formula');
  expect(box.run(['term', 'january', 'x', "plan_name = 'Kiosk'"]).stderr).toContain("did you mean 'kiosk'");
  box.cli('term', 'january', 'x', '--delete');
  expect(box.run(['term', 'january', 'login', 'mrr_usd']).stderr).toContain('and not the column logins');
  box.cli('term', 'january', 'login', '--delete');
  box.cli('rename', 'january', 'logins', 'visits');
  expect(box.cli('term', 'january')).toBe('active customers  finance  visits >= 5\n');
});

test('a term is recalled into the next table, follows its origin, and is a doubt until it is adopted', async () => {
  const box = await sandbox({ 'january.csv': JANUARY });
  await teach(box, 'january', 'logins >= 5');
  await box.commit({ 'february.csv': FEBRUARY, 'other.csv': 'city,logins,rain\nOslo,7,1\n' });
  expect(await tql.terms(box.workspace, { trace: 'other' })).toEqual([]);
  expect(await total(box, 'february')).toMatchObject({ answers: [{ value: '7' }], certain: false });
  await teach(box, 'january', 'logins >= 2');
  await tql.memoryAdopt(box.workspace, { trace: 'february' });
  expect(await total(box, 'february')).toMatchObject({ answers: [{ value: '87' }], certain: true });
  expect(await tql.memoryConflicts(box.workspace)).toEqual([]);
});

test('two teams that teach one phrase in one trace have a conflict, which teaching it again settles', async () => {
  const { finance, ops } = await twoTeams({ 'january.csv': JANUARY });
  await teach(finance, 'january', 'logins >= 5');
  await teach(ops, 'january', 'mrr_usd > 0');
  await finance.push();
  await ops.pull();
  expect(await tql.conflicts(ops.workspace)).toMatchObject([{ facet: 'tasks', column: 'formula' }]);
  expect((await total(ops, 'january')).doubts).toEqual([expect.stringContaining('in conflict')]);
  expect(await tql.ask(ops.workspace, { question: 'Total MRR', dryRun: true })).toMatchObject({ certain: true });
  await teach(ops, 'january', 'mrr_usd > 0');
  expect(await total(ops, 'january')).toMatchObject({ answers: [{ value: '3210' }], certain: true });
});

test.each([
  ['adopt', (box) => box.cli('memory', 'adopt', 'february', PHRASE, '--from', 'january'), 'LOGINS >= 5'],
  ['distinct', (box) => box.cli('memory', 'distinct', 'february', PHRASE), 'LOGINS > 1'],
  ['the UI', (box, found) => settleDisagreement(box.workspace, found, { value: 'logins > 3' }), 'LOGINS > 3'],
])('two traces that differ on a term disagree, until %s settles it', async (_, settle, meaning) => {
  const box = await sandbox({ 'january.csv': JANUARY, 'february.csv': FEBRUARY });
  await teach(box, 'january', 'logins >= 5');
  await teach(box, 'february', 'LOGINS > 1');
  const [found] = await tql.memoryConflicts(box.workspace);
  expect(found).toMatchObject({ column: PHRASE, about: 'term', definitions: [{ author: 'finance' }, {}] });
  await settle(box, found);
  expect(await tql.memoryConflicts(box.workspace)).toEqual([]);
  expect(await tql.terms(box.workspace, { trace: 'february' })).toMatchObject([{ meaning, confirmed: true }]);
});

test('a term that quotes cells stays out of a digest until it is made public, and again once it changes', async () => {
  const remote = bareRemote();
  const finance = await sandbox({ 'january.csv': JANUARY });
  finance.cli('remote', 'add', 'origin', remote, '--memory-only');
  await tql.term(finance.workspace, { phrase: 'keen', meaning: 'logins >= 5' });
  await teach(finance, 'january', "plan_name = 'portal'");
  expect((await tql.memoryPublish(finance.workspace)).withheld).toEqual([`january.csv: the term "${PHRASE}"`]);
  expect(git(remote, 'cat-file', '--batch-all-objects', '--batch')).not.toContain('portal');

  finance.cli('term', 'january', PHRASE, '--public');
  await tql.memoryPublish(finance.workspace);
  const ops = await teamOn(remote, 'ops');
  await ops.commit({ 'february.csv': FEBRUARY });
  expect(await tql.terms(ops.workspace)).toMatchObject([
    { phrase: 'keen' },
    { meaning: `"Plan Name" = 'portal'`, public: false },
  ]);
  await teach(finance, 'january', "plan_name = 'kiosk'");
  expect((await tql.memoryPublish(finance.workspace, { dryRun: true })).withheld).toHaveLength(1);
});
