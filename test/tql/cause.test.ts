import { describe, expect, test } from 'vitest';
import { refreshNotes } from '../../src/tql/compose/refresh.ts';
import { editedBy } from '../../src/tql/model/authorship.ts';
import { causeOfWording, identityOfCause } from '../../src/tql/model/cause.ts';
import { readQuestions } from '../../src/tql/model/question.ts';
import { labelledRows, withFacet } from '../../src/tql/model/rows.ts';
import { profileTable } from '../../src/tql/profile/profile.ts';
import { tableOf } from '../../src/tql/table/table.ts';
import { csv, documentOf } from '../support/tables.ts';

test.each([
  ['Does the day or the month come first?', 'date_order.open'],
  ['Does -999 mean that a value is missing?', 'sentinel.outlier: -999'],
  ['Does * or - mean that a value is missing, or that it is zero?', 'sentinel.symbol: * or -'],
  ['Are the rows labelled Total: all, $& totals of other rows?', 'total_row.label: Total: all, $&'],
  ['Which time zone defines "yesterday"?', 'temporal_perspective.asker: yesterday'],
])('format 1 asked %j for the cause %j', (wording, cause) => {
  expect([causeOfWording(wording), identityOfCause(cause)]).toEqual([cause, wording]);
});

test("a person's own question has no cause", () => {
  expect(causeOfWording('Does it include tax?')).toBe('');
});

// The ids are those that the first release gave.
test.each([
  ['date_order.open', 'v 03/04/2021', '9f31f808'],
  ['number_format.open', 'v 1.200', '840bb388'],
  ['currency.unstated', 'price 4', '700da8ef'],
  ['currency.mixed', 'v $4 €5', 'e59dc432'],
  ['percent_or_fraction.sign', 'v 4%', '94355894'],
  ['identifier_as_number.label', 'zip 94110 10001', 'ea7d9010'],
  ['temporal_perspective.column', 'v 2024-01-05T10:00', 'f9697ef7'],
])('%s keeps its id', (cause, table, id) => {
  expect(readQuestions(documentOf(csv(table)))).toMatchObject([{ cause, id }]);
});

describe.each([
  ['with its cause written', {}],
  ['from format 1', { cause: '' }],
])('a question %s', (_, stored) => {
  const document = documentOf(csv('v 3 5 -999'));
  const changed = (notes, fields) => withFacet(notes, 'intent', [{ ...notes.intent.rows[0], ...fields }]);
  const refreshed = (notes) =>
    refreshNotes(notes, tableOf(document.table), profileTable(tableOf(document.table))).notes;
  const reworded = (notes) => editedBy(notes, changed(notes, { clarifying_question: 'Is -999, here, a gap?' }), 'ops');
  const open = changed(document, stored);
  const [{ id, cause }] = readQuestions(open);

  test('is left as it is by a refresh', () => {
    expect(refreshed(open).intent).toEqual(open.intent);
  });

  test.each(['', 'A real value'])('keeps its id, its new words and the response %j when it is reworded', (response) => {
    const notes = refreshed(reworded(changed(open, { user_response: response })));
    expect(readQuestions(notes)).toMatchObject([{ id, cause, response, question: 'Is -999, here, a gap?' }]);
  });

  test('is the same row in a merge after that', () => {
    const labels = (notes) => [...labelledRows('intent', notes.intent).keys()];
    expect(labels(reworded(open))).toEqual(labels(open));
  });
});
