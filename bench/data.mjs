import fs from 'node:fs';

export const HEADER = 'transfer_id,timestamp,from_wallet,to_wallet,amount_usd,coin,purpose,status,settlement_mins\n';
const PURPOSES = ['Vendor payment', 'Payroll', 'Rebalancing', 'Refund', 'Invoice settlement', 'Treasury sweep'];
const STATUSES = ['completed', 'completed', 'completed', 'pending', 'failed'];
const START = Date.UTC(2024, 0, 1);
const SPAN = 310 * 86_400_000;

/** A well-mixed number for each row and column, so that any row can be made without the others. */
function mix(row, column) {
  let value = Math.imul(row + 1, 0x9e3779b1) ^ Math.imul(column + 1, 0x85ebca6b);
  value = Math.imul(value ^ (value >>> 15), 0x2c1b3c6d);
  return (value ^ (value >>> 13)) >>> 0;
}

export function record(row, total, extra = 0) {
  const time = new Date(START + Math.floor((row / total) * SPAN)).toISOString().replace(/\.\d+/, '');
  const wallet = (column) => `WALLET-${String(mix(row, column) % 9000).padStart(4, '0')}`;
  const amount = ((mix(row, 3) % 9_000_000) / 100 + extra).toFixed(2);
  const [coin, purpose, status] = [
    mix(row, 4) % 3 ? 'USDC' : 'USDT',
    PURPOSES[mix(row, 5) % 6],
    STATUSES[mix(row, 6) % 5],
  ];
  return `TXN-${String(row).padStart(9, '0')},${time},${wallet(1)},${wallet(2)},${amount},${coin},${purpose},${status},${1 + (mix(row, 7) % 40)}\n`;
}

/** Nine columns at about 100 bytes a row. `edits` maps a row to an amount that is added to it. */
export function writeTable(
  path,
  rows,
  { edits = new Map(), appended = 0, line = (row) => record(row, rows, edits.get(row)), header = HEADER } = {},
) {
  const fd = fs.openSync(path, 'w');
  let text = header;
  for (let row = 0; row < rows + appended; row++) {
    text += line(row);
    if (text.length < 1 << 20) continue;
    fs.writeSync(fd, text);
    text = '';
  }
  fs.writeSync(fd, text);
  fs.fsyncSync(fd);
  fs.closeSync(fd);
}

export function scattered(rows, cells, seed) {
  return new Map(Array.from({ length: cells }, (_, index) => [mix(index, 100 + seed) % rows, seed]));
}

export const WITH_FEE = HEADER.replace('\n', ',fee\n');
export const shuffled = (row, rows) => (row * 7919) % rows;
