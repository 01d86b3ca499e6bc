import Big from 'big.js';
import { itemAt } from '../collections.ts';
import { clockIn, instantOf, isoMoment, momentIn, numberIn } from '../values/cell.ts';
import { isoClock } from '../values/clock.ts';
import type { Getter, InterpretedColumn } from './cells.ts';
import type { Scope } from './scope.ts';
import type { Aggregate } from './syntax.ts';
import { compileNumber, compileText } from './values.ts';

/** Takes the selected rows one by one. Over no rows, a sum or a count is 0, and the others have no value. */
export interface Accumulator<Result = Big> {
  add(cells: readonly string[]): void;
  /** Takes the other rows, if they matter. */
  pass?(cells: readonly string[]): void;
  result(): Result | null;
}

function collect<T, Result>(
  value: Getter<T>,
  add: (value: T) => void,
  result: () => Result | null,
): Accumulator<Result> {
  return {
    add(cells) {
      const found = value(cells);
      if (found !== null) add(found);
    },
    result,
  };
}

/** One text for all spellings of a value, so that `1.0` and `1` are one. A stray is a value of its own. */
function canonical(column: InterpretedColumn, scope: Scope): Getter<string> {
  const { reader } = scope;
  const spelled = reader.text(column);
  const number = reader.number(column);
  return (cells) => {
    const text = spelled(cells);
    if (text === null || column.kind === 'text') return text;
    if (column.kind === 'number')
      return numberIn(text, column) === undefined ? text : (number(cells)?.toFixed() ?? null);
    const moment = column.kind === 'date' ? momentIn(text, column) : undefined;
    return String((moment ? instantOf(moment) : clockIn(text)) ?? text);
  };
}

function counter({ argument, distinct }: Aggregate, scope: Scope): Accumulator {
  const column = distinct && argument?.kind === 'column' && scope.column(argument.name);
  const written = argument ? compileText(argument, scope) : (): string => '';
  const text = column ? canonical(column, scope) : written;
  const seen = new Set<string>();
  let rows = 0;
  return distinct
    ? collect(
        text,
        (value) => seen.add(value),
        () => new Big(seen.size),
      )
    : collect(
        text,
        () => rows++,
        () => new Big(rows),
      );
}

/** Values are tallied as text, which takes far less memory than a list of decimals. */
function median(number: Getter<Big>): Accumulator {
  const tallies = new Map<string, number>();
  let rows = 0;
  const add = (value: Big): void => {
    const digits = value.toFixed();
    tallies.set(digits, (tallies.get(digits) ?? 0) + 1);
    rows++;
  };
  return collect(number, add, () => {
    if (rows === 0) return null;
    const sorted = [...tallies.keys()].sort((a, b) => Number(a) - Number(b) || new Big(a).cmp(b));
    const nth = (rank: number): string => {
      let passed = 0;
      for (let index = 0; ; index++) {
        passed += tallies.get(itemAt(sorted, index)) ?? 0;
        if (passed > rank) return itemAt(sorted, index);
      }
    };
    return new Big(nth((rows - 1) >> 1)).plus(nth(rows >> 1)).times(0.5);
  });
}

function extreme<T>({ name }: Aggregate, value: Getter<T>, compare: (a: T, b: T) => number): Accumulator<T> {
  const beats = name === 'MIN' ? -1 : 1;
  let best: T | null = null;
  const add = (found: T): void => {
    if (best === null || compare(found, best) * beats > 0) best = found;
  };
  return collect(value, add, () => best);
}

function spelledOut<T>({ add, result }: Accumulator<T>, spell: (value: T) => string): Accumulator<string> {
  return {
    add,
    result() {
      const value = result();
      return value === null ? null : spell(value);
    },
  };
}

/** `MIN` or `MAX` of dates or of times of day, in ISO 8601. Undefined for any other aggregate. */
export function timeAccumulator(node: Aggregate, scope: Scope): Accumulator<string> | undefined {
  const column = node.argument?.kind === 'column' ? scope.column(node.argument.name) : undefined;
  if (!column || (node.name !== 'MIN' && node.name !== 'MAX')) return undefined;
  if (column.kind === 'time')
    return spelledOut(
      extreme(node, scope.reader.clock(column), (a, b) => a - b),
      (time) => isoClock(time).replace(/^(\d\d:\d\d):00$/, '$1'),
    );
  if (column.kind !== 'date') return undefined;
  return spelledOut(
    extreme(node, scope.reader.moment(column), (a, b) => instantOf(a) - instantOf(b)),
    isoMoment,
  );
}

export function accumulator(node: Aggregate, scope: Scope): Accumulator {
  if (node.name === 'COUNT' || !node.argument) return counter(node, scope);
  const number = compileNumber(node.argument, scope);
  if (node.name === 'MEDIAN') return median(number);
  if (node.name === 'MIN' || node.name === 'MAX') return extreme(node, number, (a, b) => a.cmp(b));
  let total = new Big(0);
  let rows = 0;
  const add = (value: Big): void => {
    total = total.plus(value);
    rows++;
  };
  if (node.name === 'SUM') return collect(number, add, () => total);
  return collect(number, add, () => (rows > 0 ? total.div(rows) : null));
}
