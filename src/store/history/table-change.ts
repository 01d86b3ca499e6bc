import { type Census, takeCensus } from '../../tql/diff/census.ts';
import { describeColumns, describeFacet, summarise } from '../../tql/diff/changes.ts';
import { matchColumns, type Rename } from '../../tql/diff/columns.ts';
import { diffTables } from '../../tql/diff/document.ts';
import { erasedCells, erasedCellsAtLeast } from '../../tql/diff/erased-cells.ts';
import { type ColumnLoss, lossesAmong, lossesByShape } from '../../tql/diff/losses.ts';
import { wereRowOf } from '../../tql/memory/header.ts';
import { keyColumns } from '../../tql/model/key.ts';
import { count } from '../../tql/wording.ts';
import { statedOptions } from '../table/manifest.ts';
import type { Snapshot } from './snapshot.ts';

/** A summary should not cost more than the commit that it describes. */
const MOST_COMPARED_CHUNKS = 120;

/** Whether comparing two tables would take a noticeable time. It reads no chunk. */
export function isLargeChange(before: Snapshot, after: Snapshot): boolean {
  const lacking = (a: Snapshot, b: Snapshot): number => {
    const known = new Set(a.stored.blobs);
    return b.stored.blobs.filter((blob) => !known.has(blob)).length;
  };
  return Math.max(lacking(before, after), lacking(after, before)) > MOST_COMPARED_CHUNKS;
}

/** What a document did to the table, as far as that can be told at the cost of a commit. */
export interface TableChange {
  phrases: string[];
  renamed: Rename[];
  erased(): string[];
  losses(): ColumnLoss[];
}

function compareTables(before: Snapshot, after: Snapshot): TableChange {
  if (before.stored.tree === after.stored.tree && before.columns.join() === after.columns.join())
    return { phrases: [], renamed: [], erased: () => [], losses: () => [] };
  if (isLargeChange(before, after)) {
    const columns = matchColumns(before, after);
    const rows = `large change to the table, now ${count(after.stored.manifest.rows, 'row')}`;
    let taken: Census | undefined;
    const census = (): Census => {
      taken ??= takeCensus(before.table, after.table, columns, keyColumns(after.notes));
      return taken;
    };
    return {
      phrases: [rows, ...describeColumns(columns)],
      renamed: columns.renamed,
      erased: () => erasedCellsAtLeast(census()),
      losses: () => lossesByShape(census()),
    };
  }
  const diff = diffTables(before, after);
  const summary = summarise('table', diff);
  const phrases = describeFacet('table', diff, summary);
  return {
    phrases: phrases.length > 0 ? phrases : ['saved again, with no cell changed'],
    renamed: diff.columns.renamed,
    erased: () => erasedCells(diff),
    losses: () => lossesAmong(summary.columnsRespelled),
  };
}

/** A save's message and its warnings ask for the same comparison. */
const latest = new WeakMap<Snapshot, { before: Snapshot; change: TableChange }>();

export function tableChange(before: Snapshot, after: Snapshot): TableChange {
  const known = latest.get(after);
  const change = known?.before === before ? known.change : compareTables(before, after);
  latest.set(after, { before, change });
  return change;
}

/** Whether a save made one of the rows the header. A new way to read the file does that on purpose. */
export function losesHeader(before: Snapshot, after: Snapshot): boolean {
  const [was, now] = [before, after].map(({ stored }) => JSON.stringify(statedOptions(stored.manifest.options)));
  return was === now && after.stored.manifest.dialect.header && wereRowOf(before.table, after.columns);
}
