import { csvLine } from '../csv/dialect.ts';
import type { TypedCell } from '../typed/table.ts';

export function textOf(cell: TypedCell | undefined): string {
  return typeof cell === 'string' ? cell : (cell?.written ?? '');
}

/** With commas, one header, and a blank for each missing value. */
export function* writeCsv(columns: readonly string[], rows: Iterable<readonly TypedCell[]>): Generator<string> {
  let piece = csvLine(columns);
  for (const row of rows) {
    piece += csvLine(row.map(textOf));
    if (piece.length < 1 << 16) continue;
    yield piece;
    piece = '';
  }
  yield piece;
}
