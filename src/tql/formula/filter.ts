import { CellReader, type InterpretedColumn } from './cells.ts';
import { compileCondition } from './conditions.ts';
import type { Observed } from './observed.ts';
import type { Scope } from './scope.ts';
import type { Condition } from './syntax.ts';

export interface RowFilter {
  /** Null where a cell that decides it is blank or cannot be read. It must be given every row. */
  test(cells: readonly string[]): boolean | null;
  observed: Observed;
}

/** A test of rows by a condition such as `status = 'failed'`. */
export function rowFilter(
  condition: Condition,
  column: (name: string) => InterpretedColumn,
  localTime: Scope['localTime'],
): RowFilter {
  const reader = new CellReader();
  const { observed } = reader;
  const holds = compileCondition(condition, { reader, column, localTime });
  const test = (cells: readonly string[]): boolean | null => {
    observed.search(cells);
    const result = holds(cells);
    if (result === null) observed.keepGaps(cells);
    else observed.dropGaps();
    return result;
  };
  return { test, observed };
}
