import { describe, expect, test } from 'vitest';
import { findDisagreements } from '../../../src/tql/memory/disagreements.ts';
import { searchEntries } from '../../../src/tql/memory/search.ts';
import { suggestDefinitions } from '../../../src/tql/memory/suggest.ts';
import { answer, defined, known } from '../../support/knowledge.ts';

describe('a search', () => {
  const ENTRY = known('a', [defined('net_amount', 'After refunds and chargebacks, in euros of 2024'), 'undefined']);

  test.each([
    ['a name in another spelling', 'NetAmount', true],
    ['part of a name', 'tamo', true],
    ['a slip across the words of a name', 'netamuont', true],
    ['the start of a word', 'ref', true],
    ['words in any order', 'euros after', true],
    ['words of the name and of the definition', 'amount refunds', true],
    ['a wrong letter, early', 'rafunds', true],
    ['a wrong letter, late', 'refundz', true],
    ['a missing letter', 'refnds', true],
    ['two letters swapped', 'reufnds', true],
    ['one slip in four letters', 'uros', true],
    ['two slips in a long word', 'chirgebaks', true],
    ['not three slips there', 'chirgebuks', false],
    ['not two in eight letters', 'rafundss', false],
    ['not one in three letters', 'amd', false],
    ['not one in a number', '2025', false],
    ['not the middle of a word', 'back', false],
    ['not where one word is missing', 'refunds dollars', false],
    ['not a column with no definition', 'undefined', false],
    ['not for no words at all', ' - ', false],
  ])('finds %s', (_, text, isFound) => {
    const hit = { trace: 'a', column: 'net_amount', author: 'finance', origin: 'local', confirmed: true };
    expect(searchEntries([ENTRY], text)).toMatchObject(isFound ? [hit] : []);
  });

  test.each(['refunds', 'chargebacks'])('forgives a wrong, missing or extra letter at each place of %s', (word) => {
    const slips = [...word].flatMap((letter, at) =>
      ['z', '', `z${letter}`].map((typed) => word.slice(0, at) + typed + word.slice(at + 1)),
    );
    expect(slips.filter((text) => searchEntries([ENTRY], text).length === 0)).toEqual([]);
  });

  test.each([
    ['two slips in its outer thirds', 'Chargebacks', 'zhargebackz'],
    ['two slips in its first two', 'Chargebacks', 'zharzebacks'],
    ['two slips in its last two', 'Chargebacks', 'charzebackz'],
    ['a swap in its middle', 'REFUNDS', 'refnuds'],
    ['an accent', 'At the café', 'CAFÉ'],
    ['a currency sign', 'In US$', 'us$'],
  ])('finds a word with %s', (_, definition, text) => {
    expect(searchEntries([known('a', [defined('v', definition)])], text)).toHaveLength(1);
  });

  test('ranks by how the name fits, then by confirmation, then by trace, and repeats nothing', () => {
    const ranked = [
      known('y', [defined('Cost', 'A')]),
      known('z', [defined('cost', 'A')]),
      known('d', [defined('cost', 'A', { confirmed: false })]),
      known('c', [defined('unit_cost', 'A')]),
      known('b', [defined('cots', 'A')]),
      known('a', [defined('price', 'The cost')]),
    ];
    const hits = searchEntries([...ranked.toReversed(), { ...ranked[0], origin: 'remote' }], 'cost');
    expect(hits.map(({ trace }) => trace).join('')).toBe('yzdcba');
  });
});

describe('a suggestion', () => {
  const NOW = new Date('2025-03-04T19:00:00Z');
  const OWN = known('own', ['id', 'net', 'tax', 'fee']);
  const related = (trace, column, more) =>
    known(trace, [column, ...OWN.columns.filter(({ name }) => name !== column.name)], more);
  const NET = defined('net', 'Net');

  test.each([
    // The case, the other traces, and the best suggestion's score and one of its reasons.
    [
      'has the full score from a new, confirmed, related trace',
      [related('a', NET)],
      1,
      'same dataset: 100% of columns match',
    ],
    ['half of it is likeness', [known('a', [NET, 'tax'])], 0.75, 'same name in another dataset'],
    ['a quarter is confirmation', [related('a', { ...NET, confirmed: false })], 0.75, 'not confirmed'],
    [
      '15% is agreement',
      [related('a', NET), related('b', NET), related('c', defined('net', 'Gross'))],
      0.95,
      '2 of 3 sources say so',
    ],
    ['10% halves in a year', [related('a', NET, { time: '2024-03-04T18:00:00Z' })], 0.95, 'updated 365 days ago'],
    ['a clock that is ahead gains nothing', [related('a', NET, { time: '2030-01-01T00:00:00Z' })], 1, 'updated today'],
    ['a generic name counts within a dataset', [related('a', defined('id', 'Order'))], 1, 'confirmed by finance'],
  ])('%s', (_, entries, score, reason) => {
    expect(suggestDefinitions(OWN, entries, NOW)[0]).toMatchObject({
      trace: 'a',
      score,
      reasons: expect.arrayContaining([reason]),
    });
  });

  test.each([
    ['a generic name in another dataset', known('a', [defined('id', 'Order'), 'tax'])],
    ['a column of another kind', related('a', { ...NET, type: 'date' })],
    ['a row that was only recalled', related('a', { ...NET, author: 'memory:b' })],
    ['a column that is distinct', related('a', { ...NET, distinctFrom: ['own'] })],
  ])('never comes from %s', (_, entry) => {
    expect(suggestDefinitions(OWN, [entry], NOW)).toEqual([]);
  });

  test('comes by column, once for each definition, from its best source, and best first', () => {
    const entries = [
      known('a', [defined('tax', 'Tax'), defined('net', 'Gross')]),
      known('b', [defined('net', 'net.')]),
      related('c', NET),
    ];
    const listed = suggestDefinitions(OWN, entries, NOW).map(
      ({ column, definition, trace }) => `${column} ${definition} ${trace}`,
    );
    expect(listed).toEqual(['net Net c', 'net Gross a', 'tax Tax a']);
  });

  test.each([
    [true, ['Gross']],
    [false, ['Net', 'Gross']],
  ])('repeats the definition that is here only while it is unconfirmed: %s', (confirmed, expected) => {
    const own = related('own', defined('net', 'NET', { confirmed }));
    const suggestions = suggestDefinitions(own, [related('a', NET), related('b', defined('net', 'Gross'))], NOW);
    expect(suggestions.map(({ definition }) => definition)).toEqual(expected);
  });
});

describe('a disagreement', () => {
  const sales = (trace, column, more) => known(trace, [column, 'shop', 'till'], more);
  const stock = (trace, column) => known(trace, [column, 'shelf', 'aisle']);
  const net = (definition, more) => defined('net', definition, more);
  const typed = (dataType) => ({ name: 'net', type: dataType, constraints: { dataType } });
  const answering = (trace, response) => sales(trace, 'net', { answers: [answer({ response })] });

  test.each([
    ['is two definitions', [sales('a', net('A')), sales('b', defined('NET', 'B'))], ['definition: a b']],
    ['not two spellings of one', [sales('a', net('Net sum.')), sales('b', net('net  sum'))], []],
    ['not against an unconfirmed one', [sales('a', net('A')), sales('b', net('B', { confirmed: false }))], []],
    ['not across datasets', [sales('a', net('A')), stock('b', net('B'))], []],
    ['not once either calls them distinct', [sales('a', net('A')), sales('b', net('B', { distinctFrom: ['a'] }))], []],
    [
      'leaves out a trace that is distinct from those it differs from',
      [sales('a', net('A')), sales('b', net('A', { distinctFrom: ['c'] })), sales('c', net('B'))],
      ['definition: a c'],
    ],
    [
      'is one for each dataset',
      [sales('a', net('A')), stock('b', net('A')), sales('c', net('B')), stock('d', net('B'))],
      ['definition: a c', 'definition: b d'],
    ],
    ['is two confirmed types', [sales('a', typed('integer')), sales('b', typed('decimal'))], ['type: a b']],
    ['not two kinds of text', [sales('a', typed('string')), sales('b', typed('enum'))], []],
    ['not two inferred types', [sales('a', { name: 'net', type: 'integer' }), sales('b', 'net')], []],
    [
      'is one for each column, and for each thing that is said of it',
      [
        known('a', [net('A', typed('integer')), defined('tax', 'A')]),
        known('b', [net('B', typed('decimal')), defined('tax', 'B')]),
      ],
      ['definition: a b', 'type: a b', 'definition: a b'],
    ],
    ['is two answers', [answering('a', 'A'), answering('b', 'B')], ['Which?: a b']],
  ])('%s', (_, entries, expected) => {
    const traces = ({ definitions }) => definitions.map(({ trace }) => trace).join(' ');
    expect(findDisagreements(entries).map((found) => `${found.about}: ${traces(found)}`)).toEqual(expected);
  });

  test("gives each trace's own name, text and author", () => {
    const entries = [sales('a', net('A')), sales('b', defined('NET', 'B', { author: 'ops' }), { origin: 'remote' })];
    expect(findDisagreements(entries)).toMatchObject([
      { column: 'net', definitions: [{}, { column: 'NET', definition: 'B', author: 'ops', origin: 'remote' }] },
    ]);
  });
});
