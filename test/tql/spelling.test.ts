import { describe, expect, test } from 'vitest';
import { emptyNotes } from '../../src/tql/model/facets.ts';
import { readTql } from '../../src/tql/text/read.ts';
import { respell } from '../../src/tql/text/spelling.ts';

const notes = (text) => ({ ...emptyNotes(), ...readTql(text)[0] });
const meaning = (...rows) =>
  `@meaning:\n| column | definition | source |\n${rows.map((row) => `| ${row} |`).join('\n')}`;
const context = (...keys) => `@context:\n| key | value |\n${keys.map((key) => `| ${key} | x |`).join('\n')}`;
const intent = (trigger, response = '') => `@intent:\n| query_trigger | user_response |\n| ${trigger} | ${response} |`;
const COLUMNS = ['amount', ' Net ', 'città', 'id', 'ID'];

test('headings, the index and a field with bare pipes are read in any case', () => {
  const text =
    '#Conversation[1]:\n#DOCUMENT[+0]:\n@Structure[1]:\n| Index | Format |\n| 1 | a|b |\n@TABLE[1]:\n| Index |\n| 1 |';
  expect(readTql(text)).toEqual([
    {
      structure: { columns: ['Format'], rows: [{ Format: 'a|b' }] },
      table: { columns: ['Index'], rows: [{ Index: '1' }] },
    },
  ]);
});

describe('a name takes the spelling of the one that it fits', () => {
  test.each([
    ['fields', '@structure:\n| Column | datatype | Null Allowed |', '@structure:\n| column | dataType | nullAllowed |'],
    ["fields, beside the user's own", '@tasks:\n| NAME | Owner |\n| a | b |', '@tasks:\n| name | Owner |\n| a | b |'],
    ['a column', meaning('AMOUNT | Gross |'), meaning('amount | Gross |')],
    ['a column with edge spaces', meaning('net | After fees |'), meaning('&#32;Net&#32; | After fees |')],
    ['a column whose accent is a character of its own', meaning('Citta\u0300 | Town |'), meaning('città | Town |')],
    ['keys of @context', context('User-Timezone', 'Distinct:Amount'), context('user_timezone', 'distinct:amount')],
    ['a trigger', intent('Amount'), intent('amount')],
    [
      'a row takes the place of a blank one',
      meaning('amount | |', 'id | |', 'Amount | Gross |'),
      meaning('amount | Gross |', 'id | |'),
    ],
    [
      'and of a stored guess',
      meaning('amount | Sum | inferred', 'Amount | Gross |'),
      meaning('amount | Gross |'),
      meaning('amount | Sum | inferred'),
    ],
  ])('%s', (_, written, expected, known = '') => {
    expect(respell(notes(written), notes(known), COLUMNS)).toEqual({ notes: notes(expected), doubts: [] });
  });
});

describe('a name stays as it is written', () => {
  test.each([
    ['if it is exact, though it fits another', meaning('ID | Customer |')],
    ['if it fits nothing', meaning('Price | Each |')],
    ["if it is a key of the user's own", context('Owner')],
    ['if it is a field beside the exact one', '@meaning:\n| definition | Definition |\n| a | b |'],
    ['if its facet was not edited', '@meaning:\n| Column |\n| a |', '@meaning:\n| Column |\n| a |'],
    ['if it was stored so', meaning('Amount | New |'), meaning('Amount | Old |')],
    ['if it is a stored trigger', intent('Amount', 'yes'), intent('Amount')],
  ])('%s', (_, written, known = '') => {
    expect(respell(notes(written), notes(known), COLUMNS)).toEqual({ notes: notes(written), doubts: [] });
  });

  test.each([
    ['it fits two columns', meaning('Id | Which? |'), '"Id" could be "id" or "ID"'],
    ['two fields fit', '@meaning:\n| Definition | DEFINITION |\n| a | b |', '"Definition" or "DEFINITION" could be'],
    ["its column has a person's row", meaning('amount | Net | ana', 'Amount | Gross |'), 'has a row already'],
    [
      'its column has a guess that was just edited',
      meaning('amount | Edited | inferred', 'Amount | Gross |'),
      'has a row already',
    ],
  ])('with a doubt, if %s', (_, written, doubt) => {
    expect(respell(notes(written), emptyNotes(), COLUMNS)).toEqual({
      notes: notes(written),
      doubts: [expect.stringContaining(doubt)],
    });
  });
});

test.each(['<<<<<<< HEAD', '=======', '>>>>>>> side', '||||||| merged common ancestors'])(
  'the conflict marker %s is refused with its line',
  (marker) => {
    expect(() => readTql(`${meaning('a | b |')}\n${marker}`)).toThrow(/^line 4: .* git's conflict markers/);
  },
);

test('a row that begins with blank cells is no conflict marker', () => {
  expect(readTql('@table:\n|a|b|c|d|e|f|g|\n||||||| x |')[0].table.rows[0].g).toBe('x');
});
