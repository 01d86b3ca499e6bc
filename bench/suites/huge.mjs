import { join } from 'node:path';
import { scattered, writeTable } from '../data.mjs';
import { askYesterday, folder, report, time, tql } from '../measure.mjs';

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
