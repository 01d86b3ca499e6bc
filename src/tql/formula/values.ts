import Big from 'big.js';
import { readNumber } from '../values/numbers.ts';
import type { ValueKind } from '../values/reading.ts';
import { shorten } from '../wording.ts';
import type { Getter } from './cells.ts';
import { compileDatePart } from './date-parts.ts';
import type { Scope } from './scope.ts';
import type { Operator, Value } from './syntax.ts';
import { refusal } from './tokens.ts';

export const KIND_NAMES: Record<ValueKind, string> = {
  number: 'numbers',
  date: 'dates',
  time: 'times of day',
  text: 'text',
};

/** Division rounds to 20 decimal places, and by zero it has no value. Everything else is exact. */
const OPERATIONS: Record<Operator, (a: Big, b: Big) => Big | null> = {
  '+': (a, b) => a.plus(b),
  '-': (a, b) => a.minus(b),
  '*': (a, b) => a.times(b),
  '/': (a, b) => (b.eq(0) ? null : a.div(b)),
};

export function compileNumber(node: Value, scope: Scope): Getter<Big> {
  switch (node.kind) {
    case 'column': {
      const column = scope.column(node.name);
      if ((column.kind === 'date' && !column.count) || column.kind === 'time') {
        const hint =
          'they can be compared, counted, or given to MIN or MAX alone; if the type is wrong, set dataType in @structure';
        throw refusal(node.at, `${node.name} holds ${KIND_NAMES[column.kind]}, and is used as a number`, hint);
      }
      return scope.reader.number(column);
    }
    case 'aggregate':
      return scope.aggregate?.(node) ?? (() => null);
    case 'round': {
      const number = compileNumber(node.argument, scope);
      return (cells) => number(cells)?.round(node.places, Big.roundHalfUp) ?? null;
    }
    case 'part': {
      const part = compileDatePart(node, scope);
      return (cells) => {
        const value = part(cells);
        return value === null ? null : new Big(value);
      };
    }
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
        throw refusal(node.at, `'${shorten(node.text)}' is used as a number`, 'compare it with a column of text');
      const value = new Big(digits);
      return () => value;
    }
  }
}

/** A value as text, or null where there is none. A cell stays as it is spelled. */
export function compileText(node: Value, scope: Scope): Getter<string> {
  if (node.kind === 'text') return () => node.text;
  if (node.kind === 'column') return scope.reader.text(scope.column(node.name));
  const number = compileNumber(node, scope);
  return (cells) => number(cells)?.toFixed() ?? null;
}
