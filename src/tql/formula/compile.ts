import Big from 'big.js';
import { compareText } from '../collections.ts';
import { TqlError } from '../errors.ts';
import { DAY, wallTime } from '../values/calendar.ts';
import { readDate } from '../values/dates.ts';
import { readNumber } from '../values/numbers.ts';
import type { ValueKind } from '../values/reading.ts';
import type { CellReader, Getter, InterpretedColumn, Moment } from './cells.ts';
import type { Aggregate, Comparison, Condition, Operator, Value } from './syntax.ts';

/** What a formula's names stand for under one interpretation. */
export interface Scope {
  reader: CellReader;
  column(name: string): InterpretedColumn;
  aggregate?(node: Aggregate): Getter<Big>;
}

/** Division rounds to 20 decimal places, and by zero it has no value. Everything else is exact. */
const OPERATIONS: Record<Operator, (a: Big, b: Big) => Big | null> = {
  '+': (a, b) => a.plus(b),
  '-': (a, b) => a.minus(b),
  '*': (a, b) => a.times(b),
  '/': (a, b) => (b.eq(0) ? null : a.div(b)),
};

const HOLDS: Record<Comparison, (order: number) => boolean> = {
  '=': (order) => order === 0,
  '!=': (order) => order !== 0,
  '<': (order) => order < 0,
  '<=': (order) => order <= 0,
  '>': (order) => order > 0,
  '>=': (order) => order >= 0,
};

export function compileNumber(node: Value, scope: Scope): Getter<Big> {
  switch (node.kind) {
    case 'column':
      return scope.reader.number(scope.column(node.name));
    case 'aggregate':
      return scope.aggregate?.(node) ?? (() => null);
    case 'arithmetic': {
      const first = compileNumber(node.first, scope);
      const rest = node.rest.map(([operator, value]) => [OPERATIONS[operator], compileNumber(value, scope)] as const);
      return (cells) =>
        rest.reduce<Big | null>((total, [operate, operand]) => {
          const value = operand(cells);
          return total && value && operate(total, value);
        }, first(cells));
    }
    default: {
      const digits = readNumber(node.text)?.point;
      if (!digits)
        throw new TqlError('invalid_formula', `'${node.text}' is used as a number`, 'compare it with a column of text');
      const value = new Big(digits);
      return () => value;
    }
  }
}

/** Numbers become their plain digits, so that `1.0` and `1` are one value. */
export function compileText(node: Value, scope: Scope, asWritten = false): Getter<string> {
  if (node.kind === 'text') return () => node.text;
  if (node.kind === 'column' && (asWritten || kindOf(node, scope) !== 'number'))
    return scope.reader.text(scope.column(node.name));
  const number = compileNumber(node, scope);
  return (cells) => number(cells)?.toFixed() ?? null;
}

function compileMoment(node: Value, scope: Scope): Getter<Moment> {
  if (node.kind === 'column') return scope.reader.moment(scope.column(node.name));
  const text = node.kind === 'text' ? node.text : '';
  const date = readDate(text);
  const wall = date && wallTime(date, undefined);
  if (!date || wall === undefined) {
    throw new TqlError('invalid_formula', `'${text}' could be more than one date`, "write it as 'YYYY-MM-DD'");
  }
  return () => ({ wall, date });
}

function kindOf(node: Value, scope: Scope): ValueKind {
  if (node.kind === 'column') return scope.column(node.name).kind;
  if (node.kind !== 'text') return 'number';
  if (readDate(node.text)) return 'date';
  return readNumber(node.text) ? 'number' : 'text';
}

/** Against a plain day, a time counts as its day. Two times are compared as instants if both name their zone. */
function compareMoments(a: Moment, b: Moment): number {
  if (a.date.time === undefined || b.date.time === undefined)
    return Math.floor(a.wall / DAY) - Math.floor(b.wall / DAY);
  const shift = a.date.offset !== undefined && b.date.offset !== undefined ? a.date.offset - b.date.offset : 0;
  return a.wall - b.wall - shift * 60_000;
}

function compileOrder(left: Value, right: Value, scope: Scope): Getter<number> {
  const ordered = <T>(compile: (node: Value) => Getter<T>, compare: (a: T, b: T) => number): Getter<number> => {
    const first = compile(left);
    const second = compile(right);
    return (cells) => {
      const a = first(cells);
      const b = second(cells);
      return a === null || b === null ? null : compare(a, b);
    };
  };
  const kinds = [kindOf(left, scope), kindOf(right, scope)];
  const isComputed = [left, right].some(({ kind }) => kind === 'number' || kind === 'arithmetic');
  if (isComputed || kinds.every((kind) => kind === 'number'))
    return ordered(
      (node) => compileNumber(node, scope),
      (a, b) => a.cmp(b),
    );
  if (kinds.every((kind) => kind === 'date')) return ordered((node) => compileMoment(node, scope), compareMoments);
  return ordered((node) => compileText(node, scope, true), compareText);
}

/** As in SQL, a comparison with a blank is neither true nor false, and only a true condition selects a row. */
export function compileCondition(node: Condition, scope: Scope): Getter<boolean> {
  switch (node.kind) {
    case 'compare': {
      const order = compileOrder(node.left, node.right, scope);
      const holds = HOLDS[node.operator];
      return (cells) => {
        const result = order(cells);
        return result === null ? null : holds(result);
      };
    }
    case 'null': {
      const text = compileText(node.value, scope, true);
      return (cells) => text(cells) === null;
    }
    case 'not': {
      const inner = compileCondition(node.condition, scope);
      return (cells) => {
        const result = inner(cells);
        return result === null ? null : !result;
      };
    }
    default: {
      const parts = node.conditions.map((condition) => compileCondition(condition, scope));
      const decisive = node.kind === 'or';
      return (cells) => {
        let result: boolean | null = !decisive;
        for (const part of parts) {
          const value = part(cells);
          if (value === decisive) return decisive;
          if (value === null) result = null;
        }
        return result;
      };
    }
  }
}
