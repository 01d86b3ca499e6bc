import { wallTime } from '../values/calendar.ts';
import { readDate } from '../values/dates.ts';
import { englishMonth } from '../values/names.ts';
import {
  fiscalUnits,
  lastSeason,
  lastWeekday,
  latestSeason,
  namedFiscalYear,
  namedMoment,
  namedYears,
  type Season,
  type Stretch,
  seasonOf,
  toDate,
  trailing,
  type Unit,
  wholeUnits,
} from './calendar.ts';
import { numeralAt } from './numerals.ts';
import type { Word } from './words.ts';

/** Words that name one stretch of time, such as `last week` or `Q1 2024`. */
export interface Named {
  /** The position of the word after them. */
  end: number;
  stretch: Stretch;
  /** Whether it moves with the time of asking. */
  isRelative: boolean;
  /** Set if it names no year. */
  season?: Season;
}

const WEEKDAYS = 'monday tuesday wednesday thursday friday saturday sunday'.split(' ');
const MONTH =
  /^(jan(uary)?|feb(ruary)?|mar(ch)?|apr(il)?|may|june?|july?|aug(ust)?|sep(t|tember)?|oct(ober)?|(nov|dec)(ember)?)$/;
const ORDINALS = [/^(first|1st)$/, /^(second|2nd)$/, /^(third|3rd)$/, /^(fourth|4th)$/];
const STEPS_BACK = new Map(Object.entries({ this: 0, current: 0, last: 1, previous: 1, prior: 1, next: -1 }));
const DAYS_BACK = new Map(Object.entries({ today: 0, yesterday: 1, tomorrow: -1 }));
const UNITS_BY_LETTER: Record<string, Unit> = { w: 'week', m: 'month', q: 'quarter', y: 'year' };
const FISCAL = /^(fiscal|financial)$/;
const MOST_UNITS = 9999;

/** Each method reads one form at a position, and gives undefined if the words are not of that form. */
export class StretchReader {
  constructor(private readonly words: readonly Word[]) {}

  /** The longest stretch that begins at a word. */
  at(from: number): Named | undefined {
    const at = from + Number(this.key(from) === 'the');
    const forms = [this.relative(at), this.year(at), this.yearFirst(at), this.inYear(at), this.date(at)];
    const [longest] = forms.filter((form) => form !== undefined).sort((a, b) => b.end - a.end);
    const back = STEPS_BACK.get(this.key(at));
    const current = back === undefined ? undefined : this.whole(at + 1, 0);
    if (!current || !this.says(current.end, 'to date')) return longest;
    const unit = this.unit(current.end - 1) ?? 'year';
    const stretch: Stretch = (clock) => toDate(current.stretch)({ ...clock, now: clock.now.minus({ [unit]: back }) });
    return { ...current, end: current.end + 2, stretch };
  }

  key(at: number): string {
    const word = this.words[at];
    return word && !word.isQuoted ? word.key : '';
  }

  says(at: number, phrase: string): boolean {
    return phrase.split(' ').every((word, step) => this.key(at + step) === word);
  }

  private unit(at: number): Unit | undefined {
    return /^(minute|hour|day|week|month|quarter|year)s?$/.exec(this.key(at))?.[1] as Unit | undefined;
  }

  /** `month`, `calendar year` or `fiscal quarter`, so many before the current one. */
  private whole(at: number, back: number): Named | undefined {
    const isFiscal = FISCAL.test(this.key(at));
    const end = at + 1 + Number(isFiscal || this.key(at) === 'calendar');
    const unit = this.unit(end - 1);
    if (this.key(at) === 'fy') return { end, stretch: fiscalUnits('year', back), isRelative: true };
    if (unit !== this.key(end - 1) || /^(minute|hour|day)$/.test(unit)) return undefined;
    if (!isFiscal) return { end, stretch: wholeUnits(unit, back), isRelative: true };
    return unit === 'year' || unit === 'quarter'
      ? { end, stretch: fiscalUnits(unit, back), isRelative: true }
      : undefined;
  }

  /** `3 months`. */
  private counted(at: number): { length: number; unit: Unit; isWhole: boolean; end: number } | undefined {
    const numeral = numeralAt(this.words, at);
    if (numeral?.unit !== '') return undefined;
    const isWhole = /^(whole|full|complete)$/.test(this.key(numeral.end));
    const unit = this.unit(numeral.end + Number(isWhole));
    const length = Number(numeral.digits);
    const isCount = Number.isInteger(length) && length >= 0 && length <= MOST_UNITS;
    return unit && isCount ? { length, unit, isWhole, end: numeral.end + Number(isWhole) + 1 } : undefined;
  }

  private relative(at: number): Named | undefined {
    const key = this.key(at);
    const until = (end: number, stretch: Stretch): Named => ({ end, stretch, isRelative: true });
    const daysBack = DAYS_BACK.get(key);
    if (daysBack !== undefined) return until(at + 1, wholeUnits('day', daysBack));
    if (this.says(at, 'day before yesterday')) return until(at + 3, wholeUnits('day', 2));
    const short = UNITS_BY_LETTER[/^([wmqy])td$/.exec(key)?.[1] ?? ''];
    if (short || key === 'fytd') return until(at + 1, toDate(short ? wholeUnits(short, 0) : fiscalUnits('year', 0)));
    const current = this.whole(at, 0);
    if (current && this.says(current.end, 'to date')) return until(current.end + 2, toDate(current.stretch));
    const ago = this.counted(at);
    if (ago && this.key(ago.end) === 'ago') return until(ago.end + 1, wholeUnits(ago.unit, ago.length));

    const counted = this.counted(at + 1);
    const isPast = /^(last|past|previous|prior|trailing)$/.test(key);
    if (counted && isPast) {
      const { unit, length, isWhole, end } = counted;
      return until(end, isWhole ? wholeUnits(unit, 1, length) : trailing(unit, length));
    }
    const unit = this.unit(at + 1);
    if (unit === this.key(at + 1) && (key === 'past' || (isPast && unit === 'hour')))
      return until(at + 2, trailing(unit, 1));
    const weekday = WEEKDAYS.indexOf(this.key(at + 1)) + 1;
    if (weekday > 0 && key === 'last') return until(at + 2, lastWeekday(weekday));
    const since = this.key(at - 1) === 'since' ? WEEKDAYS.indexOf(key) + 1 : 0;
    if (since > 0) return until(at + 1, (clock) => lastWeekday(since)({ ...clock, now: clock.now.plus({ day: 1 }) }));
    const back = STEPS_BACK.get(key);
    const named = back === 0 || key === 'last' ? this.season(at + 1) : undefined;
    if (named && !this.year(named.end))
      return until(named.end, back ? lastSeason(named.season) : seasonOf(wholeUnits('year', 0), named.season));
    return back === undefined ? undefined : this.whole(at + 1, back);
  }

  /** `2024`, `1990s`, `FY24`, `fiscal year 2024` or `last year`. */
  private year(at: number): Named | undefined {
    const key = this.key(at);
    const end = at + (key === 'year' ? 2 : 1);
    const [, year, decade] = /^([12]\d{3})$|^([12]\d\d0)s$/.exec(this.key(end - 1)) ?? [];
    if (year ?? decade) return { end, stretch: namedYears(Number(year ?? decade), year ? 1 : 10), isRelative: false };
    const number = at + (FISCAL.test(key) ? 1 + Number(this.key(at + 1) === 'year') : Number(key === 'fy'));
    const digits = (number > at ? /^(\d\d|[12]\d{3})$/ : /^fy(\d\d|[12]\d{3})$/).exec(this.key(number))?.[1];
    if (digits)
      return { end: number + 1, stretch: namedFiscalYear(Number(digits.padStart(4, '20'))), isRelative: false };
    const back = STEPS_BACK.get(key);
    const whole = back === undefined ? undefined : this.whole(at + 1, back);
    return whole && /^(year|fy)$/.test(this.key(whole.end - 1)) ? whole : undefined;
  }

  private month(at: number): number {
    const word = this.words[at];
    if (!word || !MONTH.test(this.key(at))) return 0;
    const isBesideNumber = /^\d/.test(this.key(at + 1)) || /^\d/.test(this.key(at - 1));
    const isAfterPreposition = /^(in|of|for|since|until|during|before|after|from|to|and|between|last|this|through)$/;
    const isVerb = word.text === 'may' && !isBesideNumber && !isAfterPreposition.test(this.key(at - 1));
    return isVerb || (at === 0 && this.says(0, 'may i')) ? 0 : englishMonth(word.key);
  }

  /** A place in a year: `March`, `5 March`, `March 5th`, `Q1` or `second half`. */
  private season(at: number): { season: Season; end: number } | undefined {
    const day = (place: number): number => Number(/^([12]\d|3[01]|0?[1-9])(st|nd|rd|th)?$/.exec(this.key(place))?.[1]);
    const afterDay = at + 1 + Number(this.key(at + 1) === 'of');
    if (day(at) && this.month(afterDay))
      return { season: { month: this.month(afterDay), months: 0, day: day(at) }, end: afterDay + 1 };
    const month = this.month(at);
    if (month && day(at + 1)) return { season: { month, months: 0, day: day(at + 1) }, end: at + 2 };
    if (month) return { season: { month, months: 1 }, end: at + 1 };

    const [, letter, digit] = /^(q(?=[1-4])|h(?=[12]))(\d)$/.exec(this.key(at)) ?? [];
    const isNumbered = this.key(at) === 'quarter' && /^[1-4]$/.test(this.key(at + 1));
    const ordinal = ORDINALS.findIndex((spelled) => spelled.test(this.key(at))) + 1;
    const nth = Number(isNumbered ? this.key(at + 1) : (digit ?? ordinal));
    const part = letter ?? /^(quarter|half)$/.exec(this.key(isNumbered ? at : at + 1))?.[0][0];
    const months = part === 'q' ? 3 : 6;
    if (!part || nth < 1 || nth * months > 12) return undefined;
    return { season: { month: (nth - 1) * months + 1, months, isCounted: true }, end: at + (letter ? 1 : 2) };
  }

  private inYear(from: number): Named | undefined {
    const isFiscal = FISCAL.test(this.key(from));
    const found = this.season(from + Number(isFiscal));
    if (!found || (isFiscal && !found.season.isCounted)) return undefined;
    const { season, end } = found;
    const at = end + Number(/^(,|of|in)$/.test(this.key(end)));
    const year = /0s$/.test(this.key(at)) ? undefined : this.year(at);
    if (!year) return { end, stretch: latestSeason(season, isFiscal), isRelative: false, ...(!isFiscal && { season }) };
    const stretch = isFiscal && /^\d{4}$/.test(this.key(at)) ? namedFiscalYear(Number(this.key(at))) : year.stretch;
    return { ...year, stretch: seasonOf(stretch, season) };
  }

  /** `2024 Q1`. */
  private yearFirst(at: number): Named | undefined {
    const year = this.year(at);
    const found = year && this.season(year.end);
    return found && { ...year, end: found.end, stretch: seasonOf(year.stretch, found.season) };
  }

  /** A date as a cell might write it, if it can be only one day. */
  private date(at: number): Named | undefined {
    const word = this.words[at];
    const date = word && (word.isQuoted || /^\d+[-/.]\d|^\d{4}q\d$/.test(word.key)) ? readDate(word.text) : undefined;
    const wall = date?.pattern.includes('YYYY') ? wallTime(date, undefined) : undefined;
    if (!date || wall === undefined) return undefined;
    const shown = new Date(wall);
    const season = {
      month: shown.getUTCMonth() + 1,
      months: date.months,
      day: date.months ? undefined : shown.getUTCDate(),
    };
    const stretch =
      date.time === undefined ? seasonOf(namedYears(shown.getUTCFullYear()), season) : namedMoment(wall, date.offset);
    return { end: at + 1, stretch, isRelative: false };
  }
}
