import { RecordFault, RecordScanner, unclosedQuote } from '../../tql/csv/records.ts';
import { quoteOf, type Syntax } from '../../tql/csv/syntax.ts';
import { hashText } from '../../tql/hash.ts';
import { LIMITS } from '../../tql/limits.ts';
import { oversizedCell } from '../../tql/profile/profile.ts';
import { type Codec, hideSecondBytes } from './encoding.ts';

/** What is known of the bytes after those at hand. */
export type Continuation = 'anything' | 'a new record' | 'nothing';

/** Half the mean size of a chunk, in code units. Wide tables get larger chunks, so that each holds many rows. */
export function leastChunk(columns: number): number {
  return Math.max(32 * 1024, columns * 256);
}

const LF = 10;

/** A record's start at or before `least`, up to which nothing need be scanned. Without quotes, any line end is one. */
function skippable(bytes: Buffer, codec: Codec, syntax: Syntax, least: number): number {
  const lead = bytes.subarray(0, least - 1);
  const quote = quoteOf(syntax);
  return codec.unit === 1 && !(quote && lead.includes(quote.charCodeAt(0))) ? lead.lastIndexOf(LF) + 1 : 0;
}

/**
 * The length of the chunk with which `bytes` begin, or undefined if more bytes are needed to tell. Past the least
 * size, a record ends its chunk if its own hash says so, so an edit moves no boundary but those next to it.
 */
export function findCut(
  bytes: Buffer,
  codec: Codec,
  syntax: Syntax,
  least: number,
  next: Continuation,
): number | undefined {
  // `from` is a record's start, in code units. Small windows keep the text decoded beyond the cut short.
  for (let from = skippable(bytes, codec, syntax, least), window = least / 2; ; ) {
    const isWhole = (from + window) * codec.unit >= bytes.length;
    const text = codec.units(bytes.subarray(from * codec.unit, (from + window) * codec.unit));
    const scanner = new RecordScanner(hideSecondBytes(codec, text), syntax);
    try {
      while (scanner.next()) {
        const { start, contentEnd, end } = scanner;
        // A record that reaches the edge may go on, if only with the LF of a CRLF.
        if (end === text.length && !(isWhole && next !== 'anything' && contentEnd < end)) break;
        const length = from + end;
        const isChosen = length >= least && hashText(text, start, contentEnd) % least <= contentEnd - start;
        if (isChosen || length >= 4 * least) return length * codec.unit;
      }
    } catch (error) {
      throw error instanceof RecordFault ? new RecordFault(from + error.offset, error) : error;
    }
    const { openQuote, start } = scanner;
    if (openQuote >= 0 && text.length - openQuote > 2 * LIMITS.cellBytes) throw oversizedCell(from + openQuote);
    if (text.length - start > LIMITS.recordBytes) throw oversizedCell(from + start);
    if (isWhole && next === 'nothing' && openQuote >= 0) throw unclosedQuote(from + openQuote);
    if (isWhole) return next === 'nothing' ? bytes.length : undefined;
    if (start === 0) window *= 4;
    from += start;
  }
}

/** The length of the records in `bytes` that nothing written later can change. */
export function wholeRecords(bytes: Buffer, codec: Codec, syntax: Syntax): number {
  const text = hideSecondBytes(codec, codec.units(bytes));
  const scanner = new RecordScanner(text, syntax);
  let length = 0;
  // A CR at the very end may be half of a CRLF.
  while (scanner.next() && (scanner.end < text.length || text.endsWith('\n'))) length = scanner.end;
  return length * codec.unit;
}
