import { named } from '../ask/doubts.ts';
import { combinationCount, combinations, optionsToTry } from '../ask/outcomes.ts';
import { readingsIn } from '../ask/readings.ts';
import { findBearingQuestions, isScored, matters, type RelevantQuestion } from '../ask/relevance.ts';
import { raisePeriodQuestions, runningColumns } from '../ask/running-period.ts';
import { CALENDAR_DAY, isPerspective, offsetColumns, raiseTimeQuestions } from '../ask/time-questions.ts';
import { itemAt, uniqueBy } from '../collections.ts';
import { LIMITS } from '../limits.ts';
import { type UserZone, userZone } from '../model/context.ts';
import type { Notes } from '../model/facets.ts';
import { isOpen, readQuestions } from '../model/question.ts';
import { responseEffect } from '../questions/options.ts';
import { declaredType } from '../typed/column.ts';
import { thousands } from '../wording.ts';
import type { QueryTable, Usage } from './table.ts';

/** A question that bears on a query. Two revisions of a trace that ask it alike share its `key`, and so its option. */
export interface Bearing extends RelevantQuestion {
  source: QueryTable;
  key: string;
}

/** The questions that a query touches, and the combinations of their options that it is run under. */
export interface Openings {
  bearing: Bearing[];
  /** Those whose every option has a known effect, once each. A pick is the position of an option of one of them. */
  scored: Bearing[];
  unscored: Bearing[];
  picks: number[][];
  doubts: string[];
}

function withDayQuestion(notes: Notes, zone: string): Notes {
  return raiseTimeQuestions(notes, { day: CALENDAR_DAY, phrase: undefined, zone, times: [] });
}

/** A query records nothing. These are the notes with each question that one could have raised, so that it can be answered. */
export function withQueryQuestions(notes: Notes, systemZone: string): Notes[] {
  const [zone] = userZone(notes, undefined, systemZone);
  const running = runningColumns(notes, () => true);
  return [withDayQuestion(notes, zone), ...running.map((name) => raisePeriodQuestions(notes, [name]))];
}

/** The columns of times whose zone is settled, by an answer or by their name, and which are therefore instants. */
export function placedColumns({ source: { notes, table }, used, structure, outline }: Usage): string[] {
  const plain = readingsIn(notes, table.columns);
  const answered = readQuestions(notes, table.columns)
    .filter((question) => !isOpen(question) && responseEffect(question, table.columns)?.kind === 'zone')
    .flatMap(({ columns }) => columns);
  const isPlaced = (name: string): boolean =>
    declaredType(plain(name), structure.get(name)) === 'timestamp' &&
    (answered.includes(name) || plain(name).zone !== undefined);
  return outline.setsZone ? [] : used.filter(isPlaced);
}

function bearingOn(usage: Usage, text: string, [zone, origin]: UserZone): Bearing[] {
  const { outline, source, used, measured } = usage;
  const hasDays =
    outline.readsClock ||
    placedColumns(usage).length > 0 ||
    offsetColumns(source.notes).some((name) => used.includes(name));
  const day = hasDays && origin !== 'option' ? CALENDAR_DAY : undefined;
  const running = runningColumns(source.notes, (by) =>
    by.some((name) => outline.selecting.includes(usage.folded(name))),
  );
  const notes = raisePeriodQuestions(
    day ? withDayQuestion(source.notes, zone) : source.notes,
    running.filter((name) => measured.includes(name)),
  );
  const asked = { text, day, hasPhrase: false, used: [...used], columns: source.table.columns };
  return findBearingQuestions(notes, asked).map((entry) => {
    const { id, response } = entry.question;
    return { ...entry, source, key: JSON.stringify([source.trace, id, response, entry.effects]) };
  });
}

/** The first option of each, and then each other option by itself. */
function oneAtATime(scored: readonly Bearing[]): number[][] {
  const tried = scored.map(optionsToTry);
  const first = tried.map((options) => itemAt(options, 0));
  return [first, ...tried.flatMap((options, at) => options.slice(1).map((pick) => first.with(at, pick)))];
}

/** DESCRIBE gives one list of types, under the first option of each question. */
function typeDoubts(scored: readonly Bearing[]): string[] {
  return scored
    .filter(({ question, effects }) => isOpen(question) && effects.some((effect) => effect?.kind === 'dates'))
    .map(({ question }) => `a type depends on ${named(question)}`);
}

/** People's own questions bear on a query if `text` has their trigger. */
export function openingsOf(usages: readonly Usage[], text: string, zone: UserZone): Openings {
  const all = usages.flatMap((usage) => bearingOn(usage, text, zone));
  // A query has one calendar, so only one table is asked whose it is.
  const onDays = all.filter(({ question }) => isPerspective(question));
  const whose = onDays.find(({ question }) => !isOpen(question)) ?? onDays[0];
  const bearing = all.filter((entry) => entry === whose || !onDays.includes(entry));
  const relevant = uniqueBy(bearing.filter(matters), ({ key }) => key);
  const scored = relevant.filter(isScored);
  const unscored = relevant.filter((entry) => !isScored(entry));
  const total = combinationCount(scored);
  const doubts = onDays.flatMap(({ question: { response }, source }) =>
    response && response !== whose?.question.response
      ? `${source.trace} counts days by "${response}", and this query by "${whose?.question.response}"`
      : [],
  );
  if (usages.some(({ outline }) => outline.listsTypes))
    return { bearing, scored, unscored, picks: oneAtATime(scored).slice(0, 1), doubts: typeDoubts(scored) };
  if (total <= LIMITS.queryCombinations) return { bearing, scored, unscored, picks: combinations(scored), doubts };
  const limited = `the open questions allow ${total < 1e15 ? thousands(total) : 'too many'} combinations, and the limit is ${LIMITS.queryCombinations}; each was varied by itself, with the others at their first option`;
  return { bearing, scored, unscored, picks: oneAtATime(scored), doubts: [...doubts, limited] };
}
