import type { DateTime } from 'luxon';
import { TqlError } from '../errors.ts';
import type { Clock } from './calendar.ts';
import { type Named, StretchReader } from './stretches.ts';
import { splitWords, type Word } from './words.ts';

/** From a start, up to but without an end. Either can be open. With `months`, it is those months of every year. */
export interface Span {
  start?: DateTime;
  end?: DateTime;
  months?: [first: number, last: number];
}

export interface Period {
  /** Its words, in small letters. */
  text: string;
  /** The positions of its first word and of the one after its last. */
  from: number;
  to: number;
  /** Whether it moves with the time of asking, so that it matters whose day counts. */
  isRelative: boolean;
  span(clock: Clock): Span;
}

type Edge = (stretch: [DateTime, DateTime], clock: Clock) => Span;

const SINCE: Edge = ([start]) => ({ start });
const AFTER: Edge = ([, start]) => ({ start });
const BEFORE: Edge = ([end]) => ({ end });
const THROUGH: Edge = ([, end]) => ({ end });
const UNTIL: Edge = ([start, end], { choose }) => {
  const meaning = choose({
    cause: 'scope.until',
    subject: 'until',
    question: 'Does "until" include the day, month or year that follows it?',
    evidence: '"through" does, and "before" does not',
    options: [
      ['It is included', 'through'],
      ['It is left out', 'before'],
    ],
  });
  return { end: meaning === 'through' ? end : start };
};

function goesOn({ choose }: Clock): boolean {
  const meaning = choose({
    cause: 'scope.from',
    subject: 'from',
    question: 'Does "from" a day, a month or a year mean within it, or from then on?',
    evidence: 'the question names no end',
    options: [
      ['Within it', 'within'],
      ['From then on', 'since'],
    ],
  });
  return meaning === 'since';
}

function edges(table: [string, Edge][]): [phrase: string, Edge][] {
  return table.flatMap(([phrases, edge]) => phrases.split('|').map((phrase): [string, Edge] => [phrase, edge]));
}

const OPENING = edges([
  ['since the start of|since the beginning of|since|on or after|in or after|not before|no earlier than', SINCE],
  ['starting from|starting in|starting on|starting', SINCE],
  ['since the end of|after the end of|after|later than', AFTER],
  ['before|prior to|earlier than', BEFORE],
  ['up to and including|until the end of|by the end of|through|on or before|in or before|no later than', THROUGH],
  ['up until|until|till|up to', UNTIL],
]);
const CLOSING = edges([
  ['or later|and later|or after|and after|onwards|onward|to date|until now|to now', SINCE],
  ['or earlier|and earlier|or before|and before', THROUGH],
]);

/** Months that are named with no year may be the latest ones, or those of every year. */
function recurring(first: Named, last: Named, clock: Clock): Span | undefined {
  if (!first.season?.months || !last.season?.months) return undefined;
  const months: Span['months'] = [first.season.month, last.season.month + last.season.months - 1];
  if (!clock.hasDates) return { months };
  const meaning = clock.choose({
    cause: 'scope.yearless',
    subject: 'a month with no year',
    question: 'When a month or a quarter is named with no year, which is meant?',
    evidence: 'the table has it in several years',
    options: [
      ['The latest one', 'latest'],
      ['That of every year', 'every'],
    ],
  });
  return meaning === 'every' ? { months } : undefined;
}

/** Both ends count. One that names no year takes it from the other. */
function between(first: Named, last: Named, clock: Clock): Span {
  if (first.season && !last.season) {
    const [, end] = last.stretch(clock);
    return { start: first.stretch({ ...clock, anchor: end.minus(1) })[0], end };
  }
  const [start] = first.stretch(clock);
  const anchor = start.isValid ? start.plus({ year: 1 }).minus(1) : clock.anchor;
  return recurring(first, last, clock) ?? { start, end: last.stretch({ ...clock, anchor })[1] };
}

/** In `March and April 2024`, the month whose year is that of both. */
function datedAfter(reader: StretchReader, { end }: Named): Named | undefined {
  let at = end;
  while (/^(,|and|or)$/.test(reader.key(at))) at++;
  const next = at > end ? reader.at(at) : undefined;
  return next?.season ? datedAfter(reader, next) : next;
}

function checked(text: string, span: Span): Span {
  const { start, end } = span;
  if (start?.isValid === false || end?.isValid === false || (start?.year ?? 1) < 1)
    throw new TqlError('usage', `"${text}" is not in the calendar`, 'check the day and the month');
  if (start && end && start > end)
    throw new TqlError('usage', `"${text}" ends before it begins`, 'name the earlier time first');
  return span;
}

/** The periods that begin at a word, the longest first. */
export function periodsAt(words: readonly Word[], from: number): Period[] {
  const reader = new StretchReader(words);
  const periods: Period[] = [];
  const add = (to: number, parts: Named[], span: Period['span']): void => {
    const text = words
      .slice(from, to)
      .map(({ key }) => key)
      .join(' ')
      .replaceAll(' ,', ',');
    const isRelative = parts.some((part) => part.isRelative);
    periods.push({ text, from, to, isRelative, span: (clock) => checked(text, span(clock)) });
  };
  const lengthOf = (phrase: string): number => phrase.split(' ').length;
  const key = reader.key(from);

  for (const [phrase, edge] of OPENING) {
    const named = reader.says(from, phrase) ? reader.at(from + lengthOf(phrase)) : undefined;
    if (named) add(named.end, [named], (clock) => edge(named.stretch(clock), clock));
  }
  const first = key === 'the' ? undefined : reader.at(from + Number(key === 'between' || key === 'from'));
  if (!first) return periods;
  const joint = key === 'between' ? /^(and|to)$/ : /^(to|through|thru|until|till)$/;
  const last = joint.test(reader.key(first.end)) ? reader.at(first.end + 1) : undefined;
  if (last) add(last.end, [first, last], (clock) => between(first, last, clock));
  for (const [phrase, edge] of key === 'between' ? [] : CLOSING) {
    const end = first.end + lengthOf(phrase);
    if (reader.says(first.end, phrase) && !reader.at(end))
      add(end, [first], (clock) => edge(first.stretch(clock), clock));
  }
  if (key !== 'between' && (key !== 'from' || !first.isRelative)) {
    const dated = first.season && datedAfter(reader, first);
    add(first.end, [first, ...(dated ? [dated] : [])], (clock) => {
      const [start, end] = first.stretch(dated ? { ...clock, anchor: dated.stretch(clock)[1].minus(1) } : clock);
      if (key === 'from' && goesOn(clock)) return { start };
      return (dated ? undefined : recurring(first, first, clock)) ?? { start, end };
    });
  }
  return periods.sort((a, b) => b.to - a.to);
}

/** The periods of a text, from left to right, each as long as it can be. */
export function findPeriods(text: string): Period[] {
  const words = splitWords(text);
  const found: Period[] = [];
  for (let at = 0; at < words.length; at++) {
    const [period] = periodsAt(words, at);
    if (period) found.push(period);
    at = Math.max(at, (period?.to ?? 0) - 1);
  }
  return found;
}
