import { generateTqlDocument, parseCsvString } from '../../src/tql/index.ts';

export const documentOf = (text) => generateTqlDocument({ source: { format: 'csv', data: parseCsvString(text) } });

/** A table that is written on one line, with a space for each line end. */
export const csv = (text) => `${text.replaceAll(' ', '\n')}\n`;

/** Lines of text, numbered from 1. */
export const lines = (count, line) => Array.from({ length: count }, (_, row) => `${line(row + 1)}\n`).join('');

/** A table of about 50 bytes a row, so that 5,000 rows fill several chunks. */
export function bigTable(rows, change = (_row, line) => line) {
  const records = Array.from({ length: rows }, (_, row) =>
    change(row, `${row},item ${(row * 7919) % 10_007},${(row * 31) % 997},some words to fill the row\n`),
  );
  return `id,label,units,note\n${records.join('')}`;
}
