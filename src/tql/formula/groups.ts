import { compareText, memoised } from '../collections.ts';
import { TqlError } from '../errors.ts';
import { LIMITS } from '../limits.ts';
import { isoMoment, momentIn, numberCellIn, numberIn } from '../values/cell.ts';
import { unitName } from '../values/units.ts';
import { thousands } from '../wording.ts';
import type { Accumulator } from './aggregate.ts';
import type { Getter, InterpretedColumn } from './cells.ts';
import type { Scope } from './scope.ts';
import type { Value } from './syntax.ts';
import { compileText } from './values.ts';

/** What rows are told apart by: a column's text, the unit that its numbers carry, or a value that follows `BY`. */
export interface Grouping {
  column: string;
  byUnit: boolean;
  /** With it, `column` is only its heading. */
  value?: Value;
}

/** A group's text under each grouping. */
export type Group = readonly string[];

export function groupingName({ column, byUnit }: Grouping): string {
  return byUnit ? `unit of ${column}` : column;
}

/** Numbers by their size, and before texts. */
export function compareGroups(a: Group, b: Group): number {
  const isNumber = (label: string): boolean => /^-?\d+(\.\d+)?$/.test(label);
  const orders = a.map((label, at) => {
    const other = b[at] ?? '';
    if (isNumber(label) !== isNumber(other)) return isNumber(label) ? -1 : 1;
    return (isNumber(label) && Number(label) - Number(other)) || compareText(label, other);
  });
  return orders.find((order) => order !== 0) ?? 0;
}

/** One label for all spellings of a number or a date. A stray is a group of its own. */
function valueLabel(column: InterpretedColumn, { reader }: Scope): Getter<string> {
  const spelled = reader.text(column);
  if (column.kind !== 'number' && column.kind !== 'date') return spelled;
  const number = reader.number(column);
  const moment = reader.moment(column);
  const fits = memoised(
    (text) => (column.kind === 'number' ? numberIn : momentIn)(text, column) !== undefined,
    LIMITS.groups,
  );
  return (cells) => {
    const text = spelled(cells);
    if (text === null || !fits(text)) return text;
    if (column.kind === 'number') {
      const unit = numberCellIn(text, column)?.unit;
      return unit ? text : (number(cells)?.toFixed() ?? null);
    }
    const found = moment(cells);
    return found && isoMoment(found);
  };
}

/** Undefined for a row that no unit can be read from, which adds nothing to any group. */
function labelOf({ column, byUnit, value }: Grouping, scope: Scope): (cells: readonly string[]) => string | undefined {
  if (value) {
    const label = value.kind === 'column' ? valueLabel(scope.column(value.name), scope) : compileText(value, scope);
    return (cells) => label(cells) ?? '';
  }
  const reading = scope.column(column);
  const text = scope.reader.text(reading);
  if (!byUnit) return (cells) => text(cells) ?? '';
  const number = scope.reader.number(reading);
  const spellings = new Map<string, string>();
  return (cells) => {
    const value = number(cells);
    const unit = numberCellIn(text(cells) ?? '', reading)?.unit ?? '';
    if (!value || (unit === '' && value.eq(0))) return undefined;
    if (!spellings.has(unitName(unit))) spellings.set(unitName(unit), unit);
    return spellings.get(unitName(unit));
  };
}

/** One aggregate, kept apart for each group. With no groupings there is one total, whatever group is asked for. */
export class GroupedTotal<Result> {
  /** The groups that have a selected row. */
  readonly groups = new Map<string, Group>();
  /** Set if the total needs to see the rows that are not selected. */
  readonly pass: ((cells: readonly string[]) => void) | undefined;
  private readonly totals = new Map<string, Accumulator<Result>>();
  private readonly labels: ReturnType<typeof labelOf>[];
  /** The only total, or where there are groups, that of a group with no rows. */
  private readonly whole: Accumulator<Result>;

  constructor(
    private readonly groupings: readonly Grouping[],
    scope: Scope,
    private readonly begin: () => Accumulator<Result>,
  ) {
    this.labels = groupings.map((grouping) => labelOf(grouping, scope));
    this.whole = begin();
    this.pass = this.whole.pass && ((cells) => this.totalOf(cells, false)?.pass?.(cells));
  }

  add(cells: readonly string[]): void {
    this.totalOf(cells, true)?.add(cells);
  }

  result(group: Group): Result | null {
    return (this.totals.get(group.join('\0')) ?? this.whole).result();
  }

  private totalOf(cells: readonly string[], isSelected: boolean): Accumulator<Result> | undefined {
    if (this.labels.length === 0) return this.whole;
    const group = this.labels.map((label) => label(cells));
    if (!group.every((label) => label !== undefined)) return undefined;
    const key = group.join('\0');
    const total = this.totals.get(key) ?? this.begin();
    if (this.totals.set(key, total).size > LIMITS.groups) {
      const problem = `${this.groupings.map(groupingName).join(' and ')} has more than ${thousands(LIMITS.groups)} groups`;
      throw new TqlError('too_large', problem, 'choose some of them with WHERE');
    }
    if (isSelected) this.groups.set(key, group);
    return total;
  }
}
