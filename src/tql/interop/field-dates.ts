import type { InterpretedColumn } from '../formula/cells.ts';
import { DAY, hasShortYear, isCenturyDisputed, USUAL_FIRST_YEAR, yearFrom } from '../values/calendar.ts';
import { type Moment, momentIn } from '../values/cell.ts';
import { readClock } from '../values/clock.ts';
import { readDate } from '../values/dates.ts';
import { orderedPattern } from '../values/reading.ts';
import type { FieldSurvey, Misfit, Typing } from './field-survey.ts';
import { inDirectives, strftime } from './strptime.ts';

const TIME = /(^|T|,? +)\d\d?:\d\d(:\d\d)?(\.\d+)?( ?[AP]M)?( ?(?:Z|[-+]\d\d:?\d\d))?$/i;
const ISO = /^\d{4}-\d\d-\d\d([T ]\d\d:\d\d(:\d\d(\.\d+)?)?(Z|[-+]\d\d(:?\d\d)?)?)?$/;
const ISO_CLOCK = /^\d\d:\d\d(:\d\d(\.\d+)?)?$/;
const DEFAULTS = ['%Y-%m-%d', '%H:%M:%S', '%Y-%m'];

function timePattern(text: string): string {
  const [whole, before = '', seconds, fraction, half, zone] = TIME.exec(text) ?? [];
  if (!whole) return '';
  const spaced = (part: string | undefined, directive: string): string => part?.replace(/\S+/, directive) ?? '';
  const rest = [spaced(seconds, ':%S'), spaced(fraction, '.%f'), spaced(half, '%p'), spaced(zone, '%z')];
  return `${before}${half ? '%I' : '%H'}:%M${rest.join('')}`;
}

/** Finds one pattern in which every date or time of a column is written. */
export class DateSurvey implements FieldSurvey {
  /** Those that every cell so far fits, but for leading zeros. */
  private patterns: string[] | undefined;
  private readonly unpadded = new Set<string>();
  private isIso = true;
  private hasTime = false;
  private hasOffsets = false;
  private showsOrder = false;

  constructor(private readonly column: InterpretedColumn) {}

  private candidates(text: string, { date }: Partial<Moment>): string[] {
    if (!date) return [timePattern(text)];
    const order = this.column.order ?? (date.dmy === undefined ? 'mdy' : 'dmy');
    const day = inDirectives(orderedPattern(date.pattern, order));
    const time = /^\d{14}$/.test(text) ? '%H%M%S' : timePattern(text);
    const days = [day, day.replace('%b', '%B')].flatMap((each) => [each, each.replace(',', '')]);
    return days.map((each) => each + time);
  }

  see(text: string): Misfit | undefined {
    const isClock = this.column.kind === 'time';
    const clock = isClock ? readClock(text) : undefined;
    const moment = isClock ? undefined : momentIn(text, this.column);
    const wall = moment?.wall ?? clock?.time;
    if (wall === undefined) return !isClock && !this.column.order && readDate(text) ? 'open' : 'stray';
    if (moment && hasShortYear(moment.date.pattern)) {
      const year = new Date(wall).getUTCFullYear();
      if (!this.column.firstYear && isCenturyDisputed(year)) return 'open';
      if (yearFrom(USUAL_FIRST_YEAR, year) !== year) return 'inexpressible';
    }
    const written = text
      .replace(/Z$/, '+0000')
      .replace(/(:\d\d(?:\.\d+)? ?[-+]\d\d):(\d\d)$/, '$1$2')
      .toLowerCase();
    const bare = (each: string): string => each.replace(/(?<![\d:.])0(?=\d)|(?<=[a-z\d]\.)0(?=\d\.)/g, '');
    this.patterns = (this.patterns ?? this.candidates(text, moment ?? {})).filter((pattern) => {
      const expected = strftime(pattern, wall, (moment?.date ?? clock)?.offset).toLowerCase();
      if (expected !== written) this.unpadded.add(pattern);
      return expected === written || bare(expected) === bare(written);
    });
    this.isIso &&= (isClock ? ISO_CLOCK : ISO).test(text) && !/(^|[T ])24:/.test(text);
    this.hasTime ||= moment?.date.time !== undefined;
    this.hasOffsets ||= moment?.date.offset !== undefined;
    this.showsOrder ||= moment !== undefined && (moment.date.dmy === undefined || !moment.date.pattern.includes('?'));
    return this.patterns.length > 0 || this.isIso ? undefined : 'inexpressible';
  }

  typing(bounds: readonly string[]): Typing {
    const dated = this.hasTime ? 'datetime' : 'date';
    const type = this.column.kind === 'time' ? 'time' : dated;
    const exact = this.patterns?.find((each) => !this.unpadded.has(each));
    const pattern = exact ?? this.patterns?.[0];
    // Readers that are left to guess put the month first.
    const isGuessable = this.showsOrder && /^%[mY]\W%[dm]\W%[dY]/.test(pattern ?? '');
    if (pattern === undefined || (!exact && (isGuessable || type === 'time')))
      return {
        properties: { type, format: 'any' },
        bound: this.boundIn(this.hasTime ? '%Y-%m-%dT%H:%M:%S' : '%Y-%m-%d'),
      };
    const isMonth = pattern === '%Y-%m';
    const isDefault = DEFAULTS.includes(pattern) && !(isMonth && bounds.length > 0);
    return {
      properties: isDefault ? { type: isMonth ? 'yearmonth' : type } : { type, format: pattern },
      misread: exact ? undefined : 'refuses dates that lack leading zeros',
      bound: this.boundIn(pattern),
    };
  }

  /** A day as the greatest value takes in all its times. A bound here is on a clock's time, which no offset can express. */
  private boundIn(pattern: string): Typing['bound'] {
    return (text, isGreatest) => {
      const moment = this.column.kind === 'date' && !this.hasOffsets ? momentIn(text, this.column) : undefined;
      if (!moment) return undefined;
      const end = isGreatest && moment.date.time === undefined ? DAY - 1 : 0;
      const year = new Date(moment.wall).getUTCFullYear();
      return pattern.includes('%y') && yearFrom(USUAL_FIRST_YEAR, year) !== year
        ? undefined
        : strftime(pattern, moment.wall + end);
    };
  }
}
