import fs from 'node:fs';
import { describe, expect, test } from 'vitest';
import * as tql from '../../../src/index.ts';
import { isoOfSerial } from '../../../src/store/source/workbook/dates.ts';
import { formatOf } from '../../../src/store/source/workbook/formats.ts';
import { totalsItsColumn } from '../../../src/store/source/workbook/totals.ts';
import { sandbox } from '../../support/sandbox.ts';
import { workbook, workbookParts, zipped } from '../../support/workbooks.mjs';

const traced = (sheet, options) => sandbox({ 'b.xlsx': workbook({ S: sheet }, options) });
const causes = async (box) => (await tql.questions(box.workspace)).map(({ cause }) => cause.split(':')[0]);
const column = (name, values, format) => [['id', name], ...values.map((value, at) => [`r${at}`, { value, format }])];
const PLAIN = [
  ['id', 'n'],
  ['a', 1],
  ['b', 2],
];

describe('cells', () => {
  test.each([
    ['a number that its format rounds', { value: 1.23456, format: '0.0' }, '1.23456'],
    ['a sum that binary cannot hold', 0.1 + 0.2, '0.30000000000000004'],
    ['a percentage', { value: 0.25, format: 9 }, '0.25'],
    ['a date in a built-in format', { value: 45672, format: 14 }, '2025-01-15'],
    ['a date that shows only its month', { value: 45672, format: 'mmm-yy' }, '2025-01-15'],
    ['a code whose zeros are in its format', { value: 2134, format: '00000' }, '02134'],
    ['a truth value', true, 'true'],
    ["a formula's number", { formula: 'A1*2', value: 4 }, '4'],
    ["a formula's text", { formula: 'A1&"x"', value: 'idx' }, 'idx'],
    ['a text with a leading zero', '007', '007'],
    ['a text that needs quotes', 'a, "b"\nc 😀', 'a, "b"\nc 😀'],
    ['an escaped character', 'a_x0009_b _x005F_x0041_', 'a\tb _x0041_'],
  ])('%s', async (_, cell, text) => {
    const box = await traced([
      ['id', 'n', 'v'],
      ['a', 1, cell],
      ['b', 2, cell],
    ]);
    expect(await box.get('b_S@table[0].v')).toBe(text);
  });

  test('dates of the 1904 system', async () => {
    const box = await traced(column('day', [44210, 0], 14), { is1904: true });
    expect(box.read('b_S.csv')).toBe('id,day\nr0,2025-01-15\nr1,1904-01-01\n');
  });

  test.each([
    [1, 'date', '1900-01-01'],
    [59, 'date', '1900-02-28'],
    [60, 'date', undefined],
    [61, 'date', '1900-03-01'],
    [0, 'date', undefined],
    [-5, 'date', undefined],
    [3e6, 'date', undefined],
    [45672.5, 'date', '2025-01-15T12:00:00'],
    [45672, 'datetime', '2025-01-15T00:00:00'],
    [45672.99999999999, 'datetime', '2025-01-16T00:00:00'],
    [0.75 + 0.25 / 86400, 'time', '18:00:00.250'],
    [45672.25, 'time', '2025-01-15T06:00:00'],
  ])('%d as a %s is %s', (serial, kind, iso) => {
    expect(isoOfSerial(serial, kind, false)).toBe(iso);
  });

  test.each([
    ['0.0 "days"', { kind: 'number', unit: 'days' }],
    ['[Red]#,##0', { kind: 'number', unit: '' }],
    ['#,##0.00\\ _€', { kind: 'number', unit: '' }],
    ['#,##0.00\\ [$€-407]', { kind: 'number', unit: '€' }],
    ['_("$"* #,##0.00_)', { kind: 'number', unit: '$' }],
    ['"CHF "#,##0', { kind: 'number', unit: 'CHF' }],
    ['0.0%', { kind: 'number', unit: 'percent' }],
    ['0.0"%"', { kind: 'number', unit: '%' }],
    ['[$-409]d\\-mmm\\-yy;@', { kind: 'date' }],
    ['h:mm AM/PM', { kind: 'time' }],
    ['[h]:mm', { kind: 'duration' }],
    ['"never closed', { kind: 'number', unit: '' }],
  ])('the format %s', (pattern, format) => {
    expect(formatOf(pattern)).toEqual(format);
  });

  test('prefixes, inline and rich text, and cells that do not give their places', async () => {
    const parts = workbookParts({ S: [] });
    const inline = (xml) => `<x:c t="inlineStr"><x:is>${xml}</x:is></x:c>`;
    const rich = '<x:r><x:t>to</x:t></x:r><x:r><x:t>wn</x:t></x:r><x:rPh><x:t>guide</x:t></x:rPh>';
    parts['xl/worksheets/sheet1.xml'] = `<x:worksheet xmlns:x="main"><x:sheetData>
      <x:row>${inline(rich)}${inline('<x:t>n</x:t>')}</x:row>
      <x:row>${inline('<x:t><![CDATA[A&B]]></x:t>')}<x:c><x:v>12345678901234567890</x:v></x:c></x:row>
    </x:sheetData></x:worksheet>`;
    const box = await sandbox({ 'b.xlsx': zipped(parts) });
    expect(box.read('b_S.csv')).toBe('town,n\nA&B,12345678901234567890\n');
  });

  test.each([
    [{ value: 3, comment: 'in EUR' }, '3', 'cell B4: a comment below the header'],
    [{ formula: 'B2*2' }, '#UNCALCULATED!', 'cell B4: a formula has no stored result'],
    [{ formula: '1/0', error: '#DIV/0!' }, '#DIV/0!', 'cell B4: a cell holds an error'],
    [{ value: 60, format: 14 }, '60', 'cell B4: a number is formatted as a date but is none'],
    [{ value: 1.5, format: 46 }, '1.5', 'cell B4: a duration is kept as it is stored'],
    ['1,200', '1,200', 'cell B4: a figure among numbers is stored as text'],
  ])('%j is warned of', async (cell, text, warning) => {
    const box = await traced([...PLAIN, ['c', cell]]);
    expect(await box.get('b_S@table[2].n')).toBe(text);
    expect(box.notices).toEqual([expect.stringContaining(warning)]);
  });
});

describe('layout', () => {
  const STACKED = {
    rows: [
      [null, 'Costs of travel, by team'],
      [],
      [null, 'team', 'Travel', null, null],
      [null, null, 'Air', 'Rail', 'Meals'],
      [null, 'ops', 1, 2, 3],
      [null, null, 4, 5, 6],
      [null, 'finance', 7, 8, 9],
    ],
    merges: ['B3:B4', 'C3:D3', 'B5:B6'],
  };

  test('titles stay, merged cells say what they span, and the trace is of version 1', async () => {
    const box = await traced(STACKED);
    expect(box.read('b_S.csv')).toBe(
      '"Costs of travel, by team",,,\n\nteam,Travel Air,Travel Rail,Meals\nops,1,2,3\nops,4,5,6\nfinance,7,8,9\n',
    );
    const [{ commit }] = await tql.log(box.workspace);
    expect(JSON.parse(box.git('show', `${commit}:manifest.json`))).toMatchObject({ formatVersion: 1, rows: 3 });
  });

  test('a number that is merged down is counted once', async () => {
    const box = await traced({ rows: [...PLAIN, ['c', null]], merges: ['B3:B4'] });
    expect(box.read('b_S.csv')).toBe('id,n\na,1\nb,2\nc,\n');
    expect(box.notices).toContain('cell B3: a number that is merged down is in its first row only');
  });

  test('a year that is merged down belongs to each of its rows', async () => {
    const box = await traced({
      rows: [
        ['site', 'Year', 'n'],
        ['a', 2023, 1],
        ['b', null, 2],
      ],
      merges: ['B2:B3'],
    });
    expect(box.read('b_S.csv')).toBe('site,Year,n\na,2023,1\nb,2023,2\n');
  });

  test('flags overrule the guess, and hold for later saves', async () => {
    const box = await sandbox();
    const rows = [
      ['id', 'n'],
      ['key', 'count'],
      ['a', 1],
      ['b', 2],
    ];
    await box.commit({ 'b.xlsx': workbook({ S: rows }) }, { skipLines: 1, key: ['key'] });
    box.write({ 'b.xlsx': workbook({ S: [...rows, ['c', 3]] }) });
    await box.commit();
    expect(await box.get('b_S@table[2]')).toEqual({ key: 'c', count: '3' });
    expect(await box.get('b_S@structure[key].key')).toBe('true');
  });

  test('a sheet with no header keeps its first row', async () => {
    const box = await traced([
      [1, 2.5],
      [2, 3.5],
      [3, 4.5],
      [4, 5.5],
    ]);
    expect(await box.get('b_S@table[0]')).toEqual({ column_1: '1', column_2: '2.5' });
  });

  test('the header is found again when a title is put above it', async () => {
    const box = await traced(PLAIN);
    await box.commit({ 'b.xlsx': workbook({ S: [['Counts of the first quarter'], [], ...PLAIN] }) });
    expect(await box.get('b_S@table[0]')).toEqual({ id: 'a', n: '1' });
  });

  test('a marked table shows where the header is, and which rows are only remarks', async () => {
    const rows = [['kept', 'by'], ...PLAIN];
    const remarked = await traced({ rows: [...rows, ['All figures in thousands']], table: 'A2:B4' });
    expect(remarked.read('b_S.csv')).toBe('kept,by\nid,n\na,1\nb,2\n');
    expect(remarked.notices).toEqual([expect.stringContaining('row 5: the text below')]);
    expect(await causes(remarked)).toEqual(['unit_scale.implied']);
    const outgrown = await traced({ rows: [...rows, ['c', 3]], table: 'A2:B4' });
    expect(await outgrown.get('b_S@table[2].n')).toBe('3');
  });

  test('a flag for text files is refused', async () => {
    const box = await sandbox();
    box.write({ 'b.xlsx': workbook({ S: PLAIN }) });
    expect(box.run(['commit', 'b.xlsx', '--delimiter', ';']).stderr).toContain(
      '--delimiter does not apply to a workbook',
    );
  });
});

describe('evidence', () => {
  const SOME = [0.31, 0.12, 0.25];

  test.each([
    ['1.234 is no thousand', column('weight', [3.125, 1.234, 2.345]), []],
    ['a rate in no format', column('churn rate', SOME), ['percent_or_fraction.share']],
    ['a rate in a percent format', column('churn rate', SOME, '0%'), []],
    ['a percent sign that is only shown', column('part', [31, 12, 25], '0"%"'), ['percent_or_fraction.sign']],
    ['a price in no format', column('price', SOME), ['currency.unstated']],
    ['a price in a currency format', column('price', SOME, '[$€-407]0.00'), []],
    [
      'prices in two',
      [...column('price', SOME, '"$"0.00'), ['x', { value: 0.2, format: '"£"0.00' }]],
      ['currency.formats'],
    ],
    ['a comment on a currency', [['id', { value: 'price', comment: 'In EUR' }], ...PLAIN.slice(1)], []],
    [
      'a comment on a scale',
      [['id', { value: 'n', comment: 'In thousands' }], ...PLAIN.slice(1)],
      ['unit_scale.implied'],
    ],
    [
      'a row of units',
      [
        ['id', 'n', 'mass'],
        [null, 'thousands', 'kg'],
        ['a', 1, 5],
        ['b', 2, 4],
      ],
      ['unit_scale.implied'],
    ],
    ['digits stored as text', column('account', ['4711', '1200', '3001']), []],
  ])('%s', async (_, sheet, expected) => {
    expect(await causes(await traced(sheet))).toEqual(expected);
  });

  test('types outlast an edit of the CSV file and a renamed column, but not a save in another locale', async () => {
    const box = await traced([
      ['code', 'weight'],
      ['17', 3.125],
      ['12', 1.234],
    ]);
    await box.commit({ 'b_S.csv': 'code,mass\n17,3.125\n12,1.234\n15,2.345\n' });
    expect(await box.get('b_S@structure')).toMatchObject([{ dataType: 'string' }, { dataType: 'decimal', format: '' }]);
    await box.commit({ 'b_S.csv': 'code;mass\n17;3,125\n12;1,234\n15;2,3\n' });
    expect(await box.get('b_S@structure[mass].format')).toBe('decimal comma');
  });

  const SALES = [
    ['region', 'n'],
    ['north', 5],
    ['south', 20],
    ['north', 1],
    ['east', 3],
    ['south', 9],
  ];
  const totals = async (box) => {
    const { answers } = await tql.ask(box.workspace, { question: 'total', formula: 'SUM(n)' });
    return answers.map(({ value }) => Number(value)).sort((a, b) => a - b);
  };

  test('filtered rows give a total with them and one without, for as long as they are hidden', async () => {
    const box = await traced({ rows: SALES, hiddenRows: [3, 6] });
    expect(await totals(box)).toEqual([9, 38]);
    const [{ id }] = await tql.questions(box.workspace);
    box.cli('answer', 'b_S', id, '2');
    expect(await totals(box)).toEqual([9]);
    await box.commit({ 'b.xlsx': workbook({ S: SALES }) });
    expect([await totals(box), await causes(box)]).toEqual([[38], []]);
  });

  test('rows that are hidden for an error are left out by another column', async () => {
    const failed = { formula: 'NA()', error: '#N/A' };
    const box = await traced({ rows: [...SALES, ['west', failed], ['up', failed]], hiddenRows: [7, 8] });
    const { answers } = await tql.ask(box.workspace, { question: 'how many', formula: 'COUNT(*)' });
    expect(answers.map(({ value }) => Number(value))).toEqual([5, 7]);
  });

  test('hidden rows that no column tells from the others are a doubt', async () => {
    const box = await traced({ rows: [...SALES, ['east', 3]], hiddenRows: [5], hiddenColumn: 1 });
    expect(box.notices).toEqual(['the table includes what the sheet hides in region']);
    expect(await causes(box)).toContain('hidden_rows.sheet');
    expect(await tql.ask(box.workspace, { question: 'total', formula: 'MAX(n)' })).toMatchObject({ certain: false });
  });
});

describe('what cannot be read', () => {
  const compound = (stream) =>
    Buffer.concat([Buffer.from('d0cf11e0a1b11ae1', 'hex'), Buffer.alloc(1016), Buffer.from(stream, 'utf16le')]);
  const SHEET = 'xl/worksheets/sheet1.xml';
  const withPart = (name, change) => {
    const parts = workbookParts({ S: PLAIN });
    return zipped({ ...parts, [name]: change(parts[name]) });
  };
  /** Changes the unpacked size that the archive's directory states for the sheet. */
  const stating = (size) => {
    const bytes = workbook({ S: PLAIN });
    bytes.writeUInt32LE(size, bytes.lastIndexOf(SHEET) - 22);
    return bytes;
  };
  const flipped = Buffer.from(
    zipped(workbookParts({ S: PLAIN }), 0)
      .toString('latin1')
      .replace('<v>2</v></c></row>', '<v>7</v></c></row>'),
    'latin1',
  );

  test.each(
    [
      ['b.xlsx', compound('EncryptedPackage'), 'an encrypted workbook'],
      ['b.xlsx', compound('Workbook'), 'the old .xls format'],
      ['b.xls', compound('Workbook'), 'the old .xls format'],
      ['b.xlsx', '', 'an empty file'],
      ['b.xlsx', '<html><table></table></html>', 'a web page'],
      ['b.xlsx', 'id,n\n1,2\n', 'no workbook'],
      ['b.xlsx', zipped({ 'content.xml': '<a/>' }), 'an OpenDocument file'],
      ['b.xlsx', zipped({ 't.csv': 'a\n1\n' }), 'a zip archive, but no workbook'],
      ['b.xlsx', workbook({ S: PLAIN }).subarray(0, 900), 'the workbook is damaged or incomplete'],
      ['b.xlsx', withPart(SHEET, (xml) => xml.slice(0, -40)), `sheet "S": the workbook's part ${SHEET} is damaged`],
      ['b.xlsx', withPart('xl/sharedStrings.xml', () => '<sst/>'), 'a cell names text 0, which the workbook lacks'],
      ['b.xlsx', flipped, 'its checksum is wrong'],
      ['b.xlsx', stating(2 ** 31), 'larger than the limit of 1024 MB'],
      ['b.xlsx', withPart(SHEET, (xml) => ' '.repeat(65 * 2 ** 20) + xml), 'larger than the limit of 64 MB'],
      ['b.xlsx', stating(100), 'larger than the archive says'],
      ['b.xlsx', workbook({ S: [] }), 'no sheet holds a table: "S" (it is empty)'],
    ].map(([name, content, cause]) => [cause, name, content]),
  )('%s', async (cause, name, content) => {
    const box = await sandbox();
    box.write({ [name]: content });
    const { failures } = await tql.commit(box.workspace, { paths: [name] });
    expect(failures.map(({ error }) => error.message)).toEqual([expect.stringContaining(cause)]);
    expect(failures[0].error.message.startsWith(`${name}: `)).toBe(true);
    expect(await tql.status(box.workspace)).toMatchObject({ traces: [], changed: [], untracked: [] });
    expect(fs.readdirSync(box.path('.tqlstore'), { recursive: true }).filter((path) => /^tmp./.test(path))).toEqual([]);
  });
});

describe('what a figure must not be called certain without', () => {
  const asked = (box) => tql.ask(box.workspace, { question: 'q', formula: 'SUM(n)' });

  test.each([
    ['SUM(B2:B4)', true],
    ['SUBTOTAL(109,$B$2:$B$4)', true],
    ['ROUND(AVERAGE(B6:B9),2)', true],
    ['B2-B4', true],
    ['SUM(B2,B3)', true],
    ['B4+A5', false],
    ['SUM(A2:A5)', false],
    ['SUM(B5:D5)', false],
    ['B4*1.1', false],
    ['SUM(Other!B2:B4)', false],
  ])('in B5, %s is a total of its column: %s', (formula, isTotal) => {
    expect(totalsItsColumn(formula, { row: 4, column: 1 })).toBe(isTotal);
  });

  test('rows that the sheet works out from others are a question, though no sum or word shows them', async () => {
    const rows = [
      ['a', 10],
      ['b', 23],
      ['c', 45],
      ['Typical', { formula: 'AVERAGE(B2:B4)', value: 26 }],
    ];
    const { answers, nextQuestion } = await asked(await traced([['id', 'n'], ...rows]));
    expect(answers.map(({ value }) => value)).toContain('78');
    expect(nextQuestion).toMatchObject({
      type: 'total_row',
      evidence: expect.stringContaining('the sheet works them out'),
    });
  });

  test('a formula with no stored result stays a doubt', async () => {
    const box = await traced([...PLAIN, ['c', 7], ['d', { formula: '100+10' }]]);
    expect((await asked(box)).doubts).toEqual([expect.stringContaining('#UNCALCULATED!')]);
  });

  test.each([
    ['#,##0"K"', true],
    ['#,##0,"K"', false],
  ])('the format %s suggests a scale: %s', async (format, isScaled) => {
    expect((await causes(await traced(column('n', [130, 27, 455], format)))).includes('unit_scale.implied')).toBe(
      isScaled,
    );
  });

  test('a save that has not been read is a doubt, and no export replaces it', async () => {
    const box = await traced(PLAIN);
    box.write({ 'b.xlsx': workbook({ S: [...PLAIN, ['c', 4]] }) });
    const doubts = [expect.stringMatching(/^b.xlsx has a save that is not in the table yet/)];
    expect([(await asked(box)).doubts, (await tql.sql(box.workspace, { query: 'FROM b_S' })).doubts]).toEqual([
      doubts,
      doubts,
    ]);
    expect(box.json('export', 'b_S', '-o', 'b.xlsx').error.message).toBe('b.xlsx is a source, which is never written');
    await box.commit();
    expect(await asked(box)).toMatchObject({ certain: true, answers: [{ value: '7' }] });
  });
});

test('a new sheet can take the name that a renamed one had', async () => {
  const box = await traced(PLAIN);
  for (const sheets of [
    { Old: PLAIN },
    {
      Old: PLAIN,
      S: [
        ['k', 'v'],
        ['x', 5],
        ['y', 9],
      ],
    },
  ]) {
    box.write({ 'b.xlsx': workbook(sheets) });
    await box.commit();
  }
  expect(box.read('b_S_2.csv')).toBe('k,v\nx,5\ny,9\n');
});
