import { type ChosenEffect, chooseColumns } from '../ask/columns.ts';
import { isUnconfirmed } from '../ask/doubts.ts';
import { localClock } from '../ask/period.ts';
import { readingsIn } from '../ask/readings.ts';
import { rowChoicesOf } from '../ask/row-rules.ts';
import type { InterpretedColumn } from '../formula/cells.ts';
import { cell } from '../model/facets.ts';
import { isAboutRows, isOpen, type QuestionEntry, readQuestions } from '../model/question.ts';
import { byColumn } from '../model/rows.ts';
import { typedNotes } from '../profile/typed.ts';
import { optionEffects, responseEffect } from '../questions/options.ts';
import type { Table } from '../table/table.ts';
import type { Version } from '../table/version.ts';
import { distinctUnits } from '../values/units.ts';
import { count, few, shorten } from '../wording.ts';
import { type ColumnType, declaredType, TEXT_TYPE, TypedColumn, type TypeName } from './column.ts';
import { type RowRule, rowRuleOf, rowTest } from './rows.ts';

/** A cell that does not fit its column's type, as it is written. */
export interface Stray {
  written: string;
}

/** Plain decimals, ISO 8601, `true` and `false`, or text. */
export type TypedCell = string | Stray | null;

export interface TypedField {
  name: string;
  definition: string;
  /** Who stands behind the definition. */
  source: string;
  /** What its numbers carried, such as `%` or `EUR`. */
  unit: string;
  type: ColumnType;
  hasStrays: boolean;
  /** Of its longest cell. */
  length: number;
  openQuestions: string[];
}

interface Plan {
  column: InterpretedColumn;
  declared: TypeName;
  /** Whether its cells stay exactly as they are. */
  isWritten: boolean;
}

/** Whether a question leaves it open what a column's cells say, so that any value given for them would be a guess. */
function unsettles(question: QuestionEntry, columns: readonly string[]): boolean {
  return optionEffects(question, columns).some(
    (effect) =>
      ['order', 'years', 'decimal'].includes(effect?.kind ?? '') ||
      (effect?.kind === 'text' && question.type !== 'stray_value'),
  );
}

/**
 * A table's cells as values. It is read once to find the types, and again for each call of `rows`. No cell is guessed
 * at or dropped: what cannot be given a value stays as it is written, and `warnings` says so.
 */
export class TypedTable {
  readonly fields: TypedField[];
  readonly warnings: string[] = [];
  rowCount = 0;
  private readonly table: Table;
  private readonly rules: RowRule[];
  private readonly plans: Plan[];

  /** With `isResolved`, the confirmed answers are applied. Without, cells are read as `@structure` says. */
  constructor(version: Version, isResolved: boolean, zone: string) {
    this.table = version.table;
    const { columns } = this.table;
    const notes = typedNotes(version);
    const questions = readQuestions(notes, columns).filter((it) => it.columns.length > 0 || isAboutRows(it));
    const open = questions.filter((question) => isOpen(question) || isUnconfirmed(question));
    const choices = (isResolved ? questions : []).flatMap((question): ChosenEffect[] => {
      const effect = open.includes(question) ? undefined : responseEffect(question, columns);
      return effect ? [{ question, effect, effects: [effect] }] : [];
    });
    const plain = readingsIn(notes, columns);
    const chosen = chooseColumns(
      choices.filter(({ effect }) => effect.kind !== 'column'),
      { plain: (name) => ({ ...plain(name), zone: undefined }), zone },
    );
    this.rules = rowChoicesOf(choices, columns).flatMap((choice) => rowRuleOf(choice, chosen) ?? []);
    const structure = byColumn(notes.structure);
    const openOn = (name: string): QuestionEntry[] => open.filter((question) => question.columns.includes(name));
    this.plans = columns.map((name) => {
      const column = chosen.column(name);
      // A symbol such as `***` may stand for a value until someone says that it does not.
      const doubted = openOn(name)
        .flatMap((it) => optionEffects(it, columns))
        .flatMap((effect) => (effect?.kind === 'missing' ? effect.values : []));
      const missing = column.missing.filter((text) => !doubted.includes(text));
      const isUnsettled = column.kind !== 'text' && openOn(name).some((question) => unsettles(question, columns));
      if (isUnsettled)
        this.warnings.push(`${name.trim()} is left as it is written, since how to read it is an open question`);
      const declared = declaredType(column, structure.get(name));
      return {
        column: { ...column, missing },
        declared,
        isWritten: isUnsettled || (declared === 'text' && !isResolved),
      };
    });
    const meaning = byColumn(notes.meaning);
    this.fields = this.survey().map((found) => {
      const definition = cell(meaning.get(found.name), 'definition');
      const source = definition && cell(meaning.get(found.name), 'source');
      return { ...found, definition, source, openQuestions: openOn(found.name).map(({ question }) => question) };
    });
    if (isResolved)
      this.warnOfAnswers(
        questions.filter((it) => !open.includes(it)),
        choices,
      );
    if (open.length > 0) {
      const subjects = few(open.map(({ id, trigger }) => `${id} on ${shorten(trigger, 30)}`));
      this.warnings.push(
        `${count(open.length, 'question')} ${open.length > 1 ? 'have' : 'has'} no confirmed answer, and so no effect here: ${subjects}; see \`tqlstore questions\``,
      );
    }
  }

  rows(): Iterable<TypedCell[]> {
    return this.read(this.readers());
  }

  private readers(): TypedColumn[] {
    const localTime = localClock('UTC');
    return this.plans.map(({ column, declared }) => new TypedColumn(column, declared, localTime));
  }

  private *read(readers: readonly TypedColumn[]): Generator<TypedCell[]> {
    const { table, plans } = this;
    const tests = this.rules.map((rule) => rowTest(rule, table.columns));
    for (const cells of table.rows()) {
      if (tests.filter((test) => !test.keeps(cells)).length > 0) continue;
      yield readers.map((reader, at) => {
        const written = cells[at] ?? '';
        if (plans[at]?.isWritten) return written || null;
        const value = reader.read(cells);
        return value ?? (reader.observed.takeStray() ? { written } : null);
      });
    }
  }

  private survey(): Omit<TypedField, 'definition' | 'source' | 'openQuestions'>[] {
    const readers = this.readers();
    const tallies = readers.map(() => ({ length: 0, strays: 0, example: '' }));
    for (const row of this.read(readers)) {
      this.rowCount++;
      for (const [at, tally] of tallies.entries()) {
        const value = row[at] ?? '';
        if (typeof value !== 'string' && tally.strays++ === 0) tally.example = value.written;
        tally.length = Math.max(tally.length, (typeof value === 'string' ? value : value.written).length);
      }
    }
    return readers.map((reader, at) => {
      const plan = this.plans[at] as Plan;
      const { name, only, factor } = plan.column;
      const { length = 0, strays = 0, example = '' } = tallies[at] ?? {};
      const seen = reader.observed.unitsOf(name);
      const units = only === undefined ? distinctUnits([...seen].filter(Boolean), seen.has('')) : [only];
      if (units.length > 1) {
        plan.isWritten = true;
        this.warnings.push(
          `${name.trim()} is left as it is written, since it mixes ${few(units.map((unit) => unit || 'plain numbers'))}`,
        );
      }
      if (plan.isWritten) return { name, unit: '', type: TEXT_TYPE, hasStrays: false, length };
      if (strays > 0)
        this.warnings.push(
          `${count(strays, 'cell')} of ${name.trim()} could not be read, such as "${shorten(example)}", and ${strays > 1 ? 'are' : 'is'} left as written`,
        );
      this.warnings.push(...reader.observed.guesses.values());
      const [unit = ''] = units.some(Boolean) || plan.column.units.length > 1 ? units : plan.column.units;
      return {
        name,
        unit: unit === '%' && factor !== '1' ? '' : unit,
        type: reader.type,
        hasStrays: strays > 0,
        length,
      };
    });
  }

  /** Some answers say how a column adds up, which no cell can show. */
  private warnOfAnswers(answered: readonly QuestionEntry[], choices: readonly ChosenEffect[]): void {
    for (const question of answered) {
      const effect = choices.find((choice) => choice.question === question)?.effect;
      const isOnSums =
        effect &&
        (['each', 'last', 'column'].includes(effect.kind) || (effect.kind === 'once' && effect.within.length > 0));
      if (isOnSums || !effect)
        this.warnings.push(
          `the answer "${question.response}" on ${shorten(question.trigger, 40)} changes no cell, so whoever adds them up must heed it`,
        );
    }
  }
}
