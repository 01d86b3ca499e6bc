import { itemAt, unique } from '../collections.ts';
import { choiceKey, type Way } from '../english/choices.ts';
import { evaluate } from '../formula/evaluate.ts';
import type { Unreadable } from '../formula/observed.ts';
import { columnsIn, type Formula, nodesOf } from '../formula/syntax.ts';
import type { UserZone } from '../model/context.ts';
import { isAboutRows, isOpen, plainQuestion, type Question } from '../model/question.ts';
import type { Score } from '../model/score.ts';
import type { Table } from '../table/table.ts';
import type { ChosenEffect } from './columns.ts';
import { assumedAnswer, readingDoubts, unconfirmedAnswers, unscoredQuestion } from './doubts.ts';
import { effectDoubts } from './effect-doubts.ts';
import type { Understanding } from './given.ts';
import { type Inputs, interpret } from './interpret.ts';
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
import { isScored, matters, type RelevantQuestion } from './relevance.ts';
import type { WordQuestion } from './word-questions.ts';

export interface Computed {
  /** Set if an answer has `rows`, and names their cells. */
  columns?: string[];
  answers: Answer[];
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

/** What can vary: how the words are read, and how the table is. */
export interface Openings {
  ways: Way<Understanding>[];
  onWords: WordQuestion[];
  onTable: RelevantQuestion[];
}

/** The way that some options of the questions on words come to, if they go together. */
function wayOf({ ways, onWords }: Openings, picks: readonly number[]): Understanding | undefined {
  const agrees = ({ taken }: Way<Understanding>): boolean =>
    onWords.every(({ choice, effects }, index) => {
      const effect = effects[itemAt(picks, index)];
      const meaning = taken.get(choiceKey(choice))?.meaning;
      return meaning === undefined || (effect?.kind === 'means' && effect.meaning === meaning);
    });
  return ways.find(agrees)?.value;
}

/** The questions on columns that only other readings use. Their options say nothing of this one's answer. */
function idleIn(formula: Formula, { ways, onTable }: Openings): Question[] {
  const own = columnsIn(...nodesOf(formula));
  const others = columnsIn(...ways.flatMap(({ value }) => nodesOf(value.formula))).filter(
    (name) => !own.includes(name),
  );
  return onTable
    .map(({ question }) => question)
    .filter((it) => !isAboutRows(it) && it.columns.length > 0 && it.columns.every((name) => others.includes(name)));
}

/** Computes every combination of options that makes sense. `reading` is how the first of them reads the words. */
export function compute(
  table: Table,
  openings: Openings,
  shared: Omit<Inputs, 'formula' | 'source' | 'period'>,
  zone: UserZone,
): Computed & { reading: string } {
  const bearing = [...openings.onWords, ...openings.onTable];
  const relevant = bearing.filter(matters);
  const scored = relevant.filter(isScored);
  const unscored = relevant.filter((entry) => !isScored(entry));
  const tried = combinations(scored).flatMap((picks) => {
    const way = wayOf(openings, picks);
    const choices = scored.flatMap((entry, index): ChosenEffect[] => {
      const effect = entry.effects[itemAt(picks, index)];
      return effect && effect.kind !== 'means' ? [{ ...entry, effect }] : [];
    });
    return way ? { picks, interpretation: interpret(choices, { ...shared, ...way }) } : [];
  });
  const { figures, observed } = evaluate(
    table,
    tried.map(({ interpretation }) => interpretation),
  );
  const sensible = tried.flatMap(({ picks, interpretation }, index): DescribedOutcome[] => {
    const found = figures[index];
    const { described, filters, written, general } = interpretation;
    const emptied = found?.emptiedBy.map((condition) => JSON.stringify(condition));
    const emptiedBy = filters.filter(({ condition }) => emptied?.includes(JSON.stringify(condition)));
    return found
      ? [
          {
            ...found,
            picks,
            idle: idleIn(interpretation.formula, openings),
            formula: written,
            general,
            filters: described,
            applied: filters,
            emptiedBy,
          },
        ]
      : [];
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
    reading: itemAt(outcomes, 0).general,
    ...(by && { columns: [...by, 'value'] }),
    answers: distinctAnswers(scored, outcomes, by),
    doubts: unique([
      ...readingDoubts(observed.sightings(), bearing, zone),
      ...openings.ways.flatMap(({ value }) => effectDoubts({ ...shared, ...value }, scored, outcomes)),
      ...assumed.map(({ entry, option }) => assumedAnswer(entry, option)),
      ...unscored.map(unscoredQuestion),
      ...unconfirmedAnswers(bearing),
    ]),
    score,
    nextQuestion: score.interpretations > 1 ? (questions[0] ?? null) : null,
    questions,
    settled: scored.flatMap(({ question }) => (isOpen(question) ? [] : plainQuestion(question))),
    notScored: unscored.map(({ question }) => plainQuestion(question)),
    unreadable: observed.leftOut.list(),
  };
}
