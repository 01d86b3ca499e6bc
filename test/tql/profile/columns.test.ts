import { describe, expect, test } from 'vitest';
import { keyColumns } from '../../../src/tql/model/key.ts';
import { readingOf } from '../../../src/tql/model/structure.ts';
import { documentOf, lines } from '../../support/tables.ts';

const structureOf = (csv) => Object.fromEntries(documentOf(csv).structure.rows.map((row) => [row.column, row]));

/** The inferred row of a column that has these cells, beside a column of ids. */
function inferred(cells, name = 'v') {
  return structureOf(`id\t${name}\n${lines(cells.length, (n) => `${n}\t${cells[n - 1]}`)}`)[name];
}

describe('numbers', () => {
  test.each([
    // The rule, the cells, and the type, least value, greatest value and format.
    ['whole numbers', ['7', '-12', '30', '4'], 'integer', '-12', '30', ''],
    ['one fraction makes decimals', ['7', '0.5'], 'decimal', '0.5', '7', ''],
    ['so does a fraction of zero', ['7.0', '8.0'], 'decimal', '7.0', '8.0', ''],
    ['and an exponent that leaves a fraction', ['7', '5e-1'], 'decimal', '5e-1', '7', ''],
    ['a sign survives groups', ['-1,200', '1,234,567'], 'integer', '-1200', '1234567', ''],
    ['a padded range loses its zeros', ['-007.5', '010.5'], 'decimal', '-7.5', '10.5', ''],
    ['one value proves the comma', ['1.200', '7,25'], 'decimal', '7.25', '1200', 'decimal comma'],
    ['groups can prove it too', ['1.200', '1.200.300'], 'integer', '1200', '1200300', 'decimal comma'],
    ['one value proves the point', ['1.200', '7.25'], 'decimal', '1.200', '7.25', ''],
    ['no value proves either', ['1.200', '7.250'], 'decimal', '1.200', '7.250', 'decimal point or comma'],
    ['currency signs', ['€1,200.50', '($3.00)'], 'decimal', '-3.00', '1200.50', 'currency $; currency €'],
    ['percent signs', ['5%', '12%'], 'integer', '5', '12', 'percent'],
    ['markers', ['5', 'null', 'NA', '7'], 'integer', '5', '7', 'missing NA; missing null'],
    ["a total's label", ['5', '7', 'Total'], 'integer', '5', '7', ''],
    ['most values decide the mark', ['1,5', '2,5', '3.5', '1.200'], 'decimal', '1.5', '1200', 'decimal comma'],
    ['a tie leaves it open', ['1.5', '2,5'], 'decimal', '1.5', '1.5', 'decimal point or comma'],
    ['a word changes neither type nor mark', ['1.200', '10,25', 'offen'], 'decimal', '10.25', '1200', 'decimal comma'],
    ['units', ['5 kg', '12 kg'], 'integer', '5', '12', 'unit kg'],
    [
      'one word after most numbers is their unit',
      ['5 boxes', '1 box', '7'],
      'integer',
      '1',
      '7',
      'unit box; unit boxes',
    ],
    ['different words are not', ['5 Main', '7 High'], 'string', '', '', ''],
    ['nor is a month', ['5 March', '7 March'], 'string', '', '', ''],
    ['flags', ['1234 p', '1200', '990 e'], 'integer', '990', '1234', 'flag e; flag p'],
    ['the only side that is marked is negative', ['5.00', '2.00 CR'], 'decimal', '', '', 'negative CR'],
    ['of two sides, either may be', ['5.00 DR', '2.00 CR'], 'decimal', '', '', 'negative CR or DR'],
    ['a padded value among fractions is a number', ['1.5', '2.5', '07'], 'decimal', '1.5', '2.5', ''],
    ['a leading zero makes text', ['007', '12'], 'string', '', '', ''],
    ['words in half of the cells make text', ['5', '7', 'eight', 'nine'], 'string', '', '', ''],
    ['a date makes text', ['5', '2024-03-05'], 'string', '', '', ''],
    ['also where it comes first', ['2024-03-05', '5'], 'string', '', '', ''],
  ])('%s', (_, cells, dataType, minValue, maxValue, format) => {
    expect(inferred(cells)).toMatchObject({ dataType, minValue, maxValue, format });
  });

  test.each([
    ...['-', '–', '--', '***', '..', '?', 'x', 'NA', 'n/a', '#N/A', 'n.a.', 'n.d', 'NaN', 'NULL', 'None', 'nil'],
    ...['missing', 'unknown', '\\N', '#DIV/0!', '#NAME?'],
  ])('%s among numbers is a marker', (marker) => {
    expect(inferred(['5', marker])).toMatchObject({ dataType: 'integer', format: `missing ${marker}` });
  });

  test.each(['name', 'banana', '-------', 'none left'])('%s is not', (word) => {
    expect(inferred(['5', word]).dataType).toBe('string');
  });

  test.each([
    ['follows a column that proves the comma', ['7,25', '1,5'], ['5', '6'], 'decimal comma'],
    ['follows one that proves the point', ['7.25', '1.5'], ['5', '6'], ''],
    ['stays open where the others disagree', ['7,25', '1,5'], ['1.5', '6'], 'decimal point or comma'],
    ['learns nothing from a column of mostly text', ['7,25', 'some'], ['5', '6'], 'decimal point or comma'],
  ])('a column that fits either mark %s', (_, first, second, format) => {
    expect(structureOf(`v;a;b\n${lines(2, (n) => `${n}.200;${first[n - 1]};${second[n - 1]}`)}`).v.format).toBe(format);
  });

  test('three decimal places beside whole numbers are not taken on trust, though groups are', () => {
    const formats = ['52.52', '52,52'].map((other) => structureOf(`v;a\n12.500;${other}\n870;${other}\n`).v.format);
    expect(formats).toEqual(['decimal point or comma', 'decimal comma']);
  });

  test('whole numbers under the name of an identifier are labels, and fractions are not', () => {
    const formats = [['5'], ['5.5']].map((cells) => inferred(cells, 'order_id').format);
    expect(formats).toEqual(['identifier', '']);
  });

  test('a word among identifiers is one more of them', () => {
    expect(inferred(['5', '6', 'A7'], 'order_id').dataType).toBe('string');
  });

  test('every row is read', () => {
    const { id, score, code } = structureOf(`id,score,code\n${lines(5000, (n) => `${n},0,01`)}5001,0.5,02\n`);
    expect([id.key, score.dataType, score.maxValue, code.dataType]).toEqual(['true', 'decimal', '0.5', 'string']);
  });

  test('a comma in a name does not hide the delimiter or the decimal mark', () => {
    expect(structureOf('day;sum, EUR\n03/02/2020;1.200,50\n04/02/2020;7,25\n')['sum, EUR'].maxValue).toBe('1200.50');
  });
});

describe('dates', () => {
  const OPEN = ['03/04/2021', '05/06/2021'];
  const BOTH = 'inconsistent: DD/MM/YYYY and MM/DD/YYYY';

  test.each([
    // The rule, the cells, and the format, first day and last day.
    ['ISO days', ['2024-03-05', '2023-12-31', '2024-01-01'], 'YYYY-MM-DD', '2023-12-31', '2024-03-05'],
    ['names of months', ['Jan 5, 2021'], 'MMM DD, YYYY', '2021-01-05', '2021-01-05'],
    ['several patterns', ['2021-02-01', '5 Jan 2021'], 'DD MMM YYYY, YYYY-MM-DD', '2021-01-05', '2021-02-01'],
    ['one day proves that days come first', [...OPEN, '25/12/2021'], 'DD/MM/YYYY', '2021-04-03', '2021-12-25'],
    ['one day proves that months do', [...OPEN, '12/25/2021'], 'MM/DD/YYYY', '2021-03-04', '2021-12-25'],
    ['an open order has no range', OPEN, 'DD/MM/YYYY or MM/DD/YYYY', '', ''],
    ['unless it makes no difference', ['04/04/2021'], 'DD/MM/YYYY or MM/DD/YYYY', '2021-04-04', '2021-04-04'],
    ['nor has an open century', ['25/03/55'], 'DD/MM/YY', '', ''],
    ['both orders', ['25/12/2021', '12/25/2021'], BOTH, '', ''],
    ['a stray', ['03/15/2024', '01/25/2025', 'TBD'], 'MM/DD/YYYY', '2024-03-15', '2025-01-25'],
    ['a number among them', ['2024-03-15', '2025-01-25', '45292'], 'YYYY-MM-DD', '2024-03-15', '2025-01-25'],
    ['months', ['Mar 2024', 'Jan 2025'], 'MMM YYYY', '2024-03-01', '2025-01-01'],
    ['quarters', ['2024-Q4', '2024-Q1'], 'YYYY-Qn', '2024-01-01', '2024-10-01'],
    ['a short year that can only be first', ['85/03/25', '99/12/01'], 'YY/MM/DD', '1985-03-25', '1999-12-01'],
    ['eight digits in three rows', ['20240115', '20240301', '20250607'], 'YYYYMMDD', '2024-01-15', '2025-06-07'],
    ['eight digits with the year last', ['25032024', '01042024', '30112024'], 'DDMMYYYY', '2024-03-25', '2024-11-30'],
    ['a marker', ['2021-02-01', 'NA'], 'YYYY-MM-DD; missing NA', '2021-02-01', '2021-02-01'],
  ])('%s', (_, cells, format, minValue, maxValue) => {
    expect(inferred(cells)).toMatchObject({ dataType: 'date', format, minValue, maxValue });
  });

  test.each([
    ['all with a zone', ['2024-02-29T10:00:00+01:00', '2024-02-29T10:00:00Z'], 'ISO8601+TZ'],
    ['one with none', ['2024-02-29T10:00:00Z', '2024-02-29 10:00'], 'ISO8601; some offsets'],
    ['one among days', ['25/12/2021', '26/12/2021 10:00'], 'DD/MM/YYYY HH:mm'],
  ])('times, %s', (_, cells, format) => {
    expect(inferred(cells)).toMatchObject({ dataType: 'datetime', format });
  });
});

test.each([
  // The rule, a column's name and cells, and its type.
  ['two rows of eight digits need a name', 'v', ['20240115', '20250301'], 'integer'],
  ['which this one is', 'booked_on', ['20240115', '20250301'], 'date'],
  ['a run within one month may be a counter', 'v', ['20240101', '20240102', '20240103'], 'integer'],
  ['an identifier stays one', 'invoice_id', ['20240115', '20240301', '20250607'], 'integer'],
  ['one value that is no date refutes the others', 'v', ['20240115', '20240301', '20250607', '20249999'], 'integer'],
  ['six digits need the name of a month', 'v', ['202401', '202402', '202503'], 'integer'],
  ['which this one is', 'period', ['202401', '202402', '202503'], 'date'],
  ['fiscal years are no months', 'v', ['2010-11', '2011-12'], 'string'],
  ['a duration may be in minutes', 'duration', ['05:30', '12:45'], 'string'],
  ['times of day', 'v', ['9:30', '14:05:59'], 'time'],
])('%s: %s', (_, name, cells, dataType) => {
  expect(inferred(cells, name).dataType).toBe(dataType);
});

test.each([
  ['the only date', 'Date,Time', ['Time']],
  ['the date of its event', 'start_date,end_date,end_time,start_time', ['start_time', 'end_time']],
  ['no date, if two could be meant', 'start_date,end_date,Time', [undefined, undefined]],
  [
    'the date of its event, where that is a word for a date too',
    'created_date,updated_date,created_time',
    ['created_time', undefined],
  ],
  ['no date of another event', 'order_date,lap_time', [undefined]],
])('a time of day belongs to %s', (_, header, clocks) => {
  const cells = header.split(',').map((name) => (/date/i.test(name) ? '2024-03-05' : '10:30'));
  const rows = Object.values(structureOf(`${header}\n${cells}\n`)).filter(({ dataType }) => dataType === 'date');
  expect(rows.map((row) => readingOf(row).timeIn)).toEqual(clocks);
});

describe('text', () => {
  const repeated = (values, times) => Array.from({ length: times }, () => values).flat();
  const words = (count) => Array.from({ length: count }, (_, index) => String.fromCharCode(97 + index).repeat(2));

  test.each([
    ['nothing but blanks has no type', ['', ' '], ''],
    ['true and false, in any case', ['TRUE', 'false'], 'boolean'],
    ['not beside another word', ['true', 'untrue', 'true'], 'string'],
    ['nor beside a longer one', ['true', 'falsely'], 'string'],
    ['a day that does not exist', ['2023-02-29'], 'string'],
    ['markers alone', ['NA', 'null'], 'string'],
    ['two values, twice each', repeated(words(2), 2), 'enum'],
    ['three rows are too few', repeated(words(1), 3), 'string'],
    ['four values, twice each', repeated(words(4), 2), 'enum'],
    ['five values must repeat more', repeated(words(5), 3), 'string'],
    ['twelve values, four times each', repeated(words(12), 4), 'enum'],
    ['thirteen are too many', repeated(words(13), 4), 'string'],
    ['values that only resemble those below', repeated(['a-', '-a', 'a007', '007a'], 2), 'enum'],
    ['a number among them', [...repeated(words(2), 2), '5'], 'string'],
    ...['a|b', ' a', '007', '-', 'a'.repeat(41)].map((odd) => [
      `${odd} cannot be listed`,
      repeated(['b', odd], 2),
      'string',
    ]),
  ])('%s', (_, cells, dataType) => {
    expect(inferred(cells).dataType).toBe(dataType);
  });

  test('an enum lists its values in order', () => {
    expect(inferred(['b', 'a', 'b', 'a']).format).toBe('a|b');
  });
});

test.each([
  ['not if every cell is filled', 'id,v\n1,5\n2,6\n', 'false'],
  ['if one is blank', 'id,v\n1,5\n2,\n', 'true'],
  ['if one is a marker', 'id,v\n1,5\n2,NA\n', 'true'],
  ['not for the blank beside a footer', 'id,v\n1,5\n2,6\nSource: our survey,\n', 'false'],
])('nulls are allowed %s', (_, csv, nullAllowed) => {
  expect(structureOf(csv).v.nullAllowed).toBe(nullAllowed);
});

test("a footer leaves the first column's type alone", () => {
  expect(structureOf('n,v\n1,5\n2,6\nSource: our survey,\n').n).toMatchObject({
    dataType: 'integer',
    nullAllowed: 'false',
  });
  expect(structureOf('n,v\n1,5\n,6\nSource: our survey,\n').n.nullAllowed).toBe('true');
});

test.each([
  ['an identifier, wherever it stands', 'v,order_id\na,1\nb,2\n', ['order_id']],
  ['an identifier, even in one row', 'sku\nA\n', ['sku']],
  ['the next identifier, if the first repeats', 'shop_id,ref,v\n1,A,x\n1,B,x\n', ['ref']],
  ['a first column of unique text', 'name,v\na,1\nb,1\n', ['name']],
  ['years', 'year,v\n2021,1\n2020,1\n', ['year']],
  ['ten whole numbers that count upwards', `n,v\n${lines(10, (n) => `${n},x`)}`, ['n']],
  ['not nine', `n,v\n${lines(9, (n) => `${n},x`)}`, []],
  ['not amounts that rise and fall', `n,v\n${lines(10, (n) => `${(n * 7) % 11},x`)}`, []],
  ['not fractions', 'id,v\n1.5,a\n2.5,a\n', []],
  ['not a column that repeats', 'id,v\n1,a\n1,b\n', []],
  ['not one with a blank', 'id,v\n1,a\n,b\n', []],
  ['not a later column that is unique by chance', 'kind,v\nx,a\nx,b\n', []],
  ['not text in one row', 'name,v\na,1\n', []],
  ['not the only column', 'name\na\nb\n', []],
  ['nothing without rows', 'id,v\n', []],
])('the key is %s', (_, csv, key) => {
  expect(keyColumns(documentOf(csv))).toEqual(key);
});
