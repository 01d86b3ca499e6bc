import fc from 'fast-check';
import { expect, test } from 'vitest';
import { conversationOf } from '../../src/tql/compose/conversation.ts';
import * as tql from '../../src/tql/index.ts';
import { notesOf } from '../../src/tql/model/facets.ts';
import { formatList, parseList } from '../../src/tql/model/list.ts';
import { readTql } from '../../src/tql/text/read.ts';
import { writeNotes } from '../../src/tql/text/write-notes.ts';
import { awkwardText, documents } from '../support/arbitraries.ts';

const read = (text) => tql.getDocuments(tql.parseTqlConversationFromString(text));

test('any conversation survives .tql text', () => {
  fc.assert(
    fc.property(fc.array(documents(), { minLength: 1, maxLength: 2 }), (all) => {
      expect(read(tql.generateTqlFromConversation(conversationOf(all)))).toEqual(all);
    }),
  );
});

test('any notes survive the notes file', () => {
  fc.assert(
    fc.property(documents(), (document) => void expect(readTql(writeNotes(document))).toEqual([notesOf(document)])),
  );
});

test('any list of options survives its cell', () => {
  const items = fc.array(
    fc.oneof(awkwardText, fc.constantFrom("it's", '(a, b', '1', '000', '[x]')).filter((text) => text !== ''),
  );
  fc.assert(fc.property(items, (list) => void expect(parseList(formatList(list))).toEqual(list)));
});

test('an export has no bare pipe inside a cell, so the tql tool sees the right columns', () => {
  const data = tql.parseCsvString('index,a,b\n7,"x|y","two\nlines"\n8,0,"say ""hi"""\n');
  const document = tql.generateTqlDocument({ source: { format: 'csv', data } });
  const text = tql.generateTqlFromConversation(conversationOf([document]));
  expect(
    text
      .split('\n')[6]
      .split('|')
      .map((cell) => cell.trim()),
  ).toEqual(['', '1', '7', 'x&#124;y', 'two&#10;lines', '']);
  expect(read(text)[0].table.rows).toEqual([
    { index: '7', a: 'x|y', b: 'two\nlines' },
    { index: '8', a: '0', b: 'say "hi"' },
  ]);
});

test('the older forms are read', () => {
  const [first, second] = read(`#document[0]:
@data:
| index | v |
|---|---|
| 1 | a\\|b |
$diff(0,1):
@table[1]:
| + | 2 | ignored |
#document[1]:
@structure[1]:
| index | column | format | key |
|---|---|---|---|
| 1 | v | open|closed | true |`);
  expect(first.table.rows).toEqual([{ index: '1', v: 'a|b' }]);
  expect(second.structure.rows).toEqual([{ column: 'v', format: 'open|closed', key: 'true' }]);
});

test.each([
  ['@meaning:\n| column |\nremember this', 'line 3: "remember this" belongs to no facet'],
  ['@table[2]:\n| a |\n|---|\n| 1 |', 'line 1: @table says 2 rows, but has 1'],
  ['@meening:', 'line 1: no facet "meening"'],
  ['@tasks:\n| a |\n|---|\n| 1 | 2 |', 'line 4: 2 cells under 1 column'],
  ['#conversation[2]:\n#document[+0]:', 'the header says 2 documents, but the file has 1'],
  ['@context:\n@context:', 'line 2: a second @context'],
])('%j is refused with its line', (text, message) => {
  expect(() => read(text)).toThrow(message);
});

test.each([
  ['sales.csv@meaning[1].definition', { trace: 'sales.csv', facet: 'meaning', row: 1, column: 'definition' }],
  ['#document[2].@context[0].user_timezone', { document: 2, facet: 'context', row: 0, column: 'user_timezone' }],
  ['a@b#1.csv$diff(0,1).@table["7"]', { trace: 'a@b#1.csv', diff: { from: 0, to: 1 }, facet: 'table', row: '7' }],
  ['s@meaning[price [net]].definition', { trace: 's', facet: 'meaning', row: 'price [net]', column: 'definition' }],
])('the reference %s is read', (text, reference) => {
  expect(tql.parseReference(text)).toEqual(reference);
});

test('rows are edited in memory by an index from 1, and each change appends a diff and a document', () => {
  const document = tql.generateTqlDocument({ source: { format: 'csv', data: tql.parseCsvString('id,v\n1,a\n2,b\n') } });
  const conversation = tql.applyChangesToConversation({ sequence: [{ '#document[+0]': document }] }, (draft) => {
    tql.updateRowInMemory(draft, 'table', 2, { v: 'z' });
    tql.deleteRowInMemory(draft, 'table', 1);
  });
  expect(conversation.sequence[1]).toEqual({
    '$diff[+0→+1]': [
      { op: 'remove', path: '/table/rows/0' },
      { op: 'replace', path: '/table/rows/0/v', value: 'z' },
    ],
  });
  expect(document.table.rows).toHaveLength(2);
  expect(() => tql.deleteRowInMemory(document, 'table', 0)).toThrow('there is no row 0');
});
