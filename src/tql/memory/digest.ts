import { cell } from '../model/facets.ts';
import { isSqlTask } from '../model/tasks.ts';
import { FALSE_AS, MISSING, TRUE_AS } from '../values/reading.ts';
import { words } from '../wording.ts';
import type { Knowledge, KnownColumn } from './entry.ts';
import { quotesCells } from './terms.ts';

/** The kinds of question whose text and options never quote a cell. */
const DATA_FREE = [
  'temporal_perspective',
  'unit_scale',
  'date_order',
  'number_format',
  'percent_or_fraction',
  'identifier_as_number',
  'cumulative',
  'century',
  'date_as_number',
  'ledger_sign',
];

/** The questions on how to read words that are about the calendar, or about columns alone. */
const CONVENTIONS =
  /^(directional\.party|scope\.(fiscal_\w+|trailing_period|until|from|yearless|yearly_part|time_step|counted|tally|blank_rows|aggregate))$/;

export interface Redacted {
  knowledge: Knowledge;
  /** Notes that stay behind because they quote values of the table. */
  withheld: string[];
}

function redactColumn({
  name,
  type,
  definition,
  author,
  confirmed,
  constraints,
  distinctFrom,
  replaces,
}: KnownColumn): KnownColumn {
  const parts = cell(constraints, 'dataType') === 'enum' ? [] : cell(constraints, 'format').split('; ');
  const format = parts
    .filter((part) => ![MISSING, TRUE_AS, FALSE_AS].some((start) => part.startsWith(start)) && !part.includes('|'))
    .join('; ');
  return {
    name,
    type,
    ...(confirmed && { definition, author, confirmed }),
    ...(constraints && { constraints: { ...constraints, minValue: '', maxValue: '', format } }),
    ...(confirmed && replaces && { replaces }),
    ...(distinctFrom && { distinctFrom }),
  };
}

/**
 * What may leave a workspace whose rows must not: column names, types and people's confirmed notes. `secrets` are texts
 * that may be cells, such as the names that the table had while its first row was taken for a header.
 */
export function redact(
  { trace, commit, time, columns, answers, tasks, terms = [] }: Knowledge,
  secrets: readonly string[] = [],
): Redacted {
  const phrases = secrets.map(words).filter(Boolean);
  const quotesSecret = (texts: string[]): boolean =>
    texts.some((text) => phrases.some((phrase) => ` ${words(text)} `.includes(` ${phrase} `)));
  const isSafeAnswer = ({ type, cause = '', ...texts }: Knowledge['answers'][number]): boolean =>
    (DATA_FREE.includes(type) || CONVENTIONS.test(cause) || type === 'currency') &&
    !/\b(where|filter|missing|same|unit)\b/i.test(texts.effects) &&
    !quotesSecret(Object.values(texts).flat());
  const isSafeTask = (task: Knowledge['tasks'][number]): boolean =>
    !isSqlTask(task) && !/\bWHERE\b/i.test(cell(task, 'formula')) && !quotesSecret(Object.values(task));
  const names = columns.map(({ name }) => name);
  const taught = terms.filter(({ confirmed }) => confirmed);
  const safeTerms = taught.filter(
    (term) => (term.public || !quotesCells(term.meaning, names)) && !quotesSecret([term.phrase, term.meaning]),
  );
  return {
    knowledge: {
      trace,
      commit,
      time,
      columns: columns.map(redactColumn),
      answers: answers.filter(isSafeAnswer),
      tasks: tasks.filter(isSafeTask),
      ...(safeTerms.length > 0 && { terms: safeTerms }),
      recalledFrom: [],
    },
    withheld: [
      ...answers
        .filter((answer) => !isSafeAnswer(answer))
        .map(({ type, trigger }) => `the ${type} answer on ${trigger}`),
      ...tasks.filter((task) => !isSafeTask(task)).map((task) => `the task ${cell(task, 'name')}`),
      ...taught.filter((term) => !safeTerms.includes(term)).map(({ phrase }) => `the term "${phrase}"`),
    ],
  };
}
