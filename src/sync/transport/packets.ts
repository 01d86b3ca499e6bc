/** Git's pkt-line framing: four hex digits of length, then the data. */
export function packet(line: string): Buffer {
  return Buffer.from((Buffer.byteLength(line) + 4).toString(16).padStart(4, '0') + line);
}

export const FLUSH = Buffer.from('0000');

const DATA = 1;
const ERROR = 3;

export async function* packets(body: AsyncIterable<Uint8Array> | Iterable<Uint8Array>): AsyncGenerator<Buffer> {
  let pending: Buffer = Buffer.alloc(0);
  for await (const piece of body) {
    pending = Buffer.concat([pending, piece]);
    while (pending.length >= 4) {
      const length = Number.parseInt(pending.toString('latin1', 0, 4), 16);
      if (Number.isNaN(length)) throw new Error('the answer is not that of a git server');
      if (pending.length < length) break;
      if (length > 4) yield pending.subarray(4, length);
      pending = pending.subarray(Math.max(4, length));
    }
  }
  if (pending.length > 0) throw new Error('the transfer was cut short');
}

/** The data channel of a side-band answer. Acknowledgements before it, and the server's progress, are passed over. */
export async function* sideBand(body: AsyncIterable<Uint8Array>): AsyncGenerator<Buffer> {
  for await (const data of packets(body)) {
    if (data[0] === DATA) yield data.subarray(1);
    else if (data[0] === ERROR || data.toString('latin1', 0, 4) === 'ERR ')
      throw new Error(data.subarray(1).toString().trim());
  }
}
