import { unique } from '../collections.ts';
import { foldName, positionAt, queryError } from './text.ts';
import { childrenOf, columnOf, constantOf, descend, isQuery, matchOf, type Node } from './tree.ts';

// What a query reads, and what it does with it. Names are folded.

/** One place where a query names a table. */
export interface TableUse {
  /** The parts of its name, as they are written. */
  parts: string[];
  at: number;
  /** What the query calls it there. */
  alias: string;
  select: Select;
}

export interface Select {
  where: Node | undefined;
  /** The columns that it has a row for each value of. */
  grouped: string[];
  groups: Node[];
  hasStar: boolean;
  /** What it gives, if it is a SELECT DISTINCT. Anything but a column is undefined. */
  distinct: (string | undefined)[] | undefined;
}

/** A call of a function that makes one figure of many rows. */
export interface Aggregation {
  name: string;
  at: number;
  node: Node;
  select: Select;
  /** The columns whose cells reach it, under any name; and with them, those that reach it through other aggregates. */
  columns: string[];
  behind: string[];
}

export interface Outline {
  tables: TableUse[];
  aggregations: Aggregation[];
  /** Each text that a column is said to equal, or not to. */
  matches: { column: string; text: string; at: number }[];
  /** The names that the query coins, and the columns that a WHERE, a FILTER or a GROUP BY has. */
  coined: string[];
  selecting: string[];
  /** The columns that it does more with than show them. */
  weighed: string[];
  functions: string[];
  /** Whether it has a time that names its zone, be it the present. */
  hasInstants: boolean;
  readsClock: boolean;
  /** Whether it says AT TIME ZONE, and so has taken the zone of its times on itself. */
  setsZone: boolean;
  isOrdered: boolean;
  /** Whether it is DESCRIBE or SUMMARIZE, whose rows are the columns. */
  describes: boolean;
  /** Whether it is a DESCRIBE, whose result no cell changes. */
  listsTypes: boolean;
}

/** Stands for columns that cannot be told by their names, as in `COLUMNS(*)` or `t(a, b)`. */
export const ANY_COLUMN = '*';

/** They make rows from their arguments alone. */
const ROW_MAKERS = ['range', 'generate_series', 'unnest', 'json_each', 'json_tree'];
const AGGREGATE =
  /^(f?sum|kahan_sum|sumkahan|f?avg|mean|weighted_avg|wavg|geomean|product|median|mad|(approx_)?quantile\w*|percentile_\w+|min|max|stddev\w*|var_\w+|variance|(list_|array_)(sum|avg|median|product|aggr\w*))$/;
const CLOCK =
  /^(now|today|ago|current_date|(get_)?current_timestamp|transaction_timestamp|localtimestamp|current_localtimestamp)$/;
const MAKES_INSTANT = /^(to_timestamp|make_timestamptz)$/;
const ZONED_TEXT = /^\d{4}-\d\d-\d\d[T ][\d:.]+ ?(Z|UTC|[-+]\d\d(:?\d\d)?)$/i;

function isAggregation({ function_name: name }: Node): boolean {
  return name !== undefined && AGGREGATE.test(name);
}

/** A value less that of a neighbouring row, which is no longer the column that it was made of. */
function isStep({ function_name: name, children = [] }: Node): boolean {
  return (
    name === '-' &&
    children.flatMap((child) => descend(child)).some(({ type }) => type === 'WINDOW_LAG' || type === 'WINDOW_LEAD')
  );
}

/** The expressions that a query computes with, selects by or sorts by, as against those that it only shows. */
function weighedIn(all: readonly Node[]): Node[] {
  const shown = new Set(all.flatMap((node) => node.select_list ?? []));
  const sorting = all.flatMap(({ modifiers = [], select_list: items = [] }) =>
    modifiers.flatMap(({ orders = [] }) =>
      orders.flatMap(({ expression }) => items[Number(constantOf(expression)) - 1] ?? []),
    ),
  );
  return [
    ...all.filter((node) => (node.class === 'COLUMN_REF' || node.class === 'STAR') && !shown.has(node)),
    ...sorting,
  ];
}

function coinsName(node: Node): boolean {
  return node.class !== undefined && node.alias !== undefined && foldName(node.alias) !== columnOf(node);
}

function selectOf({ select_list: items = [], where_clause: where, ...node }: Node): Select {
  const itemFor = (group: Node): Node =>
    items[Number(constantOf(group)) - 1] ??
    items.find(({ alias }) => alias !== undefined && foldName(alias) === columnOf(group)) ??
    group;
  const plain = items.filter((item) => !descend(item).some(isAggregation));
  const groups = node.aggregate_handling === 'FORCE_AGGREGATES' ? plain : (node.group_expressions ?? []).map(itemFor);
  // A rollup has rows across its groups too.
  const grouped = (node.group_sets?.length ?? 0) > 1 ? [] : groups.flatMap((group) => columnOf(group) ?? []);
  const isDistinct = node.modifiers?.some((it) => it.type === 'DISTINCT_MODIFIER' && !it.distinct_on_targets);
  const hasStar = items.some((item) => item.class === 'STAR');
  return { where, grouped, groups, hasStar, distinct: isDistinct ? items.map(columnOf) : undefined };
}

/** Finds the tables and the aggregates, and refuses whatever reads something else. */
class Walker {
  readonly tables: TableUse[] = [];
  readonly calls: { node: Node; select: Select }[] = [];

  constructor(private readonly query: string) {}

  at({ query_location: bytes }: Node): number {
    return bytes === undefined || bytes > Number.MAX_SAFE_INTEGER ? 0 : positionAt(this.query, bytes);
  }

  /** `own` has the names that a WITH has given so far. Inside its own body, such a name is still the table's. */
  visit(node: Node, outer: Select, given: readonly string[]): void {
    const { cte_map: withs, ...rest } = node;
    const select = isQuery(node) ? selectOf(node) : outer;
    const own = node.cte_name === undefined ? [...given] : [...given, foldName(node.cte_name)];
    for (const { key, value } of withs?.map ?? []) {
      this.visit(value, select, own);
      own.push(foldName(key));
    }
    if (node.type === 'BASE_TABLE') this.table(node, select, own);
    else if (isAggregation(node)) this.calls.push({ node, select });
    else this.refuseOthers(node);
    // The first half of a recursive query cannot see the query itself.
    for (const child of childrenOf(rest))
      this.visit(child, select, node.cte_name !== undefined && child === node.left ? given : own);
  }

  private table(node: Node, select: Select, own: readonly string[]): void {
    const { catalog_name: catalog, schema_name: schema, table_name: name = '', alias = name } = node;
    const parts = [catalog, schema, name].flatMap((part) => part ?? []);
    if (node.at_clause) throw queryError(this.query, this.at(node), 'AT is not read', `name a revision as "${name}@3"`);
    if (parts.length > 1 || !own.includes(foldName(name)))
      this.tables.push({ parts, at: this.at(node), alias: foldName(alias), select });
  }

  private refuseOthers(node: Node): void {
    const name = node.type === 'TABLE_FUNCTION' ? (node.function?.function_name ?? '') : undefined;
    if (name !== undefined && !ROW_MAKERS.includes(name)) {
      const hint = 'commit the file, and name its trace; `tqlstore list` has them';
      throw queryError(this.query, this.at(node), `a query reads only traces, so it cannot call ${name}`, hint);
    }
    if (node.type === 'SHOW_REF' && !node.query)
      throw queryError(this.query, undefined, 'a query reads only traces', '`tqlstore list` lists them');
    if (node.class === 'PARAMETER')
      throw queryError(this.query, this.at(node), 'a query takes no parameters', 'write the value in its place');
  }
}

/** The columns behind some expressions. A name that the query has coined stands for all that it was made from. */
function columnsBehind(all: readonly Node[], enters: (node: Node) => boolean): (nodes: Node[]) => string[] {
  const listed = all.flatMap((node) => [...(node.column_name_alias ?? []), ...(node.aliases ?? [])]).map(foldName);
  const namesIn = (node: Node): string[] =>
    descend(node, enters).flatMap((part) => (part.class === 'STAR' ? ANY_COLUMN : (columnOf(part) ?? [])));
  return (nodes) => {
    const names = new Set(nodes.flatMap(namesIn));
    for (const name of names) {
      if (listed.includes(name)) names.add(ANY_COLUMN);
      for (const node of all)
        if (node.class && foldName(node.alias ?? '') === name) for (const source of namesIn(node)) names.add(source);
    }
    return [...names];
  };
}

export function outlineOf(query: string, root: Node): Outline {
  const walker = new Walker(query);
  walker.visit(root, selectOf({}), []);
  const all = descend(root);
  const direct = columnsBehind(all, (node) => !isAggregation(node) && node.function_name !== 'count' && !isStep(node));
  const indirect = columnsBehind(all, (node) => node.function_name !== 'count');
  const names = unique(all.flatMap((node) => columnOf(node) ?? []));
  const texts = all.map(constantOf).filter((value) => typeof value === 'string');
  const functions = unique(all.flatMap((node) => node.function_name ?? []));
  const readsClock = [...functions, ...names.filter((name) => /^(current_|localt)/.test(name))].some((name) =>
    CLOCK.test(name),
  );
  const selectors = walker.calls.flatMap(({ node, select }) => [node.filter ?? [], select.groups].flat());
  return {
    tables: walker.tables,
    aggregations: walker.calls.map(({ node, select }) => ({
      name: node.function_name ?? '',
      at: walker.at(node),
      node,
      select,
      columns: direct(node.children ?? []),
      behind: indirect(node.children ?? []),
    })),
    matches: all.flatMap((node) => {
      const { column = '', constants = [], isNegated } = matchOf(node) ?? {};
      return constants.flatMap((constant) => {
        const text = constantOf(constant);
        // Blanks are NULL, so `<> ''` does what it is meant to.
        return typeof text === 'string' && !(isNegated && text === '') ? { column, text, at: walker.at(constant) } : [];
      });
    }),
    coined: all
      .flatMap((node) => [...(coinsName(node) ? [node.alias ?? ''] : []), ...(node.column_name_alias ?? [])])
      .map(foldName),
    selecting: direct([...selectors, ...all.flatMap((node) => node.where_clause ?? [])]),
    weighed: columnsBehind(all, () => true)(weighedIn(all)),
    functions,
    hasInstants:
      readsClock ||
      functions.some((name) => MAKES_INSTANT.test(name)) ||
      texts.some((text) => ZONED_TEXT.test(text)) ||
      all.some((node) => node.cast_type?.id === 'TIMESTAMP WITH TIME ZONE'),
    readsClock,
    setsZone: functions.includes('timezone'),
    isOrdered: root.modifiers?.some(({ type }) => type === 'ORDER_MODIFIER') ?? false,
    listsTypes: root.from_table?.show_type === 'DESCRIBE',
    describes: all.some(({ type }) => type === 'SHOW_REF'),
  };
}
