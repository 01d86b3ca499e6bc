import { itemAt, uniqueBy } from '../collections.ts';
import { within } from '../errors.ts';
import type { RowRules } from '../formula/evaluate.ts';
import type { Grouping } from '../formula/groups.ts';
import { parseCondition } from '../formula/parse.ts';
import { type Aggregate, aggregatesIn, type Condition, columnsIn, type Formula } from '../formula/syntax.ts';
import { columnsNamedBy, type Effect } from '../model/effects.ts';
import { isAboutRows, type QuestionEntry } from '../model/question.ts';

/** An option that was chosen, with the condition that its effect holds, if any. */
export interface RowChoice {
  question: QuestionEntry;
  effect: Effect;
  condition?: Condition;
}

/** The options with their conditions. One that names a column which the table lacks is refused. */
export function rowChoicesOf(choices: readonly RowChoice[], columns: readonly string[]): RowChoice[] {
  return choices.map(({ question, effect }) => {
    const check = (text: string): Condition =>
      within(`the effect of question ${question.id}`, () => parseCondition(text, columns));
    for (const name of columnsNamedBy(effect)) check(`"${name.replaceAll('"', '""')}" IS NULL`);
    return { question, effect, condition: effect.kind === 'where' ? check(effect.condition) : undefined };
  });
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

/** Whether the formula has a figure for each value of a column. */
export function groupsBy({ by }: Formula, column: string): boolean {
  return by.some((node) => node.kind === 'column' && node.name === column);
}

function measuredBy({ name, argument }: Aggregate): string[] {
  return name === 'COUNT' ? [] : columnsIn(argument);
}

function isPinned(formula: Formula, node: Aggregate, { column, byUnit }: Grouping): boolean {
  return !byUnit && (pins(formula, node, column) || groupsBy(formula, column));
}

/** If one aggregate must be kept apart by unit, all are, so that a ratio is of the same rows above and below. */
function groupingsOf(formula: Formula, choices: readonly RowChoice[], swapped: (column: string) => string): Grouping[] {
  const all = choices.flatMap(({ question, effect }) =>
    aggregatesIn(formula.value).flatMap((node): Grouping[] => {
      const measured = measuredBy(node).map(swapped);
      const isGeneral = isAboutRows(question) || question.columns.length === 0;
      const own = measured.filter((name) => isGeneral || question.columns.includes(name));
      if (effect.kind !== 'each' || own.length === 0) return [];
      const byUnit = effect.by.length === 0;
      return (byUnit ? own : effect.by)
        .map((column) => ({ column, byUnit }))
        .filter((by) => !isPinned(formula, node, by));
    }),
  );
  return uniqueBy(all, ({ column }) => column);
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
  const measured = measuredBy(node).map(swapped);
  const isMeasured = ({ columns }: QuestionEntry): boolean => measured.some((name) => columns.includes(name));
  const isOverruled = (question: QuestionEntry, condition: Condition): boolean => {
    if (question.cause === '') return false;
    return columnsIn(condition).some((name) =>
      question.type === 'total_row'
        ? pins(formula, node, name, Number.MAX_SAFE_INTEGER)
        : isPinned(formula, node, { column: name, byUnit: false }),
    );
  };
  const groupings = groupingsOf(formula, choices, swapped);
  const asked = formula.by.map((value, at): Grouping => {
    const column = value.kind === 'column' ? value.name : itemAt(formula.text.by, at);
    return { column, byUnit: false, value };
  });
  const isApart = asked.length > 0 || !groupings.every((grouping) => isPinned(formula, node, grouping));
  const rules: RowRules = { filters: [], each: isApart ? [...asked, ...groupings] : [], once: [], isRise: false };
  for (const { question, effect, condition } of choices) {
    const applies = isMeasured(question) || question.columns.length === 0;
    if (condition && !isOverruled(question, condition)) rules.filters.push(condition);
    else if (effect.kind === 'once') {
      const isOwnFigure = measured.length > 0 && measured.every((name) => question.columns.includes(name));
      if (effect.within.length === 0 || isOwnFigure) rules.once.push(effect);
    } else if (effect.kind === 'last' && applies && node.name === 'SUM') rules.series = effect;
    else if (effect.kind === 'rise' && applies) rules.isRise = true;
  }
  return { ...rules, isRise: rules.isRise && rules.series !== undefined };
}
