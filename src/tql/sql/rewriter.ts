import { named } from '../ask/doubts.ts';
import { averagedRunningTotal, labelAsValue } from '../ask/effect-doubts.ts';
import type { RowChoice } from '../ask/row-rules.ts';
import { isAboutRows, type QuestionEntry } from '../model/question.ts';
import { few } from '../wording.ts';
import { type Call, type Marker, markedCall } from './markers.ts';
import type { Aggregation } from './outline.ts';
import { adding, canBeMarked, isSum, sumsOfFigures, takesFromTable, takesOnce } from './sums.ts';
import type { Usage } from './table.ts';
import { applyEdits, closing, type Edit, type Token, typedName } from './text.ts';

/** Works out what the chosen options do to a query's aggregates. */
export class Rewriter {
  readonly doubts: string[] = [];
  /** The questions whose option the query cannot follow. */
  readonly unmet: QuestionEntry[] = [];
  private readonly marked = new Set<Aggregation>();

  constructor(
    private readonly query: string,
    private readonly tokens: readonly Token[],
    public edits: Edit[],
  ) {}

  /** Gives the markers that a table needs. `timesOf` gives a column of dates with the one that holds its time of day. */
  follow(usage: Usage, choices: readonly RowChoice[], timesOf: (column: string) => string[]): Marker[] {
    const rising = choices.flatMap(({ effect, question }) => (effect.kind === 'rise' ? question.columns : []));
    return choices.flatMap(({ question, effect }) => {
      const subjects = question.columns.length === 0 || isAboutRows(question) ? usage.used : question.columns;
      if (effect.kind === 'each') this.keepApart(usage, question, effect.by, subjects);
      return subjects.flatMap((column) => {
        const calls = adding(usage, column);
        const name = `${question.id} of ${column} in ${usage.source.uses[0].parts.join('.')}`;
        // The strays of a column are a doubt already.
        if (effect.kind === 'text' && question.type !== 'stray_value' && calls.length > 0)
          this.doubts.push(labelAsValue(column, question));
        if (effect.kind === 'once' && effect.within.length > 0) {
          const marker = { ...effect, by: [], name, column };
          if (takesOnce(usage, marker, subjects) && !calls.some((call) => takesFromTable(call, usage, column, false)))
            return [];
          // Beside a row's own cell, the figure may be meant once or for each row.
          const others = usage.used.filter((other) => !subjects.includes(other)).map((other) => usage.folded(other));
          return this.mark(
            usage,
            question,
            marker,
            calls,
            (call) => !call.columns.some((other) => others.includes(other)),
          );
        }
        if (effect.kind !== 'last') return [];
        const averages = calls.filter((call) => !isSum(call));
        const isAtOneTime = effect.by.length > 0 && effect.by.every((time) => usage.keepsApart(time, averages));
        if (averages.length > 0 && !isAtOneTime) this.doubts.push(averagedRunningTotal(column, question));
        const kind = rising.includes(column) ? 'rise' : 'last';
        return this.mark(
          usage,
          question,
          { ...effect, kind, by: effect.by.flatMap(timesOf), name, column },
          calls.filter(isSum),
        );
      });
    });
  }

  /** DuckDB finds the middle of two decimals in floating point. For a column of them, it is worked out exactly instead. */
  takeExactMedians(usage: Usage, column: string): void {
    const half = ({ argument, condition }: Call, side: string): string =>
      `quantile_disc(${argument}, ${side}0.5) FILTER (${condition}) * 0.5`;
    for (const call of usage.aggregationsOf([column]))
      if (call.name === 'median' && takesFromTable(call, usage, column, true))
        this.replace(call, (written) => `(${half(written, '')} + ${half(written, '-')})`);
  }

  private keepApart(usage: Usage, question: QuestionEntry, by: string[], columns: readonly string[]): void {
    const calls = usage.aggregationsOf(columns, 'behind');
    const mixed = by.filter((name) => !usage.keepsApart(name, calls)).map((name) => typedName(name.trim()));
    const isWeighed = calls.length > 0 || usage.weighs(columns);
    if (by.length === 0 && !isWeighed)
      this.doubts.push(`the numbers of ${few(question.columns)} are shown without their units, which differ`);
    if (!isWeighed || (by.length > 0 && mixed.length === 0)) return;
    const what = few(mixed) || `the unit of ${few(question.columns)}`;
    const remedy = by.length > 0 ? `GROUP BY ${mixed.join(', ')}` : 'use `tqlstore ask`';
    this.doubts.push(`the rows differ in ${what}, so one figure across them may mean nothing; for one each, ${remedy}`);
    this.unmet.push(question);
  }

  private mark(
    usage: Usage,
    question: QuestionEntry,
    marker: Marker,
    calls: readonly Aggregation[],
    fits = (_: Aggregation): boolean => true,
  ): Marker[] {
    const column = typedName(marker.column.trim());
    const marked = calls.filter(
      (call) =>
        fits(call) && canBeMarked(call, usage, marker) && this.replace(call, (written) => markedCall(marker, written)),
    );
    const missed = [...calls.filter((call) => !marked.includes(call)), ...sumsOfFigures(usage, marker)];
    for (const { name } of missed) {
      const remedy = `only a plain aggregate of ${column}, in the SELECT that reads the table, follows it`;
      this.doubts.push(
        `${name} may take ${column} more than once, whatever the answer to ${named(question)}; ${remedy}`,
      );
      this.unmet.push(question);
    }
    return marked.length > 0 ? [marker] : [];
  }

  /** False if the call is not where DuckDB says, or another option has taken it. */
  private replace(call: Aggregation, rewrite: (written: Call) => string): boolean {
    const { tokens, query, edits } = this;
    const first = tokens.findIndex(({ start, value }) => start === call.at && value === call.name);
    if (first < 0 || tokens[first + 1]?.value !== '(' || this.marked.has(call)) return false;
    const editsIn = (from: number, to: number): Edit[] => edits.filter(({ start, end }) => from <= start && end <= to);
    const between = (open: number, close: number): string => {
      const from = tokens[open]?.end ?? 0;
      const to = tokens[close]?.start ?? 0;
      return `(${applyEdits(query.slice(0, to), editsIn(from, to)).slice(from)})`;
    };
    const close = closing(tokens, first + 1);
    const isFiltered = call.node.filter !== undefined;
    const last = isFiltered ? closing(tokens, close + 2) : close;
    const condition = isFiltered ? between(close + 2 + Number(tokens[close + 3]?.value === 'where'), last) : 'true';
    const text = rewrite({ name: call.name, argument: between(first + 1, close), condition });
    const end = tokens[last]?.end ?? 0;
    const absorbed = editsIn(call.at, end);
    this.edits = [...edits.filter((edit) => !absorbed.includes(edit)), { start: call.at, end, text }];
    this.marked.add(call);
    return true;
  }
}
