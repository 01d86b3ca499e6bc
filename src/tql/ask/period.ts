import { DateTime, FixedOffsetZone, IANAZone } from 'luxon';
import { TqlError } from '../errors.ts';
import type { TimeFilter } from '../formula/evaluate.ts';
import { DAY, MINUTE } from '../values/calendar.ts';

type Unit = 'day' | 'week' | 'month' | 'quarter' | 'year';

/** A relative time in a question: `length` whole units, the last of which is `back` units before the current one. */
export interface TimePhrase {
  text: string;
  unit: Unit;
  back: number;
  length: number;
}

const PHRASE =
  /\b(?:(today)|(day before yesterday)|(yesterday)|(this|last|previous) (week|month|quarter|year)|(?:last|past) (\d{1,4}) days?)\b/i;

export function findTimePhrase(question: string): TimePhrase | undefined {
  const [text, today, dayBefore, , which, unit, days] = PHRASE.exec(question.toLowerCase().replace(/\s+/g, ' ')) ?? [];
  if (!text) return undefined;
  if (unit) return { text, unit: unit as Unit, back: which === 'this' ? 0 : 1, length: 1 };
  if (days) return { text, unit: 'day', back: 0, length: Number(days) };
  return { text, unit: 'day', back: today ? 0 : 1 + Number(Boolean(dayBefore)), length: 1 };
}

/** `now` in a zone such as `Europe/Oslo` or `UTC+2`. */
export function inZone(now: Date, zone: string): DateTime {
  if (!FixedOffsetZone.parseSpecifier(zone) && !IANAZone.isValidZone(zone)) {
    throw new TqlError('usage', `"${zone}" is not a time zone`, 'use a name such as America/New_York, or UTC');
  }
  return DateTime.fromJSDate(now, { zone });
}

export function isUtc(zone: string): boolean {
  return /^(Etc\/)?(UTC|GMT)$/i.test(zone);
}

/** What a zone's clocks show at an instant, as if that were UTC. Asking the zone is slow, so it is asked once a day. */
function clockOf(zone: string): (instant: number) => number {
  const offsetAt = (instant: number): number => inZone(new Date(instant), zone).offset * MINUTE;
  const midnights = new Map<number, number>();
  const atMidnight = (day: number): number => {
    const offset = midnights.get(day) ?? offsetAt(day * DAY);
    midnights.set(day, offset);
    return offset;
  };
  return (instant) => {
    const day = Math.floor(instant / DAY);
    const offset = atMidnight(day);
    return instant + (offset === atMidnight(day + 1) ? offset : offsetAt(instant));
  };
}

/** The clock of any zone, and of the asker's where none is named. */
export function localClock(askersZone: string): (instant: number, zone?: string) => number {
  const clocks = new Map<string, (instant: number) => number>();
  return (instant, zone = askersZone) => {
    const clock = clocks.get(zone) ?? clockOf(zone);
    clocks.set(zone, clock);
    return clock(instant);
  };
}

/** Calendar arithmetic, so a day across a change of the clocks has 23 or 25 hours. Weeks begin on Monday. */
export function periodOf({ unit, back, length }: TimePhrase, now: Date, zone: string): [DateTime, DateTime] {
  const edge = (units: number): DateTime =>
    inZone(now, zone)
      .startOf(unit)
      .plus({ [unit]: units })
      .startOf(unit);
  return [edge(1 - back - length), edge(1 - back)];
}

export function timeFilter(
  column: string,
  [start, end]: [DateTime, DateTime],
  dataZone: string | undefined,
): TimeFilter {
  const wall = (moment: DateTime): number => moment.toMillis() + moment.offset * MINUTE;
  const written = (moment: DateTime): number => wall(dataZone ? inZone(moment.toJSDate(), dataZone) : moment);
  const day = (moment: DateTime): number => Date.UTC(moment.year, moment.month - 1, moment.day);
  return {
    column,
    instants: [start.toMillis(), end.toMillis()],
    times: [written(start), written(end)],
    days: [day(start), day(end)],
  };
}

export function isoTime(moment: DateTime): string {
  return moment.toISO({ suppressMilliseconds: true }) ?? '';
}
