import { unlessRefused } from '../errors.ts';
import { evaluate } from '../formula/evaluate.ts';
import { parseFormula } from '../formula/parse.ts';
import { quoteName } from '../formula/tokens.ts';
import { isAboutRows, isOpen, type QuestionEntry } from '../model/question.ts';
import { optionEffects } from '../questions/options.ts';
import { sampleRows } from '../sample/sample.ts';
import { type Table, tableOfRows } from '../table/table.ts';
import type { Version } from '../table/version.ts';
import { type Inputs, interpret } from './interpret.ts';
import { readingsIn } from './readings.ts';
import { isScored, matters } from './relevance.ts';

const SAMPLED_CELLS = 24_000;
const MOST_COLUMNS_TRIED = 2;

/** For what no sum shows: a date that is misread leaves its period, a zone moves a few rows, a label changes no figure. */
const ASSUMED: Record<string, number> = {
  date_order: 0.9,
  century: 0.9,
  date_as_number: 0.9,
  temporal_perspective: 0.05,
  category_variants: 0.05,
  identifier_as_number: 0.005,
};
const UNKNOWN = 0.5;
/** A sample can miss the very rows that a question is about. */
const LEAST = 0.01;

/** How far the options' figures lie apart, as a share of the largest. */
function spreadOf(figures: readonly number[]): number {
  return (Math.max(...figures) - Math.min(...figures)) / Math.max(...figures.map(Math.abs)) || 0;
}

function measure(table: Table, question: QuestionEntry, source: string, plain: Inputs['plain']): number {
  const { columns } = table;
  const effects = optionEffects(question, columns);
  const spread = unlessRefused(() => {
    const formula = parseFormula(source, columns);
    const inputs = { formula, source, columns, plain, timeColumn: undefined, zone: 'UTC', withOffsets: [] };
    const interpretations = effects.flatMap((effect) =>
      effect ? interpret([{ question, effects, effect }], inputs) : [],
    );
    const { figures } = evaluate(table, interpretations);
    return spreadOf(figures.flatMap((found) => (found?.value ? Number(found.value) : [])));
  });
  return spread ?? UNKNOWN;
}

/** The open questions first, by how much of a sum or an average of their columns they can change in a sample of the rows. */
export function byImpact(questions: readonly QuestionEntry[], version: Version): QuestionEntry[] {
  const open = questions.filter(isOpen);
  const closed = questions.filter((question) => !isOpen(question));
  if (open.length < 2) return [...open, ...closed];
  const { table, notes } = version;
  const { columns } = table;
  const plain = readingsIn(notes, columns);
  let sample: Table | undefined;
  const impactOf = (question: QuestionEntry): number => {
    const effects = optionEffects(question, columns);
    if (!matters({ effects })) return 0;
    const numeric = (isAboutRows(question) ? columns.toReversed() : question.columns).filter(
      (name) => plain(name).kind === 'number',
    );
    const assumed =
      ASSUMED[question.type] ?? (numeric.length > 0 && isScored({ question, effects }) ? undefined : UNKNOWN);
    if (assumed !== undefined) return assumed;
    sample ??= tableOfRows(columns, sampleRows(table, SAMPLED_CELLS));
    const rows = sample;
    const formulas = numeric
      .slice(0, MOST_COLUMNS_TRIED)
      .flatMap((name) => ['SUM', 'AVG'].map((of) => `${of}(${quoteName(name)})`));
    const least = rows.rowCount < table.rowCount && isAboutRows(question) ? UNKNOWN : LEAST;
    return Math.max(least, ...formulas.map((source) => measure(rows, question, source, plain)));
  };
  const impacts = new Map(open.map((question) => [question, impactOf(question)]));
  return [...open.sort((a, b) => (impacts.get(b) ?? 0) - (impacts.get(a) ?? 0)), ...closed];
}
