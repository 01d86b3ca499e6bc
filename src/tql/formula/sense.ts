import { TqlError } from '../errors.ts';
import { parseFormula, parseRowExpression } from './parse.ts';
import { AGGREGATES, isCondition } from './syntax.ts';
import { tokenize } from './tokens.ts';
import type { FormulaText } from './write.ts';

/** What a term's text is, once it is read against a table's columns. */
export type TermSense =
  | { kind: 'formula'; text: FormulaText }
  | { kind: 'condition'; text: string }
  | { kind: 'value'; column: string | undefined };

export function senseOf(meaning: string, columns: readonly string[]): TermSense {
  const isFormula = tokenize(meaning).some(
    ({ kind, value }, at, tokens) =>
      kind === 'word' &&
      AGGREGATES.some((name) => name === value.toUpperCase()) &&
      /^(\(|distinct)$/i.test(tokens[at + 1]?.value ?? ''),
  );
  if (isFormula) return { kind: 'formula', text: parseFormula(meaning, columns).text };
  const node = parseRowExpression(meaning, columns);
  if (isCondition(node)) return { kind: 'condition', text: meaning };
  if (node.kind === 'text' || node.kind === 'number')
    throw new TqlError('invalid_formula', `${meaning} names no column`, "write a condition, such as status = 'paid'");
  return { kind: 'value', column: node.kind === 'column' ? node.name : undefined };
}
