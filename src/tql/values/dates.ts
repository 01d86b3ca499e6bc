import type { DateCell } from './calendar.ts';
import { readClock } from './clock.ts';
import { DIGIT_FORMS, WORD_FORMS } from './day-forms.ts';
import { isWeekday } from './names.ts';
import { plainCharacters } from './numbers.ts';
import { isPlainIso, readPlainIso } from './plain-iso.ts';

const SHORTEST = '1Q24'.length;
const LONGEST = 64;
const BEFORE_TIME = /^(?:[T_:]|,? +(?:(?:at|um|à|às|om|kl\.?|klo|a las|alle|-) )?)/i;
const LEADING_WORD = /^(\p{L}[-\p{L}\p{M}]*)\.?,? +(?:the |den |le |der )?(.*)/u;
/** The weekday as Chinese, Japanese and Korean put it after the day. */
const EASTERN_WEEKDAY =
  / ?(?:\([月火水木金土日월화수목금토일]\)|[月火水木金土日]曜日|(?:星期|周)[一二三四五六日]|[월화수목금토일]요일)/;
const TRAILING_WORD = /^(.*[\d.]),? \(?(\p{L}{2,})\.?\)?$/u;
/** C's `Jan 15 10:00:00 2024`, which may have a zone before the year. */
const YEAR_AFTER_TIME = /^(\p{L}{3} +\d\d?) (\d\d:\d\d:\d\d(?: \S+)?) (\d{4})$/u;

export function readDate(written: string): DateCell | undefined {
  if (written.length < SHORTEST || written.length > LONGEST) return undefined;
  if (isPlainIso(written)) return readPlainIso(written);
  const text = plainCharacters(written).trim();
  return readDayAndTime(text) ?? readBesideWeekday(text);
}

/** Whether a text is written as a date, whether or not the calendar has it. */
export function hasDateShape(text: string): boolean {
  return (
    /^\d{1,4}([-/.])\d\d?\1\d{1,4}(?![\d.])|^\d{4}-\d\d$/.test(text.trim()) ||
    readDate(text.replace(/\b(29|3\d)\b/, '28')) !== undefined
  );
}

function readBesideWeekday(text: string): DateCell | undefined {
  if (EASTERN_WEEKDAY.test(text)) return readDayAndTime(text.replace(EASTERN_WEEKDAY, ''));
  const [, leading, after = ''] = LEADING_WORD.exec(text) ?? [];
  const [, before = '', trailing] = leading ? [] : (TRAILING_WORD.exec(text) ?? []);
  const rest = (after || before).replace(YEAR_AFTER_TIME, '$1 $3 $2').replace(/ +/g, ' ');
  const date = rest ? readDayAndTime(rest) : undefined;
  return date?.months === 0 && isWeekday(leading ?? trailing ?? '') ? date : undefined;
}

function readDayAndTime(text: string): DateCell | undefined {
  for (const { shape, read } of /^\d/.test(text) ? DIGIT_FORMS : WORD_FORMS) {
    const match = shape.exec(text);
    const date = match && read(match.slice(1), match[0]);
    if (!date || (date.dmy ?? date.mdy ?? date.ymd) === undefined) continue;
    return match[0].length === text.length ? date : withTime(date, text.slice(match[0].length));
  }
  return undefined;
}

function withTime(date: DateCell, rest: string): DateCell | undefined {
  const start = date.months === 0 ? BEFORE_TIME.exec(rest)?.[0].length : undefined;
  const clock = start && (readClock(rest.slice(start)) ?? readClock(withColons(rest).slice(start)));
  return clock ? Object.assign(date, clock) : undefined;
}

/** After a day, a time may do without colons: `T134559` in ISO 8601, `13.45.59` in the North, `13 h 45` in French. */
function withColons(rest: string): string {
  return rest
    .replace(/^T(\d\d)(\d\d)(\d\d)/, 'T$1:$2:$3')
    .replace(/(?<= \d\d?)(?:\.| ?h ?)(\d\d)(?:\.(\d\d))?$/, (_, minute, second = '00') => `:${minute}:${second}`);
}
