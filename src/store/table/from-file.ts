import { isAscii, isUtf8 } from 'node:buffer';
import fs from 'node:fs';
import { setImmediate as yieldToOthers } from 'node:timers/promises';
import { type ReadingOptions, readHead } from '../../tql/csv/dialect.ts';
import { followDialect } from '../../tql/csv/follow.ts';
import { type DialectGuess, guessDialect } from '../../tql/csv/guess.ts';
import { combinedOptions, describeDialect, obeys } from '../../tql/csv/options.ts';
import { TqlError } from '../../tql/errors.ts';
import { LIMITS, MB } from '../../tql/limits.ts';
import { oversizedCell } from '../../tql/profile/profile.ts';
import { readAt } from '../disk/files.ts';
import { type BuiltTable, InvalidBytes, TableBuilder, type TableTarget } from './builder.ts';
import { chooseCodePage } from './code-page.ts';
import { type Codec, codecFor, UTF8 } from './encoding.ts';
import { blocksOfLines, linesBeyondAscii } from './excerpts.ts';
import { type Layout, optionsToRemember, statedOptions } from './manifest.ts';
import { provenEncoding, refuseMarkup } from './sniff.ts';
import type { StoredTable } from './stored.ts';

export interface FileTable extends BuiltTable {
  doubts: string[];
}

interface Source {
  fd: number;
  size: number;
  /** More is being written, so the last record may be cut short. */
  isGrowing: boolean;
  onProgress(done: number, total: number): void;
}

const SAMPLE = 256 * 1024;

/**
 * Streams a table file into chunks, guessing whatever `given` and the previous version's options leave open. Of a file
 * that is still growing, it takes the whole records among the first `length` bytes.
 */
export async function buildFromFile(
  target: TableTarget,
  path: string,
  given: ReadingOptions,
  onProgress: Source['onProgress'],
  length?: number,
): Promise<FileTable> {
  const fd = fs.openSync(path, 'r');
  try {
    const source = { fd, size: length ?? fs.fstatSync(fd).size, isGrowing: length !== undefined, onProgress };
    const options = combinedOptions(statedOptions(target.previous?.manifest.options), given);
    const sample = readAt(fd, 0, Math.min(SAMPLE, source.size));
    const proven = provenEncoding(sample);
    // A remembered code page gives way when the file has plainly been saved again as Unicode.
    const lines = sample.subarray(
      0,
      sample.length < SAMPLE && !source.isGrowing ? undefined : sample.lastIndexOf(10) + 1,
    );
    if (!given.encoding && (proven || (!isAscii(lines) && isUtf8(lines)))) delete options.encoding;
    const named = /^utf-?16$/i.test(options.encoding ?? '') ? proven : options.encoding;
    const read = (encoding: string): Promise<FileTable> => stream(target, source, codecFor(encoding), options, given);
    try {
      return await read(named ?? proven ?? UTF8);
    } catch (error) {
      if (!(error instanceof InvalidBytes) || named || proven) throw error;
      const evidence = linesBeyondAscii(blocksOfLines(fd, source.size));
      const chosen = chooseCodePage(evidence, target.previous?.manifest.encoding);
      if (!chosen) throw error;
      const table = await read(chosen.encoding);
      return { ...table, doubts: [...chosen.doubts, ...table.doubts] };
    }
  } finally {
    fs.closeSync(fd);
  }
}

async function stream(
  target: TableTarget,
  source: Source,
  codec: Codec,
  options: ReadingOptions,
  given: ReadingOptions,
): Promise<FileTable> {
  const previous = target.previous?.manifest.rows ? target.previous : undefined;
  const { dialect, doubts, head } =
    (previous && obeys(previous.manifest.dialect, given) && sameHead(previous, source, codec)) ||
    findHead(source, codec, (text) => dialectOf(text, previous, options, given));
  const remembered = optionsToRemember(options, dialect);
  const builder = new TableBuilder(target, { encoding: codec.name, dialect, options: remembered }, head);
  builder.expect(source.size);
  const block = Buffer.allocUnsafe(Math.min(MB, source.size));
  for (let at = head.length; at < source.size; at += MB) {
    await builder.push(readAt(source.fd, at, Math.min(block.length, source.size - at), block), 'anything');
    source.onProgress(at, source.size);
    await yieldToOthers();
  }
  if (source.isGrowing) builder.dropUnfinishedRecord();
  return { ...(await builder.finish()), doubts };
}

type HeadGuess = DialectGuess & { head: Buffer };

/** A file that begins as it did before is read as it was before, so that a guess cannot flip between commits. */
function sameHead(previous: StoredTable, { fd }: Source, codec: Codec): HeadGuess | undefined {
  const { head, manifest } = previous;
  // A header without quotes stays the same when a file with single ones, or backslashes, is saved again as standard CSV.
  if (codec.unit !== codecFor(manifest.encoding).unit || manifest.dialect.quote === "'" || manifest.dialect.escape)
    return undefined;
  const known = manifest.dialect.header
    ? head
    : Buffer.concat([head, codec.encode(previous.table.lead(0) + previous.table.record(0))]);
  const start = readAt(fd, 0, known.length + codec.unit);
  const isSame = start.subarray(0, known.length).equals(known) && !codec.units(start).endsWith('\r\n');
  return isSame && known.length > 0 ? { dialect: manifest.dialect, doubts: [], head } : undefined;
}

function dialectOf(
  text: string,
  previous: StoredTable | undefined,
  options: ReadingOptions,
  given: ReadingOptions,
): DialectGuess {
  if (!previous) return guessDialect(text, options);
  const { dialect, source } = previous.table;
  return followDialect(text, options, { dialect, top: readHead(source.head(), dialect).top }, given);
}

function findHead({ fd, size, isGrowing }: Source, codec: Codec, guessFrom: (text: string) => DialectGuess): HeadGuess {
  for (let length = SAMPLE; ; length *= 8) {
    const bytes = readAt(fd, 0, Math.min(length, size));
    const whole = codec.decode(bytes);
    const text =
      length >= size && !isGrowing
        ? whole
        : whole.slice(0, Math.max(whole.lastIndexOf('\n'), whole.lastIndexOf('\r', whole.length - 2)) + 1);
    const isLastTry = length >= Math.min(size, LIMITS.cellBytes);
    if (!isLastTry && text.split(/[\r\n]+/, 12).length < 12) continue;
    if (text === '' && isGrowing) throw new TqlError('file_changing', 'no line is whole yet', 'try again later');
    if (text === '' && whole !== '') throw oversizedCell(0).onLine(1);
    refuseMarkup(text);
    const guess = guessFrom(text);
    const head = text.slice(0, readHead(text, guess.dialect).end);
    return { ...guess, head: bytes.subarray(0, head === whole ? undefined : byteLength(head, bytes, codec)) };
  }
}

/** Text that is not valid in an encoding does not encode back to its own length, so it is measured by its line ends. */
function byteLength(head: string, bytes: Buffer, codec: Codec): number {
  if (codec.unit === 2 || !/[\r\n]$/.test(head)) return codec.encode(head).length;
  let at = 0;
  for (const [end] of head.matchAll(/[\r\n]/g)) at = bytes.indexOf(end, at, 'latin1') + 1;
  return at;
}

/** How a file was read, such as `windows-1252, semicolon, CRLF, 4 lines above the header`. */
export function describeLayout({ encoding, dialect }: Layout): string {
  return [encoding, ...describeDialect(dialect)].join(', ');
}
