import { expect, test } from 'vitest';
import { auditTask, riskOf } from '../../src/tql/audit/tasks.ts';
import { quotesCells } from '../../src/tql/memory/terms.ts';
import { upsert } from '../../src/tql/model/rows.ts';
import { signaturesIn, signedNotes, withSignature } from '../../src/tql/model/signatures.ts';
import { tasksIn } from '../../src/tql/model/terms.ts';
import { versionOf } from '../../src/tql/table/version.ts';
import { answered } from '../support/asking.ts';
import { documentOf } from '../support/tables.ts';
import { inWords, ORDERS, settle } from '../support/words.ts';

test.each([
  [true, 0, 0, 'none'],
  [false, 0.01, 0, 'low'],
  [false, 0.0101, 0, 'medium'],
  [false, 0.1, 0, 'medium'],
  [false, 0.1001, 0, 'high'],
  [false, null, 0, 'high'],
  [false, 0, 0, 'high'],
  [false, 0.001, 1, 'high'],
])('certain %s, a ratio of %s and %s doubts are the risk %s', (certain, uncertaintyRatio, doubts, risk) => {
  expect(riskOf({ certain, score: { uncertaintyRatio }, doubts: new Array(doubts).fill('a doubt') })).toBe(risk);
});

const changed = (document, facet, ...rows) => ({ ...document, ...upsert(document, facet, ...rows) });
const audited = (document) =>
  tasksIn(document).map((task) => auditTask(versionOf(document), task, { systemZone: 'UTC' }, () => 'ops'));
const MARKED = changed(
  documentOf('id,v\n1,100\n2,120\n3,-999\n4,110\n'),
  'tasks',
  { name: 'sum', formula: 'SUM(v)' },
  { name: 'term:big', formula: 'v > 100' },
  { name: 'broken', formula: 'SUM(w)' },
);

test('each task is audited, and no term; one that cannot be computed is a high risk', () => {
  expect(audited(MARKED)).toMatchObject([
    { task: 'sum', risk: 'high', score: { min: '-669', max: '330' }, questions: [{ type: 'sentinel' }] },
    { task: 'broken', risk: 'high', answers: [], doubts: [expect.stringContaining('no column "w"')] },
  ]);
});

test('an answer is an assumption even if it changes nothing, and a model is named as its author', () => {
  expect(audited(answered(MARKED, 'sentinel', '2'))[0]).toMatchObject({
    risk: 'none',
    assumptions: [{ about: 'v', author: 'ops', confirmed: true }],
    questions: [],
  });
  expect(audited(answered(MARKED, 'sentinel', '1', 'model:any'))[0]).toMatchObject({
    risk: 'high',
    assumptions: [{ author: 'model:any', confirmed: false }],
  });
});

test("an unconfirmed answer to a person's own question is listed as one, under whoever wrote it", () => {
  const intent = { clarifying_question: 'Gross or net?', options: 'Gross|Net', user_response: 'Net' };
  const asked = changed(answered(MARKED, 'sentinel', '2'), 'ambiguity', {
    query_trigger: 'v',
    ambiguity_type: 'scope',
  });
  const [{ assumptions }] = audited(
    changed(asked, 'intent', { ...intent, query_trigger: 'v', user_confirmed: 'false' }),
  );
  expect(assumptions).toContainEqual({ about: 'v', text: 'Gross or net? Net', author: 'ops', confirmed: false });
});

const sales = inWords(ORDERS, 'Total sales', { trace: 'sales.csv', timezone: 'Europe/Oslo' });

test.each([
  ['a question that was asked', sales.after, false],
  [
    'another signature',
    { ...ORDERS, ...withSignature(ORDERS, { author: 'ops', time: '2025-01-01T00:00:00Z', digest: 'd' }) },
    false,
  ],
  ['an answer', settle(sales, 'units'), true],
  ['a definition', changed(ORDERS, 'meaning', { column: 'units', definition: 'Boxes' }), true],
  ['a task', changed(ORDERS, 'tasks', { name: 'n', formula: 'COUNT(*)' }), true],
  ["a person's type", changed(ORDERS, 'structure', { column: 'units', dataType: 'string', source: 'ops' }), true],
  ["a person's question", changed(ORDERS, 'intent', { query_trigger: 'units', clarifying_question: 'Net?' }), true],
  ["a person's zone", changed(ORDERS, 'context', { key: 'user_timezone', value: 'UTC' }), true],
])('%s outdates a signature, or does not', (_, document, outdates) => {
  expect(signedNotes(document) !== signedNotes(ORDERS)).toBe(outdates);
});

test("only each author's newest signature counts", () => {
  const signings = [
    ['ops', '03'],
    ['finance at home', '02'],
    ['ops', '01'],
  ];
  const signed = signings.reduce(
    (notes, [author, day]) => withSignature(notes, { author, time: `2025-01-${day}T00:00:00Z`, digest: day }),
    ORDERS,
  );
  expect(signaturesIn(signed).map(({ author, digest }) => [author, digest])).toEqual([
    ['finance at home', '02'],
    ['ops', '03'],
  ]);
});

test.each([
  ['a >= 4', false],
  ['SUM(a) / SUM(a * 2) BY b', false],
  ['a = b', false],
  ['a IS NULL', false],
  ["b = 'north'", true],
  ['b = north', true],
  ['a IN (4711, 4712)', true],
  ['a BETWEEN 4711 AND 4711.5', false],
  ["SUM(a WHERE b LIKE 'n%')", true],
  ['gone = 1', true],
])('whether the term %s quotes cells', (meaning, quotes) => {
  expect(quotesCells(meaning, ['a', 'b'])).toBe(quotes);
});
