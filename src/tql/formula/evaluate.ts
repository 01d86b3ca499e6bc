import type Big from 'big.js';
import { TqlError } from '../errors.ts';
import type { Table } from '../table/table.ts';
import { endOf, instantOf } from '../values/cell.ts';
import { type Accumulator, accumulator, timeAccumulator } from './aggregate.ts';
import { CellReader, type Getter, type InterpretedColumn } from './cells.ts';
import { compileCondition } from './conditions.ts';
import { reportCut } from './moments.ts';
import type { Observed } from './observed.ts';
import { type Aggregate, type Condition, columnsIn, type Formula } from './syntax.ts';
import { compileNumber, type Scope } from './values.ts';

/** The rows of a period, as instants and as the clock times of cells that name no zone. Ends are exclusive. */
export interface TimeFilter {
  column: string;
  instants: [number, number];
  times: [number, number];
  days: [number, number];
}

/** One way of understanding a formula. */
export interface Interpretation extends Pick<Scope, 'column' | 'localTime'> {
  /** The zone that `localTime` stands for. */
  zone: string;
  filters: Condition[];
  period?: TimeFilter;
}

export interface Evaluation {
  /**
   * One for each interpretation: decimal text or ISO 8601, and null where the formula has no value. Undefined where
   * the formula makes no sense, as a date does not against a column that is taken for plain numbers.
   */
  values: (string | null | undefined)[];
  observed: Observed;
}

/** An aggregate at work, with the tests that select its rows. */
interface Running<Result> {
  tests: Getter<boolean>[];
  total: Accumulator<Result>;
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
function feed({ tests, total }: Running<unknown>, cells: readonly string[], observed: Observed): void {
  let holds: boolean | null = true;
  for (let index = 0; index < tests.length && holds !== false; index++) {
    const result = (tests[index] as Getter<boolean>)(cells);
    if (result !== true) holds = result;
  }
  if (holds !== null) observed.dropGaps();
  if (holds) total.add(cells);
  observed.keepGaps(cells);
}

/** The aggregates of all interpretations. Those that read one alike share its work. */
class Totals {
  readonly reader = new CellReader();
  readonly running = new Map<string, Running<unknown>>();

  constructor(private readonly formula: Formula) {}

  /** The formula's value under one interpretation, once every row has been fed. */
  start(interpretation: Interpretation): () => string | null {
    const { value } = this.formula;
    const scope: Scope = { ...interpretation, reader: this.reader };
    const time = value.kind === 'aggregate' && timeAccumulator(value, scope);
    if (time) return this.shared(value, interpretation, scope, () => time).result;
    const number = compileNumber(value, { ...scope, aggregate: (node) => this.numeric(node, interpretation) });
    return () => number([])?.toFixed() ?? null;
  }

  private numeric(node: Aggregate, interpretation: Interpretation): Getter<Big> {
    const { column, filters } = interpretation;
    // A multiplier of a plain column can be applied to the result, so that scales need no totals of their own.
    const plain = node.argument?.kind === 'column' && node.name !== 'COUNT' ? node.argument.name : undefined;
    const isTested = plain === undefined || columnsIn(node.where, this.formula.where, ...filters).includes(plain);
    const lifted = !isTested && Number(column(plain).factor) > 0 ? column(plain) : undefined;
    const read = (name: string): InterpretedColumn =>
      lifted && name === plain ? { ...lifted, factor: '1' } : column(name);
    const scope: Scope = { ...interpretation, reader: this.reader, column: read };
    const total = this.shared(node, interpretation, scope, () => accumulator(node, scope));
    return () => total.result()?.times(lifted?.factor ?? 1) ?? null;
  }

  private shared<Result>(
    node: Aggregate,
    { filters, period, zone }: Interpretation,
    scope: Scope,
    begin: () => Accumulator<Result>,
  ): Accumulator<Result> {
    const asked = [node.where, this.formula.where].flatMap((condition) => condition ?? []);
    const used = [...columnsIn(node, ...asked, ...filters), ...(period ? [period.column] : [])];
    const key = JSON.stringify([node.at.start, filters, period, zone, used.map(scope.column)]);
    const entry = (this.running.get(key) as Running<Result> | undefined) ?? {
      tests: [
        ...(period ? [periodTest(period, scope)] : []),
        ...asked.map((condition) => compileCondition(condition, scope)),
        ...filters.map((condition) => compileCondition(condition, { ...scope, isEffect: true })),
      ],
      total: begin(),
    };
    this.running.set(key, entry);
    return entry.total;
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
  return { values: results.map((result) => result?.()), observed };
}
