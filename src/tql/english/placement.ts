import { type DateTime, Info } from 'luxon';
import { isMonthIn } from '../values/calendar.ts';
import { monthNumber } from '../values/names.ts';
import { quoteText } from '../wording.ts';
import type { Clock } from './calendar.ts';
import { type Field, holdsYears } from './fields.ts';
import type { Lexicon } from './lexicon.ts';
import type { Period, Span } from './periods.ts';

/** A period on a column of dates. Without `column`, on whichever says when a row happened. */
export interface PlacedPeriod extends Pick<Period, 'text' | 'isRelative'> {
  column?: string;
  /** With the days of this zone. */
  span(zone: string): Span;
}

export function place(period: Period, clock: Clock, column?: string): PlacedPeriod {
  // Its choices are made now, while they can still be counted.
  period.span(clock);
  const span = (zone: string): Span =>
    period.span({
      ...clock,
      now: clock.now.setZone(zone),
      anchor: clock.anchor.setZone(zone, { keepLocalTime: true }),
    });
  return { text: period.text, isRelative: period.isRelative, column, span };
}

/** As a formula writes it: a day where that is enough. */
export function bareTime(moment: DateTime): string {
  return (moment.toISO({ includeOffset: false, suppressMilliseconds: true }) ?? '').replace(/T00:00:00$/, '');
}

function inMonths(month: string, [first, last]: [number, number]): string {
  if (first === last) return `${month} = ${first}`;
  return first < last ? `${month} BETWEEN ${first} AND ${last}` : `${month} >= ${first} OR ${month} <= ${last}`;
}

export function dateCondition(source: string, { start, end, months }: Span, write = bareTime): string {
  if (months) return inMonths(`MONTH(${source})`, months);
  return [start && `${source} >= '${write(start)}'`, end && `${source} < '${write(end)}'`]
    .filter(Boolean)
    .join(' AND ');
}

/** The test for some months in a column that holds their numbers or their names. */
function monthTest({
  fields,
  cells,
}: Lexicon): { number?: string; test(months: [number, number]): string } | undefined {
  const field = fields.find(({ parts }) => parts.join() === 'month');
  if (!field) return undefined;
  const { source, isWhole, least, greatest } = field;
  if (isWhole && Number(least) >= 1 && Number(greatest) <= 12)
    return { number: source, test: (months) => inMonths(source, months) };
  const names = (cells.valuesOf(field) ?? []).toSorted((a, b) => monthNumber(a) - monthNumber(b));
  const test = ([first, last]: [number, number]): string => {
    const held = names.filter((name) => isMonthIn(monthNumber(name), first, last));
    const texts = (held.length > 0 ? held : [Info.months('long', { locale: 'en' })[first - 1] ?? '']).map(quoteText);
    return texts.length > 1 ? `${source} IN (${texts.join(', ')})` : `${source} = ${texts.join()}`;
  };
  return names.length > 0 && names.every(monthNumber) ? { test } : undefined;
}

/** For a table that has the month in one column, and perhaps the year in another. It takes whole months. */
export function monthCondition(lexicon: Lexicon, { start, end, months }: Span): string | undefined {
  const month = monthTest(lexicon);
  if (!month || months) return months && month?.test(months);
  const year = lexicon.fields.find((field) => field.parts.join() === 'year' && holdsYears(field));
  if (!year || [start, end].some((edge) => edge && !edge.equals(edge.startOf('month')))) return undefined;
  const last = end?.minus({ month: 1 });
  if (start && start.year === last?.year)
    return `${year.source} = ${start.year} AND ${month.test([start.month, last.month])}`;
  const count = `${year.source} * 100 + ${month.number}`;
  const bounds = [start && `${count} >= ${start.toFormat('yyyyMM')}`, last && `${count} <= ${last.toFormat('yyyyMM')}`];
  return month.number && bounds.filter(Boolean).join(' AND ');
}

/** Undefined for a span that cuts through a year, which a column of years cannot follow. */
export function yearCondition(source: string, { start, end, months }: Span): string | undefined {
  if (months || [start, end].some((edge) => edge && !edge.equals(edge.startOf('year')))) return undefined;
  if (!start || !end) return start ? `${source} >= ${start.year}` : `${source} < ${end?.year}`;
  return end.year - start.year === 1
    ? `${source} = ${start.year}`
    : `${source} BETWEEN ${start.year} AND ${end.year - 1}`;
}

/** The column of years that a period is measured on, or undefined if it is one for the dates. */
export function yearColumnFor(period: Period, fields: readonly Field[], clock: Clock): Field | undefined {
  const all = fields.filter((field) => field.role === 'year' && holdsYears(field));
  // Beside a plain `year`, a `birth_year` is asked for by its name.
  const years = all.some(({ parts }) => parts.length === 1) ? all.filter(({ parts }) => parts.length === 1) : all;
  if (years.length === 0 || !yearCondition('', period.span(clock))) return undefined;
  const dates = fields.filter(({ kind }) => kind === 'date').map(({ name }) => name.trim());
  const meaning = clock.choose({
    cause: 'scope.year_column',
    subject: years.map(({ name }) => name),
    question: 'Which column says in what year a row happened?',
    evidence: `"${period.text}" could be measured on more than one`,
    options: [
      ...years.map(({ name }, at): [string, string] => [name.trim(), String(at + 1)]),
      ...(dates.length > 0
        ? [[dates.length > 1 ? 'One of the dates' : dates.join(), 'dates'] as [string, string]]
        : []),
    ],
  });
  return years[Number(meaning) - 1];
}
