import Big from 'big.js';
import { itemAt } from '../collections.ts';
import type { Getter } from './cells.ts';
import { compileNumber, compileText, type Scope } from './compile.ts';
import type { Aggregate } from './syntax.ts';

/** Takes the selected rows one by one. Over no rows, a sum or a count is 0, and the others have no value. */
export interface Accumulator {
  add(cells: readonly string[]): void;
  result(): Big | null;
}

function collect<T>(value: Getter<T>, add: (value: T) => void, result: () => Big | null): Accumulator {
  return {
    add(cells) {
      const found = value(cells);
      if (found !== null) add(found);
    },
    result,
  };
}

function counter({ argument, distinct }: Aggregate, scope: Scope): Accumulator {
  const text = argument ? compileText(argument, scope, !distinct) : (): string => '';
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

export function accumulator(node: Aggregate, scope: Scope): Accumulator {
  if (node.name === 'COUNT' || !node.argument) return counter(node, scope);
  const number = compileNumber(node.argument, scope);
  if (node.name === 'MEDIAN') return median(number);
  if (node.name === 'MIN' || node.name === 'MAX') {
    const beats = node.name === 'MIN' ? -1 : 1;
    let best: Big | null = null;
    const add = (value: Big): void => {
      if (!best || value.cmp(best) === beats) best = value;
    };
    return collect(number, add, () => best);
  }
  let total = new Big(0);
  let rows = 0;
  const add = (value: Big): void => {
    total = total.plus(value);
    rows++;
  };
  if (node.name === 'SUM') return collect(number, add, () => total);
  return collect(number, add, () => (rows > 0 ? total.div(rows) : null));
}
