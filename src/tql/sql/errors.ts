import { isRecord, parseJson } from '../collections.ts';
import { TqlError } from '../errors.ts';
import { LIMITS, MB } from '../limits.ts';
import { few, nearest, shorten } from '../wording.ts';
import { positionAt, queryError, tokensOf, typedName } from './text.ts';
import type { Node } from './tree.ts';

/** A statement that DuckDB refused. */
export class Refusal extends Error {
  readonly kind: string;
  /** In bytes. */
  readonly position: number | undefined;
  readonly candidates: string[];

  /** `report` is DuckDB's error as JSON, in either of the two shapes that it has. */
  constructor(report: string) {
    const parsed = parseJson(report.slice(Math.max(0, report.indexOf('{'))));
    const fields = isRecord(parsed) ? parsed : {};
    super(String(fields.exception_message ?? fields.error_message ?? report));
    this.kind = String(fields.exception_type ?? fields.error_type).toLowerCase();
    this.position = fields.position === undefined ? undefined : Number(fields.position);
    this.candidates = typeof fields.candidates === 'string' ? fields.candidates.split(',') : [];
  }

  /** Whether a file that DuckDB was given could not be read. */
  get isDamage(): boolean {
    return this.kind === 'io' || this.kind === 'serialization';
  }
}

export function outOfMemory(): TqlError {
  const problem = `the query needs more than ${LIMITS.queryBytes / MB} MB of memory, or ${LIMITS.spilledBytes / MB} MB of disk`;
  return new TqlError('too_large', problem, 'filter or aggregate sooner, and check that each join has a condition');
}

const NO_COLUMN =
  /(?:Referenced column|column named|^Column) "(.*?)"(?: not found| does not exist| in \w+ list not found|$)/m;

const HINTS: [sign: RegExp, hint: string][] = [
  [/'(sum|avg|[-+*/])\(.*VARCHAR/, 'that column holds text; if the type is wrong, set dataType in @structure'],
  [/Overflow|scale .* to accurately represent/, 'decimals are exact to 38 digits; for more, cast one with ::DOUBLE'],
  [
    /Could not convert|invalid \w+ field format|Cannot compare/,
    "cells are typed, and dates are written as '2025-01-31'; `DESCRIBE <trace>` lists the types",
  ],
];

/** A refusal in the words of our other errors. `lead` is the length of what stood before the query, and is left out if the refusal has no place in it. */
export function explain(refusal: Refusal, query: string, columns: readonly string[], lead = Number.NaN): TqlError {
  const { kind, message, candidates, position = Number.NaN } = refusal;
  if (kind === 'out of memory') return outOfMemory();
  const at = position >= lead ? positionAt(query, position - lead) : undefined;
  const [, column] = NO_COLUMN.exec(message) ?? [];
  if (column !== undefined) {
    const close = nearest(column, columns);
    const advice =
      close === column
        ? 'it is in another table, or that part of the query cannot see it'
        : (close && `did you mean ${typedName(close)}?`) || `choose from: ${few(columns.map(typedName), 12)}`;
    const hint = query[at ?? -1] === '"' ? `${advice} (a text takes 'single quotes')` : advice;
    return queryError(query, at, `no column "${shorten(column)}"`, hint);
  }
  const [first = '', second = ''] = message.split('\n');
  const problem = first.replace(/\. You might need.*|[.!]$/, '');
  const suggested = kind === 'catalog' && candidates[0] ? `did you mean ${candidates[0]}?` : undefined;
  const advice = /^\w/.test(second)
    ? second
    : "this is DuckDB's SQL; `DESCRIBE <trace>` lists a trace's columns and types";
  return queryError(
    query,
    at,
    shorten(problem, 300),
    suggested ?? HINTS.find(([sign]) => sign.test(message))?.[1] ?? advice,
  );
}

/** DuckDB's own way to leave these out also drops a rollup's empty set of groups, and the text ''. */
function withoutEmptyFields(this: unknown, key: string, value: unknown): unknown {
  const isEmpty = value === '' || (Array.isArray(value) && value.length === 0);
  return isEmpty && !Array.isArray(this) && key !== 'value' ? undefined : value;
}

/** The tree of the one SELECT in what `json_serialize_sql` gave. */
export function treeOf(query: string, serialised: string): Node {
  const { error, statements = [] } = JSON.parse(serialised, withoutEmptyFields) as {
    error: boolean;
    statements?: { node: Node }[];
  };
  const [statement, second] = statements;
  if (statement && !second) return statement.node;
  const refusal = new Refusal(serialised);
  if (error && refusal.kind === 'parser') throw explain(refusal, query, [], 0);
  const tokens = tokensOf(query);
  const pivot = tokens.find(({ value }) => value === 'pivot');
  if (pivot && error)
    throw queryError(query, pivot.start, 'a PIVOT must list its values', "as in ON region IN ('North', 'South')");
  const hint = 'such as: SELECT region, sum(amount) FROM sales GROUP BY region';
  const next = tokens[tokens.findIndex(({ value }) => value === ';') + 1];
  throw queryError(query, next?.start, 'a query is one SELECT, and changes nothing', hint);
}
