import type { Place } from './tokens.ts';
import type { FormulaText } from './write.ts';

export const AGGREGATES = ['SUM', 'AVG', 'MIN', 'MAX', 'MEDIAN', 'COUNT'] as const;

export const DATE_PARTS = ['YEAR', 'QUARTER', 'MONTH', 'DAY'] as const;

export type DatePartName = (typeof DATE_PARTS)[number];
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

export interface DatePart {
  kind: 'part';
  at: Place;
  name: DatePartName;
  argument: ColumnValue;
}

export type Value =
  | { kind: 'number'; at: Place; text: string }
  | TextValue
  | ColumnValue
  | { kind: 'arithmetic'; at: Place; first: Value; rest: [Operator, Value][] }
  | { kind: 'round'; at: Place; argument: Value; places: number }
  | DatePart
  | Aggregate;

/** `IN` and `BETWEEN` are read as the comparisons that they stand for. */
export type Condition =
  | { kind: 'compare'; operator: Comparison; left: Value; right: Value }
  | { kind: 'null'; value: Value }
  | { kind: 'like'; value: Value; pattern: string }
  | { kind: 'not'; condition: Condition }
  | { kind: 'and' | 'or'; conditions: Condition[] };

export interface Formula {
  value: Value;
  /** A `WHERE` after the whole formula, which applies to every aggregate in it. */
  where: Condition | undefined;
  /** What follows `BY`: the formula has a figure for each of their values. */
  by: Value[];
  text: FormulaText;
}

export type Expression = Value | Condition;

function children(node: Expression): (Expression | undefined)[] {
  switch (node.kind) {
    case 'arithmetic':
      return [node.first, ...node.rest.map(([, value]) => value)];
    case 'aggregate':
      return [node.argument, node.where];
    case 'round':
    case 'part':
      return [node.argument];
    case 'compare':
      return [node.left, node.right];
    case 'null':
    case 'like':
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

export function datePartsIn(...nodes: (Expression | undefined)[]): DatePart[] {
  return nodes.flatMap((node) => (node?.kind === 'part' ? node : node ? datePartsIn(...children(node)) : []));
}

export function nodesOf({ value, where, by }: Formula): (Expression | undefined)[] {
  return [value, where, ...by];
}

export function isCondition(node: Expression): node is Condition {
  return ['compare', 'null', 'like', 'not', 'and', 'or'].includes(node.kind);
}

export function aggregatesIn(node: Expression | undefined): Aggregate[] {
  if (!node) return [];
  return node.kind === 'aggregate' ? [node] : children(node).flatMap(aggregatesIn);
}
