import type { Oid } from '../../store/git/object.ts';
import { hostWords } from './host-words.ts';
import { CUT_SHORT } from './transport.ts';

/** Git's pkt-line framing: four hex digits of length, then the data. */
export function packet(line: string): Buffer {
  return Buffer.from((Buffer.byteLength(line) + 4).toString(16).padStart(4, '0') + line);
}

export const FLUSH = Buffer.from('0000');

const DATA = 1;
const MESSAGE = 2;
const ERROR = 3;

const NOT_GIT = 'the answer is not that of a git server';

type Pieces = AsyncIterable<Uint8Array> | Iterable<Uint8Array>;

/** The packets of an answer, without its flushes. It throws a host's `ERR` packet. */
export async function* packets(body: Pieces): AsyncGenerator<Buffer> {
  let pending: Buffer = Buffer.alloc(0);
  for await (const piece of body) {
    pending = Buffer.concat([pending, piece]);
    while (pending.length >= 4) {
      const digits = pending.toString('latin1', 0, 4);
      if (!/^[\da-f]{4}$/i.test(digits)) throw new Error(NOT_GIT);
      const length = Number.parseInt(digits, 16);
      if (pending.length < length) break;
      const data = pending.subarray(4, length);
      if (data.toString('latin1', 0, 4) === 'ERR ') throw new Error(hostWords(data.toString('utf8', 4)));
      if (data.length > 0) yield data;
      pending = pending.subarray(Math.max(4, length));
    }
  }
  if (pending.length > 0) throw new Error(CUT_SHORT);
}

export async function linesOf(body: Pieces): Promise<string[]> {
  const lines: string[] = [];
  for await (const line of packets(body)) lines.push(line.toString().trimEnd());
  return lines;
}

/** The data channel of a side-band answer. What the host says meanwhile goes into `messages`. */
export async function* sideBand(body: Pieces, messages: Buffer[] = []): AsyncGenerator<Buffer> {
  for await (const data of packets(body)) {
    if (data[0] === DATA) yield data.subarray(1);
    if (data[0] === MESSAGE || data[0] === ERROR) messages.push(data.subarray(1));
    if (data[0] === ERROR) throw new Error(hostWords(Buffer.concat(messages).toString()));
  }
}

/** What a service says first. */
export interface Advertisement {
  refs: Map<string, Oid>;
  capabilities: string[];
}

export async function readAdvertisement(body: Pieces): Promise<Advertisement> {
  const [heading, ...lines] = await linesOf(body);
  if (!heading?.startsWith('# service=')) throw new Error(NOT_GIT);
  const found = lines.flatMap((line) => {
    const [, oid, ref = ''] = /^([\da-f]{40,64}) (refs\/[^\0]+)/.exec(line) ?? [];
    return oid ? [[ref, oid] as const] : [];
  });
  const capabilities = lines.find((line) => line.includes('\0'))?.split('\0')[1];
  return { refs: new Map(found), capabilities: capabilities?.split(' ') ?? [] };
}
