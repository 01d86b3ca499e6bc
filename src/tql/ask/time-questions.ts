import { unique } from '../collections.ts';
import { TqlError } from '../errors.ts';
import { type Condition, columnsIn, type Value } from '../formula/syntax.ts';
import { causeAbout } from '../model/cause.ts';
import { cell, type Notes } from '../model/facets.ts';
import { isOpen, type Question, type QuestionEntry, readQuestions } from '../model/question.ts';
import { byColumn } from '../model/rows.ts';
import { readingOf, stated } from '../model/structure.ts';
import { type Finding, isWithdrawable, raiseQuestions } from '../questions/raise.ts';
import { readDate } from '../values/dates.ts';
import { SOME_OFFSETS } from '../values/reading.ts';
import { findTimePhrase, isUtc, type TimePhrase } from './period.ts';

export const WHICH_TIME = 'scope.time_column';

/** The trigger of the question of whose day counts, where a formula's date raised it and no phrase did. */
const CALENDAR_DAY = 'calendar day';

/** The columns of numbers of which a question asks whether they are dates. */
function suspectedDates(notes: Notes, cause = 'date_as_number'): string[] {
  return readQuestions(notes).flatMap((question) =>
    isOpen(question) && question.cause.startsWith(cause) ? question.columns : [],
  );
}

/** The columns that a phrase could filter on. */
export function timeColumns(notes: Notes, columns: readonly string[], phrase: TimePhrase): string[] {
  const dated = notes.structure.rows.filter((row) => readingOf(row).kind === 'date').map((row) => cell(row, 'column'));
  const times = unique([...dated, ...suspectedDates(notes)]).filter((name) => columns.includes(name));
  if (times.length > 0) return times;
  const hint = 'set the dataType of its time column to date or datetime in @structure, or ask without the phrase';
  throw new TqlError('usage', `"${phrase.text}" needs a column of dates, and the table has none`, hint);
}

/** A trigger, if the formula compares times that have offsets with something that has none. */
export function dayTrigger(notes: Notes, comparisons: Extract<Condition, { kind: 'compare' }>[]): string | undefined {
  const structure = byColumn(notes.structure);
  const epochs = suspectedDates(notes, 'date_as_number.epoch');
  const hasOffsets = (name: string): boolean =>
    epochs.includes(name) ||
    ['+TZ', SOME_OFFSETS, 'epoch '].some((part) => stated(structure.get(name), 'format').includes(part));
  const isLocal = (side: Value): boolean =>
    side.kind === 'column'
      ? !hasOffsets(side.name)
      : side.kind === 'text' && /^\d|\d$/.test(side.text) && readDate(side.text)?.offset === undefined;
  const isMixed = comparisons.some(
    ({ left, right }) => columnsIn(left, right).some(hasOffsets) && [left, right].some(isLocal),
  );
  return isMixed ? CALENDAR_DAY : undefined;
}

/** Whether a question is about whose day counts, rather than about the zone of a column. */
export function isPerspective({ type, columns, trigger }: QuestionEntry): boolean {
  const isDay = trigger === CALENDAR_DAY || findTimePhrase(trigger) !== undefined;
  return type === 'temporal_perspective' && columns.length === 0 && isDay;
}

/** Whose midnight counts is one doubt whatever the phrase, so an answer for "yesterday" serves "last week" too. */
export function perspectiveOn(questions: QuestionEntry[], day: string): QuestionEntry | undefined {
  const all = questions.filter(isPerspective);
  const own = all.filter(({ trigger }) => (findTimePhrase(trigger)?.text ?? trigger) === day);
  return [...own, ...all].find((question) => !isWithdrawable(question)) ?? own[0];
}

/** Adds the questions that a phrase or a day raises: whose time zone, and which of several time columns. */
export function raiseTimeQuestions(notes: Notes, day: string, zone: string, times: string[]): Notes {
  const findings = (times.length > 1 ? times : []).map(
    (subject): Finding => ({
      cause: WHICH_TIME,
      subject,
      question: 'Which column says when a row happened?',
      options: times.map((name) => [name, { kind: 'time', name }]),
      evidence: `"${day}" could be measured on any of ${times.length} columns`,
    }),
  );
  const standing = perspectiveOn(readQuestions(notes), day);
  if (!isUtc(zone) && (!standing || isWithdrawable(standing))) {
    findings.push({
      cause: causeAbout('temporal_perspective.asker', day),
      subject: day,
      question: `Which time zone defines ${day === CALENDAR_DAY ? `a ${day}` : `"${day}"`}?`,
      options: [
        [`Your time zone (${zone})`, { kind: 'zone', zone }],
        ['UTC', { kind: 'zone', zone: 'UTC' }],
      ],
      evidence: 'days begin at different moments in your zone and in UTC',
    });
  }
  const isOwn = ({ cause, type, columns }: Question): boolean =>
    cause === WHICH_TIME ? times.length > 0 : type === 'temporal_perspective' && columns.length === 0;
  return raiseQuestions(notes, findings, isOwn);
}
