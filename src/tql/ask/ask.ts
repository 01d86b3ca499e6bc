import { itemAt, unique } from '../collections.ts';
import { evaluate } from '../formula/evaluate.ts';
import type { Unreadable } from '../formula/observed.ts';
import { parseFormula } from '../formula/parse.ts';
import { columnsIn, comparisonsIn } from '../formula/syntax.ts';
import { ASKED_FORMULA, contextValue, type UserZone, userZone, zoneContext } from '../model/context.ts';
import { cell, type Notes } from '../model/facets.ts';
import { isOpen, plainQuestion, type Question } from '../model/question.ts';
import { logQuery, upsert } from '../model/rows.ts';
import { type Score, scoreRows } from '../model/score.ts';
import type { Version } from '../table/version.ts';
import { few } from '../wording.ts';
import { assumedAnswer, readingDoubts, recalledNotes, unconfirmedAnswers, unscoredQuestion } from './doubts.ts';
import { effectDoubts } from './effect-doubts.ts';
import { type ChosenEffect, type Inputs, interpret } from './interpret.ts';
import { scoreOutcomes } from './measures.ts';
import {
  type Answer,
  combinations,
  type DescribedOutcome,
  distinctAnswers,
  keepsAbsentLabel,
  keepsAbsentUnit,
  optionsToTry,
  rankQuestions,
} from './outcomes.ts';
import { findTimePhrase, inZone, isoTime } from './period.ts';
import { notesFor, readingsIn } from './readings.ts';
import { findBearingQuestions, isScored, matters, type RelevantQuestion } from './relevance.ts';
import { raisePeriodQuestion } from './running-period.ts';
import { chooseTask } from './task.ts';
import { dayTrigger, raiseTimeQuestions, timeColumns } from './time-questions.ts';
import { namesPeriod, unreadTimeWords } from './unread.ts';

export interface Inquiry {
  question: string;
  task?: string;
  formula?: string;
  timezone?: string;
}

export interface AskResult {
  formula: string;
  task: string | null;
  timezone: string;
  /** Set if an answer has `rows`, and names their cells. */
  columns?: string[];
  answers: Answer[];
  /** Whether there is one answer, and no doubt. */
  certain: boolean;
  /** What bears on the result besides the choices that the answers show, a sentence each. */
  doubts: string[];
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
  /** What the caller knows to be doubtful about the document, such as its open conflicts. */
  doubts?: string[];
}

/** Computes the formula under every combination of options that makes sense of it. */
function compute(
  { table }: Version,
  inputs: Inputs,
  bearing: RelevantQuestion[],
  zone: UserZone,
): Omit<AskResult, 'formula' | 'task' | 'timezone' | 'certain'> {
  const relevant = bearing.filter(matters);
  const scored = relevant.filter(isScored);
  const unscored = relevant.filter((entry) => !isScored(entry));
  const picked = combinations(scored);
  const interpretations = picked.map((picks) => {
    const choices = scored.flatMap((entry, index): ChosenEffect[] => {
      const effect = entry.effects[itemAt(picks, index)];
      return effect ? [{ ...entry, effect }] : [];
    });
    return interpret(choices, inputs);
  });
  const { figures, observed } = evaluate(table, inputs.formula, interpretations);
  const sensible = picked.flatMap((picks, index): DescribedOutcome[] => {
    const found = figures[index];
    const { described, filters } = itemAt(interpretations, index);
    const emptied = found?.emptiedBy.map((condition) => JSON.stringify(condition));
    const emptiedBy = filters.filter(({ condition }) => emptied?.includes(JSON.stringify(condition)));
    return found ? [{ ...found, picks, filters: described, applied: filters, emptiedBy }] : [];
  });
  const present = sensible.filter((it) => !keepsAbsentUnit(scored, it.picks, observed) && !keepsAbsentLabel(it));
  const outcomes = present.length > 0 ? present : sensible;
  const assumed = scored.flatMap((entry, index) => {
    const left = unique(sensible.map(({ picks }) => entry.question.options[itemAt(picks, index)]));
    return left.length < optionsToTry(entry).length ? [{ entry, option: left.join('" or "') }] : [];
  });
  const by = outcomes.find(({ breakdown }) => breakdown)?.breakdown?.by;

  const questions = rankQuestions(scored, outcomes);
  const score = scoreOutcomes(outcomes);
  return {
    ...(by && { columns: [...by, 'value'] }),
    answers: distinctAnswers(scored, outcomes),
    doubts: [
      ...readingDoubts(observed, bearing, zone),
      ...effectDoubts(inputs, scored, outcomes),
      ...assumed.map(({ entry, option }) => assumedAnswer(entry, option)),
      ...unscored.map(unscoredQuestion),
      ...unconfirmedAnswers(bearing),
    ],
    score,
    nextQuestion: score.interpretations > 1 ? (questions[0] ?? null) : null,
    questions,
    settled: scored.flatMap(({ question }) => (isOpen(question) ? [] : plainQuestion(question))),
    notScored: unscored.map(({ question }) => plainQuestion(question)),
    unreadable: observed.leftOut.list(),
  };
}

/** Computes every answer to a question, and the notes that record it. */
export function askQuestion(
  version: Version,
  inquiry: Inquiry,
  { now, systemZone, origin, doubts: given = [] }: Circumstances,
): { result: AskResult; notes: Notes } {
  const { columns } = version.table;
  const phrase = findTimePhrase(inquiry.question);
  const topic = inquiry.question
    .toLowerCase()
    .replace(/\s+/g, ' ')
    .replace(phrase?.text ?? '', '');
  const task = inquiry.formula === undefined ? chooseTask(version.notes, topic, inquiry.task) : undefined;
  const source = inquiry.formula ?? cell(task, 'formula');
  const formula = parseFormula(source, columns);
  const [zone, zoneSource] = userZone(version.notes, inquiry.timezone, systemZone);
  const local = inZone(now, zone);

  const typed = notesFor(version, [formula.value, formula.where], phrase !== undefined);
  const plain = readingsIn(typed, columns);
  const comparisons = comparisonsIn(formula.value, formula.where);
  const times = phrase ? timeColumns(typed, columns, phrase) : [];
  const day = phrase?.text ?? dayTrigger(typed, comparisons);
  const timed = day ? raiseTimeQuestions(version.notes, day, zone, times) : version.notes;
  const notes = raisePeriodQuestion(timed, formula, phrase !== undefined);
  const used = [...columnsIn(formula.value, formula.where), ...(times.length === 1 ? times : [])];
  const bearing = findBearingQuestions(notes, { text: inquiry.question, day, hasPhrase: !!phrase, used, columns });
  const computed = compute(version, { formula, columns, plain, phrase, timeColumn: times[0], zone, now }, bearing, [
    zone,
    zoneSource,
  ]);

  const filtersOnTime = columnsIn(...comparisons).some((name) => plain(name).kind === 'date' || namesPeriod(name));
  const accounted = [
    source,
    cell(task, 'name'),
    cell(task, 'description'),
    ...bearing.map(({ question }) => question.trigger),
  ];
  const unread = filtersOnTime ? [] : unreadTimeWords(topic, accounted).map((said) => `"${said}"`);
  const doubts = [
    ...(unread.length > 0
      ? [`the question says ${few(unread)}, which was not read; put the period in the formula`]
      : []),
    ...computed.doubts,
    ...recalledNotes(notes, task, used, bearing),
    ...given,
  ];
  const result: AskResult = {
    formula: source,
    task: task ? cell(task, 'name') : null,
    timezone: zone,
    certain: computed.answers.length === 1 && doubts.length === 0,
    ...computed,
    doubts,
  };
  const context = [
    ...zoneContext(notes, zone, zoneSource),
    { key: 'current_time_utc', value: isoTime(local.toUTC()) },
    { key: 'current_time_local', value: isoTime(local) },
    { key: ASKED_FORMULA, value: source },
  ];
  const logged = logQuery(notes, origin, inquiry.question, isoTime(local.toUTC()));
  const scored = scoreRows(result.score, doubts.length);
  return { result, notes: upsert(upsert(logged, 'context', ...context), 'score', ...scored) };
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
