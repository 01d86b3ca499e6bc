import { describe, expect, test } from 'vitest';
import { byImpact } from '../../../src/tql/ask/impact.ts';
import { refreshNotes } from '../../../src/tql/compose/refresh.ts';
import { detectInNotes } from '../../../src/tql/detect/detectors.ts';
import { formatEffect, parseEffect } from '../../../src/tql/model/effects.ts';
import { readQuestions } from '../../../src/tql/model/question.ts';
import { upsert } from '../../../src/tql/model/rows.ts';
import { profileTable } from '../../../src/tql/profile/profile.ts';
import { versionOf } from '../../../src/tql/table/version.ts';
import { answered, asked } from '../../support/asking.ts';
import { day, dice, tableOf, times } from '../../support/generated.ts';
import { csv, documentOf } from '../../support/tables.ts';

const definitionIn = ({ meaning }) => meaning.rows.at(-1).definition;
const responses = (document) => readQuestions(document).map(({ response }) => response);

function defined(document, definition) {
  const row = { column: document.table.columns.at(-1), definition, user_confirmed: 'true', source: 'finance' };
  return { ...document, ...detectInNotes(upsert(document, 'meaning', row)) };
}

function withTable(document, { table }) {
  const read = versionOf({ ...document, table }).table;
  return { ...document, ...refreshNotes(document, read, profileTable(read)).notes, table };
}

describe('a changed answer', () => {
  test.each([
    ['id,amount A,1', 'currency', 'USD', 'EUR', 'Net. In EUR.'],
    ['id,amount A,1', 'currency', 'USD', 'Not money', 'Net.'],
    ['id,amount A,1', 'currency', 'USD', 'dismissed', 'Net.'],
    ['id,users_k A,1', 'unit_scale', '2', 'As written', 'Net.'],
    ['id,at A,2024-01-02T10:00', 'temporal_perspective', 'UTC', 'Europe/Oslo', 'Net. Times are in Europe/Oslo.'],
    [
      'id,churn A,0.5',
      'percent_or_fraction',
      'Percentages, out of a hundred',
      'Fractions, out of one',
      'Net. Fractions, out of one.',
    ],
  ])('takes the place of its sentence: %s, %s, %s to %s', (text, type, first, second, definition) => {
    const document = defined(documentOf(csv(text)), 'Net');
    expect(definitionIn(answered(answered(document, type, first), type, second))).toBe(definition);
  });

  test('leaves what was written after it', () => {
    const document = defined(answered(documentOf(csv('id,amount A,1')), 'currency', 'USD'), 'In USD. Net of fees.');
    expect(definitionIn(answered(document, 'currency', 'EUR'))).toBe('In EUR. Net of fees.');
  });

  test('takes back what it wrote into @structure', () => {
    const missing = answered(documentOf(csv('id,v a,3 b,5 c,8 d,-999')), 'sentinel', 'Missing');
    expect(asked(missing, 'SUM(v)').values).toEqual(['16']);
    expect(asked(answered(missing, 'sentinel', 'A real value'), 'SUM(v)').values).toEqual(['-983']);
  });
});

describe('a definition', () => {
  test.each([
    ['id,users_k A,1', 'unit_scale', '2', 'In whole users', 'Users who logged in'],
    ['id,users_k A,1', 'unit_scale', '2', 'In millions', 'Thousands of users'],
    ['id,amount A,1', 'currency', 'USD', 'In euros', 'In dollars, or EUR where noted'],
    ['id,at A,2024-01-02T10:00', 'temporal_perspective', 'UTC', 'Clocks of Asia/Tokyo', 'When it arrived'],
    ['id,churn A,0.5', 'percent_or_fraction', '1', 'A fraction', 'Percent of accounts'],
  ])('reopens an answer that it contradicts, and no other: %s, %s', (text, type, option, contrary, neutral) => {
    const document = answered(documentOf(csv(text)), type, option);
    expect(responses(defined(document, contrary))).not.toContain(option);
    expect(responses(defined(document, neutral))).toEqual([option]);
  });
});

describe('the cells', () => {
  test('take back a currency that they contradict', () => {
    const document = answered(documentOf(csv('id,amount A,1 B,2')), 'currency', 'USD');
    const pounds = withTable(document, documentOf(csv('id,amount A,£1 B,£2')));
    expect([responses(pounds), definitionIn(pounds)]).toEqual([[], '']);
    expect(definitionIn(withTable(document, documentOf(csv('id,amount A,$1 B,$2'))))).toBe('In USD.');
    expect(readQuestions(defined(pounds, 'In USD'))).toMatchObject([{ cause: 'currency.contradicted' }]);
  });

  const rising = tableOf(times(12, (at) => [day(at), at * at]));

  test('take back a running total that has stopped running', () => {
    const document = answered(rising, 'cumulative', 'A running total, not to be added up');
    const daily = withTable(document, tableOf(times(12, (at) => [day(at), at % 2 ? 9 : 4])));
    expect([asked(daily, 'SUM(qb)').values, definitionIn(daily)]).toEqual([['78'], '']);
    const shorter = withTable(document, tableOf(times(4, (at) => [day(at), at * at])));
    expect(asked(shorter, 'SUM(qb)').values).toEqual(['9']);
  });

  test('take back an answer that needs a column which has gone', () => {
    const document = answered(documentOf(csv('id,v,unit a,3,kg b,40,lb')), 'mixed_units', 'One figure for each');
    expect(asked(withTable(document, documentOf(csv('id,v a,3 b,40'))), 'SUM(v)').values).toEqual(['43']);
  });

  test('give an effect to an answer that an earlier release knew none for', () => {
    const document = answered(rising, 'cumulative', 'A running total, not to be added up');
    const old = {
      ...document,
      ...upsert(document, 'intent', { ...document.intent.rows[0], effects: '[unknown, none]' }),
    };
    expect(asked(old, 'SUM(qb)').certain).toBe(false);
    expect(asked(withTable(old, rising), 'SUM(qb)')).toMatchObject({ values: ['121'], certain: true });
  });

  test('leave evidence alone until it is far off', () => {
    const rates = (greatest) => documentOf(csv(`id,churn a,0.1 b,${greatest}`));
    const evidence = (greatest) => readQuestions(withTable(rates(0.5), rates(greatest)))[0].evidence;
    expect([evidence(0.6), evidence(60)]).toEqual([expect.stringMatching(/0\.5$/), expect.stringMatching(/60$/)]);
  });
});

test('two questions of one type about a column both keep their evidence', () => {
  const [first, second] = readQuestions(documentOf(csv('id,v a,3 b,5 c,8 d,-999 e,*')));
  expect(first.evidence).toMatch(/-999.*\* stands/);
  expect(second.evidence).toBe(first.evidence);
});

test('questions are ordered by how much they can change a result', () => {
  const d = dice(1);
  const rows = times(40, (at) => [
    `r${at}`,
    d.between(1, 99),
    at === 5 ? '<5' : d.between(50, 900),
    at % 9 ? d.between(1, 300) : -99,
    d.between(1, 9),
  ]);
  const document = tableOf(rows, ['id', 'price', 'lead', 'depth', 'users_k']);
  const types = byImpact(readQuestions(document), versionOf(document)).map(({ type }) => type);
  expect(types).toEqual(['unit_scale', 'sentinel', 'censored_value', 'currency']);
});

test.each([
  "last by 'day' within 'a b' 'by'",
  "peaks by 'year' 'month'",
  'last',
  'rise',
  'once',
  "once within 'it''s'",
  "once besides 'batch'",
  'each',
  "each by 'unit'",
  'bound halfway',
])('the effect "%s" reads back as it is written', (text) => {
  expect(formatEffect(parseEffect(text))).toBe(text);
});

test.each(['last week', 'each region', 'bound 5'])('"%s" is no effect', (text) => {
  expect(parseEffect(text)).toBeUndefined();
});
