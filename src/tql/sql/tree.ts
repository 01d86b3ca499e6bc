import { isRecord, sum } from '../collections.ts';
import { foldName } from './text.ts';

/** A node of the tree that DuckDB's `json_serialize_sql` gives, with the fields that are looked at. */
export interface Node {
  /** Expressions have a class. Queries and tables have only a type. */
  class?: string;
  type?: string;
  alias?: string;
  query_location?: number;
  column_names?: string[];
  value?: { value?: unknown };
  cast_type?: { id?: string };
  function_name?: string;
  children?: Node[];
  child?: Node;
  left?: Node;
  right?: Node;
  filter?: Node;
  distinct?: boolean;
  partitions?: Node[];
  cte_map?: { map?: { key: string; value: Node }[] };
  cte_name?: string;
  modifiers?: Node[];
  orders?: { expression: Node }[];
  distinct_on_targets?: Node[];
  show_type?: string;
  select_list?: Node[];
  from_table?: Node;
  where_clause?: Node;
  group_expressions?: Node[];
  group_sets?: unknown[];
  aggregate_handling?: string;
  catalog_name?: string;
  schema_name?: string;
  table_name?: string;
  column_name_alias?: string[];
  aliases?: string[];
  at_clause?: Node;
  function?: Node;
  query?: Node;
}

export function childrenOf(node: Node): Node[] {
  return Object.values(node)
    .flat()
    .filter((value): value is Node => isRecord(value));
}

export function isQuery({ type }: Node): boolean {
  return typeof type === 'string' && type.endsWith('_NODE');
}

/** A node and all below it, apart from what `enters` turns away. */
export function descend(node: Node | undefined, enters: (node: Node) => boolean = () => true): Node[] {
  if (!node || !enters(node)) return [];
  return [node, ...childrenOf(node).flatMap((child) => descend(child, enters))];
}

/** The name of the column that an expression is, if it is no more than that. */
export function columnOf(node: Node | undefined): string | undefined {
  const name = node?.class === 'COLUMN_REF' ? node.column_names?.at(-1) : undefined;
  return name && foldName(name);
}

export function constantOf(node: Node | undefined): unknown {
  if (node?.class === 'CAST') return constantOf(node.child);
  return node?.class === 'CONSTANT' ? node.value?.value : undefined;
}

const EQUALITIES = ['COMPARE_EQUAL', 'COMPARE_IN', 'COMPARE_NOT_DISTINCT_FROM'];
const INEQUALITIES = ['COMPARE_NOTEQUAL', 'COMPARE_NOT_IN', 'COMPARE_DISTINCT_FROM'];

/** A test of whether a column is one of some constants, or is none of them. */
interface Match {
  column: string;
  constants: Node[];
  isNegated: boolean;
}

export function matchOf({
  type = '',
  left,
  right,
  children = [left, right].flatMap((side) => side ?? []),
}: Node): Match | undefined {
  if (!EQUALITIES.includes(type) && !INEQUALITIES.includes(type)) return undefined;
  const [first, ...constants] = right && columnOf(right) ? children.toReversed() : children;
  const column = columnOf(first);
  const isConstant = constants.every((node) => constantOf(node) !== undefined);
  return column && isConstant ? { column, constants, isNegated: INEQUALITIES.includes(type) } : undefined;
}

/** How many values a condition names as the only ones that a column may have. Infinite if it names none. */
export function allowedValues(condition: Node | undefined, column: string): number {
  const parts = (): number[] => (condition?.children ?? []).map((part) => allowedValues(part, column));
  if (condition?.type === 'CONJUNCTION_AND') return Math.min(...parts());
  if (condition?.type === 'CONJUNCTION_OR') return sum(parts());
  const match = condition && matchOf(condition);
  return match?.column === column && !match.isNegated ? match.constants.length : Number.POSITIVE_INFINITY;
}
