import Big from 'big.js';
import { itemAt } from '../collections.ts';
import { type Once, RESTARTS_BELOW, type Series } from '../model/effects.ts';
import { instantOf } from '../values/cell.ts';
import type { Accumulator } from './aggregate.ts';
import type { Getter } from './cells.ts';
import type { Scope } from './scope.ts';
import type { Value } from './syntax.ts';
import { compileNumber } from './values.ts';

// Totals over rows that say again what other rows have said.

/** Where a row lies in its series, and its value there. */
interface Point {
  time: number[];
  value: Big;
}

/** The first and last of a group's selected rows, and the rows that were not selected. */
interface Span {
  first?: Point;
  last?: Point;
  passed: Point[];
  /** All that were selected, if the series restarts. */
  taken: Point[];
}

function keyOf(columns: readonly string[], scope: Scope): (cells: readonly string[]) => string {
  const texts = columns.map((name) => scope.reader.text(scope.column(name)));
  return (cells) => texts.map((text) => text(cells)).join('\0');
}

/** Equal for records that are equal, apart from the cells at some positions. */
export function recordKey(cells: readonly string[], ignored: readonly number[]): string {
  return cells.filter((_, at) => !ignored.includes(at)).join('\0');
}

/** Only the first row of each group, or the first of equal records. A row with no group stands for itself. */
export function countedOnce(total: Accumulator, { within, besides }: Once, scope: Scope, value?: Value): Accumulator {
  const ignored = besides.map((name) => scope.column(name).position);
  const group = keyOf(within, scope);
  const figure = value && within.length > 0 ? compileNumber(value, scope) : undefined;
  const seen = new Set<string>();
  const identity = (cells: readonly string[]): string | undefined => {
    if (within.length === 0) return recordKey(cells, ignored);
    // A group whose figure has come to differ between its rows keeps each of them.
    return /[^\0]/.test(group(cells)) ? `${group(cells)}\0${figure?.(cells)}` : undefined;
  };
  return {
    ...total,
    add(cells) {
      const key = identity(cells);
      if (key === undefined || seen.size < seen.add(key).size) total.add(cells);
    },
  };
}

function timeOf(name: string, scope: Scope): Getter<number> {
  const column = scope.column(name);
  if (column.kind === 'time') return scope.reader.clock(column);
  if (column.kind === 'date') {
    const moment = scope.reader.timedMoment(column);
    return (cells) => {
      const found = moment(cells);
      return found && instantOf(found);
    };
  }
  const number = scope.reader.number(column);
  return (cells) => number(cells)?.toNumber() ?? null;
}

function compareTimes(a: Point, b: Point): number {
  return a.time.map((part, at) => part - (b.time[at] ?? 0)).find((order) => order !== 0) ?? 0;
}

function hasRestarted(before: Point, after: Point): boolean {
  return after.value.lt(before.value.times(RESTARTS_BELOW));
}

/** The last value, and each after which the series restarted, less what the first had carried over from before. */
function risen({ first, last, passed, taken }: Span, restarts: boolean): Big {
  if (!first || !last) return new Big(0);
  const before = passed
    .filter((point) => compareTimes(point, first) < 0)
    .sort(compareTimes)
    .at(-1);
  const carried = before && !(restarts && hasRestarted(before, first)) ? before.value : 0;
  const peaks = taken
    .sort(compareTimes)
    .filter((point, at) => at + 1 < taken.length && hasRestarted(point, itemAt(taken, at + 1)));
  return peaks.reduce((total, { value }) => total.plus(value), last.value.minus(carried));
}

/** The sum of a running total: each group's last value, or with `isRise`, what that adds to the one before the selection. */
export function runningTotal(
  value: Value,
  { by, within, restarts = false }: Series,
  isRise: boolean,
  scope: Scope,
): Accumulator {
  const number = compileNumber(value, scope);
  const times = by.map((name) => timeOf(name, scope));
  const group = keyOf(within, scope);
  const spans = new Map<string, Span>();
  let position = 0;
  const report = (kind: string, sentence: string): void => scope.reader.observed.guess(by.join(), kind, () => sentence);
  const place = (cells: readonly string[], put: (span: Span, point: Point) => void): void => {
    const time = by.length > 0 ? times.map((part) => part(cells)) : [position++];
    const found = number(cells);
    if (!found) return;
    if (!time.every((part) => part !== null)) {
      report('undated', `a running total has a row with no ${by.join(' or ')}, which was left out`);
      return;
    }
    const span = spans.get(group(cells)) ?? { passed: [], taken: [] };
    spans.set(group(cells), span);
    put(span, { time, value: found });
  };
  const extend = (span: Span, point: Point): void => {
    const order = span.last ? compareTimes(point, span.last) : 1;
    if (order === 0 && !span.last?.value.eq(point.value))
      report(
        'tie',
        `a running total has two values at one ${by.join(' and ')}, and the lower row was taken for the later`,
      );
    if (restarts) span.taken.push(point);
    if (order >= 0) span.last = point;
    if (!span.first || compareTimes(point, span.first) < 0) span.first = point;
  };
  return {
    add: (cells) => place(cells, extend),
    pass: isRise ? (cells) => place(cells, ({ passed }, point) => passed.push(point)) : undefined,
    result: () => [...spans.values()].reduce((total, span) => total.plus(risen(span, restarts)), new Big(0)),
  };
}
