import { RecordScanner, unclosedQuote } from '../../tql/csv/records.ts';
import { hashText } from '../../tql/hash.ts';
import { oversizedCell } from '../../tql/infer/profile.ts';
import { LIMITS } from '../../tql/limits.ts';
import type { Codec } from './encoding.ts';

/** What is known of the bytes after those at hand. */
export type Continuation = 'anything' | 'a new record' | 'nothing';

/** Half the mean size of a chunk, in code units. Wide tables get larger chunks, so that each holds many rows. */
export function leastChunk(columns: number): number {
  return Math.max(32 * 1024, columns * 256);
}

/**
 * The length of the chunk with which `bytes` begin, or undefined if more bytes are needed to tell. Past the least
 * size, a record ends its chunk if its own hash says so, so an edit moves no boundary but those next to it.
 */
export function findCut(
  bytes: Buffer,
  codec: Codec,
  delimiter: string,
  least: number,
  next: Continuation,
): number | undefined {
  for (let window = 4 * least + 4096; ; window *= 4) {
    const isWhole = window * codec.unit >= bytes.length;
    const text = codec.units(bytes.subarray(0, window * codec.unit));
    const scanner = new RecordScanner(text, delimiter);
    while (scanner.next()) {
      const { start, contentEnd, end } = scanner;
      // A record that reaches the edge may go on, if only with the LF of a CRLF.
      if (end === text.length && !(isWhole && next !== 'anything' && contentEnd < end)) break;
      if (end >= 4 * least || (end >= least && hashText(text, start, contentEnd) % least <= contentEnd - start))
        return end * codec.unit;
    }
    const { openQuote, start } = scanner;
    if (openQuote >= 0 && text.length - openQuote > 2 * LIMITS.cellBytes) throw oversizedCell(openQuote);
    if (text.length - start > LIMITS.recordBytes) throw oversizedCell(start);
    if (!isWhole) continue;
    if (next !== 'nothing') return undefined;
    if (openQuote >= 0) throw unclosedQuote(openQuote);
    return bytes.length;
  }
}
