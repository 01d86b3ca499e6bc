import { TqlError } from '../errors.ts';
import { causeAbout } from '../model/cause.ts';
import { type Effect, NO_EFFECT } from '../model/effects.ts';
import { cell, type Notes } from '../model/facets.ts';
import { isOpen, type Question, type QuestionEntry, readQuestions } from '../model/question.ts';
import { readingOf } from '../model/structure.ts';
import { optionEffects, responseEffect } from '../questions/options.ts';
import { type Finding, isWithdrawable, raiseQuestions } from '../questions/raise.ts';
import { words } from '../wording.ts';
import { findTimePhrase, type TimePhrase } from './period.ts';

/** A question that can change a formula's result, with the effect of each option that is still possible. */
export interface RelevantQuestion {
  question: QuestionEntry;
  effects: (Effect | undefined)[];
}

const WHICH_TIME = 'scope.time_column';

export function timeColumns(structure: Notes['structure'], columns: readonly string[]): string[] {
  const dated = structure.rows.filter((row) => readingOf(row).kind === 'date').map((row) => cell(row, 'column'));
  return dated.filter((name) => columns.includes(name));
}

/** Whether a question is about whose day "yesterday" is, rather than about the zone of a column. */
export function isPerspective({ type, columns, trigger }: QuestionEntry): boolean {
  return type === 'temporal_perspective' && columns.length === 0 && findTimePhrase(trigger) !== undefined;
}

/** Whose midnight counts is one doubt whatever the phrase, so an answer for "yesterday" serves "last week" too. */
function perspectiveOn(questions: QuestionEntry[], phrase: TimePhrase): QuestionEntry | undefined {
  const all = questions.filter(isPerspective);
  const own = all.filter(({ trigger }) => findTimePhrase(trigger)?.text === phrase.text);
  return [...own, ...all].find((question) => !isWithdrawable(question)) ?? own[0];
}

/** Adds the questions that a time phrase raises: whose time zone, and which of several time columns. */
export function raiseTimeQuestions(notes: Notes, phrase: TimePhrase, zone: string, times: string[]): Notes {
  if (times.length === 0) {
    const hint = 'set the dataType of its time column to date or datetime in @structure, or ask without the phrase';
    throw new TqlError('usage', `"${phrase.text}" needs a column of dates, and the table has none`, hint);
  }
  const findings = (times.length > 1 ? times : []).map(
    (subject): Finding => ({
      cause: WHICH_TIME,
      subject,
      question: 'Which column says when a row happened?',
      options: times.map((name) => [name, { kind: 'time', name }]),
      evidence: `"${phrase.text}" could be measured on any of ${times.length} columns`,
    }),
  );
  const standing = perspectiveOn(readQuestions(notes), phrase);
  if (!/^(Etc\/)?(UTC|GMT)$/i.test(zone) && (!standing || isWithdrawable(standing))) {
    findings.push({
      cause: causeAbout('temporal_perspective.asker', phrase.text),
      subject: phrase.text,
      question: `Which time zone defines "${phrase.text}"?`,
      options: [
        [`Your time zone (${zone})`, { kind: 'zone', zone }],
        ['UTC', { kind: 'zone', zone: 'UTC' }],
      ],
      evidence: 'days begin at different moments in your zone and in UTC',
    });
  }
  const isOwn = ({ cause, type, columns }: Question): boolean =>
    cause === WHICH_TIME || (type === 'temporal_perspective' && columns.length === 0);
  return raiseQuestions(notes, findings, isOwn);
}

export interface Asked {
  text: string;
  phrase: TimePhrase | undefined;
  /** The columns of the formula, and the time column. */
  used: string[];
  columns: readonly string[];
}

/** The questions, open or answered, whose options could change the result. */
export function findRelevantQuestions(notes: Notes, { text, phrase, used, columns }: Asked): RelevantQuestion[] {
  const questions = readQuestions(notes, columns);
  const perspective = phrase && perspectiveOn(questions, phrase);
  const all = questions.map((question): RelevantQuestion => {
    const effects = isOpen(question) ? optionEffects(question, columns) : [responseEffect(question, columns)];
    return { question, effects };
  });
  const isRelevant = (reach: string[], { question }: RelevantQuestion): boolean => {
    if (isPerspective(question)) return question === perspective;
    if (question.cause === WHICH_TIME) return phrase !== undefined;
    if (question.type === 'total_row' || question.columns.some((name) => reach.includes(name))) return true;
    return words(question.trigger) !== '' && ` ${words(text)} `.includes(` ${words(question.trigger)} `);
  };
  // An option can bring in another column, and with it that column's own questions.
  const brought = all
    .filter((entry) => isRelevant(used, entry))
    .flatMap(({ effects }) => effects.flatMap((effect) => (effect && 'name' in effect ? effect.name : [])));
  const matters = ({ effects }: RelevantQuestion): boolean =>
    effects.length === 0 || effects.some((effect) => effect?.kind !== NO_EFFECT.kind);
  return all.filter((entry) => isRelevant([...used, ...brought], entry) && matters(entry));
}
