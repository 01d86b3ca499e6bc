import { itemAt, sum } from '../../tql/collections.ts';
import { TqlError } from '../../tql/errors.ts';
import { LIMITS, MB } from '../../tql/limits.ts';
import type { Distinct } from '../../tql/sql/answers.ts';
import { explain, Refusal } from '../../tql/sql/errors.ts';
import type { Interpretation } from '../../tql/sql/interpret.ts';
import { settledOrder } from '../../tql/sql/order.ts';
import type { Outline } from '../../tql/sql/outline.ts';
import { isSameResult, type Row, respelled } from '../../tql/sql/results.ts';
import { applyEdits, type Edit } from '../../tql/sql/text.ts';
import { type Loaded, viewSql } from '../../tql/sql/views.ts';
import { quoteText, thousands } from '../../tql/wording.ts';
import type { Binding } from './columns.ts';
import type { Engine } from './engine.ts';

const AS_TEXT = 'SELECT COLUMNS(*)::VARCHAR FROM (';

/** The kinds of refusal that the data of one interpretation can cause, where another's does not. */
const OF_THE_DATA = [
  'binder',
  'conversion',
  'invalid input',
  'out of range',
  'not implemented',
  'mismatch type',
  'invalid type',
];

/** Runs a query under its interpretations, and keeps the results that differ. */
export class Runner {
  readonly results: Distinct[] = [];
  private readonly outcomes = new Map<string, Distinct | TqlError>();
  private readonly order: Edit[];
  private readonly seed = Math.random().toFixed(9);
  private takesOrder: boolean | undefined;
  private held = { cells: 0, characters: 0 };

  constructor(
    private readonly engine: Engine,
    private readonly query: string,
    private readonly outline: Outline,
    private readonly binding: Binding,
    private readonly loaded: readonly Loaded[],
  ) {
    this.order = settledOrder(query, outline, binding.columns.length);
  }

  /** Gives the error, if the query makes no sense under it. */
  async add(interpretation: Interpretation): Promise<TqlError | undefined> {
    const setup = this.setupFor(interpretation);
    const key = setup + applyEdits(this.query, interpretation.edits);
    const outcome = this.outcomes.get(key) ?? (await this.distinctResult(setup, interpretation.edits));
    this.outcomes.set(key, outcome);
    if (outcome instanceof TqlError) return outcome;
    if (outcome.picks.push(interpretation.picks) === 1) this.results.push(outcome);
    return undefined;
  }

  /** Whether an interpretation gives a result that none has given so far. */
  async differs(interpretation: Interpretation): Promise<boolean> {
    const outcome = await this.distinctResult(this.setupFor(interpretation), interpretation.edits);
    return outcome instanceof TqlError || !this.results.includes(outcome);
  }

  /** With one seed, a sample or `random()` is no difference between interpretations. */
  private setupFor({ views, zone }: Interpretation): string {
    const { usages, types } = this.binding;
    const created = usages.map((usage, at) =>
      viewSql(usage, itemAt(views, at), itemAt(this.loaded, at), itemAt(types, at)),
    );
    return `SET TimeZone = ${quoteText(zone)}; ${created.join('\n')} SELECT setseed(${this.seed});`;
  }

  private async distinctResult(setup: string, edits: readonly Edit[]): Promise<Distinct | TqlError> {
    const { engine, query } = this;
    const before = this.held;
    let lead: number | undefined;
    try {
      await engine.run(setup);
      lead = 0;
      const { types } = await engine.describe(applyEdits(query, edits));
      lead = AS_TEXT.length;
      // One row more than fits is enough to refuse it.
      const most = Math.floor(LIMITS.resultCells / types.length) + 1;
      const rows = await engine.rows(`${AS_TEXT}${await this.ordered(edits)}\n) LIMIT ${most}`, (more) =>
        this.count(more),
      );
      const result = respelled({ types, rows });
      const known = this.results.find((other) => isSameResult(other, result, this.outline.isOrdered));
      if (known) this.held = before;
      return known ?? { ...result, picks: [] };
    } catch (error) {
      if (!(error instanceof Refusal) || error.isDamage) throw error;
      const columns = this.binding.usages.flatMap(({ source }) => source.names);
      const explained = explain(error, query, columns, edits.length > 0 ? undefined : lead);
      if (!OF_THE_DATA.includes(error.kind)) throw explained;
      this.held = before;
      return explained;
    }
  }

  /** Not every query can take an ORDER BY where its words suggest. */
  private async ordered(edits: readonly Edit[]): Promise<string> {
    const { engine, query, order } = this;
    this.takesOrder ??=
      order.length > 0 && (await engine.describe(applyEdits(query, order)).then(Boolean, () => false));
    return applyEdits(query, this.takesOrder ? [...edits, ...order] : edits);
  }

  private count(rows: readonly Row[]): void {
    const cells = this.held.cells + sum(rows.map(({ length }) => length));
    const characters = this.held.characters + sum(rows.flatMap((row) => row.map((cell) => cell?.length ?? 0)));
    this.held = { cells, characters };
    if (cells <= LIMITS.resultCells && characters <= LIMITS.resultCharacters) return;
    const limit = `${thousands(LIMITS.resultCells)} cells or ${LIMITS.resultCharacters / MB} MB`;
    const problem = `${this.results.length > 0 ? 'the differing results hold' : 'the result holds'} more than ${limit}`;
    throw new TqlError(
      'too_large',
      problem,
      'aggregate, or add a LIMIT; `tqlstore export --resolved` writes a whole table',
    );
  }
}
