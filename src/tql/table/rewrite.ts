import { itemAt } from '../collections.ts';
import { keepsEveryColumn } from './positions.ts';
import type { Chunk, Table } from './table.ts';
import { type PlannedColumn, rewriteHead } from './write-head.ts';
import { rewriteRecord } from './write-record.ts';

export type RowStep =
  /** Rows of the template, as they are. */
  | { keep: number; count: number }
  /** A new or edited row. Cells that equal those of the template's row `like` keep their quoting. */
  | { cells: string[]; like?: number }
  /** A record that is already written in the template's dialect and columns. */
  | { record: string };

/** A table described as changes to another, so that untouched records can stay byte for byte as they were. */
export interface TablePlan {
  template: Table;
  columns: PlannedColumn[];
  steps: Iterable<RowStep>;
}

export interface TableText {
  head: string;
  /** Text, or chunks of the template that need not even be read. */
  body: Iterable<string | Chunk>;
}

/** A plan that replaces `removed` rows at `row` with `steps`. */
export function splicePlan(template: Table, row: number, removed: number, ...steps: RowStep[]): TablePlan {
  const rest = row + removed;
  return {
    template,
    columns: sameColumns(template),
    steps: [{ keep: 0, count: row }, ...steps, { keep: rest, count: template.rowCount - rest }],
  };
}

export function sameColumns(template: Table): TablePlan['columns'] {
  return template.columns.map((name, from) => ({ name, from }));
}

export function keepsPositions({ template, columns }: Omit<TablePlan, 'steps'>): boolean {
  const origins = columns.map(({ from }) => from);
  return keepsEveryColumn(origins, template);
}

export function renderPlan(plan: TablePlan): TableText {
  const head = rewriteHead(plan.template, plan.columns);
  return { head, body: separated(head, renderRows(plan), plan.template) };
}

function rewritten({ template, columns }: TablePlan, record: string, cells: string[]): string {
  const origins = columns.map(({ from }) => from);
  return rewriteRecord(template.dialect, record, origins, cells);
}

/** Joins steps that keep neighbouring rows, so that whole chunks can be recognised. */
function* coalesce(steps: Iterable<RowStep>): Generator<RowStep> {
  let run = { keep: 0, count: 0 };
  for (const step of steps) {
    if ('keep' in step && step.keep === run.keep + run.count) {
      run.count += step.count;
      continue;
    }
    yield run;
    run = 'keep' in step ? { ...step } : { keep: 0, count: 0 };
    if (!('keep' in step)) yield step;
  }
  yield run;
}

function* renderRows(plan: TablePlan): Generator<string | Chunk> {
  for (const step of coalesce(plan.steps)) {
    if ('record' in step) yield step.record;
    else if ('keep' in step) yield* keptRows(plan, step.keep, step.keep + step.count);
    else if (step.like === undefined) yield rewritten(plan, '', step.cells);
    else yield* withBlanks(plan.template, step.like, 1, rewritten(plan, plan.template.record(step.like), step.cells));
  }
}

function* keptRows(plan: TablePlan, start: number, end: number): Generator<string | Chunk> {
  const { template } = plan;
  const asWritten = keepsPositions(plan);
  for (let row = start; row < end; ) {
    const chunk = template.chunkOf(row);
    const next = template.firstRow(chunk + 1);
    if (asWritten && row === template.firstRow(chunk) && next <= end) {
      yield* blankChunks(template, row === 0 ? 0 : -1);
      yield itemAt(template.chunks, chunk);
      yield* blankChunks(template, chunk + 1);
      row = next;
      continue;
    }
    const count = asWritten ? Math.min(next, end) - row : 1;
    yield* withBlanks(template, row, count, asWritten ? template.records(row, count) : rearranged(plan, row));
    row += count;
  }
}

function rearranged(plan: TablePlan, row: number): string {
  const old = plan.template.cells(row);
  return rewritten(
    plan,
    plan.template.record(row),
    plan.columns.map(({ from }) => old[from] ?? ''),
  );
}

/** Rows of one chunk, with the blank records at its edges, which belong to no other row. */
function* withBlanks(template: Table, row: number, count: number, records: string): Generator<string | Chunk> {
  const chunk = template.chunkOf(row);
  if (row === 0) yield* blankChunks(template, 0);
  if (row === template.firstRow(chunk)) yield template.lead(chunk);
  yield records;
  if (row + count === template.firstRow(chunk + 1)) yield* blankChunks(template, chunk + 1);
}

function* blankChunks({ chunks }: Table, from: number): Generator<Chunk> {
  for (let index = from; chunks[index]?.rows === 0; index++) yield itemAt(chunks, index);
}

/** Puts a line end wherever a piece lacks one, and at the very end only if the template has one there. */
function* separated(head: string, pieces: Iterable<string | Chunk>, template: Table): Generator<string | Chunk> {
  const isOpen = (text: string): boolean => !/^\uFEFF?$/.test(text) && !'\r\n'.includes(text.slice(-1));
  const last = template.chunks.at(-1);
  const endsOpen = isOpen(last ? template.source.text(last) : template.source.head());
  let open = isOpen(head);
  for (const piece of pieces) {
    if (piece === '') continue;
    if (open) yield template.dialect.newline;
    yield piece;
    open = typeof piece === 'string' ? isOpen(piece) : piece === last && endsOpen;
  }
  if (open && !endsOpen) yield template.dialect.newline;
}
