import { DateTime, Info } from 'luxon';
import { FISCAL_START } from '../model/cause.ts';
import type { Choose } from './choices.ts';

// The stretches of time that words can name. It is all calendar arithmetic, so a day across a change of the clocks has
// 23 or 25 hours. Weeks begin on Monday.

export type Unit = 'minute' | 'hour' | 'day' | 'week' | 'month' | 'quarter' | 'year';

export interface Clock {
  /** In the zone whose days count. */
  now: DateTime;
  /** A month that is named with no year is the last one to begin by this time. */
  anchor: DateTime;
  choose: Choose;
  /** Without any, the table can follow only whole years. */
  hasDates: boolean;
}

/** Its start, and the moment after its end. */
export type Stretch = (clock: Clock) => [DateTime, DateTime];

function lasting(start: DateTime, unit: Unit, length = 1): [DateTime, DateTime] {
  return [start, start.plus({ [unit]: length }).startOf(unit === 'quarter' || unit === 'year' ? 'month' : unit)];
}

/** `length` whole units, the last of which is `back` units before the current one. */
export function wholeUnits(unit: Unit, back: number, length = 1): Stretch {
  return ({ now }) => {
    const edge = (units: number): DateTime =>
      now
        .startOf(unit)
        .plus({ [unit]: units })
        .startOf(unit);
    return [edge(1 - back - length), edge(1 - back)];
  };
}

function tonight(now: DateTime): DateTime {
  return now.plus({ day: 1 }).startOf('day');
}

export function toDate(whole: Stretch): Stretch {
  return (clock) => [whole(clock)[0], tonight(clock.now)];
}

/** The last so many days end with today, and hours with this moment. On longer units people differ. */
export function trailing(unit: Unit, length: number): Stretch {
  if (unit === 'day') return wholeUnits(unit, 0, length);
  if (unit === 'hour' || unit === 'minute') return ({ now }) => [now.minus({ [unit]: length }), now];
  return (clock) => {
    const meaning = clock.choose({
      cause: 'scope.trailing_period',
      subject: `the last few ${unit}s`,
      question: `Where do the last few ${unit}s begin and end?`,
      evidence: `they can be counted back from today, or be whole ${unit}s of the calendar`,
      options: [
        ...(clock.hasDates ? [['Counted back from today', 'rolling'] as [string, string]] : []),
        [`Whole ${unit}s, before this one`, 'complete'],
        [`Calendar ${unit}s, with this one`, 'current'],
      ],
    });
    const end = tonight(clock.now);
    if (meaning === 'rolling') return [end.minus({ [unit]: length }).startOf('day'), end];
    return wholeUnits(unit, Number(meaning === 'complete'), length)(clock);
  };
}

/** The latest such day before today. Monday is 1. */
export function lastWeekday(weekday: number): Stretch {
  return ({ now }) => lasting(now.minus({ day: ((now.weekday - weekday + 6) % 7) + 1 }).startOf('day'), 'day');
}

function firstOf({ now }: Clock, year: number, month = 1): DateTime {
  return DateTime.fromObject({ year, month }, { zone: now.zone });
}

export function namedYears(first: number, length = 1): Stretch {
  return (clock) => lasting(firstOf(clock, first), 'year', length);
}

const USUAL_FISCAL_STARTS = [1, 4, 7, 10];

function fiscalStart({ choose }: Clock): number {
  const names = Info.months('long', { locale: 'en' });
  return Number(
    choose({
      cause: FISCAL_START,
      subject: 'fiscal year',
      question: 'In which month does the fiscal year begin?',
      evidence: 'the table does not say; the name of any other month is an answer too',
      options: USUAL_FISCAL_STARTS.map((month) => [names[month - 1] ?? '', String(month)]),
    }),
  );
}

export function namedFiscalYear(year: number): Stretch {
  return (clock) => {
    const month = fiscalStart(clock);
    const naming =
      month > 1 &&
      clock.choose({
        cause: 'scope.fiscal_name',
        subject: 'fiscal year',
        question: 'Is a fiscal year named for the year in which it ends, or begins?',
        evidence: 'both are in use',
        options: [
          ['The year in which it ends', 'end'],
          ['The year in which it begins', 'start'],
        ],
      });
    return lasting(firstOf(clock, year - Number(naming === 'end'), month), 'year');
  };
}

/** The fiscal year or quarter that is `back` before the current one. */
export function fiscalUnits(unit: 'year' | 'quarter', back: number): Stretch {
  const months = unit === 'year' ? 12 : 3;
  return (clock) => {
    const elapsed = (clock.now.month - fiscalStart(clock) + 12) % months;
    return lasting(clock.now.startOf('month').minus({ month: elapsed + back * months }), 'month', months);
  };
}

/** Some months, or with `day` one day, at a place in a year. */
export interface Season {
  month: number;
  months: number;
  day?: number;
  /** Whether `month` counts from the start of its year, as a quarter's does, even if that is not January. */
  isCounted?: boolean;
}

/** A day that the calendar lacks gives an invalid time. */
function inYear(yearStart: DateTime, { month, months, day, isCounted }: Season): [DateTime, DateTime] {
  const first = yearStart.plus({ month: isCounted ? month - 1 : (month - yearStart.month + 12) % 12 }).startOf('month');
  if (day === undefined) return lasting(first, 'month', months);
  return lasting(DateTime.fromObject({ year: first.year, month: first.month, day }, { zone: first.zone }), 'day');
}

export function seasonOf(year: Stretch, season: Season): Stretch {
  return (clock) => inYear(year(clock)[0], season);
}

export function latestSeason(season: Season, isFiscal = false): Stretch {
  return (clock) => {
    const month = isFiscal ? fiscalStart(clock) : 1;
    // 29 February can be eight years back.
    for (let back = 0; ; back++) {
      const found = inYear(firstOf(clock, clock.anchor.year - back, month), season);
      if (found[0] <= clock.anchor || back === 8) return found;
    }
  };
}

/** The latest one that is over. */
export function lastSeason(season: Season): Stretch {
  return (clock) => latestSeason(season)({ ...clock, anchor: clock.now.minus({ month: season.months }) });
}

/** One second, at the time that a clock shows. */
export function namedMoment(wall: number, offset: number | undefined): Stretch {
  return ({ now }) => {
    const shown = DateTime.fromMillis(wall, { zone: 'utc' });
    const start = offset === undefined ? shown : shown.minus({ minute: offset });
    const local = start.setZone(now.zone, { keepLocalTime: offset === undefined });
    return [local, local.plus({ second: 1 })];
  };
}
