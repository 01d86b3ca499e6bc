import { describe, expect, test } from 'vitest';
import * as tql from '../../src/tql/index.ts';
import { FACETS } from '../../src/tql/model/facets.ts';
import { documentOf } from '../support/tables.ts';

const CSV = 'id,n\nA1,10\nA2,20\n';
const start = (document = documentOf(CSV)) => ({ sequence: [{ '#document[+0]': document }] });
const keysOf = ({ sequence }) => sequence.flatMap(Object.keys);
const notes =
  (...keys) =>
  (document) =>
    tql.insertRowsInMemory(
      document,
      'context',
      keys.map((key) => ({ key, value: 'x' })),
    );
const contextOf = (document) => document.context.rows.map(({ key }) => key);

function withKeys(...keys) {
  const document = documentOf(CSV);
  notes(...keys)(document);
  return document;
}

describe('applyChangesToConversation', () => {
  const second = tql.applyChangesToConversation(start(), notes('a'));
  const third = tql.applyChangesToConversation(second, notes('b'), 0);

  test('starts from the document that its third argument names, and so does the diff', () => {
    expect(tql.getDocuments(third).map(contextOf)).toEqual([[], ['a'], ['b']]);
    expect(third.sequence[3]).toEqual({
      '$diff[+0→+2]': [{ op: 'add', path: '/context/rows/0', value: { key: 'b', value: 'x' } }],
    });
    expect([second, third].map(tql.getDocumentCount)).toEqual([2, 3]);
  });

  test('gives a diff that keeps its origin through text', () => {
    const text = tql.generateTqlFromConversation(third);
    expect(text).toMatch(/\$diff\[\+0→\+2]:\n@context\[1]:\n\n.*\n.*\n\| \+ .* b /);
    expect(keysOf(tql.parseTqlConversationFromString(text))).toEqual(keysOf(third));
  });

  test.each([-1, 2, 0.5])('refuses document %s', (number) => {
    expect(() => tql.applyChangesToConversation(second, notes('b'), number)).toThrow(`there is no document ${number}`);
    expect(() => tql.diffConversationStep(second, 0, number)).toThrow(`there is no document ${number}`);
  });
});

describe('deleteRowsInMemory', () => {
  test.each([
    ['counts rows as they stood before', [1, 3], ['b', 'd']],
    ['takes them in any order, and each once', [3, 1, 3], ['b', 'd']],
    ['passes over one that is not there', [2, 9], ['a', 'c', 'd']],
  ])('%s', (_, indices, left) => {
    const document = withKeys('a', 'b', 'c', 'd');
    tql.deleteRowsInMemory(document, 'context', indices);
    expect(contextOf(document)).toEqual(left);
  });

  test.each([
    [[0, 9], 'there is no row 0, 9'],
    [[], 'no row is named'],
  ])('refuses %j', (indices, message) => {
    expect(() => tql.deleteRowsInMemory(withKeys('a'), 'context', indices)).toThrow(message);
  });
});

describe('a diff', () => {
  const before = withKeys('a', 'b');
  const conversation = tql.applyChangesToConversation(start(before), (document) => {
    tql.deleteRowInMemory(document, 'context', 1);
    tql.insertRowInMemory(document, 'tasks', { name: 't', formula: 'a|b' });
  });
  const diff = tql.diffConversationStep(conversation, 0, 1);
  const row = (index, key) => ({ index, key, value: 'x' });

  test('pairs rows by position, and has every facet', () => {
    expect(diff.summary).toEqual({ totalFacetsChanged: 2, totalFacetsUnchanged: 7, totalRowChanges: 3 });
    expect(diff.facets.map(({ facetName }) => facetName)).toEqual(FACETS);
    expect(diff.facets[5]).toEqual({
      facetName: 'context',
      status: 'modified',
      rowsBefore: 2,
      rowsAfter: 1,
      changes: [
        { type: 'modified', index: 1, before: row('1', 'a'), after: row('1', 'b'), modifiedFields: ['key'] },
        { type: 'removed', index: 2, before: row('2', 'b') },
      ],
    });
  });

  test('calls a facet added that had no rows, and removed that has none left', () => {
    const back = tql.diffConversationStep(conversation, 1, 0);
    expect([diff, back].map(({ facets }) => facets[7].status)).toEqual(['added', 'removed']);
  });

  test('is written as tables, in colour unless that is turned off', () => {
    expect(tql.formatDiffAsMarkdown(diff, false)).toBe(`@context[2]:

| Δ   | index | key | value |
|-----|-------|-----|-------|
| -   | 1     | a   | x     |
| +   | 1     | b   | x     |
| -   | 2     | b   | x     |

@tasks[1]:

| Δ   | index | name | description | formula  |
|-----|-------|------|-------------|----------|
| +   | 1     | t    |             | a&#124;b |`);
    expect(tql.formatDiffAsMarkdown(diff).split('\n').slice(4, 6)).toEqual([
      '\x1b[31m| -   | 1     | a   | x     |\x1b[0m',
      '\x1b[32m| +   | 1     | b   | x     |\x1b[0m',
    ]);
    expect(tql.formatDiffAsMarkdown(tql.diffConversationStep(conversation, 1, 1))).toBe('No changes detected.');
  });

  test('that is a patch can be formatted too, until it has been through JSON', () => {
    const patch = conversation.sequence[1]['$diff[+0→+1]'];
    expect(JSON.parse(tql.formatDiffAsJson(patch))).toEqual(diff);
    const plain = JSON.parse(JSON.stringify(patch));
    expect(patch).toStrictEqual(plain);
    expect(tql.applyTqlPatch(before, patch)).toEqual(tql.getLastDocument(conversation));
    expect(() => tql.formatDiffAsMarkdown(plain)).toThrow('this diff has no facets');
  });
});

describe('the text of one document', () => {
  const data = tql.parseCsvString(CSV);
  const headings = (text) => text.match(/^[@#$].*/gm);

  test('has nine facets and no other heading, and is read back', () => {
    const text = tql.generateTql(data);
    expect(headings(text).map((line) => /\w+/.exec(line)[0])).toEqual(FACETS);
    expect(text).toBe(tql.generateTqlFromJson(documentOf(CSV)));
    expect(tql.parseTqlDocumentFromString(text)).toEqual(documentOf(CSV));
  });

  test('has only the facets that are asked for, in their usual order', () => {
    expect(headings(tql.generateTql(data, { facets: ['meaning', 'table'] }))).toEqual(['@table[2]:', '@meaning[2]:']);
  });

  test('may be empty, but not several', () => {
    expect(tql.parseTqlDocumentFromString('').table.rows).toEqual([]);
    expect(() => tql.parseTqlDocumentFromString('#document[0]:\n#document[1]:')).toThrow('the text has 2 documents');
  });
});

describe("a document in that package's shape", () => {
  const shaped = (rows) => ({ ...Object.fromEntries(FACETS.map((name) => [name, { rows: [] }])), table: { rows } });
  const throughText = (document) => tql.parseTqlDocumentFromString(tql.generateTqlFromJson(document));

  test.each([
    [
      'loses row numbers',
      [
        { index: 1, n: 0 },
        { index: '2', n: 5 },
      ],
      [{ n: '0' }, { n: '5' }],
    ],
    ['keeps an index that is data', [{ index: '7', n: 'a' }], [{ index: '7', n: 'a' }]],
  ])('%s', (_, rows, read) => {
    expect(throughText(shaped(rows)).table.rows).toEqual(read);
  });

  test('can be edited, with a row that says its index', () => {
    const document = shaped([{ index: 1, n: 'a' }]);
    tql.insertRowInMemory(document, 'table', { n: 2 });
    tql.updateRowInMemory(document, 'table', 1, { index: 9, n: 'b' });
    expect(document.table).toEqual({ columns: ['n'], rows: [{ n: 'b' }, { n: '2' }] });
  });

  test('may lend a numbered row to one of ours', () => {
    const document = withKeys('a');
    document.context.rows.push({ index: 2, key: 'b', value: 5 });
    tql.deleteRowInMemory(document, 'context', 1);
    expect(document.context).toEqual({ columns: ['key', 'value'], rows: [{ key: 'b', value: '5' }] });
  });

  test('is refused where a cell is no value, or a conversation is wanted', () => {
    expect(() => tql.insertRowInMemory(shaped([]), 'context', { key: {} })).toThrow('key is not text');
    expect(() => tql.generateTqlFromConversation(shaped([]))).toThrow('this is no conversation');
  });
});

test('a message can be read, set and added as user_message', () => {
  const parsed = tql.parseTqlConversationFromString('@query:\n| origin | message |\n|-|-|\n| user | a |\n| user | b |');
  expect(tql.getLastDocument(parsed).query.rows[0].user_message).toBe('a');
  const changed = tql.applyChangesToConversation(parsed, (document) => {
    document.query.rows[0].user_message += '1';
    tql.updateRowInMemory(document, 'query', 2, { user_message: 'b1' });
    tql.insertRowInMemory(document, 'query', { user_message: 'c' });
    expect(document.query.rows[2].user_message).toBe('c');
  });
  const { query } = tql.getLastDocument(changed);
  expect(query.columns).toEqual(['origin', 'message']);
  expect(query.rows.map((row) => [row.message, row.user_message].join())).toEqual(['a1,a1', 'b1,b1', 'c,c']);
});
