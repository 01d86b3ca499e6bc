import type { Clock } from '../english/calendar.ts';
import { fieldsOf } from '../english/fields.ts';
import { findPeriods, type Period } from '../english/periods.ts';
import { type PlacedPeriod, place, yearColumnFor, yearCondition } from '../english/placement.ts';
import { splitWords, type Word } from '../english/words.ts';
import { TqlError } from '../errors.ts';
import { parseFormula } from '../formula/parse.ts';
import { columnsIn, comparisonsIn, type Formula, nodesOf } from '../formula/syntax.ts';
import { writeFormula } from '../formula/write.ts';
import { dateColumns } from '../model/date-columns.ts';
import { cell, type Notes, type Row } from '../model/facets.ts';
import { isOpen, readQuestions } from '../model/question.ts';
import type { Term } from '../model/terms.ts';
import { responseEffect } from '../questions/options.ts';
import type { Version } from '../table/version.ts';
import { few, words } from '../wording.ts';
import { WHICH_TIME } from './time-questions.ts';
import { namesPeriod, unreadColumnWords, unreadTimeWords } from './unread.ts';

/** One way to understand a question, short of the questions about its table. */
export interface Understanding {
  /** The formula as text, without the period. */
  source: string;
  formula: Formula;
  /** With `yields`, the formula has dates of its own, and the period only watches what they let through. */
  period?: (PlacedPeriod & { yields?: boolean }) | undefined;
  task?: Row | undefined;
  terms: Term[];
  doubts: string[];
}

/** The first release read these, and applied them beside any filter. */
const FIRST_PHRASES =
  /^(today|(day before )?yesterday|(this|last|previous) (week|month|quarter|year)|(last|past) \d{1,4} days?)$/;

/** Whether a formula bounds a column on one side only, as a task that counts from some day on does. */
function isOpenEnded({ value, where }: Formula, column: string): boolean {
  const sides = comparisonsIn(value, where)
    .filter((node) => columnsIn(node).includes(column))
    .map(({ operator, left }) => (columnsIn(left).includes(column) ? operator[0] : undefined));
  return sides.every((side) => side === '>') || sides.every((side) => side === '<');
}

/** A period gives way to a formula that filters on its column of dates. */
export function besideFormula(
  period: PlacedPeriod,
  formula: Formula,
  notes: Notes,
  columns: readonly string[],
): Understanding['period'] {
  const compared = columnsIn(...comparisonsIn(formula.value, formula.where));
  const settled = readQuestions(notes, columns).find((question) => question.cause === WHICH_TIME && !isOpen(question));
  const effect = settled && responseEffect(settled, columns);
  const named = period.column ?? (effect?.kind === 'time' ? effect.name : undefined);
  const column = (named ? [named] : dateColumns(notes, columns)).find((name) => compared.includes(name));
  if (column === undefined || (FIRST_PHRASES.test(period.text) && isOpenEnded(formula, column))) return period;
  return { ...period, column, yields: true };
}

/** With a formula given, nothing else in the question is read, so a number is a year only where it can be little else. */
function isSurelyPeriod(period: Period, all: readonly Word[], stated: string): boolean {
  const own = all.slice(period.from, period.to).map(({ key }) => key);
  const figures = own.filter((key) => /^\d+$/.test(key));
  if (period.isRelative) return true;
  if (figures.length === 0) return own.length > 1 || !` ${words(stated)} `.includes(` ${words(period.text)} `);
  if (own.some((key) => !/^(\d+|between|and|from|to|up|or|through)$/.test(key)))
    return figures.every((key) => key.length < 4 || /^(1[5-9]|20)/.test(key));
  const isLed = /^(in|during|for|of)$/.test(all[period.from - 1]?.key ?? '') || period.from === 0 || own.length > 1;
  const isClosed = /^(|,|in|by|for|and|or|was|were|is|are|at|from|with|across|per)$/.test(all[period.to]?.key ?? '');
  return isLed && isClosed && figures.every((key) => /^(19|20)/.test(key) && !stated.includes(key));
}

/** Words before a period that make it another, as in `except in May` and `the end of March`. */
const QUALIFIER =
  /^(except|excluding|not|outside|without|besides|apart|than|compared|vs|versus|as|by|end|start|beginning|middle|mid|early|late|half|(day|week|month|quarter)s?)$/;

function isQualified({ from, to }: Period, all: readonly Word[], found: readonly Period[]): boolean {
  const before = all.slice(0, from).findLast(({ key }) => !/^(in|on|of|the|for|from|to|with|during)$/.test(key));
  const isGroup = /^(by|per|each)$/.test(all[all.indexOf(before as Word) - 1]?.key ?? '');
  const isListed = found.some((other) => other.from === to + 1 && /^(and|or|,|vs|versus)$/.test(all[to]?.key ?? ''));
  return isListed || (QUALIFIER.test(before?.key ?? '') && !isGroup);
}

/** The one period to apply, and the words of those that are not applied, or not as they were meant. */
function choosePeriod(question: string, stated: string): { period: Period | undefined; unsure: string[] } {
  const all = splitWords(question);
  const found = findPeriods(question);
  const sure = found.filter((period) => isSurelyPeriod(period, all, stated));
  const plain = sure.length === 1 ? sure.filter((period) => !isQualified(period, all, found)) : [];
  const period = plain[0] ?? sure.find(({ text }) => FIRST_PHRASES.test(text));
  return { period, unsure: plain.length > 0 ? [] : sure.map(({ text }) => text) };
}

/** A formula or a task that was given, with the period that the question names. */
export function understandGiven(
  { table: { columns }, notes }: Version,
  question: string,
  given: { source: string; task?: Row | undefined },
  clock: Clock,
): Understanding {
  const { source, task } = given;
  const formula = parseFormula(source, columns);
  const compared = columnsIn(...comparisonsIn(formula.value, formula.where));
  const dates = dateColumns(notes, columns);
  const { period, unsure } = choosePeriod(question, `${source} ${cell(task, 'name')}`);
  const year = period && yearColumnFor(period, fieldsOf(columns, notes), clock);
  if (period && !year && dates.length === 0 && FIRST_PHRASES.test(period.text)) {
    const hint = 'set the dataType of its time column to date or datetime in @structure, or ask without the phrase';
    throw new TqlError('usage', `"${period.text}" needs a column of dates, and the table has none`, hint);
  }

  const read = year || dates.length > 0 ? period : undefined;
  const filtersOnTime = compared.some((name) => dates.includes(name) || namesPeriod(name));
  const rest = splitWords(question).flatMap(({ text }, at) => (read && at >= read.from && at < read.to ? [] : text));
  const triggers = readQuestions(notes, columns).flatMap(({ trigger, cause }) => (cause ? [] : trigger));
  const accounted = [source, cell(task, 'name'), cell(task, 'description'), ...triggers];
  const missed = [...unsure, ...(period && !read ? [period.text] : [])];
  const others = unreadTimeWords(rest.join(' '), [...accounted, ...missed]);
  const unread = filtersOnTime ? [] : [...missed, ...others].map((said) => `"${said}"`);
  const outcome = read && unsure.length > 0 ? `of which only "${read.text}" was read, by itself` : 'which was not read';
  const doubts =
    unread.length > 0 ? [`the question says ${few(unread)}, ${outcome}; put the period in the formula`] : [];
  const passed = unreadColumnWords(rest.join(' '), accounted, columnsIn(...nodesOf(formula)), notes).map(
    (said) => `"${said}"`,
  );
  if (passed.length > 0)
    doubts.push(`the question says ${few(passed)}, and the formula does not; beside one, only a period is read`);
  const plain = { source, formula, task, terms: [], doubts };
  if (!read) return plain;
  if (!year) return { ...plain, period: besideFormula(place(read, clock), formula, notes, columns) };

  const condition = yearCondition(year.source, read.span(clock)) ?? '';
  if (!compared.includes(year.name)) {
    const narrowed = writeFormula({ ...formula.text, where: [...formula.text.where, condition] });
    return { ...plain, source: narrowed, formula: parseFormula(narrowed, columns) };
  }
  const isStated = (read.text.match(/\d{4}/g) ?? condition.match(/\d{4}/g) ?? []).every((digits) =>
    source.includes(digits),
  );
  const doubt = `the question says "${read.text}", and the formula's own filter on ${year.name.trim()} was used instead`;
  return isStated ? plain : { ...plain, doubts: [...doubts, doubt] };
}
