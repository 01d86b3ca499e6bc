import fs from 'node:fs';
import { type CsvData, parseCsvString } from '../../tql/csv/parse.ts';
import { within } from '../../tql/errors.ts';
import { checkFitsInMemory } from '../history/snapshot.ts';
import { decodeText } from '../table/decode.ts';
import { provenEncoding, refuseMarkup } from '../table/sniff.ts';

/** `warn` is told if the encoding is a guess. */
export function parseCsvBytes(bytes: Buffer, warn: (message: string) => void): CsvData {
  checkFitsInMemory(bytes.length, 'the table');
  // For its refusals, which say how to make a table of a workbook or an archive.
  provenEncoding(bytes);
  const text = decodeText(bytes, 'unreadable_table', { warn });
  refuseMarkup(text);
  return parseCsvString(text);
}

/**
 * Reads a CSV file into memory, in whatever encoding and dialect it has. `onWarning` is told if the encoding is a guess.
 *
 * @example
 * const doc = generateTqlDocument({ source: { format: 'csv', data: readCsv('data.csv') } });
 */
export function readCsv(path: string, onWarning: (message: string) => void = () => {}): CsvData {
  return within(path, () => {
    checkFitsInMemory(fs.statSync(path).size, 'the table');
    return parseCsvBytes(fs.readFileSync(path), onWarning);
  });
}
