import type { Row } from '../model/facets.ts';
import { byColumn } from '../model/rows.ts';
import type { Version } from '../table/version.ts';
import type { TraceName } from './names.ts';
import { type Aggregation, ANY_COLUMN, type Outline, type TableUse } from './outline.ts';
import { foldName } from './text.ts';
import { allowedValues, columnOf, type Node } from './tree.ts';

/** A trace under one of the names that a query gives it. */
export interface QueryTable extends Version, TraceName {
  uses: [TableUse, ...TableUse[]];
  /** What the query calls each column. */
  names: string[];
  /** What the store knows to be doubtful about it, such as its open conflicts. */
  doubts: string[];
}

export function labelOf({ trace, revision }: TraceName): string {
  return revision === undefined ? trace : `${trace}@${revision}`;
}

/** What a query does with one table. It is asked by the table's own names for its columns. */
export class Usage {
  /** The rows of `@structure`, by column. */
  readonly structure: Map<string, Row>;
  /** The columns that an aggregate takes in. */
  readonly measured: string[];
  private readonly names: Map<string, string>;

  constructor(
    readonly outline: Outline,
    readonly source: QueryTable,
    /** The columns that DuckDB reads. */
    readonly used: readonly string[],
  ) {
    const named = source.table.columns.map((column, at) => [column, foldName(source.names[at] ?? column)] as const);
    // An effect may name a column without its edge spaces.
    this.names = new Map([...named.map(([column, name]) => [column.trim(), name] as const), ...named]);
    this.structure = byColumn(source.notes.structure);
    this.measured = used.filter((name) => this.aggregationsOf([name]).length > 0);
  }

  /** A column's name as the outline has it. */
  folded(column: string): string {
    return this.names.get(column) ?? foldName(column);
  }

  /** The aggregates that take in the cells of one of these columns, or with `behind`, also figures made of them. */
  aggregationsOf(columns: readonly string[], reach: 'columns' | 'behind' = 'columns'): Aggregation[] {
    if (this.outline.aggregations.length === 0) return [];
    const names = columns.filter((name) => this.used.includes(name)).map((name) => this.folded(name));
    return this.outline.aggregations.filter(
      (call) => names.length > 0 && call[reach].some((name) => name === ANY_COLUMN || names.includes(name)),
    );
  }

  weighs(columns: readonly string[]): boolean {
    const { weighed } = this.outline;
    return columns.some(
      (name) => this.used.includes(name) && (weighed.includes(ANY_COLUMN) || weighed.includes(this.folded(name))),
    );
  }

  /** Whether the query itself says which values of a column it takes, and names no more than `most`. */
  pins(column: string, most: number, calls = this.aggregationsOf(this.used)): boolean {
    return this.keepsTo(column, most, calls, () => false);
  }

  /** Whether each figure is of one value of a column. */
  keepsApart(column: string, calls = this.aggregationsOf(this.used, 'behind')): boolean {
    const name = this.folded(column);
    return this.keepsTo(column, 1, calls, ({ select, node }) =>
      (node.class === 'WINDOW' ? (node.partitions ?? []).map(columnOf) : select.grouped).includes(name),
    );
  }

  private keepsTo(
    column: string,
    most: number,
    calls: Aggregation[],
    isApart: (call: Aggregation) => boolean,
  ): boolean {
    if (!this.used.some((name) => this.folded(name) === this.folded(column))) return false;
    const limits = (condition: Node | undefined): boolean => allowedValues(condition, this.folded(column)) <= most;
    if (this.source.uses.every(({ select }) => limits(select.where))) return true;
    return (
      calls.length > 0 && calls.every((call) => limits(call.node.filter) || limits(call.select.where) || isApart(call))
    );
  }
}
