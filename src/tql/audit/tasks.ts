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
import { taskWords } from '../model/tasks.ts';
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
  /** Set if it is in another trace, which a task in SQL reads. */
  trace?: string;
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
  questions: (Question & { trace?: string })[];
}

type Grounds = Pick<TaskAudit, 'assumptions' | 'questions'>;

/** A column or a phrase, with its trace if that is another. */
export function placed(about: string, trace: string | undefined): string {
  return trace === undefined ? about : `${about} in ${trace}`;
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

/** What a result rests on in one table's notes, and what is open there. `ranked` has the questions that bear on it. */
function groundsIn(
  { table, notes }: Version,
  used: readonly string[],
  ranked: readonly Question[],
  authorOf: AuthorOf,
): Grounds {
  const ids = ranked.map(({ id }) => id);
  const rank = ({ id }: Question): number => (ids.includes(id) ? ids.indexOf(id) : ids.length);
  const related = readQuestions(notes, table.columns)
    .filter(
      (it) =>
        ids.includes(it.id) ||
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
    assumptions: [...answered, ...notedAssumptions(notes, used, authorOf)],
    questions: related.filter(isOpen).map(plainQuestion),
  };
}

function named(task: Row): Pick<TaskAudit, 'task' | 'description' | 'formula'> {
  return { task: cell(task, 'name'), description: cell(task, 'description'), formula: cell(task, 'formula') };
}

function audited(task: Row, result: AskResult, grounds: Grounds): TaskAudit {
  const { columns, answers, score, doubts } = result;
  return { ...named(task), ...(columns && { columns }), answers, score, risk: riskOf(result), doubts, ...grounds };
}

/** A task that cannot be computed is a high risk, and stops no other. */
export function failedTask(task: Row, error: unknown): TaskAudit {
  if (!(error instanceof TqlError)) throw error;
  const doubts = [`it cannot be computed: ${error.message.split('\n', 1)[0]}; ${error.hint}`];
  return { ...named(task), answers: [], score: NO_SCORE, risk: 'high', doubts, assumptions: [], questions: [] };
}

/** A task's formula under every interpretation. */
export function auditTask(
  version: Version,
  task: Row,
  circumstances: Omit<Circumstances, 'now' | 'origin'>,
  authorOf: AuthorOf,
): TaskAudit {
  try {
    const source = cell(task, 'formula');
    const formula = parseFormula(source, version.table.columns);
    const way = { value: { source, formula, task, terms: [], doubts: [] }, taken: new Map() };
    const { result, notes } = answerWays(version, [way], { question: taskWords(task) }, circumstances);
    const used = columnsIn(...nodesOf(formula));
    const bearing = [...result.questions, ...result.notScored, ...result.settled];
    return audited(task, result, groundsIn({ table: version.table, notes }, used, bearing, authorOf));
  } catch (error) {
    return failedTask(task, error);
  }
}

/** A table that a query read. `trace` is left out for the one whose task the query is. */
export interface QueriedTable extends Version {
  trace?: string;
  used: readonly string[];
  /** The questions of this table that bear on the result. */
  bearing: Question[];
  authorOf: AuthorOf;
}

/** A task that is SQL, once it has run. */
export function auditQuery(task: Row, result: AskResult, tables: readonly QueriedTable[]): TaskAudit {
  const all = tables.map(({ trace, used, bearing, authorOf, ...version }): Grounds => {
    const { assumptions, questions } = groundsIn(version, used, bearing, authorOf);
    // One that the query itself raised is not in the notes.
    const raised = bearing.filter((it) => isOpen(it) && !questions.some(({ id }) => id === it.id));
    const place = trace === undefined ? {} : { trace };
    return {
      assumptions: assumptions.map((it) => ({ ...it, ...place })),
      questions: [...raised, ...questions].map((it) => ({ ...it, ...place })),
    };
  });
  return audited(task, result, {
    assumptions: all.flatMap(({ assumptions }) => assumptions),
    questions: all.flatMap(({ questions }) => questions),
  });
}
