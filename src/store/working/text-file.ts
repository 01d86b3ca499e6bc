import fs from 'node:fs';
import { type ErrorCode, TqlError, within } from '../../tql/errors.ts';
import { readTql, type WrittenDocument } from '../../tql/text/read.ts';
import { checkFitsInMemory } from '../history/snapshot.ts';
import { type Decoding, decodeText } from '../table/decode.ts';
import type { Workspace } from '../workspace.ts';

/** For a reader that only compares a file with what is stored, and so acts on no guess. */
export const QUIETLY: Decoding = { warn: () => {} };

/** Tells the workspace's user of each guess about a file. */
export function warningsOf(workspace: Workspace, file: string): Decoding {
  return { warn: (message) => workspace.notify('warning', file, message) };
}

/** Text copied from a web page or a chat often comes inside one Markdown fence. */
const FENCED = /^(\s*)```\w* *(\n.*\n)```\s*$/s;

/** What a person wrote, in whatever encoding and with whatever line ends. Its lines keep their numbers. */
export function plainText(bytes: Buffer, code: ErrorCode, decoding: Decoding): string {
  return decodeText(bytes, code, decoding).replace(/\r\n?/g, '\n').replace(FENCED, '$1$2');
}

/** A text file that must fit in memory. */
export function readTextFile(path: string, code: ErrorCode, decoding: Decoding): string {
  checkFitsInMemory(fs.statSync(path).size, 'the file');
  return plainText(fs.readFileSync(path), code, decoding);
}

type Documents = [WrittenDocument, ...WrittenDocument[]];

/** The documents in the text of a `.tql` file, of which there must be one. */
export function documentsInFile(text: string): Documents {
  const [first, ...rest] = readTql(text);
  if (!first)
    throw new TqlError('invalid_tql', 'the file is empty', 'finish writing it, or delete it to have it written again');
  return [first, ...rest];
}

export function readTqlFile(path: string, name: string, decoding: Decoding): Documents {
  return within(name, () => documentsInFile(readTextFile(path, 'invalid_tql', decoding)));
}
