import { describe, expect, test } from 'vitest';
import { knowledgeOf } from '../../../src/tql/memory/entry.ts';
import { isSameDataset, likeness } from '../../../src/tql/memory/likeness.ts';
import { recall } from '../../../src/tql/memory/recall.ts';
import { readQuestions } from '../../../src/tql/model/question.ts';
import { upsert } from '../../../src/tql/model/rows.ts';
import { answer, defined, known } from '../../support/knowledge.ts';
import { filledRows } from '../../support/notes.ts';
import { documentOf } from '../../support/tables.ts';

describe('the likeness of two tables', () => {
  const typed = (type, more = {}) => ({ name: 'net', type, ...more });

  test.each([
    ['is whole for the same columns, however they are spelled', ['net_amount', 'id'], ['ID', 'Net Amount'], 1],
    ['is a share of the wider table', ['net'], ['net', 'tax', 'fee', 'tip'], 0.25],
    [
      'is none for generic names alone',
      ['id', 'Date', 'notes', 'column_12', 'x', '2024'],
      ['id', 'date', 'notes', 'column_12', 'x', '2024'],
      0,
    ],
    ['counts a name that only contains a generic one', ['paid', 'dated'], ['paid', 'other'], 0.5],
    ['tells apart names that are all signs', ['net', '%%'], ['net', '##'], 0.5],
    ['takes whole numbers and decimals for one kind', [typed('integer')], [typed('decimal')], 1],
    ['does not take text for numbers', [typed('integer')], [typed('string')], 0],
    ['unless a person has said that it is text', [typed('integer')], [typed('string', { constraints: {} })], 1],
    ['nor dates, whoever says so', [typed('integer')], [typed('date', { constraints: {} })], 0],
    ['lets a column with no type fit any', [typed('integer')], [typed('')], 1],
  ])('%s', (_, one, other, expected) => {
    const tables = [known('a', one), known('b', other)];
    expect([likeness(...tables), likeness(...tables.toReversed())]).toEqual([expected, expected]);
  });

  test('makes them one dataset only above a half', () => {
    const own = known('a', ['net', 'tax', 'fee', 'tip']);
    const others = [known('b', ['net', 'tax']), known('c', ['net', 'tax', 'fee'])];
    expect(others.map((other) => isSameDataset(own, other))).toEqual([false, true]);
  });
});

/** The notes of a table after some rows of them were changed, and it recalled from `sources`. */
function recalled(csv, sources, changes = {}) {
  const document = documentOf(csv);
  const notes = Object.entries(changes).reduce((all, [facet, row]) => upsert(all, facet, row), document);
  return recall(notes, knowledgeOf(notes, document.table.columns, { trace: 'own', author: '' }), sources);
}

describe('a definition', () => {
  const offers = (trace, definition, more) => known(trace, [defined('net_sum', definition, more)]);
  const fromA = (definition, more = {}) => ({ definition, source: 'memory:a', ...more });
  const VACANT = { source: 'inferred' };
  const OWN = { definition: 'Own', source: 'ops' };
  const INFERRED = { definition: 'Guess', source: 'inferred' };
  const ADOPTED = fromA('Old', { user_confirmed: 'true' });

  test.each([
    // The case, the row that is here, what is offered, and the row that results.
    ['fills a vacancy, unconfirmed', VACANT, [offers('a', 'Net')], fromA('Net')],
    [
      'from the first of those that agree',
      VACANT,
      [offers('a', 'Net sum.'), offers('b', 'net  sum')],
      fromA('Net sum.'),
    ],
    ['not where they disagree', VACANT, [offers('a', 'Net'), offers('b', 'Gross')], VACANT],
    ['not an unconfirmed one', VACANT, [offers('a', 'Net', { confirmed: false })], VACANT],
    ['not from a column of another kind', VACANT, [offers('a', 'Net', { type: 'date' })], VACANT],
    ['not from one that is distinct', VACANT, [offers('a', 'Net', { distinctFrom: ['own'] })], VACANT],
    ["never over a person's", OWN, [offers('a', 'Net')], OWN],
    ['nor over any other text', INFERRED, [offers('a', 'Net')], INFERRED],
    ['nor over a row that a person cleared', { source: 'ops' }, [offers('a', 'Net')], { source: 'ops' }],
    ['follows its origin, whatever others say', fromA('Old'), [offers('b', 'Gross'), offers('a', 'New')], fromA('New')],
    ['stays when its origin is silent', fromA('Old'), [offers('b', 'Gross')], fromA('Old')],
    ['stops following once it is confirmed', ADOPTED, [offers('a', 'New')], ADOPTED],
  ])('%s', (_, row, sources, expected) => {
    const { meaning } = recalled('Net Sum\nx\n', sources, { meaning: { column: 'Net Sum', ...row } });
    expect(filledRows(meaning)).toEqual([{ column: 'Net Sum', ...expected }]);
  });

  test('is not taken from a trace that this one calls distinct', () => {
    const context = { key: 'distinct:net_sum', value: '[a]' };
    const { meaning } = recalled('net_sum\nx\n', [offers('a', 'Net'), offers('b', 'Gross')], { context });
    expect(meaning.rows).toMatchObject([{ definition: 'Gross', source: 'memory:b' }]);
  });

  test('on which sources disagree becomes a question, but only for a vacancy', () => {
    const sources = [offers('a', 'Net'), offers('b', 'net'), offers('c', 'Gross', { author: 'ops' })];
    expect(readQuestions(recalled('net_sum\nx\n', sources))).toMatchObject([
      { type: 'conflicting_definitions', column: 'net_sum', options: ['Net — finance, in a', 'Gross — ops, in c'] },
    ]);
    expect(readQuestions(recalled('net_sum\nx\n', sources, { meaning: { column: 'net_sum', ...OWN } }))).toEqual([]);
  });

  test('raises the questions that it would have raised here', () => {
    const notes = recalled('net_sum\n5\n', [offers('a', 'In thousands', { type: 'integer' })]);
    expect(readQuestions(notes)).toMatchObject([{ type: 'unit_scale' }]);
  });
});

describe('a row of @structure', () => {
  const offers = (trace, dataType, format) =>
    known(trace, [{ name: 'net', type: dataType, constraints: { dataType, maxValue: '', format } }]);
  const rowAfter = (cell, sources, changes) => recalled(`id;net\n1;${cell}\n`, sources, changes).structure.rows[1];

  test.each([
    // The case, a cell of this table, the type and format that are offered, and the format that results.
    ['keeps a decimal mark that this file proves', '1,5', 'decimal', 'decimal point', 'decimal comma'],
    ['takes one that this file leaves open', '1.500', 'decimal', 'decimal comma', 'decimal comma'],
    ['keeps an order that this file proves', '12/25/2021', 'date', 'DD/MM/YYYY', 'MM/DD/YYYY'],
    ['takes one that it leaves open', '03/04/2021', 'date', 'DD/MM/YYYY', 'DD/MM/YYYY'],
    ["takes an enum's values", 'a', 'enum', 'a|b', 'a|b'],
    ['keeps its own where none is offered', '1.500', 'decimal', '', 'decimal point or comma'],
  ])('%s', (_, cell, dataType, offered, format) => {
    const row = { dataType, format, maxValue: '', user_confirmed: '', source: 'memory:a' };
    expect(rowAfter(cell, [offers('a', dataType, offered)])).toMatchObject(row);
  });

  test.each([
    ['where sources disagree', [offers('a', 'enum', 'a|b'), offers('b', 'enum', 'a|c')], 'inferred'],
    ['where nobody confirmed one', [known('a', ['net'])], 'inferred'],
    ["over a person's", [offers('a', 'enum', 'a|b')], 'ops'],
  ])('is not recalled %s', (_, sources, source) => {
    expect(rowAfter('a', sources, { structure: { column: 'net', source } })).toMatchObject({
      dataType: 'string',
      source,
    });
  });
});

describe('an answer', () => {
  const CSV = 'start,end\n03/04/2021,05/06/2021\n';
  const [{ question, intent, ambiguity }] = readQuestions(documentOf(CSV));
  const offers = (trace, fields = {}) =>
    known(trace, [], { answers: [answer({ question, options: '', columns: ['Start', 'End', 'Due'], ...fields })] });
  const replied = (user_response, user_confirmed, source) => ({
    intent: { ...intent, user_response, user_confirmed },
    ambiguity: { ...ambiguity, source },
  });

  test.each([
    // The case, what is offered, what is here, and the response and source that result.
    ['is taken for the same question on the same columns', [offers('a')], {}, 'A', 'memory:a'],
    ['not for another question', [offers('a', { question: 'Other?' })], {}, '', 'inferred'],
    ['not for only some of the columns', [offers('a', { columns: ['start'] })], {}, '', 'inferred'],
    ['not where sources disagree', [offers('a'), offers('b', { response: 'B' })], {}, '', 'inferred'],
    ['not for an option that only the origin has', [offers('a', { options: '[A, B]' })], {}, '', 'inferred'],
    ['not over a reply', [offers('a')], replied('Own', '', 'inferred'), 'Own', 'inferred'],
    ['follows its origin', [offers('a')], replied('Old', '', 'memory:a'), 'A', 'memory:a'],
    ['until it is confirmed', [offers('a')], replied('Old', 'true', 'memory:a'), 'Old', 'memory:a'],
  ])('%s', (_, sources, changes, response, source) => {
    expect(readQuestions(recalled(CSV, sources, changes))).toMatchObject([{ response, ambiguity: { source } }]);
  });

  describe('about a phrase', () => {
    const phrase = (trigger, response = 'A') =>
      answer({ type: 'temporal_perspective', trigger, columns: [], response });
    const after = (answers, changes) =>
      readQuestions(
        recalled(
          'id\n1\n',
          answers.map((one, at) => known(`t${at}`, [], { answers: [one] })),
          changes,
        ),
      );

    test('comes over whole, and unconfirmed', () => {
      const { columns: _, options, effects, ...rest } = phrase('yesterday');
      expect(after([phrase('yesterday')])).toMatchObject([
        { ...rest, intent: { options, effects, user_confirmed: '' }, ambiguity: { source: 'memory:t0' } },
      ]);
    });

    test('only where its sources agree', () => {
      expect(after([phrase('yesterday'), phrase('yesterday', 'B'), phrase('today')])).toMatchObject([
        { trigger: 'today' },
      ]);
    });

    test('does not replace a question on that phrase that is here', () => {
      const own = { query_trigger: 'yesterday', clarifying_question: 'Which?', user_response: 'Own' };
      expect(after([phrase('yesterday')], { intent: own })).toMatchObject([{ response: 'Own' }]);
    });

    test('answers one that is open, and no other', () => {
      const open = {
        intent: { query_trigger: 'yesterday', clarifying_question: 'Which?' },
        ambiguity: { query_trigger: 'yesterday', source: 'inferred' },
      };
      const responses = after([phrase('today', 'B'), phrase('yesterday')], open).map(({ response }) => response);
      expect(responses).toEqual(['A', 'B']);
    });
  });
});

describe('a task', () => {
  const offers = (trace, formula, name = 'total') => known(trace, ['NET'], { tasks: [{ name, formula }] });
  const RECALLED = { name: 'total', formula: 'SUM(net)', source: 'memory:a' };
  const OWN = { name: 'total', formula: 'MIN(net)' };

  test.each([
    ["comes under this table's names", [offers('a', 'SUM(NET)')], undefined, [RECALLED]],
    ['from the first of those that agree', [offers('a', 'SUM(NET)'), offers('b', 'SUM( NET )')], undefined, [RECALLED]],
    ['not where they disagree', [offers('a', 'SUM(NET)'), offers('b', 'MAX(NET)')], undefined, []],
    [
      'beside a task of another name',
      [offers('a', 'SUM(NET)'), offers('b', 'MAX(NET)', 'most')],
      undefined,
      [RECALLED, { name: 'most', formula: 'MAX(net)', source: 'memory:b' }],
    ],
    ['not if it needs a column that is missing', [offers('a', 'SUM(tax)')], undefined, []],
    ["never over a person's", [offers('a', 'SUM(NET)')], OWN, [OWN]],
    ['follows its origin', [offers('a', 'SUM(NET)')], { ...RECALLED, formula: 'MAX(net)' }, [RECALLED]],
  ])('%s', (_, sources, task, expected) => {
    expect(filledRows(recalled('net\n5\n', sources, task && { tasks: task }).tasks)).toEqual(expected);
  });
});
