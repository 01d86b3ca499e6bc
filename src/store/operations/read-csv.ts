import fs from 'node:fs';
import { type CsvData, type ParseOptions, parseCsvString } from '../../tql/csv/parse.ts';
import { within } from '../../tql/errors.ts';
import { checkFitsInMemory } from '../history/snapshot.ts';
import { decodeText } from '../table/decode.ts';
import { provenEncoding, refuseMarkup } from '../table/sniff.ts';

export function parseCsvBytes(bytes: Buffer, options: ParseOptions = {}): CsvData {
  checkFitsInMemory(bytes.length, 'the table');
  // For its refusals, which say how to make a table of a workbook or an archive.
  provenEncoding(bytes);
  const text = decodeText(bytes, 'unreadable_table', { warn: options.onWarning ?? (() => {}) });
  refuseMarkup(text);
  return parseCsvString(text, options);
}

/**
 * Reads a CSV file into memory, in whatever encoding and dialect it has. `onWarning` is told if the encoding is a guess.
 *
 * @example
 * const doc = generateTqlDocument({ source: { format: 'csv', data: readCsv('data.csv') } });
 */
export function readCsv(path: string, options: ParseOptions = {}): CsvData {
  return within(path, () => {
    checkFitsInMemory(fs.statSync(path).size, 'the table');
    return parseCsvBytes(fs.readFileSync(path), options);
  });
}
