import { type ChosenEffect, chooseColumns } from '../ask/columns.ts';
import { isUnconfirmed } from '../ask/doubts.ts';
import { readingsIn } from '../ask/readings.ts';
import { rowChoicesOf } from '../ask/row-rules.ts';
import type { InterpretedColumn } from '../formula/cells.ts';
import type { Effect } from '../model/effects.ts';
import { cell, type Notes } from '../model/facets.ts';
import { isAboutRows, isOpen, type QuestionEntry, readQuestions } from '../model/question.ts';
import { byColumn } from '../model/rows.ts';
import { optionEffects, responseEffect } from '../questions/options.ts';
import { count, few, shorten } from '../wording.ts';
import { declaredType, type TypeName } from './column.ts';
import { type RowRule, rowRuleOf } from './rows.ts';

/** What the notes say of a column, for whoever gets the table without them. */
export interface Description {
  definition: string;
  /** Who stands behind the definition. */
  source: string;
  /** What was done to its cells, which a definition such as "in thousands" would otherwise belie. */
  applied: string[];
  openQuestions: string[];
}

export interface ColumnPlan {
  column: InterpretedColumn;
  declared: TypeName;
  /** Whether its cells stay exactly as they are. */
  isWritten: boolean;
  description: Description;
}

/** How a table is to be typed, as far as its notes tell. */
export interface TypingPlan {
  columns: ColumnPlan[];
  rules: RowRule[];
  warnings: string[];
}

/** Whether a question leaves it open what a column's cells say, so that any value given for them would be a guess. */
function unsettles(question: QuestionEntry, columns: readonly string[]): boolean {
  return optionEffects(question, columns).some(
    (effect) =>
      ['order', 'years', 'decimal'].includes(effect?.kind ?? '') ||
      (effect?.kind === 'text' && question.type !== 'stray_value'),
  );
}

/** Whether an effect says how a column adds up, which no cell can show. */
function isOnSums(effect: Effect): boolean {
  return (
    ['each', 'last', 'rise', 'column'].includes(effect.kind) || (effect.kind === 'once' && effect.within.length > 0)
  );
}

function appliedTo({ factor, only, bound }: InterpretedColumn): string[] {
  return [
    ...(factor === '1' ? [] : [`multiplied by ${factor}`]),
    ...(only === undefined ? [] : [`blank unless in ${only || 'no unit'}`]),
    ...(bound === undefined
      ? []
      : [bound === 'neither' ? 'blank where only bounds were given' : `bounds taken as ${bound}`]),
  ];
}

function openWarning(open: readonly QuestionEntry[]): string[] {
  if (open.length === 0) return [];
  const subjects = few(open.map(({ id, trigger }) => `${id} on ${shorten(trigger, 30)}`));
  const lack = `${count(open.length, 'question')} ${open.length > 1 ? 'have' : 'has'} no confirmed answer`;
  return [`${lack}, and so no effect here: ${subjects}; see \`tqlstore questions\``];
}

/** With `isResolved`, the confirmed answers are applied. Without, cells are read as `@structure` says. */
export function planTable(names: readonly string[], notes: Notes, isResolved: boolean, zone: string): TypingPlan {
  const warnings: string[] = [];
  const questions = readQuestions(notes, names).filter((it) => it.columns.length > 0 || isAboutRows(it));
  const open = questions.filter((question) => isOpen(question) || isUnconfirmed(question));
  const choices = questions.flatMap((question): ChosenEffect[] => {
    if (!isResolved || open.includes(question)) return [];
    const effect = responseEffect(question, names);
    if (effect && !isOnSums(effect)) return [{ question, effect, effects: [effect] }];
    const answer = `the answer "${question.response}" on ${shorten(question.trigger, 40)}`;
    warnings.push(`${answer} changes no cell, so whoever adds them up must heed it`);
    return [];
  });
  const plain = readingsIn(notes, names);
  const chosen = chooseColumns(choices, { plain: (name) => ({ ...plain(name), zone: undefined }), zone });
  const structure = byColumn(notes.structure);
  const meaning = byColumn(notes.meaning);
  const columns = names.map((name): ColumnPlan => {
    const column = chosen.column(name);
    const own = open.filter((question) => question.columns.includes(name));
    // A symbol such as `***` may stand for a value until someone says that it does not.
    const doubted = own
      .flatMap((it) => optionEffects(it, names))
      .flatMap((it) => (it?.kind === 'missing' ? it.values : []));
    const isUnsettled = column.kind !== 'text' && own.some((question) => unsettles(question, names));
    if (isUnsettled) warnings.push(`${name.trim()} is left as it is written, since how to read it is an open question`);
    else if (column.only !== undefined)
      warnings.push(`by an answer, ${name.trim()} is blank unless in ${column.only || 'no unit'}`);
    const declared = declaredType(column, structure.get(name));
    const definition = cell(meaning.get(name), 'definition');
    return {
      column: { ...column, missing: column.missing.filter((text) => !doubted.includes(text)) },
      declared,
      isWritten: isUnsettled || (declared === 'text' && !isResolved),
      description: {
        definition,
        source: definition && cell(meaning.get(name), 'source'),
        applied: appliedTo(column),
        openQuestions: own.map(({ question }) => question),
      },
    };
  });
  const rules = rowChoicesOf(choices, names).flatMap((choice) => rowRuleOf(choice, chosen) ?? []);
  return { columns, rules, warnings: [...warnings, ...openWarning(open)] };
}
