import type { RowRules } from '../formula/evaluate.ts';
import type { Grouping } from '../formula/groups.ts';
import { type Aggregate, type Condition, columnsIn, type Formula } from '../formula/syntax.ts';
import type { Effect } from '../model/effects.ts';
import { isAboutRows, type QuestionEntry } from '../model/question.ts';

/** An option that was chosen, with the condition that its effect holds, if any. */
export interface RowChoice {
  question: QuestionEntry;
  effect: Effect;
  condition?: Condition;
}

/** How many values a condition names as the only ones that a column may have. Infinite if it names none. */
function allowedValues(condition: Condition | undefined, column: string): number {
  switch (condition?.kind) {
    case 'compare': {
      const [only, other] = columnsIn(condition);
      const isPlain = [condition.left, condition.right].every(({ kind }) => kind !== 'arithmetic');
      return condition.operator === '=' && only === column && other === undefined && isPlain ? 1 : Infinity;
    }
    case 'and':
      return Math.min(...condition.conditions.map((part) => allowedValues(part, column)));
    case 'or':
      return condition.conditions.reduce((total, part) => total + allowedValues(part, column), 0);
    default:
      return Infinity;
  }
}

/** Whether the formula itself says which values of a column an aggregate takes, and names no more than `most`. */
export function pins({ where }: Formula, node: Aggregate, column: string, most = 1): boolean {
  return [node.where, where].some((condition) => allowedValues(condition, column) <= most);
}

/**
 * Which rows one aggregate takes under the chosen options, and how.
 *
 * A formula that names its own rows outranks a detector's filter: asking for the row of a total gives that row, and
 * asking for one currency gives that one, whichever was chosen for totals. People's own filters always hold.
 */
export function rowRules(
  formula: Formula,
  node: Aggregate,
  choices: readonly RowChoice[],
  swapped: (column: string) => string,
): RowRules {
  const measured = node.name === 'COUNT' ? [] : columnsIn(node.argument).map(swapped);
  const isMeasured = ({ columns }: QuestionEntry): boolean => measured.some((name) => columns.includes(name));
  const isOverruled = (question: QuestionEntry, condition: Condition): boolean => {
    if (question.cause === '') return false;
    if (question.type !== 'total_row') return columnsIn(condition).some((name) => pins(formula, node, name));
    return question.columns.some((name) => pins(formula, node, name, Number.MAX_SAFE_INTEGER));
  };
  const rules: RowRules = { filters: [], each: [], once: [], isRise: false };
  for (const { question, effect, condition } of choices) {
    const applies = isMeasured(question) || question.columns.length === 0;
    if (condition && !isOverruled(question, condition)) rules.filters.push(condition);
    else if (effect.kind === 'each' && (applies || (isAboutRows(question) && measured.length > 0))) {
      const units = measured.filter((name) => question.columns.includes(name));
      const groupings = (effect.by.length > 0 ? effect.by : units).map(
        (column): Grouping => ({ column, byUnit: effect.by.length === 0 }),
      );
      const isNew = ({ column }: Grouping): boolean => !rules.each.some((other) => other.column === column);
      rules.each.push(...groupings.filter((by) => isNew(by) && (by.byUnit || !pins(formula, node, by.column))));
    } else if (effect.kind === 'once') {
      const isOwnFigure = measured.length > 0 && measured.every((name) => question.columns.includes(name));
      if (effect.within.length === 0 || isOwnFigure) rules.once.push(effect);
    } else if (effect.kind === 'last' && applies && node.name === 'SUM') rules.series = effect;
    else if (effect.kind === 'rise' && applies) rules.isRise = true;
  }
  return { ...rules, isRise: rules.isRise && rules.series !== undefined };
}
