import type Big from 'big.js';
import { unique } from '../collections.ts';
import { TqlError } from '../errors.ts';
import type { Once, Series } from '../model/effects.ts';
import type { Table } from '../table/table.ts';
import { type Accumulator, accumulator, timeAccumulator } from './aggregate.ts';
import { CellReader, type Getter, type InterpretedColumn } from './cells.ts';
import { compileCondition } from './conditions.ts';
import { compareGroups, type Group, GroupedTotal, type Grouping, groupingName } from './groups.ts';
import type { Observed } from './observed.ts';
import { periodTest, type TimeFilter } from './periods.ts';
import { countedOnce, runningTotal } from './repeats.ts';
import type { Scope } from './scope.ts';
import { type Aggregate, type Condition, columnsIn, type Formula } from './syntax.ts';
import { compileNumber } from './values.ts';

/** Which rows an aggregate takes, and how, beyond what the formula says. */
export interface RowRules {
  filters: Condition[];
  each: Grouping[];
  once: Once[];
  series?: Series;
  isRise: boolean;
}

/** One way of understanding a question. */
export interface Interpretation extends Pick<Scope, 'column' | 'localTime'> {
  formula: Formula;
  /** The zone that `localTime` stands for. */
  zone: string;
  rulesFor(node: Aggregate): RowRules;
  period?: TimeFilter;
}

/** One figure for each group. A row holds the group's text under each of `by`, and then its figure. */
export interface Breakdown {
  by: string[];
  /** How many of `by`, from the first, the formula asked for. The others keep apart what cannot be added up. */
  asked: number;
  rows: (string | null)[][];
}

/** What a formula comes to under one interpretation. */
export interface Figures {
  /** Decimal text or ISO 8601. Null where the formula has no value, or has a breakdown instead. */
  value: string | null;
  breakdown?: Breakdown;
  /** The filters that between them left out every row that an aggregate asked for. */
  emptiedBy: Condition[];
}

export interface Evaluation {
  /** Undefined where the formula makes no sense, as a date does not against a column that is taken for plain numbers. */
  figures: (Figures | undefined)[];
  observed: Observed;
}

/** An aggregate at work. The first `ownTests` of its tests are the formula's, and the rest are the rules' filters. */
interface Running<Result> {
  rules: RowRules;
  tests: Getter<boolean>[];
  ownTests: number;
  /** Whether any row has passed its own tests, and any has passed all. */
  hasAsked: boolean;
  hasKept: boolean;
  total: GroupedTotal<Result>;
}

/** A cell that cannot be read matters only if its row was not ruled out anyway. */
function feed(running: Running<unknown>, cells: readonly string[], observed: Observed): void {
  const { tests, total } = running;
  let holds: boolean | null = true;
  for (let index = 0; index < tests.length && holds !== false; index++) {
    if (index === running.ownTests && holds) running.hasAsked = true;
    const result = (tests[index] as Getter<boolean>)(cells);
    if (result !== true) holds = result;
  }
  if (!holds) total.pass?.(cells);
  if (holds !== null) observed.dropGaps();
  if (holds) {
    running.hasKept = true;
    total.add(cells);
  }
  observed.keepGaps(cells);
}

/** The formula's own tests, of which the rows that pass are then shown to those that only watch. */
function everyTest(tests: Getter<boolean>[], watchers: Getter<boolean>[]): Getter<boolean> {
  return (cells) => {
    const results = tests.map((test) => test(cells));
    if (results.includes(false)) return false;
    if (results.includes(null)) return null;
    for (const watch of watchers) watch(cells);
    return true;
  };
}

function ruledAccumulator(node: Aggregate, { once, series, isRise }: RowRules, scope: Scope): Accumulator {
  const { argument } = node;
  const total = series && argument ? runningTotal(argument, series, isRise, scope) : accumulator(node, scope);
  return once.reduce((inner, rule) => countedOnce(inner, rule, scope, argument), total);
}

/** Rows that are all of one unit need not be kept apart. */
function figuresOf(used: readonly Running<unknown>[], figure: (group: Group) => string | null): Figures {
  const emptiedBy = used.flatMap(({ hasAsked, hasKept, rules }) => (hasAsked && !hasKept ? rules.filters : []));
  const groups = [...new Map(used.flatMap(({ total }) => [...total.groups])).values()].sort(compareGroups);
  const each = used.map(({ rules }) => rules.each).reduce((a, b) => (b.length > a.length ? b : a), []);
  const asked = each.filter(({ value }) => value).length;
  const isMixed = unique(groups.map((group) => group.slice(asked).join('\0'))).length > 1;
  if (asked === 0 && !isMixed) return { value: figure(groups[0] ?? []), emptiedBy };
  const shown = isMixed ? each.length : asked;
  const rows = groups.map((group) => [...group.slice(0, shown), figure(group)]);
  return { value: null, breakdown: { by: each.slice(0, shown).map(groupingName), asked, rows }, emptiedBy };
}

/** The aggregates of all interpretations. Those that read one alike share its work. */
class Totals {
  readonly reader = new CellReader();
  readonly running = new Map<string, Running<unknown>>();

  /** The formula's value under one interpretation, once every row has been fed. */
  start(interpretation: Interpretation): () => Figures {
    const { value } = interpretation.formula;
    const scope: Scope = { ...interpretation, reader: this.reader };
    if (value.kind === 'aggregate' && timeAccumulator(value, scope)) {
      const begin = (): Accumulator<string> => timeAccumulator(value, scope) as Accumulator<string>;
      const entry = this.shared(value, interpretation, scope, begin);
      return () => figuresOf([entry], (group) => entry.total.result(group));
    }
    const used: Running<Big>[] = [];
    const number = compileNumber(value, { ...scope, aggregate: (node) => this.numeric(node, interpretation, used) });
    return () => figuresOf(used, (group) => number(group)?.toFixed() ?? null);
  }

  /** Outside its aggregates a formula sees no row, so its getters are given the group in place of one. */
  private numeric(node: Aggregate, interpretation: Interpretation, used: Running<Big>[]): Getter<Big> {
    const { column, formula } = interpretation;
    const rules = interpretation.rulesFor(node);
    // A multiplier of a plain column can be applied to the result, so that scales need no totals of their own.
    const plain = node.argument?.kind === 'column' && node.name !== 'COUNT' ? node.argument.name : undefined;
    const tested = columnsIn(node.where, formula.where, ...formula.by, ...rules.filters);
    const isTested = plain === undefined || tested.includes(plain);
    const lifted = !isTested && Number(column(plain).factor) > 0 ? column(plain) : undefined;
    const read = (name: string): InterpretedColumn =>
      lifted && name === plain ? { ...lifted, factor: '1' } : column(name);
    const scope: Scope = { ...interpretation, reader: this.reader, column: read };
    const entry = this.shared(node, interpretation, scope, () => ruledAccumulator(node, rules, scope));
    used.push(entry);
    return (group) => entry.total.result(group)?.times(lifted?.factor ?? 1) ?? null;
  }

  private shared<Result>(
    node: Aggregate,
    { formula, rulesFor, period, zone }: Interpretation,
    scope: Scope,
    begin: () => Accumulator<Result>,
  ): Running<Result> {
    const rules = rulesFor(node);
    const asked = [node.where, formula.where].flatMap((condition) => condition ?? []);
    const used = [
      ...columnsIn(node, ...asked, ...formula.by, ...rules.filters),
      ...rules.each.flatMap(({ column, value }) => (value ? [] : column)),
      ...(rules.series?.by ?? []),
      ...(period ? [period.column] : []),
    ];
    const key = JSON.stringify([node.at, rules, period, zone, used.map(scope.column)]);
    const known = this.running.get(key) as Running<Result> | undefined;
    if (known) return known;
    const inPeriod = period ? [periodTest(period, scope)] : [];
    const own = asked.map((condition) => compileCondition(condition, scope));
    const entry = {
      rules,
      tests: [
        ...(period?.outside ? [everyTest(own, inPeriod)] : [...inPeriod, ...own]),
        ...rules.filters.map((condition) => compileCondition(condition, { ...scope, isEffect: true })),
      ],
      ownTests: period?.outside ? 1 : own.length + inPeriod.length,
      hasAsked: false,
      hasKept: false,
      total: new GroupedTotal(rules.each, scope, begin),
    };
    this.running.set(key, entry);
    return entry;
  }
}

/** Computes every interpretation in one pass. A formula is refused only if it makes sense under none. */
export function evaluate(table: Table, interpretations: readonly Interpretation[]): Evaluation {
  const totals = new Totals();
  const refusals: TqlError[] = [];
  const results = interpretations.map((interpretation) => {
    try {
      return totals.start(interpretation);
    } catch (error) {
      if (!(error instanceof TqlError)) throw error;
      if (refusals.push(error) === interpretations.length) throw refusals[0];
      return undefined;
    }
  });
  const { observed } = totals.reader;
  const entries = [...totals.running.values()];
  for (const cells of table.rows()) {
    observed.search(cells);
    for (const entry of entries) feed(entry, cells, observed);
  }
  return { figures: results.map((result) => result?.()), observed };
}
