import { isAscii, isUtf8 } from 'node:buffer';
import { unreadable } from '../git/object.ts';
import { type Codec, isReadable, UTF8 } from './encoding.ts';

// The editors of git hosts, and a shell's `>>`, write UTF-8 into a chunk whatever the encoding of its table.

export interface EditedText {
  text: string;
  /** Whether any of it was in UTF-8, and not in the table's encoding. */
  hadUtf8: boolean;
}

const LF = 10;

/** Each line with its end, a byte to a character. */
export function rawLines(bytes: Buffer): string[] {
  return bytes.toString('latin1').split(/(?<=[\r\n])/);
}

function decoded(codec: Codec, bytes: Buffer): string {
  // In UTF-16 a line end has a zero byte.
  const hasNarrowEnd = codec.unit === 2 && bytes.at(-1) === LF && bytes.at(-2) !== 0;
  if (hasNarrowEnd || !isReadable(codec, bytes)) throw unreadable(`the text is not valid ${codec.name}`);
  return codec.decode(bytes);
}

/** A chunk's text. A line that `isOld` is in the table's encoding, though it may pass for UTF-8 too. */
export function readEditedText(codec: Codec, bytes: Buffer, isOld: (line: string) => boolean): EditedText {
  if (codec.unit === 2 && bytes.length > 0 && !bytes.includes(0) && isUtf8(bytes))
    return { text: bytes.toString(), hadUtf8: true };
  if (codec.unit === 2 || codec.name === UTF8) return { text: decoded(codec, bytes), hadUtf8: false };
  let hadUtf8 = false;
  const lines = rawLines(bytes).map((raw) => {
    const line = Buffer.from(raw, 'latin1');
    if (isAscii(line) || !isUtf8(line) || isOld(raw)) return decoded(codec, line);
    hadUtf8 = true;
    return line.toString();
  });
  return { text: lines.join(''), hadUtf8 };
}
