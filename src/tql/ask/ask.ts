import Big from 'big.js';
import { groupBy, itemAt, unique } from '../collections.ts';
import { TqlError } from '../errors.ts';
import { plainColumns, type Unreadable } from '../formula/cells.ts';
import { evaluate } from '../formula/evaluate.ts';
import { parseFormula } from '../formula/parse.ts';
import { columnsIn } from '../formula/syntax.ts';
import { LIMITS } from '../limits.ts';
import { ASKED_FORMULA, contextValue, type ZoneSource, zoneContext } from '../model/context.ts';
import { cell, type Notes } from '../model/facets.ts';
import { isOpen, plainQuestion, type Question } from '../model/question.ts';
import { logQuery, upsert } from '../model/rows.ts';
import { type Score, scoreRows } from '../model/score.ts';
import { typedNotes } from '../profile/typed.ts';
import type { Version } from '../table/version.ts';
import { thousands } from '../wording.ts';
import { type ChosenEffect, interpret } from './interpret.ts';
import { type Outcome, questionValues, scoreOutcomes } from './measures.ts';
import { findTimePhrase, inZone, isoTime } from './period.ts';
import { findRelevantQuestions, type RelevantQuestion, raiseTimeQuestions, timeColumns } from './relevance.ts';
import { chooseTask } from './task.ts';

export interface Inquiry {
  question: string;
  task?: string;
  formula?: string;
  timezone?: string;
}

/** One distinct result, with the first combination of options that gives it. */
export interface Answer {
  value: string | null;
  choices: { id: string; type: string; question: string; option: string }[];
  filters: string[];
  /** How many combinations give this result. */
  combinations: number;
}

export interface AskResult {
  formula: string;
  task: string | null;
  timezone: string;
  answers: Answer[];
  score: Score;
  nextQuestion: Question | null;
  /** The open questions behind the answers, the most valuable first. */
  questions: (Question & { value: number })[];
  /** Answered questions that shaped every answer. */
  settled: Question[];
  /** Questions that bear on the formula, but whose effects are unknown. */
  notScored: Question[];
  unreadable: Unreadable[];
}

export interface Circumstances {
  now: Date;
  systemZone: string;
  origin: string;
}

function combinations(relevant: RelevantQuestion[]): number[][] {
  const total = relevant.reduce((product, { effects }) => product * effects.length, 1);
  if (total > LIMITS.combinations) {
    const problem = `the open questions allow ${thousands(total)} combinations, and the limit is ${thousands(LIMITS.combinations)}`;
    throw new TqlError('too_large', problem, 'answer or dismiss some first: tqlstore questions');
  }
  return relevant.reduce<number[][]>(
    (sofar, { effects }) => sofar.flatMap((picks) => effects.map((_, pick) => [...picks, pick])),
    [[]],
  );
}

function userZone(notes: Notes, given: string | undefined, systemZone: string): [string, ZoneSource] {
  const noted = contextValue(notes, 'user_timezone') || contextValue(notes, 'timezone');
  if (given !== undefined) return [given, 'option'];
  return noted ? [noted, 'context'] : [systemZone, 'system'];
}

/** Computes every answer to a question, and the notes that record it. */
export function askQuestion(
  version: Version,
  inquiry: Inquiry,
  { now, systemZone, origin }: Circumstances,
): { result: AskResult; notes: Notes } {
  const { table } = version;
  const { columns } = table;
  const phrase = findTimePhrase(inquiry.question);
  const topic = inquiry.question.toLowerCase().replace(phrase?.text ?? '', '');
  const task = inquiry.formula === undefined ? chooseTask(version.notes, topic, inquiry.task) : undefined;
  const source = inquiry.formula ?? cell(task, 'formula');
  const formula = parseFormula(source, columns);
  const [zone, zoneSource] = userZone(version.notes, inquiry.timezone, systemZone);
  const local = inZone(now, zone);

  const typed = typedNotes(version);
  const times = phrase ? timeColumns(typed.structure, columns) : [];
  const notes = phrase ? raiseTimeQuestions(version.notes, phrase, zone, times) : version.notes;
  const used = [...columnsIn(formula.value, formula.where), ...(times.length === 1 ? times : [])];
  const relevant = findRelevantQuestions(notes, { text: inquiry.question, phrase, used, columns });
  const isScored = ({ effects }: RelevantQuestion): boolean => effects.length > 0 && !effects.includes(undefined);
  const scored = relevant.filter(isScored);

  const inputs = { formula, columns, plain: plainColumns(columns, typed), phrase, timeColumn: times[0], zone, now };
  const picked = combinations(scored);
  const interpretations = picked.map((picks) => {
    const choices = scored.flatMap((entry, index): ChosenEffect[] => {
      const effect = entry.effects[itemAt(picks, index)];
      return effect ? [{ ...entry, effect }] : [];
    });
    return interpret(choices, inputs);
  });
  const { values, unreadable } = evaluate(table, formula, interpretations);
  const outcomes = picked.map((picks, index) => ({
    value: values[index]?.toFixed() ?? null,
    picks,
    filters: itemAt(interpretations, index).described,
  }));

  const questions = rankQuestions(scored, outcomes);
  const score = scoreOutcomes(outcomes);
  const result: AskResult = {
    formula: source,
    task: task ? cell(task, 'name') : null,
    timezone: zone,
    answers: distinctAnswers(scored, outcomes),
    score,
    nextQuestion: score.interpretations > 1 ? (questions[0] ?? null) : null,
    questions,
    settled: scored.flatMap(({ question }) => (isOpen(question) ? [] : plainQuestion(question))),
    notScored: relevant.flatMap((entry) => (isScored(entry) ? [] : plainQuestion(entry.question))),
    unreadable,
  };
  const context = [
    ...zoneContext(notes, zone, zoneSource),
    { key: 'current_time_utc', value: isoTime(local.toUTC()) },
    { key: 'current_time_local', value: isoTime(local) },
    { key: ASKED_FORMULA, value: source },
  ];
  const logged = logQuery(notes, origin, inquiry.question, isoTime(local.toUTC()));
  return { result, notes: upsert(upsert(logged, 'context', ...context), 'score', ...scoreRows(score)) };
}

/** The newest logged question, computed again as of its own time under the answers given since. */
export function askAgain(version: Version, systemZone: string): (AskResult & { question: string }) | undefined {
  const { notes } = version;
  const logged = notes.query.rows.at(-1);
  const formula = contextValue(notes, ASKED_FORMULA);
  const now = new Date(contextValue(notes, 'current_time_utc'));
  if (!logged || !formula || Number.isNaN(now.getTime())) return undefined;
  const question = cell(logged, 'message') || cell(logged, 'user_message');
  return { ...askQuestion(version, { question, formula }, { now, systemZone, origin: 'user' }).result, question };
}

function rankQuestions(scored: RelevantQuestion[], outcomes: Outcome[]): AskResult['questions'] {
  const values = questionValues(outcomes);
  const changesAnswer = (index: number): boolean => {
    const others = groupBy(outcomes, ({ picks }) => picks.toSpliced(index, 1).join());
    return [...others.values()].some((group) => unique(group.map(({ value }) => value)).length > 1);
  };
  return scored
    .flatMap(({ question }, index) =>
      changesAnswer(index) ? { ...plainQuestion(question), value: itemAt(values, index) } : [],
    )
    .sort((a, b) => b.value - a.value);
}

function distinctAnswers(scored: RelevantQuestion[], outcomes: (Outcome & { filters: string[] })[]): Answer[] {
  const answers = Array.from(groupBy(outcomes, ({ value }) => value).values(), (group): Answer => {
    const [{ value, picks, filters }] = group;
    const choices = scored.flatMap(({ question }, index) => {
      const option = question.options[itemAt(picks, index)] ?? '';
      return isOpen(question) ? { id: question.id, type: question.type, question: question.question, option } : [];
    });
    return { value, choices, filters, combinations: group.length };
  });
  return answers.sort((a, b) =>
    a.value && b.value ? new Big(a.value).cmp(b.value) : Number(!a.value) - Number(!b.value),
  );
}
