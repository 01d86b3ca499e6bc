import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { beforeToolRewrite } from '../../src/tql/compose/tool-rewrite.ts';
import { emptyNotes, rowOf } from '../../src/tql/model/facets.ts';
import { completeDocument, diffOrigins, readTql } from '../../src/tql/text/read.ts';
import { writeConversation } from '../../src/tql/text/write.ts';
import { writeNotes, writeStoredFacet } from '../../src/tql/text/write-notes.ts';
import { documents } from '../support/arbitraries.ts';
import { appended, deletes, inserts, rewritten, toolReads, updates } from '../support/tql-tool.ts';

function facet(header, ...rows) {
  const columns = header.split(';');
  return { columns, rows: rows.map((row) => rowOf(columns, row.split(';'))) };
}

const MEANING = 'column;definition;user_confirmed;source';
const INTENT = 'query_trigger;clarifying_question;options;effects;user_response;user_confirmed;cause';
const FIRST = {
  ...emptyNotes(),
  table: facet('id;n', 'A1;10', 'A2;20'),
  meaning: facet(MEANING, 'id;Order;;model:chat', 'n;Units;true;ops', 'x;;;inferred'),
  intent: facet(INTENT, 'n;Scaled?;[No, Yes];[none, times 1000];;;unit_scale.stated'),
  query: facet('origin;message;timestamp_utc', 'user;How many?;T1', 'agent;How few?;T2'),
  tasks: facet('name;description;formula;source;public', 'term:big;;n > 5;ops;true'),
};
/** The tool cannot tell it from the first. */
const CONFIRMED = { ...FIRST, meaning: facet(MEANING, 'id;Order;true;ops', 'n;Units;true;ops', 'x;;;inferred') };
const KNOWN = [FIRST, CONFIRMED];
const TEXT = writeConversation(KNOWN);

const read = (text) => readTql(text).map(completeDocument);
const restore = (text, known = KNOWN) =>
  beforeToolRewrite({ written: read(text), origins: diffOrigins(text), known }, 'finance');
const lines = ({ rows }) => rows.map((row) => Object.values(row).join(';'));
const NOTE = inserts('context', { key: 'team', value: 'ops' });
const withNote = (document) => ({ ...document, context: facet('key;value', 'team;ops') });

describe('@query', () => {
  test.each([
    ['ours', facet('origin;message;timestamp_utc', 'user;Why?;T', 'user;How?;T')],
    ["the tool's", facet('user_message;timestamp_utc', 'Why?;T', 'How?;T')],
    ['both', facet('origin;message;timestamp_utc;user_message', 'user;Why?;T;', ';;T;How?')],
    ['ours, less origin', facet('message;timestamp_utc', 'Why?;T', 'How?;T')],
  ])('in columns that are %s keeps its questions in the tool, and is read back as it was', (_, query) => {
    const text = writeConversation([{ ...FIRST, query }]);
    expect(toolReads(rewritten(text))[0].query.map((row) => row.user_message)).toEqual(['Why?', 'How?']);
    expect(read(text)[0].query).toEqual(query);
  });

  test('keeps its own names where it is stored, and in a notes file', () => {
    for (const query of [FIRST.query, facet('origin;user_message', 'user;Why?')]) {
      expect(readTql(writeStoredFacet('query', query))[0].query).toEqual(query);
      expect(readTql(writeNotes({ ...FIRST, query }))[0].query).toEqual(query);
    }
  });

  test('that was stored with origin and user_message is known in the file', () => {
    const known = [{ ...FIRST, query: facet('origin;user_message', 'user;Why?') }];
    expect(restore(writeConversation(known), known)).toEqual({ documents: known, isMended: false });
  });

  test('that the tool erased from a file of the first release comes back', () => {
    const text = appended(TEXT.replaceAll('user_message', 'message'), inserts('query', { user_message: 'Who?' }));
    const { documents } = restore(text);
    expect(documents.slice(0, 2)).toEqual(KNOWN);
    expect(lines(documents[2].query)).toEqual([...lines(FIRST.query), ';Who?;']);
  });
});

test("the tool's words for an empty diff are read only in a diff", () => {
  expect(read(rewritten(TEXT))).toHaveLength(2);
  expect(() => read('@context:\nNo changes detected.')).toThrow('line 2');
});

describe('a rewrite by the tool', () => {
  test('of any history gives that history', () => {
    // The tool takes a row of dashes for a rule, and a cell of its own `index` for a row's number.
    const plain = documents().filter(({ table }) => !table.columns.includes('index'));
    fc.assert(
      fc.property(fc.array(plain, { minLength: 1, maxLength: 2 }), (known) => {
        expect(restore(rewritten(writeConversation(known)), known)).toEqual({ documents: known, isMended: true });
      }),
    );
  });

  test.each([
    [
      'inserts a definition',
      inserts('meaning', { column: 'y', definition: 'Year' }),
      'meaning',
      [...lines(CONFIRMED.meaning), 'y;Year;true;finance'],
    ],
    [
      'rewrites a definition',
      updates('meaning', 2, { definition: 'Boxes' }),
      'meaning',
      ['id;Order;true;ops', 'n;Boxes;true;finance', 'x;;;inferred'],
    ],
    [
      'blanks a definition',
      updates('meaning', 2, { definition: '' }),
      'meaning',
      ['id;Order;true;ops', 'n;;;finance', 'x;;;inferred'],
    ],
    ['deletes a row above others', deletes('meaning', 1), 'meaning', ['n;Units;true;ops', 'x;;;inferred']],
    ['renames a term', updates('tasks', 1, { name: 'term:large' }), 'tasks', ['term:large;;n > 5;ops;true']],
    [
      'puts another row in the place of one',
      updates('tasks', 1, { name: 'total', formula: 'SUM(n)' }),
      'tasks',
      ['total;;SUM(n);;'],
    ],
    [
      'answers',
      updates('intent', 1, { user_response: 'Yes' }),
      'intent',
      ['n;Scaled?;[No, Yes];[none, times 1000];Yes;;unit_scale.stated'],
    ],
    [
      'rewords a question',
      updates('intent', 1, { clarifying_question: 'Big?' }),
      'intent',
      ['n;Big?;[No, Yes];[none, times 1000];;;unit_scale.stated'],
    ],
    [
      'changes the options',
      updates('intent', 1, { options: '[Yes, Maybe, No]' }),
      'intent',
      ['n;Scaled?;[Yes, Maybe, No];[times 1000, unknown, none];;;unit_scale.stated'],
    ],
    ['rewords a query', updates('query', 2, { user_message: 'Why?' }), 'query', ['user;How many?;T1', 'agent;Why?;T2']],
    ['blanks a query', updates('query', 1, { user_message: '' }), 'query', ['user;;T1', 'agent;How few?;T2']],
    ['deletes a query', deletes('query', 1), 'query', ['agent;How few?;T2']],
  ])('that %s changes that alone, in a new document or in place', (_, change, name, expected) => {
    for (const [text, before] of [
      [appended(TEXT, change), KNOWN],
      [rewritten(TEXT, change), [FIRST]],
    ]) {
      const changed = facet(CONFIRMED[name].columns.join(';'), ...expected);
      expect(restore(text).documents).toEqual([...before, { ...CONFIRMED, [name]: changed }]);
    }
  });

  test('that takes a change back gives the newest fields, not those of an older document that looks the same', () => {
    const text = appended(appended(TEXT, NOTE), deletes('context', 1));
    expect(restore(text).documents).toEqual([...KNOWN, withNote(CONFIRMED), CONFIRMED]);
  });

  test('that starts from an older document gives the fields of that one', () => {
    expect(restore(appended(TEXT, NOTE, 0)).documents).toEqual([...KNOWN, withNote(FIRST)]);
  });

  const LATER = { ...CONFIRMED, meaning: facet(MEANING, 'id;Invoice;true;audit') };

  test('of an old copy takes nothing from the documents that it lacks', () => {
    expect(restore(appended(TEXT, NOTE), [...KNOWN, LATER]).documents).toEqual([...KNOWN, withNote(CONFIRMED)]);
  });

  test('of an old copy takes nothing from a later edit of the same row, and may credit nobody', () => {
    const edited = { ...CONFIRMED, meaning: facet(MEANING, ...lines(CONFIRMED.meaning).with(2, 'x;Size;true;audit')) };
    const written = read(appended(TEXT, updates('meaning', 3, { definition: 'Mass' })));
    const { documents } = beforeToolRewrite({ written, origins: new Map(), known: [...KNOWN, edited, LATER] });
    expect(lines(documents[2].meaning)[2]).toBe('x;Mass;;inferred');
  });

  test('knows documents that a merge has moved', () => {
    const text = rewritten(writeConversation([FIRST, LATER]));
    expect(restore(text, [FIRST, withNote(FIRST), LATER]).documents).toEqual([FIRST, LATER]);
  });

  test('of the newest document alone has its fields', () => {
    const text = rewritten(writeConversation([LATER]), NOTE);
    expect(restore(text, [...KNOWN, LATER]).documents).toEqual([withNote(LATER)]);
  });

  test('to which a person then adds a field keeps that, and ours', () => {
    const written = read(appended(TEXT, NOTE));
    const context = facet('key;value;why', 'team;ops;asked');
    const { documents } = restore(writeConversation(written.with(2, { ...written[2], context })));
    expect(documents[2]).toEqual({ ...CONFIRMED, context });
  });

  test.each([
    ['years for names', facet('name;2024;2023', 'a;1;2')],
    ['an index that counts its rows', facet('n;index', 'a;1', 'b;2')],
    ['an index of its own', facet('n;index', 'a;7', 'b;9')],
    ['no rows', facet('id;n')],
  ])('leaves the columns of a table with %s', (_, table) => {
    const known = [{ ...FIRST, table }];
    expect(restore(appended(writeConversation(known), NOTE), known).documents).toEqual([known[0], withNote(known[0])]);
  });

  test('that edits a table with years for names leaves its columns', () => {
    const known = [{ ...FIRST, table: facet('name;2024', 'a;1') }];
    const [{ table }] = restore(
      rewritten(writeConversation(known), updates('table', 1, { 2024: '5' })),
      known,
    ).documents;
    expect(table).toEqual(facet('name;2024', 'a;5'));
  });
});

test.each([
  ['blanks a source', [FIRST, { ...FIRST, meaning: facet(MEANING, 'id;Order;;', 'n;Units;;', 'x;;;') }]],
  [
    'deletes a field everywhere',
    KNOWN.map((old) => ({ ...old, tasks: facet('name;description;formula', 'term:big;;n > 5') })),
  ],
  ['deletes all our fields from the newest document', [FIRST, read(rewritten(TEXT))[1]]],
  ['appends a document without them', [...KNOWN, read(rewritten(TEXT))[1]]],
])('a person who %s is obeyed', (_, written) => {
  expect(restore(writeConversation(written))).toEqual({ documents: written, isMended: false });
});

test('a conversation that only the tool has written stays as it is', () => {
  const text = appended(rewritten(TEXT), updates('meaning', 1, { definition: 'Invoice' }));
  for (const known of [[], read(rewritten(TEXT))])
    expect(restore(text, known)).toEqual({ documents: read(text), isMended: false });
});
