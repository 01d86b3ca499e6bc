import { z } from 'zod';
import { mapNotes } from '../../tql/model/facets.ts';

// Every object is loose, so that a client which has cached a schema takes the fields that a later release adds.

const text = z.string();
const texts = z.array(text);
const whole = z.number().int();
const cells = z.array(text.nullable());

function listOf(shape: z.ZodRawShape): z.ZodType {
  return z.array(z.looseObject(shape));
}

function output(shape: z.ZodRawShape): z.ZodObject {
  return z.looseObject({
    ...shape,
    truncated: z.literal(true).optional().describe('The reply holds less than was asked for'),
    nextOffset: whole.optional().describe('Set if there is more: the offset of the next page'),
    omitted: z.record(text, whole).optional().describe('How many items each list beside the page lacks'),
    shortenedTexts: whole.optional().describe('How many texts were cut, each of which ends in …'),
  });
}

const question = {
  id: text,
  type: text,
  cause: text,
  column: text.nullable(),
  columns: texts,
  trigger: text,
  question: text,
  options: texts,
  evidence: text,
  response: text.describe('Blank while the question is open'),
  trace: text.optional(),
};
const term = { phrase: text, meaning: text, source: text, confirmed: z.boolean(), public: z.boolean() };
const failures = listOf({ trace: text, error: z.looseObject({ code: text, message: text, hint: text }) });
const score = z.looseObject({
  min: text.nullable(),
  max: text.nullable(),
  interpretations: whole,
  uncertaintyRatio: z.number().nullable(),
  missingCertaintyRatio: z.number().nullable(),
});
const interpretation = {
  choices: listOf({ id: text, type: text, question: text, option: text }),
  combinations: whole,
};
const rowCount = whole.describe('Of the whole answer, whatever this page holds');
const answers = listOf({
  value: text.nullable().describe('Decimal text, or ISO 8601'),
  rows: z.array(cells).optional(),
  rowCount: rowCount.optional(),
  columns: texts.optional(),
  formula: text,
  filters: texts,
  ...interpretation,
});
const verdict = {
  timezone: text,
  certain: z.boolean().describe('Whether there is one answer, and no doubt'),
  doubts: texts,
  nextQuestion: z.looseObject(question).nullable(),
  questions: listOf({ ...question, value: z.number() }),
  settled: listOf(question),
  notScored: listOf(question),
  warnings: texts,
};

export const TRACES = output({
  traces: listOf({
    ...{ trace: text, branch: text, commit: text },
    ...{ documents: whole, rows: whole, columns: whole, defined: whole, conflicts: whole, questions: whole },
  }),
  failures,
});

export const NOTES = output({
  ...mapNotes(() => z.array(z.record(text, text)).optional()),
  conflicts: listOf({
    ...{ id: text, facet: text, kind: text, row: text.nullable(), column: text.nullable(), base: text.nullable() },
    sides: listOf({ author: text, value: text.nullable() }),
  }),
});

export const ROWS = output({ columns: texts, tableRows: whole, rows: z.array(texts) });

export const HITS = output({
  hits: listOf({ trace: text, column: text, definition: text, author: text, origin: text, confirmed: z.boolean() }),
});

export const TERMS = output({ terms: listOf(term) });

export const QUESTIONS = output({ questions: listOf({ ...question, trace: text }) });

export const AUDIT = output({
  tasks: listOf({
    ...{ trace: text, task: text, description: text, formula: text, columns: texts.optional(), doubts: texts },
    answers,
    score,
    risk: z.enum(['none', 'low', 'medium', 'high']),
    assumptions: listOf({ about: text, text, author: text, confirmed: z.boolean() }),
    questions: listOf(question),
  }),
  signatures: listOf({ trace: text, author: text, time: text, document: whole, current: z.boolean() }),
  failures,
});

export const ANSWERS = output({
  trace: text,
  formula: text,
  task: text.nullable(),
  columns: texts.optional(),
  answers,
  score,
  terms: listOf(term),
  unreadable: listOf({ column: text, cells: whole, example: text }),
  ...verdict,
});

export const QUERY_RESULT = output({
  instruction: text.optional(),
  columns: texts,
  types: texts,
  answers: listOf({ rows: z.array(cells), rowCount, ...interpretation }),
  differences: listOf({
    row: z.record(text, text.nullable()),
    column: text.nullable(),
    values: cells,
    absent: z.array(whole),
  }),
  differingCells: whole,
  ...verdict,
});

export const CHANGE = output({
  trace: text,
  document: whole,
  commit: text,
  changed: z.boolean(),
  message: text,
  warnings: texts,
});
