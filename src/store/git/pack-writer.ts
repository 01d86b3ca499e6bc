import { createHash } from 'node:crypto';
import fs from 'node:fs';
import { join } from 'node:path';
import { promisify } from 'node:util';
import { crc32, deflate } from 'node:zlib';
import { compareText } from '../../tql/collections.ts';
import { MB } from '../../tql/limits.ts';
import { moveDurably, readAt, removeFile, replaceFile, temporaryPath } from '../disk/files.ts';
import { type GitObject, type Oid, PACKED_TYPES } from './object.ts';
import { readEntry } from './pack-reader.ts';

const compress = promisify(deflate);
const MOST_IN_FLIGHT = 16;

function words(...values: number[]): Buffer {
  const bytes = Buffer.alloc(values.length * 4);
  for (const [index, value] of values.entries()) bytes.writeUInt32BE(value, index * 4);
  return bytes;
}

function entryHeader({ type, body }: GitObject): Buffer {
  const bytes = [((PACKED_TYPES.indexOf(type) + 1) << 4) | (body.length & 0x0f)];
  for (let size = body.length >>> 4; size > 0; size >>>= 7) bytes.push(size & 0x7f);
  return Buffer.from(bytes.map((byte, index) => (index < bytes.length - 1 ? byte | 0x80 : byte)));
}

/** Streams objects into one pack file. They are compressed on Node's thread pool while the caller parses on. */
export class PackWriter {
  readonly path: string;
  private fd: number | undefined;
  private size = 12;
  private readonly written = new Map<Oid, { offset: number; crc: number }>();
  private readonly inFlight = new Map<Oid, { object: GitObject; compressed: Promise<Buffer> }>();

  constructor(private readonly gitdir: string) {
    this.path = temporaryPath(gitdir);
    this.fd = fs.openSync(this.path, 'w+');
    fs.writeFileSync(this.fd, Buffer.alloc(this.size));
  }

  has(oid: Oid): boolean {
    return this.written.has(oid) || this.inFlight.has(oid);
  }

  async add(oid: Oid, object: GitObject): Promise<void> {
    if (this.has(oid)) return;
    this.inFlight.set(oid, {
      object,
      compressed: compress(object.body, { level: 1, chunkSize: (object.body.length >> 1) + 64 }),
    });
    await this.drain(MOST_IN_FLIGHT);
  }

  read(oid: Oid): GitObject | undefined {
    const offset = this.written.get(oid)?.offset;
    if (offset === undefined) return this.inFlight.get(oid)?.object;
    const { kind, data } = readEntry(this.open, offset);
    return { type: PACKED_TYPES[kind - 1] ?? 'blob', body: data };
  }

  /** Completes the file at `path`, and returns its checksum. */
  async seal(): Promise<Buffer> {
    await this.drain(0);
    fs.writeSync(this.open, Buffer.concat([Buffer.from('PACK'), words(2, this.written.size)]), 0, 12, 0);
    const hash = createHash('sha1');
    const block = Buffer.allocUnsafe(MB);
    for (let at = 0; at < this.size; at += MB) hash.update(readAt(this.open, at, MB, block));
    const checksum = hash.digest();
    fs.writeFileSync(this.open, checksum);
    return checksum;
  }

  /** Puts the pack into the store. The index goes last, because it is what makes a pack visible. */
  async install(): Promise<string> {
    const checksum = await this.seal();
    fs.fsyncSync(this.open);
    const stem = join(this.gitdir, 'objects', 'pack', `pack-${checksum.toString('hex')}`);
    this.close();
    moveDurably(this.path, `${stem}.pack`);
    replaceFile(this.gitdir, `${stem}.idx`, this.index(checksum));
    return stem;
  }

  discard(): void {
    this.close();
    removeFile(this.path);
  }

  private get open(): number {
    if (this.fd === undefined) throw new Error('the pack is closed');
    return this.fd;
  }

  private close(): void {
    if (this.fd !== undefined) fs.closeSync(this.fd);
    this.fd = undefined;
  }

  private async drain(left: number): Promise<void> {
    for (const [oid, { object, compressed }] of this.inFlight) {
      if (this.inFlight.size <= left) return;
      const entry = Buffer.concat([entryHeader(object), await compressed]);
      fs.writeFileSync(this.open, entry);
      this.written.set(oid, { offset: this.size, crc: crc32(entry) });
      this.size += entry.length;
      this.inFlight.delete(oid);
    }
  }

  /** Version 2 of git's pack index. */
  private index(checksum: Buffer): Buffer {
    const entries = [...this.written].sort(([a], [b]) => compareText(a, b));
    const fanout = new Array<number>(256).fill(0);
    for (const [position, [oid]] of entries.entries()) fanout.fill(position + 1, Number.parseInt(oid.slice(0, 2), 16));
    const large: Buffer[] = [];
    const offsets = entries.map(([, { offset }]) => {
      if (offset < 0x8000_0000) return words(offset);
      return words(0x8000_0000 + large.push(words(Math.floor(offset / 2 ** 32), offset % 2 ** 32)) - 1);
    });
    const body = Buffer.concat([
      words(0xff74_4f63, 2, ...fanout),
      Buffer.from(entries.map(([oid]) => oid).join(''), 'hex'),
      ...entries.map(([, { crc }]) => words(crc)),
      ...offsets,
      ...large,
      checksum,
    ]);
    return Buffer.concat([body, createHash('sha1').update(body).digest()]);
  }
}
