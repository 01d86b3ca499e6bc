import { describe, expect, test } from 'vitest';
import { refreshNotes } from '../../src/tql/compose/refresh.ts';
import { readQuestions } from '../../src/tql/model/question.ts';
import { profileTable } from '../../src/tql/profile/profile.ts';
import { tableOf } from '../../src/tql/table/table.ts';
import { notesWith } from '../support/notes.ts';
import { documentOf, lines } from '../support/tables.ts';

const asked = (csv) => readQuestions(documentOf(csv)).map(({ type, columns }) => `${type}: ${columns.join(' ')}`);

/** The questions about a column with these cells, of which a person may have written a row of `@structure`. */
function questionsOn(cells, { name = 'v', declared } = {}) {
  const table = tableOf({ columns: [name], rows: cells.map((text) => ({ [name]: String(text) })) });
  const notes = notesWith({ structure: declared ? [{ column: name, ...declared, source: 'finance' }] : [] });
  return readQuestions(refreshNotes(notes, table, profileTable(table)).notes);
}

test.each([
  ['id,at\n1,2024-01-05 10:00\n', 'temporal_perspective: at'],
  ['id,mass\n1,1.234\n2,5.678\n', 'number_format: mass'],
  ['id,users_k\n1,4\n', 'unit_scale: users_k'],
  ['id,Debt ($bn)\n1,4\n', 'unit_scale: Debt ($bn)'],
  ['id,t,u\n1,4,-999\n2,-999,7\n3,6,8\n', 'sentinel: t u'],
  ['id,churn_rate\n1,0.4\n2,0.1\n', 'percent_or_fraction: churn_rate'],
  ['id,price\n1,4\n', 'currency: price'],
  ['id,total,currency\n1,4,USD\n2,5,EUR\n', 'currency: total'],
  ['id,paid\n1,$4\n2,€5\n', 'currency: paid'],
  ['id,mass\n1,4 kg\n2,500 g\n', 'mixed_units: mass'],
  ['id,mass\n1,5\n2,6\n3,700 g\n', 'mixed_units: mass'],
  ['id,v\n1,5\n2,6\n3,7 EUR\n', 'currency: v'],
  ['id,v\n1,100\n2,50 OD\n3,20 OD\n', 'mixed_units: v'],
  ['id,v\n1,100 d\n2,50 c\n', 'mixed_units: v'],
  ['id,price_gbp\n1,50 p\n2,1.20\n', 'mixed_units: price_gbp'],
  ['id,v\n1,Jan-15\n2,Jan-16\n', 'date_order: v'],
  ['id,v\n1,-5\n2,6 CR\n', 'ledger_sign: v'],
  ['id,v\n1,4\n2,5\n3,TBD\n', 'stray_value: v'],
  ['id,a,b,c,d\n1,4,4,4,4\n2,5,5,5,5\n3,tbc,tbc,tbc,tbc\n', 'stray_value: a b c d'],
  ['id,v\n1,4\n2,#DIV/0!\n', 'sentinel: v'],
  ['id,v\n1,4\n2,#REF!\n', 'sentinel: v'],
  ['id;v\n1;1,5\n2;2,5\n3;3.5\n', 'number_format: v'],
  ['id,v\n1,4.00 CR\n2,5.00 DR\n', 'ledger_sign: v'],
  ['id,v\n1,25/03/55\n', 'century: v'],
  ['id,born\n1,25 Mar 21\n', 'century: born'],
  ['id,v\n1,21/03/25\n2,22/03/25\n', 'date_order: v'],
  ['id,due_date\n1,45292\n2,45700\n', 'date_as_number: due_date'],
  ['id,ts\n1,1704067200\n2,0\n', 'date_as_number: ts'],
  ['id,created\n1,1704067200000\n', 'date_as_number: created'],
  ['id,Date,Time\n1,2024-01-05,10:00\n', 'temporal_perspective: Date Time'],
  ['id,zip\n1,94110\n2,10001\n', 'identifier_as_number: zip'],
  ['id,city\n1,New York\n2,new york\n3,New York\n4,Oslo\n', 'category_variants: city'],
  ['region,units\nnorth,4\nsouth,5\nTotal,9\n', 'total_row: region'],
  ['year,units\n2020,4\n2021,5\nSource: our survey,\n', 'total_row: year'],
  [`day,signups\n${lines(10, (n) => `2024-01-${10 + n},${n * n}`)}`, 'cumulative: signups'],
])('%j asks %s', (csv, question) => {
  expect(asked(csv)).toEqual([question]);
});

test.each([
  `order_id,ordered_on,quantity,price_usd,status\n${lines(40, (n) => `${n},2024-02-${10 + (n % 18)},${1 + (n % 5)},${(n * 37) % 100}.99,${n % 3 ? 'paid' : 'open'}`)}`,
  'id,visitors,steps per day,due_date\n1,45292,45292,12\n2,45700,45700,30\n',
  'id,mass_kg,mass,v,net_eur\n1,5,5 kg,$5,5\n2,6,6 kg,6,6\n3,7 kg,7,7,7 EUR\n',
  'id,month,age,rev_usd\n1,Dec-23,6 m,5 million\n2,Jan-24,9 m,900000\n',
  'id,sold,left\n1,25 Mar 21,25/03/85\n',
  'id,v,w,x\n1,5 h,12 p,#N/A\n2,7 hrs,14,4\n',
  'id,height_m,rain_mm,temp_c\n1,1.8,4,-1\n2,1.6,0,-7\n3,1.7,9,-1\n',
  'id,grade,at_utc\n1,A+,2024-01-05 10:00\n2,A-,2024-01-05 11:00\n3,A,2024-01-06 10:00\n4,A,2024-01-07 10:00\n',
  'id,share_pct,cases_per_million\n1,45.5,12\n2,12,7\n',
  'id,weight_kg,length_cm\n1,1.234,2.5\n2,5.678,3.5\n',
  `year,population\n${lines(12, (n) => `${2000 + n},${5000 + 40 * n}`)}`,
])('a table that explains itself raises no question: %#', (csv) => {
  expect(asked(csv)).toEqual([]);
});

describe('what else is asked', () => {
  const column = (name, ...cells) => `id;${name}\n${lines(cells.length, (n) => `${n};${cells[n - 1]}`)}`;
  const times = (count, text) => Array(count).fill(text);
  const daily = (value, rows = 8) => `day,v\n${lines(rows, (n) => `2024-01-${10 + n},${value(n)}`)}`;

  test.each([
    // The type of question, the case, a table that raises it, and the nearest one that must not.
    [
      'temporal_perspective',
      'a name can give the zone',
      column('at', '2024-01-05 10:00'),
      column('at_local', '2024-01-05 10:00'),
    ],
    ['temporal_perspective', 'so can a column', 'at,v\n2024-01-05 10:00,CET\n', 'at,tz\n2024-01-05 10:00,CET\n'],
    ['unit_scale', 'm is millions, unless it is metres', column('users_m', 4), column('depth_m', 4)],
    ['unit_scale', 'mm is millions only of money', column('usd_mm', 4), column('gap_mm', 4)],
    ['unit_scale', 'a rate is no scale', column('cases (thousands)', 4), column('cases per thousand', 4)],
    ['unit_scale', 'text has no scale', column('users_k', 4), column('users_k', 'many')],
    ['currency', 'a name can give it', column('price', 4), column('price_eur', 4)],
    ['currency', 'so can the cells', column('price', 4), column('price', '€4')],
    ['currency', 'a count is no money', column('payment', 4), column('payment_count', 4)],
    ['currency', 'one currency is no mixture', 'price,ccy\n4,USD\n5,EUR\n', 'price,ccy\n4,USD\n5,USD\n'],
    ['percent_or_fraction', 'a percentage above 1 is plain', column('pct', 0.5, 1), column('pct', 0.5, 1.5)],
    ['percent_or_fraction', 'a share cannot pass 100', column('growth', -100, 5), column('growth', -101, 5)],
    ['percent_or_fraction', 'not every rate is a share', column('tax_rate', 20), column('heart_rate', 60)],
    ['percent_or_fraction', 'a sign always asks', column('v', '45%'), column('v', 45)],
    ['identifier_as_number', 'a short number is a count', column('account', 1234, 1234), column('account', 123, 123)],
    ['identifier_as_number', 'a label is never negative', column('serial', 1234, 5), column('serial', 1234, -5)],
    [
      'identifier_as_number',
      'sixteen digits, whatever the name',
      column('v', '1'.repeat(16)),
      column('v', '1'.repeat(15)),
    ],
    ['category_variants', 'a sign is no spelling', column('v', 'AB', 'ab', 'AB'), column('v', 'AB+', 'AB-', 'AB+')],
    [
      'category_variants',
      'a slip is rare',
      column('v', ...times(10, 'Pending'), 'Pendng'),
      column('v', ...times(9, 'Pending'), 'Pendng'),
    ],
    [
      'category_variants',
      'and in a long word',
      column('v', ...times(10, 'Sweden'), 'Swedan'),
      column('v', ...times(10, 'Spain'), 'Spein'),
    ],
    ['total_row', 'a total needs amounts', 'k,v\na,1\nb,2\nTotal,3\n', 'k,v\na,x\nb,y\nTotal,z\n'],
    ['cumulative', 'a running total never falls', daily((n) => n * n, 9), daily((n) => (n === 9 ? 60 : n * n), 9)],
    ['cumulative', 'it takes eight rows to tell', daily((n) => n * n), daily((n) => n * n, 7)],
    ['cumulative', 'a row number is none', daily((n) => 2 * n), daily((n) => n)],
    ['cumulative', 'a name can say so', column('units_ytd', 4), column('units', 4)],
  ])('%s: %s', (type, _, raising, quiet) => {
    const raises = (csv) => readQuestions(documentOf(csv)).some((question) => question.type === type);
    expect([raises(raising), raises(quiet)]).toEqual([true, false]);
  });
});

describe('markers of a missing value', () => {
  const effectsOn = (...args) => questionsOn(...args).map(({ intent }) => intent.effects);

  test.each([
    ['9999 far above the rest', [3, 5, 8, 9999], "'9999'"],
    ['999 far above a narrow range', [100, 105, 110, 999], "'999'"],
    ['999, the least that counts', [3, 5, 8, 999], "'999'"],
    ...[999.99, 9998, 9997, 8888, 7777].map((marker) => [`${marker}`, [3, 5, 8, marker], `'${marker}'`]),
    ['-99 as the only negative', [0, 500, 900, -99], "'-99'"],
    ['-9.99', [1.5, 2, -9.99], "'-9.99'"],
    ['-0.999', [1.5, 2, -0.999], "'-0.999'"],
    ['-999 far below other negatives', [-20, -5, 30, -999], "'-999'"],
    ['-1, repeated among counts', [0, 4, 7, -1, -1], "'-1'"],
    ['-9, repeated among counts', [0, 4, 7, -9, -9], "'-9'"],
    ['one at each end', [3, 5, -999, 9999], "'-999' '9999'"],
    ['as it is written', ['3.5', '5.5', '-999.0'], "'-999.0'"],
  ])('are asked about: %s', (_, cells, values) => {
    expect(effectsOn(cells)).toEqual([`[missing ${values}, none]`]);
  });

  test.each([
    ['99.99, which is a price', [3, 5, 8, 99.99]],
    ['999 at the top of a wide range', [100, 250, 300, 999]],
    ['999 just above a narrow one', [600, 601, 602, 999]],
    ...[19_999, 99_990].map((value) => [`${value}, which is far off but no convention`, [3, 5, 8, value]]),
    ['999 just below the others', [999, 1000, 1001]],
    ['-99 among other negatives', [-80, -5, 30, -99]],
    ['a single -1', [0, 4, 7, -1]],
    ['-1 no commoner than its neighbour', [0, 0, 4, 7, -1, -1]],
    ['-1 on a scale from -1 to 2', [0, 1, 2, -1, -1]],
    ['-9 among other negatives', [-3, 4, 7, -9, -9]],
    ['the only value', [9999, 9999]],
    ...['NA', 'n/a', 'n.d.', '\\N'].map((marker) => [`${marker}, which explains itself`, [3, marker]]),
    ['a dash among dates', ['2024-03-05', '-']],
  ])('are not asked about: %s', (_, cells) => {
    expect(effectsOn(cells)).toEqual([]);
  });

  test.each([
    [-999, ['Missing', 'A real value']],
    ['..', ['Missing', 'Zero']],
  ])('%s comes with an option for each effect', (marker, options) => {
    expect(questionsOn([3, 5, marker])).toMatchObject([{ ambiguity: { ambiguity_type: 'sentinel' }, options }]);
  });

  test('are looked for under any name but that of an identifier', () => {
    const names = ['year', 'age', 'order_id'];
    expect(names.map((name) => effectsOn([3, 5, 8, 9999], { name }).length)).toEqual([1, 1, 0]);
  });

  test.each(['-', '..', '*', 'x'])('%s may also be zero', (marker) => {
    expect(effectsOn([3, marker])).toEqual([`[missing '${marker}', same '${marker}'='0']`]);
  });
});

describe('the order of day and month', () => {
  const declared = (format) => ({ declared: { dataType: 'date', format } });

  test.each([
    ['is asked where no cell proves it', ['03/04/2021'], {}, /^03\/04\/2021 reads either way/],
    ['is asked of times too', ['03/04/2021 10:00Z'], {}, /reads either way/],
    ['is flagged where cells prove both', ['25/12/2021', '12/26/2021'], {}, /^inconsistent: 25\/12\/2021 has the day/],
    ['is asked where a month comes first, against the notes', ['12/25/2021'], declared('DD/MM/YYYY'), /cannot be read/],
    ['is asked where a day does', ['25/12/2021'], declared('MM/DD/YYYY'), /cannot be read/],
  ])('%s', (_, cells, options, evidence) => {
    expect(questionsOn(cells, options)).toMatchObject([
      {
        type: 'date_order',
        evidence: expect.stringMatching(evidence),
        options: ['Day first', 'Month first'],
        intent: { effects: '[order dmy, order mdy]' },
      },
    ]);
  });

  test.each([
    ['a cell with the day first', ['03/04/2021', '25/12/2021'], {}],
    ['a cell with the month first', ['03/04/2021', '12/25/2021'], {}],
    ['the notes', ['03/04/2021'], declared('DD/MM/YYYY')],
    ['the notes and a cell together', ['25/12/2021'], declared('DD/MM/YYYY')],
    ['days on which it makes no difference', ['04/04/2021'], {}],
    ['a column that is mostly words', ['03/04/2021', 'soon', 'later'], {}],
  ])('is settled by %s', (_, cells, options) => {
    expect(questionsOn(cells, options)).toEqual([]);
  });
});

describe('the decimal mark', () => {
  const declared = (format, dataType = 'decimal') => ({ declared: { dataType, format } });

  test.each([
    [
      'as many cells need each',
      ['1.5', '2,5'],
      'number_format.inconsistent',
      '[decimal point, decimal comma, decimal both]',
    ],
    ['a few need the other', ['1.5', '2,5', '3,5'], 'number_format.strays', '[decimal both, none]'],
  ])('may be both, where %s', (_, cells, cause, effects) => {
    expect(questionsOn(cells)).toMatchObject([{ cause, intent: { effects } }]);
  });

  test.each([
    ['is asked where no cell proves it', ['1.234'], {}, /^1\.234 is either/],
    ['is asked where the notes leave it open', ['1.234'], declared('decimal point or comma'), /is either/],
    ['is asked where a comma contradicts the notes', ['2,5'], declared(''), /^2,5 cannot be read/],
    ['is asked where a point does', ['2.5'], declared('decimal comma'), /^2\.5 cannot be read/],
  ])('%s', (_, cells, options, evidence) => {
    expect(questionsOn(cells, options)).toMatchObject([
      {
        type: 'number_format',
        evidence: expect.stringMatching(evidence),
        options: ['Decimal point', 'Decimal comma'],
        intent: { effects: '[decimal point, decimal comma]' },
      },
    ]);
  });

  test.each([
    ['a cell', ['1.234', '2,5'], {}],
    ['the notes', ['1.234'], declared('decimal comma')],
    ['notes that call the column text', ['2,5'], declared('', 'string')],
    ['a column that is mostly words', ['1.5', '2,5', 'some', 'more', 'words'], {}],
  ])('is settled by %s', (_, cells, options) => {
    expect(questionsOn(cells, options)).toEqual([]);
  });
});
