import { itemAt } from '../collections.ts';
import { hashText } from '../hash.ts';
import { Table } from '../table/table.ts';
import type { Loss } from '../values/change.ts';
import { englishMonth } from '../values/names.ts';
import type { ColumnMatch } from './columns.ts';
import { commonChunks } from './samples.ts';

/** A shape of cell that no spreadsheet's save leaves as it is. */
interface FragileShape {
  kind: Loss;
  fits(text: string): boolean;
}

const FRAGILE: readonly FragileShape[] = [
  { kind: 'zeros', fits: (text) => /^0\d+$/.test(text) },
  { kind: 'digits', fits: (text) => /^[1-9]\d{11,}$/.test(text) },
  { kind: 'digits', fits: (text) => /^[1-9]\d{14}\d*[1-9]0*$/.test(text) },
  { kind: 'date', fits: (text) => englishMonth(/^([a-z]{3,9})\d\d?$/i.exec(text)?.[1] ?? '') > 0 },
  { kind: 'seconds', fits: (text) => /\d:\d\d:(?!00)\d\d$/.test(text) },
];

/** Rules out most cells at a fraction of the cost of trying each shape. */
function mayBeFragile(text: string): boolean {
  const last = text.charAt(text.length - 1);
  if (last < '0' || last > '9') return false;
  return text.charAt(text.length - 3) === ':' || /^(?:0\d|\d{12}|[adfjmnos][a-z]{2,8}\d\d?$)/i.test(text);
}

interface ColumnCount {
  blanks: number;
  fragile: Map<FragileShape, { cells: number; from: string }>;
}

/** What one pass tells of the rows that a table does not share with another. */
interface Count {
  table: Table;
  columns: ColumnCount[];
  /** The hashes of the rows' keys, in rising order. */
  keys: Float64Array;
}

/** What is known of two tables that differ too much to pair their rows. */
export interface Census {
  before: Count;
  after: Count;
  columns: ColumnMatch;
}

function countFragile({ fragile }: ColumnCount, text: string): void {
  for (const shape of FRAGILE) {
    if (!shape.fits(text)) continue;
    const found = fragile.get(shape) ?? { cells: 0, from: text };
    found.cells++;
    fragile.set(shape, found);
  }
}

function countRows(table: Table, shared: ReadonlySet<string>, keyAt: readonly number[]): Count {
  const own = new Table({ ...table.source, chunks: table.chunks.filter(({ id }) => !shared.has(id)) });
  const columns = table.columns.map((): ColumnCount => ({ blanks: 0, fragile: new Map() }));
  const keys = new Float64Array(keyAt.length > 0 ? own.rowCount : 0);
  const keyOf = (cells: string[]): string =>
    keyAt.length === 1 ? itemAt(cells, itemAt(keyAt, 0)) : keyAt.map((at) => cells[at]).join('\0');
  let row = 0;
  for (const cells of own.rows()) {
    for (let at = 0; at < columns.length; at++) {
      const text = cells[at] as string;
      if (text === '') itemAt(columns, at).blanks++;
      else if (mayBeFragile(text)) countFragile(itemAt(columns, at), text);
    }
    if (keyAt.length > 0) keys[row++] = hashText(keyOf(cells));
  }
  return { table, columns, keys: keys.sort() };
}

/** Streams the chunks that differ, once each. `key` names columns of the later table. */
export function takeCensus(before: Table, after: Table, columns: ColumnMatch, key: readonly string[]): Census {
  const shared = commonChunks(before, after);
  const keyAt = key.map((name) => after.columns.indexOf(name));
  const oldKeyAt = keyAt.map((at) => columns.origin[at] ?? -1);
  const isKeyed = !oldKeyAt.includes(-1);
  return {
    before: countRows(before, shared, isKeyed ? oldKeyAt : []),
    after: countRows(after, shared, isKeyed ? keyAt : []),
    columns,
  };
}
