import { groupBy, itemAt, unique, upTo } from '../collections.ts';
import { rowOf } from '../model/facets.ts';
import { tableOf } from '../table/table.ts';
import type { Version } from '../table/version.ts';
import { valueIn } from '../values/value.ts';
import { fittedReading } from './comparison.ts';
import { mayBeCounter } from './counters.ts';
import { sharedKey } from './keys.ts';
import { matchRows } from './rows.ts';
import { commonChunks, type RowSample, Samples } from './samples.ts';

/** Some rows that two versions both have, as far as can be told before all their columns are paired. */
export interface Alignment {
  samples: Samples;
  rows: (readonly [earlier: string[], later: string[]])[];
}

function excerpt(version: Version, rows: readonly string[][]): Version {
  const { columns } = version.table;
  const table = tableOf({ columns, rows: rows.map((cells) => rowOf(columns, cells)) });
  return { table, notes: version.notes, isKeyDeclared: version.isKeyDeclared };
}

function valuesIn(sample: RowSample, column: number): Set<string> {
  const cells = sample.column(column);
  const reading = fittedReading(cells);
  return new Set(cells.cells.map((text) => valueIn(text, reading).key).filter(Boolean));
}

/**
 * Adds to the pairs of columns those that hold the same distinct values, in whatever rows. Where only a counter kept
 * its name, it takes such a pair to show that the rows were renumbered.
 */
function withLikelyPairs({ before, after }: Samples, origin: readonly number[]): number[] {
  const earlier = before.version.table.columns.map((_, column) => valuesIn(before, column));
  const later = origin.map((_, column) => valuesIn(after, column));
  const shared = (from: number, to: number): number =>
    [...itemAt(later, to)].filter((key) => earlier[from]?.has(key)).length / Math.max(1, itemAt(later, to).size);
  const kept = origin.map((from, to) => (from >= 0 && shared(from, to) >= 0.3 ? from : -1));
  const taken = new Set(kept);
  const free = [...earlier.keys()].filter((from) => !taken.has(from));
  const holders = groupBy(
    free.flatMap((from) => Array.from(itemAt(earlier, from), (key) => ({ from, key }))),
    ({ key }) => key,
  );
  for (const [to, values] of later.entries()) {
    if (kept[to] !== -1 || values.size < 0.5 * after.rows.length) continue;
    const likely = unique([...values].slice(0, 5).flatMap((key) => holders.get(key)?.map(({ from }) => from) ?? []));
    kept[to] = likely.find((from) => !taken.has(from) && shared(from, to) >= 0.6) ?? -1;
    taken.add(itemAt(kept, to));
  }
  return kept.map((from, to) => (from >= 0 || taken.has(itemAt(origin, to)) ? from : itemAt(origin, to)));
}

function align(before: Version, after: Version, origin: readonly number[]): Alignment {
  const samples = new Samples(before, after, new Set());
  const columnOrigin = withLikelyPairs(samples, origin);
  const { rows } = matchRows(before.table, after.table, {
    columnOrigin,
    comparisons: columnOrigin.map((from, to) => (from < 0 ? undefined : samples.compare(from, to))),
    samples,
    key: sharedKey(before, after, columnOrigin),
    suspectsKeys: false,
  });
  const size = after.table.rowCount;
  const paired = [...upTo(size)].filter((row) => rows.origin.of(row) >= 0);
  const isByPlace = paired.length < size / 2 && before.table.rowCount === size;
  const pairs = isByPlace
    ? Array.from(upTo(size), (row) => [row, row])
    : paired.map((row) => [rows.origin.of(row), row]);
  return { samples, rows: pairs.map(([from = 0, to = 0]) => [before.table.cells(from), after.table.cells(to)]) };
}

/** The earlier rows that share a telling value with the later sample, from wherever a re-sort has taken them. */
function searchFor(samples: Samples, origin: readonly number[]): string[][] | undefined {
  const { before, after } = samples;
  const variety = origin.map((from, to) =>
    from < 0 ? 0 : valuesIn(after, to).size / (mayBeCounter(samples, from, to, true) ? 2 : 1),
  );
  const to = variety.indexOf(Math.max(...variety));
  const from = itemAt(origin, to);
  if (from < 0) return undefined;
  const comparison = samples.compare(from, to);
  const wanted = new Set(after.rows.map((cells) => comparison.key(1, cells[to] ?? '')));
  const isWanted = (cells: string[]): boolean => wanted.has(comparison.key(0, cells[from] ?? ''));
  if (before.rows.filter(isWanted).length >= after.rows.length / 4) return undefined;
  const found: string[][] = [];
  for (const cells of before.version.table.rows()) if (isWanted(cells) && found.push(cells) >= 2 * wanted.size) break;
  return found;
}

/** `origin` has the columns that are paired so far. With `searches`, a large table may be read to its end. */
export function alignRows(before: Version, after: Version, origin: readonly number[], searches: boolean): Alignment {
  const common = commonChunks(before.table, after.table);
  const differs = [before, after].every(({ table }) =>
    table.chunks.some(({ id, rows }) => rows > 0 && !common.has(id)),
  );
  const samples = new Samples(before, after, differs ? common : new Set());
  const isPartial = samples.before.rows.length < before.table.rowCount && common.size === 0;
  const earlier = (searches && isPartial && searchFor(samples, origin)) || samples.before.rows;
  return align(excerpt(before, earlier), excerpt(after, samples.after.rows), origin);
}
