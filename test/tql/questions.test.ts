import { describe, expect, test } from 'vitest';
import { formatEffect, NO_EFFECT, parseEffect } from '../../src/tql/model/effects.ts';
import { readQuestions } from '../../src/tql/model/question.ts';
import { upsert } from '../../src/tql/model/rows.ts';
import { answerQuestion } from '../../src/tql/questions/answer.ts';
import { chooseResponse } from '../../src/tql/questions/options.ts';
import { raiseQuestions } from '../../src/tql/questions/raise.ts';
import { notesWith } from '../support/notes.ts';
import { documentOf } from '../support/tables.ts';

describe('an answer', () => {
  function answered(csv, response, author = 'finance') {
    const document = documentOf(csv);
    const [question] = readQuestions(document);
    const notes = answerQuestion(
      document,
      question,
      response === 'dismissed' ? response : chooseResponse(question, response),
      author,
    );
    return { document, notes };
  }

  const OPEN_DATES = 'v\n03.04.2021\nNA\n';

  test.each([
    // The case, a table, the response to its question, and what @structure then says.
    ['sets the day first', OPEN_DATES, 'Day first', { format: 'DD.MM.YYYY; missing NA' }],
    ['or the month', OPEN_DATES, 'Month first', { format: 'MM.DD.YYYY; missing NA' }],
    ['settles an inconsistent order', 'v\n25/12/2021\n12/25/2021\n', 'Day first', { format: 'DD/MM/YYYY' }],
    ['sets the decimal mark', 'v\n1.200\nNA\n', 'comma', { format: 'decimal comma; missing NA', maxValue: '' }],
    [
      'records a marker, and drops the range',
      'v\n3\n5\n-999\n',
      'Missing',
      { format: 'missing -999', nullAllowed: 'true', minValue: '' },
    ],
    ['makes identifiers text', 'zip\n94110\n10001\n', '1', { dataType: 'string', format: 'identifier' }],
  ])('%s', (_, csv, response, fields) => {
    expect(answered(csv, response).notes.structure.rows).toMatchObject([{ ...fields, source: 'finance' }]);
  });

  test.each([
    ['a zone', 'at\n2024-01-05 10:00\n', 'Asia/Tokyo', 'Times are in Asia/Tokyo.'],
    ['local time', 'at\n2024-01-05 10:00\n', '2', 'Local time.'],
    ['a scale', 'users_k\n4\n', '2', 'In thousands.'],
    ['a currency', 'price\n4\n', 'NOK', 'In NOK.'],
    ['what a share is', 'churn_rate\n0.4\n', '2', 'Fractions, out of one.'],
  ])('writes %s into the definition', (_, csv, response, definition) => {
    expect(answered(csv, response).notes.meaning.rows).toMatchObject([{ definition, user_confirmed: 'true' }]);
  });

  test.each([
    ['a dismissal', OPEN_DATES, 'dismissed', 'finance', 'true'],
    ["a model's", OPEN_DATES, '1', 'model:helper', 'false'],
    ['one that leaves things as they are', 'v\n3\n5\n-999\n', 'A real value', 'finance', 'true'],
  ])('changes only its question, as %s', (_, csv, response, author, user_confirmed) => {
    const { document, notes } = answered(csv, response, author);
    expect([notes.structure, notes.meaning]).toEqual([document.structure, document.meaning]);
    expect(notes.intent.rows).toMatchObject([{ user_confirmed, user_response: expect.stringMatching(/./) }]);
  });

  const QUESTION = { id: 'q', type: 'scope', options: ['Net sum', 'Net sum, rounded', '1', 'Year 2024'] };

  test.each([
    ['its text, before its number', '1', '1'],
    ['its number', '2', 'Net sum, rounded'],
    ['its text in any spelling, before a longer one', 'NET-SUM', 'Net sum'],
    ['a part of it', 'round', 'Net sum, rounded'],
  ])('names an option by %s', (_, text, option) => {
    expect(chooseResponse(QUESTION, text)).toBe(option);
  });

  test.each([
    ['net', 'matches several options'],
    ['24', 'is not an option'],
    ['', 'is not an option'],
    ['NOK', 'is not an option'],
    ['Asia/Tokyo', 'is not an option'],
  ])('%j is refused', (text, message) => {
    expect(() => chooseResponse(QUESTION, text)).toThrow(message);
  });
});

describe('a finding', () => {
  const finding = (subject, fields = {}) => ({
    ...{ cause: 'scope.first', subject, question: 'Which?', options: [['A', NO_EFFECT]], evidence: 'first' },
    ...fields,
  });
  const raise = (notes, findings, isInScope = true) => raiseQuestions(notes, findings, () => isInScope);
  const OPEN = raise(notesWith({ meaning: [{ column: 'a' }, { column: 'b' }] }), [finding('a')]);
  const ANSWERED = upsert(OPEN, 'intent', { ...OPEN.intent.rows[0], user_response: 'A' });
  const PERSONS = upsert(OPEN, 'ambiguity', { ...OPEN.ambiguity.rows[0], source: 'finance' });
  const OTHER = { cause: 'scope.other', question: 'Other?' };

  test.each([
    // The case, the notes, what is found now, and the questions that result.
    ['joins another that asks the same', OPEN, [finding('a'), finding('b')], ['a, b: Which?']],
    ['but not one with other options', OPEN, [finding('a'), finding('b', { options: [] })], ['a: Which?', 'b: Which?']],
    ['is withdrawn once it is no longer found', OPEN, [], []],
    ['unless it was answered', ANSWERED, [], ['a: Which?']],
    ["or is a person's", PERSONS, [], ['a: Which?']],
    ['is not raised again once it is answered', ANSWERED, [finding('a'), finding('b')], ['a: Which?', 'b: Which?']],
    ['nor when it is put in other words', ANSWERED, [finding('a', { question: 'Which one?' })], ['a: Which?']],
    ['is raised when its cause is a new one', ANSWERED, [finding('a', OTHER)], ['a: Which?', 'a: Other?']],
    ['unless a person has asked one of its type', PERSONS, [finding('a', OTHER)], ['a: Which?']],
    [
      'which does not cover other types',
      PERSONS,
      [finding('a', { ...OTHER, cause: 'currency.other' })],
      ['a: Which?', 'a: Other?'],
    ],
  ])('%s', (_, notes, findings, expected) => {
    expect(readQuestions(raise(notes, findings)).map(({ trigger, question }) => `${trigger}: ${question}`)).toEqual(
      expected,
    );
  });

  test('leaves the notes as they are if only its evidence is new, or another detector raised it', () => {
    expect([raise(OPEN, [finding('a', { evidence: 'second' })]), raise(OPEN, [], false)]).toEqual([OPEN, OPEN]);
  });
});

test.each([
  ['none', NO_EFFECT],
  ['zone Asia/Tokyo', { kind: 'zone', zone: 'Asia/Tokyo' }],
  ['times -0.01', { kind: 'times', factor: '-0.01' }],
  ['order mdy', { kind: 'order', order: 'mdy' }],
  ['decimal comma', { kind: 'decimal', mark: 'comma' }],
  ["missing '-9' 'it''s n a'", { kind: 'missing', values: ['-9', "it's n a"] }],
  [
    "same 'a'='b' 'c'='d'",
    {
      kind: 'same',
      pairs: [
        ['a', 'b'],
        ['c', 'd'],
      ],
    },
  ],
  ["where v = 'a'", { kind: 'where', condition: "v = 'a'" }],
  ['column net sum', { kind: 'column', name: 'net sum' }],
  ['time paid', { kind: 'time', name: 'paid' }],
  ['unknown', undefined],
])('the effect %s is read and written', (text, effect) => {
  expect([parseEffect(text), formatEffect(effect)]).toEqual([effect, text]);
});

test.each([
  'times many',
  'order ydm',
  'years from 69',
  'dates julian',
  'negative both',
  'decimal dot',
  'zone',
  'where',
  'column',
])('%s is no effect', (text) => {
  expect(parseEffect(text)).toBeUndefined();
});
