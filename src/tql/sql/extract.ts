import { localClock } from '../ask/period.ts';
import { unique, uniqueBy } from '../collections.ts';
import { scanRows } from '../csv/dialect.ts';
import type { Sightings } from '../formula/observed.ts';
import type { Table } from '../table/table.ts';
import { type ColumnType, TEXT_TYPE, TypedColumn } from '../typed/column.ts';
import { type RowRule, rowTest } from '../typed/rows.ts';
import type { Cells, View } from './interpret.ts';

/** One column of what DuckDB is given: typed cells, or whether a rule keeps the row. */
export type Part = Cells | RowRule;

/** All that the interpretations of a query need of one table. */
export interface Extract {
  parts: Part[];
  /** The rules that hold in every interpretation. What cannot be read in the rows that they leave out is no doubt. */
  settled: RowRule[];
}

/** What reading a part showed. */
export interface PartSummary {
  key: string;
  type: ColumnType;
  hasBlanks: boolean;
  sightings: Sightings;
}

const FLAG: ColumnType = { ...TEXT_TYPE, name: 'flag' };
const NEEDS_QUOTES = /[",\r\n]/;

export function keyOf(part: Part): string {
  return JSON.stringify(part);
}

export function extractFor(views: readonly View[]): Extract {
  const rules = uniqueBy(
    views.flatMap((view) => view.rules),
    keyOf,
  );
  const cells = views.flatMap(({ columns }) => Array.from(columns.values(), (column) => column.cells));
  const isEverywhere = (rule: RowRule): boolean => views.every((view) => view.rules.map(keyOf).includes(keyOf(rule)));
  return { parts: [...rules, ...uniqueBy(cells, keyOf)], settled: rules.filter(isEverywhere) };
}

function positionsIn(parts: readonly Part[]): number[] | undefined {
  if (parts.some(({ kind }) => kind === 'first')) return undefined;
  const columns = parts.flatMap((part) =>
    part.kind === 'cells' ? part.column : part.kind === 'where' ? part.columns : [],
  );
  return unique(columns.flatMap(({ position, clock }) => (clock < 0 ? position : [position, clock]))).sort(
    (a, b) => a - b,
  );
}

/** Reads a table once, and spells its parts as CSV in which a bare blank is NULL. Each record ends in one more blank. */
export class Extraction {
  /** The longest record so far. */
  longest = 0;
  private readonly rules;
  private readonly columns;
  /** Those of the cells that are needed, unless all are. Splitting no others takes a fifth off the time. */
  private readonly positions: number[] | undefined;

  constructor(
    private readonly table: Table,
    { parts, settled }: Extract,
  ) {
    this.positions = positionsIn(parts);
    const localTime = localClock('UTC');
    this.rules = parts.flatMap((part) =>
      part.kind === 'cells'
        ? []
        : { key: keyOf(part), test: rowTest(part, table.columns), isSettled: settled.includes(part) },
    );
    this.columns = parts.flatMap((part) =>
      part.kind === 'cells'
        ? {
            key: keyOf(part),
            typed: new TypedColumn(part.column, part.declared, localTime),
            isText: part.declared === 'text',
            hasBlanks: false,
          }
        : [],
    );
  }

  /** In the order of the CSV's columns. */
  get summaries(): PartSummary[] {
    return [
      ...this.rules.map(({ key, test }) => ({
        key,
        type: FLAG,
        hasBlanks: false,
        sightings: test.observed.sightings(),
      })),
      ...this.columns.map(({ key, typed, hasBlanks }) => ({
        key,
        type: typed.type,
        hasBlanks,
        sightings: typed.observed.sightings(),
      })),
    ];
  }

  *pieces(): Generator<string> {
    const { source, dialect, chunks } = this.table;
    const { positions } = this;
    for (const chunk of chunks) {
      let piece = '';
      scanRows(source.text(chunk), dialect, (scanner) => {
        const record = this.record(positions ? scanner.someCells(positions) : this.table.pad(scanner.cells()));
        this.longest = Math.max(this.longest, record.length);
        piece += record;
      });
      yield piece;
    }
  }

  private record(cells: readonly string[]): string {
    let record = '';
    let counts = true;
    for (const { test, isSettled } of this.rules) {
      const isKept = test.keeps(cells);
      counts &&= isKept || !isSettled;
      record += isKept ? 'true,' : 'false,';
    }
    for (const column of this.columns) {
      const { typed } = column;
      const value = typed.read(cells);
      if (value !== null) {
        record += column.isText && NEEDS_QUOTES.test(value) ? `"${value.replaceAll('"', '""')}",` : `${value},`;
        continue;
      }
      record += ',';
      column.hasBlanks ||= counts;
      if (counts) typed.observed.keepGaps(cells);
      else typed.observed.dropGaps();
    }
    return `${record}\n`;
  }
}
