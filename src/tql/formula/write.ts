import { unlessRefused } from '../errors.ts';
import { tokenize } from './tokens.ts';

/** A formula as text, in its three parts. */
export interface FormulaText {
  value: string;
  /** Conditions that must all hold. */
  where: string[];
  by: string[];
}

function hasOuterOr(condition: string): boolean {
  let depth = 0;
  return (unlessRefused(() => tokenize(condition)) ?? []).some(({ kind, value }) => {
    if (kind === 'symbol') depth += Number(value === '(') - Number(value === ')');
    return kind === 'word' && depth === 0 && value.toUpperCase() === 'OR';
  });
}

export function allOf(conditions: readonly string[]): string {
  return conditions.map((text) => (conditions.length > 1 && hasOuterOr(text) ? `(${text})` : text)).join(' AND ');
}

export function writeFormula({ value, where, by }: FormulaText): string {
  return [value, where.length > 0 && `WHERE ${allOf(where)}`, by.length > 0 && `BY ${by.join(', ')}`]
    .filter(Boolean)
    .join(' ');
}
