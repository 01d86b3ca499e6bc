import type { ChosenColumns } from '../ask/columns.ts';
import { localClock } from '../ask/period.ts';
import type { RowChoice } from '../ask/row-rules.ts';
import { CellReader, type InterpretedColumn } from '../formula/cells.ts';
import { compileCondition } from '../formula/conditions.ts';
import type { Observed } from '../formula/observed.ts';
import { parseCondition } from '../formula/parse.ts';
import { recordKey } from '../formula/repeats.ts';
import { columnsIn } from '../formula/syntax.ts';

/** Which rows an option keeps, as plain data: those that meet a condition, or the first of equal records. */
export type RowRule =
  | { kind: 'where'; condition: string; columns: InterpretedColumn[]; zone: string }
  | { kind: 'first'; besides: number[] };

export interface RowTest {
  /** It must be given every row, in order. */
  keeps(cells: readonly string[]): boolean;
  observed: Observed;
}

export function rowRuleOf({ effect, condition }: RowChoice, { column, zone }: ChosenColumns): RowRule | undefined {
  if (effect.kind === 'where')
    return { kind: 'where', condition: effect.condition, columns: columnsIn(condition).map(column), zone };
  if (effect.kind !== 'once' || effect.within.length > 0) return undefined;
  return { kind: 'first', besides: effect.besides.map((name) => column(name).position) };
}

export function rowTest(rule: RowRule, names: readonly string[]): RowTest {
  const reader = new CellReader();
  const { observed } = reader;
  if (rule.kind === 'first') {
    const seen = new Set<string>();
    return { observed, keeps: (cells) => seen.size < seen.add(recordKey(cells, rule.besides)).size };
  }
  const condition = parseCondition(rule.condition, names);
  const named = columnsIn(condition);
  const column = (name: string): InterpretedColumn => rule.columns[named.indexOf(name)] as InterpretedColumn;
  const holds = compileCondition(condition, { reader, column, localTime: localClock(rule.zone), isEffect: true });
  const keeps = (cells: readonly string[]): boolean => {
    const result = holds(cells);
    if (result === null) observed.keepGaps(cells);
    else observed.dropGaps();
    return result === true;
  };
  return { observed, keeps };
}
