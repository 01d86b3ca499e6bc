import { itemAt, upTo } from '../collections.ts';
import { readHead, scanRows } from '../csv/dialect.ts';
import { readingOf } from '../model/structure.ts';
import type { InferredColumn } from '../profile/column.ts';
import { structureRow } from '../profile/structure.ts';
import type { Table } from '../table/table.ts';
import { instantOf, momentIn, numberIn } from '../values/cell.ts';
import { thousands } from '../wording.ts';
import { roundingOf } from './figures.ts';

/** A table of up to this many cells is its own sample. */
const WHOLE_CELLS = 300_000;
/** A larger one gives this many, in runs of neighbouring rows from its top to its end. */
const SAMPLED_CELLS = 12_000;
const RUNS = 4;
/** A wide one gives more, to make its runs long enough to hold a group. */
const MOST_SAMPLED_CELLS = 120_000;
const USEFUL_RUN = 300;
const SHORTEST_RUN = 4;
const LONGEST_HEAD = 4000;

/** A column's distinct texts in the order in which they first occur, and for each row the position of its own. */
export interface Labels {
  texts: string[];
  counts: number[];
  codes: Int32Array;
}

/** One column of a sample. Its cells are read when they are first needed, and each distinct text once. */
export class Field {
  readonly name: string;
  private labelled: Labels | undefined;
  private read: Float64Array | undefined;
  private step: number | undefined;
  private ordered: Float64Array | undefined;

  constructor(
    readonly column: InferredColumn,
    readonly position: number,
    private readonly rows: readonly string[][],
  ) {
    this.name = column.name;
  }

  get labels(): Labels {
    if (this.labelled) return this.labelled;
    const known = new Map<string, number>();
    const counts: number[] = [];
    const codes = new Int32Array(this.rows.length);
    for (let row = 0; row < codes.length; row++) {
      const text = this.text(row);
      const code = known.get(text) ?? known.size;
      if (code === known.size) known.set(text, code);
      counts[code] = (counts[code] ?? 0) + 1;
      codes[row] = code;
    }
    this.labelled = { texts: [...known.keys()], counts, codes };
    return this.labelled;
  }

  get distinct(): number {
    return this.labels.texts.length;
  }

  /** Each row's number, or its date in milliseconds; NaN where it has neither. Good for evidence, and never for a result. */
  get values(): Float64Array {
    if (this.read) return this.read;
    const reading = readingOf(structureRow(this.column));
    const parsed = this.labels.texts.map((text) => {
      if (reading.kind === 'number') return Number(numberIn(text, reading));
      const moment = reading.kind === 'date' ? momentIn(text, reading) : undefined;
      return moment ? instantOf(moment) : Number.NaN;
    });
    this.read = new Float64Array(this.labels.codes).map((code) => parsed[code] as number);
    return this.read;
  }

  /** The values that there are, in ascending order. */
  get sorted(): Float64Array {
    this.ordered ??= this.values.filter(Number.isFinite).sort();
    return this.ordered;
  }

  /** The step to which its values seem to be rounded. */
  get rounding(): number {
    this.step ??= roundingOf(this.values);
    return this.step;
  }

  text(row: number): string {
    return this.rows[row]?.[this.position]?.trim() ?? '';
  }

  value(row: number): number {
    return this.values[row] ?? Number.NaN;
  }
}

/** The rows on which detectors form their ideas. They depend on the table's content alone, and their number is bounded. */
export interface Sample {
  rows: string[][];
  isWhole: boolean;
  fields: Field[];
  /** The lines above the header, and for each column what the header's rows of units say. */
  titles: string[];
  units: string[];
}

function readRun(table: Table, first: number, length: number): string[][] {
  const rows: string[][] = [];
  for (let chunk = table.chunkOf(first); rows.length < length && chunk < table.chunks.length; chunk++) {
    let row = table.firstRow(chunk);
    scanRows(table.source.text(itemAt(table.chunks, chunk)), table.dialect, (scanner) => {
      if (row++ >= first && rows.length < length) rows.push(scanner.cells());
    });
  }
  return rows;
}

/** All the rows of a table of up to `most` cells, and otherwise runs of them. */
export function sampleRows(table: Table, most = WHOLE_CELLS): string[][] {
  const { rowCount, columns } = table;
  if (rowCount === 0) return [];
  const fitting = (cells: number): number => Math.floor(Math.min(most, cells) / RUNS / columns.length);
  const length = Math.max(SHORTEST_RUN, fitting(SAMPLED_CELLS), Math.min(USEFUL_RUN, fitting(MOST_SAMPLED_CELLS)));
  if (rowCount * columns.length <= most || rowCount <= length * RUNS) return readRun(table, 0, rowCount);
  return [...upTo(RUNS)].flatMap((run) => readRun(table, Math.floor((run * (rowCount - length)) / (RUNS - 1)), length));
}

export function takeSample(table: Table, columns: readonly InferredColumn[]): Sample {
  const rows = sampleRows(table);
  const text = table.source.head();
  const head = readHead(text, table.dialect);
  const unitRows = head.rows.slice(head.rows.length - (table.dialect.unitLines ?? 0));
  const titles = text.slice(Math.max(0, head.headerStart - LONGEST_HEAD), head.headerStart).split(/[\r\n]+/);
  return {
    rows,
    isWhole: rows.length === table.rowCount,
    fields: columns.map((column, position) => new Field(column, position, rows)),
    titles: titles.map((line) => line.replace(/^[\s"#,;]+|(?<![\s",;])[\s",;]+$/g, '')).filter(Boolean),
    units: columns.map((_, at) =>
      unitRows
        .map((cells) => cells[at] ?? '')
        .join(' ')
        .trim(),
    ),
  };
}

/** For the end of a line of evidence that counts rows. */
export function extentOf({ isWhole, rows }: Sample): string {
  return isWhole ? '' : `, in a sample of ${thousands(rows.length)} rows`;
}
