import { rowFilter } from '../formula/filter.ts';
import { parseCondition } from '../formula/parse.ts';
import { userZone } from '../model/context.ts';
import type { Version } from '../table/version.ts';
import { readingDoubts } from './doubts.ts';
import { localClock } from './period.ts';
import { notesFor, readingsIn } from './readings.ts';

/** The rows that meet a condition, with cells read as `@structure` says. Once all are taken, `doubt` hears of any doubts. */
export function rowsWhere(
  version: Version,
  where: string,
  systemZone: string,
  doubt: (text: string) => void,
): Iterable<string[]> {
  const { table, notes } = version;
  const condition = parseCondition(where, table.columns);
  const zone = userZone(notes, undefined, systemZone);
  const { test, observed } = rowFilter(
    condition,
    readingsIn(notesFor(version, [condition]), table.columns),
    localClock(zone[0]),
  );
  return (function* () {
    for (const cells of table.rows()) if (test(cells)) yield cells;
    for (const text of readingDoubts(observed.sightings(), [], zone)) doubt(text);
  })();
}
