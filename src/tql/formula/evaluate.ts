import type Big from 'big.js';
import { compareText } from '../collections.ts';
import { TqlError } from '../errors.ts';
import type { Once, Series } from '../model/effects.ts';
import type { Table } from '../table/table.ts';
import { endOf, instantOf } from '../values/cell.ts';
import { type Accumulator, accumulator, timeAccumulator } from './aggregate.ts';
import { CellReader, type Getter, type InterpretedColumn } from './cells.ts';
import { compileCondition } from './conditions.ts';
import { type Group, GroupedTotal, type Grouping, groupingName } from './groups.ts';
import { reportCut } from './moments.ts';
import type { Observed } from './observed.ts';
import { countedOnce, runningTotal } from './repeats.ts';
import { type Aggregate, type Condition, columnsIn, type Formula } from './syntax.ts';
import { compileNumber, type Scope } from './values.ts';

/** The rows of a period, as instants and as the clock times of cells that name no zone. Ends are exclusive. */
export interface TimeFilter {
  column: string;
  instants: [number, number];
  times: [number, number];
  days: [number, number];
}

/** Which rows an aggregate takes, and how, beyond what the formula says. */
export interface RowRules {
  filters: Condition[];
  each: Grouping[];
  once: Once[];
  series?: Series;
  isRise: boolean;
}

/** One way of understanding a formula. */
export interface Interpretation extends Pick<Scope, 'column' | 'localTime'> {
  /** The zone that `localTime` stands for. */
  zone: string;
  rulesFor(node: Aggregate): RowRules;
  period?: TimeFilter;
}

/** One figure for each group. A row holds the group's text under each of `by`, and then its figure. */
export interface Breakdown {
  by: string[];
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

function periodTest({ column, instants, times, days }: TimeFilter, scope: Scope): Getter<boolean> {
  const read = scope.column(column);
  if (read.kind === 'number')
    throw new TqlError('usage', `${column} holds plain numbers, and no dates`, 'ask without the time phrase');
  const moment = scope.reader.timedMoment(read);
  return (cells) => {
    const found = moment(cells);
    if (!found) return null;
    const { offset, time, months } = found.date;
    const local = time === undefined ? days : times;
    const [start, end] = offset === undefined ? local : instants;
    const at = instantOf(found);
    if (months > 0 && days.some((day) => day > at && day < endOf(found))) reportCut(found, column, scope);
    return at >= start && at < end;
  };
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

function ruledAccumulator(node: Aggregate, { once, series, isRise }: RowRules, scope: Scope): Accumulator {
  const { argument } = node;
  const total = series && argument ? runningTotal(argument, series, isRise, scope) : accumulator(node, scope);
  return once.reduce((inner, rule) => countedOnce(inner, rule, scope, argument), total);
}

/** One group is no breakdown. */
function figuresOf(used: readonly Running<unknown>[], figure: (group: Group) => string | null): Figures {
  const emptiedBy = used.flatMap(({ hasAsked, hasKept, rules }) => (hasAsked && !hasKept ? rules.filters : []));
  const groups = [...new Map(used.flatMap(({ total }) => [...total.groups]))].sort(([a], [b]) => compareText(a, b));
  if (groups.length < 2) return { value: figure(groups[0]?.[1] ?? []), emptiedBy };
  const by = used.find(({ rules }) => rules.each.length > 0)?.rules.each.map(groupingName) ?? [];
  return { value: null, breakdown: { by, rows: groups.map(([, group]) => [...group, figure(group)]) }, emptiedBy };
}

/** The aggregates of all interpretations. Those that read one alike share its work. */
class Totals {
  readonly reader = new CellReader();
  readonly running = new Map<string, Running<unknown>>();

  constructor(private readonly formula: Formula) {}

  /** The formula's value under one interpretation, once every row has been fed. */
  start(interpretation: Interpretation): () => Figures {
    const { value } = this.formula;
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
    const { column } = interpretation;
    const rules = interpretation.rulesFor(node);
    // A multiplier of a plain column can be applied to the result, so that scales need no totals of their own.
    const plain = node.argument?.kind === 'column' && node.name !== 'COUNT' ? node.argument.name : undefined;
    const isTested = plain === undefined || columnsIn(node.where, this.formula.where, ...rules.filters).includes(plain);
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
    { rulesFor, period, zone }: Interpretation,
    scope: Scope,
    begin: () => Accumulator<Result>,
  ): Running<Result> {
    const rules = rulesFor(node);
    const asked = [node.where, this.formula.where].flatMap((condition) => condition ?? []);
    const used = [
      ...columnsIn(node, ...asked, ...rules.filters),
      ...(rules.series?.by ?? []),
      ...(period ? [period.column] : []),
    ];
    const key = JSON.stringify([node.at.start, rules, period, zone, used.map(scope.column)]);
    const entry = (this.running.get(key) as Running<Result> | undefined) ?? {
      rules,
      tests: [
        ...(period ? [periodTest(period, scope)] : []),
        ...asked.map((condition) => compileCondition(condition, scope)),
        ...rules.filters.map((condition) => compileCondition(condition, { ...scope, isEffect: true })),
      ],
      ownTests: asked.length + (period ? 1 : 0),
      hasAsked: false,
      hasKept: false,
      total: new GroupedTotal(rules.each, scope, begin),
    };
    this.running.set(key, entry);
    return entry;
  }
}

/** Computes a formula under every interpretation in one pass. It is refused only if it makes sense under none. */
export function evaluate(table: Table, formula: Formula, interpretations: readonly Interpretation[]): Evaluation {
  const totals = new Totals(formula);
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
