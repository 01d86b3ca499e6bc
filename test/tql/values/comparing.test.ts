import { describe, expect, test } from 'vitest';
import { askQuestion } from '../../../src/tql/ask/ask.ts';
import { plainColumns } from '../../../src/tql/formula/cells.ts';
import { rowFilter } from '../../../src/tql/formula/filter.ts';
import { parseCondition } from '../../../src/tql/formula/parse.ts';
import { readQuestions } from '../../../src/tql/model/question.ts';
import { answerQuestion } from '../../../src/tql/questions/answer.ts';
import { versionOf } from '../../../src/tql/table/version.ts';
import { notesWith } from '../../support/notes.ts';
import { documentOf, lines } from '../../support/tables.ts';

const NOW = new Date('2025-05-14T18:00:00Z');

describe('a condition', () => {
  const filter = (condition, notes) =>
    rowFilter(parseCondition(condition, ['v']), plainColumns(['v'], notes), (instant) => instant);

  test.each([
    // The rule, the column's type, a cell, a condition on it, and whether that holds.
    ['compares numbers by value', 'decimal', '1,000.50', 'v = 1000.5', true],
    ['also in quotes', 'decimal', '9', "v < '10'", true],
    ['and against text that holds one', 'string', '9', 'v < 10', true],
    ['compares a code as it is written', 'string', '007', "v = '7'", false],
    ['compares text by its case', 'string', 'Oslo', "v = 'oslo'", false],
    ['compares dates by value', 'date', '5 Mar 2024', "v > '2024-02-28'", true],
    ['counts a time as its day against a day', 'datetime', '2024-03-05 23:59', "v <= '2024-03-05'", true],
    ['on either side', 'datetime', '2024-03-05', "v = '2024-03-05 10:00'", true],
    ['compares times to the second', 'datetime', '2024-03-05 10:00:01', "v > '2024-03-05 10:00'", true],
    ['reads PM', 'datetime', '5 Mar 2024 2:00 PM', "v = '2024-03-05 14:00'", true],
    [
      'compares instants where both have a zone',
      'datetime',
      '2024-03-05T10:00+02:00',
      "v = '2024-03-05T03:00-05:00'",
      true,
    ],
    [
      "and by the asker's clock where one has none",
      'datetime',
      '2024-03-05 15:00',
      "v = '2024-03-05T10:00-05:00'",
      true,
    ],
    ['takes a marker for null', 'integer', 'NA', 'v IS NULL', true],
    ['but not a cell that it cannot read', 'integer', 'oops', 'v IS NULL', false],
    ['is unknown of a blank, even when it is negated', 'integer', '', 'NOT v = 5', null],
  ])('%s', (_, dataType, cell, condition, holds) => {
    const notes = notesWith({ structure: [{ column: 'v', dataType, format: 'missing NA' }] });
    expect(filter(condition, notes).test([cell])).toBe(holds);
  });

  test.each([
    ["v < '03/04/2021'", 'could be more than one date'],
    ["'many' > 5", 'is used as a number'],
  ])('%s is refused', (condition, message) => {
    expect(() => filter(condition, documentOf('v\n2021-04-03\n'))).toThrow(message);
  });
});

function answers(document, inquiry) {
  const setting = { now: NOW, systemZone: 'UTC', origin: 'user' };
  return askQuestion(versionOf(document), { question: 'q', ...inquiry }, setting).result.answers.map(
    ({ value }) => value,
  );
}

test.each([
  ['SUM(v)', '21'],
  ['AVG(v)', '5.25'],
  ['MEDIAN(v)', '5.5'],
  ['MEDIAN(v WHERE id > 1)', '2'],
  ['MIN(v)', '1'],
  ['MAX(v)', '9'],
  ['COUNT(*)', '5'],
  ['COUNT(v)', '4'],
  ['COUNT(DISTINCT v)', '3'],
  ['SUM(v WHERE id > 5)', '0'],
  ...['AVG', 'MEDIAN', 'MIN'].map((name) => [`${name}(v WHERE id > 5)`, null]),
])('%s leaves out blanks, and takes two spellings for one value', (formula, value) => {
  expect(answers(documentOf('id,v\n1,9\n2,9.0\n3,\n4,1\n5,2\n'), { formula })).toEqual([value]);
});

describe('a period', () => {
  /** Yesterday in Lima, which is five hours behind UTC. The rows are worth 1, 10, 100 and 1,000. */
  function yesterday(times, zoneOfTimes) {
    let document = documentOf(`at,v\n${lines(times.length, (n) => `${times[n - 1]},${10 ** (n - 1)}`)}`);
    const [open] = readQuestions(document);
    if (open) document = { ...document, ...answerQuestion(document, open, zoneOfTimes, 'finance') };
    return answers(document, { question: 'yesterday', formula: 'SUM(v)', timezone: 'America/Lima' });
  }

  test('holds days from its first to its last', () => {
    expect(yesterday(['2025-05-12', '2025-05-13', '2025-05-14'])).toEqual(['10']);
  });

  test('holds instants from its start, and not at its end, in UTC or in the zone of whoever asks', () => {
    const times = ['2025-05-13T01:59+02:00', '2025-05-12T19:00-05:00', '2025-05-13T05:00Z', '2025-05-14T00:00Z'];
    expect(yesterday(times)).toEqual(['110', '1100']);
  });

  test('holds times that name no zone by the zone that they are said to be in', () => {
    const times = ['2025-05-13 08:59', '2025-05-13 09:00', '2025-05-13 14:00', '2025-05-14 09:00'];
    expect(yesterday(times, 'Asia/Tokyo')).toEqual(['110', '1100']);
  });
});
