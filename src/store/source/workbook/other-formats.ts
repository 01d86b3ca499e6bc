import fs from 'node:fs';
import { TqlError } from '../../../tql/errors.ts';
import { startOfFile } from '../../disk/files.ts';

const SAVE_AGAIN = 'open it in a spreadsheet program, save it as .xlsx, and commit that file';
const COMPOUND_FILE = 'd0cf11e0';
const ZIP = '504b';
const ENCRYPTED_STREAM = Buffer.from('EncryptedPackage', 'utf16le');

export function notAWorkbook(what: string, hint = SAVE_AGAIN): TqlError {
  return new TqlError('unreadable_table', `this is ${what}`, hint);
}

/** The directory of a compound file can lie anywhere in it. Its entries never cross the edge of a block. */
async function isEncrypted(path: string): Promise<boolean> {
  for await (const block of fs.createReadStream(path) as AsyncIterable<Buffer>)
    if (block.includes(ENCRYPTED_STREAM)) return true;
  return false;
}

/** Says what a file is, if it is not the zip archive that its name promises. */
export async function refuseOtherFormats(path: string): Promise<void> {
  const start = startOfFile(path, 200);
  if (start.toString('hex').startsWith(ZIP)) return;
  if (start.length === 0) throw notAWorkbook('an empty file', 'if it is still being written, try again');
  if (start.toString('hex').startsWith(COMPOUND_FILE)) {
    throw (await isEncrypted(path))
      ? notAWorkbook('an encrypted workbook', 'save a copy without its password or protection, and commit that')
      : notAWorkbook('a workbook in the old .xls format');
  }
  if (/^\uFEFF?\s*</.test(start.toString())) throw notAWorkbook('a web page or an XML document, not a workbook');
  throw notAWorkbook('no workbook, or a damaged one', 'if it is delimited text, rename it to end in .csv');
}
