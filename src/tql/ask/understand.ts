import { DateTime } from 'luxon';
import { compareText } from '../collections.ts';
import type { Clock } from '../english/calendar.ts';
import { type Choice, type Choose, everyWay, type Way } from '../english/choices.ts';
import { Lexicon } from '../english/lexicon.ts';
import { findPeriods } from '../english/periods.ts';
import { type Reader, readerOf } from '../english/read.ts';
import { refusalOf } from '../english/refusal.ts';
import { MOST_RIVALS, Unread } from '../english/sentence.ts';
import { splitWords } from '../english/words.ts';
import { TqlError, unlessRefused, within } from '../errors.ts';
import { parseFormula } from '../formula/parse.ts';
import type { Formula } from '../formula/syntax.ts';
import { writeFormula } from '../formula/write.ts';
import { LIMITS } from '../limits.ts';
import { WORD_MEANING } from '../model/cause.ts';
import { dateColumns } from '../model/date-columns.ts';
import { cell, type Notes, type Row } from '../model/facets.ts';
import { readQuestions } from '../model/question.ts';
import { readingOf, stated } from '../model/structure.ts';
import { phraseKey, tasksIn, termsIn } from '../model/terms.ts';
import type { Version } from '../table/version.ts';
import { few, shorten, thousands } from '../wording.ts';
import { besideFormula, type Understanding, understandGiven } from './given.ts';
import { matchingTasks, namedTask, namesTask, spellsOut } from './task.ts';
import { chosenMeaning } from './word-questions.ts';

export interface Inquiry {
  /** In English. With no formula or task, all of it is read; with one, only its period. */
  question: string;
  task?: string;
  formula?: string;
  timezone?: string;
}

type Understand = (clock: Clock) => Understanding | undefined;

/** A month with no year is looked for before the table's dates end, if that is before now. */
function anchorOf({ structure }: Notes, now: DateTime): DateTime {
  const ends = structure.rows.flatMap((row) => (readingOf(row).kind === 'date' && stated(row, 'maxValue')) || []);
  const last = DateTime.fromISO(ends.sort(compareText).at(-1)?.slice(0, 10) ?? '', { zone: now.zone }).endOf('day');
  return last.isValid && last < now ? last : now;
}

function fromReader(reader: Reader, { table: { columns }, notes }: Version, task?: Row): Understand {
  return (clock) => {
    const reading = reader(clock);
    if (!reading) return undefined;
    const { text, terms, doubts } = reading;
    const source = writeFormula(text);
    const own = task && parseFormula(cell(task, 'formula'), columns);
    const period = reading.period && own ? besideFormula(reading.period, own, notes, columns) : reading.period;
    return { source, formula: parseFormula(source, columns), period, task, terms, doubts };
  };
}

/** The question without its periods and terms, which name no task. */
function topicOf(question: string, notes: Notes): string {
  const periods = findPeriods(question).filter(({ isRelative }) => isRelative);
  const rest = splitWords(question).filter((_, at) => !periods.some(({ from, to }) => at >= from && at < to));
  const keys = rest.map(({ text }) => text);
  const phrases = new Set(termsIn(notes).map(({ phrase }) => phraseKey(phrase)));
  const covered = new Set<number>();
  for (let from = 0; phrases.size > 0 && from < keys.length; from++)
    for (let to = from + 1; to <= Math.min(keys.length, from + 12); to++)
      if (phrases.has(phraseKey(keys.slice(from, to).join(' ')))) for (let at = from; at < to; at++) covered.add(at);
  return keys.filter((_, at) => !covered.has(at)).join(' ');
}

function choiceOfTask(tasks: Row[], topic: string, hasOwnWords: boolean): Choice {
  const subject = splitWords(topic).flatMap(({ key }) => (tasks.some((task) => namesTask(task, key)) ? key : []));
  const options = tasks.map((task): [string, string] => [`The task ${cell(task, 'name')}`, cell(task, 'formula')]);
  return {
    cause: hasOwnWords ? 'scope.task' : WORD_MEANING,
    subject: subject.join(' '),
    question: `What does "${subject.join(' ')}" mean?`,
    evidence: `it fits ${few(tasks.map((task) => cell(task, 'name')))}${hasOwnWords ? ', and the columns' : ''}`,
    options: hasOwnWords ? [...options, ['What the words say of the columns', 'columns']] : options,
  };
}

/**
 * How a question with no formula is read:
 *
 * 1. By the tasks that match it, with its other words as filters and groups. If it makes sense by itself, that is one
 *    more reading, unless it spells out the name of a task that gives one figure.
 * 2. By its own words.
 * 3. By the one task that matches, with a doubt that names the word that was not read.
 */
function understandWords(version: Version, question: string, trace: string, clock: Clock): Understand {
  const { notes, table } = version;
  const lexicon = new Lexicon(question, version, trace);
  const topic = topicOf(question, notes);
  const matching = matchingTasks(notes, topic);
  const byTask = (matching.length > MOST_RIVALS ? [] : matching).flatMap((task) => {
    const parse = (): Formula =>
      within(`the task ${cell(task, 'name')}`, () => parseFormula(cell(task, 'formula'), table.columns));
    // A task that is broken stops only the questions that name it.
    const text = (spellsOut(task, topic) ? parse() : unlessRefused(parse))?.text;
    if (!text) return [];
    const reader = readerOf(lexicon, clock, { text, names: (word) => namesTask(task, word) });
    return { task, isBreakdown: text.by.length > 0, reader };
  });
  const read = byTask.flatMap(({ reader, ...rest }) => (reader instanceof Unread ? [] : { ...rest, reader }));
  const spelled = read.filter(({ task, isBreakdown }) => !isBreakdown && spellsOut(task, topic));
  const fitting = spelled.length > 0 ? spelled : read;
  const own = spelled.length > 0 ? new Unread(undefined) : readerOf(lexicon, clock);

  if (fitting.length > 0) {
    const tasks = fitting.map(({ task }) => task);
    const rival = own instanceof Unread || own(clock)?.isImplied ? undefined : fromReader(own, version);
    return (chosen) => {
      const meaning = chosen.choose(choiceOfTask(tasks, topic, rival !== undefined));
      const found = fitting.find(({ task }) => cell(task, 'formula') === meaning);
      return (found ? fromReader(found.reader, version, found.task) : rival)?.(chosen);
    };
  }
  if (!(own instanceof Unread)) return fromReader(own, version);
  const [only, other] = byTask;
  if (!only || other || !(only.reader instanceof Unread)) {
    const listed = tasksIn(notes).map((task) => `${cell(task, 'name')}  ${cell(task, 'formula')}`);
    throw refusalOf(own, lexicon, trace, listed);
  }
  const { task } = only;
  const doubt = `the task ${cell(task, 'name')} was computed, and "${shorten(only.reader.item?.text ?? '')}" in the question was not read`;
  return (chosen) => {
    const understood = understandGiven(version, question, { source: cell(task, 'formula'), task }, chosen);
    return { ...understood, doubts: [doubt] };
  };
}

/** Every way to understand a question that its answered questions leave open. `version` has a type for each column. */
export function understand(version: Version, inquiry: Inquiry, trace: string, now: DateTime): Way<Understanding>[] {
  const { question, formula } = inquiry;
  const task = formula === undefined && inquiry.task !== undefined ? namedTask(version.notes, inquiry.task) : undefined;
  const source = formula ?? (task && cell(task, 'formula'));
  if (question.length > LIMITS.questionCharacters) {
    const problem = `the question has ${thousands(question.length)} characters, and the limit is ${thousands(LIMITS.questionCharacters)}`;
    throw new TqlError('too_large', problem, 'ask for one figure in one sentence');
  }
  const questions = readQuestions(version.notes, version.table.columns);
  const settled = (choice: Choice): string | undefined => chosenMeaning(questions, choice);
  const anchor = anchorOf(version.notes, now);
  const hasDates = dateColumns(version.notes, version.table.columns).length > 0;
  const clockOf = (choose: Choose): Clock => ({ now, anchor, hasDates, choose });
  const firstWay = clockOf((choice) => settled(choice) ?? choice.options[0]?.[1] ?? '');
  const read: Understand =
    source === undefined
      ? understandWords(version, question, trace, firstWay)
      : (clock) => understandGiven(version, question, { source, task }, clock);
  const ways = everyWay((choose) => read(clockOf(choose)), settled).flatMap(({ value, taken }) =>
    value ? { value, taken } : [],
  );
  if (ways.length > 0) return ways;
  throw new TqlError(
    'not_found',
    'one word would have to mean two things',
    'name the columns in full, or give --formula',
  );
}
