import type { Getter } from './cells.ts';
import { compileComparison } from './comparisons.ts';
import { likeTest } from './like.ts';
import type { Scope } from './scope.ts';
import type { Condition } from './syntax.ts';
import { compileText } from './values.ts';

/** As in SQL, a comparison with a blank is neither true nor false, and only a true condition selects a row. */
export function compileCondition(node: Condition, scope: Scope): Getter<boolean> {
  switch (node.kind) {
    case 'compare':
      return compileComparison(node.operator, node.left, node.right, scope);
    case 'null': {
      const text = compileText(node.value, scope);
      return (cells) => text(cells) === null;
    }
    case 'like': {
      const text = compileText(node.value, scope);
      const fits = likeTest(node.pattern);
      const column = node.value.kind === 'column' ? scope.column(node.value.name) : undefined;
      if (column?.kind === 'date' && !scope.isEffect)
        scope.reader.observed.guess(
          column.name,
          'like',
          () => `LIKE matched the dates of ${column.name.trim()} as they are spelled; = '2025-01' takes a month`,
        );
      return (cells) => {
        const value = text(cells);
        return value === null ? null : fits(value);
      };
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
