import { isAscii } from 'node:buffer';
import { countLineEnds } from '../../tql/csv/records.ts';
import { LIMITS } from '../../tql/limits.ts';
import { readAt } from '../disk/files.ts';

// The evidence for a code page: the few parts of a file that are not ASCII.

const BLOCK = 256 * 1024;
const MOST_LINE_BYTES = 256 * 1024;
const MOST_WORD_BYTES = 4096;

/** A piece of a file that has bytes above 127, and its line. */
export interface Excerpt {
  bytes: Buffer;
  line: number;
}

/** A file in blocks that end where lines do. */
export function* blocksOfLines(fd: number, size: number): Generator<Buffer> {
  for (let at = 0, length = BLOCK; at < size; ) {
    const bytes = readAt(fd, at, Math.min(length, size - at));
    const isLast = bytes.length < length || length >= LIMITS.recordBytes;
    // A CR at the very end may be half of a CRLF.
    const end = isLast ? bytes.length : Math.max(bytes.lastIndexOf('\n'), bytes.lastIndexOf('\r', -2)) + 1;
    if (end > 0) yield bytes.subarray(0, end);
    if (isLast) return;
    at += end;
    length = end > 0 ? BLOCK : 4 * length;
  }
}

/** The first lines that are not ASCII, wherever they lie in a file that comes in blocks of whole lines. */
export function linesBeyondAscii(blocks: Iterable<Buffer>): Excerpt[] {
  const found: Excerpt[] = [];
  let line = 1;
  let size = 0;
  for (const block of blocks) {
    const text = block.toString('latin1');
    for (const [index, content] of isAscii(block) ? [] : text.split(/\r\n?|\n/).entries()) {
      if (!/[\x80-\xff]/.test(content)) continue;
      found.push({ bytes: Buffer.from(content, 'latin1'), line: line + index });
      size += content.length;
      if (size > MOST_LINE_BYTES) return found;
    }
    line += countLineEnds(text);
  }
  return found;
}

/**
 * The different words with bytes above 127. One that is repeated, or differs only in its digits, is no new evidence.
 * The second byte of an East Asian character may be any from `@` up, so no such byte ends a word after a high one.
 */
export function wordsOf(lines: readonly Excerpt[]): Excerpt[] {
  const words = new Map<string, Excerpt>();
  let size = 0;
  for (const { bytes, line } of lines) {
    for (const [word] of bytes.toString('latin1').matchAll(/(?:[\x80-\xff][@-~]?|[A-Za-z\d]){1,4096}/g)) {
      const shape = word.replace(/\d+/g, '0');
      if (!/[\x80-\xff]/.test(word) || words.has(shape)) continue;
      words.set(shape, { bytes: Buffer.from(word, 'latin1'), line });
      size += word.length;
      if (size > MOST_WORD_BYTES) return [...words.values()];
    }
  }
  return [...words.values()];
}

export function joined(excerpts: readonly Excerpt[]): Buffer {
  return Buffer.concat(excerpts.flatMap(({ bytes }) => [bytes, Buffer.from('\n')]));
}
