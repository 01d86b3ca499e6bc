import { join } from 'node:path';
import { record, scattered, writeTable } from '../data.mjs';
import { askYesterday, conflicting, folder, report, time, tql } from '../measure.mjs';

/** After the earlier edits, one side's own: 40 rows inserted, 40 deleted, and 20 cells that the other side changes too. */
function reworked(rows, side, earlier) {
  const [inserted, deleted] = [scattered(rows, 40, 30 + side), scattered(rows, 40, 40 + side)];
  const disputed = Array.from(scattered(rows, 20, 50).keys(), (row) => [row, 5 + side]);
  const edits = new Map([...earlier.flatMap((map) => [...map]), ...disputed]);
  return (row) =>
    (deleted.has(row) ? '' : record(row, rows, edits.get(row))) + (inserted.has(row) ? record(rows + row, rows) : '');
}

function measureAll(rows) {
  const dir = folder('huge');
  const commit = (...edits) => {
    writeTable(join(dir, 't.csv'), rows, { edits: new Map(edits.flatMap((map) => [...map])) });
    return tql(dir, 'commit', 't.csv');
  };
  const cell = new Map([[rows >> 1, 1]]);
  tql(dir, 'init');
  const runs = { 'first commit': commit(), 'commit of one cell': commit(cell) };
  tql(dir, 'branch', 't', 'side');
  commit(cell, scattered(rows, 100, 2));
  runs.diff = tql(dir, 'diff', 't', 'HEAD~1', 'HEAD');
  tql(dir, 'switch', 't', 'side');
  commit(cell, scattered(rows, 100, 3));
  runs.merge = tql(dir, 'merge', 't', 'main');
  for (const [seed, branch] of ['side', 'main'].entries()) {
    tql(dir, 'switch', 't', branch);
    if (branch === 'main') tql(dir, 'merge', 't', 'side~1');
    writeTable(join(dir, 't.csv'), rows, {
      line: reworked(rows, seed, [cell, scattered(rows, 100, 2), scattered(rows, 100, 3)]),
    });
    tql(dir, 'commit', 't.csv');
  }
  runs['merge with rows added, removed and disputed'] = conflicting(dir, 'merge', 't', 'side');
  return { ...runs, ask: askYesterday(dir), 'csv export': tql(dir, 'export', 't', '--format', 'csv') };
}

export default function huge() {
  const [million, ten] = [measureAll(1e6), measureAll(1e7)];
  for (const [what, run] of Object.entries(ten)) {
    const ratio = run.seconds / million[what].seconds;
    report(
      `${what}, 10,000,000 rows`,
      `${time(run)}, ${ratio.toFixed(1)} ×; ${Math.round(run.megabytes)} MB`,
      '≤ 11 ×, ≤ 500 MB',
      ratio <= 11 && run.megabytes <= 500,
    );
  }
}
