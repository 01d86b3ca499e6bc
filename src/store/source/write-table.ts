import { setImmediate as yieldToOthers } from 'node:timers/promises';
import { csvLine, type Dialect } from '../../tql/csv/dialect.ts';
import { definedOnly } from '../../tql/csv/options.ts';
import { countLineEnds } from '../../tql/csv/records.ts';
import { LIMITS, MB } from '../../tql/limits.ts';
import { type BuiltTable, TableBuilder, type TableTarget } from '../table/builder.ts';
import { UTF8 } from '../table/encoding.ts';
import { optionsToRemember } from '../table/manifest.ts';
import { tooLargeUnpacked } from './source.ts';

/** A table whose cells are apart already, so that nothing about its file has to be guessed. */
export interface Cells extends Pick<Dialect, 'blankRows'> {
  titles: string[][];
  names: string[] | undefined;
  rows: Iterable<string[]>;
}

/** Stores cells as standard CSV. `key` is the one that was given with this commit, if any. */
export async function buildFromCells(
  target: TableTarget,
  { titles, names, rows, blankRows }: Cells,
  key = target.previous?.manifest.options.key,
): Promise<BuiltTable> {
  const above = titles.map(csvLine).join('');
  const header = names !== undefined;
  const dialect = definedOnly({ delimiter: ',', skipLines: countLineEnds(above), header, newline: '\n', blankRows });
  const layout = { encoding: UTF8, dialect, options: optionsToRemember(definedOnly({ key }), dialect) };
  const builder = new TableBuilder(target, layout, Buffer.from(above + (names ? csvLine(names) : '')));
  let [text, written] = ['', 0];
  for (const cells of rows) {
    text += csvLine(cells);
    if (text.length < MB) continue;
    // One stray cell far to the right makes every row that wide.
    written += text.length;
    if (written > LIMITS.unpackedBytes) throw tooLargeUnpacked();
    await builder.push(Buffer.from(text), 'anything');
    text = '';
    await yieldToOthers();
  }
  await builder.push(Buffer.from(text), 'anything');
  return builder.finish();
}
