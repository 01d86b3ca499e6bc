import { DateTime, FixedOffsetZone, IANAZone } from 'luxon';
import { TqlError } from '../errors.ts';
import type { TimeFilter } from '../formula/evaluate.ts';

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
  const wall = (moment: DateTime): number => moment.toMillis() + moment.offset * 60_000;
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
