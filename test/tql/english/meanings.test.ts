import { describe, expect, test } from 'vitest';
import { followColumns } from '../../../src/tql/diff/follow-columns.ts';
import { readQuestions } from '../../../src/tql/model/question.ts';
import { upsert } from '../../../src/tql/model/rows.ts';
import { termsIn, withTerm } from '../../../src/tql/model/terms.ts';
import { documentOf } from '../../support/tables.ts';
import { inWords, ORDERS, settle } from '../../support/words.ts';

const taught = (document, phrase, meaning, more = {}) => ({
  ...document,
  ...withTerm(document, { phrase, meaning, source: 'finance', confirmed: true, public: false, ...more }),
});
const withTasks = (document, ...tasks) => ({ ...document, ...upsert(document, 'tasks', ...tasks) });

describe('a word that fits several things', () => {
  const sales = (document, question, more) => inWords(document, question, { trace: 'sales.csv', ...more });

  test('gives an answer for each, and the answer to its question is a term', () => {
    const result = sales(ORDERS, 'Total sales');
    expect([result.values, result.nextQuestion.trigger]).toEqual([['6', '18', '63'], 'sales']);
    const settled = settle(result, 'revenue_usd');
    expect(termsIn(settled)).toMatchObject([{ phrase: 'sales', meaning: 'revenue_usd', source: 'finance' }]);
    expect(sales(settled, 'The largest sale')).toMatchObject({ values: ['32'], certain: true });
    expect(sales(settled, 'How many sales?').values).toEqual(['6']);
  });

  test('does not bear on a formula while it is open', () => {
    const { after } = sales(ORDERS, 'Total sales');
    expect(sales(after, 'Total sales', { formula: 'SUM(units)' })).toMatchObject({ values: ['18'], certain: true });
  });

  test("makes no term of a model's answer, which stays a doubt", () => {
    const proposed = settle(sales(ORDERS, 'Total sales'), 'units', 'model:any');
    expect(termsIn(proposed)).toEqual([]);
    expect(sales(proposed, 'Total sales')).toMatchObject({ values: ['18'], certain: false });
  });

  test('is asked again once it is dismissed', () => {
    expect(sales(settle(sales(ORDERS, 'Total sales'), 'dismissed'), 'Total sales').values).toHaveLength(3);
  });

  test('follows a renamed column while it is open', () => {
    const result = sales(ORDERS, 'Total sales');
    const after = { ...result.after, ...followColumns(result.after, [{ from: 'units', to: 'qty' }]) };
    expect(termsIn(settle({ ...result, after }, 'units'))).toMatchObject([{ meaning: 'qty' }]);
  });

  const PAIRS = documentOf('id,net_fee,gross_fee,home,away\n1,1,10,Oslo,Lima\n2,2,20,Lima,Oslo\n3,4,40,Oslo,Rome\n');

  test.each([
    ['Total fee', ['7', '70'], 'gross_fee', ['70']],
    ['Total net fee for Oslo', ['2', '5'], "away = 'Oslo'", ['2']],
  ])('%s is asked about', (question, before, option, after) => {
    const result = inWords(PAIRS, question);
    expect([result.values, inWords(settle(result, option), question).values]).toEqual([before, after]);
  });

  test.each([
    ['How many customers?', ['3', '6'], 'scope.counted'],
    ['Total revenue of orders that are not paid', ['12', '28'], 'scope.blank_rows'],
    ['Total revenue except gadgets in the North', ['1', '23'], 'scope.exception'],
    ['Total revenue of May', ['0', '22'], 'scope.reading'],
  ])('so is %s', (question, values, cause) => {
    expect(inWords(ORDERS, question)).toMatchObject({ values, nextQuestion: { cause } });
  });

  test('and a measure with no aggregate, unless it is one that is always added up', () => {
    expect(inWords(PAIRS, 'Net fee by home').formulas).toEqual(['SUM(net_fee) BY home', 'AVG(net_fee) BY home']);
  });
});

describe('a party', () => {
  const FLOWS = documentOf('id,from_desk,to_desk,amount_usd\n1,Oslo,Lima,1\n2,Lima,Oslo,10\n3,Rome,Oslo,100\n');
  const moved = (question, document = FLOWS) => inWords(document, question, { trace: 'transfers.csv' });

  test.each([
    ['How much did Oslo transfer?', ['1', '110', '111']],
    ['How much did Rome transfer?', ['0', '100']],
    ['How much did Oslo send?', ['1']],
    ['How much was received by Oslo?', ['110']],
    ['How much was sent to Oslo?', ['110']],
    ['How much was received from Oslo?', ['1']],
    ['How much did Oslo send and receive?', ['111']],
    ['How much went to or from Oslo?', ['111']],
    ['How much was Oslo sent?', ['110']],
    ['Total amount Oslo was paid', ['110']],
    ['How much did Lima send Oslo?', ['10']],
    ['How much was transferred from Rome to Oslo?', ['100']],
  ])('%s', (question, values) => {
    expect(moved(question).values).toEqual(values);
  });

  test('is asked about once for all parties', () => {
    const result = moved('How much did Oslo transfer?');
    expect(result.nextQuestion).toMatchObject({ type: 'directional', options: ['Sent', 'Received', 'Both'] });
    expect(moved('How much did Lima transfer?', settle(result, 'Sent')).values).toEqual(['10']);
  });
});

describe('a term', () => {
  test.each([
    ['bulk orders', 'units >= 4', 'Total revenue of Bulk Orders', ['10']],
    ['bulk orders', 'units >= 4', 'How many orders are not a bulk order?', ['4']],
    ['live', "status = 'open' OR units = 1", 'Total revenue of live orders in 2024', ['4']],
    ['paid', 'units = 8', 'Total paid revenue', ['8']],
    ['takings', 'revenue_usd + units', 'Greatest takings', ['35']],
    ['takings', 'revenue_usd + units', 'How many orders have takings over 10?', ['3']],
    ['unit price', 'SUM(revenue_usd) / SUM(units)', 'Unit price of gifts', ['4.5']],
    [
      'gift share',
      "SUM(units) WHERE is_gift = 'yes' OR units = 1",
      'Gift share in the North by rep',
      [[['Will', '1']]],
    ],
  ])('%s for %s reads "%s"', (phrase, meaning, question, values) => {
    expect(inWords(taught(ORDERS, phrase, meaning), question)).toMatchObject({
      values,
      certain: true,
      terms: [{ phrase }],
    });
  });

  test('that nobody has confirmed is a doubt', () => {
    const recalled = taught(ORDERS, 'bulk', 'units >= 4', { source: 'memory:a.csv', confirmed: false });
    expect(inWords(recalled, 'How many bulk orders?').doubts).toEqual([
      'nobody has confirmed the term "bulk" from memory:a.csv',
    ]);
  });

  test('whose column is gone is refused by name, and stops no other question', () => {
    const broken = taught(ORDERS, 'paid', 'settled = 1');
    expect(() => inWords(broken, 'How many paid orders?')).toThrow(/the term "paid": no column "settled"/);
    expect(inWords(broken, 'How many open orders?').values).toEqual(['1']);
  });

  test('in two spellings with two meanings gives both', () => {
    const both = withTasks(
      ORDERS,
      { name: 'term:big order', formula: 'units > 3' },
      { name: 'term:big orders', formula: 'units > 4' },
    );
    expect(inWords(both, 'How many big orders?').values).toEqual(['1', '2']);
    expect(termsIn(taught(both, 'Big Orders', 'units > 1'))).toMatchObject([{ meaning: 'units > 1' }]);
  });
});

describe('a task', () => {
  const BOOKED = {
    name: 'booked',
    description: 'What was invoiced',
    formula: "SUM(revenue_usd WHERE status = 'paid')",
  };

  test('takes filters, a period and groups from the other words', () => {
    expect(inWords(withTasks(ORDERS, BOOKED), 'How much was invoiced in the North in 2023, by rep?')).toMatchObject({
      task: 'booked',
      values: [[['Will', '1']]],
      certain: true,
    });
  });

  test('is in doubt where a word was not read', () => {
    expect(inWords(withTasks(ORDERS, BOOKED), 'How much was booked online?')).toMatchObject({
      values: ['35'],
      doubts: [expect.stringContaining('"online" in the question was not read')],
    });
  });

  test('that is broken stops only the questions that name it', () => {
    const document = withTasks(ORDERS, { name: 'lost_revenue', formula: 'SUM(gone)' });
    expect(inWords(document, 'Total revenue').values).toEqual(['63']);
    expect(() => inWords(document, 'Total lost revenue')).toThrow('the task lost_revenue: no column "gone"');
  });

  test('that ties with another gives both, until its word is a term', () => {
    const tasks = ['net', 'gross'].map((kind, at) => ({ name: `${kind}_margin`, formula: `SUM(units) * ${at + 1}` }));
    const result = inWords(withTasks(ORDERS, ...tasks), 'What is the margin?');
    expect([result.values, result.task]).toEqual([['18', '36'], null]);
    expect(inWords(settle(result, 'gross'), 'Margin in the South').values).toEqual(['8']);
  });

  test('that only shares a word with a question does not hide what the question says', () => {
    const document = withTasks(ORDERS, { name: 'paid_revenue', formula: BOOKED.formula });
    expect(inWords(document, 'Total revenue').values).toEqual(['35', '63']);
    expect(inWords(document, 'Total paid units').values).toEqual(['8']);
    expect(readQuestions(inWords(document, 'Total paid revenue').after)).toEqual(readQuestions(document));
  });
});
