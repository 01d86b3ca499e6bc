import { calendarDay, type DateCell, plainDate, USUAL_FIRST_YEAR, yearFrom } from './calendar.ts';
import { englishMonth, monthNumber } from './names.ts';

/** A way to write a day, a month or a quarter. `shape` matches from the start of a cell, and a time may follow. */
export interface DayForm {
  shape: RegExp;
  read(parts: string[], whole: string): DateCell | undefined;
}

const WORD = String.raw`(\p{L}[\p{L}\p{M}]{2,14})\.?`;
const ORDINAL = '(?:st|nd|rd|th|er|[.º°])?';
const FULL_YEAR = String.raw`((?:1[6-9]|2[01])\d\d)`;
const YEAR = String.raw`(\d{4}|\d\d(?!:))(?!\d)`;
/** The word for "year" that Slavic languages put after one. */
const OF_YEAR = String.raw`(?: ?[rгр]\.)?`;

function form(shape: string, read: DayForm['read']): DayForm {
  return { shape: new RegExp(`^${shape}`, 'iu'), read };
}

function fullYear(text = ''): number {
  return text.length === 4 ? Number(text) : yearFrom(USUAL_FIRST_YEAR, Number(text));
}

function letters(year = ''): string {
  return 'Y'.repeat(year.length);
}

function day(year: string | undefined, month: number, ofMonth: string | undefined, pattern: string): DateCell {
  return plainDate(calendarDay(fullYear(year), month, Number(ofMonth)), pattern);
}

function months(year: string | undefined, first: number, length: number, pattern: string): DateCell {
  return plainDate(calendarDay(fullYear(year), first, 1), pattern, length);
}

/** With no day beside it, a word in capitals is a code, such as `GEN-01`, unless it is English. */
function loneMonth(word = ''): number {
  return word === word.toUpperCase() ? englishMonth(word) : monthNumber(word);
}

/** Three numbers that do not begin with a full year. With a short year, any of them but the second may be the year. */
export function inAnyOrder(first: string, second: string, last: string, mark: string): DateCell {
  const isShort = last.length === 2;
  const pattern = `??${mark}??${mark}${letters(last)}`;
  const date = plainDate(calendarDay(fullYear(last), Number(second), Number(first)), pattern);
  date.mdy = calendarDay(fullYear(last), Number(first), Number(second));
  date.ymd = isShort && first.length === 2 ? calendarDay(fullYear(first), Number(second), Number(last)) : undefined;
  return date;
}

export const DIGIT_FORMS: DayForm[] = [
  form(
    String.raw`(\d\d?)([-/]|\. ?)(\d\d?)\2(\d{4}|\d\d)(?!\d)(?: ?[rгр]?\.(?!\d))?`,
    ([first = '', mark = '', second = '', last = ''], whole) =>
      // `1.2.10` is a version number far more often than a date.
      mark === '.' && last.length === 2 && !/^\d\d\.\d\d/.test(whole)
        ? undefined
        : inAnyOrder(first, second, last, mark.trim()),
  ),
  form(String.raw`(\d{4})([-/]|\. ?)(\d\d?)\2(\d\d?)(?!\d)\.?`, ([year, mark = '', month, ofMonth]) =>
    day(year, Number(month), ofMonth, ['YYYY', 'MM', 'DD'].join(mark.trim())),
  ),
  form(String.raw`${FULL_YEAR}(\d\d)(\d\d)(?=[T ]\d)`, ([year, month, ofMonth]) =>
    day(year, Number(month), ofMonth, 'YYYYMMDD'),
  ),
  form(String.raw`(\d{4}) ?([年년]) ?(\d\d?) ?([月월])(?: ?(\d\d?) ?([日일]))?`, ([year, y, month, m, ofMonth, d]) =>
    ofMonth
      ? day(year, Number(month), ofMonth, `YYYY${y}MM${m}DD${d}`)
      : months(year, Number(month), 1, `YYYY${y}MM${m}`),
  ),
  form(String.raw`${FULL_YEAR}([-/]|-? ?M)(\d\d)$`, ([year, mark = '', month]) =>
    months(year, Number(month), 1, `YYYY${mark.replace(/m/i, "'M'")}MM`),
  ),
  form(String.raw`(\d\d?)([-/])${FULL_YEAR}$`, ([month, mark, year]) =>
    months(year, Number(month), 1, `MM${mark}YYYY`),
  ),
  form(`${FULL_YEAR}([-/ ]?)[QTK]([1-4])$`, ([year, mark, quarter]) =>
    months(year, Number(quarter) * 3 - 2, 3, `YYYY${mark}Qn`),
  ),
  form(String.raw`([1-4])Q([- ]?)'?(\d{4}|\d\d)$`, ([quarter, mark, year]) =>
    months(year, Number(quarter) * 3 - 2, 3, `nQ${mark}${letters(year)}`),
  ),
  form(
    String.raw`(\d\d?)${ORDINAL}([-/ ]?)(?:de |of )?${WORD},?[-/ ]?(?:del? )?'?${YEAR}${OF_YEAR}`,
    ([ofMonth, mark, word = '', year]) =>
      day(year, monthNumber(word), ofMonth, ['DD', 'MMM', letters(year)].join(mark)),
  ),
  form(String.raw`(\d{4})\.?([-/ ])${WORD}\2(\d\d?)(?![\d:])\.?`, ([year, mark, word = '', ofMonth]) =>
    day(year, monthNumber(word), ofMonth, ['YYYY', 'MMM', 'DD'].join(mark)),
  ),
  form(String.raw`${FULL_YEAR}\.?([- ])${WORD}$`, ([year, mark, word]) =>
    months(year, loneMonth(word), 1, `YYYY${mark}MMM`),
  ),
];

export const WORD_FORMS: DayForm[] = [
  form(String.raw`${WORD}([-/ ])(\d\d?)${ORDINAL}(?:,? |[-/,])'?${YEAR}`, ([word = '', mark, ofMonth, year]) =>
    day(year, monthNumber(word), ofMonth, `MMM${mark}DD${mark === ' ' ? ', ' : mark}${letters(year)}`),
  ),
  form(`${WORD},?([-/ ]?)(?:del? )?${FULL_YEAR}${OF_YEAR}$`, ([word, mark, year]) =>
    months(year, loneMonth(word), 1, `MMM${mark}YYYY`),
  ),
  // `Jan 24` is as often a day, so a short year needs a hyphen or an apostrophe.
  form(String.raw`${WORD}(-| ?')(\d\d)$`, ([word, mark, year]) => months(year, loneMonth(word), 1, `MMM${mark}YY`)),
  form(`[QTK]([1-4])([-/ ])${FULL_YEAR}$`, ([quarter, mark, year]) =>
    months(year, Number(quarter) * 3 - 2, 3, `Qn${mark}YYYY`),
  ),
  form(String.raw`Q([1-4])([-/ ]| ?')(\d\d)$`, ([quarter, mark, year]) =>
    months(year, Number(quarter) * 3 - 2, 3, `Qn${mark}YY`),
  ),
];
