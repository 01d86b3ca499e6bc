import { describe, expect, test } from 'vitest';
import { redact } from '../../../src/tql/memory/digest.ts';
import { hasRecallableNotes, knowledgeOf } from '../../../src/tql/memory/entry.ts';
import { answer, defined, known } from '../../support/knowledge.ts';
import { notesWith } from '../../support/notes.ts';

describe('what memory takes from notes', () => {
  const ABOUT = { trace: 'a.csv', commit: 'c', time: 't', author: 'committer' };
  const from = (facets) => knowledgeOf(notesWith(facets), ['net'], ABOUT);

  test.each([
    ['a confirmed one', { source: 'ops', user_confirmed: 'true' }, 'ops', true],
    ['one that nobody confirmed', { source: 'ops' }, 'ops', false],
    ["a model's", { source: 'model:helper' }, 'model:helper', false],
    ["one from the tql tool, which is the committer's", {}, 'committer', true],
    ['unless it is marked otherwise', { user_confirmed: 'false' }, 'committer', false],
  ])('a definition: %s', (_, fields, author, confirmed) => {
    const { columns } = from({ meaning: [{ column: 'net', definition: ' Net ', ...fields }] });
    expect(columns).toEqual([{ name: 'net', type: '', definition: 'Net', author, confirmed }]);
  });

  test('a type always, and the rest of @structure once it is confirmed', () => {
    const fields = { nullAllowed: 'false', dataType: 'int', minValue: '1', maxValue: '2', format: 'percent', key: 'x' };
    const columnOf = (user_confirmed) => from({ structure: [{ column: 'net', ...fields, user_confirmed }] }).columns[0];
    expect(['', 'true'].map(columnOf)).toEqual([
      { name: 'net', type: 'int' },
      { name: 'net', type: 'int', constraints: fields },
    ]);
  });

  test('the traces from which a column is distinct', () => {
    const { columns } = from({ context: [{ key: 'distinct:net', value: '[b.csv, c.csv]' }] });
    expect(columns[0].distinctFrom).toEqual(['b.csv', 'c.csv']);
  });

  test.each([
    ['a confirmed one', 'unit_scale', 'A', 'true', [answer()]],
    ["not a model's", 'unit_scale', 'A', 'false', []],
    ['not a blank', 'unit_scale', '', 'true', []],
    ['not a dismissal', 'unit_scale', 'dismissed', 'true', []],
    ['not a choice among definitions', 'conflicting_definitions', 'A', 'true', []],
  ])('an answer: %s', (_, ambiguity_type, user_response, user_confirmed, answers) => {
    const { options, effects } = answer();
    const intent = { clarifying_question: 'Which?', options, effects, user_response, user_confirmed };
    const rows = {
      ambiguity: [{ query_trigger: 'net', ambiguity_type }],
      intent: [{ query_trigger: 'net', ...intent }],
    };
    expect(from(rows).answers).toEqual(answers);
  });

  test('tasks, but for those that were only recalled', () => {
    const task = { name: 'total', description: 'All', formula: 'SUM(net)' };
    expect(from({ tasks: [task, { name: 'other', source: 'memory:b.csv' }] }).tasks).toEqual([task]);
  });

  test.each(['meaning', 'structure', 'ambiguity', 'tasks'])('the origins that rows of @%s still follow', (facet) => {
    const rows = [{ source: 'memory:b' }, { source: 'memory:b' }, { source: 'memory:c', user_confirmed: 'true' }, {}];
    expect(from({ [facet]: rows }).recalledFrom).toEqual(['b']);
  });

  test.each([
    ['a confirmed definition', known('a', ['id', defined('net', 'Net')]), true],
    ['a constraint', known('a', [{ name: 'net', constraints: {} }]), true],
    ['an answer', known('a', [], { answers: [answer()] }), true],
    ['a task', known('a', [], { tasks: [{}] }), true],
    ['an unconfirmed definition', known('a', [defined('net', 'Net', { confirmed: false })]), false],
  ])('whether %s is worth recalling', (_, knowledge, expected) => {
    expect(hasRecallableNotes(knowledge)).toBe(expected);
  });
});

describe('a digest', () => {
  const columnOf = (column) => redact(known('a', [column])).knowledge.columns[0];

  test("names the trace's version and columns, and nothing else unasked", () => {
    const { knowledge } = redact(known('a', [{ name: 'net', sample: '5' }], { recalledFrom: ['private.csv'] }));
    expect(knowledge).toStrictEqual({
      trace: 'a',
      commit: 'c',
      time: '2025-03-04T18:00:00Z',
      columns: [{ name: 'net', type: 'string' }],
      answers: [],
      tasks: [],
      recalledFrom: [],
    });
  });

  test('carries a definition only once it is confirmed', () => {
    const column = defined('net', 'Net', { type: 'int', distinctFrom: ['b'] });
    expect(columnOf(column)).toEqual(column);
    expect(columnOf({ ...column, confirmed: false })).toEqual({ name: 'net', type: 'int', distinctFrom: ['b'] });
  });

  test.each([
    ['a number format leaves', 'decimal', 'decimal comma; currency €', 'decimal comma; currency €'],
    ['markers stay', 'date', 'DD/MM/YYYY; missing NA; missing 9', 'DD/MM/YYYY'],
    ['the texts for true and false stay', 'boolean', 'true kiosk; false portal', ''],
    ["an enum's values stay, even a lone one", 'enum', 'kiosk', ''],
    ['so does a list under another type', 'string', 'kiosk|portal', ''],
  ])('carries constraints with no range: %s', (_, dataType, format, published) => {
    const constraints = { dataType, nullAllowed: 'false', key: 'true', minValue: '48151', maxValue: '70707', format };
    expect(columnOf({ name: 'net', constraints }).constraints).toEqual({
      ...constraints,
      minValue: '',
      maxValue: '',
      format: published,
    });
  });

  const SAFE = 'temporal_perspective unit_scale date_order number_format percent_or_fraction identifier_as_number';

  test.each([...SAFE.split(' '), 'cumulative', 'currency'])('carries an answer about %s', (type) => {
    const answers = [answer({ type })];
    expect(redact(known('a', [], { answers }))).toMatchObject({ knowledge: { answers }, withheld: [] });
  });

  test.each([
    // These kinds can quote cells in their wording, whatever their effects are.
    ...['sentinel', 'category_variants', 'total_row', 'scope'].map((type) => [type, '[none, none]']),
    ['currency', "[where currency = 'NOK', none]"],
    ['unit_scale', "[none, FILTER shop = 'Oslo']"],
    ['unit_scale', "[missing '-999']"],
    ['unit_scale', "[same 'a'='b']"],
  ])('withholds an answer about %s with the effects %s, and says so', (type, effects) => {
    expect(redact(known('a', [], { answers: [answer({ type, effects })] }))).toMatchObject({
      knowledge: { answers: [] },
      withheld: [`the ${type} answer on net`],
    });
  });

  test('withholds a task with a condition, and says so', () => {
    const tasks = [
      { name: 'all', formula: 'SUM(elsewhere)' },
      { name: 'shops', formula: "SUM(net where channel = 'kiosk')" },
    ];
    expect(redact(known('a', [], { tasks }))).toMatchObject({
      knowledge: { tasks: [tasks[0]] },
      withheld: ['the task shops'],
    });
  });
});
