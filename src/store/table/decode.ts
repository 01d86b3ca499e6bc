import { isUtf8 } from 'node:buffer';
import { type ErrorCode, TqlError } from '../../tql/errors.ts';
import { describeGuess, guessCodePage } from './code-page.ts';
import { codecFor, isReadable, UTF8 } from './encoding.ts';
import { linesBeyondAscii } from './excerpts.ts';
import { provenEncoding } from './sniff.ts';

/** How to read a file that has no `--encoding` flag. */
export interface Decoding {
  /** Is told of each guess. */
  warn(message: string): void;
  /** A code page that the file's author is known to use, as that of the table beside it. */
  likely?: string;
}

const SAVE_AS_UTF8 = 'save the file as UTF-8';

/** A whole file as text, with no byte order mark, from any encoding that a table may have. `code` is that of a refusal. */
export function decodeText(bytes: Buffer, code: ErrorCode, { warn, likely }: Decoding): string {
  const proven = provenEncoding(
    bytes,
    (what) => new TqlError(code, `this is ${what}, which cannot be read`, SAVE_AS_UTF8),
  );
  const evidence = proven || isUtf8(bytes) ? [] : linesBeyondAscii([bytes]);
  const guess = guessCodePage(evidence, likely);
  const codec = codecFor(proven ?? guess?.encoding ?? UTF8);
  if (!isReadable(codec, bytes)) {
    const lines = codec.units(bytes).split(/\r\n?|\n/);
    const bad = lines.findIndex((line) => codec.unit === 1 && !isReadable(codec, Buffer.from(line, 'latin1')));
    const problem = `line ${bad < 0 ? lines.length : bad + 1}: the text is not valid ${codec.name}`;
    throw new TqlError(
      code,
      problem,
      `the file is damaged, or mixes encodings: type that line again, and ${SAVE_AS_UTF8}`,
    );
  }
  if (guess) warn(`${describeGuess(evidence, guess)}, mend the text and ${SAVE_AS_UTF8}`);
  return codec.decode(bytes).replace(/^\uFEFF/, '');
}
