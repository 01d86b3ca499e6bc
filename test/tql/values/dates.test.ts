import { describe, expect, test } from 'vitest';
import { isoDay, isoSeconds, wallTime } from '../../../src/tql/values/calendar.ts';
import { readDate } from '../../../src/tql/values/dates.ts';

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
    ['68 is 2068', '5 Mar 68', 2068_03_05, 'DD MMM YY'],
    ['69 is 1969', '5 Mar 69', 1969_03_05, 'DD MMM YY'],
    ['a leap day', '2024-02-29', 2024_02_29, 'YYYY-MM-DD'],
    ['a leap day in a fourth century', '2000-02-29', 2000_02_29, 'YYYY-MM-DD'],
  ])('%s: %j', (_, text, day, pattern) => {
    expect(readDate(text)).toEqual({ dmy: day, mdy: day, pattern, time: NONE, offset: NONE });
  });

  test.each([
    // The rule, a cell, and its day with the day first and with the month first.
    ['either order', '03/04/2021', 2021_04_03, 2021_03_04, '??/??/YYYY'],
    ['only the day first', '25.12.2021', 2021_12_25, NONE, '??.??.YYYY'],
    ['only the month first', '12-25-2021', NONE, 2021_12_25, '??-??-YYYY'],
    ['the shortest form', '3/4/21', 2021_04_03, 2021_03_04, '??/??/YY'],
    ['points and a short year, if padded', '03.04.99', 1999_04_03, 1999_03_04, '??.??.YY'],
    ['points and a full year, unpadded', '3.4.1999', 1999_04_03, 1999_03_04, '??.??.YYYY'],
  ])('%s: %j', (_, text, dmy, mdy, pattern) => {
    expect(readDate(text)).toMatchObject({ dmy, mdy, pattern });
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
  ['two kinds of separator', '03/04-2021'],
  ['a year of three digits', '03/04/202'],
  ['a year of five', '03/04/20211'],
  ['a word that is no month', '5 Items 2024'],
  ["the end of a month's name", '5 ember 2024'],
  ['a part number', '1234-05'],
  ['a longer one', '2024-031'],
  ['two days', '2024-03-05 2024-03-06'],
  ['a span of years', '2011-2012'],
  ['the hour 25', '2024-03-05T25:00:00'],
  ['the hour 25, on the slow path', '5 Mar 2024 25:00'],
  ['the minute 60', '2024-03-05 10:60'],
  ['the second 61', '2024-03-05T10:00:61Z'],
  ['text after a day', '2024-03-05 or so'],
  ['text after a time', '2024-03-05 10:00 sharp'],
  ['text between a day and a time', '2024-03-05 at 10:00'],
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

test('days and times are written in ISO 8601', () => {
  expect([isoDay(2024_03_05), isoDay(987_01_02)]).toEqual(['2024-03-05', '0987-01-02']);
  expect(isoSeconds(new Date('2024-03-05T10:20:30.456Z'))).toBe('2024-03-05T10:20:30Z');
});
