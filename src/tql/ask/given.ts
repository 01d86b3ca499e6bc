import type { Clock } from '../english/calendar.ts';
import { fieldsOf } from '../english/fields.ts';
import { findPeriods, type Period } from '../english/periods.ts';
import { type PlacedPeriod, place, yearColumnFor, yearCondition } from '../english/placement.ts';
import { splitWords } from '../english/words.ts';
import { TqlError } from '../errors.ts';
import { parseFormula } from '../formula/parse.ts';
import { columnsIn, comparisonsIn, type Formula } from '../formula/syntax.ts';
import { writeFormula } from '../formula/write.ts';
import { dateColumns } from '../model/date-columns.ts';
import { cell, type Notes, type Row } from '../model/facets.ts';
import { isOpen, readQuestions } from '../model/question.ts';
import type { Term } from '../model/terms.ts';
import { responseEffect } from '../questions/options.ts';
import type { Version } from '../table/version.ts';
import { few, words } from '../wording.ts';
import { WHICH_TIME } from './time-questions.ts';
import { namesPeriod, unreadTimeWords } from './unread.ts';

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
function isSurelyPeriod(period: Period, question: string, stated: string): boolean {
  const all = splitWords(question);
  const own = all.slice(period.from, period.to).map(({ key }) => key);
  const figures = own.filter((key) => /^\d+$/.test(key));
  if (period.isRelative) return true;
  if (own.length === 1 && ` ${words(stated)} `.includes(` ${words(period.text)} `) && figures.length === 0)
    return false;
  if (figures.length === 0 || own.some((key) => !/^(\d+|between|and|from|to|up|or|through)$/.test(key))) {
    return figures.every((key) => key.length < 4 || /^(1[5-9]|20)/.test(key)) || own.includes('year');
  }
  const isLed = /^(in|during|for|of)$/.test(all[period.from - 1]?.key ?? '') || period.from === 0 || own.length > 1;
  const isClosed = /^(|,|in|by|for|and|was|were|is|are|at|from|with|across|per)$/.test(all[period.to]?.key ?? '');
  return isLed && isClosed && figures.every((key) => /^(19|20)/.test(key) && !stated.includes(key));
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
  const found = findPeriods(question).filter((period) =>
    isSurelyPeriod(period, question, `${source} ${cell(task, 'name')}`),
  );
  const period = found.length > 1 ? found.find(({ text }) => FIRST_PHRASES.test(text)) : found[0];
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
  const unread = filtersOnTime ? [] : unreadTimeWords(rest.join(' '), accounted).map((said) => `"${said}"`);
  const doubts =
    unread.length > 0 ? [`the question says ${few(unread)}, which was not read; put the period in the formula`] : [];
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
