import type { Outcome } from '../ask/measures.ts';
import { rankQuestions } from '../ask/outcomes.ts';
import { itemAt } from '../collections.ts';
import { isOpen, plainQuestion, type Question } from '../model/question.ts';
import { type Difference, differencesOf } from './differences.ts';
import type { Bearing, Openings } from './questions.ts';
import type { Result, Row } from './results.ts';

/** A question, with the trace that asks it, and the revision if the query named one. */
export type SqlQuestion = Question & { trace: string; revision?: string };

/** One distinct result, with the first combination of options that gives it. */
export interface SqlAnswer {
  /** Decimal text, ISO 8601, `true` or `false`, or text. */
  rows: Row[];
  choices: { trace: string; id: string; type: string; question: string; option: string }[];
  /** How many combinations give this result. */
  combinations: number;
}

export interface SqlResult {
  columns: string[];
  /** DuckDB's names for them, in the first answer. */
  types: string[];
  answers: SqlAnswer[];
  /** The user's. */
  timezone: string;
  /** Whether there is one answer, and no doubt. */
  certain: boolean;
  /** What bears on the result besides the choices that the answers show, a sentence each. */
  doubts: string[];
  /** The first 1,000 cells in which the answers differ, and how many do. */
  differences: Difference[];
  differingCells: number;
  nextQuestion: SqlQuestion | null;
  /** The open questions behind the answers, the most valuable first. */
  questions: (SqlQuestion & { value: number })[];
  /** Answered questions that shaped every answer. */
  settled: SqlQuestion[];
  /** Questions that bear on the query, but whose effects are unknown. */
  notScored: SqlQuestion[];
}

/** A result, and the combinations that give it. */
export interface Distinct extends Result {
  picks: number[][];
}

const MOST_DIFFERENCES = 1000;

function sqlQuestion({ question, source: { trace, revision } }: Bearing): SqlQuestion {
  return { trace, ...(revision !== undefined && { revision }), ...plainQuestion(question) };
}

/** The cells that differ as a breakdown, which is what questions are ranked by. */
function outcomesOf(results: readonly Distinct[], differences: readonly Difference[]): Outcome[] {
  return results.flatMap(({ picks }, answer) => {
    const cells = differences.flatMap(({ values, absent }, at) =>
      absent.includes(answer) ? [] : [[String(at), values[answer] ?? null]],
    );
    const breakdown = { by: ['cell'], asked: 1, rows: [...cells, [`answer ${answer}`, null]] };
    return picks.map((each) => ({ value: null, breakdown, picks: each }));
  });
}

export function resultOf(
  results: readonly Distinct[],
  columns: string[],
  { scored, unscored }: Openings,
  doubts: string[],
): Omit<SqlResult, 'timezone'> {
  const { listed, total } = differencesOf(results, columns, MOST_DIFFERENCES);
  // Two traces can ask a question of one id, so each goes by its position here.
  const numbered = scored.map((entry, at) => ({ ...entry, question: { ...entry.question, id: String(at) } }));
  const ranked = results.length > 1 ? rankQuestions(numbered, outcomesOf(results, listed)) : [];
  const questions = ranked.map(({ id, value }) => ({ ...sqlQuestion(itemAt(scored, Number(id))), value }));
  const answers = results.map(({ rows, picks }) => {
    const choices = scored.flatMap(({ question, source: { trace } }, at) => {
      const option = question.options[itemAt(itemAt(picks, 0), at)] ?? '';
      return isOpen(question)
        ? { trace, id: question.id, type: question.type, question: question.question, option }
        : [];
    });
    return { rows, choices, combinations: picks.length };
  });
  return {
    columns,
    types: itemAt(results, 0).types,
    answers,
    certain: answers.length === 1 && doubts.length === 0,
    doubts,
    differences: listed,
    differingCells: total,
    nextQuestion: questions[0] ?? null,
    questions,
    settled: scored.filter(({ question }) => !isOpen(question)).map(sqlQuestion),
    notScored: unscored.map(sqlQuestion),
  };
}
