import { describe, expect, test } from 'vitest';
import { applicableNotes, mergeForeignNotes } from '../../../src/tql/merge/foreign.ts';
import { mergeNotes } from '../../../src/tql/merge/notes.ts';
import { described, witness } from '../../support/merges.ts';
import { filledRows, notesWith } from '../../support/notes.ts';

const version = (given) => (given.notes ? given : { notes: notesWith(given), conflicts: [] });
const merge = (base, older, newer) => mergeNotes(version(base), [version(older), version(newer)], witness);

const GONE = undefined;
const by = (source, definition, more = {}) => ({ column: 'v', ...(definition && { definition }), source, ...more });
const inMeaning = (row) => ({ meaning: row ? [row] : [] });
const BLANK = by('inferred');
const GROSS = by('audit', 'Gross');
const CONFIRMED = { user_confirmed: 'true' };

describe('one row', () => {
  test.each([
    // The case, the base, the row that wins, and the row that loses. It holds whichever is newer.
    ['an edit beats no change', GROSS, by('ops', 'Net'), GROSS],
    ["even a tool's edit", GROSS, BLANK, GROSS],
    ['a deletion beats no change', GROSS, GONE, GROSS],
    ['a new row is added', GONE, GROSS, GONE],
    ['the same edit on both sides is one', BLANK, GROSS, GROSS],
    ['a person beats inference', BLANK, GROSS, by('inferred', 'Guess')],
    ['a person beats memory', BLANK, GROSS, by('memory:a.csv', 'Net')],
    ['a person beats a model', BLANK, GROSS, by('model:helper', 'Net')],
    ['memory beats inference', BLANK, by('memory:a.csv', 'Net'), by('inferred', 'Guess')],
    ['a model beats inference', BLANK, by('model:helper', 'Net'), by('inferred', 'Guess')],
    ["a confirmed row is a person's", BLANK, by('inferred', 'Net', CONFIRMED), by('model:helper', 'Guess')],
    ['a definition beats a row that a person only touched', BLANK, by('model:helper', 'Net'), by('ops')],
    ['which still beats inference', BLANK, by('ops'), by('inferred', 'Guess')],
    ["a deletion beats a tool's edit", BLANK, GONE, by('inferred', 'Guess')],
    ["and a model's", BLANK, GONE, by('model:helper', 'Net')],
  ])('%s', (_, base, winner, loser) => {
    for (const sides of [
      [winner, loser],
      [loser, winner],
    ]) {
      const { notes, conflicts } = merge(inMeaning(base), ...sides.map(inMeaning));
      expect([filledRows(notes.meaning), conflicts]).toEqual([winner ? [winner] : [], []]);
    }
  });

  test.each([
    // The case, the base, the older side, the newer side, the row that results, and the conflicts.
    ['of two unconfirmed rows, the newer', BLANK, by('model:a', 'A'), by('memory:b', 'B'), by('memory:b', 'B'), []],
    ['two people agree', BLANK, by('finance', 'Net'), by('ops', 'Net'), by('ops', 'Net'), []],
    [
      'two people disagree',
      BLANK,
      by('finance', 'A', CONFIRMED),
      by('ops', 'B'),
      by('ops', 'B'),
      ['@meaning[v].definition: A | B'],
    ],
    [
      'one clears what the other edits',
      GROSS,
      by('finance', 'A'),
      by('ops'),
      by('ops'),
      ['@meaning[v].definition: A | '],
    ],
    [
      'the credit goes with the cells',
      GROSS,
      by('finance', 'Net'),
      by('ops', 'Gross', CONFIRMED),
      by('finance', 'Net'),
      [],
    ],
    [
      'an edit against a later deletion',
      GROSS,
      by('ops', 'Net'),
      GONE,
      by('ops', 'Net'),
      ['@meaning[v]: v,Net | deleted'],
    ],
    [
      'an edit against an earlier one',
      BLANK,
      GONE,
      by('ops', 'Net'),
      by('ops', 'Net'),
      ['@meaning[v]: deleted | v,Net'],
    ],
    [
      'a confirmation against a deletion',
      GROSS,
      { ...GROSS, ...CONFIRMED },
      GONE,
      { ...GROSS, ...CONFIRMED },
      ['@meaning[v]: v,Gross | deleted'],
    ],
  ])('%s', (_, base, older, newer, row, expected) => {
    const { notes, conflicts } = merge(...[base, older, newer].map(inMeaning));
    expect([filledRows(notes.meaning), described(conflicts)]).toEqual([[row], expected]);
  });

  test('two people edit different cells of it', () => {
    const row = (fields) => ({ structure: [{ column: 'v', source: 'audit', ...fields }] });
    const { notes, conflicts } = merge(row({}), row({ minValue: '0' }), row({ maxValue: '9' }));
    expect([notes.structure.rows, conflicts]).toMatchObject([[{ minValue: '0', maxValue: '9' }], []]);
  });

  test('a conflict belongs to its own facet, though another has a row of that name', () => {
    const disputed = merge(...[GROSS, by('finance', 'A'), by('ops', 'B')].map(inMeaning));
    const structure = (source, key) => ({ structure: [{ column: 'v', source, key }] });
    const side = { ...disputed, notes: notesWith(structure('ops', 'true'), disputed.notes) };
    const { notes, conflicts } = merge(inMeaning(GROSS), side, {
      ...inMeaning(GROSS),
      ...structure('inferred', 'false'),
    });
    expect([notes.structure.rows[0].key, conflicts]).toEqual(['true', disputed.conflicts]);
  });

  test('a conflict has the base value, or none where both sides added the row, and no whole rows', () => {
    const conflictFrom = (base) => merge(...[base, by('finance', 'A'), by('ops', 'B')].map(inMeaning)).conflicts[0];
    expect([GROSS, BLANK, GONE].map((base) => conflictFrom(base).base)).toEqual(['Gross', '', null]);
    expect(conflictFrom(GONE).sides).toEqual([0, 1].map((side) => ({ ...witness(side), value: 'AB'[side] })));
  });

  describe('with an open conflict', () => {
    const disputed = merge(...[GROSS, by('finance', 'A'), by('ops', 'B')].map(inMeaning));

    test.each([
      ['it arrives from one side', inMeaning(GROSS), inMeaning(GROSS), ['@meaning[v].definition: A | B']],
      ['it stays while nobody touches it', disputed, disputed, ['@meaning[v].definition: A | B']],
      ['it is resolved, though the row looks the same', disputed, inMeaning(by('ops', 'B')), []],
      ['it goes with its row', disputed, inMeaning(GONE), []],
      [
        'it keeps its row from a deletion that never saw it',
        inMeaning(by('ops', 'B')),
        inMeaning(GONE),
        ['@meaning[v]: v,B | deleted', '@meaning[v].definition: A | B'],
      ],
    ])('%s', (_, base, other, expected) => {
      expect(described(merge(base, disputed, other).conflicts)).toEqual(expected);
    });

    test('a side that only confirmed the row gets the credit for that', () => {
      const confirmed = by('audit', 'B', CONFIRMED);
      expect(filledRows(merge(disputed, inMeaning(confirmed), disputed).notes.meaning)).toEqual([confirmed]);
    });
  });
});

describe('a question', () => {
  const question = (source, reply = {}) => ({
    ambiguity: [{ query_trigger: 'v', ambiguity_type: 'scope', source }],
    intent: [{ query_trigger: 'v', clarifying_question: 'Which?', ...reply }],
  });
  const OPEN = question('inferred');
  const answered = (user_response) => question('inferred', { user_response, ...CONFIRMED });
  const proposed = question('model:helper', { user_response: 'Guess', user_confirmed: 'false' });

  test.each([
    // The case, the three versions, the responses that result, and the number of conflicts.
    ['an answer outlives the detector that withdrew it', OPEN, answered('A'), {}, ['A'], 0],
    ['so does a reply that was typed into the file', OPEN, question('inferred', { user_response: 'A' }), {}, ['A'], 0],
    ["a model's reply does not", OPEN, proposed, {}, [], 0],
    ['nor do new options', OPEN, question('inferred', { options: '[A]' }), {}, [], 0],
    ["an answer beats a model's later reply", OPEN, answered('A'), proposed, ['A'], 0],
    ['two answers conflict', OPEN, answered('A'), answered('B'), ['B'], 1],
    [
      "answering a person's question conflicts with deleting it",
      question('ops'),
      question('ops', { user_response: 'A' }),
      {},
      ['A'],
      1,
    ],
  ])('%s', (_, base, older, newer, responses, open) => {
    const { notes, conflicts } = merge(base, older, newer);
    expect([notes.intent.rows.map((row) => row.user_response), conflicts.length]).toEqual([responses, open]);
  });

  test('an ambiguity that a person took over outlives its detector too', () => {
    const { notes, conflicts } = merge(OPEN, question('ops'), {});
    expect([notes.ambiguity.rows, conflicts]).toMatchObject([[{ source: 'ops' }], []]);
  });
});

describe('the other facets', () => {
  const context = (values) => ({ context: Object.entries(values).map(([key, value]) => ({ key, value })) });

  test.each([
    ...['current_time_utc', 'current_time_local', 'system_timezone', 'asked_formula'].map((key) => [
      `${key}, which \`ask\` records`,
      { [key]: 'A' },
      { [key]: 'B' },
      'B',
      0,
    ]),
    [
      'a zone that `ask` recorded',
      { user_timezone: 'A', asked_timezone: 'A' },
      { user_timezone: 'B', asked_timezone: 'B' },
      'B',
      0,
    ],
    ["a person's zone against that", { user_timezone: 'A' }, { user_timezone: 'B', asked_timezone: 'B' }, 'A', 0],
    ["two people's zones", { user_timezone: 'A' }, { user_timezone: 'B' }, 'B', 1],
    ['any other key', { owner: 'A' }, { owner: 'B' }, 'B', 1],
  ])('@context: %s', (_, older, newer, value, open) => {
    const { notes, conflicts } = merge({}, context(older), context(newer));
    expect([notes.context.rows[0].value, conflicts.length]).toEqual([value, open]);
  });

  test.each([
    ['the newer, whole', ['1', '1'], ['2', '1'], ['1', '3'], ['1', '3']],
    ['the older, if the newer did not change', ['1', '1'], ['2', '2'], ['1', '1'], ['2', '2']],
    ['the older, if the newer is blank', ['1', '1'], ['2', ''], ['', ''], ['2', '']],
    ['the newer, if it has any value', ['1', '1'], ['2', '2'], ['3', ''], ['3', '']],
  ])('@score: %s', (_, base, older, newer, expected) => {
    const score = (values) => ({ score: values.map((value, index) => ({ measure: `m${index}`, value })) });
    expect(merge(score(base), score(older), score(newer)).notes.score.rows.map(({ value }) => value)).toEqual(expected);
  });

  test('@query keeps both logs, in the order of their instants', () => {
    const log = (...times) => ({ query: times.map((timestamp_utc) => ({ message: 'q', timestamp_utc })) });
    const times = ['unknown', '2025-01-01T12:00:00+05:00', '2025-01-01T08:00:00Z', '2025-01-01T09:00:00Z'];
    const { notes } = merge({}, log(times[1], times[3]), log(times[2], times[0]));
    expect(notes.query.rows.map((row) => row.timestamp_utc)).toEqual(times);
  });

  test('other rows keep their order, and follow a side that re-sorted them', () => {
    const keys = (letters) => context(Object.fromEntries(Array.from(letters, (key) => [key, 'x'])));
    const { notes } = merge(keys('abc'), keys('cba'), keys('abxcy'));
    expect(notes.context.rows.map(({ key }) => key).join('')).toBe('cbxay');
  });

  test.each([0, 1])('a facet gains and loses the columns that side %i changed', (side) => {
    const tasks = (columns, rows = []) => ({ notes: { ...notesWith(), tasks: { columns, rows } }, conflicts: [] });
    const base = tasks(['name', 'formula']);
    const sides = [base, base].with(side, tasks(['name', 'owner']));
    expect(merge(base, ...sides).notes.tasks.columns).toEqual(['name', 'owner']);
  });
});

describe("another trace's notes", () => {
  const question = (source, user_response) => ({
    ambiguity: [{ query_trigger: 'v', ambiguity_type: 'scope', source }],
    intent: [{ query_trigger: 'v', clarifying_question: 'Which?', user_response }],
  });

  test.each([
    // The case, the notes, and the facets in which anything applies to a table with the column V.
    ["a person's definition", inMeaning(GROSS), ['meaning']],
    ['not for a column that this table lacks', inMeaning({ ...GROSS, column: 'w' }), []],
    ['not a row that says nothing', inMeaning(by('audit', '', CONFIRMED)), []],
    ...['inferred', 'memory:a.csv', 'model:helper'].map((source) => [
      `not from ${source}`,
      inMeaning(by(source, 'A')),
      [],
    ]),
    ['an answered question', question('inferred', 'A'), ['ambiguity', 'intent']],
    ["a person's open question", question('audit', ''), ['ambiguity', 'intent']],
    ["not a detector's open question", question('inferred', ''), []],
    ["a person's context", { context: [{ key: 'owner', value: 'audit' }] }, ['context']],
    ['not what `ask` recorded', { context: [{ key: 'asked_formula', value: 'SUM(v)' }] }, []],
    ['no log and no score', { query: [{ message: 'q' }], score: [{ measure: 'm', value: '1' }] }, []],
  ])('apply: %s', (_, facets, expected) => {
    const notes = applicableNotes(notesWith({ meaning: [BLANK], ...facets }), ['V']);
    expect(Object.keys(notes).filter((name) => notes[name].rows.length > 0)).toEqual(expected);
  });

  test('bring only the ambiguities whose own question was answered', () => {
    const notes = notesWith({
      ambiguity: ['today', 'yesterday'].map((query_trigger) => ({ query_trigger, source: 'inferred' })),
      intent: [{ query_trigger: 'today' }, { query_trigger: 'yesterday', user_response: 'A' }],
    });
    expect(applicableNotes(notes, []).ambiguity.rows).toMatchObject([{ query_trigger: 'yesterday' }]);
  });

  test('take the names of this table', () => {
    expect(filledRows(applicableNotes(notesWith(inMeaning(GROSS)), ['V']).meaning)).toEqual([
      { ...GROSS, column: 'V' },
    ]);
  });

  const bring = (own, ...meaning) =>
    mergeForeignNotes(version(own), notesWith({ meaning }), 'import:a', () => witness(1));

  test.each([
    // The case, the row that is here, the definition that results, and the authors in conflict.
    ['fill a blank', BLANK, 'Theirs', []],
    ['update what came from them before', by('import:a', 'Old'), 'Theirs', []],
    ["leave a person's note, with a conflict", by('ops', 'Ours'), 'Ours', ['audit', 'ops']],
    ['and one from another import', by('import:b', 'Ours'), 'Ours', ['audit', 'ops']],
  ])('%s', (_, own, definition, authors) => {
    const { notes, conflicts } = bring(
      inMeaning(own),
      { ...by('finance', 'Other'), column: 'w' },
      by('audit', 'Theirs'),
    );
    expect(notes.meaning.rows.find(({ column }) => column === 'v').definition).toBe(definition);
    expect(conflicts.flatMap(({ sides }) => sides.map(({ author }) => author))).toEqual(authors);
  });

  test('remove nothing that they no longer mention, and leave open conflicts open', () => {
    const disputed = merge(...[GROSS, by('finance', 'A'), by('ops', 'B')].map(inMeaning));
    const notes = notesWith({ meaning: [by('ops', 'B'), { ...by('import:a', 'Old'), column: 'w' }] });
    const own = { notes, conflicts: [{ id: 'open', facet: 'table' }, ...disputed.conflicts] };
    expect(bring(own)).toEqual(own);
  });
});
