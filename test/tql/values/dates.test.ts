import { describe, expect, test } from 'vitest';
import { isoDay, isoSeconds, wallTime } from '../../../src/tql/values/calendar.ts';
import { isoMoment } from '../../../src/tql/values/cell.ts';
import { readDate } from '../../../src/tql/values/dates.ts';
import { LANGUAGES } from '../../../src/tql/values/names.ts';
import { countedDate, readDigitDate } from '../../../src/tql/values/numeric-dates.ts';

const NONE = undefined;
const clock = (hour, minute, second = 0) => (hour * 3600 + minute * 60 + second) * 1000;

describe('days', () => {
  test.each([
    ['ISO 8601', '2024-03-05', 2024_03_05, 'YYYY-MM-DD'],
    ['edge spaces', ' 2024-03-05 ', 2024_03_05, 'YYYY-MM-DD'],
    ['the year first, with slashes', '2024/3/5', 2024_03_05, 'YYYY/MM/DD'],
    ['the year first, with points', '2024.12.31', 2024_12_31, 'YYYY.MM.DD'],
    ["a month's name", '5 March 2024', 2024_03_05, 'DD MMM YYYY'],
    ['the longest name', '15 september 2024', 2024_09_15, 'DD MMM YYYY'],
    ['a short name in capitals', '05-DEC-24', 2024_12_05, 'DD-MMM-YY'],
    ['the name first', 'January 15, 2024', 2024_01_15, 'MMM DD, YYYY'],
    ['the name first, cut short', 'Sept. 5 2024', 2024_09_05, 'MMM DD, YYYY'],
    ['a month is its first day', '2024-03', 2024_03_01, 'YYYY-MM'],
    ['a month long ago', '1600-12', 1600_12_01, 'YYYY-MM'],
    ['an ordinal', '1st March 2024', 2024_03_01, 'DD MMM YYYY'],
    ['an ordinal after the name', 'March 22nd, 2024', 2024_03_22, 'MMM DD, YYYY'],
    ['no separator', '05MAR2024', 2024_03_05, 'DDMMMYYYY'],
    ['a weekday before', 'Tuesday, 5 March 2024', 2024_03_05, 'DD MMM YYYY'],
    ['a weekday after', '2024-03-05 (Tue)', 2024_03_05, 'YYYY-MM-DD'],
    ['a German weekday', 'Di., 5. März 2024', 2024_03_05, 'DD MMM YYYY'],
    ["a German spreadsheet's March", '05. Mrz 24', 2024_03_05, 'DD MMM YY'],
    ['Spanish', 'martes, 5 de marzo de 2024', 2024_03_05, 'DD MMM YYYY'],
    ['French, with no accent', '1er fevrier 2024', 2024_02_01, 'DD MMM YYYY'],
    ['Russian, with its word for year', '5 марта 2024 г.', 2024_03_05, 'DD MMM YYYY'],
    ['Japanese', '2024年3月5日', 2024_03_05, 'YYYY年MM月DD日'],
    ['Japanese, with a weekday', '2024年3月5日(火)', 2024_03_05, 'YYYY年MM月DD日'],
    ['Korean, with a weekday', '2024년 3월 5일 화요일', 2024_03_05, 'YYYY년MM월DD일'],
    ['full-width digits', '２０２４／０３／０５', 2024_03_05, 'YYYY/MM/DD'],
    ['68 is 2068', '5 Mar 68', 2068_03_05, 'DD MMM YY'],
    ['69 is 1969', '5 Mar 69', 1969_03_05, 'DD MMM YY'],
    ['a leap day', '2024-02-29', 2024_02_29, 'YYYY-MM-DD'],
    ['a leap day in a fourth century', '2000-02-29', 2000_02_29, 'YYYY-MM-DD'],
  ])('%s: %j', (_, text, day, pattern) => {
    expect(readDate(text)).toMatchObject({ dmy: day, mdy: day, ymd: day, pattern, time: NONE, offset: NONE });
  });

  test.each([
    // The rule, a cell, and its day with the day first and with the month first.
    ['either order', '03/04/2021', 2021_04_03, 2021_03_04, '??/??/YYYY'],
    ['only the day first', '25.12.2021', 2021_12_25, NONE, '??.??.YYYY'],
    ['only the month first', '12-25-2021', NONE, 2021_12_25, '??-??-YYYY'],
    ['the shortest form', '3/4/21', 2021_04_03, 2021_03_04, '??/??/YY'],
    ['points and a short year, if padded', '03.04.99', 1999_04_03, 1999_03_04, '??.??.YY'],
    ['a word for year', '25.12.2021 г.', 2021_12_25, NONE, '??.??.YYYY'],
    ['a closing point', '25. 12. 2021.', 2021_12_25, NONE, '??.??.YYYY'],
    ['points and a full year, unpadded', '3.4.1999', 1999_04_03, 1999_03_04, '??.??.YYYY'],
  ])('%s: %j', (_, text, dmy, mdy, pattern) => {
    expect(readDate(text)).toMatchObject({ dmy, mdy, pattern });
  });

  test.each(LANGUAGES)('every day as %s writes it', (language) => {
    const days = Array.from({ length: 12 }, (_, month) => new Date(Date.UTC(2024, month, 13 + month)));
    const styles = [{ month: 'long' }, { month: 'short' }, { month: 'long', weekday: 'long' }];
    for (const style of styles) {
      const format = new Intl.DateTimeFormat(language, { day: 'numeric', year: 'numeric', timeZone: 'UTC', ...style });
      const misread = days.filter((day) => wallTime(readDate(format.format(day)) ?? {}, NONE) !== day.getTime());
      expect(misread.map(format.format)).toEqual([]);
    }
  });

  test.each([
    // A cell, its first day, and how many months it lasts.
    ...[
      '2024-03',
      '2024/03',
      '2024M03',
      '03/2024',
      'Mar 2024',
      'März 2024',
      'Mar-24',
      "Mar '24",
      '2024 Mar',
      '2024年3月',
    ].map((text) => [text, 2024_03_01, 1]),
    ...['2024-Q2', '2024Q2', '2024 Q2', 'Q2 2024', 'Q2-24', '2Q24', '2024T2', 'K2 2024'].map((text) => [
      text,
      2024_04_01,
      3,
    ]),
  ])('%s is a period', (text, ymd, months) => {
    expect(readDate(text)).toMatchObject({ ymd, months });
  });

  test.each([
    ['first, where the day is too great', '85/03/25', { dmy: NONE, mdy: NONE, ymd: 1985_03_25 }],
    ['at either end', '21/03/25', { dmy: 2025_03_21, mdy: NONE, ymd: 2021_03_25 }],
    ['last, after a single digit', '1/03/25', { dmy: 2025_03_01, ymd: NONE }],
  ])('a short year stands %s', (_, text, days) => {
    expect(readDate(text)).toMatchObject(days);
  });

  test('each month has its own number of days', () => {
    const lastDay = (month) => [32, 31, 30, 29, 28].find((day) => readDate(`2023/${month + 1}/${day}`));
    expect(Array.from({ length: 12 }, (_, month) => lastDay(month))).toEqual([
      31, 28, 31, 30, 31, 30, 31, 31, 30, 31, 30, 31,
    ]);
  });
});

test.each([
  // The rule, what follows the day, the time of day, and the minutes ahead of UTC.
  ['hours and minutes', ' 9:05', clock(9, 5), NONE],
  ['a word before the time', ' at 9:05', clock(9, 5), NONE],
  ['points for colons', ' klo 9.05.30', clock(9, 5, 30), NONE],
  ['an h for the colon', ' 13 h 45', clock(13, 45), NONE],
  ['no colons', 'T134559Z', clock(13, 45, 59), 0],
  ['seconds', 'T13:45:59', clock(13, 45, 59), NONE],
  ['a space for the T', ' 13:45:07', clock(13, 45, 7), NONE],
  ['a comma before the time', ', 13:45', clock(13, 45), NONE],
  ['a fraction of a second', 'T13:45:07.25', clock(13, 45, 7.25), NONE],
  ['a fraction with a comma', 'T13:45:07,5', clock(13, 45, 7.5), NONE],
  ['the last minute', 'T23:59:00', clock(23, 59), NONE],
  ['a leap second', 'T23:59:60', clock(24, 0), NONE],
  ['the end of the day', 'T24:00:00', clock(24, 0), NONE],
  ['AM', ' 9:30 AM', clock(9, 30), NONE],
  ['PM', ' 9:30 PM', clock(21, 30), NONE],
  ['pm, small and unspaced', ' 1:30:15pm', clock(13, 30, 15), NONE],
  ['12 AM is midnight', ' 12:15 AM', clock(0, 15), NONE],
  ['12 PM is noon', ' 12:15 PM', clock(12, 15), NONE],
  ['Z', 'T13:45:07Z', clock(13, 45, 7), 0],
  ['UTC', ' 13:45 UTC', clock(13, 45), 0],
  ['GMT', ' 13:45GMT', clock(13, 45), 0],
  ["a zone's name", ' 1:45 PM EST', clock(13, 45), -300],
  ['a name and its offset', 'T13:45+01:00[Europe/Paris]', clock(13, 45), 60],
  ['a colon before the time, as in a log', ':13:45:07 +0000', clock(13, 45, 7), 0],
  ['east of Greenwich is ahead', 'T13:45:00+05:30', clock(13, 45), 330],
  ['west is behind, in its minutes too', 'T13:45:00-03:30', clock(13, 45), -210],
  ['an offset with no colon', ' 13:45 -0800', clock(13, 45), -480],
  ['an offset in hours', 'T13:45+02', clock(13, 45), 120],
])('%s: %j', (_, rest, time, offset) => {
  for (const day of ['2024-03-25', '25/03/2024', '25 Mar 2024', 'Mar 25, 2024'])
    expect(readDate(day + rest), day).toMatchObject({ dmy: 2024_03_25, time, offset });
});

test.each([
  ['a leap day in a common year', '2023-02-29'],
  ['a leap day in a century', '1900-02-29'],
  ['the day 0', '2024-03-00'],
  ['the month 13', '2024-13-01'],
  ['the month 0', '2024-00'],
  ['a day in neither order', '13/13/2024'],
  ['a version number', '1.2.10'],
  ['an address on a network', '10.12.21.4'],
  ['two kinds of separator', '03/04-2021'],
  ['a year of three digits', '03/04/202'],
  ['a year of five', '03/04/20211'],
  ['a word that is no month', '5 Items 2024'],
  ["the end of a month's name", '5 ember 2024'],
  ['a day with no year', 'Jan 24'],
  ['a code that begins like an Italian month', 'GEN-01'],
  ['a fifth quarter', '2024-Q5'],
  ['a word that is no weekday', 'Order 5 March 2024'],
  ['a month with a time', '2024-03 10:00'],
  ['a part number', '1234-05'],
  ['a longer one', '2024-031'],
  ['two days', '2024-03-05 2024-03-06'],
  ['a span of years', '2011-2012'],
  ['the hour 25', '2024-03-05T25:00:00'],
  ['the hour 25, on the slow path', '5 Mar 2024 25:00'],
  ['the minute 60', '2024-03-05 10:60'],
  ['the second 61', '2024-03-05T10:00:61Z'],
  ['a name that several zones share', '2024-03-05 10:00 CST'],
  ['text after a day', '2024-03-05 or so'],
  ['text after a time', '2024-03-05 10:00 sharp'],
  ['text between a day and a time', '2024-03-05 until 10:00'],
  ...['2024-03-05', '2024-03', '03/04/2021', '5 Mar 2024', 'Mar 5, 2024'].map((day) => ['text before', `by ${day}`]),
])('%s is no date: %j', (_, text) => {
  expect(readDate(text)).toBeUndefined();
});

test.each([
  ['the day first', '03/04/2021', 'dmy', '2021-04-03T00:00:00Z'],
  ['the month first', '03/04/2021 10:30', 'mdy', '2021-03-04T10:30:00Z'],
  ['no order, where it matters', '03/04/2021', NONE, NONE],
  ['no order, where both give one day', '04/04/2021', NONE, '2021-04-04T00:00:00Z'],
  ['no order, where only the day can be first', '25/12/2021', NONE, '2021-12-25T00:00:00Z'],
  ['no order, where only the month can be', '12/25/2021', NONE, '2021-12-25T00:00:00Z'],
  ['an order that the cell contradicts', '25/12/2021', 'mdy', NONE],
  ['an offset, which is not applied', '2021-04-03T23:00:00-05:00', NONE, '2021-04-03T23:00:00Z'],
])('the time that a cell shows with %s', (_, text, order, shown) => {
  expect(wallTime(readDate(text), order)).toBe(shown && Date.parse(shown));
});

test.each([
  ['25/03/55', 1930, '1955-03-25'],
  ['25/03/29', 1930, '2029-03-25'],
  ['25/03/55', NONE, '2055-03-25'],
  ['25/03/2055', 1900, '2055-03-25'],
  ['29/02/00', 1900, NONE],
])('%s, with years from %s, is %s', (text, firstYear, day) => {
  expect(wallTime(readDate(text), 'dmy', firstYear)).toBe(day && Date.parse(day));
});

test.each([
  ['20240305', { ymd: 2024_03_05, pattern: 'YYYYMMDD' }],
  ['202403', { ymd: 2024_03_01, months: 1 }],
  ['20240305134559', { ymd: 2024_03_05, time: clock(13, 45, 59) }],
  ['25032024', { dmy: 2024_03_25, mdy: NONE }],
  ['03042024', { dmy: 2024_04_03, mdy: 2024_03_04 }],
  ...['20240230', '20241301', '12345678', '2024030', '20240305254559'].map((text) => [text, NONE]),
])('the digits %s as a date', (text, date) => {
  expect(readDigitDate(text)).toEqual(date && expect.objectContaining(date));
});

test.each([
  [45_292, 'spreadsheet serial', '2024-01-01'],
  [45_292.75, 'spreadsheet serial', '2024-01-01T18:00:00'],
  [61, 'spreadsheet serial', '1900-03-01'],
  [60, 'spreadsheet serial', NONE],
  [1_704_067_260, 'epoch seconds', '2024-01-01T00:01:00Z'],
  [-1, 'epoch seconds', '1969-12-31T23:59:59Z'],
  [1_704_067_200_250, 'epoch milliseconds', '2024-01-01T00:00:00.250Z'],
  [1e15, 'epoch seconds', NONE],
])('%d as %s is %s', (value, count, iso) => {
  const date = countedDate(value, count);
  expect(date && isoMoment({ date, wall: wallTime(date, NONE) })).toBe(iso);
});

test('days and times are written in ISO 8601', () => {
  expect([isoDay(2024_03_05), isoDay(987_01_02)]).toEqual(['2024-03-05', '0987-01-02']);
  expect(isoSeconds(new Date('2024-03-05T10:20:30.456Z'))).toBe('2024-03-05T10:20:30Z');
});
