import { NO_EFFECT } from '../model/effects.ts';
import type { Finding } from '../questions/raise.ts';
import { median, roundingOf, shown } from '../sample/figures.ts';
import { extentOf, type Field } from '../sample/sample.ts';
import { type Arrangement, arrangements } from '../sample/series.ts';
import { DAY } from '../values/calendar.ts';
import { count, thousands, words } from '../wording.ts';
import type { DataDetector } from './evidence.ts';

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
  risen: number;
  fallen: number;
  first: number;
  /** Where it stands after its first few moves. */
  early: number;
  last: number;
}

function courseOf({ values }: Field, { series }: Arrangement): Course {
  const course: Course = { steps: [], rises: 0, falls: 0, risen: 0, fallen: 0, first: 0, early: 0, last: 0 };
  for (const rows of series) {
    let from: number | undefined;
    let moves = 0;
    for (const row of rows) {
      const value = values[row] as number;
      if (Number.isNaN(value)) continue;
      const change = value - (values[from ?? -1] ?? 0);
      if (from === undefined) course.first += value;
      else course.steps.push([from, row]);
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
  if (fallen > 2 * CORRECTIONS * risen || (field.sorted[0] ?? 0) < 0) return false;
  const changes = steps.map(([from, to]) => field.value(to) - field.value(from));
  if (changes.filter((change) => change === 1).length > 0.8 * steps.length) return false;
  const isDaily = time.column.dates && median(steps.map(([from, to]) => time.value(to) - time.value(from))) <= 7 * DAY;
  return early > 3 * first || (isDaily === true && rises >= FEWEST_DAILY_RISES && last > 1.05 * first);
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

function evidenceOf(field: Field, arrangement: Arrangement, measures: readonly Field[]): string | undefined {
  const course = courseOf(field, arrangement);
  const { rises, falls, first, last } = course;
  const groups = arrangement.within.map(({ name }) => name.trim()).join(' and ');
  const subject = `${groups && `within each ${groups}, `}${field.name.trim()}`;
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

function running(subject: string, { by, within }: Arrangement, evidence: string): Finding {
  const names = (fields: Field[]): string[] => fields.map(({ name }) => name);
  return {
    cause: 'cumulative.running',
    subject,
    question: 'Is each value a running total, or an amount of its own?',
    options: [
      ['A running total, not to be added up', { kind: 'last', by: names(by), within: names(within) }],
      ['An amount of its own', NO_EFFECT],
    ],
    evidence,
  };
}

export const detectRunningTotals: DataDetector = ({ sample, grain }) => {
  const all = grain.measures.length > 0 ? arrangements(sample, grain) : [];
  return grain.measures.flatMap((field) => {
    for (const arrangement of all) {
      const evidence = evidenceOf(field, arrangement, grain.measures);
      if (evidence) return running(field.name, arrangement, evidence + extentOf(sample));
    }
    const named = SAYS_RUNNING.test(words(field.name)) ? smoothest(field, all) : undefined;
    return named ? running(field.name, named, `the name ${field.name.trim()} suggests a total to date`) : [];
  });
};
