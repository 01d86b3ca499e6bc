import { isUtf8 } from 'node:buffer';
import fs from 'node:fs';
import { type CsvData, parseCsvString } from '../../tql/csv/parse.ts';
import { TqlError, within } from '../../tql/errors.ts';
import { checkFitsInMemory } from '../history/snapshot.ts';
import { codecFor, UTF8 } from '../table/encoding.ts';
import { guessCodePage, hasUtf8Line, provenEncoding, refuseMarkup } from '../table/sniff.ts';

export function parseCsvBytes(bytes: Buffer): CsvData {
  checkFitsInMemory(bytes.length, 'the table');
  const codec = codecFor(provenEncoding(bytes) ?? (isUtf8(bytes) || hasUtf8Line(bytes) ? UTF8 : guessCodePage(bytes)));
  if (!codec.isValid(bytes))
    throw new TqlError('unreadable_table', `the text is not valid ${codec.name}`, 'save it again as UTF-8');
  const text = codec.decode(bytes);
  refuseMarkup(text);
  return parseCsvString(text);
}

/**
 * Reads a CSV file into memory, in whatever encoding and dialect it has.
 *
 * @example
 * const doc = generateTqlDocument({ source: { format: 'csv', data: readCsv('data.csv') } });
 */
export function readCsv(path: string): CsvData {
  return within(path, () => {
    checkFitsInMemory(fs.statSync(path).size, 'the table');
    return parseCsvBytes(fs.readFileSync(path));
  });
}
