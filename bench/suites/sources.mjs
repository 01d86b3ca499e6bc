import fs from 'node:fs';
import { join } from 'node:path';
import { gzipSync } from 'node:zlib';
import { parquetWriteBuffer } from 'hyparquet-writer';
import { workbook } from '../../test/support/workbooks.mjs';
import { HEADER, record } from '../data.mjs';
import { folder, report, time, tql } from '../measure.mjs';

const ROWS = 100_000;
const MOST_SECONDS = 10;
const MOST_MEGABYTES = 400;
const NAMES = HEADER.trim().split(',');
const SERIAL_OF_1970 = 25_569;

const records = (edited) => Array.from({ length: ROWS }, (_, row) => record(row, ROWS, Number(row === edited)));

function typed(line) {
  const [id, time, from, to, amount, coin, purpose, status, minutes] = line.trim().split(',');
  return [id, new Date(time), from, to, Number(amount), coin, purpose, status, Number(minutes)];
}

const asCell = (value) => (value instanceof Date ? { value: value / 86_400_000 + SERIAL_OF_1970, format: 22 } : value);

const WRITERS = {
  't.xlsx': (lines) => workbook({ Transfers: [NAMES, ...lines.map((line) => typed(line).map(asCell))] }),
  't.parquet': (lines) => {
    const rows = lines.map(typed);
    const columnData = NAMES.map((name, at) => ({ name, data: rows.map((cells) => cells[at]) }));
    return Buffer.from(parquetWriteBuffer({ columnData }));
  },
  't.csv.gz': (lines) => gzipSync(HEADER + lines.join('')),
};

function reportCommit(what, run) {
  const isMet = run.seconds <= MOST_SECONDS && !(run.megabytes > MOST_MEGABYTES);
  report(what, `${time(run)}, ${Math.round(run.megabytes)} MB`, `≤ ${MOST_SECONDS} s, ${MOST_MEGABYTES} MB`, isMet);
}

export default function sources() {
  for (const [name, write] of Object.entries(WRITERS)) {
    const dir = folder('sources');
    tql(dir, 'init');
    fs.writeFileSync(join(dir, name), write(records()));
    reportCommit(`${name}, 100,000 rows: first commit`, tql(dir, 'commit', name));
    if (name !== 't.xlsx') continue;
    report(`${name}: status`, time(tql(dir, 'status')));
    tql(dir, 'set', 't@table[10].status', 'disputed');
    fs.writeFileSync(join(dir, name), write(records(ROWS / 2)));
    reportCommit(`${name}: a save that is merged with an edit`, tql(dir, 'commit'));
  }
}
