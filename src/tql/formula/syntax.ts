import type { Place } from './tokens.ts';

export const AGGREGATES = ['SUM', 'AVG', 'MIN', 'MAX', 'MEDIAN', 'COUNT'] as const;

export type AggregateName = (typeof AGGREGATES)[number];
export type Operator = '+' | '-' | '*' | '/';
export type Comparison = '=' | '!=' | '<' | '<=' | '>' | '>=';

export interface Aggregate {
  kind: 'aggregate';
  at: Place;
  name: AggregateName;
  distinct: boolean;
  /** Absent in `COUNT(*)`. */
  argument: Value | undefined;
  where: Condition | undefined;
}

export interface TextValue {
  kind: 'text';
  at: Place;
  text: string;
  /** For a text with no single quotes: the column whose name it is close to. */
  nearColumn?: string;
}

export interface ColumnValue {
  kind: 'column';
  at: Place;
  name: string;
}

export type Value =
  | { kind: 'number'; at: Place; text: string }
  | TextValue
  | ColumnValue
  | { kind: 'arithmetic'; at: Place; first: Value; rest: [Operator, Value][] }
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

export function comparisonsIn(...nodes: (Expression | undefined)[]): Extract<Condition, { kind: 'compare' }>[] {
  return nodes.flatMap((node) => (node?.kind === 'compare' ? node : node ? comparisonsIn(...children(node)) : []));
}

export function aggregatesIn(node: Expression | undefined): Aggregate[] {
  if (!node) return [];
  return node.kind === 'aggregate' ? [node] : children(node).flatMap(aggregatesIn);
}
