import fs from 'node:fs';
import { join } from 'node:path';
import { record, writeTable } from '../data.mjs';
import { folder, ROOT, race, report, reportRatio, run, time, tql } from '../measure.mjs';

const ROUNDS = 7;
const ROWS = 1e6;
const QUERY = "SELECT sum(amount_usd) FROM t WHERE status = 'completed'";
const DUCKDB = `require('${ROOT}/node_modules/@duckdb/node-api').DuckDBInstance.create().then((db) => db.connect())
  .then((connection) => connection.runAndReadAll(${JSON.stringify(QUERY.replace('FROM t', "FROM 't.csv'"))}))`;

function workspaceWith(name, line) {
  const dir = folder(name);
  writeTable(join(dir, 't.csv'), ROWS, { line });
  tql(dir, 'init');
  tql(dir, 'commit', 't.csv');
  return dir;
}

function firstTime(dir) {
  fs.rmSync(join(dir, '.tqlstore/cache/sql'), { recursive: true, force: true });
  return tql(dir, 'sql', QUERY);
}

export default function sql() {
  const plain = workspaceWith('sql');
  // A marker that may be a value, and a scale that a definition suggests: two questions, and four interpretations.
  const doubted = workspaceWith('sql-doubted', (row) =>
    row % 50_000 === 7 ? record(row, ROWS).replace(/,[\d.]+,USD/, ',-9999999,USD') : record(row, ROWS),
  );
  tql(doubted, 'define', 't', 'amount_usd', 'Transfer value in thousands of US dollars');
  const [peer, first, again, firstOfFour, againOfFour] = race(ROUNDS, [
    () => run(plain, process.execPath, '-e', DUCKDB),
    ...[plain, doubted].flatMap((dir) => [() => firstTime(dir), () => tql(dir, 'sql', QUERY)]),
  ]);
  reportRatio('sql, a filtered sum, the first time', first, peer, 'DuckDB', 4);
  reportRatio('the same, repeated', again, peer, 'DuckDB', 1.5);
  for (const [when, one, four] of [
    ['the first time', first, firstOfFour],
    ['repeated', again, againOfFour],
  ]) {
    const share = (four.seconds / one.seconds - 1) / 3;
    report(
      `each further interpretation, ${when}`,
      `${time(four)} for four; ${(100 * share).toFixed(0)}% each`,
      '≤ 20%',
      share <= 0.2,
    );
  }
}
