import { itemAt } from '../collections.ts';
import { NO_EFFECT, RESTARTS_BELOW } from '../model/effects.ts';
import type { Finding } from '../questions/raise.ts';
import { type Course, courseOf, TESTED_STEPS } from '../sample/course.ts';
import { median, shown } from '../sample/figures.ts';
import { extentOf, type Field } from '../sample/sample.ts';
import { type Arrangement, arrangements, isCalendar } from '../sample/series.ts';
import { DAY } from '../values/calendar.ts';
import { count, thousands, words } from '../wording.ts';
import type { DataDetector } from './evidence.ts';

export const IS_RUNNING = 'A running total, not to be added up';
export const RUNNING = 'cumulative.running';
const SAYS_RUNNING = /(^| )(cum|cumul|cumulative|running|ytd|to date)( |$)/;
const FEWEST_RISES = 7;
const FEWEST_DAILY_RISES = 20;
/** The share of its moves, and of their size, that a running total may give back in corrections. */
const CORRECTIONS = 0.06;

/**
 * A level, such as a population or a price index, also rises. A running total differs in beginning near nothing, so
 * that it soon triples, or in not falling from one day to the next. A counter rises by one.
 */
function keepsRising(field: Field, course: Course, { by: [time] }: Arrangement): boolean {
  const { steps, rises, falls, risen, fallen, first, early, last } = course;
  if (!time || rises < FEWEST_RISES || falls > CORRECTIONS * rises + Number(rises > 12)) return false;
  if (course.ties > 0 && !time.column.dates) return false;
  if (fallen > 2 * CORRECTIONS * risen || (field.sorted[0] ?? 0) < 0) return false;
  const { count: rows = 0, rises: inFile = 0 } = field.column.numbers ?? {};
  const isCounter = inFile === rows - 1 && Number(field.column.maxValue) - Number(field.column.minValue) < 1.5 * rows;
  const ones = steps.filter(([from, to]) => field.value(to) - field.value(from) === 1).length;
  if ((isCounter && field.column.dataType === 'integer') || ones > 0.8 * steps.length || field.distinct <= FEWEST_RISES)
    return false;
  const isDaily = time.column.dates && median(steps.map(([from, to]) => time.value(to) - time.value(from))) <= 7 * DAY;
  return early > 3 * first || (isDaily === true && rises >= FEWEST_DAILY_RISES && last > 1.05 * first);
}

/** How often a series falls back to nearly nothing, if it does so only after runs of some length, and otherwise only rises. */
function restartsOf(field: Field, { steps, rises, falls, ties }: Course, { by, series }: Arrangement): number {
  const places = [...steps.keys()].filter((at) => {
    const [from, to] = itemAt(steps, at);
    return field.value(to) < RESTARTS_BELOW * field.value(from);
  });
  const runs = places.map((at, nth) => at - (places[nth - 1] ?? -Infinity)).filter(Number.isFinite);
  const isRegular = runs.every((length) => length >= 4) && rises >= Math.max(FEWEST_RISES + 2, 2.9 * places.length);
  const isClean = falls - places.length <= (CORRECTIONS * rises) / 2 && (field.sorted[0] ?? 0) >= 0;
  const isTimed = by.length > 0 && by.every(isCalendar) && ties === 0;
  // A stray low value is a drop too, but in the middle of a month, or in few of the series.
  const month = (row: number): unknown => by[0]?.column.dates && new Date(by[0].value(row)).getUTCMonth();
  const isAtTurn = ([from, to]: [number, number]): boolean => month(from) === undefined || month(from) !== month(to);
  const isOnSchedule = places.length >= series.length / 2 && places.every((at) => isAtTurn(itemAt(steps, at)));
  return isTimed && isRegular && isClean && isOnSchedule ? places.length : 0;
}

/** The column that holds what each row adds, which proves a running total however it moves. */
function incrementsOf(field: Field, { steps }: Course, measures: readonly Field[]): Field | undefined {
  const moves = steps.filter(([from, to]) => field.value(to) !== field.value(from)).slice(0, TESTED_STEPS);
  const margin = field.rounding / 2;
  const adds = (other: Field): boolean => {
    let misses = 0;
    return moves.every(([from, to]) => {
      const isMatch = Math.abs(field.value(to) - field.value(from) - other.value(to)) < margin;
      return isMatch || ++misses <= moves.length / 10;
    });
  };
  const sizes = new Set(moves.map(([from, to]) => field.value(to) - field.value(from)));
  return sizes.size >= 4 ? measures.find((other) => other !== field && adds(other)) : undefined;
}

function evidenceOf(
  field: Field,
  arrangement: Arrangement,
  course: Course,
  restarts: number,
  measures: readonly Field[],
): string | undefined {
  const { rises, falls, first, last } = course;
  const groups = arrangement.within.map(({ name }) => name.trim()).join(' and ');
  const subject = `${groups && `within each ${groups}, `}${field.name.trim()}`;
  if (restarts > 0)
    return `${subject} rises ${thousands(rises)} times, and drops by more than half ${count(restarts, 'time')}, as if it started again`;
  const increments = incrementsOf(field, course, measures);
  if (increments) return `${subject} changes from row to row by ${increments.name.trim()}`;
  if (!keepsRising(field, course, arrangement)) return undefined;
  const range = groups ? '' : `, from ${shown(first)} to ${shown(last)}`;
  return `${subject} rises ${thousands(rises)} times and ${falls > 0 ? `falls ${count(falls, 'time')}` : 'never falls'}${range}`;
}

/** Where only the name speaks, the series are those along which the values fall least. */
function smoothest(field: Field, all: readonly Arrangement[]): Arrangement | undefined {
  const roughness = all.map((arrangement) => {
    const { rises, falls } = courseOf(field, arrangement);
    return (falls + 1) / (rises + falls + 1);
  });
  return all[roughness.indexOf(Math.min(...roughness))];
}

function running(subject: string, { by, within }: Arrangement, evidence: string, restarts: boolean): Finding {
  const names = (fields: Field[]): string[] => fields.map(({ name }) => name);
  return {
    cause: RUNNING,
    subject,
    question: 'Is each value a running total, or an amount of its own?',
    options: [
      [IS_RUNNING, { kind: 'last', by: names(by), within: names(within), restarts }],
      ['An amount of its own', NO_EFFECT],
    ],
    evidence,
  };
}

export const detectRunningTotals: DataDetector = ({ sample, grain }) => {
  const all = grain.measures.length > 0 ? arrangements(sample, grain) : [];
  return grain.measures.flatMap((field) => {
    for (const arrangement of all) {
      const course = courseOf(field, arrangement);
      const restarts = restartsOf(field, course, arrangement);
      const evidence = evidenceOf(field, arrangement, course, restarts, grain.measures);
      if (evidence) return running(field.name, arrangement, evidence + extentOf(sample), restarts > 0);
    }
    const name = words(field.name);
    const named = SAYS_RUNNING.test(name) ? smoothest(field, all) : undefined;
    const evidence = `the name ${field.name.trim()} suggests a total to date`;
    return named ? running(field.name, named, evidence, /ytd|to date/.test(name)) : [];
  });
};
