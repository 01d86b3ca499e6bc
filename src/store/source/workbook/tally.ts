import { compareText, itemAt, sum } from '../../../tql/collections.ts';
import type { ColumnFacts } from '../../../tql/model/provenance.ts';
import type { Place } from '../../../tql/table/sheet-places.ts';
import { isCurrency } from '../../../tql/values/units.ts';
import { aboutCells, UNCALCULATED } from './body.ts';
import type { CellKind } from './cells.ts';
import type { Grid, GridRow, Sort } from './grid.ts';

interface Seen extends Sort {
  cells: number;
  first: Place;
}

/** What is said of the cells that the table cannot show for what they are. */
const CAVEATS: [kind: CellKind, caveat: string][] = [
  [
    'uncalculated',
    `a formula has no stored result, so its cell holds ${UNCALCULATED}; save the workbook in a spreadsheet program to calculate it`,
  ],
  ['error', 'a cell holds an error, which is kept as text such as #N/A'],
  ['false date', 'a number is formatted as a date but is none, so it stays a number'],
  ['duration', 'a duration is kept as it is stored, as a number of days'],
];

function cellsIn(seen: readonly Seen[]): number {
  return sum(seen.map(({ cells }) => cells));
}

function worded(seen: readonly Seen[], caveat: string): string[] {
  const firsts = seen.map(({ first }) => first).sort((a, b) => a.row - b.row || a.column - b.column);
  return aboutCells(firsts, caveat, cellsIn(seen));
}

/** Counts the cells of each sort in each column of a sheet's table. */
export class Tally {
  /** By column of the sheet, and then by sort. */
  private readonly seen: (Seen | undefined)[][];
  /** For each column, its texts that begin with a digit. */
  private readonly figures: (Seen | undefined)[] = [];

  constructor(private readonly grid: Grid) {
    this.seen = Array.from({ length: grid.right }, () => []);
  }

  add({ row, cells, sorts }: GridRow): void {
    const count = (list: (Seen | undefined)[], at: number, sort: Sort, column: number): void => {
      list[at] ??= { ...sort, cells: 0, first: { row, column } };
      list[at].cells++;
    };
    for (const [column, id] of sorts.entries()) {
      const sort = itemAt(this.grid.sorts, id);
      const text = cells[column] ?? '';
      if (text !== '' || sort.kind === 'uncalculated') count(itemAt(this.seen, column), id, sort, column);
      if (sort.kind === 'text' && /^\s*-?\d/.test(text)) count(this.figures, column, sort, column);
    }
  }

  /** A unit that only some numbers are shown in proves nothing, but two currencies are a doubt however rare one is. */
  factsOf(column: number): ColumnFacts {
    const numbers = this.ofKind(column, 'number', 'duration');
    if (!this.holdsNumbers(column)) return numbers.length === 0 && this.figures[column] ? { type: 'text' } : {};
    const dressed = numbers.filter(({ unit }) => unit !== '');
    const currencies = dressed
      .map(({ unit }) => unit)
      .filter(isCurrency)
      .sort(compareText);
    if (currencies.length > 1) return { type: 'number', format: currencies.join(' ') };
    const [only, other] = dressed;
    const isUniform = only && !other && only.cells * 2 > cellsIn(numbers);
    return { type: 'number', format: isUniform ? only.unit : undefined };
  }

  doubts(): string[] {
    const columns = [...this.seen.keys()];
    const disguised = columns.flatMap((column) => (this.holdsNumbers(column) && this.figures[column]) || []);
    return [
      ...CAVEATS.flatMap(([kind, caveat]) =>
        worded(
          columns.flatMap((column) => this.ofKind(column, kind)),
          caveat,
        ),
      ),
      ...worded(
        disguised,
        "a figure among numbers is stored as text; the spreadsheet's sums leave it out, and ours may not",
      ),
    ];
  }

  private holdsNumbers(column: number): boolean {
    return cellsIn(this.ofKind(column, 'number', 'duration')) > (this.figures[column]?.cells ?? 0);
  }

  private ofKind(column: number, ...kinds: CellKind[]): Seen[] {
    return (this.seen[column] ?? []).flatMap((seen) => (seen && kinds.includes(seen.kind) ? seen : []));
  }
}
