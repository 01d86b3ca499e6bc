import { itemAt } from '../collections.ts';
import { NO_EFFECT, RESTARTS_BELOW } from '../model/effects.ts';
import type { Notes } from '../model/facets.ts';
import { isOpen, readQuestions } from '../model/question.ts';
import { responseEffect } from '../questions/options.ts';
import type { Finding } from '../questions/raise.ts';
import { reopen } from '../questions/standing.ts';
import { median, roundingOf, shown } from '../sample/figures.ts';
import { extentOf, type Field } from '../sample/sample.ts';
import { type Arrangement, arrange, arrangements, isCalendar } from '../sample/series.ts';
import { DAY } from '../values/calendar.ts';
import { count, thousands, words } from '../wording.ts';
import type { DataDetector, DataEvidence } from './evidence.ts';

export const IS_RUNNING = 'A running total, not to be added up';
export const RUNNING = 'cumulative.running';
const SAYS_RUNNING = /(^| )(cum|cumul|cumulative|running|ytd|to date)( |$)/;
const FEWEST_RISES = 7;
const FEWEST_DAILY_RISES = 20;
/** The share of its moves, and of their size, that a running total may give back in corrections. */
const CORRECTIONS = 0.06;
const EARLY_MOVES = 12;

/** How a column moves along its series, summed over all of them. */
interface Course {
  /** Each pair of neighbouring rows that both have a value. */
  steps: [from: number, to: number][];
  rises: number;
  falls: number;
  /** The steps between rows of the same time. */
  ties: number;
  risen: number;
  fallen: number;
  first: number;
  /** Where it stands after its first few moves. */
  early: number;
  last: number;
}

function courseOf({ values }: Field, { by, series }: Arrangement): Course {
  const course: Course = { steps: [], rises: 0, falls: 0, ties: 0, risen: 0, fallen: 0, first: 0, early: 0, last: 0 };
  for (const rows of series) {
    let from: number | undefined;
    let moves = 0;
    for (const row of rows) {
      const value = values[row] as number;
      if (Number.isNaN(value)) continue;
      const change = value - (values[from ?? -1] ?? 0);
      if (from === undefined) course.first += value;
      else course.steps.push([from, row]);
      if (by.every((time) => time.value(row) === time.value(from ?? -1))) course.ties++;
      if (from !== undefined && change !== 0) {
        course[change > 0 ? 'rises' : 'falls']++;
        course[change > 0 ? 'risen' : 'fallen'] += Math.abs(change);
        moves++;
      }
      if (moves <= EARLY_MOVES) course.early += change;
      course.last += change;
      from = row;
    }
  }
  return course;
}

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
function restartsOf(field: Field, { steps, rises, falls, ties }: Course, { by }: Arrangement): number {
  const places = [...steps.keys()].filter((at) => {
    const [from, to] = itemAt(steps, at);
    return field.value(to) < RESTARTS_BELOW * field.value(from);
  });
  const runs = places.map((at, nth) => at - (places[nth - 1] ?? -Infinity)).filter(Number.isFinite);
  const isRegular = runs.every((length) => length >= 4) && rises >= Math.max(FEWEST_RISES + 2, 2.9 * places.length);
  const isClean = falls - places.length <= (CORRECTIONS * rises) / 2 && (field.sorted[0] ?? 0) >= 0;
  const isTimed = by.length > 0 && by.every(isCalendar) && ties === 0;
  return isTimed && isRegular && isClean && places.length > 0 ? places.length : 0;
}

/** The column that holds what each row adds, which proves a running total however it moves. */
function incrementsOf(field: Field, { steps }: Course, measures: readonly Field[]): Field | undefined {
  const moves = steps.filter(([from, to]) => field.value(to) !== field.value(from)).slice(0, 200);
  const margin = roundingOf(field.values) / 2;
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
  measures: readonly Field[],
): string | undefined {
  const { rises, falls, first, last } = course;
  const groups = arrangement.within.map(({ name }) => name.trim()).join(' and ');
  const subject = `${groups && `within each ${groups}, `}${field.name.trim()}`;
  const restarts = restartsOf(field, course, arrangement);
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
      const evidence = evidenceOf(field, arrangement, course, grain.measures);
      if (evidence)
        return running(
          field.name,
          arrangement,
          evidence + extentOf(sample),
          restartsOf(field, course, arrangement) > 0,
        );
    }
    const named = SAYS_RUNNING.test(words(field.name)) ? smoothest(field, all) : undefined;
    return named
      ? running(
          field.name,
          named,
          `the name ${field.name.trim()} suggests a total to date`,
          /ytd|to date/.test(words(field.name)),
        )
      : [];
  });
};

/** Takes back the answer that a column is a running total, once it is found no more and falls about as often as not. */
export function withoutStoppedTotals(notes: Notes, { sample }: DataEvidence, found: readonly Finding[]): Notes {
  const named = (names: readonly string[]): Field[] =>
    names.flatMap((name) => sample.fields.find((field) => field.name === name) ?? []);
  return readQuestions(notes).reduce((next, question) => {
    const effect =
      question.cause === RUNNING && !isOpen(question) ? responseEffect(question, question.columns) : undefined;
    if (effect?.kind !== 'last') return next;
    const arrangement = arrange(named(effect.by), named(effect.within), sample.rows.length);
    const stopped = named(question.columns).filter((field) => {
      const { rises, falls } = courseOf(field, arrangement);
      return (
        falls > 2 &&
        falls > rises / 2 &&
        !found.some(({ cause, subject }) => cause === RUNNING && subject === field.name)
      );
    });
    return stopped.length > 0
      ? reopen(
          next,
          question,
          stopped.map(({ name }) => name),
        )
      : next;
  }, notes);
}
