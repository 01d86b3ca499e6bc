import { type AskResult, answerWays, type Circumstances } from '../ask/ask.ts';
import { isUnconfirmed } from '../ask/doubts.ts';
import type { Answer } from '../ask/outcomes.ts';
import { describeReading } from '../dictionary/dictionary.ts';
import { TqlError } from '../errors.ts';
import { parseFormula } from '../formula/parse.ts';
import { columnsIn, nodesOf } from '../formula/syntax.ts';
import { isConfirmed, isInferred, isProvisional } from '../model/authorship.ts';
import { cell, type NoteFacetName, type Notes, type Row } from '../model/facets.ts';
import { isAboutRows, isOpen, plainQuestion, type Question, readQuestions } from '../model/question.ts';
import type { Score } from '../model/score.ts';
import { tasksIn } from '../model/terms.ts';
import type { Version } from '../table/version.ts';

/** `high` is also that of a doubt that cannot be scored. */
export type Risk = 'none' | 'low' | 'medium' | 'high';

/** Something that a result rests on, and that the data does not prove. */
export interface Assumption {
  /** A column, or a phrase. */
  about: string;
  text: string;
  author: string;
  confirmed: boolean;
}

export interface TaskAudit extends Pick<AskResult, 'columns' | 'doubts'> {
  task: string;
  description: string;
  formula: string;
  /** None, if the task cannot be computed. `doubts` then says why. */
  answers: Answer[];
  score: Score;
  risk: Risk;
  assumptions: Assumption[];
  /** The open questions about its columns and rows. Those that change its answer come first. */
  questions: Question[];
}

/** Who last wrote a row of the notes. */
export type AuthorOf = (facet: NoteFacetName, row: Row) => string;

const NO_SCORE: Score = {
  min: null,
  max: null,
  interpretations: 0,
  uncertaintyRatio: null,
  missingCertaintyRatio: null,
};
const GREATEST_RATIOS = { low: 0.01, medium: 0.1 };

/** Answers that differ with a ratio of 0 differ in kind, as a figure does from no value. */
export function riskOf({
  certain,
  doubts,
  score: { uncertaintyRatio },
}: Pick<AskResult, 'certain' | 'doubts' | 'score'>): Risk {
  if (certain) return 'none';
  if (doubts.length > 0 || !uncertaintyRatio || uncertaintyRatio > GREATEST_RATIOS.medium) return 'high';
  return uncertaintyRatio > GREATEST_RATIOS.low ? 'medium' : 'low';
}

function notedAssumptions(notes: Notes, used: readonly string[], authorOf: AuthorOf): Assumption[] {
  const about = (rows: Row[]): Row[] => rows.filter((row) => used.includes(cell(row, 'column')));
  const assumption = (facet: NoteFacetName, row: Row, text: string): Assumption => ({
    about: cell(row, 'column'),
    text,
    author: isInferred(row) || cell(row, 'source') === '' ? authorOf(facet, row) : cell(row, 'source'),
    confirmed: !isProvisional(row),
  });
  return [
    ...about(notes.meaning.rows).flatMap((row) =>
      cell(row, 'definition') ? assumption('meaning', row, cell(row, 'definition')) : [],
    ),
    ...about(notes.structure.rows).flatMap((row) => {
      const text = describeReading(row);
      return text && (!isInferred(row) || isConfirmed(row)) ? assumption('structure', row, `Read as ${text}`) : [];
    }),
  ];
}

function computeTask(
  version: Version,
  task: Row,
  circumstances: Omit<Circumstances, 'now' | 'origin'>,
  authorOf: AuthorOf,
): Omit<TaskAudit, 'task' | 'description' | 'formula'> {
  const source = cell(task, 'formula');
  const formula = parseFormula(source, version.table.columns);
  const way = { value: { source, formula, task, terms: [], doubts: [] }, taken: new Map() };
  // People's own questions bear on a task if its name or description has their trigger.
  const question = `${cell(task, 'name')} ${cell(task, 'description')}`;
  const { result, notes } = answerWays(version, [way], { question }, circumstances);
  const { columns, answers, score, doubts } = result;

  const used = columnsIn(...nodesOf(formula));
  const ranked = [...result.questions, ...result.notScored, ...result.settled].map(({ id }) => id);
  const rank = ({ id }: Question): number => (ranked.includes(id) ? ranked.indexOf(id) : ranked.length);
  const related = readQuestions(notes, version.table.columns)
    .filter(
      (it) =>
        ranked.includes(it.id) ||
        isAboutRows(it) ||
        (it.columns.some((name) => used.includes(name)) && !it.cause.startsWith('scope.')),
    )
    .sort((a, b) => rank(a) - rank(b));
  const answered = related.flatMap((it): Assumption[] => {
    const confirmed = !isUnconfirmed(it);
    const proposer = confirmed || isInferred(it.ambiguity) ? '' : cell(it.ambiguity, 'source');
    const author = proposer || authorOf('intent', it.intent);
    return isOpen(it) ? [] : [{ about: it.trigger, text: `${it.question} ${it.response}`, author, confirmed }];
  });
  return {
    ...(columns && { columns }),
    answers,
    score,
    risk: riskOf(result),
    doubts,
    assumptions: [...answered, ...notedAssumptions(notes, used, authorOf)],
    questions: related.filter(isOpen).map(plainQuestion),
  };
}

/** Every task under every interpretation. One that cannot be computed is a high risk, and stops no other. */
export function auditTasks(
  version: Version,
  circumstances: Omit<Circumstances, 'now' | 'origin'>,
  authorOf: AuthorOf,
): TaskAudit[] {
  return tasksIn(version.notes).map((row) => {
    const named = { task: cell(row, 'name'), description: cell(row, 'description'), formula: cell(row, 'formula') };
    try {
      return { ...named, ...computeTask(version, row, circumstances, authorOf) };
    } catch (error) {
      if (!(error instanceof TqlError)) throw error;
      const doubts = [`it cannot be computed: ${error.message.split('\n', 1)[0]}; ${error.hint}`];
      return { ...named, answers: [], score: NO_SCORE, risk: 'high', doubts, assumptions: [], questions: [] };
    }
  });
}
