import { join } from 'node:path';
import { HEADER, record, scattered, shuffled, WITH_FEE, writeTable } from '../data.mjs';
import { folder, report, time, tql } from '../measure.mjs';

const inGerman = (line) => line.replaceAll(',', ';').replace('.', ',');

/** Changes that touch nearly every chunk. */
const REWRITES = {
  'a full re-sort': (rows) => ({ line: (row) => record(shuffled(row, rows), rows) }),
  'a new column': (rows) => ({ header: WITH_FEE, line: (row) => record(row, rows).replace('\n', `,${row % 7}\n`) }),
  'a cell of every 200th row': (rows) => ({ line: (row) => record(row, rows, Number(row % 200 === 0)) }),
  'a save in another locale': (rows) => ({ header: inGerman(HEADER), line: (row) => inGerman(record(row, rows)) }),
};

/** Commits a rewrite, compares it with what was before, and merges it with a side that edited 100 other cells. */
function measure(rows, rewrite) {
  const dir = folder('rewrites');
  const commit = (options) => {
    writeTable(join(dir, 't.csv'), rows, options);
    return tql(dir, 'commit', 't.csv');
  };
  tql(dir, 'init');
  commit();
  tql(dir, 'branch', 't', 'side');
  commit({ edits: new Map(Array.from(scattered(rows, 100, 2), ([row, amount]) => [row | 1, amount])) });
  tql(dir, 'switch', 't', 'side');
  return {
    commit: commit(rewrite(rows)),
    diff: tql(dir, 'diff', 't', '0', '1'),
    merge: tql(dir, 'merge', 't', 'main'),
  };
}

export default function rewrites() {
  for (const [what, rewrite] of Object.entries(REWRITES)) {
    const [quarter, whole] = [measure(250_000, rewrite), measure(1e6, rewrite)];
    for (const [command, run] of Object.entries(whole)) {
      const growth = run.seconds / quarter[command].seconds;
      report(`${what}: ${command}`, `${time(run)}, ${growth.toFixed(1)} ×; ${Math.round(run.megabytes)} MB`);
    }
  }
}
