export const AGGREGATES = ['SUM', 'AVG', 'MIN', 'MAX', 'MEDIAN', 'COUNT'] as const;

export type AggregateName = (typeof AGGREGATES)[number];
export type Operator = '+' | '-' | '*' | '/';
export type Comparison = '=' | '!=' | '<' | '<=' | '>' | '>=';

export interface Aggregate {
  kind: 'aggregate';
  name: AggregateName;
  distinct: boolean;
  /** Absent in `COUNT(*)`. */
  argument: Value | undefined;
  where: Condition | undefined;
}

export type Value =
  | { kind: 'number'; text: string }
  | { kind: 'text'; text: string }
  | { kind: 'column'; name: string }
  | { kind: 'arithmetic'; first: Value; rest: [Operator, Value][] }
  | Aggregate;

/** `IN` and `BETWEEN` are read as the comparisons that they stand for. */
export type Condition =
  | { kind: 'compare'; operator: Comparison; left: Value; right: Value }
  | { kind: 'null'; value: Value }
  | { kind: 'not'; condition: Condition }
  | { kind: 'and' | 'or'; conditions: Condition[] };

export interface Formula {
  value: Value;
  /** A `WHERE` after the whole formula, which applies to every aggregate in it. */
  where: Condition | undefined;
}

export type Expression = Value | Condition;

function children(node: Expression): (Expression | undefined)[] {
  switch (node.kind) {
    case 'arithmetic':
      return [node.first, ...node.rest.map(([, value]) => value)];
    case 'aggregate':
      return [node.argument, node.where];
    case 'compare':
      return [node.left, node.right];
    case 'null':
      return [node.value];
    case 'not':
      return [node.condition];
    case 'and':
    case 'or':
      return node.conditions;
    default:
      return [];
  }
}

export function columnsIn(...nodes: (Expression | undefined)[]): string[] {
  const visit = (node: Expression | undefined): string[] => {
    if (!node) return [];
    return node.kind === 'column' ? [node.name] : children(node).flatMap(visit);
  };
  return [...new Set(nodes.flatMap(visit))];
}

export function aggregatesIn(node: Expression | undefined): Aggregate[] {
  if (!node) return [];
  return node.kind === 'aggregate' ? [node] : children(node).flatMap(aggregatesIn);
}
