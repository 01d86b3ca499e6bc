import { findPeriods } from '../english/periods.ts';
import { columnsIn, comparisonsIn, datePartsIn, type Formula, nodesOf, type Value } from '../formula/syntax.ts';
import { causeAbout } from '../model/cause.ts';
import { suspectedDates } from '../model/date-columns.ts';
import { cell, type Notes } from '../model/facets.ts';
import { type Question, type QuestionEntry, readQuestions } from '../model/question.ts';
import { stated } from '../model/structure.ts';
import { type Finding, isWithdrawable, raiseQuestions } from '../questions/raise.ts';
import { readDate } from '../values/dates.ts';
import { SOME_OFFSETS } from '../values/reading.ts';
import { isUtc } from './period.ts';

export const WHICH_TIME = 'scope.time_column';

/** The trigger of the question of whose day counts, where a formula's date raised it and no phrase did. */
export const CALENDAR_DAY = 'calendar day';

/** The columns whose times name their zone, or would if they are read as epoch times. */
export function offsetColumns(notes: Notes): string[] {
  const zoned = notes.structure.rows.filter((row) =>
    ['+TZ', SOME_OFFSETS, 'epoch '].some((part) => stated(row, 'format').includes(part)),
  );
  return [...zoned.map((row) => cell(row, 'column')), ...suspectedDates(notes, 'date_as_number.epoch')];
}

/** A trigger, if times that have offsets meet something that has none: a bare date, a part of one, or a period on `timed`. */
export function dayTrigger(notes: Notes, formulas: readonly Formula[], timed: readonly string[]): string | undefined {
  const zoned = offsetColumns(notes);
  const hasOffsets = (name: string): boolean => zoned.includes(name);
  const isLocal = (side: Value): boolean =>
    side.kind === 'column'
      ? !hasOffsets(side.name)
      : side.kind === 'text' && /^\d|\d$/.test(side.text) && readDate(side.text)?.offset === undefined;
  const nodes = formulas.flatMap(nodesOf);
  const isMixed = comparisonsIn(...nodes).some(
    ({ left, right }) => columnsIn(left, right).some(hasOffsets) && [left, right].some(isLocal),
  );
  return isMixed || [...timed, ...columnsIn(...datePartsIn(...nodes))].some(hasOffsets) ? CALENDAR_DAY : undefined;
}

function relativePhrase(trigger: string): string | undefined {
  return findPeriods(trigger).find(({ isRelative }) => isRelative)?.text;
}

/** Whether a question is about whose day counts, rather than about the zone of a column. */
export function isPerspective({ type, columns, trigger }: QuestionEntry): boolean {
  if (type !== 'temporal_perspective' || columns.length > 0) return false;
  return trigger === CALENDAR_DAY || relativePhrase(trigger) !== undefined;
}

/** Whose midnight counts is one doubt whatever the phrase, so an answer for "yesterday" serves "last week" too. */
export function perspectiveOn(questions: QuestionEntry[], day: string): QuestionEntry | undefined {
  const all = questions.filter(isPerspective);
  const own = all.filter(({ trigger }) => (relativePhrase(trigger) ?? trigger) === day);
  return [...own, ...all].find((question) => !isWithdrawable(question)) ?? own[0];
}

/** Adds the questions that a phrase or a day raises: whose time zone, and which of several time columns. */
export function raiseTimeQuestions(
  notes: Notes,
  {
    day,
    phrase = day,
    zone,
    times,
  }: { day: string | undefined; phrase: string | undefined; zone: string; times: string[] },
): Notes {
  if (phrase === undefined) return notes;
  const findings = (times.length > 1 ? times : []).map(
    (subject): Finding => ({
      cause: WHICH_TIME,
      subject,
      question: 'Which column says when a row happened?',
      options: times.map((name) => [name, { kind: 'time', name }]),
      evidence: `"${phrase}" could be measured on any of ${times.length} columns`,
    }),
  );
  const standing = day && perspectiveOn(readQuestions(notes), day);
  if (day && !isUtc(zone) && (!standing || isWithdrawable(standing))) {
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
    cause === WHICH_TIME ? times.length > 0 : !!day && type === 'temporal_perspective' && columns.length === 0;
  return raiseQuestions(notes, findings, isOwn);
}
