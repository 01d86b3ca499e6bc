import { LARGEST_OBJECT } from './object.ts';

/** Applies git's delta format, which stock git uses in the packs that it sends or writes during `git gc`. */
export function applyDelta(base: Buffer, delta: Buffer): Buffer {
  let at = 0;
  const size = (): number => {
    let value = 0;
    let scale = 1;
    let byte = 0x80;
    for (; byte & 0x80; scale *= 128) {
      byte = delta.readUInt8(at++);
      value += (byte & 0x7f) * scale;
    }
    return value;
  };
  /** A little-endian number, of which only the bytes flagged in `mask` are written. */
  const sparse = (mask: number): number => {
    let value = 0;
    for (let scale = 1, left = mask; left > 0; left >>= 1, scale *= 256)
      if (left & 1) value += delta.readUInt8(at++) * scale;
    return value;
  };

  size();
  const result = Buffer.alloc(Math.min(size(), LARGEST_OBJECT));
  for (let written = 0; at < delta.length; ) {
    const instruction = delta.readUInt8(at++);
    if (instruction & 0x80) {
      const offset = sparse(instruction & 0x0f);
      written += base.copy(result, written, offset, offset + (sparse((instruction >> 4) & 0x07) || 0x10000));
    } else {
      written += delta.copy(result, written, at, at + instruction);
      at += instruction;
    }
  }
  return result;
}
