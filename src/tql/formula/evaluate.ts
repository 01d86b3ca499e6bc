import type Big from 'big.js';
import type { Notes } from '../model/facets.ts';
import type { Table } from '../table/table.ts';
import { type Accumulator, accumulator } from './aggregate.ts';
import { CellReader, type Getter, type InterpretedColumn, plainColumns, type Unreadable } from './cells.ts';
import { compileCondition, compileNumber, type Scope } from './compile.ts';
import { parseCondition } from './parse.ts';
import { type Aggregate, type Condition, columnsIn, type Formula } from './syntax.ts';

/** The rows of a period, as instants and as the clock times of cells that name no zone. Ends are exclusive. */
export interface TimeFilter {
  column: string;
  instants: [number, number];
  times: [number, number];
  days: [number, number];
}

/** One way of understanding a formula. */
export interface Interpretation {
  column(name: string): InterpretedColumn;
  filters: Condition[];
  period?: TimeFilter;
}

export interface Evaluation {
  /** One for each interpretation; null where the formula has no value. */
  values: (Big | null)[];
  unreadable: Unreadable[];
}

function periodTest({ column, instants, times, days }: TimeFilter, scope: Scope): Getter<boolean> {
  const moment = scope.reader.moment(scope.column(column));
  return (cells) => {
    const found = moment(cells);
    if (!found) return null;
    const { offset, time } = found.date;
    const local = time === undefined ? days : times;
    const [start, end] = offset === undefined ? local : instants;
    const at = found.wall - (offset ?? 0) * 60_000;
    return at >= start && at < end;
  };
}

/** Computes a formula under every interpretation in one pass. Those that read an aggregate alike share its work. */
export function evaluate(table: Table, formula: Formula, interpretations: readonly Interpretation[]): Evaluation {
  const reader = new CellReader();
  const running = new Map<string, { tests: Getter<boolean>[]; total: Accumulator }>();

  const start = (node: Aggregate, { column, filters, period }: Interpretation): Getter<Big> => {
    const conditions = [node.where, formula.where, ...filters].flatMap((condition) => condition ?? []);
    // A multiplier of a plain column can be applied to the result, so that scales need no totals of their own.
    const plain = node.argument?.kind === 'column' && node.name !== 'COUNT' ? node.argument.name : undefined;
    const scaled = plain !== undefined && !columnsIn(...conditions).includes(plain) ? column(plain) : undefined;
    const lifted = scaled && Number(scaled.factor) > 0 ? scaled : undefined;
    const scope: Scope = {
      reader,
      column: (name) => (lifted && name === plain ? { ...lifted, factor: '1' } : column(name)),
    };
    const used = [...columnsIn(node, ...conditions), ...(period ? [period.column] : [])];
    const key = JSON.stringify([node, conditions, period, used.map(scope.column)]);
    const entry = running.get(key) ?? {
      tests: [
        ...(period ? [periodTest(period, scope)] : []),
        ...conditions.map((condition) => compileCondition(condition, scope)),
      ],
      total: accumulator(node, scope),
    };
    running.set(key, entry);
    return () => entry.total.result()?.times(lifted?.factor ?? 1) ?? null;
  };

  const results = interpretations.map((interpretation) =>
    compileNumber(formula.value, {
      reader,
      column: interpretation.column,
      aggregate: (node) => start(node, interpretation),
    }),
  );
  const entries = [...running.values()];
  for (const cells of table.rows()) {
    for (const { tests, total } of entries) if (tests.every((test) => test(cells))) total.add(cells);
  }
  return { values: results.map((result) => result([])), unreadable: reader.unreadable };
}

/** A test of rows by a condition such as `status = 'failed'`, with cells read as `@structure` says. */
export function rowFilter(
  source: string,
  columns: readonly string[],
  notes: Notes,
  reader = new CellReader(),
): Getter<boolean> {
  return compileCondition(parseCondition(source, columns), { reader, column: plainColumns(columns, notes) });
}
