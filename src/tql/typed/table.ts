import { localClock } from '../ask/period.ts';
import { itemAt } from '../collections.ts';
import { typedNotes } from '../profile/typed.ts';
import type { Table } from '../table/table.ts';
import type { Version } from '../table/version.ts';
import { distinctUnits } from '../values/units.ts';
import { count, few, shorten } from '../wording.ts';
import { type ColumnType, TEXT_TYPE, TypedColumn } from './column.ts';
import { type ColumnPlan, type Description, planTable, type TypingPlan } from './plan.ts';
import { rowTest } from './rows.ts';

/** A cell that does not fit its column's type, as it is written. */
export interface Stray {
  written: string;
}

/** Plain decimals, ISO 8601, `true` and `false`, or text. */
export type TypedCell = string | Stray | null;

export interface TypedField extends Description {
  name: string;
  /** That of its numbers, such as `%` or `EUR`. */
  unit: string;
  type: ColumnType;
  hasStrays: boolean;
  /** Of its longest cell. */
  length: number;
}

interface Tally {
  length: number;
  strays: number;
  example: string;
}

/**
 * A table's cells as values. It is read once to find the types, and again for each call of `rows`. No cell is guessed
 * at or dropped: what cannot be given a value stays as it is written, and `warnings` says so.
 */
export class TypedTable {
  readonly fields: TypedField[];
  readonly warnings: string[];
  readonly rowCount: number = 0;
  private readonly table: Table;
  private readonly plan: TypingPlan;

  constructor(version: Version, isResolved: boolean, zone: string) {
    this.table = version.table;
    this.plan = planTable(this.table.columns, typedNotes(version), isResolved, zone);
    this.warnings = [...this.plan.warnings];
    const readers = this.readers();
    const tallies = readers.map((): Tally => ({ length: 0, strays: 0, example: '' }));
    for (const row of this.read(readers)) {
      this.rowCount++;
      for (const [at, tally] of tallies.entries()) {
        const value = row[at] ?? '';
        if (typeof value !== 'string' && tally.strays++ === 0) tally.example = value.written;
        tally.length = Math.max(tally.length, (typeof value === 'string' ? value : value.written).length);
      }
    }
    this.fields = this.plan.columns.map((plan, at) => this.fieldOf(plan, itemAt(readers, at), itemAt(tallies, at)));
  }

  rows(): Iterable<TypedCell[]> {
    return this.read(this.readers());
  }

  private readers(): TypedColumn[] {
    const localTime = localClock('UTC');
    return this.plan.columns.map(({ column, declared }) => new TypedColumn(column, declared, localTime));
  }

  private *read(readers: readonly TypedColumn[]): Generator<TypedCell[]> {
    const { table, plan } = this;
    const tests = plan.rules.map((rule) => rowTest(rule, table.columns));
    for (const cells of table.rows()) {
      // Each test must see each row.
      if (tests.map((test) => test.keeps(cells)).includes(false)) continue;
      yield readers.map((reader, at) => {
        const written = cells[at] ?? '';
        if (plan.columns[at]?.isWritten) return written || null;
        return reader.read(cells) ?? (reader.observed.takeStray() ? { written } : null);
      });
    }
  }

  /** Only the cells can show that a column mixes units, and must stay as it is written after all. */
  private fieldOf(plan: ColumnPlan, { observed, type }: TypedColumn, { length, strays, example }: Tally): TypedField {
    const { name, only, factor, units: stated } = plan.column;
    const seen = observed.unitsOf(name);
    const units = only === undefined ? distinctUnits([...seen].filter(Boolean), seen.has('')) : [only];
    if (units.length > 1) {
      plan.isWritten = true;
      const mixed = few(units.map((unit) => unit || 'plain numbers'));
      this.warnings.push(`${name.trim()} is left as it is written, since it mixes ${mixed}`);
    }
    if (plan.isWritten)
      return { ...plan.description, applied: [], name, unit: '', type: TEXT_TYPE, hasStrays: false, length };
    if (strays > 0) {
      const fate = `${strays > 1 ? 'are' : 'is'} left as written`;
      this.warnings.push(
        `${count(strays, 'cell')} of ${name.trim()} could not be read, such as "${shorten(example)}", and ${fate}`,
      );
    }
    this.warnings.push(...observed.guesses.values());
    // A workbook's format can give a currency to numbers that carry none.
    const unit = units[0] || (stated.length === 1 ? itemAt(stated, 0) : '');
    return {
      ...plan.description,
      name,
      unit: unit === '%' && factor !== '1' ? '' : unit,
      type,
      hasStrays: strays > 0,
      length,
    };
  }
}
