import { DateTime, FixedOffsetZone, IANAZone } from 'luxon';
import type { Span } from '../english/periods.ts';
import { TqlError } from '../errors.ts';
import type { TimeFilter } from '../formula/periods.ts';
import { DAY, MINUTE } from '../values/calendar.ts';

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

/** `dataZone` is that of the cells that name none. Without it, they are taken as they are written. */
export function timeFilter(column: string, { start, end, months }: Span, dataZone: string | undefined): TimeFilter {
  const wall = (moment: DateTime): number => moment.toMillis() + moment.offset * MINUTE;
  const edges = (place: (moment: DateTime) => number): [number, number] => [
    start ? place(start) : Number.MIN_SAFE_INTEGER,
    end ? place(end) : Number.MAX_SAFE_INTEGER,
  ];
  return {
    column,
    instants: edges((moment) => moment.toMillis()),
    times: edges((moment) => wall(dataZone ? inZone(moment.toJSDate(), dataZone) : moment)),
    days: edges(wall),
    ...(months && { months }),
  };
}

export function isoTime(moment: DateTime): string {
  return moment.toISO({ suppressMilliseconds: true }) ?? '';
}
