import { unique, uniqueBy } from '../collections.ts';
import { choiceKey, type Way } from '../english/choices.ts';
import { findPeriods } from '../english/periods.ts';
import { unlessRefused } from '../errors.ts';
import { parseFormula } from '../formula/parse.ts';
import { columnsIn, nodesOf } from '../formula/syntax.ts';
import { LIMITS } from '../limits.ts';
import { ASKED_FORMULA, contextValue, userZone, zoneContext } from '../model/context.ts';
import { dateColumns } from '../model/date-columns.ts';
import { cell, type Notes } from '../model/facets.ts';
import { logQuery, upsert } from '../model/rows.ts';
import { scoreRows } from '../model/score.ts';
import { type Term, tasksIn } from '../model/terms.ts';
import type { Version } from '../table/version.ts';
import { type Computed, compute } from './compute.ts';
import { recalledNotes, termDoubts } from './doubts.ts';
import type { Understanding } from './given.ts';
import { inZone, isoTime } from './period.ts';
import { notesFor, readingsIn } from './readings.ts';
import { findBearingQuestions, type RelevantQuestion } from './relevance.ts';
import { raisePeriodQuestion } from './running-period.ts';
import { dayTrigger, offsetColumns, raiseTimeQuestions } from './time-questions.ts';
import { type Inquiry, understand } from './understand.ts';
import { raiseChoice, wordQuestions } from './word-questions.ts';

export type { Inquiry } from './understand.ts';

export interface AskResult extends Computed {
  /** The one that was given, or else how the words were read. Where they are read in several ways, the first. */
  formula: string;
  task: string | null;
  timezone: string;
  /** Whether there is one answer, and no doubt. */
  certain: boolean;
  /** The terms that the question used. */
  terms: Term[];
}

export interface Circumstances {
  now: Date;
  systemZone: string;
  origin: string;
  /** The name of the trace, whose words are names for its rows. */
  trace?: string;
  /** What the caller knows to be doubtful about the document, such as its open conflicts. */
  doubts?: string[];
  /** The phrases of the terms that are in conflict. */
  disputedTerms?: string[];
}

/** The notes with the questions that the periods raise, and the questions about the table that bear on any reading. */
function questionsOn(
  version: Version,
  typed: Notes,
  text: string,
  readings: Understanding[],
  zone: string,
): { notes: Notes; onTable: RelevantQuestion[]; used: string[]; timeColumn: string | undefined } {
  const { columns } = version.table;
  const periods = readings.flatMap(({ period }) => period ?? []);
  const times = periods.some(({ column }) => column === undefined) ? dateColumns(typed, columns) : [];
  const timed = unique([...periods.flatMap(({ column }) => column ?? []), ...times]);
  const formulas = readings.map(({ formula }) => formula);
  const day = periods.find(({ isRelative }) => isRelative)?.text ?? dayTrigger(typed, formulas, timed);
  const raised = raiseTimeQuestions(version.notes, { day, phrase: periods[0]?.text, zone, times });
  const notes = raisePeriodQuestion(raised, formulas, periods.length > 0);
  const used = unique([...columnsIn(...formulas.flatMap(nodesOf)), ...(times.length > 1 ? [] : timed)]);
  const onTable = findBearingQuestions(notes, { text, day, hasPhrase: times.length > 0, used, columns });
  return { notes, onTable, used, timeColumn: times[0] };
}

/** The notes with the questions that computing their tasks raises, such as whose day counts. */
export function withTaskQuestions(version: Version, systemZone: string): Notes {
  const [zone] = userZone(version.notes, undefined, systemZone);
  return tasksIn(version.notes).reduce((notes, task) => {
    const source = cell(task, 'formula');
    const formula = unlessRefused(() => parseFormula(source, version.table.columns));
    if (!formula) return notes;
    const next = { table: version.table, notes };
    return questionsOn(next, notesFor(next, nodesOf(formula)), '', [{ source, formula, terms: [], doubts: [] }], zone)
      .notes;
  }, version.notes);
}

/** Computes every answer under some ways to understand a question, and gives the notes with the questions that it raised. */
export function answerWays(
  version: Version,
  ways: Way<Understanding>[],
  { question, timezone }: Inquiry,
  { systemZone, doubts: given = [], disputedTerms = [] }: Omit<Circumstances, 'now' | 'origin'>,
): { result: AskResult; notes: Notes } {
  const { table } = version;
  const { columns } = table;
  const readings = ways.map(({ value }) => value);
  const zone = userZone(version.notes, timezone, systemZone);
  const needsTime = readings.some(({ period }) => period);
  const typed = notesFor(
    version,
    readings.flatMap(({ formula }) => nodesOf(formula)),
    needsTime,
  );
  const { notes, onTable, used, timeColumn } = questionsOn(version, typed, question, readings, zone[0]);
  const choices = ways.flatMap(({ taken }) => Array.from(taken.values(), ({ choice }) => choice));
  const onWords = wordQuestions(notes, uniqueBy(choices, choiceKey), columns);
  const shared = {
    columns,
    plain: readingsIn(typed, columns),
    timeColumn,
    zone: zone[0],
    withOffsets: offsetColumns(typed),
  };
  const { reading, ...computed } = compute(table, { ways, onWords, onTable }, shared, zone);

  const [task, rival] = unique(readings.map((each) => each.task));
  const terms = uniqueBy(
    readings.flatMap((each) => each.terms),
    ({ phrase }) => phrase,
  );
  const doubts = unique([
    ...readings.flatMap((each) => each.doubts),
    ...computed.doubts,
    ...readings.flatMap((each) => recalledNotes(notes, each.task, used, onTable)),
    ...termDoubts(terms, disputedTerms),
    ...given,
  ]);
  const result: AskResult = {
    formula: reading,
    task: task && !rival && readings.every((each) => each.task) ? cell(task, 'name') : null,
    timezone: zone[0],
    certain: computed.answers.length === 1 && doubts.length === 0,
    ...computed,
    doubts,
    terms,
  };
  // A choice of words that changes no answer is not worth a question.
  const open = onWords.filter(({ question: { id } }) => result.questions.some((other) => other.id === id));
  return { result, notes: open.reduce((all, { choice }) => raiseChoice(all, choice), notes) };
}

/** Computes every answer to a question, and the notes that record it. */
export function askQuestion(
  version: Version,
  inquiry: Inquiry,
  circumstances: Circumstances,
): { result: AskResult; notes: Notes } {
  const { now, systemZone, origin, trace = '' } = circumstances;
  const [zone, zoneSource] = userZone(version.notes, inquiry.timezone, systemZone);
  const local = inZone(now, zone);
  const typed = notesFor(version, [], findPeriods(inquiry.question.slice(0, LIMITS.questionCharacters)).length > 0);
  const ways = understand({ table: version.table, notes: typed }, inquiry, trace, local);
  const { result: computed, notes } = answerWays(version, ways, inquiry, circumstances);

  // As in the first release, a task's formula is given as it stands, unless the words added to it.
  const own = cell(ways[0]?.value.task, 'formula');
  const addsNothing = own !== '' && ways.every(({ value }) => value.source === own);
  const given = inquiry.formula ?? (addsNothing || inquiry.task !== undefined ? own : undefined);
  const result = { ...computed, formula: given ?? computed.formula };
  const context = [
    ...zoneContext(notes, zone, zoneSource),
    { key: 'current_time_utc', value: isoTime(local.toUTC()) },
    { key: 'current_time_local', value: isoTime(local) },
    { key: ASKED_FORMULA, value: given ?? '' },
  ];
  const logged = logQuery(notes, origin, inquiry.question, isoTime(local.toUTC()));
  const scored = scoreRows(result.score, result.doubts.length);
  return { result, notes: upsert(upsert(logged, 'context', ...context), 'score', ...scored) };
}

/** The newest logged question, computed again as of its own time under the answers given since. */
export function askAgain(
  version: Version,
  systemZone: string,
  trace?: string,
): (AskResult & { question: string }) | undefined {
  const { notes } = version;
  const logged = notes.query.rows.at(-1);
  const now = new Date(contextValue(notes, 'current_time_utc'));
  if (!logged || Number.isNaN(now.getTime())) return undefined;
  const question = cell(logged, 'message') || cell(logged, 'user_message');
  const formula = contextValue(notes, ASKED_FORMULA) || undefined;
  const again = (): AskResult =>
    askQuestion(version, { question, formula }, { now, systemZone, origin: 'user', trace }).result;
  const result = formula ? again() : unlessRefused(again);
  return result && { ...result, question };
}
