import fs from 'node:fs';
import { inflateSync } from 'node:zlib';
import { readAt, withFile } from '../disk/files.ts';
import { applyDelta } from './delta.ts';
import { type GitObject, LARGEST_OBJECT, type Oid, PACKED_TYPES } from './object.ts';

const OFFSET_DELTA = 6;
const REF_DELTA = 7;
const FANOUT = 8;
const NAMES = FANOUT + 256 * 4;
const LONGEST_CHAIN = 5000;
/** Reused for compressed bytes, which are needed only until they are inflated. */
const SCRATCH = Buffer.allocUnsafe(256 * 1024);

/** One entry of a pack: a whole object, or a delta against the entry at an offset or with an id. */
interface EntryHeader {
  kind: number;
  size: number;
  /** Where its compressed bytes begin. */
  start: number;
  base?: number | Oid;
}

function readHeader(fd: number, offset: number): EntryHeader {
  const header = readAt(fd, offset, 40);
  let byte = header.readUInt8(0);
  const kind = (byte >> 4) & 7;
  let at = 1;
  let size = byte & 0x0f;
  for (let scale = 16; byte & 0x80; scale *= 128) {
    byte = header.readUInt8(at++);
    size += (byte & 0x7f) * scale;
  }
  let base: EntryHeader['base'];
  if (kind === REF_DELTA) {
    base = header.toString('hex', at, at + 20);
    at += 20;
  } else if (kind === OFFSET_DELTA) {
    let distance = -1;
    do {
      byte = header.readUInt8(at++);
      distance = (distance + 1) * 128 + (byte & 0x7f);
    } while (byte & 0x80);
    base = offset - distance;
  }
  return { kind, size, base, start: offset + at };
}

export function readEntry(fd: number, offset: number): EntryHeader & { data: Buffer } {
  const header = readHeader(fd, offset);
  const { size, start } = header;
  if (size > LARGEST_OBJECT) throw new RangeError('a packed object is too large');
  // The compressed length is not recorded, but deflate never grows its input by more than this.
  const bound = size + (size >> 3) + 128;
  const compressed = readAt(fd, start, bound, bound <= SCRATCH.length ? SCRATCH : undefined);
  return { ...header, data: inflateSync(compressed, { chunkSize: size + 64, maxOutputLength: size + 1 }) };
}

/** Reads single objects out of a pack through its index, with positioned reads. */
export class PackReader {
  readonly count: number;
  private readonly index: Buffer;

  /** `stem` is the path without `.pack` or `.idx`. */
  constructor(readonly stem: string) {
    this.index = fs.readFileSync(`${stem}.idx`);
    this.count = this.index.length > NAMES ? this.index.readUInt32BE(NAMES - 4) : 0;
    if (this.index.length < NAMES + this.count * 28 + 40) this.count = 0;
  }

  *oids(): Generator<Oid> {
    for (let position = 0; position < this.count; position++) yield this.oidAt(position);
  }

  has(oid: Oid): boolean {
    return this.offsetOf(oid) !== undefined;
  }

  /** The object as stored. The caller checks it against its id. */
  read(oid: Oid): GitObject | undefined {
    const start = this.offsetOf(oid);
    if (start === undefined) return undefined;
    return withFile(`${this.stem}.pack`, 'r', (fd) => {
      const deltas: Buffer[] = [];
      let entry = readEntry(fd, start);
      while (entry.base !== undefined) {
        const offset = typeof entry.base === 'number' ? entry.base : this.offsetOf(entry.base);
        if (offset === undefined || deltas.push(entry.data) > LONGEST_CHAIN)
          throw new RangeError('a delta has no base');
        entry = readEntry(fd, offset);
      }
      return { type: PACKED_TYPES[entry.kind - 1] ?? 'blob', body: deltas.reduceRight(applyDelta, entry.data) };
    });
  }

  /** The sizes that can be had without inflating anything: those of the objects here that are not deltas. */
  sizesOf(oids: readonly Oid[]): [Oid, number][] {
    return withFile(`${this.stem}.pack`, 'r', (fd) =>
      oids.flatMap((oid): [Oid, number][] => {
        const offset = this.offsetOf(oid);
        const header = offset === undefined ? undefined : readHeader(fd, offset);
        return header && header.base === undefined ? [[oid, header.size]] : [];
      }),
    );
  }

  private oidAt(position: number): Oid {
    return this.index.toString('hex', NAMES + position * 20, NAMES + position * 20 + 20);
  }

  private offsetOf(oid: Oid): number | undefined {
    for (let low = 0, high = this.count - 1; low <= high; ) {
      const middle = (low + high) >> 1;
      const found = this.oidAt(middle);
      if (found < oid) low = middle + 1;
      else if (found > oid) high = middle - 1;
      else {
        const offset = this.index.readUInt32BE(NAMES + this.count * 24 + middle * 4);
        if (offset < 0x8000_0000) return offset;
        return Number(this.index.readBigUInt64BE(NAMES + this.count * 28 + (offset - 0x8000_0000) * 8));
      }
    }
    return undefined;
  }
}
